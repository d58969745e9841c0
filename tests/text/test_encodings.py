"""Encodings, line ends and binary files."""

import itertools
import random

import pytest
from running import compare, picture, posix_only, write

from pydiffseq import diff, diff_files

OLD, NEW = "café “one”\nsame\n", "café “two”\nsame\n"
FORMS = {
    "utf-8": OLD.encode(),
    "cp1252": OLD.encode("cp1252"),
    **{
        f"{name} with a mark": ("\ufeff" + OLD).encode(name)
        for name in ("utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be")
    },
    **{name: OLD.encode(name) for name in ("utf-16-le", "utf-16-be")},
    "crlf": OLD.replace("\n", "\r\n").encode(),
    "cr": OLD.replace("\n", "\r").encode(),
}


def of_files(old, new, **options):
    write("old", old)
    write("new", new)
    return diff_files("old", "new", **options)


@pytest.mark.parametrize("form", FORMS)
def test_every_form_reads_as_the_same_text(form):
    new = FORMS[form]
    for encoding in "utf-8", "utf-16-le", "utf-32-le":
        new = new.replace(
            "one".encode(encoding).rstrip(b"\0"), "two".encode(encoding).rstrip(b"\0")
        )
    shown = of_files(FORMS[form], new).side_by_side()
    guess = "read as Windows-1252, a guess; --encoding overrides it\n"
    assert (guess in shown) == (form == "cp1252")
    assert shown.replace(guess, "") == diff(OLD, NEW).side_by_side()


def test_a_change_of_form_alone_is_one_line():
    for old, new in itertools.permutations(FORMS.values(), 2):
        result = of_files(old, new)
        assert result and result.unified()
        for view in result.side_by_side(), result.words():
            _, remark = view.splitlines()
            assert "changed from" in remark and remark.endswith("no change to the text")


def test_the_command_exits_1_on_a_change_of_form():
    done = compare(FORMS["crlf"], FORMS["utf-16-le with a mark"], "-y", "-W120")
    assert (done.status, done.out.splitlines()[1]) == (
        1,
        "encoding changed from UTF-8 to UTF-16LE with BOM; line ends changed from CRLF to LF; "
        "no change to the text",
    )


def test_one_changed_line_end_is_shown_on_its_line():
    assert "2 + b^M" in diff("a\nb\nc\n", "a\nb\r\nc\n").side_by_side()


def test_decoding_never_makes_different_files_look_equal():
    rng = random.Random(1)
    pool = [b"a", b"\n", b"\r", b"\r\n", b"\0", b"\xe9", b"\xc3\xa9", b"\x81", b"\xff\xfe", b" "]
    pool += b"\xef\xbb\xbf", b"\xd8", b"a\0", b"\n\0"
    for _ in range(1500):
        old = rng.choices(pool, k=rng.randrange(6))
        new = list(old)
        at = rng.randint(0, len(new))
        new[at : at + rng.randrange(2)] = rng.choices(pool, k=rng.randrange(2))
        old, new = b"".join(old), b"".join(new)
        result = of_files(old, new, encoding=rng.choice([None, None, "shift_jis", "utf-16"]))
        for view in result.side_by_side(), result.words():
            assert len(view.splitlines()) > 1 if old != new else not view, (old, new)
        assert bool(result) == bool(result.unified()) == (old != new), (old, new)
        assert (result.to_dict()["status"] == "identical") == (old == new)


@pytest.mark.parametrize("encoding", ["cp1251", "shift_jis", "iso2022_jp", "utf-16-be", "utf-32"])
def test_a_named_encoding(encoding):
    old, new = ("да нет\n".encode(encoding), "да да\n".encode(encoding))
    assert "да [-нет-]{+да+}" in compare(old, new, "--words", "--encoding", encoding).out


@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be"])
def test_unmarked_wide_text_with_no_alphabet_in_it(encoding):
    text = "今日は晴れです。明日は雨が降るでしょう。\n"
    assert (
        "[-雨-]"
        in of_files(text.encode(encoding), text.replace("雨", "雪").encode(encoding)).words()
    )


@pytest.mark.parametrize("word", ["entry", "entrée"])
def test_strings_that_end_in_nul_are_not_taken_for_wide_text(word):
    record = f"first {word}s\n".encode()
    record = record.rjust(len(record) // 2 * 2 + 1) + b"\0"
    assert of_files(record * 9, record * 8).to_dict()["binary"]


def test_a_patch_of_wide_text_is_decoded_unless_raw_is_asked_for():
    old, new = OLD.encode("utf-16"), NEW.encode("utf-16")
    done = compare(old, new)
    assert done.out == diff(OLD, NEW).unified() and "-a gives the raw patch" in done.err
    assert compare(old, new, "-a") == (1, diff(old, new).unified(), "")


def test_binary_files():
    assert compare(b"\0\1a", b"\0\1b") == (1, b"Binary files old and new differ\n", "")
    assert compare(b"text\n", b"\0\1b").out == "Binary files old and new differ\n"
    assert compare(b"\0\1a", b"\0\1a", "-y") == (0, b"", "")
    assert compare(b"\0" * 70_000, b"\0" * 70_001).status == 1
    assert "^@^Ab" in compare(b"\0\1a", b"\0\1b", "-ay").out


@pytest.mark.parametrize("view", ["-u", "-y", "-q", "--words", "--stat", "--json", "--html"])
@posix_only("locales")
def test_output_survives_an_ascii_locale(view):
    ascii_only = {"LC_ALL": "C", "PYTHONCOERCECLOCALE": "0", "PYTHONUTF8": "0"}
    done = compare(OLD, NEW, view, "-W50", suffix="é", **ascii_only)
    assert (done.status, done.err) == (1, "")
    if view == "-y":
        assert done.data.isascii() and "caf<U+00E9>" in picture(done.out)
