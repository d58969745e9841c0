"""The results of folding: which lines of a hunk are hidden, and a file's and a commit's summary."""

from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from ..detail.analysis import AlignedHunk, HunkAnalysis
from ..detail.edits import Edit, find_edits
from ..detail.files import FileAnalysis
from ..engine.runs import Change

if TYPE_CHECKING:
    from ..tables.changes import TableChanges

SIDES = False, True  # the values of `is_new`


class HunkFolds:
    """The folding state of one hunk. All line indexes count from the hunk's start.

    Each kind of fold first gives a *reason* (its own name) to the lines that it can account for.
    selection.py then chooses which of those lines are really hidden.
    """

    def __init__(self, analysis: HunkAnalysis) -> None:
        self.analysis, self.hunk = analysis, analysis.hunk
        # For each side, by `is_new`: the reason of each line that has one.
        self.reasons: dict[bool, dict[int, str]] = {False: {}, True: {}}
        # The ranges passed to `fold`. Each is drawn whole or hidden whole.
        self.pieces: list[Change] = []
        # The (is_new, index) of lines that must be drawn, even if unchanged or given a reason.
        self.pinned: set[tuple[bool, int]] = set()
        # The ranges that are hidden in the end, in order. They include unchanged lines.
        self.hidden: list[Change] = []

    @cached_property
    def edits(self) -> list[Edit]:
        """Return the hunk's edits, as a view draws them."""
        return list(find_edits(self.analysis))

    def copy(self) -> "HunkFolds":
        """Return a copy on which folds can be tried without changing this one."""
        other = HunkFolds(self.analysis)
        other.edits, other.pieces = self.edits, list(self.pieces)
        other.reasons = {is_new: dict(reasons) for is_new, reasons in self.reasons.items()}
        return other

    def fold(self, lines: Change, kind: str) -> None:
        """Give these old and new lines a reason to be hidden, as one piece."""
        self.pieces.append(lines)
        for is_new, reasons in self.reasons.items():
            reasons.update(dict.fromkeys(lines.side(is_new), kind))

    def is_free(self, lines: Change) -> bool:
        """Return True if none of these lines has a reason yet or is part of a move."""
        return not any(
            at in reasons or at in self.analysis.moves(is_new)
            for is_new, reasons in self.reasons.items()
            for at in lines.side(is_new)
        )

    @cached_property
    def _changed_in_patch(self) -> dict[bool, set[int]]:
        """Return the lines that the patch removes and adds, by `is_new`."""
        changes = [change for change in self.hunk.changes if change not in self.hunk.ignored]
        return {side: {at for each in changes for at in each.side(side)} for side in SIDES}

    def count_folded(self, lines: Change) -> Counter[str]:
        """Count the patch's changed lines within one hidden range, by reason.

        A view realigns a hunk, so it may treat a line as unchanged that the patch removes and
        adds. Such a line has no reason of its own, and counts under the range's commonest one.
        """
        places = [(is_new, at) for is_new in SIDES for at in lines.side(is_new)]
        reasons = Counter(self.reasons[side][at] for side, at in places if at in self.reasons[side])
        ((commonest, _),) = reasons.most_common(1)
        return Counter(
            self.reasons[is_new].get(at, commonest)
            for is_new, at in places
            if at in self._changed_in_patch[is_new]
        )

    def count_drawn(self) -> int:
        """Count the lines that are drawn as removed or added."""
        total = 0
        for is_new in SIDES:
            changed = {at for edit in self.edits for at in edit.change.side(is_new)}
            total += len(changed.difference(*(lines.side(is_new) for lines in self.hidden)))
        return total


class Repeat(NamedTuple):
    """One entry in a commit's list of repeated edits."""

    # The old and new text of each part. `try!(x)` to `x?` has two: ("try!(", "") and (")", "?").
    parts: tuple[tuple[str, str], ...]
    area: str  # "code", "strings", "comments", "data" or "prose"
    times: int
    files: int
    still_old: int = 0  # how many new lines still contain the old text
    already_new: int = 0  # how many old lines already contained the new text


class Totals(NamedTuple):
    """The numbers of a commit's changed lines that are drawn and hidden."""

    shown: int
    folded: Counter[str]  # by kind


class FoldedFile(NamedTuple):
    """One file of a commit, with its folds."""

    file: FileAnalysis  # has no hunks if the file is generated or a table
    hunks: dict[AlignedHunk, HunkFolds]  # empty if no lines of the file can be folded separately
    kind: str | None = None  # "generated", "deleted" or "tables" if the whole file is folded
    why: str = ""  # the evidence that it is generated
    table: "TableChanges | None" = None
    repeats: Sequence[Repeat] = ()  # set on the commit's first file only
    totals: Totals | None = None  # set on the commit's last file only

    def count_folded(self) -> Counter[str]:
        """Count the file's hidden changed lines, by kind."""
        if self.kind:
            lines = self.file.change.lines
            return Counter({self.kind: lines.added + lines.removed})
        counts = (each.count_folded(lines) for each in self.hunks.values() for lines in each.hidden)
        return sum(counts, Counter())

    def count_drawn(self) -> int:
        """Count the file's lines that are drawn as removed or added."""
        if self.hunks:
            return sum(folds.count_drawn() for folds in self.hunks.values())
        lines = self.file.change.lines
        return 0 if self.kind else lines.added + lines.removed
