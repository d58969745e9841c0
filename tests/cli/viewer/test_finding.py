"""What the viewer's search finds, and its folds."""

import pytest
from browsing import HINT, LINES, edited
from emulator import Emulator
from running import call, on_terminal, shell, write

from pydiffseq.cli.viewer import seeking
from pydiffseq.cli.viewer.document import Document
from pydiffseq.cli.viewer.pages import Look, Pages
from pydiffseq.cli.viewer.window import DOWN, Position
from pydiffseq.patch.as_change import as_change
from pydiffseq.patch.read import read_patch
from pydiffseq.views.options import ViewOptions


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
    write("old.py", edited(*range(10, 200, 20)).replace("revise", "legacy"))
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
    for side, function in ("old", "legacy"), ("new", "revise"):
        for name in "a.py", "b.py", "go.sum":
            write(f"{side}/{name}", edited(*range(10, 200, 20)).replace("revise", function))
        write(f"{side}/c.csv", f"id,value\na,1\nb,{side}\n")
    command = "pydiffseq --color=never -ry --fold old new"
    drawn = on_terminal(command).out
    assert drawn.count("\n") < 39  # Otherwise the viewer would open, and wait for a key.
    assert on_terminal(command + " --browse").out == drawn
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


def test_z_opens_the_first_fold_on_the_screen_and_closes_it_again():
    for side in "old", "new":
        write(f"{side}/a.py", f"x = '{side}'\n")
        write(f"{side}/go.sum", "".join(f"{side} sum {number}\n" for number in range(5)))
        write(f"{side}/z.py", "".join(LINES) * (side == "new"))
    with Emulator("pydiffseq --browse --fold=generated -r old new") as terminal:
        terminal.wait("go.sum")
        before = terminal.rows[:-1]
        terminal.press("z", "new sum 4")
        assert terminal.rows[:3] == before[:3]
        terminal.press("z", lambda: terminal.rows[:-1] == before)


def test_s_switches_the_file_from_what_it_was_given():
    write("old.py", edited().replace("compute", "a_long_name" * 5))
    write("new.py", edited(*range(10, 200, 20)).replace("compute", "a_long_name" * 5))
    with Emulator("pydiffseq --browse old.py new.py", 125) as terminal:
        terminal.wait(HINT)
        assert "│" not in terminal.text
        terminal.press("s", "│")
        terminal.press("s", lambda: "│" not in terminal.text)


def test_a_search_finds_the_whole_path_of_a_rename():
    rename = "diff --git a/d/x/f b/d/y/f\nrename from d/x/f\nrename to d/y/f\n"
    write("log", "text\n" * 100 + rename)
    with Emulator("pydiffseq --browse <log") as terminal:
        terminal.wait(HINT)
        terminal.press("/d/y/f\r", "d/{x → y}/f ━")
        terminal.press("tabsent", "no file matches")
        terminal.press("\x7f" * 6 + "d/y/f", lambda: terminal.rows[-1].endswith("d/y/f"))
        assert terminal.rows[0].startswith(">") and terminal.rows[0].endswith("d/{x → y}/f")


def test_collapsing_a_file_keeps_the_commits_list_of_repeats():
    for side, function in ("old", "legacy"), ("new", "revise"):
        write(f"{side}/a.py", "".join(LINES) * (side == "new"))
        write(f"{side}/b.py", edited(*range(10, 200, 20)).replace("revise", function))
    with Emulator("pydiffseq --browse --fold -r old new") as terminal:
        terminal.wait(HINT)
        terminal.press("z", "(collapsed)")
        assert terminal.rows[0].startswith("repeated")


def blobs_read_and_headings_found(log, text):
    """Search a log to its end, in this process."""
    names = []

    def read_blob(name):
        names.append(name)
        return call("git", "cat-file", "blob", name).data

    items = read_patch(iter(log.splitlines(keepends=True)))
    document = Document(items, lambda parsed: as_change(parsed, None, read_blob))
    pages = Pages(document, ViewOptions(), Look("unified", 80, frozenset(), False))
    steps = seeking.next_hit(pages, Position(0), DOWN, seeking.pattern_for(text))
    hits = [step for step in steps if isinstance(step, Position)]
    return len(names), len(hits)


def test_a_search_reads_each_file_once_and_still_finds_headings(git):
    for number in range(6):
        name = "former" if number < 3 else "latter"
        body = "        pass\n" * 9 + f"        x = {number}\n"
        write("a.py", f"class A:\n    def {name}(self):\n{body}")
        git("add", ".")
        git("commit", "-qm", "change")
    log = call("git", "log", "-p", "-5").data
    assert blobs_read_and_headings_found(log, "absent") == (1, 0)
    # One commit removes the line, and the two before it have the name only in their headings.
    assert blobs_read_and_headings_found(log, "former")[1] == 3


def test_a_merge_does_not_rule_out_a_hit_in_another_merge_of_its_parents(git):
    def commit(name, value):
        # The name is indented, so that git's own hunk heading does not have it.
        body = "        pass\n" * 9 + f"        x = {value}\n"
        write("a.py", f"class A:\n    def {name}(self):\n{body}")
        git("add", ".")
        git("commit", "-qm", "change")

    commit("former", 0)
    git("branch", "other")
    commit("former", 1)
    git("checkout", "-q", "other")
    commit("latter", 2)
    # Each merge takes the name from one parent as it is, so its diff leaves that line out.
    for name in "latter", "former":
        git("checkout", "-qb", name, "main")
        call("git", "merge", "other")
        commit(name, 3)
    log = call("git", "show", "latter", "former").data
    assert log.count(b"diff --cc") == 2 and b"former" not in log
    assert blobs_read_and_headings_found(log, "former")[1] == 1
