"""The marks of a merge's combined diff, in which each parent is compared with the result."""

from ..compare.hunks import Merge
from ..engine.runs import Change
from .analysis import AlignedHunk
from .words.marks import BlockMarks, Marks, Ranges, is_huge, mark_block
from .words.tokens import Links


def mark_merge(change: Change, aligned: AlignedHunk, merge: Merge) -> BlockMarks:
    """A line of the result is marked wherever it differs from any parent that had its like.

    From `f(a * 2, "eur")` and `f(a, "usd")` to `f(a * 2, "usd")`, those are `* 2` and `usd`.
    """
    old, new = aligned.hunk.old[change.old], aligned.hunk.new[change.new]
    old_signs, new_signs = merge.old_signs[change.old], merge.new_signs[change.new]
    marked = BlockMarks([None] * len(old), [None] * len(new), {})
    if not (old and new) or is_huge(old, new):
        return marked
    links: Links = {}
    for parent in range(len(old_signs[0])):
        removed = [x for x, signs in enumerate(old_signs) if signs[parent] == "-"]
        added = [y for y, signs in enumerate(new_signs) if signs[parent] == "+"]
        own = mark_block([old[x] for x in removed], [new[y] for y in added], aligned.token_rules)
        for x, marks in zip(removed, own.old):
            marked.old[x] = _united(marked.old[x], marks)
        for y, marks in zip(added, own.new):
            marked.new[y] = _united(marked.new[y], marks)
        # Only one parent's lines can sit opposite the result's.
        links = links or {(removed[x], added[y]): shared for (x, y), shared in own.links.items()}
    return marked._replace(links=links)


def _united(one: Marks, other: Marks) -> Marks:
    if one is None or other is None:
        return other if one is None else one
    united: Ranges = []
    for start, stop in sorted(one + other):
        if united:
            last_start, last_stop = united[-1]
            if start <= last_stop:
                united[-1] = last_start, max(last_stop, stop)
                continue
        united.append((start, stop))
    return united
