"""What the manual says is never folded. Each case is beside a like one that does fold."""

import textwrap

import pytest
from folding import CALLS, RENAMED, among, block, changed, drawn, folded, folded_commit
from running import run, write

from pydiffseq.compare.conflicts import Conflict, Section
from pydiffseq.compare.model import File

SENTENCES = "These words say at some length how the tool reads all of its settings. " * 8


@pytest.mark.parametrize(
    ("line", "folds"), [("import os\n", True), ("wipe()\n", False), ("@cached\n", False)]
)
def test_new_or_removed_code(line, folds):
    without = "".join(f"def f{n}(): pass\n" for n in range(30))
    having = without.replace("def ", line + "def ")
    assert ("folded" in folded(without, having)) == folds
    assert ("folded" in folded(having, without)) == folds


@pytest.mark.parametrize(("name", "folds"), [("a.py", True), ("a.sh", False), ("Makefile", False)])
def test_formatting_that_no_parser_has_checked(name, folds):
    old, new = among(("a@=1\n", "a@ = 1\n"), ("", ""))
    assert ("folded" in folded(old, new, name)) == folds


@pytest.mark.parametrize(
    ("name", "above", "first", "later", "folds"),
    [
        ("a.md", "", "", "", True),
        ("a.md", "```\n\n", "", "", False),
        ("a.md", "", "    ", "    ", False),
        ("a.md", "", "a | ", "", False),
        ("a.md", "", "# ", "", False),
        ("a.rst", "", ">>> ", "", False),
        ("a.go", "package a\n\n", "// ", "// ", True),
        ("a.go", "package a\n\n// Output:\n//\n", "// ", "// ", False),
    ],
    ids=["prose", "fenced", "indented", "table", "heading", "doctest", "comment", "output"],
)
def test_text_that_is_not_prose_is_never_reflowed(name, above, first, later, folds):
    indents = {"initial_indent": first, "subsequent_indent": later}
    old, new = (above + textwrap.fill(SENTENCES, width, **indents) + "\n" for width in (60, 76))
    assert ("folded" in folded(old, new, name)) == folds


def test_an_underlined_heading_is_never_reflowed():
    old, new = (textwrap.fill(SENTENCES, width) + "\n=====\n" for width in (60, 76))
    assert "".join(new.splitlines()[-2].split()) in drawn(folded(old, new, "a.md"))


def unmerged(change):
    """Return the change with a conflict that has no markers."""
    return change._replace(unresolved=("deleted by them",))


def test_a_file_with_a_conflict_that_has_no_markers():
    moved = block("m")
    conflicted = unmerged(changed("a.py", moved + CALLS, RENAMED))
    gone = unmerged(changed("b.py", block("b"), None))
    lock = changed("go.sum", block("old"), block("new"))
    shown = folded_commit(conflicted, gone, changed("c.py", None, moved), lock)
    assert shown.endswith("76 changed lines shown; folded: 24 generated\n")


def test_conflict_markers():
    write("go.sum", f"<<<<<<< a\n{CALLS}=======\n{RENAMED}>>>>>>> b\n")
    assert run("--conflicts", "--fold", "go.sum") == run("--conflicts", "go.sum")


def test_a_conflict_in_a_file_that_has_other_changes():
    marked = "<<<<<<< a\none\n=======\ntwo\n>>>>>>> b\n"
    sides = Section("a", 21, ["one\n"]), Section("b", 23, ["two\n"])
    conflict = Conflict(20, marked.splitlines(True), *sides, base=None)
    change = changed("go.sum", CALLS, RENAMED + marked)
    assert "folded" in folded_commit(change)
    assert "folded" not in folded_commit(change._replace(conflicts=[conflict]))


def test_a_combined_diff():
    header = "diff --cc go.sum\nindex 1111111,2222222..3333333\n--- a/go.sum\n+++ b/go.sum\n"
    hunk = "@@@ -1,9 -1,9 +1,9 @@@\n" + "--old\n" * 9 + "++new\n" * 9
    patch = (header + hunk).encode()
    assert run("--fold", "-y", stdin=patch) == run("-y", stdin=patch)


def test_a_table_that_was_only_renamed():
    text = "id,name\nk1,Ann\nk2,Bob\n"
    change = changed("new.csv", text, text)._replace(old=File("old.csv"))
    assert folded_commit(change) == folded_commit(change, kinds=[])
