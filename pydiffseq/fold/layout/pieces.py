"""Lines that were only re-wrapped or re-indented."""

import re
from collections.abc import Iterator, Sequence

from ...detail.edits import Edit
from ...engine.runs import Change, moved_by
from ..meaning import MaskedFile
from ..model import HunkFolds

# A comment's leader, and spacing. This only proposes: meaning.py knows what is a comment.
_LAYOUT = re.compile(r"^[ \t]*(?:#+|//[/!]?|\*)(?= )|[ \t\n]+").sub
# In lines of both sides. No statement or paragraph is longer.
_LONGEST_PIECE = 400


def fold_hunk(folds: HunkFolds, masked: MaskedFile) -> None:
    """Fold each piece of an edit whose two sides have the same words, and mean the same.

    Blank lines are folded only with all the rest of their edit, or new code would have holes.
    """
    hunk = folds.hunk
    if not masked.grammar:
        return

    def means_the_same(piece: Change) -> bool:
        (in_files,) = moved_by([piece], hunk.old_start, hunk.new_start)
        return masked.mean_the_same(hunk, in_files)

    for edit in folds.edits:
        if not (edit.pairs or _is_blank(edit.change, hunk.old, hunk.new)):
            continue
        blank = []
        for piece in filter(folds.is_free, _pieces(edit, hunk.old, hunk.new)):
            if _is_blank(piece, hunk.old, hunk.new):
                blank.append(piece)
            elif means_the_same(piece):
                folds.fold(piece, "layout")
        drawn = sum(at not in folds.reasons[s] for s in (False, True) for at in edit.change.side(s))
        is_rest_blank = drawn == sum(piece.removed + piece.added for piece in blank)
        # The meaning is asked for last, since that reads the whole file.
        if is_rest_blank and all(map(means_the_same, blank)):
            for piece in blank:
                folds.fold(piece, "layout")


def _is_blank(lines: Change, old: Sequence[str], new: Sequence[str]) -> bool:
    return all(map(str.isspace, old[lines.old])) and all(map(str.isspace, new[lines.new]))


def _pieces(edit: Edit, old: Sequence[str], new: Sequence[str]) -> Iterator[Change]:
    """The shortest runs of old and new lines that have the same text, but for layout.

    Each starts where the last ended, or else at the next two lines that sit opposite.
    """
    x, bottom, y, right = edit.change
    pairs = iter(edit.pairs)
    while x < bottom or y < right:
        if piece := _first_piece(Change(x, bottom, y, right), old, new):
            yield piece
            x, y = piece.old_stop, piece.new_stop
        else:
            x, y = _next_pair(pairs, x, y) or (bottom, right)


def _next_pair(pairs: Iterator[tuple[int, int]], x: int, y: int) -> tuple[int, int] | None:
    return next(((i, j) for i, j in pairs if i >= x and j >= y and (i, j) != (x, y)), None)


def _first_piece(within: Change, old: Sequence[str], new: Sequence[str]) -> Change | None:
    """The fewest lines from the start that have the same text, by taking from the side behind."""
    top, bottom, left, right = within
    is_old_blank = top < bottom and old[top].isspace()
    is_new_blank = left < right and new[left].isspace()
    x, y = top + is_old_blank, left + is_new_blank
    was = now = ""
    while (x, y) == (top, left) or was != now:
        if len(was) <= len(now) and x < bottom:
            was, x = was + _LAYOUT("", old[x]), x + 1
        elif len(now) < len(was) and y < right:
            now, y = now + _LAYOUT("", new[y]), y + 1
        else:
            return None
        if not (was.startswith(now) or now.startswith(was)) or x - top + y - left > _LONGEST_PIECE:
            return None
    piece = Change(top, x, left, y)
    # A line end that came or went, or became CRLF, is more than layout.
    ends = {line[len(line.rstrip("\r\n")) :] for line in (*old[piece.old], *new[piece.new])}
    return piece if ends == {"\n"} else None
