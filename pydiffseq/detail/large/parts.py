"""Cut a long hunk into short ones, so that the viewer can draw any place without the rest."""

from collections.abc import Iterator
from itertools import pairwise

from ...compare.hunks import TextHunk
from ...engine.runs import Change
from ..analysis import HunkAnalysis, Move
from ..words.marks import is_huge
from .cuts import divided
from .windows import windows

# A part has about this many lines, counting both sides, and takes about 10 ms to mark.
_PART = 200
# A hunk of up to this many lines is left whole, so that it looks exactly as it does in the pager.
_LONGEST_WHOLE = 800


def in_parts(analysis: HunkAnalysis) -> list[HunkAnalysis]:
    """Return the consecutive parts of a long hunk, or just the hunk if short or a conflict."""
    hunk = analysis.hunk
    if len(hunk.old) + len(hunk.new) <= _LONGEST_WHOLE or hunk.conflict:
        return [analysis]
    if not (analysis.old_moves or analysis.new_moves):
        # Each part is realigned when it is drawn, which is far quicker than the whole at once.
        parts = map(hunk.part, _extents(hunk))
        return [HunkAnalysis(analysis.aligned.like(part), {}, {}) for part in parts]
    return [
        HunkAnalysis(
            analysis.aligned.part(extent),
            _moves_within(analysis.old_moves, extent.side(is_new=False)),
            _moves_within(analysis.new_moves, extent.side(is_new=True)),
        )
        for extent in _extents(hunk._replace(changes=analysis.aligned.changes))
    ]


def _moves_within(moves: dict[int, Move], lines: range) -> dict[int, Move]:
    """Return the moves of these lines, with the indexes counted from the first of them.

    The line just above is included as -1, so that a move which continues from there can be
    recognized.
    """
    return {at - lines.start: moves[at] for at in range(lines.start - 1, lines.stop) if at in moves}


def _extents(hunk: TextHunk) -> list[Change]:
    """Return consecutive ranges of a few hundred lines each that cover the hunk."""
    cuts = [(0, 0)]
    for i, j in _possible_cuts(hunk):
        if i + j >= sum(cuts[-1]) + _PART:
            cuts.append((i, j))
    end = len(hunk.old), len(hunk.new)
    if cuts[-1] != end:
        cuts.append(end)
    return [Change(i1, i2, j1, j2) for (i1, j1), (i2, j2) in pairwise(cuts)]


def _possible_cuts(hunk: TextHunk) -> Iterator[tuple[int, int]]:
    """Yield the (old, new) positions at which the hunk may be cut, in order.

    They lie in the context, or between the windows of a huge change. Any other change stays whole.
    """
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
