"""The Hunt-Szymanski method, which is fastest when few items repeat.

It finds an LCS as a longest increasing subsequence of the columns that match each row.
"""

from bisect import bisect_right
from itertools import accumulate, chain, compress, count, repeat

from .increasing import longest_increasing
from .runs import Items, Run, joined

# Each pair holds 12 bytes, so this many take 180 MB.
MAX_PAIRS = 15_000_000


def cost(n: int, m: int, pairs: int) -> int:
    """Return the estimated work, in the units of choose.py, given the number of equal pairs."""
    return 2 * pairs + 3 * (n + m)


def descending_columns(b: Items) -> dict[object, list[int]]:
    """Return each item's positions in `b`, in descending order.

    The order ensures that an increasing subsequence takes at most one position from each list.
    """
    columns_of: dict[object, list[int]] = {}
    for j in reversed(range(len(b))):
        columns_of.setdefault(b[j], []).append(j)
    return columns_of


def solve(a: Items, b: Items) -> list[Run]:
    """Return the runs of a longest common subsequence."""
    if len(set(b)) == len(b):
        return _solve_distinct(a, b)
    rows = list(map(descending_columns(b).get, a, repeat(())))
    columns = list(chain.from_iterable(rows))
    row_ends = list(accumulate(map(len, rows)))
    return joined(
        (bisect_right(row_ends, pair), columns[pair], 1) for pair in longest_increasing(columns)
    )


def _solve_distinct(a: Items, b: Items) -> list[Run]:
    """Return the runs of an LCS when no item of `b` repeats.

    Each row then has at most one column and needs no list, which halves the time.
    """
    column_of = dict(zip(b, count()))
    rows = list(compress(count(), map(column_of.__contains__, a)))
    columns = list(map(column_of.__getitem__, map(a.__getitem__, rows)))
    return joined((rows[pair], columns[pair], 1) for pair in longest_increasing(columns))
