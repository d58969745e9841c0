"""Asking the terminal whether it is light or dark."""

import os
import re
import sys
import time
from collections.abc import Mapping

from .unread import unread

# The colour, and then the terminal's identity. Nearly all answer the second, so one that does not
# know the first costs no wait.
_QUESTION = b"\x1b]11;?\x1b\\\x1b[c"
_COLOR = rb"\x1b\]11;rgba?:([\da-fA-F]+)/([\da-fA-F]+)/([\da-fA-F]+)[^\x07\x1b]*(?:\x07|\x1b\\)"
_IDENTITY = rb"\x1b\[\?[0-9;]*c"
_SHORTEST_ANSWER = len(b"\x1b[?6c")
# An answer that came after we stopped waiting would be typed into the pager.
_PATIENCE, _PATIENCE_OVER_SSH = 0.06, 0.5


def is_light(environment: Mapping[str, str]) -> bool | None:
    if sys.platform == "win32":
        return None
    import termios

    try:
        terminal = os.open("/dev/tty", os.O_RDWR | os.O_NOCTTY)
    except OSError:
        return None
    try:
        usual = termios.tcgetattr(terminal)
        # In the background, or while another program reads single keys, it is not ours to ask.
        if os.tcgetpgrp(terminal) != os.getpgrp() or not usual[3] & termios.ICANON:
            return None
        quiet = termios.tcgetattr(terminal)
        quiet[3] &= ~(termios.ICANON | termios.ECHO)
        termios.tcsetattr(terminal, termios.TCSANOW, quiet)
        typed = b""
        try:
            answer = _ask(terminal, _PATIENCE_OVER_SSH if "SSH_TTY" in environment else _PATIENCE)
            typed = re.sub(_COLOR + b"|" + _IDENTITY, b"", answer)
        finally:
            termios.tcsetattr(terminal, termios.TCSANOW, usual)
            _type_again(terminal, typed)
    except (OSError, termios.error):
        return None
    finally:
        os.close(terminal)
    if not (found := re.search(_COLOR, answer)):
        return None
    red, green, blue = (int(part, 16) / (1 << 4 * len(part)) for part in found.groups())
    return 0.3 * red + 0.59 * green + 0.11 * blue > 0.5


def _ask(terminal: int, patience: float) -> bytes:
    """Keys that are already waiting, or that come with no answer, are left unread."""
    if unread(terminal):
        return b""
    os.write(terminal, _QUESTION)
    answer = b""
    deadline = time.monotonic() + patience
    while not re.search(_IDENTITY, answer) and time.monotonic() < deadline:
        if unread(terminal) >= (1 if answer else _SHORTEST_ANSWER):
            answer += os.read(terminal, 1)  # singly, to stop where the answer does
        else:
            time.sleep(0.001)
    return answer


def _type_again(terminal: int, keys: bytes) -> None:
    """For keys that came between the question and its answer."""
    import fcntl
    import termios

    for key in keys:
        fcntl.ioctl(terminal, termios.TIOCSTI, bytes([key]))
