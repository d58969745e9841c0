"""The edits by line of the hunk itself, for JSON, which keeps the hunk's own signs.

The views may draw a context line as changed, and JSON has no marks on context. A hunk that would
lose a mark that way is analysed with its signs kept, so that what is unmarked is still equal.
"""

from ...compare.model import FileChange
from ..analysis import AlignedHunk, HunkAnalysis
from ..blocks import neighbours
from ..edits import find_edits, remarks_on
from ..files import analyse_file, analyse_hunks
from ..words.marks import Marks, Ranges
from .emphasis import emphasis


def analyse_for_lines(change: FileChange, context: int, finds_moves: bool) -> list[HunkAnalysis]:
    analyses = analyse_file(change._replace(conflicts=()), context, finds_moves).hunks
    while any(losing := list(map(_marks_context, analyses))):
        hunks = [
            AlignedHunk(analysis.hunk, change, keeps_signs=True) if loses else analysis.aligned
            for analysis, loses in zip(analyses, losing)
        ]
        analyses = analyse_hunks(hunks, finds_moves)
    return analyses


def _marks_context(analysis: HunkAnalysis) -> bool:
    """Whether any text is marked in a line that the hunk has as context."""
    hunk, aligned = analysis.hunk, analysis.aligned
    may_cross = aligned.is_realigned or any(len(group) > 1 for group in neighbours(aligned))
    if aligned.keeps_signs or not may_cross:
        return False
    is_changed = {is_new: LineFacts(analysis, is_new).is_changed for is_new in (False, True)}
    return any(
        marks != [] and not is_changed[is_new][at] and not hunk.lines(is_new)[at].isspace()
        for edit in find_edits(analysis)
        for is_new, all_marks in ((False, edit.old_marks), (True, edit.new_marks))
        for at, marks in zip(edit.change.side(is_new), all_marks)
    )


class LineFacts:
    """What is known of the lines of one side, by their index."""

    def __init__(self, analysis: HunkAnalysis, is_new: bool) -> None:
        size = len(analysis.hunk.lines(is_new))
        self.marks: list[Marks] = [[]] * size  # a line that the views draw as context has none
        self.partners: dict[int, int] = {}
        self.emphasis: dict[int, Ranges] = {}
        self.is_changed = bytearray(size)
        self.done = 0
        for change in analysis.hunk.changes:
            lines = change.side(is_new)
            self.is_changed[lines.start : lines.stop] = b"\1" * len(lines)


class EditsByLine:
    """Worked out only as far as it is asked for, so that a huge hunk is written as it goes."""

    def __init__(self, analysis: HunkAnalysis) -> None:
        self._analysis = analysis
        self.old, self.new = LineFacts(analysis, is_new=False), LineFacts(analysis, is_new=True)
        self.remarks: dict[int, list[str]] = {}  # by new line
        self._edits = find_edits(analysis)

    def reach(self, side: LineFacts, line: int) -> None:
        """Work out the edits down to this line."""
        old, new, hunk = self.old, self.new, self._analysis.hunk
        ignore = self._analysis.aligned.ignore
        while side.done <= line and (edit := next(self._edits, None)):
            change = edit.change
            old.marks[change.old], new.marks[change.new] = edit.old_marks, edit.new_marks
            for x, y in edit.pairs:
                if old.is_changed[x] and new.is_changed[y]:
                    old.partners[x], new.partners[y] = y, x
                    old.emphasis[x], new.emphasis[y] = emphasis(
                        hunk.old[x], hunk.new[y], old.marks[x], new.marks[y], ignore
                    )
            if remarks := remarks_on(edit, self._analysis):
                self.remarks[new.is_changed.find(1, change.new_start, change.new_stop)] = remarks
            old.done, new.done = change.old_stop, change.new_stop
