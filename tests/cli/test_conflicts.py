"""Conflicts and merges, as real git leaves them."""

import json
import random
import re
import subprocess

import pytest
from running import picture, run, shell, write

BASE, OURS, THEIRS = (
    f"fee = compute(items, {rest})\n" for rest in ('rate, "eur"', 'rate * 2, "eur"', 'rate, "usd"')
)
FILLER = "".join(f"setting_{number} = {number}\n" for number in range(20))
STYLES = ["merge", "diff3", "zdiff3"]


def merge(git, base, ours, theirs, style="merge", name="src/fee.py"):
    git("config", "merge.conflictStyle", style)
    for branch, text in [(None, base), (["-b", "feature"], theirs), (["main"], ours)]:
        if branch:
            git("checkout", "-q", *branch)
        write(name, text)
        git("add", ".")
        git("commit", "-qm", "change")
    assert subprocess.run(["git", "merge", "feature"], capture_output=True).returncode == 1


def conflicts_in(done):
    return json.loads(done.out)["conflicts"]


def strong(lines):
    return [line["text"][a:b].strip() for line in lines for a, b in line.get("changed", ())]


def marked(ours, theirs, base=None, size=7):
    middle = "" if base is None else f"{'|' * size} base\n{base}"
    return f"{'<' * size} HEAD\n{ours}{middle}{'=' * size}\n{theirs}{'>' * size} feature\n"


@pytest.mark.parametrize("style", STYLES)
@pytest.mark.parametrize("end", ["\n", "\r\n"])
@pytest.mark.parametrize(
    "command",
    [
        "git diff --color | pydiffseq --json",
        "cd src; git diff | pydiffseq --json",
        "cd src; pydiffseq --json --conflicts fee.py",
    ],
)
def test_each_side_is_marked_against_the_base(git, style, end, command):
    merge(git, *((FILLER + text).replace("\n", end) for text in (BASE, OURS, THEIRS)), style)
    (conflict,) = conflicts_in(shell(command))
    assert strong(conflict["ours"]["lines"]) == ["* 2"]
    assert strong(conflict["theirs"]["lines"]) == ["eur", "usd"]
    assert (conflict["ours"]["label"], conflict["theirs"]["label"]) == ("HEAD", "feature")
    assert (conflict["start"], conflict["ours"]["start"]) == (21, 22)


@pytest.mark.parametrize(("name", "layout"), [("wide", "-yW120"), ("narrow", "-uW70")])
def test_the_screen(git, golden, name, layout):
    versions = zip((BASE, OURS, THEIRS), ("log(1)\n", "log(1, 2)\n", ""))
    merge(git, *(f"def total():\n    {fee}{FILLER}{last}end()\n" for fee, last in versions))
    shown = run(layout, "--color=always", "--theme=dark", stdin=git("diff"), COLORTERM="truecolor")
    golden(f"conflicts-{name}.txt", shown.out)


def test_with_no_base_the_sides_are_marked_against_each_other():
    write("fee.py", marked(OURS, THEIRS))
    done = run("--conflicts", "fee.py", "-W60", "--marks")
    assert done.status == 1
    assert picture(done.out).split("\n")[2:-1] == [
        "── conflict 1 of 1, lines 1-5 " + "─" * 30,
        "no base was found, so the sides are marked against each",
        "other",
        "1 < HEAD",
        '2 - fee = compute(items, rate * 2, "eur")',
        "                              ^^^^^^^^^",
        "5 > feature",
        '4 + fee = compute(items, rate, "usd")',
        "                             ^^^^^^",
    ]


def test_the_status():
    write("plain.rst", "Example\n=======\n\n>>>>>>> quoted\n")
    write("torn.py", marked(OURS, THEIRS))
    assert run("--conflicts", "plain.rst")[:2] == (0, b"")
    assert run("--conflicts", "plain.rst", "torn.py").status == 1
    done = run("--conflicts", "absent", "torn.py")
    assert (done.status, done.err) == (2, "pydiffseq: absent: No such file or directory\n")
    assert "conflict 1 of 1" in done.out
    for wrong in ["--conflicts"], ["--conflicts", "--stat", "torn.py"], ["--conflicts", "."]:
        assert run(*wrong).status == 2


@pytest.mark.parametrize(
    ("text", "sides"),
    [
        (marked("a\n=======\n", "b\n", size=32), [(2, 1)]),
        (marked("a\n", "b\n", marked("c\n", "d\n", size=9)), [(1, 1)]),
        (marked("a\n", "b\n", marked("c\n", "d\n")), [(1, 1)]),
        (marked("Example\n=======\ntext\n", "License\n=======\n"), [(3, 2)]),
        (marked("", "b\n") + marked("a\n", "").rstrip(), [(0, 1), (1, 0)]),
        ("<<<<<<< half resolved\na\n" + marked("a\n", "b\n") + "=======\n", [(1, 1)]),
        (marked("a\n", "b\n").replace("\n", "  \n"), [(1, 1)]),
        ("<<<<<<< HEAD\na\n>>>>>>> feature\n", []),
    ],
)
def test_what_counts_as_a_conflict(text, sides):
    found = conflicts_in(run("--conflicts", "--json", "-", stdin=text.encode()))
    assert [(each["ours"]["count"], each["theirs"]["count"]) for each in found] == sides


def test_a_conflict_that_the_hunks_cut(git):
    merge(git, *(f"{fee}{FILLER}{fee}" for fee in (BASE, OURS, THEIRS)))
    write("src/fee.py", marked(f"{OURS}{FILLER}{OURS}", f"{THEIRS}{THEIRS}"))
    patch = git("diff")
    assert patch.count(b"\n@@@") == 2
    (conflict,) = conflicts_in(run("--json", stdin=patch))
    assert conflict["ours"]["count"] == 22
    write("src/fee.py", "since changed\n")
    shown = run("-y", stdin=patch).out
    assert "conflict" not in shown and "<<<<<<< HEAD" in shown and ">>>>>>> feature" in shown


def test_one_word_in_a_long_conflict_is_easy_to_find():
    edited = FILLER.replace("setting_15", "option_15")
    write("a.py", marked("new()\n" + FILLER, edited, FILLER))
    for layout in "-y", "-u":
        shown = run("--conflicts", layout, "a.py").out
        assert "option_15" in shown and "unchanged lines" in shown and "setting_8" not in shown
    assert "setting_8" in run("--conflicts", "--whole-file", "a.py").out


def test_no_line_of_a_combined_diff_is_lost(git):
    merge(git, *(f"{fee}{FILLER}" for fee in (BASE, OURS, THEIRS)))
    rng = random.Random(22)
    for _ in range(8):
        lines = [line for line in (OURS + FILLER).splitlines(True) if rng.random() < 0.8]
        for marker in ["<<<<<<< a\n", "=======\n", ">>>>>>> b\n"] * 2:
            lines.insert(rng.randrange(len(lines)), marker)
        for number in range(2):
            at = rng.randrange(len(lines))
            lines[at:at] = marked(f"ours_{number}\n", f"theirs_{number}\n").splitlines(True)
        write("src/fee.py", "".join(lines))
        patch = git("diff")
        changed = re.findall(r"(?m)^(?:[-+][-+ ]| [-+])(\w+)", patch.decode())
        for view in "-y", "--words", "--html":
            shown = run(view, "--no-syntax", stdin=patch).out
            assert not [word for word in changed if word not in shown]
        assert run("--color-only", "--color=never", stdin=patch).data == patch


def test_labels_stay_text():
    write("a.py", marked(OURS, THEIRS, BASE).replace(" HEAD", " <b>\x1b[8m").replace("base", "<i>"))
    page = run("--conflicts", "--html", "a.py").out
    assert "<b>" not in page and "<i>" not in page and "<mark>" in page
    assert "\x1b" not in run("--conflicts", "a.py").out + page


def test_a_finished_merge_compares_each_parent_with_the_result(git):
    merge(git, BASE, OURS, THEIRS)
    write("src/fee.py", OURS.replace("eur", "usd"))
    git("commit", "-qam", "merge")
    (hunk,) = json.loads(run("--json", stdin=git("show")).out)["hunks"]
    assert [strong([line]) for line in hunk["lines"]] == [["eur"], [], ["* 2", "usd"]]
