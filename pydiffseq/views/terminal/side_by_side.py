"""Two panes of equal text width, or one for a file that is only added or only removed."""

from collections.abc import Iterable, Iterator
from itertools import zip_longest

from ...detail.analysis import HunkAnalysis
from ...detail.files import FileAnalysis
from ..rows import FileRows, Line, Row
from .layout import Layout
from .screen import Pane, Screen

# In cells. With less room for text than this, the unified layout is all that can be read.
_NARROWEST_PANE = 4
# The cells of a gutter besides its number: a sign between two spaces.
_SIGN_CELLS = 3


class SideBySide(Layout):
    def __init__(self, file: FileAnalysis, rows: FileRows, screen: Screen) -> None:
        super().__init__(file, rows, screen)
        self._digits = len(str(rows.last_number))
        self._is_one_sided = rows.is_one_sided
        gutter, width = self._digits + _SIGN_CELLS, screen.options.width
        text_width = width - gutter if self._is_one_sided else (width - 1) // 2 - gutter
        self._left, self._right = Pane(text_width, is_padded=True), Pane(text_width)
        self._blank = " " * (gutter + text_width)
        self._wrapped = screen.glyphs.wrapped.rjust(self._digits)
        self._divider = screen.paint([(screen.glyphs.divider, "faint", False)])

    @property
    def fits(self) -> bool:
        """A merge has more sides than two."""
        is_merge = any(analysis.hunk.merge for analysis in self.file.hunks)
        return self._right.width >= _NARROWEST_PANE and not is_merge

    def heading(self, analysis: HunkAnalysis) -> Iterator[str]:
        path = self._rows.heading(analysis)
        if path or analysis is not self.file.hunks[0]:
            yield from self._screen.ruled(path, self._screen.glyphs.rule, "function")

    def ordered(self, stretch: Iterable[Row]) -> Iterable[Row]:
        if self._screen.options.common_lines:
            return stretch
        return ((old, new) for old, new in stretch if not (old and old.kind == "context"))

    def draw_row(self, row: Row) -> str:
        old, new = row
        if self._is_one_sided:
            return "\n".join(self._in_pane(new or old, self._right)) + "\n"
        drawn = ""
        for left, right in zip_longest(
            self._in_pane(old, self._left), self._in_pane(new, self._right)
        ):
            drawn += f"{left or self._blank}{self._divider}{right or ''}\n"
        return drawn

    def _in_pane(self, line: Line | None, pane: Pane) -> list[str]:
        if line is None:
            return []
        sign = f" {line.sign} "
        number = str(line.number or "").rjust(self._digits)
        return self._screen.rows(line, number + sign, self._wrapped + sign, pane)
