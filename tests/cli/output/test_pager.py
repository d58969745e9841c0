"""Starting the user's pager, and doing without one that fails."""

import os
import shutil
import signal
from pathlib import Path

import pytest
from emulator import Emulator
from running import (
    on_terminal,
    read_terminal,
    start_on_terminal,
    uncolored,
    write,
)

COMMAND = "pydiffseq old new"


@pytest.fixture(autouse=True)
def pair(clean_room):
    write("old", "a \x07\n")
    write("new", "b \x07\n")


@pytest.mark.parametrize(
    "pager", ["cat | sed s/x/x/", "X=1 cat", "no-such | cat", "cat | no-such", "false", "'"]
)
def test_no_pager_loses_the_diff(pager):
    write("old", "one\n")
    write("new", "two\n")
    done = on_terminal("pydiffseq --color=never old new", PAGER=pager)
    assert done.status == 1 and done.out.count("-one\n+two\n") == 1


@pytest.mark.parametrize(
    ("flags", "environment", "start"),
    [
        ("", {"PAGER": "sed 's/^/a b:/'"}, "a b:"),
        ("", {"PAGER": "sed s/^/a:/", "PYDIFFSEQ_PAGER": "sed s/^/b:/"}, "b:"),
        ("", {"PAGER": "sed s/^/a:/", "PYDIFFSEQ_PAGER": ""}, "━━ old"),
        ("--no-pager", {"PAGER": "sed s/^/a:/"}, "━━ old"),
        ("", {"PAGER": "no-such-pager"}, "━━ old"),
        ("", {"PAGER": "sh -c 'echo $LESS'"}, "FRX\n"),
        ("", {"PAGER": "sh -c 'echo $LESS'", "LESS": "S"}, "S\n"),
        ("", {"PAGER": "sh -c 'echo $LESSANSIENDCHARS'", "LESSANSIENDCHARS": "mz"}, "mzK\n"),
        ("", {"PAGER": "sh -c 'echo $LESSANSIENDCHARS'", "LESSANSIENDCHARS": "Km"}, "Km\n"),
    ],
)
def test_pager(flags, environment, start):
    done = on_terminal(f"{COMMAND} {flags}", **environment)
    assert done.status == 1 and uncolored(done.out).startswith(start)


def test_no_difference_starts_no_pager():
    assert on_terminal("pydiffseq old old", PAGER="echo paged") == (0, b"", "")


@pytest.mark.skipif(not shutil.which("less"), reason="needs less")
def test_less_is_the_default_and_quitting_it_is_no_error():
    write("new", "".join(f"line {number}\n" for number in range(50_000)))
    process, terminal = start_on_terminal(f"unset PAGER; {COMMAND} 2>errors")
    shown = read_terminal(terminal, until=b"line 20")
    os.write(terminal, b"q")
    shown += read_terminal(terminal)
    assert process.wait() == 1
    assert b"line 999" not in shown and b"ESC" not in shown
    assert Path("errors").read_text() == ""


@pytest.mark.skipif(not shutil.which("less"), reason="needs less")
@pytest.mark.parametrize("environment", [{}, {"LESSANSIENDCHARS": ""}, {"LESSANSIENDCHARS": "mz"}])
@pytest.mark.parametrize("pager", ["less", "cat | less"])
def test_the_tint_of_an_added_line_fills_its_row_in_less(pager, environment):
    write("old", "kept\n")
    write("new", "kept\nadded\n\n" + "more\n" * 60)
    with Emulator(f"{COMMAND} -u", PAGER=pager, **environment) as terminal:
        terminal.wait("more")
        y = next(y for y, row in enumerate(terminal.rows) if "added" in row)
        text, blank = terminal.screen.buffer[y], terminal.screen.buffer[y + 1]
        tint = text[terminal.rows[y].index("added")].bg
        assert tint != "default" and text[99].bg == blank[99].bg == tint


def test_the_pager_is_told_when_ctrl_c_cuts_the_diff_short():
    write("patch", "--- a\n+++ b\n@@ -1 +1 @@\n-one\n+two\n")
    script = "exec pydiffseq --theme=dark < <(cat patch; read never </dev/tty)"
    process, terminal = start_on_terminal(script, PAGER="cat")
    read_terminal(terminal, until=b"two")
    process.send_signal(signal.SIGINT)
    assert b"the rest is not shown" in read_terminal(terminal) and process.wait() == 130
