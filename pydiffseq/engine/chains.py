"""Find the best common subsequence when more than its length matters.

The caller lists the pairs of items that may match, and sets a reward for each match and a penalty
for each place where a run starts or ends. Placement uses this to get the fewest blocks of changes,
and word matching uses it to avoid scattered matches.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from typing import NamedTuple

from .hunt_szymanski import descending_columns
from .runs import Items, Run
from .table import all_rows

# The items of `a` that may match, in order, as (i, its possible columns in descending order).
Candidates = list[tuple[int, Sequence[int]]]
# A common subsequence that ends in a[i] == b[j], as (score, i, j, the path before that match). It
# is a plain tuple because the hottest loop of word matching creates one for each candidate pair.
_Path = tuple[int, int, int, "_Path | None"]
_NO_PATH: _Path = (0, -2, -2, None)


class Prices(NamedTuple):
    """The rewards and penalties that score a common subsequence, in any one unit."""

    worth: Sequence[int]  # the reward for matching each item of `a`
    gap: int  # the penalty for each block of changes
    # The penalty for starting or ending a run at each position of `a` and of `b`, including the
    # end.
    edges_a: Sequence[int]
    edges_b: Sequence[int]
    corner: int = 0  # the penalty, in place of a gap, for a run at the start or end of both sides


def all_pairs(a: Items, b: Items, most: int) -> Candidates | None:
    """Return every pair of equal items as candidates, or None if there are more than `most`."""
    find = descending_columns(b).get
    rows: Candidates = [(i, columns) for i, columns in enumerate(map(find, a)) if columns]
    return rows if sum([len(columns) for _, columns in rows]) <= most else None


def longest_pairs(a: Items, b: Items, most: int) -> Candidates | None:
    """Return candidates that include the pairs of every longest common subsequence.

    They are the pairs of equal items that lie between the leftmost and the rightmost optimal path.
    Return None if there are more than `most`.
    """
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
            most -= stop - start
            if most < 0:
                return None
            if start < stop:
                rows.append((i, columns[start:stop][::-1]))
    return rows


def _leftmost(a: Items, b: Items) -> list[int]:
    """Return, for each row of the table, the first column that any optimal path reaches in it."""
    rows = all_rows(a, b)
    columns = [0] * (len(a) + 1)
    j = len(b)
    for i in range(len(a), 0, -1):
        # Move left to the nearest column at which the LCS length grows.
        j = columns[i] = (~rows[i - 1] & (1 << j) - 1).bit_length()
        if j and a[i - 1] == b[j - 1]:
            j -= 1
    return columns


def best_runs(candidates: Candidates, prices: Prices) -> list[Run]:
    """Return the runs of the highest-scoring common subsequence among the candidate pairs.

    The score is the worth of the matched items, minus the penalties for gaps and edges. With a
    worth of 2 for each item and a gap of 3, `abXcP` and `abYcQ` match only in `ab`, because
    matching the `c` would earn less than the extra gap costs. With a gap of 1 they match in both.
    """
    n, m = len(prices.edges_a) - 1, len(prices.edges_b) - 1
    closed_score, closed, by_diagonal = _search(candidates, prices)
    # A path that matches the last item of both sides needs no gap after it.
    reaching_end = by_diagonal.get(m - n, _NO_PATH)
    score, row, _, _ = reaching_end
    ends_better = row == n - 1 and score - prices.corner >= closed_score - prices.gap
    return _runs_of(reaching_end if ends_better else closed)


def _search(candidates: Candidates, prices: Prices) -> tuple[int, _Path, dict[int, _Path]]:
    """Return the best closed path's score, that path, and the last path on each diagonal.

    A path is closed once it has paid for ending its last run. Each pair either extends the run that
    ends diagonally above it, or opens a new run after the best closed path to its left. Those
    closed paths form a staircase, in which columns and scores both ascend. A row's columns are
    visited last first, so that no path takes two pairs from one row.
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
            above = by_diagonal.get(j - i, _NO_PATH)
            if_extended, row, _, _ = above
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
    """Return a path's matches as runs, first to last."""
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
