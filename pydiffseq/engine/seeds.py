"""Cutting long, similar input of few kinds of item where an optimal path is proven to pass.

`a` is divided into seeds. Those that `b` has once, in order, lay down a reference path. Any other
path pays an edit for each *clean* seed, one that occurs nowhere off the reference, so it gains
nothing by leaving the reference where that pays less. See docs/algorithms.md.

Without this, the `dense-similar` workload takes three times as long.
"""

from collections import Counter, defaultdict
from itertools import accumulate, compress, count

from .increasing import longest_increasing
from .prepare import Trimmed
from .runs import Items, Run, matched, shifted
from .table import solve_whole

# Input with more kinds than this among so many sampled items has unique lines to anchor on.
_SAMPLE, _KINDS_IN_SAMPLE = 1000, 100
# In items. Longer seeds are too often broken by an edit to lay down a path.
_LONGEST_SEED = 64
# In items. The reference crosses a wider gap without matching anything.
_WIDEST_GAP = 1000


def proven_runs(a: Items, b: Items) -> tuple[list[Run], set[int]] | None:
    """Runs of one optimal path, and the rows at which a gap between them is yet to be solved."""
    if not (both := _as_bytes(a, b)):
        return None
    a, b = both
    size = _seed_size(a, b)
    chain, is_clean = _chain(a, b, size)
    if 2 * size * len(chain) < min(len(a), len(b)):
        return None
    clean_before = list(accumulate(is_clean, initial=0))
    # At each stop of the reference: its edits so far, less the clean seeds so far.
    balances, gaps = [0], []
    i = j = edits = 0
    for x, y in *chain, (len(a), len(b)):
        gaps.append(shifted(_reference(a[i:x], b[j:y]), i, j) if i < x and j < y else [])
        edits += x - i + y - j - (2 * matched(gaps[-1]) if gaps[-1] else 0)
        balances.append(edits - clean_before[x // size])
        i, j = x + size, y + size
    lowest = list(accumulate(balances, min))
    highest = list(accumulate(reversed(balances), max))[::-1]
    runs: list[Run] = []
    unsolved = set()
    row, is_solved = 0, True
    for stop, (x, y) in enumerate([*chain, (len(a), len(b))], 1):
        if stop <= len(chain) and lowest[stop - 1] <= highest[stop + 1]:
            is_solved = False  # a detour around this seed might pay
            continue
        if is_solved and (gaps[stop - 1] or x == row):
            runs += gaps[stop - 1]
        else:
            unsolved.add(row)
        runs.append((x, y, size))
        row, is_solved = x + size, True
    return runs[:-1], unsolved


def _reference(a: bytes, b: bytes) -> list[Run]:
    """An optimal path across a gap, or none."""
    if len(a) + len(b) > _WIDEST_GAP:
        return []
    middle = Trimmed(a, b)
    runs = middle.restore(solve_whole(middle.a, middle.b) if middle.a and middle.b else [])
    return [(i, j, size) for i, j, size in runs if size]


def _sample(items: Items) -> Items:
    return items[:: len(items) // _SAMPLE or 1]


def _as_bytes(a: Items, b: Items) -> tuple[bytes, bytes] | None:
    if len(set(_sample(a))) > _KINDS_IN_SAMPLE:
        return None
    number = defaultdict(count().__next__).__getitem__  # type: ignore[var-annotated]
    try:
        return bytes(map(number, a)), bytes(map(number, b))
    except ValueError:  # more kinds than a byte can number
        return None


def _seed_size(a: bytes, b: bytes) -> int:
    """Long enough that no seed is expected to recur by chance."""
    times = Counter(_sample(a)).values()
    odds, equal = sum(times) ** 2, sum(n * n for n in times)
    sizes = range(2, _LONGEST_SEED)
    return next((n for n in sizes if odds**n >= len(a) * len(b) * equal**n), _LONGEST_SEED)


def _chain(a: bytes, b: bytes, size: int) -> tuple[list[tuple[int, int]], list[bool]]:
    """Where the reference matches seeds, and which seeds are clean."""
    seeds = [a[i : i + size] for i in range(0, len(a) - size + 1, size)]
    # Numbers count from 1, so that only a miss is false.
    number_of = dict(zip(seeds, count(1))).get
    hits = [number_of(b[j : j + size]) for j in range(len(b) - size + 1)]
    times = Counter(filter(None, hits))
    once = [(n, j) for j, n in zip(compress(count(), hits), filter(None, hits)) if times[n] == 1]
    is_clean = [number not in times for number in map(number_of, seeds)]
    chain, end = [], 0
    for at in longest_increasing([number for number, _ in once], True):
        number, j = once[at]
        if j >= end:
            chain.append(((number - 1) * size, j))
            is_clean[number - 1], end = True, j + size
    return chain, is_clean
