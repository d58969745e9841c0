"""The edits by line of the hunk itself, for JSON, which keeps the hunk's own signs."""

from collections import Counter

from .analysis import HunkAnalysis
from .edits import find_edits, remarks_on
from .marks import Marks

# In lines. Handing marks over holds back a hunk's first line until its last is done.
_LONGEST_FOR_HANDING_OVER = 2000


class LineFacts:
    """What is known of the lines of one side, by their index."""

    def __init__(self, analysis: HunkAnalysis, is_new: bool) -> None:
        size = len(analysis.hunk.lines(is_new))
        self.marks: list[Marks] = [[]] * size  # a line that the views draw as context has none
        self.partners: dict[int, int] = {}
        self.is_changed = bytearray(size)
        self.done = 0
        for change in analysis.hunk.changes:
            lines = change.side(is_new)
            self.is_changed[lines.start : lines.stop] = b"\1" * len(lines)


class EditsByLine:
    """Worked out only as far as it is asked for, so that a huge hunk is written as it goes."""

    def __init__(self, analysis: HunkAnalysis) -> None:
        self._analysis, self._edits = analysis, find_edits(analysis)
        self.old, self.new = LineFacts(analysis, is_new=False), LineFacts(analysis, is_new=True)
        self.remarks: dict[int, list[str]] = {}  # by new line
        hunk = analysis.hunk
        if len(hunk.changes) > 1 and len(hunk.old) <= _LONGEST_FOR_HANDING_OVER:
            self.reach(self.old, len(hunk.old))
            self._hand_over(self.old, is_new=False)
            self._hand_over(self.new, is_new=True)

    def reach(self, side: LineFacts, line: int) -> None:
        """Work out the edits down to this line."""
        old, new = self.old, self.new
        while side.done <= line and (edit := next(self._edits, None)):
            change = edit.change
            old.marks[change.old], new.marks[change.new] = edit.old_marks, edit.new_marks
            for x, y in edit.pairs:
                if old.is_changed[x] and new.is_changed[y]:
                    old.partners[x], new.partners[y] = y, x
            if remarks := remarks_on(edit, self._analysis):
                self.remarks[new.is_changed.find(1, change.new_start, change.new_stop)] = remarks
            old.done, new.done = change.old_stop, change.new_stop

    def _hand_over(self, side: LineFacts, is_new: bool) -> None:
        """Where the views mark a context line in place of an equal changed one, mark that one.

        If `x` becomes `x`, `x`, the hunk may add the first and the views the second.
        """
        keys, moves = self._analysis.aligned.keys(is_new), self._analysis.moves(is_new)
        lines = list(enumerate(side.marks))
        owed = Counter(keys[at] for at, marks in lines if marks is None and not side.is_changed[at])
        for at, marks in lines if owed else ():
            is_explained = at in side.partners or at in moves
            if marks == [] and side.is_changed[at] and not is_explained and owed[keys[at]]:
                owed[keys[at]] -= 1
                side.marks[at] = None
