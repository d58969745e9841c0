"""On a real pseudo-terminal: the choice of view, width and colour."""

import re

import pytest
from running import on_terminal, run, uncolored, write

COMMAND = "pydiffseq old new"


@pytest.fixture(autouse=True)
def pair(clean_room):
    write("old", "a \x07\n")
    write("new", "b \x07\n")


def test_the_view_follows_the_width():
    wide, narrow = on_terminal(COMMAND, 120), on_terminal(COMMAND, 119)
    assert wide.status == narrow.status == 1
    assert "│" in wide.out and "│" not in narrow.out and "line 1" in narrow.out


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
    xterm = {"XTERM_VERSION": "XTerm(331)", "TERM": "xterm"}
    assert depths(**xterm) == {"2"}
    others = [{"XTERM_VERSION": "XTerm(330)"}, {"XTERM_VERSION": "x"}, {"TERM": "rxvt"}]
    for other in *others, {"TMUX": "socket"}, {"STY": "1.pts-0"}, {"ZELLIJ": "0"}:
        assert depths(**xterm | other) == {"5"}
    assert depths("--theme=ansi", COLORTERM="truecolor") == depths(TERM="linux") == set()


@pytest.mark.parametrize(
    ("flag", "expected"),
    [
        ("-c", "*** old\n--- new\n***************\n*** 1 ****\n! a ^G\n--- 1 ----\n! ^[[8m\tb\n"),
        ("--normal", "1c1\n< a ^G\n---\n> ^[[8m\tb\n"),
    ],
)
def test_the_older_formats_send_a_terminal_no_control(flag, expected):
    write("new", "\x1b[8m\tb\n")
    assert on_terminal(f"{COMMAND} {flag}") == (1, expected.encode(), "")
