"""The viewer's modes other than the diff: the help, the list of files, and the search prompt."""

import asyncio
from collections.abc import Callable
from functools import partial
from typing import Literal

from prompt_toolkit.application import get_app
from prompt_toolkit.buffer import Buffer
from prompt_toolkit.filters import Condition
from prompt_toolkit.layout import BufferControl, ConditionalContainer, Window
from prompt_toolkit.layout.processors import BeforeInput

from ...views.terminal.screen import StyledRow, plain
from .browser import Browser
from .file_list import FileList
from .keys import HELP
from .window import DOWN, TITLE, UP, Position

# A mode in which text is typed is named by its prompt.
_Mode = Literal["diff", "help", "/", "?", "files: "]
_FILES: _Mode = "files: "
_KEYS_TO_MODES: dict[str, _Mode] = {"/": "/", "?": "?", "h H": "help", "t": _FILES}
# This many entries are added to the list of files between checks for keys.
_LISTED_AT_ONCE = 50
_NAP = 0.005  # seconds
# A function that binds the named keys to an action, under a condition.
Bind = Callable[[str, Condition, Callable[[], object]], None]


class Modes:
    """Tracks the current mode, and handles the keys that enter, use and leave each one."""

    def __init__(self, browser: Browser) -> None:
        self._browser, self._files = browser, FileList(browser.pages)
        self._mode: _Mode = "diff"
        self._help_top = 0
        self._searches: list[str] = []
        self._recalled = 0  # How many searches ago the prompt's text was used.
        self._typed = Buffer(multiline=False, on_text_changed=self._on_typing)
        control = BufferControl(self._typed, input_processors=[BeforeInput(lambda: self._mode)])
        self.prompt = ConditionalContainer(Window(control, height=1), self._in("/", "?", _FILES))
        self.in_diff = self._in("diff")

    def rows(self, height: int) -> list[StyledRow]:
        """Return the rows to show in place of the diff, or an empty list to show the diff."""
        if self._mode == "help":
            lines = HELP.splitlines()
            self._help_top = max(0, min(self._help_top, len(lines) - height))
            return [[plain(line)] for line in lines[self._help_top :]]
        return self._files.rows(height) if self._mode == _FILES else []

    def bind_keys(self, bind: Bind) -> None:
        in_help, in_search, in_files = self._in("help"), self._in("/", "?"), self._in(_FILES)
        for names, mode in _KEYS_TO_MODES.items():
            bind(names, self.in_diff, partial(self._enter, mode))
        bind("<any> c-c escape enter", in_help, partial(self._enter, "diff"))
        for names, count in ("up k", -1), ("down j", 1), ("pageup b", -10), ("pagedown space", 10):
            bind(names, in_help, partial(self._scroll_help, count))
        bind("escape c-c c-g", self._in("/", "?", _FILES), partial(self._enter, "diff"))
        bind("enter", in_search, self._search)
        bind("up c-p", in_search, partial(self._recall, 1))
        bind("down c-n", in_search, partial(self._recall, -1))
        bind("enter", in_files, self._go_to_selected)
        for names, count in ("up c-p", -1), ("down c-n", 1), ("pageup", -20), ("pagedown", 20):
            bind(names, in_files, partial(self._move_in_files, count))

    def _in(self, *modes: _Mode) -> Condition:
        return Condition(lambda: self._mode in modes)

    def _enter(self, mode: _Mode) -> None:
        """Switch to this mode, with an empty prompt."""
        self._mode, self._help_top, self._recalled = mode, 0, 0
        self._typed.reset()
        if mode == _FILES:
            if self._files.document is not self._browser.pages.document:
                self._files = FileList(self._browser.pages)
            self._files.open(self._browser.window.focus.entry)
            self._files.take_in_more(_LISTED_AT_ONCE)
            get_app().create_background_task(self._list_files())

    def _scroll_help(self, count: int) -> None:
        self._help_top += count

    def _move_in_files(self, count: int) -> None:
        self._files.move(count)

    async def _list_files(self) -> None:
        """Add files to the list as they are read, until the input ends or the list is closed."""
        document, is_done = self._files.document, False
        document.want_all()
        while self._mode == _FILES and not is_done:
            was_complete = document.is_complete
            has_more = self._files.take_in_more(_LISTED_AT_ONCE)
            is_done = was_complete and not has_more
            if has_more or is_done:
                get_app().invalidate()
            await asyncio.sleep(_NAP)

    def _on_typing(self, typed: Buffer) -> None:
        """Filter the list of files as the user types. Only the first line of a paste is kept."""
        if "\n" in typed.text:
            typed.text = typed.text.lstrip("\n").partition("\n")[0]
        if self._mode == _FILES:
            self._files.filter(typed.text)

    def _recall(self, count: int) -> None:
        """Replace the prompt's text with an earlier (`count` 1) or a later (`count` -1) search."""
        self._recalled = max(0, min(self._recalled + count, len(self._searches)))
        self._typed.text = self._searches[-self._recalled] if self._recalled else ""
        self._typed.cursor_position = len(self._typed.text)

    def _search(self) -> None:
        text, step = self._typed.text, DOWN if self._mode == "/" else UP
        if text:
            self._searches = [*(other for other in self._searches if other != text), text]
        self._enter("diff")
        self._browser.search(text, step)

    def _go_to_selected(self) -> None:
        self._enter("diff")
        if self._files.selected is not None:
            self._browser.window.show(Position(self._files.selected, 0, TITLE))
