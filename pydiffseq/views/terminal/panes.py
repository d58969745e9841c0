"""Lines with their numbers, in one pane or in two of equal width."""

from itertools import zip_longest

from ..rows import Line, Row
from .screen import Pane, Screen


class Panes:
    def __init__(self, screen: Screen, last_number: int, signs: int = 1) -> None:
        """A line has up to so many `signs`, which stand between two spaces."""
        self._screen, self._digits, self._signs = screen, len(str(last_number)), signs
        gutter, width = self._digits + signs + 2, screen.options.width
        # The cells that are left for text.
        self.whole_width, self.half_width = width - gutter, (width - 1) // 2 - gutter
        self._whole = Pane(max(self.whole_width, 2))
        self._left, self._right = Pane(self.half_width, is_padded=True), Pane(self.half_width)
        self._blank = " " * (gutter + self.half_width)
        self._wrapped = screen.glyphs.wrapped.rjust(self._digits)
        self._divider = screen.paint([(screen.glyphs.divider, "faint", False)])

    def draw_one(self, line: Line | None) -> str:
        return "\n".join(self._in_pane(line, self._whole)) + "\n"

    def draw_two(self, row: Row) -> str:
        old, new = row
        drawn = ""
        for left, right in zip_longest(
            self._in_pane(old, self._left), self._in_pane(new, self._right)
        ):
            drawn += f"{left or self._blank}{self._divider}{right or ''}\n"
        return drawn

    def _in_pane(self, line: Line | None, pane: Pane) -> list[str]:
        if line is None:
            return []
        sign = f" {line.sign.rjust(self._signs)} "
        number = str(line.number or "").rjust(self._digits)
        return self._screen.rows(line, number + sign, self._wrapped + sign, pane)
