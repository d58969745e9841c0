"""--fold as a whole: moves, what stays on the screen around a fold, and the counts."""

import random
import re

import pytest
from folding import CALLS, RENAMED, among, block, changed, commit, drawn, folded, folded_commit
from running import ROOT, compare, picture, run

from pydiffseq import diff
from pydiffseq.compare.hunks import PatchText, TextHunk
from pydiffseq.compare.model import File, FileChange
from pydiffseq.detail.files import analyse_file
from pydiffseq.engine.runs import Change
from pydiffseq.fold.model import HunkFolds
from pydiffseq.fold.selection import select_folds

RENAME = "total_@ = size + @\n", "total_@ = width + @\n"
KEPT = block("kept", 40)


def test_the_screen(golden):
    for name, layout in ("wide", "-yW110"), ("narrow", "-uW60"):
        patch = (ROOT / "fixtures/rename.patch").read_bytes()
        flags = "--fold", layout, "--color=always", "--theme=dark"
        golden(f"fold-{name}.txt", run(*flags, stdin=patch, COLORTERM="truecolor").out)


def test_a_move_keeps_its_first_line_and_its_edits_with_their_context():
    moved = block("m", 30)
    shown = folded(moved + KEPT, KEPT + moved.replace("(15)", "(99)"))
    assert "moved to" in shown and "moved from" in shown
    numbers = [int(re.match(r"m_(\d+)", line)[1]) for line in drawn(shown)]
    assert numbers == [0, *range(12, 19)] * 2 and "m_15=compute_the_m(99)" in drawn(shown)


def test_both_ends_of_a_move_keep_their_context():
    shown = folded(block("m") + KEPT + block("end"), KEPT + block("m") + block("end"))
    assert "that only moved" in shown
    assert all(f" {name} = " in shown for name in ("kept_2", "kept_37", "end_2"))


def test_a_short_move_is_drawn_even_if_blank_lines_lengthen_it():
    moved = block("m", 5).replace("\n", "\n\n\n")
    assert "folded" not in folded(moved + KEPT, KEPT + moved)
    moved = block("m", 6).replace("\n", "\n\n\n")
    assert "that only moved" in folded(moved + KEPT, KEPT + moved)


def test_a_line_that_shifts_inside_a_move_is_drawn():
    moved = block("m", 30)
    shown = folded(moved + KEPT, KEPT + moved.replace("m_15", "    m_15"))
    assert "m_15=compute_the_m(15)" in drawn(shown)


@pytest.mark.parametrize(("name", "folds"), [("a.py", False), ("a.txt", False), ("a.js", True)])
def test_a_move_to_another_depth_folds_only_where_depth_means_nothing(name, folds):
    deeper = re.sub("(?m)^m", "    m", block("m"))
    shown = folded(block("m") + KEPT, KEPT + deeper, name, ["moves"])
    assert ("that only moved" in shown) == folds


def test_a_move_into_or_out_of_a_string_keeps_no_shifted_line_hidden():
    deeper = re.sub("(?m)^m", "    m", block("m"))
    in_code, in_string = block("m") + KEPT + "s = `\n`\n", f"{KEPT}s = `\n{deeper}`\n"
    assert "folded" not in folded(in_code, in_string, "a.js", ["moves"])
    assert "folded" not in folded(in_string, in_code, "a.js", ["moves"])


def test_an_edit_in_the_first_line_of_a_move_keeps_its_context():
    moved = block("m", 20)
    shown = folded(moved + KEPT, KEPT + moved.replace("(0)", "(99)"))
    assert "that only moved" in shown and drawn(shown).count("m_3=compute_the_m(3)") == 2


def test_a_move_whose_first_line_alone_shifts_is_drawn():
    assert "folded" not in folded(block("m") + KEPT, KEPT + "    " + block("m"))


@pytest.mark.parametrize("flag", ["--fold", "--fold=deleted"])
def test_a_deleted_file_that_was_split_shows_what_was_lost(git, flag):
    first = block("a", 30)
    commit(git, {"all.py": first.replace("a_9 ", "check(user)\na_9 ") + block("b") + "lost()\n"})
    commit(git, {"all.py": None, "a.py": first.replace("(20)", "(77)"), "b.py": block("b")})
    shown = run(flag, "-u", "--marks", stdin=git("show", "--no-renames")).out
    assert {"check(user)", "lost()", "a_20=compute_the_a(20)"} <= set(drawn(shown))
    assert ("that only moved" in shown) == (flag == "--fold")


def test_an_edit_keeps_context_that_could_be_folded():
    shown = folded(*among(RENAME, ("wipe(1)\n", "wipe(2)\n")))
    numbers = {int(n) for n in re.findall(r"\+total_(\d+)", shown)}
    assert numbers == {0, 1, 2, 3, *range(12, 18)}


@pytest.mark.parametrize(
    ("name", "first", "middle", "last"),
    [
        ("a.py", "call(\n", "    size + @,\n", ")\n"),
        ("a.py", "table = {\n", "    @: size,\n", "}\n"),
        ("a.py", "call(')',  # )\n", "    size[@]\n", ")\n"),
        ("a.js", "result = start\n", "    .add(size, @)\n", "    .end();\n"),
        ("a.c", "result = start &&\n", "    size > @ &&\n", "    end;\n"),
        ("a.rs", "Point {\n", "    x@: size,\n", "}\n"),
    ],
)
def test_a_fold_never_cuts_a_statement(name, first, middle, last):
    statement = first + "".join(middle.replace("@", str(n)) for n in range(15)) + last
    edited = statement.replace("size", "width").replace("7", "77")
    old, new = among(RENAME, (statement, edited))
    shown = folded(old, new, name)
    assert "with repeated edits" in shown
    assert all(line in shown for line in edited.splitlines())


def test_a_long_list_is_cut_between_its_items():
    item = "    size\n" + "    + @\n" * 4 + "    + 1,\n"
    shown = folded(*among((item, item.replace("size", "width")), ("", ""), "x = [\n", "]\n"))
    assert re.search(r"1,\n +… \d+ lines with repeated edits", shown)


@pytest.mark.parametrize(("between", "folds"), [(11, False), (12, True)])
def test_a_fold_must_save_four_rows(between, folds):
    """Two edits keep three lines each, and the fold takes a row and a heading."""
    units = "".join(f"mid_{n} = size\n" for n in range(between))
    old, new = among(RENAME, (f"a(1)\n{units}b(1)\n", f"a(2)\n{units}b(2)\n"))
    shown = folded(old, new.replace("size", "width"))
    assert ("mid_5" not in shown) == folds


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        (
            "a.c",
            "int a;\n" * 9 + " int b;\n" + "int c;\n" * 9,
            "int a;\n" * 9 + "int b;\n" + "int c;\n" * 9,
        ),
        ("a.py", "".join(CALLS.splitlines(True)[:9]), "".join(RENAMED.splitlines(True)[:9])),
        ("go.sum", "a 1\nb 1\n", "a 2\nb 1\n"),
    ],
    ids=["one line", "few rows", "small file"],
)
def test_a_small_change_is_left_alone(name, old, new):
    assert folded(old, new, name) == folded(old, new, name, kinds=False)


@pytest.mark.parametrize(("times", "folds"), [(5, False), (6, True)])
def test_folds_must_hide_five_changed_lines_besides_context(times, folds):
    parts = [block(f"b{n}", 8) for n in range(times + 1)]
    assert ("folded" in folded("".join(parts), "import os\n".join(parts))) == folds


def test_a_piece_is_not_cut_at_an_unchanged_line_inside_it():
    old = "".join(f"{n}0000 edit\n" if n in (0, 3, 7, 17) else f"{n}1111 kept\n" for n in range(18))
    new = old.replace("edit", "other")
    changes = [Change(at, at + 1, at, at + 1) for at in (0, 3, 7, 17)]
    text = PatchText([TextHunk(0, 0, old.splitlines(True), new.splitlines(True), changes)])
    change = FileChange(File("a.txt"), File("a.txt"), text)
    (hunk,) = analyse_file(change, context=3, finds_moves=False).hunks
    folds = HunkFolds(hunk)
    folds.fold(changes[1].through(changes[2]), "layout")
    folds.fold(changes[3], "layout")
    select_folds([folds], context=3)
    assert folds.hidden == [Change(8, 18, 8, 18)]


@pytest.mark.parametrize(("lines", "folds"), [(4, False), (5, True)])
def test_a_deleted_file_is_folded_from_five_lines(lines, folds):
    assert ("folded" in folded_commit(changed("a", block("a", lines), None))) == folds


@pytest.mark.parametrize(("unedited", "folds"), [(5, False), (6, True)])
def test_a_move_needs_six_unedited_lines_in_a_row(unedited, folds):
    moved = block("m", 8 + unedited)
    edited = re.sub(r"\(([0-7])\)", r"(\1, 1)", moved)
    shown = folded(moved + KEPT, KEPT + edited, kinds=["moves"], context=0)
    assert ("that only moved" in shown) == folds


def test_adjacent_folds_are_one_row_and_each_drawn_part_has_its_own_heading():
    old = "".join(f"def f{n}():\n" + f"    cli.get({n})\n" * 2 + "    pass\n" * 9 for n in range(9))
    new = old.replace("cli", "client").replace("get(6)", "put(6)", 1)
    shown = folded(old, new)
    assert re.findall(r"… (\d+) lines", shown) == ["20", "8"]
    assert "f6" in shown.split("…")[1].splitlines()[1]


def test_a_part_is_numbered_from_its_first_drawn_line():
    shown = folded(*among(RENAME, ("wipe(1)\n", "wipe(2)\n")))
    assert re.search(r"(?:line 13|\+13,7)\b.*\n-total_12 ", shown)


def test_the_page_has_every_hidden_line_once():
    old, new = among(RENAME, ("wipe(1)\n", "wipe(2)\n"), KEPT, KEPT + "last = size\n")
    page = diff(old, new.replace("size", "width")).html(fold=True)
    text = re.sub("<[^>]*>", "", page)
    assert all(text.count(f"total_{n} = width") == 1 for n in range(30))
    assert text.count("last = width") == 1


def test_many_fully_folded_files_are_grouped_by_directory_and_all_named(git):
    names = [f"{folder}/f{n}.py" for folder in ("a", "b/c") for n in range(5)] + ["d/only.py"]
    for text in CALLS, RENAMED:
        commit(git, dict.fromkeys([*names, "b/c/go.sum"], text))
    shown = run("--fold", "-yW150", stdin=git("show")).out
    assert "a/{f1.py, f2.py, f3.py, f4.py} +80 -80: 160 lines with repeated edits\n" in shown
    assert "b/c/{f0.py, f1.py, f2.py, f3.py, f4.py} +100 -100: 200 lines" in shown
    assert "b/c/go.sum +20 -20: a lock" in shown and "d/only.py +20 -20: 40 lines" in shown
    assert shown.count("f1.py") == 2
    assert "{" not in run("--fold", "-yW150", stdin=git("show", "--", "a")).out


def test_the_totals_count_the_lines_as_they_are_drawn():
    """The view realigns these lines, and draws more of them as changed than the patch has."""
    rng = random.Random(39)
    lines = ["}\n", "  }\n", "\n", "a();\n", "  a();\n", "unique();\n", "  unique();\n"]
    differs = False
    for _ in range(40):
        planted = ["".join(rng.choices(lines, k=8)) for _ in range(2)]
        old, new = among(RENAME, planted)
        shown, change = folded(old, new, "a.txt"), diff(old, new)
        total = sum(map(int, re.findall(r"\d+", shown.splitlines()[-1])))
        differs |= total != change.added + change.removed
    assert differs


FUNCTIONS = "".join(
    f"def step_{n}(cli, rows):\n    if rows == {n}:\n        cli.send('a b', rows)\n"
    f"    total = combine(rows, {n})\n    return total\n\n"
    for n in range(8)
)
MECHANICAL = {
    "repeats": lambda text: text.replace("cli", "client"),
    "moves": lambda text: "".join(text.partition("def step_5")[i] for i in (1, 2, 0)),
    "layout": lambda text: text.replace("    ", "  "),
}
NEEDLES = [
    ("==", "!="),
    ("a b", "a  b"),
    ("rows", "cols"),
    (r"\d", "99"),
    (r"\)", ", 1)"),
    ("return ", "return -"),
    (r"^( +)total =", r"\1\1total ="),
    (r"^ +return", "return"),
]


@pytest.mark.parametrize("kind", MECHANICAL)
def test_one_different_edit_in_a_mechanical_change_is_always_drawn(kind):
    rng = random.Random(31)
    lines = MECHANICAL[kind](FUNCTIONS).splitlines(True)
    assert len(drawn(folded(FUNCTIONS, "".join(lines)))) < 10
    for _ in range(30):
        pattern, replacement = rng.choice(NEEDLES)
        at = rng.choice([at for at, line in enumerate(lines) if re.search(pattern, line)])
        needle = re.sub(pattern, replacement, lines[at], count=1)
        new = "".join([*lines[:at], needle, *lines[at + 1 :]])
        shown = folded(FUNCTIONS, new)
        # The diff may match the needle with a line that the old text has, and draw that instead.
        assert "".join(needle.split()) in drawn(shown) or needle in FUNCTIONS, (needle, shown)


def test_each_commit_is_counted_on_its_own(git):
    for text in CALLS, RENAMED, RENAMED + "more\n":
        commit(git, {"a.py": text, "b.py": text})
    shown = run("--fold", "-y", stdin=git("log", "-p", "-2")).out
    assert shown.count("folded") == 1 and "repeated 40 times in 2 files" in shown
    assert picture(shown).endswith("8 changed lines shown; folded: 72 repeated\n")


@pytest.mark.parametrize("flags", [[], ["--json"], ["--stat"], ["-q"], ["-y", "--no-fold"]])
def test_what_it_has_no_effect_on(flags):
    plain = compare(CALLS, RENAMED, *flags)
    assert compare(CALLS, RENAMED, *flags, PYDIFFSEQ_OPTIONS="--fold") == plain
    patch = compare(CALLS, RENAMED).data
    assert run("--color-only", "--fold", stdin=patch) == run("--color-only", stdin=patch)


TABLE = "id,price\n" + "".join(f"item{n},{n}\n" for n in range(9))
ONE_OF_EACH = {
    "repeats": changed("a.py", CALLS, RENAMED),
    "moves": changed("b.py", block("m") + KEPT, KEPT + block("m")),
    "layout": changed("c.py", block("c"), block("c").replace(" = ", "=")),
    "deleted": changed("d.csv", TABLE.replace("item", "gone"), None),
    "generated": changed("go.sum", block("old"), block("new")),
    "tables": changed("e.csv", TABLE, TABLE.replace(",3", ",33")),
}


@pytest.mark.parametrize("kind", ONE_OF_EACH)
def test_each_kind_folds_only_its_own_changes(kind):
    for own, change in ONE_OF_EACH.items():
        assert ("folded" in folded_commit(change, kinds=[kind])) == (own == kind)


def test_a_table_is_recognised_by_its_name_and_its_content():
    assert "folded" not in folded_commit(changed("a.txt", TABLE, TABLE.replace(",3", ",33")))
    assert "+two" in folded_commit(changed("a.csv", "one\n", "two\n"))


def test_kinds_are_chosen_by_name():
    assert "folded" not in compare(CALLS, RENAMED, "-y", "--fold=moves,layout").out
    assert "folded" in compare(CALLS, RENAMED, "-y", "--fold=repeats").out
    done = compare(CALLS, RENAMED, "--fold=all")
    assert done.status == 2 and "choose from repeats, moves" in done.err
    with pytest.raises(ValueError, match="not a kind of fold"):
        diff("a", "b").html(fold=["move"])
