"""Ask the terminal whether its background is light or dark."""

import os
import re
import sys
import time
from collections.abc import Mapping

from .pipes import unread

# The query asks for the background colour (OSC 11), and then for the terminal's identity (DA1).
# Nearly every terminal answers the second, so there is no wait for one that ignores the first.
_QUESTION = b"\x1b]11;?\x1b\\\x1b[c"
_COLOR = rb"\x1b\]11;rgba?:([\da-fA-F]+)/([\da-fA-F]+)/([\da-fA-F]+)[^\x07\x1b]*(?:\x07|\x1b\\)"
_IDENTITY = rb"\x1b\[\?[0-9;]*c"
_SHORTEST_ANSWER = len(b"\x1b[?6c")
# GNU screen gives this identity at once, and passes the other question on, so the colour follows.
_SCREENS_IDENTITY = b"\x1b[?1;2c"
# In seconds. An answer that came after we stopped waiting would be typed into the pager or the
# shell, so this covers a slow link with room to spare.
_TIMEOUT = 1.15
# The index of the local modes in a list from tcgetattr.
_LOCAL_MODES = 3


def is_light(environment: Mapping[str, str]) -> bool | None:
    """Return True if the terminal's background is light, and False if it is dark.

    Return None if the terminal does not report its colour, or cannot safely be asked.
    """
    get = environment.get
    is_tmux = "TMUX" in environment or get("TERM", "").startswith("tmux")
    # Screen passes the answer to whichever of its windows is in front, and that may not be ours.
    is_screen = not is_tmux and ("STY" in environment or get("TERM", "").startswith("screen"))
    if is_screen:
        return None
    found = re.search(_COLOR, _query_terminal(answers_in_order=is_tmux))
    if not found:
        return None
    # Each component has one to four hexadecimal digits. The weights give perceived brightness.
    red, green, blue = (int(part, 16) / (1 << 4 * len(part)) for part in found.groups())
    return 0.3 * red + 0.59 * green + 0.11 * blue > 0.5


def _query_terminal(answers_in_order: bool) -> bytes:
    """Send the query with echo and line buffering turned off, and return the terminal's reply.

    The reply is empty on Windows, without a terminal, and while another program is using it.
    `answers_in_order` is true if the colour is known to arrive before the identity, as in tmux.
    """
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
        # A background job must not read the terminal, nor may we while a pager is reading keys.
        if os.tcgetpgrp(terminal) != os.getpgrp() or not usual[_LOCAL_MODES] & termios.ICANON:
            return b""
        quiet[_LOCAL_MODES] &= ~(termios.ICANON | termios.ECHO)
        termios.tcsetattr(terminal, termios.TCSANOW, quiet)
        try:
            answer = _send_and_read(terminal, answers_in_order)
        finally:
            termios.tcsetattr(terminal, termios.TCSANOW, usual)
        _type_again(terminal, re.sub(_COLOR + b"|" + _IDENTITY, b"", answer))
    except (OSError, termios.error):
        pass  # Some systems forbid pushing keys back. The keys are lost, but the reply is good.
    finally:
        os.close(terminal)
    return answer


def _send_and_read(terminal: int, answers_in_order: bool) -> bytes:
    """Write the query and return what arrives, until the reply is complete or time runs out.

    Nothing is sent if the user has typed ahead. Input too short to be a reply is left unread,
    because it is probably keys meant for the pager or the shell.
    """
    if unread(terminal):
        return b""
    os.write(terminal, _QUESTION)
    answer = b""
    deadline = time.monotonic() + _TIMEOUT
    while not _is_complete(answer, answers_in_order) and time.monotonic() < deadline:
        is_under_way = answer and not answer.endswith(_SCREENS_IDENTITY)
        if unread(terminal) >= (1 if is_under_way else _SHORTEST_ANSWER):
            answer += os.read(terminal, 1)  # Reading single bytes stops at the reply's end.
        else:
            time.sleep(0.001)
    return answer


def _is_complete(answer: bytes, answers_in_order: bool) -> bool:
    """Return True if nothing more is expected from the terminal after `answer`."""
    if _SCREENS_IDENTITY in answer and not answers_in_order:
        return bool(re.search(_COLOR, answer))
    return bool(re.search(_IDENTITY, answer))


def _type_again(terminal: int, keys: bytes) -> None:
    """Push keys that were read along with the reply back into the terminal's input."""
    import fcntl
    import termios

    for key in keys:
        fcntl.ioctl(terminal, termios.TIOCSTI, bytes([key]))
