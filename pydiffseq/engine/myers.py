"""Myers' O(ND) method, which is fastest when there are few edits.

It finds an LCS as a shortest path through the table, where an edit costs one and a match is free.
"""

from array import array
from collections.abc import Sequence

from .runs import Items, Run, match_forward

# The work for each point that the search visits, in the units of choose.py.
STEP_COST = 3
# Each point holds 4 bytes, so this many take 160 MB. That is about 8,900 edits.
MAX_STEPS = 40_000_000
# Following a run is charged one step for this many items: repetitive input has long runs on
# every diagonal.
_ITEMS_PER_STEP = 32


def steps_needed(n: int, m: int, at_least: int) -> int:
    """Return the most points that the search can visit, given a lower bound on the LCS length."""
    edits = n + m - 2 * at_least
    return min((edits + 2) ** 2 // 2, (edits + 1) * (min(n, m) + 1))


def solve(a: Items, b: Items, budget: int, probing: bool = False) -> list[Run] | None:
    """Return the runs of an LCS, or None if finding one takes more steps than `budget`.

    With `probing`, also give up as soon as the progress so far suggests that the budget will run
    out.
    """
    n, m = len(a), len(b)
    # fronts[e][d - max(0, e - m)] is the furthest position in `a` that a path can reach with e
    # edits, of which d are deletions.
    fronts: list[Sequence[int]] = []
    starts = [0]
    steps = 0
    for edits in range(n + m + 1):
        steps += len(starts)
        if steps > budget:
            break
        # Steps grow with the square of the distance covered, which predicts the total. The
        # prediction is unreliable during the first steps.
        if probing and steps > budget // 16 + 64 and steps * n * n > 2 * budget * max(starts) ** 2:
            break
        front = []
        offset = edits - 2 * max(0, edits - m)
        for i in starts:
            j = i + offset
            if i < n and j < m and a[i] == b[j]:
                size = match_forward(a, i, b, j, min(n - i, m - j))
                steps += 2 + size // _ITEMS_PER_STEP
                i += size
                j += size
            if i >= n and j >= m:
                return _trace(fronts, n, m)
            front.append(i)
            offset -= 2
        fronts.append(array("i", front))
        starts = [
            inserted if inserted > deleted else deleted + 1
            for deleted, inserted in zip(front, front[1:])  # noqa: RUF007
        ]
        if edits < m:
            starts.insert(0, front[0])
        if edits < n:
            starts.append(front[-1] + 1)
    return None


def _trace(fronts: list[Sequence[int]], n: int, m: int) -> list[Run]:
    """Return the runs of the shortest path, by walking back through the recorded fronts."""
    runs = []
    i = n
    deletions = (len(fronts) + n - m) // 2
    for edits in reversed(range(len(fronts))):
        front = fronts[edits]
        index = deletions - max(0, edits - m)
        inserted = front[index] if index < len(front) else -1
        deleted = front[index - 1] + 1 if index else -1
        start = max(inserted, deleted)
        if start < i:
            runs.append((start, start + edits + 1 - 2 * deletions, i - start))
        if inserted >= deleted:
            i = inserted
        else:
            i, deletions = deleted - 1, deletions - 1
    if i:
        runs.append((0, 0, i))
    runs.reverse()
    return runs


def solve_nearly_equal(a: Items, b: Items) -> list[Run] | None:
    """Return the runs of an LCS if that takes about one pass over the input, or else None."""
    return solve(a, b, (len(a) + len(b)) // 3 + 16, probing=True)
