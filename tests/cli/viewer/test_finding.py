"""What the viewer's search finds, and its folds."""

import pytest
from browsing import HINT, LINES, edited
from emulator import Emulator
from running import on_terminal, shell, write


def test_a_base_a_heading_and_a_second_hit_in_one_line(git):
    body = "".join("    " + line for line in LINES)
    write("a.py", f"class Outermost:\n  def inner():\n{body}    old()\n")
    write("b.py", "x = from_base\n")
    git("add", ".")
    git("commit", "-qm", "one")
    write("a.py", f"class Outermost:\n  def inner():\n{body}    needle({'word ' * 300}needle)\n")
    with Emulator("git diff -U40 | pydiffseq --browse", 40) as terminal:
        terminal.wait(HINT)
        terminal.press("/outermost\r", lambda: terminal.highlighted() == "Outermost")
        terminal.press("/needle\r", "needle(")
        terminal.press("n", lambda: "needle)" in terminal.rows[2])
    both = "git checkout -qfb t; echo x = 1 >b.py; git commit -qam t; git checkout -q main"
    shell(f"{both}; seq 60 >b.py; git commit -qam m; git merge t")
    with Emulator("pydiffseq --browse --conflicts") as terminal:
        terminal.wait(HINT)
        terminal.press("G/x = 1\r", "(END)")
        terminal.press("g/from_base\r", lambda: terminal.highlighted() == "from_base")


def test_a_paste_and_earlier_searches(pair):
    with Emulator(pair) as terminal:
        terminal.wait(HINT)
        terminal.press("/\x1b[200~value_150\n\x1b[201~\r", lambda: "value_150" in terminal.rows[2])
        terminal.press("/value_170\r", lambda: "value_170" in terminal.rows[2])
        terminal.press("g/\x1b[A\x1b[A", lambda: terminal.rows[-1] == "/value_150")


def test_folds_open_and_close_without_losing_the_place():
    write("old.py", edited())
    write("new.py", edited(*range(10, 200, 20)).replace("(110)", "(-1)"))
    with Emulator("pydiffseq --browse old.py new.py") as terminal:
        terminal.wait(HINT)
        terminal.press("......", lambda: "value_110" in terminal.rows[2])
        terminal.press("Z", "4 changed lines shown; folded: 16 repeated")
        assert "value_110" in terminal.rows[2]
        for key, is_open in ("z", True), ("z", False), ("Z", True), ("Z", False):
            terminal.press(key, lambda is_open=is_open: ("value_130" in terminal.text) == is_open)
            assert "value_110" in terminal.rows[2]
        terminal.press("/revise(170\r", lambda: terminal.highlighted() == "revise(170")


def test_the_pager_and_the_viewer_fold_alike():
    for side, numbers in ("old", ()), ("new", range(10, 200, 20)):
        for name in "a.py", "b.py", "go.sum":
            write(f"{side}/{name}", edited(*numbers))
        write(f"{side}/c.csv", f"id,value\na,1\nb,{side}\n")
    command = "pydiffseq --color=never -ry --fold old new"
    assert on_terminal(command + " --browse").out == on_terminal(command).out
    write("new/z.py", "".join(LINES))
    with Emulator(command + " -N --browse") as terminal:
        terminal.wait("file 1 of 5")
        terminal.press("/new\r", lambda: "b › value: old → new" in terminal.rows[2])


@pytest.mark.parametrize("command", ["show", "log -p"])
def test_a_commit_that_was_read_to_its_end_has_no_plus(git, command):
    for number in range(2):
        for file in range(12):
            write(f"{file:02}.py", edited(*range(10 + number, 200, 20)))
        git("add", ".")
        git("commit", "-qm", f"Change number {number}")
    with Emulator(f"git --no-pager {command} | pydiffseq --browse") as terminal:
        terminal.wait(HINT)
        terminal.press("]", "file 1 of 12 ")
