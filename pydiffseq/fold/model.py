"""What the pass finds: the reasons of a hunk's lines, and what is said of a file and a commit."""

from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from ..detail.analysis import AlignedHunk, HunkAnalysis
from ..detail.edits import Edit, find_edits
from ..detail.files import FileAnalysis
from ..engine.runs import Change

if TYPE_CHECKING:
    from ..tables.changes import TableChanges


class HunkFolds:
    """The kind of fold that hides each folded line of a hunk. Tables are keyed by `is_new`."""

    def __init__(self, analysis: HunkAnalysis) -> None:
        self.analysis, self.hunk = analysis, analysis.hunk
        self.reasons: dict[bool, dict[int, str]] = {False: {}, True: {}}

    @cached_property
    def edits(self) -> list[Edit]:
        return list(find_edits(self.analysis))

    @cached_property
    def _counted(self) -> dict[bool, set[int]]:
        """The lines that the patch has as changed. A view may draw more or fewer so."""
        changes = [change for change in self.hunk.changes if change not in self.hunk.ignored]
        return {side: {at for each in changes for at in each.side(side)} for side in (False, True)}

    def fold(self, lines: Change, kind: str) -> None:
        for is_new, reasons in self.reasons.items():
            reasons.update(dict.fromkeys(lines.side(is_new), kind))

    def is_free(self, lines: Change) -> bool:
        """Whether none of these lines is folded yet, or lies in a move."""
        return not any(
            at in reasons or at in self.analysis.moves(is_new)
            for is_new, reasons in self.reasons.items()
            for at in lines.side(is_new)
        )

    def hides(self, lines: Change) -> bool:
        return all(at in self.reasons[side] for side in (False, True) for at in lines.side(side))

    def fold_realigned_lines(self) -> None:
        """Fold the lines that the patch has as changed, but that a view draws as context.

        They are the same text on both sides. Otherwise they could be cut off with the context of
        a fold, and be neither shown nor counted.
        """
        kinds = Counter([*self.reasons[False].values(), *self.reasons[True].values()])
        for kind, _ in kinds.most_common(1):
            for is_new, reasons in self.reasons.items():
                drawn = {at for edit in self.edits for at in edit.change.side(is_new)}
                reasons.update(dict.fromkeys(self._counted[is_new] - drawn, kind))

    def count(self, lines: Iterable[tuple[bool, int]] | None = None) -> Counter[str]:
        """The folded lines by kind: all of them, or those among these (is_new, index)."""
        if lines is None:
            lines = ((is_new, at) for is_new, reasons in self.reasons.items() for at in reasons)
        return Counter(
            self.reasons[is_new][at]
            for is_new, at in lines
            if at in self.reasons[is_new] and at in self._counted[is_new]
        )


class Repeat(NamedTuple):
    """A replacement that is made again and again. Either text may be empty, or whole lines."""

    old: str
    new: str
    times: int
    files: int


class Totals(NamedTuple):
    """The changed lines of a commit."""

    shown: int
    folded: Counter[str]  # by kind


class FoldedFile(NamedTuple):
    file: FileAnalysis  # with all its hunks; with none if it is generated, or a table
    hunks: dict[AlignedHunk, HunkFolds]
    kind: str | None = None  # of a fold that takes the whole file
    why: str = ""  # what makes it a generated file
    table: "TableChanges | None" = None
    repeats: Sequence[Repeat] = ()  # the commit's, with its first file
    totals: Totals | None = None  # the commit's, with its last file

    def count_folded(self) -> Counter[str]:
        """The file's folded lines, by kind."""
        if self.kind:
            lines = self.file.change.lines
            return Counter({self.kind: lines.added + lines.removed})
        return sum((folds.count() for folds in self.hunks.values()), Counter())
