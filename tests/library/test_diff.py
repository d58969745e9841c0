import json
import os
import pickle
import sys
from pathlib import Path

import pytest
from running import call, compare, picture, write

import pydiffseq
from pydiffseq import Hunk, diff, diff_files

OLD, NEW = "one\ntwo\nthree\n", "one\n2\nthree\nfour\n"
PATCH = "--- old\n+++ new\n@@ -1,3 +1,4 @@\n one\n-two\n+2\n three\n+four\n"


def test_what_a_diff_tells():
    result = diff(OLD, NEW)
    assert (bool(result), result.added, result.removed, result.minimal) == (True, 2, 1, True)
    assert result.ratio == 4 / 7
    assert repr(result) == "<Diff of 3 and 4 lines: +2 -1>"
    assert result.hunks(0) == [
        Hunk(1, 2, 1, 2, [("replace", 1, 2, 1, 2)]),
        Hunk(3, 3, 3, 4, [("insert", 3, 3, 3, 4)]),
    ]
    assert result.hunks() == [Hunk(0, 3, 0, 4, result.opcodes())]
    assert pickle.loads(pickle.dumps(result)).unified() == PATCH


@pytest.mark.parametrize("same", ["", OLD, b"", [], [1, 2]])
def test_equal_input_draws_nothing(same):
    result = diff(same, same)
    assert (bool(result), result.ratio, result.hunks()) == (False, 1, [])
    assert not (result.unified() or result.side_by_side() or result.words())
    assert result.to_dict()["status"] == "identical"


def test_every_form_of_lines_gives_the_same_patch():
    assert diff(OLD, NEW).unified() == PATCH
    assert diff(OLD.splitlines(), NEW.splitlines()).unified() == PATCH
    assert diff(OLD.splitlines(True), iter(NEW.splitlines(True))).unified() == PATCH
    old, new = OLD.encode(), NEW.encode()
    assert diff(old, bytearray(new)).unified() == PATCH.encode()
    assert diff(old.splitlines(), tuple(new.splitlines())).unified() == PATCH.encode()


def test_a_missing_final_newline_is_marked_only_where_lines_have_ends():
    assert "No newline" in diff(["a\n", "b"], ["a\n", "c"]).unified()
    assert "No newline" not in diff(["a", "b"], ["a", "c"]).unified()


def test_a_change_to_the_end_of_a_lone_line_is_seen():
    assert diff(["end"], ["end\n"]).unified() == diff("end", "end\n").unified()


def test_only_lf_ends_a_line():
    assert diff("a\fb\u2028c\rd\n", "").old == ["a\fb\u2028c\rd\n"]


def test_words_and_characters():
    assert diff("the café, 今日", "", by="word").old == ["the", "café", ",", "今", "日"]
    assert diff("café".encode(), b"", by="word").old == ["café".encode()]
    assert diff("cart", "bat", by="char").opcodes()[0] == ("replace", 0, 1, 0, 1)
    rewrapped = diff("a b\nc\n", "a\nb c\n", by="word")
    assert rewrapped and not rewrapped.added
    assert "only spacing differs" in rewrapped.words()


def test_key_compares_by_a_derived_value_and_keeps_the_items():
    old, new = [{"id": 1, "seen": 0}, {"id": 2}], [{"id": 1, "seen": 9}, {"id": 3}]
    result = diff(old, new, key=lambda row: row["id"])
    assert result.unified().endswith(" {'id': 1, 'seen': 0}\n-{'id': 2}\n+{'id': 3}\n")
    assert "{'id': 3}" in result.side_by_side()
    assert not diff("A\n", "a\n", key=str.casefold)


def test_a_diff_keeps_its_own_copy_of_the_lists():
    old = ["a"]
    result = diff(old, ["b"])
    old.clear()
    assert "-a\n" in result.unified()


@pytest.mark.parametrize(
    ("rule", "old", "new"),
    [
        ({"ignore_case": True}, "É\n", "é\n"),
        ({"ignore_space_change": True}, "a b\n", "a \t b \n"),
        ({"ignore_all_space": True}, "ab\n", " a b\n"),
        ({"ignore_trailing_space": True}, "a\n", "a \n"),
        ({"strip_trailing_cr": True}, "a\n", "a\r\n"),
        ({"ignore_blank_lines": True}, "a\n", "a\n\n"),
        ({"ignore_matching_lines": "^#"}, "# a\n", "# b\n"),
        ({"ignore_matching_lines": ["^#", "^;"]}, "# a\n", "; b\n"),
    ],
)
def test_ignore_rules(rule, old, new):
    write("old", old)
    write("new", new)
    assert diff(old, new)
    for result in (
        diff(old, new, **rule),
        diff(old.encode(), new.encode(), **rule),
        diff_files("old", "new", **rule),
    ):
        assert not (result or result.added or result.unified() or result.side_by_side())
    assert diff(old, new + "more\n", **rule)


@pytest.mark.parametrize(
    ("old", "new", "options", "error", "advice"),
    [
        ("a", b"a", {}, TypeError, "decode the bytes"),
        (["a"], [b"a"], {}, TypeError, "decode the bytes"),
        ("a", ["a"], {}, TypeError, "two texts, or two sequences"),
        ([{}], [{}], {}, TypeError, "key="),
        (["a"], ["a"], {"key": list}, TypeError, "hashable result"),
        ({1}, {2}, {}, TypeError, "sorted list"),
        (Path("a"), Path("b"), {}, TypeError, "diff_files"),
        (None, None, {}, TypeError, "not NoneType"),
        ([1], [2], {"ignore_case": True}, TypeError, "use key="),
        ("a", "b", {"key": "id"}, TypeError, "function of one item"),
        ("a", "b", {"by": "lines"}, ValueError, "'line', 'word' or 'char'"),
        ("a", "b", {"algorithm": "fast"}, ValueError, "one of auto"),
        ("a", "b", {"algorithm": "patience", "minimal": True}, ValueError, "drop minimal"),
        ("a", "b", {"ignore_matching_lines": "("}, ValueError, "bad regular expression"),
        ("a", "b", {"by": "word", "ignore_blank_lines": True}, ValueError, "use by='line'"),
    ],
)
def test_mistakes_say_what_to_do(old, new, options, error, advice):
    with pytest.raises(error, match=advice):
        diff(old, new, **options)


@pytest.mark.parametrize(
    "option", [{"context": -1}, {"width": 0}, {"theme": "x"}, {"language": "?"}, {"tabsize": 0}]
)
def test_a_bad_view_option_is_named(option):
    with pytest.raises(ValueError, match=next(iter(option))):
        diff(OLD, NEW).side_by_side(**option)


def test_the_library_and_the_command_write_the_same():
    old, new = b"caf\xe9 au lait\nb\n", b"caf\xe8 au lait\nb\nc"
    patch = compare(old, new).data
    result = diff_files(Path("old"), b"new")
    assert result.unified() == patch
    assert result.side_by_side() == compare(old, new, "-y").out
    assert result.words() == compare(old, new, "--words").out
    assert result.html() == compare(old, new, "--html").out
    assert result.to_dict() == json.loads(compare(old, new, "--json").out)


def test_files_that_are_binary_missing_or_too_large():
    write("old", b"\0a")
    write("new", b"\0b")
    result = diff_files("old", "new")
    assert result and result.unified() == b"Binary files old and new differ\n"
    assert not diff_files("old", "old")
    assert diff_files("old", "new", text=True).added == 1
    with pytest.raises(FileNotFoundError, match="absent"):
        diff_files("old", "absent")
    with pytest.raises(ValueError, match=r"old: more than 1 bytes; .* max_size"):
        diff_files("old", "new", text=True, max_size=1)


def test_views_take_names_and_ignore_the_environment(monkeypatch):
    monkeypatch.setenv("COLUMNS", "20")
    monkeypatch.setenv("FORCE_COLOR", "1")
    shown = diff("a\n", "b\n").side_by_side(width=31, old_name="x", new_name="y")
    assert "\x1b" not in shown
    assert picture(shown) == "\n━━ x → y +1 -1 ━━━━━━━━━━━━━━━━\n1 - a          │1 + b\n"


def test_a_notebook_gets_a_fragment():
    fragment = diff("<a>\n", "<b>\n")._repr_html_()
    assert "<ins>" in fragment and "<html" not in fragment and "<b>" not in fragment


def test_a_theme_can_be_named_in_any_case():
    change = pydiffseq.diff("a\n", "b\n")
    assert change.html(theme="Nord") == change.html(theme="nord")


def test_names_are_written_with_slashes_on_windows(monkeypatch):
    for side in "old", "new":
        os.mkdir(side)
        path = f"{side}\\a.txt"  # This is one file name on POSIX.
        with open(path, "w", encoding="utf-8") as file:
            file.write(side)
    with monkeypatch.context() as patched:
        patched.setattr(os, "sep", "\\")
        change = pydiffseq.diff_files("old\\a.txt", "new\\a.txt")
    assert change.unified().startswith(b"--- old/a.txt\n+++ new/a.txt\n")


def test_the_public_surface():
    classes = "Diff FilePatch Hunk PatchError PatchHunk Segment"
    functions = "apply_patch diff diff_files edit_distance edit_script lcs lcs_length lis"
    assert pydiffseq.__all__ == f"{classes} {functions} parse_patch".split()
    assert all(getattr(pydiffseq, name).__name__ == name for name in pydiffseq.__all__)
    assert Path(pydiffseq.__file__).with_name("py.typed").exists()


def test_plain_use_loads_no_dependency():
    script = "import sys, pydiffseq; pydiffseq.diff('a', 'b').side_by_side(); print(*sys.modules)"
    loaded = set(call(sys.executable, "-c", script).out.split())
    assert "pydiffseq" in loaded and not loaded & {"typer", "pygments", "wcwidth"}
