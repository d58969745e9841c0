"""Starting the viewer, unless all there is to show fits on the screen."""

import os
import sys
import threading
from collections.abc import Callable, Iterator, Mapping
from contextlib import nullcontext
from time import monotonic

from ...compare.model import FileChange
from ...patch.read import ParsedFile
from ...syntax.watchdog import watching
from ...views.terminal.styled import StyledRow
from ..output.terminal import Terminal, view_for_width
from ..settings import Settings
from .browser import Browser
from .document import Document, FileEntry, Input
from .pages import Look, Pages
from .window import DOWN, Position, Window

# In seconds. A producer that takes longer over its first screen is waited for inside the viewer.
_PATIENCE = 0.5
_UNKNOWN_SIZE = 80, 24


def browse(
    items: Iterator[Input],
    decode: Callable[[ParsedFile], FileChange] | None,
    terminal: Terminal,
    settings: Settings,
) -> Iterator[str]:
    """Yields the rows that are to be printed, if they fit. Otherwise the viewer runs.

    The items are either a patch's, with a way to `decode` its files, or files' changes.
    """
    document = Document(items, decode, settings.moves)
    news = threading.Event()
    document.on_change = news.set
    deadline = monotonic() + _PATIENCE

    def wait_until(is_enough: Callable[[], bool], limit: float | None = deadline) -> None:
        while not (document.is_complete or is_enough()):
            document.want(len(document.entries))
            if not news.wait(None if limit is None else max(0, limit - monotonic())):
                return
            news.clear()

    # A commit's message and its first file tell whether to ask the terminal for its background.
    wait_until(lambda: _has_diff(document) or len(document.entries) > 1)
    options = terminal.view_options(_has_diff(document))
    size = os.get_terminal_size(1)
    columns, lines = size if all(size) else _UNKNOWN_SIZE
    width = min(columns, settings.width or columns)
    look = Look(settings.view or view_for_width(width), width)
    window = Window(Pages(document, options, look), lines - 1)

    def rows() -> list[StyledRow]:
        return [row for _, row in window.rows_from(Position(0), DOWN, lines)]

    with watching() if options.syntax else nullcontext():
        wait_until(lambda: len(rows()) == lines)
        fits = document.is_complete and len(rows()) < lines
        if not fits:
            lines_view = None if settings.view == "words" else settings.view
            browser = Browser(window, lines_view, settings.width)
            fits = _run(browser, options.true_color, terminal.environment)
        if fits:
            yield from map(window.pages.painter.row, rows())
    if not decode:  # the exit status needs one file that differs, or all of them
        document.on_change = news.set
        wait_until(lambda: _has_diff(document), None)
    if document.error:
        raise document.error


def _has_diff(document: Document) -> bool:
    return any(isinstance(entry, FileEntry) for entry in document.entries)


def _run(browser: Browser, true_color: bool, environment: Mapping[str, str]) -> bool:
    from .application import Viewer

    # Standard input may be the patch. On Windows the toolkit finds the console by itself.
    with nullcontext() if sys.platform == "win32" else open("/dev/tty") as keyboard:
        return Viewer(browser, keyboard, true_color, environment).run()
