"""Cutting a long hunk into short ones, so that any place in it can be drawn without the rest."""

from collections.abc import Iterator
from itertools import pairwise

from ..compare.hunks import TextHunk
from ..engine.runs import Change
from .cuts import divided
from .marks import is_huge
from .windows import windows

# In lines of both sides together. A part of this size is marked in about 10 ms.
_PART = 200
# A shorter hunk is left whole, and so looks exactly as it does in the pager.
_LONGEST_WHOLE = 800


def in_parts(hunk: TextHunk) -> list[TextHunk]:
    if len(hunk.old) + len(hunk.new) <= _LONGEST_WHOLE or hunk.conflict:
        return [hunk]
    cuts = [(0, 0)]
    for i, j in _possible_cuts(hunk):
        if i + j >= sum(cuts[-1]) + _PART:
            cuts.append((i, j))
    if cuts[-1] != (end := (len(hunk.old), len(hunk.new))):
        cuts.append(end)
    return [hunk.part(Change(i1, i2, j1, j2)) for (i1, j1), (i2, j2) in pairwise(cuts)]


def _possible_cuts(hunk: TextHunk) -> Iterator[tuple[int, int]]:
    """In order: points in the context, and the edges of a huge change's windows."""
    i = j = 0
    for change in *hunk.changes, Change(len(hunk.old), len(hunk.old), len(hunk.new), len(hunk.new)):
        yield from zip(range(i, change.old_start, _PART // 2), range(j, len(hunk.new), _PART // 2))
        old, new = hunk.old[change.old], hunk.new[change.new]
        if is_huge(old, new):
            for window, _ in windows(old, new, None):
                is_one_sided = not (window.removed and window.added)
                count = 1 + (window.removed + window.added) // _PART if is_one_sided else 1
                for piece in divided(window, count):
                    yield change.old_start + piece.old_stop, change.new_start + piece.new_stop
        i, j = change.old_stop, change.new_stop
