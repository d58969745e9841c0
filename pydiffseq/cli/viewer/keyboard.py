"""The terminal's keys, which are not on standard input when that is the patch."""

import os
import re
import sys
from collections.abc import Callable
from typing import TextIO

# A terminal's answers about its colour and its identity. An escape may have come on its own.
_ANSWER = re.compile(r"\x1b?\]11;rgba?:[\w/]*(?:\x07|\x1b\\)|\x1b\[\?[0-9;]*c").sub
_START_OF_ANSWER = re.compile(
    r"(?:\x1b?\]11;[\w:/]{0,30}\x1b?|\x1b\]1{0,2}|\x1b\[\?[0-9;]*)\Z"
).search


def open_keyboard() -> TextIO:
    """The terminal's own device. macOS cannot wait for keys on /dev/tty, which stands for it."""
    if sys.platform == "win32":
        return open("CONIN$")
    try:
        return open(os.open(os.ttyname(1), os.O_RDWR | os.O_NOCTTY))
    except OSError:  # after `su`, the device is another user's
        return open("/dev/tty")


def without_answers(read: Callable[[], str]) -> Callable[[], str]:
    """A reader of keys that drops a late answer to the question of the terminal's colour."""
    held = ""

    def read_keys() -> str:
        nonlocal held
        text = _ANSWER("", held + read())
        stop = found.start() if (found := _START_OF_ANSWER(text)) else len(text)
        held = text[stop:]
        return text[:stop]

    return read_keys
