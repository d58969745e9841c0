"""Asking the terminal whether it is light or dark."""

import os
import re
import sys
import time
from collections.abc import Mapping

from .pipes import unread

# The colour, and then the terminal's identity. Nearly all answer the second, so one that does not
# know the first costs no wait.
_QUESTION = b"\x1b]11;?\x1b\\\x1b[c"
_COLOR = rb"\x1b\]11;rgba?:([\da-fA-F]+)/([\da-fA-F]+)/([\da-fA-F]+)[^\x07\x1b]*(?:\x07|\x1b\\)"
_IDENTITY = rb"\x1b\[\?[0-9;]*c"
_SHORTEST_ANSWER = len(b"\x1b[?6c")
# GNU screen gives this identity at once, and passes the other question on, so the colour follows.
_SCREENS_IDENTITY = b"\x1b[?1;2c"
# In seconds. An answer that came after we stopped waiting would be typed into the pager or the
# shell, so this covers a slow link with room to spare.
_PATIENCE = 1.15
# The index of the local modes in a list from tcgetattr.
_LOCAL_MODES = 3


def is_light(environment: Mapping[str, str]) -> bool | None:
    """Whether the terminal's background is light; None if it does not say, or is not asked."""
    get = environment.get
    is_tmux = "TMUX" in environment or get("TERM", "").startswith("tmux")
    # Screen passes the answer to whichever of its windows is in front, and that may not be ours.
    is_screen = not is_tmux and ("STY" in environment or get("TERM", "").startswith("screen"))
    if is_screen or not (found := re.search(_COLOR, _answer(answers_in_order=is_tmux))):
        return None
    red, green, blue = (int(part, 16) / (1 << 4 * len(part)) for part in found.groups())
    return 0.3 * red + 0.59 * green + 0.11 * blue > 0.5


def _answer(answers_in_order: bool) -> bytes:
    """What the terminal answers about its colour; nothing if it is not ours to ask."""
    if sys.platform == "win32":
        return b""
    import termios

    try:
        terminal = os.open("/dev/tty", os.O_RDWR | os.O_NOCTTY)
    except OSError:
        return b""
    answer = b""
    try:
        usual, quiet = termios.tcgetattr(terminal), termios.tcgetattr(terminal)
        # In the background, or while another program reads single keys, it is not ours to ask.
        if os.tcgetpgrp(terminal) != os.getpgrp() or not usual[_LOCAL_MODES] & termios.ICANON:
            return b""
        quiet[_LOCAL_MODES] &= ~(termios.ICANON | termios.ECHO)
        termios.tcsetattr(terminal, termios.TCSANOW, quiet)
        try:
            answer = _ask(terminal, answers_in_order)
        finally:
            termios.tcsetattr(terminal, termios.TCSANOW, usual)
        _type_again(terminal, re.sub(_COLOR + b"|" + _IDENTITY, b"", answer))
    except (OSError, termios.error):
        pass  # some systems forbid typing, which costs the keys but not the answer
    finally:
        os.close(terminal)
    return answer


def _ask(terminal: int, answers_in_order: bool) -> bytes:
    """Keys that are already waiting, or a few that come with no answer, are left unread."""
    if unread(terminal):
        return b""
    os.write(terminal, _QUESTION)
    answer = b""
    deadline = time.monotonic() + _PATIENCE
    while not _is_complete(answer, answers_in_order) and time.monotonic() < deadline:
        is_under_way = answer and not answer.endswith(_SCREENS_IDENTITY)
        if unread(terminal) >= (1 if is_under_way else _SHORTEST_ANSWER):
            answer += os.read(terminal, 1)  # singly, to stop where the answer does
        else:
            time.sleep(0.001)
    return answer


def _is_complete(answer: bytes, answers_in_order: bool) -> bool:
    if _SCREENS_IDENTITY in answer and not answers_in_order:
        return bool(re.search(_COLOR, answer))
    return bool(re.search(_IDENTITY, answer))


def _type_again(terminal: int, keys: bytes) -> None:
    """Put back the keys that were typed between the question and its answer."""
    import fcntl
    import termios

    for key in keys:
        fcntl.ioctl(terminal, termios.TIOCSTI, bytes([key]))
