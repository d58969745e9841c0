"""LCS as a longest increasing subsequence of the matching pairs. See docs/algorithms.md."""

from bisect import bisect_right
from itertools import accumulate, chain, compress, count, repeat

from .increasing import longest_increasing
from .runs import Items, Run, joined

# Each pair holds 12 bytes, so this many take 180 MB.
MAX_PAIRS = 15_000_000


def cost(n: int, m: int, pairs: int) -> int:
    """Estimated work, in the units of engine.choose."""
    return 2 * pairs + 3 * (n + m)


def descending_columns(b: Items) -> dict[object, list[int]]:
    """Where each item stands, last first: an increasing subsequence takes one of these at most."""
    columns_of: dict[object, list[int]] = {}
    for j in reversed(range(len(b))):
        columns_of.setdefault(b[j], []).append(j)
    return columns_of


def solve(a: Items, b: Items) -> list[Run]:
    if len(set(b)) == len(b):
        return _solve_distinct(a, b)
    rows = list(map(descending_columns(b).get, a, repeat(())))
    columns = list(chain.from_iterable(rows))
    row_ends = list(accumulate(map(len, rows)))
    return joined(
        (bisect_right(row_ends, pair), columns[pair], 1) for pair in longest_increasing(columns)
    )


def _solve_distinct(a: Items, b: Items) -> list[Run]:
    """The runs where no item of `b` recurs. A row then needs no list, which halves the time."""
    column_of = dict(zip(b, count()))
    rows = list(compress(count(), map(column_of.__contains__, a)))
    columns = list(map(column_of.__getitem__, map(a.__getitem__, rows)))
    return joined((rows[pair], columns[pair], 1) for pair in longest_increasing(columns))
