"""Starting the viewer, or printing instead if everything fits on the screen or it cannot start."""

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

# If the first screen of input takes more seconds than this, the viewer opens and waits there.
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
    """Run the viewer, and yield any text that should be printed normally.

    That text is the whole diff if it fits on the screen or the viewer cannot start, and otherwise
    git's final error messages. The items come either from a patch, whose files `decode` converts,
    or from comparing files, which `read_again` repeats.
    """
    document, deadline = Document(items, decode), monotonic() + _PATIENCE
    # The terminal is asked for its background only if there is a diff, so wait for the first file.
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
        yield from map(window.pages.painter.row, rows()) if fits else _closing_lines(window.pages)
    if not decode:  # The exit status is known only at the first difference, or at the end.
        _wait(document, lambda: _has_diff(document), None)
    if document.may_be_cut:
        complain("Ctrl-C may have cut the input short")
    if document.error:
        raise document.error


def _first_window(document: Document, options: ViewOptions, settings: Settings) -> Window:
    """Return a window at the top of the document, sized to the terminal."""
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
    """Let the document read until `is_enough()`, the end of the input, or the deadline."""
    news = threading.Event()
    document.on_change = news.set
    while not (document.is_complete or is_enough()):
        document.want(len(document.entries))
        if not news.wait(None if deadline is None else max(0, deadline - monotonic())):
            return
        news.clear()


def _has_diff(document: Document) -> bool:
    return any(isinstance(entry, FileEntry) for entry in document.entries)


def _closing_lines(pages: Pages) -> list[str]:
    """Return the lines to print after the viewer closes: git's final error messages."""
    return [pages.screen.cells.safe(line) + "\n" for line in pages.document.last_words()]


def _run(browser: Browser, options: ViewOptions, terminal: Terminal) -> bool:
    """Run the viewer. Returns True if it closed itself because all the input turned out to fit.

    Raises _NoViewerError if it fails before the first key is pressed.
    """
    viewer = None
    try:
        from .application import Viewer

        with open_keyboard() as keyboard:
            viewer = Viewer(browser, keyboard, options.true_color, terminal.environment)
            return viewer.run()
    except Exception as error:
        if not (viewer and viewer.has_had_key):
            raise _NoViewerError from error
        if isinstance(error, EOFError):  # the terminal has gone
            return False
        raise
