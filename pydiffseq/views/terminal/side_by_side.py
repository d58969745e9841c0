"""The renderer with the old file in the left pane and the new file in the right."""

from collections.abc import Iterable, Iterator
from itertools import chain

from ...detail.analysis import HunkAnalysis
from ..rows.lines import FileRows, Row
from .panes import Panes
from .renderer import LineRenderer
from .screen import Screen, StyledRow

# If a pane would have fewer cells for text than this, the file gets one column even under -y.
_NARROWEST_PANE = 4


class SideBySideRenderer(LineRenderer):
    """Draws two panes of equal width, or one for a file that is wholly added or removed."""

    def __init__(self, rows: FileRows, screen: Screen) -> None:
        super().__init__(rows, screen)
        self._panes = Panes(screen, self.file.change, rows.last_number)
        self._is_one_sided = rows.is_one_sided

    def suits_file(self) -> bool:
        """Return False if the file should be drawn in one column instead.

        That is so for a merge, which has more than two sides, and on a tiny screen. If the user has
        not asked for two panes, it is also so when too many of the file's lines would wrap.
        """
        if any(analysis.hunk.merge for analysis in self.file.hunks):
            return False
        if self._is_one_sided:
            return self._panes.whole_width >= _NARROWEST_PANE
        has_room = self._panes.half_width >= _NARROWEST_PANE
        return has_room and self._panes.suit(self._drawn(is_new=False), self._drawn(is_new=True))

    def _drawn(self, is_new: bool) -> Iterator[str]:
        """Yield the text of one side's drawn lines. Context is counted once, with the new side."""
        for analysis in self.file.hunks:
            hunk = analysis.hunk
            if self.file_rows.has_folds:
                # Only the rows say which lines are folded. Otherwise they are not worth making.
                lines = (row[is_new] for row in self.rows(analysis))
                numbered = (line for line in lines if line and line.number)
                yield from (line.content.text for line in numbered if is_new or line.sign == "-")
            elif is_new:
                yield from hunk.new
            else:
                yield from chain.from_iterable(hunk.old[change.old] for change in hunk.changes)

    def heading(self, analysis: HunkAnalysis) -> Iterable[StyledRow]:
        return self._hunk_rule(analysis, self.screen.options.line_numbers is not False)

    def rows(self, analysis: HunkAnalysis) -> Iterator[Row]:
        rows = chain.from_iterable(self.file_rows.stretches(analysis))
        if not self.screen.options.suppress_common_lines:
            return rows
        return ((old, new) for old, new in rows if not (old and old.kind == "context"))

    def _draw_lines(self, row: Row) -> list[StyledRow]:
        return self._panes.draw_one(row) if self._is_one_sided else self._panes.draw_two(row)
