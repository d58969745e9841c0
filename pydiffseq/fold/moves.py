"""Fold the lines of a moved block that arrived unedited."""

from collections.abc import Iterator, Sequence

from ..detail.analysis import Move
from ..engine.align import align
from ..text.tokens import indentation
from .layout import ParsedFile
from .model import FoldedFile

# In lines that are not blank. A shorter move is often a change to the order of statements.
_SHORTEST_MOVE = 6


def fold_moves(files: Sequence[FoldedFile], parsed: Sequence[ParsedFile]) -> None:
    """Give the reason "moves" to the unedited lines of each long move, at both of its ends.

    The first line gets none, because it tells the reader what moved. `parsed` has one entry for
    each of the `files`.
    """
    folds_of = {aligned: folds for file in files for aligned, folds in file.hunks.items()}
    parsed_of = {aligned: own for file, own in zip(files, parsed) for aligned in file.hunks}
    for folds in folds_of.values():
        for line, move in folds.analysis.new_moves.items():
            old, new = move.old, move.new
            if line != new.start or old.aligned not in folds_of:
                continue
            if sum(not text.isspace() for text in new.lines) < _SHORTEST_MOVE:
                continue
            for x, y in _unedited_lines(move, parsed_of[old.aligned], parsed_of[new.aligned]):
                folds_of[old.aligned].reasons[False][old.start + x] = "moves"
                folds.reasons[True][new.start + y] = "moves"


def _unedited_lines(
    move: Move, old_file: ParsedFile, new_file: ParsedFile
) -> Iterator[tuple[int, int]]:
    """Yield the (old, new) offsets in the block of each unedited line, except the first line.

    Two lines may differ in indentation only where the parser proves that it has no meaning. If
    the first line is re-indented without that proof, nothing is yielded.
    """
    old, new = move.old.lines, move.new.lines

    def keeps_meaning(x: int, y: int) -> bool:
        if old[x][: indentation(old[x])] == new[y][: indentation(new[y])]:
            return True
        old_is_free = old_file.may_reindent(move.old.first_number - 1 + x, is_new=False)
        return old_is_free and new_file.may_reindent(move.new.first_number - 1 + y, is_new=True)

    old_texts, new_texts = ([line.lstrip(" \t") for line in side] for side in (old, new))
    runs = align(old_texts, new_texts).runs
    # Shorter runs would all be context of the edits between them, so no file is parsed for them.
    if all(size < _SHORTEST_MOVE for _, _, size in runs) or not keeps_meaning(0, 0):
        return
    for i, j, size in runs:
        for x, y in zip(range(i, i + size), range(j, j + size)):
            if x and y and keeps_meaning(x, y):
                yield x, y
