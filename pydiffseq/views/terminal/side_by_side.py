"""Two panes of equal text width, or one for a file that is only added or only removed."""

from collections.abc import Iterator
from itertools import chain

from ...detail.analysis import HunkAnalysis
from ...detail.files import FileAnalysis
from ..rows import FileRows, Row
from .layout import Layout
from .panes import Panes
from .screen import Screen

# In cells. With less room for text than this, the unified layout is all that can be read.
_NARROWEST_PANE = 4


class SideBySide(Layout):
    def __init__(self, file: FileAnalysis, rows: FileRows, screen: Screen) -> None:
        super().__init__(file, rows, screen)
        self._panes = Panes(screen, file.change, rows.last_number)
        self._is_one_sided = rows.is_one_sided

    @property
    def fits(self) -> bool:
        """A merge has more sides than two."""
        is_merge = any(analysis.hunk.merge for analysis in self.file.hunks)
        room = self._panes.whole_width if self._is_one_sided else self._panes.half_width
        return room >= _NARROWEST_PANE and not is_merge

    def heading(self, analysis: HunkAnalysis) -> Iterator[str]:
        if analysis.hunk.is_continued:
            return
        path = self._rows.heading(analysis)
        if path or analysis is not self.file.hunks[0]:
            yield from self._screen.ruled(path, self._screen.glyphs.rule, "function")

    def rows(self, analysis: HunkAnalysis) -> Iterator[Row]:
        rows = chain.from_iterable(self._rows.stretches(analysis))
        if self._screen.options.common_lines:
            return rows
        return ((old, new) for old, new in rows if not (old and old.kind == "context"))

    def draw_row(self, row: Row) -> str:
        return self._panes.draw_one(row) if self._is_one_sided else self._panes.draw_two(row)
