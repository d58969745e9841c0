"""--browse, on a pseudo-terminal."""

import os
import signal
from pathlib import Path

import pytest
from browsing import HINT, LINES, edited
from emulator import Emulator
from running import ROOT, compare, on_terminal, posix_only, run, shell, write


def test_moving_and_quitting(pair):
    with Emulator(pair) as terminal:
        terminal.wait(HINT)
        first = terminal.rows[:-1]
        arrows, wheel = ("\x1b[B", "\x1b[A", 1), ("\x1b[<65;9;9M", "\x1b[<64;9;9M", 3)
        for down, up, rows in ("j", "k", 1), arrows, wheel, ("d", "u", 19):
            terminal.press(down, lambda rows=rows: terminal.rows[0] == first[rows])
            terminal.press(up, lambda: terminal.rows[:-1] == first)
        terminal.press(" ", "value_110 ")
        terminal.press("G", "(END)")
        assert "value_193" in terminal.rows[-2]
        terminal.press("g", lambda: terminal.rows[:-1] == first)
        terminal.press("h", "collapse the file")
        terminal.press("x", lambda: terminal.rows[:-1] == first)
        terminal.press("q", lambda: terminal.is_restored)
        assert terminal.status() == 1
        assert b"\x1b[?1000h" not in terminal.data  # the mouse still selects


def test_it_draws_what_the_pager_draws(pair):
    drawn = on_terminal("pydiffseq --color=never old.py new.py", 130).out.splitlines()
    with Emulator(pair, 130) as terminal:
        terminal.wait(HINT)
        assert terminal.rows[:-1] == [row.rstrip() for row in drawn[:39]]
        row = next(y for y, text in enumerate(terminal.rows) if "revise" in text)
        cells = terminal.screen.buffer[row]
        strong = cells[terminal.rows[row].index("revise")]
        assert (cells[0].bg, strong.bg, cells[129].bg) == ("3f1b20", "1a5c31", "14321e")


def test_commits_files_and_changes(history):
    with Emulator(history) as terminal:
        terminal.wait("alpha.py  Change number 3")
        terminal.press("}", "alpha.py  Change number 2")
        assert terminal.rows[0].startswith("commit ")
        terminal.press("]]", "src/beta.py  Change number 2")
        assert "src/beta.py" in terminal.rows[0]
        terminal.press("..", lambda: terminal.rows[2].startswith(" 62     - value_61"))
        terminal.press(",", lambda: "- value_11 " in terminal.rows[2])
        terminal.press("[[", lambda: "alpha.py" in terminal.rows[0])
        terminal.press("z", "(collapsed) +8 -8")
        assert "src/beta.py" in terminal.rows[2]
        terminal.press("z{{", "alpha.py  Change number 3")
        terminal.press("tbeta", lambda: terminal.text.count("src/beta.py") == 3)
        assert "+8" in terminal.rows[0] and "alpha" not in "".join(terminal.rows[:-2])
        terminal.press("\x1b[B\x1b[B\r", lambda: "Change number 1" in terminal.rows[-1])
        terminal.press("]", "no more files")


def test_every_switch_keeps_the_place(history):
    with Emulator(history) as terminal:
        terminal.wait(HINT)
        terminal.press("}...", lambda: "value_111" in terminal.rows[2])
        for keys, sign in [
            ("s", "│"),
            ("w", "line "),
            ("w", "│"),
            ("+", "value_118"),
            ("--", "context: 1"),
        ]:
            terminal.press(keys, sign)
            assert "value_111" in terminal.rows[2] and "number 2" in terminal.rows[-1]


def test_a_resize_reflows_and_picks_the_view_unless_one_was_chosen(pair):
    with Emulator(pair) as terminal:
        terminal.wait(HINT)
        terminal.press("....", lambda: "value_70" in terminal.rows[2])
        terminal.resize(140, "│")
        assert "value_70" in terminal.rows[2]
        terminal.press("s", lambda: "│" not in terminal.text)
        terminal.press("s", "│")
        terminal.resize(50, "↪")
        assert "value_70" in terminal.rows[2] and "│" in terminal.text


@pytest.mark.parametrize("colors", [{}, {"NO_COLOR": "1"}])
def test_search_crosses_wraps_and_has_smart_case(colors):
    long = "filler " * 4 + "The Needle in a haystack\n"
    write("old", "".join(LINES) + long + "".join(LINES) + "the needle in a pin\n")
    write("new", "")
    with Emulator("pydiffseq --browse --no-line-numbers old new", 40, **colors) as terminal:
        terminal.wait(HINT)
        terminal.press("/the needle in\r", "haystack")
        assert terminal.highlighted() == "The Needle in" and "The Needle in" not in terminal.text
        terminal.press("n", "pin")
        terminal.press("n", "not found below")
        terminal.press("?Needle\r", "haystack")
        terminal.press("N", "not found below")
        terminal.press("g/compute(150\r", "value_150")


@posix_only("a shell as the editor")
def test_the_editor_gets_the_line_and_the_name_as_text():
    name = "-$(touch pwned) x.py"
    write("old.py", edited())
    write(name, edited(*range(10, 200, 20)))
    editor = 'printf "%s\\n" > arguments'
    with Emulator('pydiffseq --browse -- old.py "$NAME"', NAME=name, VISUAL=editor) as terminal:
        terminal.wait(HINT)
        terminal.press("..e", lambda: terminal.data.count(b"1049h") == 2 and HINT in terminal.text)
        assert Path("arguments").read_text() == f"+31\n{os.getcwd()}/{name}\n"
        assert "value_30" in terminal.rows[2] and not os.path.exists("pwned")


def test_conflicts_are_stops():
    conflict = "<<<<<<< HEAD\nf(1)\n=======\nf(2)\n>>>>>>> topic\n"
    write("a.py", (conflict + "".join(LINES[:20])) * 5)
    with Emulator("pydiffseq --browse --conflicts a.py") as terminal:
        terminal.wait(HINT)
        terminal.press("...", lambda: "conflict 3 of 5" in terminal.rows[2])
        terminal.press("sq", lambda: terminal.is_restored)
        assert terminal.status() == 1


def test_a_huge_hunk_loses_no_line_where_it_is_cut():
    write("old", "".join(f"line {number} old\n" for number in range(3000)))
    write("new", "".join(f"line {number} new\n" for number in range(3000)))
    with Emulator("pydiffseq --browse -y old new") as terminal:
        terminal.wait(HINT)
        terminal.press("/line 1500 \r", "line 1500 ")
        for _ in range(6):
            numbers = [int(row.split()[0]) for row in terminal.rows[:-1]]
            assert numbers == list(range(numbers[0], numbers[0] + 39))
            terminal.press(" ", f"line {numbers[-1] + 38} ")


@pytest.mark.parametrize("producer", ["diff -u old new", "(sleep 1; diff -u old new)"])
def test_what_fits_is_printed_and_left(producer):
    compare("a\n", "b\n")
    with Emulator(f"{producer} | pydiffseq --browse") as terminal:
        assert terminal.status() == 0 and terminal.is_restored
        assert "old → new".encode() in terminal.data.rpartition(b"1049l")[2]


def test_the_flag_does_nothing_when_redirected_or_as_the_external_diff(pair, history):
    assert run("--browse", "old.py", "new.py") == run("old.py", "new.py")
    assert shell("git show | pydiffseq --browse") == shell("git show")
    shown = on_terminal("GIT_EXTERNAL_DIFF='pydiffseq --browse' git --no-pager diff HEAD^").out
    assert "src/beta.py" in shown and "1049h" not in shown


def test_keys_work_while_the_producer_is_silent_or_endless():
    with Emulator("exec pydiffseq --browse < <(echo early; sleep 100)") as terminal:
        terminal.wait("waiting for input")
        terminal.press("/absent\r", "searching")
        terminal.press("\x03", "stopped")
        assert terminal.rows[0] == "early"
        terminal.press("q", lambda: terminal.is_restored)
        assert terminal.status() == 0
    with Emulator("yes | pydiffseq --browse") as terminal:
        terminal.wait(HINT)
        terminal.press("G", "reading")
        terminal.press("\x03q", lambda: terminal.is_restored)
        assert terminal.status() == 0


def test_reading_stops_at_the_limit():
    program = (
        "from pydiffseq.cli.viewer import document; document.MAX_LINES = 1000;"
        "from pydiffseq.__main__ import main; main()"
    )
    with Emulator(f'yes | python -c "{program}" --browse') as terminal:
        terminal.wait(HINT)
        terminal.press("G", "stopped reading at the limit of 1,000 lines")


def test_text_stays_text():
    write("log", "\x1b]0;title\x07 \x1b[8mhidden \x1b[31mred\x1b[m\ttab\n" * 50)
    with Emulator("pydiffseq --browse < log") as terminal:
        terminal.wait(HINT)
        assert terminal.rows[0].split() == ["^[]0;title^G", "^[[8mhidden", "red", "tab"]
        assert terminal.screen.buffer[0][terminal.rows[0].index("red")].fg == "red"


@posix_only("signals")
@pytest.mark.parametrize("name", ["SIGTERM", "SIGHUP"])
def test_the_terminal_is_restored_after_a_signal(pair, name):
    number = getattr(signal, name)
    with Emulator(pair) as terminal:
        terminal.wait(HINT)
        terminal.process.send_signal(number)
        assert terminal.status() == -number and terminal.is_restored


def test_the_terminal_is_restored_while_suspended(pair):
    script = f"set -m; {pair.removeprefix('exec')}; echo suspended; read; fg"
    with Emulator(script) as terminal:
        terminal.wait(HINT)
        terminal.press("\x1a", "suspended")
        assert terminal.is_restored
        terminal.press("\n", lambda: terminal.data.count(b"1049h") == 2)
        terminal.press("G", "(END)")


@posix_only("symbolic links")
def test_trouble_is_told_afterwards(pair):
    for side in "old", "new":
        write(f"{side}/b.py", Path(f"{side}.py").read_text())
        os.symlink("absent", f"{side}/a")
    with Emulator("pydiffseq --browse -r old new") as terminal:
        terminal.wait(HINT)
        terminal.press("q", "No such file")
        assert terminal.status() == 2


def everything_in(terminal):
    """All the viewer's rows, read by scrolling a row at a time."""
    terminal.wait(HINT)
    rows = terminal.rows[:-1]
    while "(END)" not in terminal.rows[-1]:
        before = terminal.rows
        terminal.press("j", lambda before=before: terminal.rows != before)
        rows.append(terminal.rows[-2])
    return rows


@pytest.mark.parametrize(
    "flags", ["-y", "-y --no-line-numbers", "-u --line-numbers --marks", "--words", "--words -U0"]
)
def test_the_pager_and_the_viewer_have_the_same_rows(flags):
    prose = "one two three\nfour five six\n" + "".join(LINES[:20])
    pairs = {
        "a.py": [(ROOT / "fixtures/shop" / name).read_text() for name in ("old.py", "new.py")],
        "b.md": [prose + "a cat\n", prose.replace("three\nfour ", "three four\n") + "a dog\n"],
        "c.md": ["only the\nspacing\n", "only\nthe spacing\n"],
        "d.txt": ["".join(LINES[:24]), edited(*range(0, 24, 2))[: len("".join(LINES[:24]))]],
    }
    for name, (old, new) in pairs.items():
        write(f"old/{name}", old)
        write(f"new/{name}", new)
    write("new/only", "")
    write("new/only too", "")
    command = f"pydiffseq --color=never -r {flags} old new"
    drawn = [row.rstrip() for row in on_terminal(command).out.splitlines()]
    with Emulator(command + " --browse") as terminal:
        assert everything_in(terminal) == drawn


@pytest.mark.parametrize("cluster", ["👨‍👩‍👧‍👦", "👍🏽", "❤️", "🇳🇿", "क्षि", "각"])
def test_no_text_is_lost_after_graphemes_of_several_code_points(cluster):
    line = f"{cluster} " * 3 + "x" * 30 + " {} end\n"
    write("old", line.format("before") + "".join(LINES))
    write("new", line.format("after") + "".join(LINES))
    with Emulator("pydiffseq --browse --whole-file old new", 60) as terminal:
        terminal.wait(HINT)
        assert "before end" in terminal.text and "after end" in terminal.text
