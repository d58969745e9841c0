"""The explanation of a failed `==`: a first line for the summary, and then the diff."""

import re
from collections.abc import Iterator
from itertools import islice
from typing import Any

from ..compare.files import compare_files
from ..compare.hunks import TextHunk
from ..compare.model import File, FileChange
from ..compare.rules import DEFAULT_RULES
from ..detail.files import analyse_file
from ..engine.runs import Change, moved_by
from ..text.escapes import RESET
from ..text.tokens import as_text
from ..views.limits import MAX_WIDTH, SIDE_BY_SIDE_FROM
from ..views.options import ViewOptions
from ..views.rows.lines import FileRows
from ..views.terminal.painter import Painter
from ..views.terminal.screen import Screen
from ..views.terminal.stream import layout_of
from ..views.terminal.styled import StyledRow
from ..views.titles import counted
from .containers import as_container
from .listing import Listing, shortened

_SCREEN = 40  # rows
# Less context is tried before any change is left out.
_CONTEXTS = 2, 1, 0
# In characters. Pytest shows values that are no longer than this whole, on one line.
_SMALL = 30
_NARROWEST, _MOST_PATHS = 26, 3
_WIDE_HEX = 76  # columns that 16 bytes take, with their letters and some indentation
_CONTROL = re.compile("[\0-\x08\x0e-\x1a\x1c-\x1f\udc80-\udcff]").search
_LEFT, _RIGHT = File("left"), File("right")


def explain(
    left: Any, right: Any, width: int, theme: str | None, is_whole: bool
) -> list[str] | None:
    """The lines that show how two values differ; None for values that pytest explains better."""
    width = max(_NARROWEST, min(width, MAX_WIDTH))
    pane = width // 2 if width >= SIDE_BY_SIDE_FROM else width
    if not (found := _as_change(left, right, bytes_per_row=16 if pane >= _WIDE_HEX else 8)):
        return None
    change, paths = found
    options = ViewOptions(width=width, theme=theme, marks=not theme, line_numbers=not paths)
    screen, painter = Screen(options), Painter(options)
    # Pytest prints each line in bold red, which a reset undoes.
    start = RESET if theme else ""

    def painted(row: StyledRow) -> str:
        return start + painter.row(row)[:-1]

    lines = list(map(painted, screen.say("; ".join(["- left, + right", *change.notes]), "faint")))
    if is_whole:
        lines += (painted(row) for row, _ in _rows(change, paths, options, _CONTEXTS[0]))
    else:
        lines += map(painted, _first_screen(change, paths, screen))
    summary = f"{shortened(left, _SMALL)} == {shortened(right, _SMALL)}"
    return [screen.cells.safe(summary), *lines]


def _first_screen(change: FileChange, paths: dict[Change, str], screen: Screen) -> list[StyledRow]:
    """All the rows, with as much context as fits; or else the first, and a count of the rest."""
    for context in _CONTEXTS:
        rows = list(islice(_rows(change, paths, screen.options, context), _SCREEN + 1))
        if len(rows) <= _SCREEN:
            return [row for row, _ in rows]
    rows.pop()
    rest = change.lines.added + change.lines.removed - sum(count for _, count in rows)
    more = counted(rest, "more changed line") if rest > 0 else "the rest of this line"
    return [*(row for row, _ in rows), *screen.say(f"... and {more}; -vv shows all", "faint")]


def _as_change(
    left: Any, right: Any, bytes_per_row: int
) -> tuple[FileChange, dict[Change, str]] | None:
    """The values as lines that differ, with the path to each change unless they are text."""
    if all(len(text) <= _SMALL and text.isascii() for text in (repr(left), repr(right))):
        return None
    are_bytes = isinstance(left, bytes | bytearray) and isinstance(right, bytes | bytearray)
    texts = (as_text(bytes(left)), as_text(bytes(right))) if are_bytes else (left, right)
    if all(isinstance(text, str) and not (are_bytes and _CONTROL(text)) for text in texts):
        # Where neither ends in a newline, that needs no remark.
        end = "" if any(text.endswith("\n") for text in texts) else "\n"
        change = compare_files(_LEFT, _RIGHT, texts[0] + end, texts[1] + end, DEFAULT_RULES, "text")
        return (change, {}) if change.differs else None
    old, new = as_container(left), as_container(right)
    are_alike = old and new and old.opener == new.opener and not isinstance(left, set | frozenset)
    if not (are_bytes or are_alike):
        return None
    listing = Listing(left, right, bytes_per_row)
    return (FileChange(_LEFT, _RIGHT, listing.lines), listing.paths) if listing.paths else None


def _rows(
    change: FileChange, paths: dict[Change, str], options: ViewOptions, context: int
) -> Iterator[tuple[StyledRow, int]]:
    """Each row of the screen, with the number of changed lines that start on it."""
    screen = Screen(options)
    view = "side_by_side" if options.width >= SIDE_BY_SIDE_FROM else "unified"
    file = analyse_file(change, context, finds_moves=True, keeps_signs=True)
    layout = layout_of(view, FileRows(file, options, screen.cells), screen)
    for analysis in file.hunks:
        if (heading := _heading(analysis.hunk, paths)) or analysis is not file.hunks[0]:
            yield from ((row, 0) for row in screen.ruled(heading, screen.glyphs.rule, "function"))
        for lines in layout.rows(analysis):
            count = sum(line.kind not in ("context", "note") for line in lines if line)
            for row in layout.draw_row(lines):
                yield row, count
                count = 0


def _heading(hunk: TextHunk, paths: dict[Change, str]) -> str:
    changes = moved_by(hunk.changes, hunk.old_start, hunk.new_start)
    own = list(dict.fromkeys(filter(None, map(paths.get, changes))))
    others = [f"and {len(own) - _MOST_PATHS} more"] if len(own) > _MOST_PATHS else []
    return "  ".join(own[:_MOST_PATHS] + others)
