"""Build the explanation of a failed `==`: a summary line, a legend, and then the diff."""

import re
import reprlib
from collections.abc import Iterator
from itertools import islice
from typing import Any

import pytest

from ..compare.files import compare_files
from ..compare.hunks import TextHunk
from ..compare.model import File, FileChange
from ..compare.rules import DEFAULT_RULES
from ..detail.files import analyse_file
from ..engine.runs import Change, moved_by
from ..text.escapes import RESET
from ..text.tokens import as_text
from ..views.limits import MAX_WIDTH, SIDE_BY_SIDE_FROM, WHOLE_FILE
from ..views.options import ViewOptions
from ..views.rows.lines import FileRows
from ..views.terminal.choice import renderer_for
from ..views.terminal.painter import Painter
from ..views.terminal.screen import Screen, StyledRow
from ..views.titles import counted
from .containers import as_container, has_own_equality, hides_contents, is_from_mock, visible_text
from .listing import Listing, joined_paths, shortened

# Lines of context. Each amount is tried in turn before any change is left out.
_CONTEXTS = 2, 1, 0
# In characters: the longest repr that pytest's summary line shows whole, and the longest that it
# shows anywhere else without -vv.
_SUMMARY_REPR, _LONG_REPR = 30, 240
_MIN_WIDTH = 26
# The columns needed for a hex dump of 16 bytes to a row, with some indentation.
_WIDE_HEX = 76
# Control characters other than whitespace and ESC, and bytes that are not valid UTF-8.
_BINARY = "[\0-\x08\x0e-\x1a\x1c-\x1f\udc80-\udcff]"
# What a value's own methods may raise. Pytest's outcomes do not derive from Exception.
_RAISED_BY_VALUES = Exception, pytest.fail.Exception, pytest.skip.Exception
_LEFT, _RIGHT = File("left"), File("right")

# The path to each change, such as `['users'][3]`. It is empty for a diff of two texts.
_Paths = dict[Change, str]


def explain(
    left: Any, right: Any, width: int, theme: str | None, encoding: str, max_rows: int | None
) -> list[str] | None:
    """Return the lines that show how two values differ, or None to leave that to pytest.

    `theme` is None for no colour, `encoding` is the terminal's, and `max_rows` is None to show
    every change. An exception from the values' own methods may be passed on.
    """
    width = max(_MIN_WIDTH, min(width, MAX_WIDTH))
    pane = width // 2 if width >= SIDE_BY_SIDE_FROM else width
    options = ViewOptions(width=width, theme=theme, marks=not theme, encoding=encoding)
    if not max_rows:
        options = options._replace(context=WHOLE_FILE)  # This stops long lines being elided.
    # Pytest's explanation looks inside values whatever their repr hides, so it must not see these.
    try:
        is_private = hides_contents(left) or hides_contents(right)
    except _RAISED_BY_VALUES:  # There is a broken repr or a cycle, so assume the worst.
        is_private = True
    if not is_private and _suits_pytest(left, right):
        return None
    try:
        change, paths = _as_change(left, right, bytes_per_row=16 if pane >= _WIDE_HEX else 8)
    except _RAISED_BY_VALUES:
        change, paths = FileChange(_RIGHT, _LEFT), {}
    if not (change.differs or is_private):
        return None
    screen = Screen(options._replace(line_numbers=not paths))
    if change.differs:
        rows = list(screen.say("; ".join(["- right, + left", *change.notes]), "faint"))
        rows += _fitting_rows(change, paths, screen, max_rows)
    else:
        rows = []
        for name, value in ("left", left), ("right", right):
            rows += screen.say(
                f"{name}: {_safe_repr(value, _LONG_REPR if max_rows else WHOLE_FILE)}"
            )
    summary = f"{_safe_repr(left, _SUMMARY_REPR)} == {_safe_repr(right, _SUMMARY_REPR)}"
    # Pytest prints each line in bold red, which a reset undoes.
    start, painter = RESET if theme else "", Painter(screen.options)
    return [screen.cells.safe(summary), *(start + painter.row(row)[:-1] for row in rows)]


def _safe_repr(value: Any, limit: int) -> str:
    """Return the value's shortened repr, or just its class if the repr raises an error."""
    try:
        return shortened(value, limit)
    except _RAISED_BY_VALUES:
        return f"<{type(value).__name__} with a broken repr>"


def _suits_pytest(left: Any, right: Any) -> bool:
    """Return True for the values that pytest explains as well as a diff would.

    Those are small values whose reprs differ, sets, and anything but two texts or two containers of
    the same kind.
    """
    if _is_small(left) and _is_small(right) and repr(left) != repr(right):
        return True
    texts = visible_text(left), visible_text(right)
    if texts[0] is not None:
        return type(texts[0]) is not type(texts[1])
    ours, theirs = as_container(left), as_container(right)
    return not (ours and theirs) or ours.kind != theirs.kind or ours.kind is set


def _is_small(value: Any) -> bool:
    """Return True if pytest's summary line shows the whole value, with nothing to misread.

    Pytest uses reprlib, which cuts even a short list after six items. It would take a mock's call
    apart as a raw tuple, and non-ASCII text may contain look-alike characters.
    """
    text = repr(value)
    is_whole = len(text) <= _SUMMARY_REPR and reprlib.repr(value).count("...") == text.count("...")
    return is_whole and text.isascii() and not is_from_mock(value)


def _as_change(left: Any, right: Any, bytes_per_row: int) -> tuple[FileChange, _Paths]:
    """Return the diff from the right value to the left one, and the path to each change.

    Two strings, or two byte strings that hold text, are compared as files would be.
    """
    ours, theirs = _as_file_text(left), _as_file_text(right)
    if ours is None or theirs is None:
        listing = Listing(left, right, bytes_per_row)
        return FileChange(_RIGHT, _LEFT, listing.lines), listing.paths
    if has_own_equality(left) or has_own_equality(right):
        return FileChange(_RIGHT, _LEFT), {}
    # A missing final newline is worth a remark only if the other side has one.
    end = "" if ours.endswith("\n") or theirs.endswith("\n") else "\n"
    return compare_files(_RIGHT, _LEFT, theirs + end, ours + end, DEFAULT_RULES, "text"), {}


def _as_file_text(value: Any) -> str | None:
    """Return a string, or bytes decoded as UTF-8. Return None for binary data and other values."""
    text = visible_text(value)
    if not isinstance(text, bytes):
        return text
    decoded = as_text(text)
    return None if re.search(_BINARY, decoded) else decoded


def _fitting_rows(
    change: FileChange, paths: _Paths, screen: Screen, max_rows: int | None
) -> list[StyledRow]:
    """Return the diff's rows, with as much context as fits in `max_rows`.

    If the changes alone do not fit, return the first rows and a count of the lines left out.
    """
    if not max_rows:
        return [row for row, _ in _rows(change, paths, screen, _CONTEXTS[0])]
    for context in _CONTEXTS:
        rows = list(islice(_rows(change, paths, screen, context), max_rows + 1))
        if len(rows) <= max_rows:
            return [row for row, _ in rows]
    rows.pop()
    rest = change.lines.added + change.lines.removed - sum(count for _, count in rows)
    more = counted(rest, "more changed line") if rest > 0 else "the rest of this line"
    return [*(row for row, _ in rows), *screen.say(f"... and {more}; -vv shows all", "faint")]


def _rows(
    change: FileChange, paths: _Paths, screen: Screen, context: int
) -> Iterator[tuple[StyledRow, int]]:
    """Yield each screen row of the diff, with the number of changed lines that start on it."""
    options = screen.options
    view = "side_by_side" if options.width >= SIDE_BY_SIDE_FROM else "unified"
    # A note on a move refers to line numbers, which only a diff of two texts shows.
    file = analyse_file(change, context, finds_moves=not paths, keeps_signs=True)
    renderer = renderer_for(view, FileRows(file, options, screen.cells), screen)
    for analysis in file.hunks:
        heading = _heading(analysis.hunk, paths)
        if heading or analysis is not file.hunks[0]:
            yield from ((row, 0) for row in screen.ruled(heading, screen.glyphs.rule, "function"))
        for lines in renderer.rows(analysis):
            count = sum(line.kind not in ("context", "note") for line in lines if line)
            for row in renderer.draw_row(lines):
                yield row, count
                count = 0


def _heading(hunk: TextHunk, paths: _Paths) -> str:
    """Return the paths of the hunk's changes on one line, or "" if they have none."""
    changes = moved_by(hunk.changes, hunk.old_start, hunk.new_start)
    return joined_paths(list(dict.fromkeys(filter(None, map(paths.get, changes)))))
