"""Common subsequences judged by more than length: by weight, and by where they break."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from typing import NamedTuple

from .hunt_szymanski import descending_columns
from .runs import Items, Run
from .table import all_rows

# For some items of `a`, in order: (i, the columns that it may match, last first).
Candidates = list[tuple[int, Sequence[int]]]
# (score, i, j, the path before): a common subsequence that ends in a[i] == b[j]. One is made for
# each candidate pair, in the loop where matching words spends most of its time, so it has no names.
_Path = tuple[int, int, int, "_Path | None"]
_NO_PATH: _Path = (0, -2, -2, None)


class Prices(NamedTuple):
    """What a common subsequence gains and pays. All are in one unit, which the caller chooses."""

    worth: Sequence[int]  # gained by matching each item of `a`
    gap: int  # paid for each block of changes
    # Paid by a run that starts or stops before each item, or at the end, of either side.
    edges_a: Sequence[int]
    edges_b: Sequence[int]
    corner: int = 0  # paid by a run that starts or ends both sides, and so saves a gap


def all_pairs(a: Items, b: Items, most: int) -> Candidates | None:
    """For each item of `a`, the places in `b` that equal it; None past `most` pairs in all."""
    find = descending_columns(b).get
    rows: Candidates = [(i, columns) for i, columns in enumerate(map(find, a)) if columns]
    return rows if sum([len(columns) for _, columns in rows]) <= most else None


def longest_pairs(a: Items, b: Items, most: int) -> Candidates | None:
    """The pairs between the two outermost longest common subsequences, and so those of all."""
    n, m = len(a), len(b)
    first, from_end = _leftmost(a, b), _leftmost(a[::-1], b[::-1])
    columns_of: dict[object, list[int]] = {}
    for j, item in enumerate(b):
        columns_of.setdefault(item, []).append(j)
    rows: Candidates = []
    for i, columns in enumerate(map(columns_of.get, a)):
        if columns:
            start = bisect_left(columns, first[i])
            stop = bisect_left(columns, m - from_end[n - i - 1], start)
            if (most := most - (stop - start)) < 0:
                return None
            if start < stop:
                rows.append((i, columns[start:stop][::-1]))
    return rows


def _leftmost(a: Items, b: Items) -> list[int]:
    """For each row of the table, the first column that any longest path passes through."""
    rows = all_rows(a, b)
    columns = [0] * (len(a) + 1)
    j = len(b)
    for i in range(len(a), 0, -1):
        j = columns[i] = (~rows[i - 1] & (1 << j) - 1).bit_length()
        if j and a[i - 1] == b[j - 1]:
            j -= 1
    return columns


def best_runs(candidates: Candidates, prices: Prices) -> list[Run]:
    """The common subsequence of these pairs whose worth, less its gaps and edges, is greatest.

    With a worth of 2 an item and a gap of 3, `abXc` and `abYc` keep only `ab`: the `c` would not
    repay the gap before it. With a gap of 1 they keep both.
    """
    n, m = len(prices.edges_a) - 1, len(prices.edges_b) - 1
    closed_score, closed, by_diagonal = _search(candidates, prices)
    # A path that matches the last item of both sides needs no gap after it.
    score, row, _, _ = reaching_end = by_diagonal.get(m - n, _NO_PATH)
    ends_better = row == n - 1 and score - prices.corner >= closed_score - prices.gap
    return _runs_of(reaching_end if ends_better else closed)


def _search(candidates: Candidates, prices: Prices) -> tuple[int, _Path, dict[int, _Path]]:
    """The best path whose last run is closed, with its score; and the last path on each diagonal.

    Each pair either extends the run that ends diagonally above it, or opens a run after the best
    closed path to its left. Those closed paths form a staircase, in which columns and scores both
    ascend. A row's columns come last first, so no path takes two pairs from one row.
    """
    worth, gap, edges_a, edges_b, corner = prices
    stair_columns, stair_scores = [-1], [0]
    stair_paths: list[_Path] = [(0, -1, -1, None)]
    by_diagonal: dict[int, _Path] = {0: (-corner, -1, -1, None)}
    for i, columns in candidates:
        gain, opening, closing = worth[i], gap + edges_a[i], edges_a[i + 1]
        for j in columns:
            step = bisect_left(stair_columns, j)
            best_to_left = stair_scores[step - 1]
            if_opened = best_to_left - opening - edges_b[j]
            if_extended, row, _, _ = above = by_diagonal.get(j - i, _NO_PATH)
            if row == i - 1 and if_extended >= if_opened:
                score, before = if_extended + gain, above
            else:
                score, before = if_opened + gain, stair_paths[step - 1]
            path = by_diagonal[j - i] = (score, i, j, before)

            closed = score - closing - edges_b[j + 1]
            if closed > best_to_left and (
                step == len(stair_scores) or stair_columns[step] > j or stair_scores[step] < closed
            ):
                beaten = slice(step, bisect_right(stair_scores, closed, step))
                stair_columns[beaten], stair_scores[beaten] = [j], [closed]
                stair_paths[beaten] = [path]
    return stair_scores[-1], stair_paths[-1], by_diagonal


def _runs_of(path: _Path) -> list[Run]:
    runs: list[Run] = []
    size = 0
    _, i, j, before = path
    while before is not None:
        size += 1
        _, row, column, before = before
        if row != i - 1 or column != j - 1 or before is None:
            runs.append((i, j, size))
            size = 0
        i, j = row, column
    runs.reverse()
    return runs
