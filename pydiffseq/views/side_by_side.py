"""Two panes of equal text width, or one for a file that is only added or only removed."""

from collections.abc import Iterator
from itertools import zip_longest

from ..compare.model import FileChange
from .cells import wrap
from .rows import SIGNS, Line, sections
from .screen import Screen
from .unified import unified

# With less room for text than this, the unified layout is all that can be read.
_NARROWEST_PANE = 4


def side_by_side(change: FileChange, screen: Screen) -> Iterator[str]:
    old, new = change.lines.old, change.lines.new
    digits = len(str(max(len(old), len(new))))
    gutter = digits + 3
    both = bool(old and new)
    width = (screen.options.width - 1) // 2 - gutter if both else screen.options.width - gutter
    if width < _NARROWEST_PANE:
        yield from unified(change, screen)
        return
    yield from screen.header(change)
    divider = screen.paint([(screen.glyphs.divider, "faint", False)])
    blank = " " * (gutter + width)
    hunks = sections(change, screen.options, screen.cells, old_context=True)
    for number, (_, heading, blocks) in enumerate(hunks):
        if number or heading:
            yield from screen.ruled(heading, screen.glyphs.rule, "function")
        for block in blocks:
            for left, right in block:
                rights = _pane(right or (None if both else left), screen, digits, width, False)
                if not both:
                    yield from (row + "\n" for row in rights)
                    continue
                for old_side, new_side in zip_longest(
                    _pane(left, screen, digits, width, True), rights
                ):
                    yield f"{old_side or blank}{divider}{new_side or ''}\n"


def _pane(line: Line | None, screen: Screen, digits: int, width: int, pad: bool) -> Iterator[str]:
    if line is None:
        return
    kind = line.kind
    number, sign = line.number or "", "\\" if kind == "note" else SIGNS.get(kind, " ")
    role = "sign" if kind in SIGNS else "faint"
    pad = pad or screen.is_tinted(kind)
    for row, used in wrap(line.spans, width):
        gutter = f"{number:>{digits}} {sign} "
        if pad:
            row = [*row, (" " * (width - used), "", False)]
        elif not used:
            gutter = gutter.rstrip()
        yield screen.paint([(gutter, role, False), *row], kind)
        number = screen.glyphs.wrapped
