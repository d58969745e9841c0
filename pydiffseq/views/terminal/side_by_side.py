"""Two panes of equal text width, or one for a file that is only added or only removed."""

from collections.abc import Iterator
from itertools import chain

from ...detail.analysis import HunkAnalysis
from ..rows.lines import FileRows, Row
from .layout import LineLayout
from .panes import Panes
from .screen import Screen
from .styled import StyledRow

# In cells. With less room for text than this, the unified layout is all that can be read.
_NARROWEST_PANE = 4


class SideBySide(LineLayout):
    def __init__(self, rows: FileRows, screen: Screen) -> None:
        super().__init__(rows, screen)
        self._panes = Panes(screen, self.file.change, rows.last_number)
        self._is_one_sided = rows.is_one_sided

    @property
    def fits(self) -> bool:
        """Whether there is room for the panes, and the file is no merge, which has more sides."""
        is_merge = any(analysis.hunk.merge for analysis in self.file.hunks)
        room = self._panes.whole_width if self._is_one_sided else self._panes.half_width
        return room >= _NARROWEST_PANE and not is_merge

    def heading(self, analysis: HunkAnalysis) -> Iterator[StyledRow]:
        if analysis.hunk.is_continued:
            return
        path = self.file_rows.heading(analysis)
        if path or analysis is not self.file.hunks[0]:
            yield from self.screen.ruled(path, self.screen.glyphs.rule, "function")

    def rows(self, analysis: HunkAnalysis) -> Iterator[Row]:
        rows = chain.from_iterable(self.file_rows.stretches(analysis))
        if not self.screen.options.suppress_common_lines:
            return rows
        return ((old, new) for old, new in rows if not (old and old.kind == "context"))

    def _draw_lines(self, row: Row) -> list[StyledRow]:
        return self._panes.draw_one(row) if self._is_one_sided else self._panes.draw_two(row)
