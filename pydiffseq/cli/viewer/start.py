"""Starting the viewer, unless all there is to show fits on the screen, or it cannot start."""

import os
import threading
from collections.abc import Callable, Iterator
from time import monotonic

from ...compare.model import FileChange
from ...patch.read import ParsedFile
from ...syntax.watchdog import watching
from ...views.options import ViewOptions
from ...views.terminal.screen import StyledRow
from ...views.terminal.stream import draw_files
from ..output.terminal import Terminal, view_for_width
from ..settings import Settings
from ..status import complain
from .browser import Browser
from .document import Document, FileEntry, Input
from .keys import open_keyboard
from .pages import Look, Pages
from .window import DOWN, Position, Window

# In seconds. A producer that takes longer over its first screen is waited for inside the viewer.
_PATIENCE = 0.5
_UNKNOWN_SIZE = 80, 24


class _NoViewerError(Exception):
    """The viewer failed before the user could do anything in it."""


def browse(
    items: Iterator[Input],
    decode: Callable[[ParsedFile], FileChange] | None,
    read_again: Callable[[], Iterator[Input]] | None,
    terminal: Terminal,
    settings: Settings,
) -> Iterator[str]:
    """Run the viewer. Yields what is to be printed instead, if it fits or there is no viewer.

    The items are either a patch's, with a way to `decode` its files, or files' changes, which
    there may be a way to `read_again`.
    """
    document, deadline = Document(items, decode), monotonic() + _PATIENCE
    # A commit's message and its first file tell whether to ask the terminal for its background.
    _wait(document, lambda: _has_diff(document) or len(document.entries) > 1, deadline)
    options = terminal.view_options(_has_diff(document))
    window = _first_window(document, options, settings)

    def rows() -> list[StyledRow]:
        return [row for _, row in window.rows_from(Position(0), DOWN, window.height + 1)]

    with watching():
        _wait(document, lambda: len(rows()) > window.height, deadline)
        fits = document.is_complete and len(rows()) <= window.height
    lines_view = None if settings.view == "words" else settings.view
    again = (lambda: Document(read_again(), None)) if read_again else None
    try:
        fits = fits or _run(Browser(window, lines_view, settings.width, again), options, terminal)
    except _NoViewerError:
        terminal.has_viewer = False
        if not terminal.view_options(has_diff=False).theme:
            options = options._replace(theme=None, syntax=False)
        with watching():
            yield from draw_files(document.replay(), terminal.view, options)
    else:
        document = window.pages.document
        yield from map(window.pages.painter.row, rows()) if fits else _afterword(window.pages)
    if not decode:  # the exit status needs one file that differs, or all of them
        _wait(document, lambda: _has_diff(document), None)
    if document.may_be_cut:
        complain("Ctrl-C may have cut the input short")
    if document.error:
        raise document.error


def _first_window(document: Document, options: ViewOptions, settings: Settings) -> Window:
    size = os.get_terminal_size(1)
    columns, lines = size if all(size) else _UNKNOWN_SIZE
    width = min(columns, settings.width or columns)
    look = Look(
        settings.view or view_for_width(width),
        width,
        options.fold,
        settings.view in (None, "words"),
    )
    return Window(Pages(document, options, look), lines - 1)


def _wait(document: Document, is_enough: Callable[[], bool], deadline: float | None) -> None:
    """Have the document read on until it has enough, or has ended, or the deadline has passed."""
    news = threading.Event()
    document.on_change = news.set
    while not (document.is_complete or is_enough()):
        document.want(len(document.entries))
        if not news.wait(None if deadline is None else max(0, deadline - monotonic())):
            return
        news.clear()


def _has_diff(document: Document) -> bool:
    return any(isinstance(entry, FileEntry) for entry in document.entries)


def _afterword(pages: Pages) -> list[str]:
    """What is left on the screen once the viewer has closed."""
    return [pages.screen.cells.safe(line) + "\n" for line in pages.document.last_words()]


def _run(browser: Browser, options: ViewOptions, terminal: Terminal) -> bool:
    """Run the viewer. Returns whether the input, unread by the user, proved to fit after all."""
    viewer = None
    try:
        from .application import Viewer

        with open_keyboard() as keyboard:
            viewer = Viewer(browser, keyboard, options.true_color, terminal.environment)
            return viewer.run()
    except Exception as error:
        if not (viewer and viewer.has_heard_key):
            raise _NoViewerError from error
        if isinstance(error, EOFError):  # the terminal has gone
            return False
        raise
