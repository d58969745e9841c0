"""Lines with their numbers, in one pane or in two of equal width."""

import re
from itertools import zip_longest

from ...compare.model import FileChange
from ...text.escapes import SGR, linked
from ..rows import Line, Row
from .screen import Pane, Screen

# What comes before a row's number, and the number.
_NUMBER = rf"\A((?:{SGR}|\x1b\[K| )*)(\d+)"


class Panes:
    def __init__(self, screen: Screen, file: FileChange, last_number: int, signs: int = 1) -> None:
        """A line has up to so many `signs`, which stand between two spaces."""
        self._screen, self._digits, self._signs = screen, len(str(last_number)), signs
        self._file, self._has_links = file, bool(screen.address(file))
        gutter, width = self._digits + signs + 2, screen.options.width
        # The cells that are left for text.
        self.whole_width, self.half_width = width - gutter, (width - 1) // 2 - gutter
        self._whole = Pane(max(self.whole_width, 2))
        self._left, self._right = Pane(self.half_width, is_padded=True), Pane(self.half_width)
        self._blank = " " * (gutter + self.half_width)
        self._wrapped = screen.glyphs.wrapped.rjust(self._digits)
        self._divider = screen.paint([(screen.glyphs.divider, "faint", False)])

    def draw_one(self, row: Row) -> str:
        """For a row with one line, or with the same one on both sides."""
        old, new = row
        line = new or old
        assert line
        return "\n".join(self._in_pane(line, self._whole)) + "\n"

    def draw_two(self, row: Row) -> str:
        old, new = row
        drawn = ""
        lefts = self._in_pane(old, self._left) if old else ()
        for left, right in zip_longest(lefts, self._in_pane(new, self._right) if new else ()):
            drawn += f"{left or self._blank}{self._divider}{right or ''}\n"
        return drawn

    def _in_pane(self, line: Line, pane: Pane) -> list[str]:
        sign = f" {line.sign.rjust(self._signs)} "
        gutter = str(line.number or "").rjust(self._digits) + sign
        rows = self._screen.rows(line, gutter, self._wrapped + sign, pane)
        if self._has_links and line.number and self._is_on_disk(line, pane):
            address = self._screen.address(self._file, line.number)
            rows[0] = re.sub(_NUMBER, lambda found: found[1] + linked(found[2], address), rows[0])
        return rows

    def _is_on_disk(self, line: Line, pane: Pane) -> bool:
        """Whether the line's number is one of the new file. In a conflict, both panes' are."""
        if self._file.conflicts:
            return line.kind != "removed" or pane is not self._whole
        return pane is not self._left and line.kind not in ("removed", "moved-from")
