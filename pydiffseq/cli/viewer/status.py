"""The viewer's status line: the commit, the file, the line that `e` would open, and any message."""

from ...text.graphemes import text_width
from ...views.titles import title
from .browser import Browser

_HINT = "h: help"
# The line and file numbers are dropped if they would leave the name fewer cells than this.
_LEAST_FOR_NAME = 20


def status_line(browser: Browser, width: int, is_at_end: bool) -> str:
    """Return the status line, padded to `width` cells.

    If it is too long, the commit's subject is shortened first, and then the start of the file's
    name.
    """
    pages, entry, file = browser.pages, browser.window.focus.entry, browser.current_file()
    cells, entries = pages.screen.cells, pages.document.entries
    commit = entries[entry].commit if entry < len(entries) else None
    start = f" {commit.name}" if commit and commit.name else ""
    right = "  ".join(filter(None, [browser.message or _state(browser, is_at_end), _HINT]))
    right = cells.safe(f"  {right} ")
    place = "" if file is None else _place(browser, file)
    if width - text_width(start + place + right) >= _LEAST_FOR_NAME:
        right = place + right
    name = "" if file is None else " " + title(pages.change(file), cells.glyphs.arrow)
    room = width - text_width(start + right)
    name = _fitted(cells.safe(name)[::-1], room, cells.glyphs.ellipsis)[::-1]
    subject = cells.safe(f"  {commit.subject}" if commit else "")
    left = start + name + _fitted(subject, room - text_width(name), cells.glyphs.ellipsis)
    return left + " " * (width - text_width(left + right)) + right


def _place(browser: Browser, entry: int) -> str:
    """Return text such as `line 31  file 3 of 40`. A final `+` means that more files may follow."""
    document, file = browser.pages.document, browser.pages.file(entry)
    is_whole = document.is_complete or file.commit.is_whole
    line = browser.window.line_in_new(entry)
    place = f"  file {file.number} of {file.commit.files}{'' if is_whole else '+'}"
    return f"  line {line}{place}" if line else place


def _state(browser: Browser, is_at_end: bool) -> str:
    """Return what the viewer is doing or waiting for, or "" if there is nothing to report."""
    document, job = browser.pages.document, browser.job
    if job:
        return "reading; Ctrl-C stops" if job.follows_end else "searching; Ctrl-C stops"
    if document.may_be_cut:
        return "Ctrl-C may have cut the input short"
    if is_at_end:
        return "(END)" if document.is_complete else "waiting for input"
    return ""


def _fitted(text: str, width: int, ellipsis: str) -> str:
    """Return the text cut to at most `width` cells, ending in an ellipsis if it was cut."""
    if text_width(text) <= width:
        return text
    text = text[: max(0, width)]
    while text and text_width(text + ellipsis) > width:
        text = text[:-1]
    return text and text + ellipsis
