"""Asking the terminal whether it is light or dark."""

import os

import pytest
from running import (
    BACKGROUND_QUESTION,
    read_terminal,
    start_on_terminal,
    write,
)

from pydiffseq.views.themes import THEMES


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
    process, terminal = start_on_terminal(script, SSH_TTY="the longer wait")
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
