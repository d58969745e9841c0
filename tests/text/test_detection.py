"""Guessing an encoding."""

import json

import pytest
from running import compare, run, write

RUSSIAN = "Программа сравнивает два файла и показывает, какие строки изменились.\n"
JAPANESE = "このプログラムは二つのファイルを比べて、変更された行を表示します。\n"
POLISH = "Program porównuje dwa pliki i pokazuje, które wiersze się zmieniły. Może być źle.\n"
SAMPLES = [
    ("cp1251", RUSSIAN),
    ("koi8-r", RUSSIAN),
    ("shift_jis", JAPANESE),
    ("euc_jp", JAPANESE),
    ("gbk", "这个程序比较两个文件，并显示哪些行发生了变化。\n"),
    ("big5", "這個程式比較兩個檔案，並顯示哪些行發生了變化。\n"),
    ("euc_kr", "이 프로그램은 두 파일을 비교하여 바뀐 줄을 보여 줍니다.\n"),
    ("iso8859-2", POLISH),
    ("cp1253", "Το πρόγραμμα συγκρίνει δύο αρχεία και δείχνει τις γραμμές που άλλαξαν.\n"),
    ("cp1252", "Le programme compare deux fichiers et montre ce qui a été modifié.\n"),
    ("cp1252", "£5\n"),
    ("cp1252", "Müller\n"),
    *(("cp1252", f"# {text}\n") for text in ["25 °C", "10 µs", "mise à jour", "3 × 4", "§ 5"]),
    *(("cp1252", f"# {text}\n") for text in ["© 2020", "5 m²", "±1", "½ cup", "nº 4", "a – b"]),
    *(("cp1252", f"# {text}\n") for text in ["it’s", "“so”", "¿Qué?", "20 €", "Größe", "på øen"]),
    ("shift_jis", "# ファイルを開く\n"),
    ("euc_jp", "# ファイルを開く\n"),
    ("cp1250", "# Zażółć gęślą\n"),
    ("cp1250", "# błąd\n"),
    ("cp1250", "# Otevřít soubor\n"),
]
VIEWS = ["-u", "-q", "-y", "--words", "--stat", "--json", "--html", "-c"]


def texts(done):
    return [line["text"] for hunk in json.loads(done.out)["hunks"] for line in hunk["lines"]]


@pytest.mark.parametrize(("encoding", "text"), SAMPLES)
def test_a_guess_is_right_and_is_said(encoding, text):
    shown = compare((text + "1\n").encode(encoding), (text + "2\n").encode(encoding), "-yW300").out
    assert shown.count("1   " + text.strip()) == 2 and "a guess; --encoding overrides it" in shown


@pytest.mark.parametrize(
    "declaration",
    ['<?xml version="1.0" encoding="cp866"?>', '<meta charset="cp866">', "# -*- coding: cp866 -*-"],
)
def test_a_declaration_is_honoured(declaration):
    old, new = (f"{declaration}\n{letter}\n".encode("cp866") for letter in "яю")
    done = compare(old, new, "--json")
    assert texts(done)[1:] == ["я", "ю"] and not json.loads(done.out)["old"]["guessed"]


@pytest.mark.parametrize("view", VIEWS)
def test_a_guess_hides_no_change(view):
    assert compare("八月\n".encode("gbk"), "半月\n".encode("gbk"), "-i", view).status == 1
    assert compare(b"\x83A\n", b"\x83a\n", "-i", view).status == 1  # two kana in Shift_JIS


def test_the_named_encoding_wins_where_it_fits_the_pair():
    old, new = "// 状态\n".encode("gbk"), "// 状态\n// 完成\n".encode("gbk")
    done = compare(old, new, "--json", "--encoding", "gbk")
    assert texts(done) == ["// 状态", "// 完成"] and json.loads(done.out)["notes"] == []
    done = compare(new, "// 状态\n// 完成\nx\n", "--json", "--encoding", "gbk")
    assert texts(done) == ["// 状态", "// 完成", "x"]
    assert json.loads(done.out)["notes"] == ["encoding changed from GBK to UTF-8"]


def test_stray_bytes_leave_the_rest_of_a_file_alone():
    old = "Café\n".encode()
    done = compare(old, old + b"\x93quoted\x94\n", "--json")
    assert texts(done)[0] == "Café" and json.loads(done.out)["removed"] == 0


def test_utf16_with_a_lone_surrogate_is_text():
    old, new = (f"\ufeffa\ud800\n{word}\n".encode("utf-16-le", "surrogatepass") for word in "xy")
    assert "a<U+D800>" in compare(old, new, "-y").out


def test_the_pager_judges_by_the_whole_blob(git):
    for number in 1, 2:
        git("add", "-A")
        write("a.py", f"# {RUSSIAN}{'pass' * 9}\n\n\n\n# я\nlimit = {number}\n".encode("cp1251"))
    assert "# я" in run("-y", stdin=git("diff")).out


@pytest.mark.parametrize("view", ["-y", "--words", "--html", "--json"])
def test_a_patch_that_changes_the_encoding_says_so(view):
    patch = b"--- a/x\n+++ b/x\n@@ -1 +1 @@\n-caf\xe9\n+caf\xc3\xa9\n"
    shown = run(view, stdin=patch).out
    assert "encoding changed from Windows-1252 to UTF-8" in shown and "spacing" not in shown
