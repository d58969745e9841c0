"""Rematch crowded stretches into fewer blocks, keeping the edit count.

Sliding keeps the matched lines as they are. Sometimes another choice of as many lines falls in
fewer runs: two lines that stand together, in place of two stray blank ones.
"""

from bisect import bisect_left, bisect_right

from ..engine.hunt_szymanski import descending_columns
from ..engine.runs import Change, Items, Run, changes_between, joined

# With these limits the `releases` workload has as few blocks as any minimal diff of it can have
# (benchmarks/fewest_blocks.py). Tighter ones lose blocks; looser ones only cost time.
_SHORT_RUN = 2
_PAIRS_PER_LINE = 4
_LONGEST_CROWD = 5000

# (score, i, j, the path before): a common subsequence that ends in a[i] == b[j].
_Path = tuple[int, int, int, "_Path | None"]


def gather(changes: list[Change], a: Items, b: Items) -> list[Change]:
    gathered: list[Change] = []
    start = 0
    for stop in range(1, len(changes) + 1):
        if stop == len(changes) or changes[stop][0] - changes[stop - 1][1] > _SHORT_RUN:
            crowd = changes[start:stop]
            gathered += _rematch(crowd, a, b) if len(crowd) > 2 else crowd
            start = stop
    return gathered


def _rematch(crowd: list[Change], a: Items, b: Items) -> list[Change]:
    (top, _, left, _), (_, bottom, _, right) = crowd[0], crowd[-1]
    if bottom - top + right - left > _LONGEST_CROWD:
        return crowd
    runs = _fewest_runs(a[top:bottom], b[left:right])
    if runs is None:
        return crowd
    fewer = changes_between(runs, bottom - top, right - left)
    if len(fewer) >= len(crowd):
        return crowd
    return [(i1 + top, i2 + top, j1 + left, j2 + left) for i1, i2, j1, j2 in fewer]


def _fewest_runs(a: Items, b: Items) -> list[Run] | None:
    """Of the longest common subsequences, one with the fewest gaps; None if that costs too much."""
    columns_of = descending_columns(b)
    rows = [(i, columns_of[item]) for i, item in enumerate(a) if item in columns_of]
    if sum(len(columns) for _, columns in rows) > _PAIRS_PER_LINE * (len(a) + len(b)):
        return None
    # The far corner is a last match, so that touching it counts like touching any other.
    rows.append((len(a), [len(b)]))
    # A match is worth more than all the points for following on from another match.
    match_worth = len(a) + 2
    # A staircase of the best path up to each column.
    start: _Path = (0, -1, -1, None)
    columns_seen, scores, paths = [-1], [0], [start]
    on_diagonal = {0: start}
    for i, columns in rows:
        for j in columns:
            step = bisect_left(columns_seen, j)
            before = paths[step - 1]
            score = before[0] + match_worth
            touching = on_diagonal.get(j - i)
            if touching and touching[1] == i - 1 and touching[0] >= before[0]:
                before, score = touching, score + 1
            path = on_diagonal[j - i] = (score, i, j, before)
            if step == len(scores) or columns_seen[step] > j or scores[step] < score:
                stop = bisect_right(scores, score, step)
                columns_seen[step:stop], scores[step:stop], paths[step:stop] = [j], [score], [path]
    matches = []
    while before[3] is not None:
        matches.append((before[1], before[2], 1))
        before = before[3]
    return joined(reversed(matches))
