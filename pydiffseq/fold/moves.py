"""The lines of a moved block that came through unedited."""

from collections.abc import Iterator, Sequence

from ..detail.analysis import Move
from ..engine.align import align
from ..text.tokens import indentation
from .meaning import MaskedFile, MaskedText
from .model import FoldedFile


def fold_moves(files: Sequence[FoldedFile], masked: Sequence[MaskedFile]) -> None:
    """Fold the unedited lines of each move in both its places, but for the first."""
    folds = {aligned: each for file in files for aligned, each in file.hunks.items()}
    owners = {hunk.aligned: own for file, own in zip(files, masked) for hunk in file.file.hunks}
    for hunk_folds in folds.values():
        for line, move in hunk_folds.analysis.new_moves.items():
            if line != move.new.start:
                continue
            old, new = move.old, move.new
            is_exact = old.lines == new.lines
            was = None if is_exact else owners[old.aligned].around(old.aligned.hunk, is_new=False)
            now = None if is_exact else owners[new.aligned].around(new.aligned.hunk, is_new=True)
            for x, y in _unedited(move, was, now):
                hunk_folds.reasons[True][new.start + y] = "moves"
                if old.aligned in folds:  # a deleted file may be folded whole
                    folds[old.aligned].reasons[False][old.start + x] = "moves"


def _unedited(
    move: Move, old_text: MaskedText | None, new_text: MaskedText | None
) -> Iterator[tuple[int, int]]:
    """The pairs of lines below the first that say the same, counted from the block's start.

    Their indentation may differ only where it is known to mean nothing. Elsewhere, a block that
    moved to another depth is drawn whole.
    """
    old, new = move.old.lines, move.new.lines

    def may_shift(x: int, y: int) -> bool:
        return bool(
            old_text
            and new_text
            and old_text.may_shift(move.old.first_number - 1 + x)
            and new_text.may_shift(move.new.first_number - 1 + y)
        )

    if old[0][: indentation(old[0])] != new[0][: indentation(new[0])] and not may_shift(0, 0):
        return
    a, b = ([line.lstrip(" \t") for line in side] for side in (old, new))
    for i, j, size in align(a, b).runs:
        for x, y in zip(range(i, i + size), range(j, j + size)):
            if x and y and (old[x] == new[y] or may_shift(x, y)):
                yield x, y
