"""The keyboard: what each navigation key does, the help text, and how keys are read."""

import os
import re
import sys
from collections.abc import Callable
from typing import NamedTuple, TextIO

from .browser import Browser
from .window import DOWN, UP, Position

# These match a terminal's replies to the queries for its background colour and its identity. The
# leading escape character may have arrived in an earlier read.
_ANSWER = re.compile(r"\x1b?\]11;rgba?:[\w/]*(?:\x07|\x1b\\)|\x1b\[\?[0-9;]*c").sub
_START_OF_ANSWER = re.compile(
    r"(?:\x1b?\]11;[\w:/]{0,30}\x1b?|\x1b\]1{0,2}|\x1b\[\?[0-9;]*)\Z"
).search


class Key(NamedTuple):
    names: str  # as prompt_toolkit spells them, separated by spaces
    act: Callable[[Browser], None]


def _by_screens(share: float) -> Callable[[Browser], None]:
    """Return an action that scrolls down by this fraction of the screen; up if negative."""
    return lambda browser: browser.window.scroll(int(share * browser.window.height))


KEYS = [
    Key("down j enter c-n c-e", lambda browser: browser.window.scroll(1)),
    Key("up k y c-p c-y", lambda browser: browser.window.scroll(-1)),
    Key("space f pagedown c-f c-v", _by_screens(1)),
    Key("b pageup c-b", _by_screens(-1)),
    Key("d c-d", _by_screens(0.5)),
    Key("u c-u", _by_screens(-0.5)),
    Key("g < home", lambda browser: browser.window.show(Position(0))),
    Key("G > end", Browser.go_to_end),
    Key("n", lambda browser: browser.search_again(1)),
    Key("N", lambda browser: browser.search_again(-1)),
    Key("]", lambda browser: browser.go_to_file(DOWN)),
    Key("[", lambda browser: browser.go_to_file(UP)),
    Key("}", lambda browser: browser.go_to_commit(DOWN)),
    Key("{", lambda browser: browser.go_to_commit(UP)),
    Key(".", lambda browser: browser.go_to_change(DOWN)),
    Key(",", lambda browser: browser.go_to_change(UP)),
    Key("s", Browser.switch_panes),
    Key("w", Browser.switch_words),
    Key("+ =", lambda browser: browser.change_context(1)),
    Key("-", lambda browser: browser.change_context(-1)),
    Key("z", Browser.open_or_close),
    Key("Z", Browser.switch_folding),
    Key("r R", Browser.reload),
]

HELP = """\
 Keys. Arrows scroll this, and Escape closes it.

 j k  arrows  wheel   a line down, up
 space b  page keys   a page down, up
 d u                  half a page down, up
 g G                  the top, the end
 ] [                  next, previous file
 } {                  next, previous commit
 . ,                  next, previous change or conflict
 t                    the files: type to filter, Enter to go
 / ?                  search down, up; capitals match exactly
                      at the prompt, Up recalls earlier searches
 n N                  next, previous hit
 s                    two panes or one column
 w                    the word view
 + -                  more, less context
 Z                    folding on or off
 z                    open the first fold; with none, collapse the file
 e                    open your editor at this line
 r                    read the files again
 Ctrl-C               stop a search
 Ctrl-L               draw the screen again
 Ctrl-Z               suspend
 q                    quit
"""


def open_keyboard() -> TextIO:
    """Open the terminal for reading keys, since standard input may be the patch.

    The terminal's own device is preferred to /dev/tty, on which macOS cannot wait for input.
    """
    if sys.platform == "win32":
        return open("CONIN$")
    try:
        return open(os.open(os.ttyname(1), os.O_RDWR | os.O_NOCTTY))
    except OSError:  # after `su`, the device is another user's
        return open("/dev/tty")


def without_answers(read: Callable[[], str]) -> Callable[[], str]:
    """Wrap a function that reads keys, so that it drops late replies to our background query."""
    held = ""

    def read_keys() -> str:
        nonlocal held
        text = _ANSWER("", held + read())
        stop = found.start() if (found := _START_OF_ANSWER(text)) else len(text)
        held = text[stop:]
        return text[:stop]

    return read_keys
