"""The viewer on the terminal. prompt_toolkit decodes the keys and keeps the screen up to date."""

import asyncio
import signal
import sys
import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import partial
from typing import Literal, TextIO

from prompt_toolkit.application import Application, run_in_terminal
from prompt_toolkit.buffer import Buffer
from prompt_toolkit.filters import Condition
from prompt_toolkit.input import create_input
from prompt_toolkit.key_binding import KeyBindings, KeyPressEvent
from prompt_toolkit.layout import BufferControl, ConditionalContainer, HSplit, Layout, Window
from prompt_toolkit.layout.processors import BeforeInput
from prompt_toolkit.output import ColorDepth

from ...text.escapes import INVERSE
from ...views.terminal.styled import StyledRow, plain
from ..locations import Locations
from .browser import Browser, Job
from .controls import Rows
from .editor import edit
from .file_list import FileList
from .keys import HELP, KEYS
from .window import DOWN, TITLE, UP, Position

# A mode in which text is typed is named by its prompt.
_Mode = Literal["diff", "help", "/", "?", "files: "]
_FILES: _Mode = "files: "
_KEYS_TO_MODES: dict[str, _Mode] = {"/": "/", "?": "?", "h H": "help", "t": _FILES}
# In seconds: how long a job works before keys are heard, and how long it sleeps for more input.
_SLICE, _NAP = 0.03, 0.005
# In seconds. A job that takes longer than this after the next key is stopped by it.
_GRACE = 0.4
_CTRL_C = "\x03"
# In seconds. Escape is a key of its own if nothing follows it so soon.
_ESCAPE_DELAY = 0.05
_SIZE_POLL = 0.5  # seconds
# So many entries are added to the list of files between two looks at the keys.
_LISTED_AT_ONCE = 50
# Terminals turn the wheel into arrow keys, and so leave the mouse to select text. Only xterm has to
# be told to. The others are not, since turning it off afterwards would take the wheel from less.
_WHEEL_ON, _WHEEL_OFF = "\x1b[?1007h", "\x1b[?1007l"
_ENDING_SIGNALS = "SIGTERM", "SIGHUP", "SIGQUIT"


class Viewer:
    def __init__(
        self,
        browser: Browser,
        keyboard: TextIO | None,
        true_color: bool,
        environment: Mapping[str, str],
    ) -> None:
        self._browser, self._window, self._environment = browser, browser.window, environment
        self._document = browser.pages.document
        self._locations, self._files = Locations(environment), FileList(browser.pages)
        self._mode: _Mode = "diff"
        self._is_at_end = True
        self._has_heard_key = False
        self._was_waiting = True  # the screen has never been full
        self._signal: int | None = None
        self._typed = Buffer(multiline=False, on_text_changed=self._on_typing)
        self._app: Application[bool] = Application(
            self._layout(),
            key_bindings=self._bindings(),
            full_screen=True,
            color_depth=ColorDepth.DEPTH_24_BIT if true_color else ColorDepth.DEPTH_8_BIT,
            include_default_pygments_style=False,
            enable_page_navigation_bindings=False,
            input=create_input(keyboard),
            after_render=self._after_drawing,
            # Elsewhere a signal tells of a resize, and polling would draw it a second time.
            terminal_size_polling_interval=_SIZE_POLL if sys.platform == "win32" else None,
        )
        self._app.ttimeoutlen = self._app.timeoutlen = _ESCAPE_DELAY

    def run(self) -> bool:
        """True if all the input came, unread by the user, and proved to fit on the screen."""
        self._document.on_change = self._on_input
        self._set_wheel(_WHEEL_ON)
        try:
            fits = self._app.run(pre_run=self._prepare, set_exception_handler=False)
        except EOFError:  # the terminal has gone
            return False
        finally:
            self._document.on_change = lambda: None
            with suppress(OSError):
                self._set_wheel(_WHEEL_OFF)
        if self._signal:
            signal.signal(self._signal, signal.SIG_DFL)
            signal.raise_signal(self._signal)
        return fits

    def _set_wheel(self, escape: str) -> None:
        if "XTERM_VERSION" in self._environment:
            self._app.output.write_raw(escape)
            self._app.output.flush()

    def _prepare(self) -> None:
        """Whatever ends us, the toolkit must first restore the terminal."""
        loop = asyncio.get_running_loop()
        loop.set_exception_handler(lambda _, context: self._quit(error=context.get("exception")))
        for name in _ENDING_SIGNALS if sys.platform != "win32" else ():
            loop.add_signal_handler(getattr(signal, name), self._on_signal, getattr(signal, name))

    def _on_signal(self, number: int) -> None:
        self._signal = number
        self._quit()

    def _quit(self, fits: bool = False, error: BaseException | None = None) -> None:
        if self._app.is_done or not self._app.is_running:
            return
        if error:
            self._app.exit(exception=error)
        else:
            self._app.exit(result=fits)

    def _on_input(self) -> None:
        """Called from the reading thread."""
        if self._is_at_end and not self._browser.job:
            self._app.invalidate()

    def _layout(self) -> Layout:
        prompt = BufferControl(self._typed, input_processors=[BeforeInput(lambda: self._mode)])
        return Layout(
            HSplit(
                [
                    Rows(self._rows, lambda: self._browser.pages.painter, self._window.scroll),
                    ConditionalContainer(Window(prompt, height=1), self._in("/", "?", _FILES)),
                ]
            )
        )

    def _in(self, *modes: _Mode) -> Condition:
        return Condition(lambda: self._mode in modes)

    def _rows(self, width: int, height: int) -> list[StyledRow]:
        """All that is above the prompt: the body, and the status line at the bottom."""
        body = self._body(width, max(1, height - 1))[: height - 1]
        status = plain(self._browser.status(width, self._is_at_end), INVERSE)
        return [*body, *[[]] * (height - 1 - len(body)), [status]]

    def _body(self, width: int, height: int) -> list[StyledRow]:
        self._browser.resize(width, height)
        if self._mode == "help":
            return [[plain(line)] for line in HELP.splitlines()]
        if self._mode == _FILES:
            return self._files.rows(height)
        # While this is set, whatever the thread reads has the screen drawn again.
        self._is_at_end, was_complete = True, self._document.is_complete
        rows = self._window.rows_from(self._window.top, DOWN, height + 1)
        self._is_at_end = len(rows) <= height
        if not self._browser.job:
            self._document.want(max((position.entry for position, _ in rows), default=0))
        if self._is_at_end and was_complete and not self._has_heard_key and self._was_waiting:
            self._quit(fits=True)
        self._was_waiting &= self._is_at_end
        return [row for _, row in rows]

    def _after_drawing(self, _: object) -> None:
        asyncio.get_running_loop().call_soon(self._draw_ahead)

    def _draw_ahead(self) -> None:
        """Lexing takes half of a page's time, and can be done while the page above is read."""
        if self._mode == "diff" and not self._browser.job and self._app.is_running:
            self._window.rows_from(self._window.top, DOWN, 2 * self._window.height)

    def _bindings(self) -> KeyBindings:
        bindings = KeyBindings()

        def bind(names: str, when: Condition, act: Callable[[], object]) -> None:
            for name in names.split():
                # An eager key does not wait to see whether it starts a longer sequence.
                add = bindings.add(name, filter=when, eager=name != "<any>")
                add(partial(self._on_key, act))

        in_diff, in_files = self._in("diff"), self._in(_FILES)
        # Keys that mean nothing here would otherwise be typed into the hidden prompt.
        bind("<any> c-c escape", in_diff, lambda: None)
        for key in KEYS:
            bind(key.names, in_diff, partial(key.act, self._browser))
        for names, mode in _KEYS_TO_MODES.items():
            bind(names, in_diff, partial(self._enter, mode))
        bind("q Q", in_diff, self._quit)
        bind("e v", in_diff, self._edit)
        bind("c-l", in_diff, lambda: self._app.renderer.clear())
        bind("c-z", in_diff, lambda: self._app.suspend_to_background())
        bind("<any> c-c escape enter up down", self._in("help"), partial(self._enter, "diff"))
        bind("escape c-c c-g", self._in("/", "?", _FILES), partial(self._enter, "diff"))
        bind("enter", self._in("/", "?"), self._search)
        bind("enter", in_files, self._go_to_selected)
        for names, count in ("up c-p", -1), ("down c-n", 1), ("pageup", -20), ("pagedown", 20):
            bind(names, in_files, partial(self._files.move, count))
        return bindings

    def _on_key(self, act: Callable[[], object], event: KeyPressEvent) -> None:
        """A key that was typed ahead lets the job before it finish, if that is soon done."""
        browser, until = self._browser, time.monotonic() + _GRACE
        while browser.job and event.data != _CTRL_C and time.monotonic() < until:
            time.sleep(_NAP if browser.work(_SLICE) else 0)
        browser.end_job("stopped" if browser.job else "")
        self._has_heard_key = True
        act()
        if browser.job:
            browser.message = ""
            browser.work(_SLICE)
        if browser.job:
            self._app.create_background_task(self._go_on(browser.job))

    async def _go_on(self, job: Job) -> None:
        """On the way to the end, each pause in the input shows how far it has come."""
        was_paused = False
        while self._browser.job is job:
            is_waiting = self._browser.work(_SLICE)
            if job.follows_end and self._document.is_paused and not was_paused:
                self._window.show_end()
                self._app.invalidate()
            was_paused = self._document.is_paused
            await asyncio.sleep(_NAP if is_waiting else 0)
        self._app.invalidate()

    def _enter(self, mode: _Mode) -> None:
        self._mode = mode
        self._typed.reset()
        if mode == _FILES:
            self._files.open(self._window.focus.entry)
            self._files.take_in_more(_LISTED_AT_ONCE)
            self._app.create_background_task(self._list_files())

    async def _list_files(self) -> None:
        self._document.want_all()
        while self._mode == _FILES:
            was_complete = self._document.is_complete
            if self._files.take_in_more(_LISTED_AT_ONCE):
                self._app.invalidate()
            elif was_complete:
                return
            await asyncio.sleep(_NAP)

    def _on_typing(self, typed: Buffer) -> None:
        if self._mode == _FILES:
            self._files.filter(typed.text)

    def _search(self) -> None:
        text, step = self._typed.text, DOWN if self._mode == "/" else UP
        self._enter("diff")
        self._browser.search(text, step)

    def _go_to_selected(self) -> None:
        self._enter("diff")
        if self._files.selected is not None:
            self._window.show(Position(self._files.selected, 0, TITLE))

    def _edit(self) -> None:
        entry = self._browser.current_file()
        path = None if entry is None else self._locations.of(self._browser.pages.change(entry))
        if entry is None or not path:
            self._browser.message = "this file is not on disk"
            return
        line = self._window.line_in_new(entry) or 1

        def run_editor() -> None:
            self._browser.message = edit(path, line, self._environment) or ""

        run_in_terminal(run_editor)
