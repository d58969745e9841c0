"""The viewer's event loop. prompt_toolkit decodes the keys and keeps the screen up to date."""

import asyncio
import signal
import sys
import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import partial
from typing import Any, TextIO

from prompt_toolkit.application import Application, run_in_terminal
from prompt_toolkit.input import Input, create_input
from prompt_toolkit.key_binding import KeyBindings, KeyPressEvent
from prompt_toolkit.layout import HSplit, Layout
from prompt_toolkit.output import ColorDepth

from ...syntax.watchdog import watching
from ...text.escapes import INVERSE
from ...views.terminal.screen import StyledRow, plain
from ..output.pipes import is_pipe
from ..output.windows_console import make_standard_input
from .browser import Browser, Job
from .controls import Rows
from .document import Document
from .editor import Editor
from .keys import KEYS, without_answers
from .modes import Modes
from .status import status_line
from .window import DOWN

# The seconds that a job works between checks for keys, and sleeps while it waits for input.
_SLICE, _NAP = 0.03, 0.005
# After a key is pressed, a running job gets this many seconds to finish before it is stopped.
_GRACE = 0.4
_CTRL_C = "\x03"
# Escape counts as a key by itself if nothing follows it within this many seconds.
_ESCAPE_DELAY = 0.05
_SIZE_POLL = 0.5  # seconds
# Terminals send the wheel as arrow keys, which leaves the mouse free to select text. Only xterm
# needs that switched on. In the others, switching it off afterwards would disable the wheel in
# less.
_WHEEL_ON, _WHEEL_OFF = "\x1b[?1007h", "\x1b[?1007l"
_ENDING_SIGNALS = "SIGTERM", "SIGHUP", "SIGQUIT"


class Viewer:
    """Connects a `Browser` to the terminal."""

    def __init__(
        self, browser: Browser, keyboard: TextIO, true_color: bool, environment: Mapping[str, str]
    ) -> None:
        """Set up the prompt_toolkit application, which reads its keys from `keyboard`."""
        self._browser, self._window, self._environment = browser, browser.window, environment
        self._editor, self._modes = Editor(environment), Modes(browser)
        self.has_had_key = False
        self._is_at_end = True
        self._was_waiting = True  # This stays True until the screen has been full.
        self._signal: int | None = None
        # The program that writes our input sends its errors straight to the terminal, unless it is
        # git and we are its pager.
        self._shares_terminal = is_pipe(0) and "GIT_PAGER_IN_USE" not in environment
        self._needs_full_redraw = False
        self._was_reading = False  # Input was still arriving when the editor was last opened.
        rows = Rows(self._rows, lambda: browser.pages.painter, self._window.scroll)
        self._app: Application[bool] = Application(
            Layout(HSplit([rows, self._modes.prompt])),
            key_bindings=self._bindings(),
            full_screen=True,
            color_depth=ColorDepth.DEPTH_24_BIT if true_color else ColorDepth.DEPTH_8_BIT,
            include_default_pygments_style=False,
            enable_page_navigation_bindings=False,
            input=_input_from(keyboard),
            before_render=self._before_drawing,
            after_render=self._after_drawing,
            # Other systems send a signal on a resize, so polling would only redraw twice.
            terminal_size_polling_interval=_SIZE_POLL if sys.platform == "win32" else None,
        )
        self._app.ttimeoutlen = self._app.timeoutlen = _ESCAPE_DELAY

    @property
    def _document(self) -> Document:
        return self._browser.pages.document

    def run(self) -> bool:
        """Run the viewer. Returns True if it closed itself because all the input fits."""
        self._set_wheel(_WHEEL_ON)
        try:
            fits = asyncio.run(self._run())
        finally:
            self._document.on_change = lambda: None
            with suppress(OSError):
                self._set_wheel(_WHEEL_OFF)
        if self._signal:
            signal.signal(self._signal, signal.SIG_DFL)
            signal.raise_signal(self._signal)
        return fits

    async def _run(self) -> bool:
        """Run the application under the lexer's watchdog.

        The watchdog must stop before the event loop does, because each tick of its timer writes to
        the loop's wake-up descriptor.
        """
        with watching():
            return await self._app.run_async(pre_run=self._prepare, set_exception_handler=False)

    def _set_wheel(self, escape: str) -> None:
        if "XTERM_VERSION" in self._environment:
            self._app.output.write_raw(escape)
            self._app.output.flush()

    def _prepare(self) -> None:
        """Route exceptions and fatal signals through `_quit`, so that the terminal is restored."""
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
        """Request a redraw if new input may affect the screen. The reading thread calls this."""
        has_stopped = self._document.is_complete or self._document.is_paused
        self._needs_full_redraw |= has_stopped and self._shares_terminal
        if (self._is_at_end or has_stopped) and not self._browser.job:
            self._app.invalidate()

    def _rows(self, width: int, height: int) -> list[StyledRow]:
        """Return every row above the prompt: the body, and then the status line."""
        room = max(1, height - 1)
        self._document.on_change = self._on_input
        self._browser.resize(width, room)
        body = (self._modes.rows(room) or self._diff_rows(room))[:room]
        status = plain(status_line(self._browser, width, self._is_at_end), INVERSE)
        return [*body, *[[]] * (room - len(body)), [status]]

    def _diff_rows(self, height: int) -> list[StyledRow]:
        """Return the visible rows of the diff, and close the viewer if all of it fits."""
        # While `_is_at_end` is set, any new input triggers a redraw, so none can be missed.
        self._is_at_end, was_complete = True, self._document.is_complete
        rows = self._window.rows_from(self._window.top, DOWN, height + 1)
        self._is_at_end = len(rows) <= height
        if not self._browser.job:
            self._document.want(max((position.entry for position, _ in rows), default=0))
        if self._is_at_end and was_complete and not self.has_had_key and self._was_waiting:
            self._quit(fits=True)
        self._was_waiting &= self._is_at_end
        return [row for _, row in rows]

    def _before_drawing(self, _: object) -> None:
        """Force a full redraw if another program may have written to the terminal."""
        if self._needs_full_redraw and not self._app.is_done:
            self._needs_full_redraw = False
            self._app.output.write_raw("\x1b[H")
            self._app.renderer.reset(leave_alternate_screen=False)

    def _after_drawing(self, _: object) -> None:
        asyncio.get_running_loop().call_soon(self._draw_ahead)

    def _draw_ahead(self) -> None:
        """Prepare the next page while this one is being read, since lexing it is slow."""
        if self._modes.in_diff() and not self._browser.job and self._app.is_running:
            self._window.rows_from(self._window.top, DOWN, 2 * self._window.height)

    def _bindings(self) -> KeyBindings:
        """Return the bindings of every key, each limited to the modes in which it applies."""
        bindings, in_diff = KeyBindings(), self._modes.in_diff

        def bind(names: str, when: Any, act: Callable[[], object]) -> None:
            for name in names.split():
                # An eager key does not wait to see whether it starts a longer sequence.
                add = bindings.add(name, filter=when, eager=name != "<any>")
                add(partial(self._on_key, act))

        # Keys that mean nothing here would otherwise be typed into the hidden prompt.
        bind("<any> c-c escape", in_diff, lambda: None)
        for key in KEYS:
            bind(key.names, in_diff, partial(key.act, self._browser))
        bind("q Q", in_diff, self._quit)
        bind("e v", in_diff, self._edit)
        self._modes.bind_keys(bind)
        bind("c-l", True, lambda: self._app.renderer.clear())
        bind("c-z", True, lambda: self._app.suspend_to_background())
        bindings.add("<sigint>")(self._on_interrupt)
        return bindings

    def _on_key(self, act: Callable[[], object], event: KeyPressEvent) -> None:
        """Handle a key. A running job first gets a moment to finish, and is then stopped."""
        browser = self._browser
        if event.data != _CTRL_C:
            self._wait_for_job()
        browser.end_job("stopped" if browser.job else "")
        self.has_had_key = True
        self._needs_full_redraw |= self._shares_terminal and not self._document.is_complete
        act()
        self._start_job()

    def _wait_for_job(self) -> None:
        until = time.monotonic() + _GRACE
        while self._browser.job and time.monotonic() < until:
            time.sleep(_NAP if self._browser.work(_SLICE) else 0)

    def _start_job(self) -> None:
        """Work briefly on a new job, and leave the rest of it to a background task."""
        browser = self._browser
        if browser.job and browser.job.is_loading:
            self._wait_for_job()
        elif browser.job:
            browser.work(_SLICE)
        if browser.job:
            self._app.create_background_task(self._go_on(browser.job))

    async def _go_on(self, job: Job) -> None:
        """Run the job in the background. During a jump to the end, show progress at each pause."""
        was_paused = False
        while self._browser.job is job:
            is_waiting = self._browser.work(_SLICE)
            if job.follows_end and self._document.is_paused and not was_paused:
                self._window.show_end()
                self._app.invalidate()
            was_paused = self._document.is_paused
            await asyncio.sleep(_NAP if is_waiting else 0)
        self._app.invalidate()

    def _on_interrupt(self, event: KeyPressEvent) -> None:
        """Note that the input may be cut short: Ctrl-C in the editor also reaches its producer."""
        self._document.may_be_cut |= self._was_reading

    def _edit(self) -> None:
        """Open the editor at the focused line, and then reload the files if possible."""
        browser, entry = self._browser, self._browser.current_file()
        change = None if entry is None else browser.pages.change(entry)
        if entry is None or not change or not (path := self._editor.path_of(change)):
            browser.message = "this file is not on disk"
            return
        line = self._window.line_in_new(entry) or 1
        self._was_reading = not (browser.read_again or self._document.is_complete)

        def run_editor() -> None:
            problem, has_changed = self._editor.edit(change, path, line)
            if browser.read_again:
                browser.reload()
                self._start_job()
            elif has_changed:
                browser.message = "the file has changed; this diff is from before"
            browser.message = problem or browser.message

        run_in_terminal(run_editor)


def _input_from(keyboard: TextIO) -> Input:
    """Return a prompt_toolkit input that reads keys from this terminal."""
    if sys.platform == "win32":
        make_standard_input(keyboard.fileno())
        return create_input()
    from prompt_toolkit.input.vt100 import Vt100Input

    keys = Vt100Input(keyboard)
    reader: Any = keys.stdin_reader
    reader.read = without_answers(reader.read)
    return keys
