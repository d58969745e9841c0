"""Compute the marks, partner and emphasis of each changed line, for the JSON output.

A view may draw a context line as changed, but JSON keeps the hunk's own signs and has no marks on
context lines. A hunk that would lose a mark in that way is analysed again with its context left
alone, so that the unmarked text of the two sides is still equal.
"""

from ..compare.model import FileChange
from ..text.ignore import Ignore
from ..text.tokens import SPACE
from .analysis import AlignedHunk, HunkAnalysis
from .blocks import neighbours
from .edits import find_edits, remarks_on
from .files import analyse_file, analyse_hunks
from .words.indentation import changed_indentation, with_indentation
from .words.marks import Marks, Ranges, all_text, mark_block
from .words.tokens import TokenRules


def analyse_for_lines(change: FileChange, context: int, finds_moves: bool) -> list[HunkAnalysis]:
    """Return an analysis of each hunk of a file, in which no context line has marked text.

    Analysing one hunk again can change the moves in the others, so this repeats until none is
    affected.
    """
    analyses = analyse_file(change._replace(conflicts=()), context, finds_moves).hunks
    while True:
        losing = [_marks_context(analysis) for analysis in analyses]
        if not any(losing):
            return analyses
        hunks = [
            AlignedHunk(analysis.hunk, change, keeps_signs=True) if loses else analysis.aligned
            for analysis, loses in zip(analyses, losing)
        ]
        analyses = analyse_hunks(hunks, finds_moves)


def _marks_context(analysis: HunkAnalysis) -> bool:
    """Return True if the edits would mark a non-blank line that the hunk has as context."""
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
    """What is known so far about the lines on one side of a hunk, by their indexes."""

    def __init__(self, analysis: HunkAnalysis, is_new: bool) -> None:
        size = len(analysis.hunk.lines(is_new))
        self.marks: list[Marks] = [[]] * size  # a line that is drawn as context has no marks
        self.partners: dict[int, int] = {}
        self.emphasis: dict[int, Ranges] = {}
        self.is_changed = bytearray(size)
        self.done = 0  # the lines above this index are complete
        for change in analysis.hunk.changes:
            lines = change.side(is_new)
            self.is_changed[lines.start : lines.stop] = b"\1" * len(lines)


class EditsByLine:
    """The facts about both sides of a hunk, computed on demand so that output can be streamed."""

    def __init__(self, analysis: HunkAnalysis) -> None:
        self._analysis = analysis
        self.old, self.new = LineFacts(analysis, is_new=False), LineFacts(analysis, is_new=True)
        self.remarks: dict[int, list[str]] = {}  # by the index of a new line
        self._edits = find_edits(analysis)

    def reach(self, side: LineFacts, line: int) -> None:
        """Compute edits until the facts about this line of `side` are complete."""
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


def emphasis(
    old: str, new: str, old_marks: Marks, new_marks: Marks, ignore: Ignore
) -> tuple[Ranges, Ranges]:
    """Return the ranges in which an old line and its new partner differ, for JSON's `emphasis`.

    Outside these ranges the two lines are equal except for whitespace. That is usually true of the
    marks that they already have. It is not if tokens moved to or from another line, and then the
    two lines are compared again on their own. Any change of indentation is included.
    """
    if _unmarked(old, old_marks) != _unmarked(new, new_marks):
        (old_marks,), (new_marks,), _ = mark_block([old], [new], TokenRules(ignore))
    was, now = _as_ranges(old, old_marks), _as_ranges(new, new_marks)
    if any(changed_indentation(old, new, ignore)):
        return with_indentation(was, old, new) or [], with_indentation(now, new, old) or []
    return was, now


def _as_ranges(line: str, marks: Marks) -> Ranges:
    """Return the marks, or a range over all of the line's text if they are None."""
    return all_text(line) if marks is None else marks


def _unmarked(line: str, marks: Marks) -> str:
    """Return the text of a line without its marked ranges and without spaces."""
    text, done = "", 0
    for start, stop in _as_ranges(line, marks):
        text, done = text + line[done:start], stop
    return (text + line[done:]).replace(" ", "").strip(SPACE)
