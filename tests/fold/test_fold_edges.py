"""Where a fold starts and ends, and the rows on both sides of it."""

import random
import re

import pytest
from folding import CALLS, RENAMED, among, block, changed, drawn, folded, folded_commit

from pydiffseq import diff
from pydiffseq.compare.model import Binary, File, FileChange
from pydiffseq.compare.rules import Rules
from pydiffseq.detail.files import analyse_file
from pydiffseq.engine.runs import Change
from pydiffseq.fold.model import HunkFolds
from pydiffseq.fold.selection import _continued_lines
from pydiffseq.text.ignore import Ignore

RENAME = "total_@ = size + @\n", "total_@ = width + @\n"


@pytest.mark.parametrize(
    ("name", "marked"),
    [
        ("a.py", "f(a\n~ b\n~)\nc"),
        ("a.py", "a = b +\n~\n~ # note\n~ c\nd"),
        ("a.py", "a = '('\nb = 1  # (\nc"),
        ("a.py", ".a)\nb\n~c)\nd"),
        ("a.py", "a)\nb"),
        ("a.js", "f(() => {\n a;\n b;\n})\nc"),
        ("a.c", "a;\n}\nb;"),
        ("a.c", "if (a) {\n f(a,\n~ b);\n}"),
        ("a.rs", "Point {\n~ x: 1,\n~ y: 2,\n~}\nz"),
        ("a.rs", "{\n a;\n b,\n~}"),
        ("a.py", "f(\n" + "~ a,\n" * 18 + "~)"),
        ("a.py", "f(\n~ a,\n" + " a,\n" * 18 + ")"),
        ("a.md", "One (two,\nthree)."),
    ],
    ids=lambda value: repr(value)[:20],
)
def test_which_lines_continue_a_statement(name, marked):
    """A line that starts with ~ continues the statement above, so no fold may start there."""
    (hunk,) = analyse_file(changed(name, None, marked.replace("~", "") + "\n"), 3, False).hunks
    expected = {at for at, line in enumerate(marked.split("\n")) if line.startswith("~")}
    assert _continued_lines(HunkFolds(hunk), is_new=True) == expected


def test_a_whole_hunk_is_folded_even_if_it_lies_inside_a_statement():
    items = "".join(f"  .add(size, {n})\n" + f"  .skip({n})\n" * 9 for n in range(9))
    old = f"start\n  .begin()\n{items}"
    assert "… 16 lines" in folded(old, old.replace("size", "width"), "a.js")


def test_lines_that_all_belong_to_an_edited_statement_are_drawn():
    items = "".join(f"  .add(size, {n})\n" for n in range(16))
    for old in f"start(1)\n{items}", f"start\n{items}  .end(1)\n":
        new = old.replace("size", "width").replace("(1)", "(2)")
        assert "folded" not in folded(old, new, "a.js")


@pytest.mark.parametrize(("places", "folds"), [(10, False), (11, True)])
def test_a_commit_must_save_four_rows_after_its_list_and_totals(places, folds):
    """Four places are drawn, and the fold, the list and the totals take a row each."""
    old, new = ("".join(text.splitlines(True)[:places]) for text in (CALLS, RENAMED))
    assert ("folded" in folded(old, new)) == folds


@pytest.mark.parametrize(("between", "folds"), [(4, False), (5, True)])
def test_five_lines_of_layout_are_enough(between, folds):
    old = "".join(block(f"b{n}", 9) + "\n" for n in range(between)) + block("end")
    assert ("folded" in folded(old, old.replace("\n\n", "\n\n\n"), kinds=["layout"])) == folds


def test_a_blank_line_that_comes_or_goes_keeps_its_context_but_opens_no_move():
    moved, kept = block("m", 20), block("kept", 40)
    shown = folded(moved + kept, kept + moved + "\n", kinds=["moves"])
    assert "m_19" not in shown and drawn(shown)[-1] == ""


def test_a_move_that_lands_among_repeats_is_folded_with_them():
    old, new = among(RENAME, ("", ""))
    moved, kept = block("m"), block("kept", 60)
    shown = folded(moved + kept + old, kept + new + moved)
    assert "total_15" not in shown and "m_6" not in shown


def edited_at_random(rng):
    """Return the lines of a file before and after a rename, some moves and some real edits."""
    old = [f"line_{n} = {rng.choice(['size', 'same'])}(number_{n})\n" for n in range(90)]
    if rng.random() < 0.5:
        old = [line.replace("same", "size") for line in old]
    new = [line.replace("size", "width") for line in old]
    at = rng.randrange(70)
    old[at:at], landing = block("moved", 16).splitlines(True), rng.randrange(90)
    new[landing:landing] = block("moved", 16).splitlines(True)
    for n, lines in enumerate([old, new, new]):
        lines.insert(rng.randrange(len(lines)), f"only_here_{n}()\n")
    return old, new


@pytest.mark.parametrize("context", [0, 1, 3])
def test_each_drawn_part_is_a_true_hunk_of_the_two_files(context):
    rng = random.Random(context)
    for _ in range(4):
        old, new = edited_at_random(rng)
        shown = folded("".join(old), "".join(new), context=context)
        assert "folded" in shown and shown.count("only_here") == 3
        parts = re.findall(r"(?m)^@@ -(\S+) \+(\S+) @@.*\n((?:(?!  …)[-+ \\].*\n)+)", shown)
        rows = re.findall(r"(?m)^[-+ ]\w", shown)
        assert sum(len(re.findall(r"(?m)^[-+ ]\w", body)) for *_, body in parts) == len(rows)
        for *ranges, body in parts:
            for lines, numbers, signs in zip((old, new), ranges, ("- ", "+ ")):
                first, size = map(int, [*numbers.split(","), 1][:2])
                own = [row[1:] for row in body.splitlines(True) if row[0] in signs]
                assert own == lines[first - 1 :][:size]


def test_the_lines_of_a_part_stay_opposite_their_partners():
    old, new = among(RENAME, ("wipe(1)\n", "fresh()\nwipe(2)\n"))
    shown = diff(old, new).side_by_side(fold=True, width=100)
    assert "folded" in shown and re.search(r"wipe\(1\).*wipe\(2\)", shown)
    assert all(len(set(re.findall(r"total_\d+", row))) < 2 for row in shown.splitlines())


def test_folds_with_a_drawn_line_between_them_are_not_merged():
    parts = ["".join(f"v{n}_{k} = size\n" for k in range(12)) for n in range(2)]
    for edit in ("gone()\n", ""), ("", "fresh()\n"):
        for before, after in (edit, ("", "")), (("", ""), edit):
            old, new = (
                f"{parts[0]}{before[side]}{block('kept')}{after[side]}{parts[1]}" for side in (0, 1)
            )
            shown = folded(old, new.replace("size", "width"), context=0)
            assert re.findall(r"… (\d+) lines", shown) == ["22", "24"]


def test_a_file_without_lines_is_not_called_folded():
    binary = FileChange(File("a.png"), File("a.png"), Binary(differs=True))
    shown = folded_commit(binary, changed("a.py", CALLS, RENAMED))
    assert "folded" in shown and "+0 -0" not in shown


def test_ignored_lines_are_not_counted_as_folded():
    spacing = "a@=1\n", "a@ = 1\n"
    old, new = among(spacing, ("kept()\nalso()\n", "kept()\n\nalso()\n"))
    shown = folded_commit(changed("a.py", old, new, Rules(ignore=Ignore(blank_lines=True))))
    assert shown.endswith("0 changed lines shown; folded: 60 layout\n")


def locks(*folders):
    names = "go.sum", "yarn.lock"
    texts = block("old"), block("new")
    return [changed(f"{folder}/{name}", *texts) for folder in folders for name in names]


def test_files_are_grouped_from_eight_and_not_in_the_viewer():
    files = locks(*"abcd")
    assert "a/{go.sum, yarn.lock} +24 -24: a lock file" in folded_commit(*files)
    assert "{" not in folded_commit(*files[:7])
    assert "{" not in folded_commit(*files, is_redrawn=True)


def test_a_file_with_two_names_keeps_its_own_row():
    first, *rest = locks(*"abcd")
    shown = folded_commit(first._replace(old=File("z/go.sum")), *rest)
    assert "z/go.sum" in shown and "a/{" not in shown and "b/{" in shown


@pytest.mark.parametrize("context", [0, 1, 3])
def test_an_edit_among_repeats_keeps_exactly_its_context(context):
    shown = folded(*among(RENAME, ("wipe(1)\n", "wipe(2)\n")), context=context)
    near = {int(n) for n in re.findall(r"total_(\d+)", shown)} - set(range(context + 1))
    assert near == set(range(15 - context, 15 + context))


def test_a_moved_line_is_not_free_for_another_kind_of_fold():
    moved, kept = block("m"), block("kept", 40)
    change = changed("a.py", moved + kept, kept + moved)
    first_line = Change(0, 1, 0, 0)
    for finds_moves in True, False:
        hunk = analyse_file(change, 3, finds_moves).hunks[0]
        assert HunkFolds(hunk).is_free(first_line) != finds_moves


def test_one_moved_line_among_new_layout_is_drawn():
    line, kept = "use crate::permissions::check_the_administrator;\n", "use super::*;\n\n"
    spacing = "const A@:u8=1;\n", "const A@: u8 = 1;\n"
    shown = folded(*among(spacing, (line + kept, kept + line)), "a.rs")
    assert "with new layout" in shown and "moved to line" in shown
    assert drawn(shown).count(line.replace(" ", "").strip()) == 2


def test_a_later_edit_is_cut_between_its_folded_and_its_real_lines():
    spacing = "".join(f"a{n}=1\n" for n in range(20))
    old = f"first=1\nkept()\n{spacing}wipe(1)\n"
    shown = folded(old, old.replace("=", " = ").replace("(1)", "(2)"), kinds=["layout"])
    assert "a10" not in shown and "wipe(2)" in drawn(shown)


def test_lines_at_the_start_of_an_edited_statement_are_drawn():
    old = "start(0,\n" + "".join(f"  item{n}+1,\n" for n in range(12)) + "  last(1))\n"
    new = old.replace("start(0,", "start( 0,").replace("+", " + ").replace("(1)", "(2)")
    assert "folded" not in folded(old, new)


def test_a_long_real_edit_does_not_take_the_repeats_after_it_along():
    real = "".join(f"wipe_{n}(first, {n})\n" for n in range(6))
    shown = folded(*among(RENAME, (real, real.replace("first", "first, later"))), context=0)
    assert "total_15" not in shown and "total_14" not in shown


def test_a_deleted_file_is_drawn_if_some_of_its_lines_moved():
    moved = block("m", 20)
    gone, other = changed("a.py", moved + "lost()\n", None), changed("b.py", "", moved)
    assert "lost()" in drawn(folded_commit(gone, other))
