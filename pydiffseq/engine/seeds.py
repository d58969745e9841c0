"""Cut long, similar sequences over a small alphabet into pieces that can be solved separately.

Such input (DNA, for example) has no unique items to anchor on. So `a` is divided into seeds:
stretches long enough not to recur by accident. The seeds that occur exactly once in `b`, in order,
define a reference path. A seed is clean if it occurs nowhere off that path.

Any other path pays at least one edit for each clean seed that it passes. A detour can therefore win
only over a stretch where the reference path pays at least as many edits as there are clean seeds. A
seed that lies in no such stretch is on an optimal path, so the input can be cut there.

Without this, the `dense-similar` benchmark takes three times as long.
"""

from collections import Counter, defaultdict
from itertools import accumulate, compress, count

from .increasing import longest_increasing
from .prepare import Trimmed
from .runs import Items, Run, matched, shifted
from .table import solve_whole

# If a sample of 1,000 items has over 100 distinct ones, anchors work well and seeds are not needed.
_SAMPLE, _KINDS_IN_SAMPLE = 1000, 100
# In items. Longer seeds are too often broken by an edit to define a path.
_LONGEST_SEED = 64
# In items. The reference path crosses a wider gap between seeds without matching anything.
_WIDEST_GAP = 1000


def proven_runs(a: Items, b: Items) -> tuple[list[Run], set[int]] | None:
    """Return runs that lie on one optimal path, and the indexes in `a` where unsolved gaps start.

    The caller must still align those gaps; the other gaps between the runs have nothing to match.
    Return None if the input has too many distinct items, or if matched seeds cover less than half
    of the shorter side.
    """
    both = _as_bytes(a, b)
    if not both:
        return None
    a, b = both
    size = _seed_size(a, b)
    chain, is_clean = _chain(a, b, size)
    if 2 * size * len(chain) < min(len(a), len(b)):
        return None
    clean_before = list(accumulate(is_clean, initial=0))
    # A balance is the reference path's edits minus the clean seeds, up to each seed that it
    # matches.
    balances, gaps = [0], []
    i = j = edits = 0
    for x, y in *chain, (len(a), len(b)):
        gaps.append(shifted(_reference(a[i:x], b[j:y]), i, j) if i < x and j < y else [])
        edits += x - i + y - j - 2 * matched(gaps[-1])
        balances.append(edits - clean_before[x // size])
        i, j = x + size, y + size
    lowest = list(accumulate(balances, min))
    highest = list(accumulate(reversed(balances), max))[::-1]
    runs: list[Run] = []
    unsolved = set()
    row, is_solved = 0, True
    for stop, (x, y) in enumerate([*chain, (len(a), len(b))], 1):
        if stop <= len(chain) and lowest[stop - 1] <= highest[stop + 1]:
            is_solved = False  # A detour around this seed might be as short.
            continue
        if is_solved and (gaps[stop - 1] or x == row):
            runs += gaps[stop - 1]
        else:
            unsolved.add(row)
        runs.append((x, y, size))
        row, is_solved = x + size, True
    return runs[:-1], unsolved


def _reference(a: bytes, b: bytes) -> list[Run]:
    """Return an LCS of the gap between two seeds, or no runs if the gap is too wide."""
    if len(a) + len(b) > _WIDEST_GAP:
        return []
    middle = Trimmed(a, b)
    runs = middle.restore(solve_whole(middle.a, middle.b) if middle.a and middle.b else [])
    return [(i, j, size) for i, j, size in runs if size]


def _sample(items: Items) -> Items:
    """Return about a thousand evenly spaced items, or all of a shorter sequence."""
    return items[:: len(items) // _SAMPLE or 1]


def _as_bytes(a: Items, b: Items) -> tuple[bytes, bytes] | None:
    """Return both sequences with one byte for each item, or None if too many items are distinct."""
    if len(set(_sample(a))) > _KINDS_IN_SAMPLE:
        return None
    number = defaultdict(count().__next__).__getitem__  # type: ignore[var-annotated]
    try:
        return bytes(map(number, a)), bytes(map(number, b))
    except ValueError:  # There are more than 256 distinct items.
        return None


def _seed_size(a: bytes, b: bytes) -> int:
    """Return the least length at which no seed is expected to recur by accident, up to a limit."""
    times = Counter(_sample(a)).values()
    odds, equal = sum(times) ** 2, sum(n * n for n in times)
    sizes = range(2, _LONGEST_SEED)
    return next((n for n in sizes if odds**n >= len(a) * len(b) * equal**n), _LONGEST_SEED)


def _chain(a: bytes, b: bytes, size: int) -> tuple[list[tuple[int, int]], list[bool]]:
    """Return the (i, j) at which the reference path matches seeds, and whether each is clean.

    The second list has an entry for every seed of `a`, matched or not.
    """
    seeds = [a[i : i + size] for i in range(0, len(a) - size + 1, size)]
    # Numbers count from 1, so that a number is always true and only a missing seed is false.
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
