"""Asking the terminal whether it is light or dark."""

import os
import time

import pytest
from running import BACKGROUND_QUESTION, read_terminal, start_on_terminal, write

from pydiffseq.views.themes.palettes import THEMES

WHITE = b"\x1b]11;rgb:ffff/ffff/ffff\x1b\\"
PATCH = "--- a\n+++ b\n@@ -1 +1 @@\n-a\n+b\n"


@pytest.mark.parametrize(
    ("answer", "theme"),
    [
        (b"\x1b]11;rgb:ffff/ffff/f0f0\x1b\\\x1b[?62;c", "light"),
        (b"\x1b]11;rgb:10/10/10\x07\x1b[?6c", "dark"),
        (b"\x1b[?1;2c", "auto"),
        (b"", "auto"),
    ],
)
def test_the_terminal_is_asked_for_its_background(answer, theme):
    write("old", "a\n")
    write("new", "b\n")
    script = "pydiffseq old new; read typed; echo got $typed"
    process, terminal = start_on_terminal(script)
    read_terminal(terminal, until=BACKGROUND_QUESTION)
    os.write(terminal, answer + b"x\n")
    shown = read_terminal(terminal).decode()
    process.wait()
    assert f"1;38;5;{THEMES[theme].on_background['title'][1]}m" in shown and "got x\n" in shown


def test_keys_that_were_typed_ahead_are_left_alone():
    write("old", "a\n")
    write("new", "b\n")
    process, terminal = start_on_terminal("read go; pydiffseq old new; read typed; echo got $typed")
    os.write(terminal, b"\nnext command\n")
    shown = read_terminal(terminal)
    process.wait()
    assert b"got next command\n" in shown and BACKGROUND_QUESTION not in shown


@pytest.mark.parametrize(("early", "late"), [(b"", WHITE + b"\x1b[?6c"), (b"\x1b[?1;2c", WHITE)])
def test_a_late_answer_never_reaches_the_shell(early, late):
    write("patch", PATCH)
    process, terminal = start_on_terminal(
        'pydiffseq <patch; echo over; read typed; echo "<$typed>"'
    )
    read_terminal(terminal, until=BACKGROUND_QUESTION)
    os.write(terminal, early)
    time.sleep(0.4)
    os.write(terminal, late)
    shown = read_terminal(terminal, until=b"over")
    os.write(terminal, b"x\n")
    assert b"<x>" in read_terminal(terminal) and process.wait() == 0
    assert f"48;5;{THEMES['light'].tints['added'].line.index_256}".encode() in shown


@pytest.mark.parametrize(
    ("script", "environment"),
    [
        ("echo '* main' | pydiffseq", {}),
        ("pydiffseq patch patch", {}),
        ("pydiffseq <patch", {"STY": "1.pts-0", "TERM": "screen"}),
    ],
)
def test_nothing_is_asked_without_a_diff_or_inside_screen(script, environment):
    write("patch", PATCH)
    process, terminal = start_on_terminal(script, **environment)
    assert BACKGROUND_QUESTION not in read_terminal(terminal) and process.wait() == 0


def test_git_add_gets_the_colours_of_a_light_terminal():
    write("patch", PATCH)
    process, terminal = start_on_terminal("pydiffseq --color-only <patch | cat")
    read_terminal(terminal, until=BACKGROUND_QUESTION)
    os.write(terminal, WHITE + b"\x1b[?6c")
    tint = f"48;5;{THEMES['light'].tints['added'].line.index_256}"
    assert tint.encode() in read_terminal(terminal) and process.wait() == 0
