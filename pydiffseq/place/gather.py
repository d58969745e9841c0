"""Rematch crowded stretches into fewer blocks, keeping the edit count.

Sliding keeps the matched lines as they are. Sometimes another choice of as many lines falls in
fewer runs: two lines that stand together, in place of two stray blank ones.
"""

from ..engine.chains import Prices, all_pairs, best_runs
from ..engine.runs import Change, Items, changes_between, crowds, moved_by

# With these limits the `releases` workload has as few blocks as any minimal diff of it can have
# (benchmarks/fewest_blocks.py). Tighter ones lose blocks; looser ones only cost time.
_SHORT_RUN = 2
_PAIRS_PER_LINE = 4
_LONGEST_CROWD = 5000


def gather(changes: list[Change], a: Items, b: Items) -> list[Change]:
    gathered: list[Change] = []
    for crowd in crowds(changes, _SHORT_RUN):
        gathered += _rematch(crowd, a, b) if len(crowd) > 2 else crowd
    return gathered


def _rematch(crowd: list[Change], a: Items, b: Items) -> list[Change]:
    (top, _, left, _), (_, bottom, _, right) = crowd[0], crowd[-1]
    n, m = bottom - top, right - left
    if n + m > _LONGEST_CROWD:
        return crowd
    pairs = all_pairs(a[top:bottom], b[left:right], _PAIRS_PER_LINE * (n + m))
    if pairs is None:
        return crowd
    # A match is worth more than all the gaps that there can be.
    runs = best_runs(pairs, Prices([n + 2] * n, 1, [0] * (n + 1), [0] * (m + 1)))
    fewer = changes_between(runs, n, m)
    return moved_by(fewer, top, left) if len(fewer) < len(crowd) else crowd
