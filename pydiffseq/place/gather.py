"""Rematch crowded stretches into fewer blocks, keeping the edit count.

Sliding keeps the matched lines as they are. Sometimes another choice of as many lines falls in
fewer runs: two lines that stand together, in place of two stray blank ones.
"""

from ..engine.chains import Prices, all_pairs, best_runs
from ..engine.runs import Change, Items, changes_between, extent, group_changes, moved_by

# With these limits the `releases` workload has as few blocks as any minimal diff of it can have
# (benchmarks/fewest_blocks.py). Tighter ones lose blocks; looser ones only cost time.
_SHORT_RUN = 2  # matched lines between two changes of a group
_PAIRS_PER_LINE = 4
_MOST_LINES = 5000


def gather(changes: list[Change], a: Items, b: Items) -> list[Change]:
    gathered: list[Change] = []
    for group in group_changes(changes, _SHORT_RUN):
        gathered += _rematch(group, a, b) if len(group) > 2 else group
    return gathered


def _rematch(group: list[Change], a: Items, b: Items) -> list[Change]:
    top, bottom, left, right = extent(group)
    n, m = bottom - top, right - left
    if n + m > _MOST_LINES:
        return group
    pairs = all_pairs(a[top:bottom], b[left:right], _PAIRS_PER_LINE * (n + m))
    if pairs is None:
        return group
    # A match is worth more than all the gaps that there can be.
    runs = best_runs(pairs, Prices([n + 2] * n, 1, [0] * (n + 1), [0] * (m + 1)))
    fewer = changes_between(runs, n, m)
    return moved_by(fewer, top, left) if len(fewer) < len(group) else group
