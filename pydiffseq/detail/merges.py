"""Find the marks in a combined diff, which compares a merge commit with each of its parents."""

from ..compare.hunks import Merge
from ..engine.runs import Change
from .analysis import AlignedHunk
from .words.marks import BlockMarks, Marks, Ranges, is_huge, mark_block
from .words.tokens import Links


def mark_merge(change: Change, aligned: AlignedHunk, merge: Merge) -> BlockMarks:
    """Return the marks of one change in a combined diff, which compares several parents.

    Each parent's lines are compared with the result separately, and the marks are combined. If the
    parents have `f(a * 2, "eur")` and `f(a, "usd")`, and the result is `f(a * 2, "usd")`, the
    result is marked at `* 2` and at `usd`. In a huge or one-sided change, every line gets None.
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
            marked.old[x] = _union(marked.old[x], marks)
        for y, marks in zip(added, own.new):
            marked.new[y] = _union(marked.new[y], marks)
        # Only one parent's lines can be shown beside the result, so the first links are kept.
        links = links or {(removed[x], added[y]): shared for (x, y), shared in own.links.items()}
    return marked._replace(links=links)


def _union(one: Marks, other: Marks) -> Marks:
    """Return the ranges that are in either argument, or None if both are None."""
    if one is None or other is None:
        return other if one is None else one
    union: Ranges = []
    for start, stop in sorted(one + other):
        if union:
            last_start, last_stop = union[-1]
            if start <= last_stop:
                union[-1] = last_start, max(last_stop, stop)
                continue
        union.append((start, stop))
    return union
