"""On a real pseudo-terminal: the choice of view, width, colour and pager."""

import os
import re
import shutil
import time
from pathlib import Path

import pytest
from running import on_terminal, read_terminal, run, start_on_terminal, uncolored, write

COMMAND = "pydiffseq old new"


@pytest.fixture(autouse=True)
def pair(clean_room):
    write("old", "a \x07\n")
    write("new", "b \x07\n")


def test_the_view_follows_the_width():
    wide, narrow = on_terminal(COMMAND, 120), on_terminal(COMMAND, 119)
    assert wide.status == narrow.status == 1
    assert "│" in wide.out and "@@ -1 +1 @@" in narrow.out


@pytest.mark.parametrize(
    ("script", "environment", "width"),
    [
        (f"{COMMAND} -y", {}, 91),
        (f"{COMMAND} -y", {"COLUMNS": "50"}, 50),
        (f"{COMMAND} -yW40", {"COLUMNS": "50"}, 40),
        (f"{COMMAND} -y | cat", {}, 91),
        (f"{COMMAND} -y 2>&1 | cat", {}, 91),
        (f"{COMMAND} -y 2>&1 </dev/null | cat", {}, 130),
        *((f"COLUMNS={junk} {COMMAND} -y", {}, 91) for junk in ["0", "-5", "wide", "²", "9" * 20]),
    ],
)
def test_width(script, environment, width):
    assert len(uncolored(on_terminal(script, 91, **environment).out).splitlines()[0]) == width


@pytest.mark.parametrize(
    ("flags", "environment", "coloured"),
    [
        ("", {}, True),
        ("--color", {}, True),
        ("--color=never", {}, False),
        ("", {"NO_COLOR": "1"}, False),
        ("", {"NO_COLOR": ""}, True),
        ("", {"TERM": "dumb"}, False),
        ("--color=always", {"NO_COLOR": "1"}, True),
        ("-y | cat", {}, False),
        ("| cat", {"FORCE_COLOR": "1"}, True),
    ],
)
def test_colour_and_never_a_raw_control(flags, environment, coloured):
    shown = on_terminal(f"{COMMAND} {flags}", **environment).out
    assert ("\x1b[" in shown) == coloured
    assert "^G" in shown and "\x07" not in shown


def test_colour_depth():
    def depths(*flags, **environment):
        shown = run("--color=always", *flags, "old", "new", **environment).out
        return set(re.findall(r"[\[;][34]8;([25]);", shown))

    assert depths(COLORTERM="truecolor") == {"2"}
    assert depths() == {"5"}
    assert depths("--theme=ansi", COLORTERM="truecolor") == depths(TERM="linux") == set()


@pytest.mark.parametrize(
    ("flags", "environment", "start"),
    [
        ("", {"PAGER": "sed 's/^/a b:/'"}, "a b:"),
        ("", {"PAGER": "sed s/^/a:/", "PYDIFFSEQ_PAGER": "sed s/^/b:/"}, "b:"),
        ("", {"PAGER": "sed s/^/a:/", "PYDIFFSEQ_PAGER": ""}, "--- old"),
        ("--no-pager", {"PAGER": "sed s/^/a:/"}, "--- old"),
        ("", {"PAGER": "no-such-pager"}, "--- old"),
        ("", {"PAGER": "sh -c 'echo $LESS'"}, "FRX\n"),
        ("", {"PAGER": "sh -c 'echo $LESS'", "LESS": "S"}, "S\n"),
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
    process, terminal = start_on_terminal(f"unset PAGER; {COMMAND}")
    shown = read_terminal(terminal, until=b"line 20")
    os.write(terminal, b"q")
    shown += read_terminal(terminal)
    assert process.wait() == 1
    assert b"line 999" not in shown and b"pydiffseq:" not in shown and b"ESC" not in shown


def test_long_work_shows_progress_and_clears_it():
    os.mkfifo("slow")
    process, terminal = start_on_terminal("pydiffseq slow new >patch")
    read_terminal(terminal, until=b"comparing file 1: new")
    write("slow", "a\n")
    assert read_terminal(terminal).endswith(b"  \r") and process.wait() == 1
    assert Path("patch").read_text().startswith("--- slow\n")


def test_no_progress_in_a_log_or_over_the_users_typing():
    process, terminal = start_on_terminal(
        "pydiffseq <(sleep 1.5) new >x 2>log & pydiffseq - new >y"
    )
    time.sleep(1.5)
    os.write(terminal, b"\x04")
    assert b"comparing" not in read_terminal(terminal)
    assert (process.wait(), Path("log").read_text()) == (1, "")
