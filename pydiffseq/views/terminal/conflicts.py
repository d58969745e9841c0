"""The renderer for a file with merge conflicts."""

from collections.abc import Iterator

from ...detail.analysis import HunkAnalysis
from ..rows.conflicts import ConflictRows, conflict_title, what_is_compared
from ..rows.lines import FileRows, Line, Row, stacked
from ..rows.spans import Content
from ..titles import counted
from .panes import Panes
from .renderer import LineRenderer, Shown
from .screen import Screen, StyledRow

# Panes of fewer cells than this wrap most code, so the sides are drawn one above the other.
_NARROWEST_PANE = 32
# This fills an empty pane, since a row with no left line is drawn at the full width.
_BLANK = Line(None, "context", " ", Content(""))


class ConflictRenderer(LineRenderer):
    """Draws each conflict in two panes if they fit, and the rest of the file in one column."""

    def __init__(self, rows: FileRows, screen: Screen, is_wide: bool) -> None:
        super().__init__(rows, screen)
        file = self.file
        merges = (analysis.hunk.merge for analysis in file.hunks)
        signs = (len(sign) for merge in merges if merge for sign in merge.new_signs[:1])
        self._panes = Panes(screen, file.change, rows.last_number, max(signs, default=1))
        ours = (line for conflict in file.change.conflicts for line in conflict.ours.lines)
        theirs = (line for conflict in file.change.conflicts for line in conflict.theirs.lines)
        has_room = is_wide and self._panes.half_width >= _NARROWEST_PANE
        self._is_wide = has_room and self._panes.suit(ours, theirs)
        self.replaces_panes = is_wide and not self._is_wide
        self._after_conflict = {
            below.aligned for above, below in zip(file.hunks, file.hunks[1:]) if above.hunk.conflict
        }

    def _title(self) -> Iterator[StyledRow]:
        change = self.file.change
        return self.screen.header(
            change, counted(len(change.conflicts), "conflict"), has_counts=False
        )

    def heading(self, analysis: HunkAnalysis) -> Iterator[StyledRow]:
        """Yield a conflict's title, a rule after a conflict, or an ellipsis for skipped lines."""
        screen, hunk = self.screen, analysis.hunk
        if hunk.conflict:
            title = conflict_title(hunk.conflict, self.file.change)
            path = self.file_rows.heading(analysis, width=screen.rule_room - len(title + ": "))
            yield from screen.ruled(title + (path and f": {path}"), screen.glyphs.rule, "symbol")
            yield from screen.say(what_is_compared(hunk.conflict), "faint")
        elif hunk.is_continued:
            if analysis.aligned in self._after_conflict:
                yield from screen.ruled("", screen.glyphs.rule, "")
        elif analysis is not self.file.hunks[0]:
            yield from screen.say(screen.glyphs.ellipsis, "faint")

    def rows(self, analysis: HunkAnalysis) -> Iterator[Row]:
        """Return the hunk's rows. A row with no left line is drawn at the full width."""
        if not (conflict := analysis.hunk.conflict):
            rows = (
                row for stretch in self.file_rows.stretches(analysis) for row in stacked(stretch)
            )
            return ((None, new or old) for old, new in rows)
        sides = ConflictRows(conflict, self.file.change, self.screen.options, self.screen.cells)
        if self._is_wide:
            return ((ours or _BLANK, theirs or _BLANK) for ours, theirs in sides.side_by_side())
        return ((None, line) for line in sides.one_above_the_other())

    def _draw_lines(self, row: Row) -> list[StyledRow]:
        left, right = row
        if left is None:
            return self._panes.draw_one(row)
        return self._panes.draw_two((left, None if right is _BLANK else right))

    def shown_by(self, row: Row) -> Shown:
        """Return what the row shows. Both panes' numbers are lines of the file on disk."""
        shown = super().shown_by(row)
        numbers = (line.number for line in row if line and line.kind != "removed")
        return shown._replace(old=None, new=next(filter(None, numbers), None))
