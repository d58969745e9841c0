"""Common subsequences judged by more than length: by weight, and by where they break."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from typing import NamedTuple

from .hunt_szymanski import descending_columns
from .runs import Items, Run
from .table import all_rows

# For some items of `a`, in order: (i, the columns that it may match, last first).
Candidates = list[tuple[int, Sequence[int]]]
# (score, i, j, the path before): a common subsequence that ends in a[i] == b[j].
_Path = tuple[int, int, int, "_Path | None"]


class Prices(NamedTuple):
    worth: Sequence[int]  # of matching each item of `a`
    gap: int  # for each block of changes
    # For a run that starts or stops before each item, or at the end, of either side.
    edges_a: Sequence[int]
    edges_b: Sequence[int]
    corner: int = 0  # for a run that starts or ends both sides, and so saves a gap


def all_pairs(a: Items, b: Items, most: int) -> Candidates | None:
    """None if there are more than `most`."""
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
    """The common subsequence of these pairs whose worth, less its gaps and edges, is greatest."""
    worth, gap, edges_a, edges_b, corner = prices
    # A staircase of the best path up to each column, with its last run closed.
    columns_seen, scores = [-1], [0]
    paths: list[_Path] = [(0, -1, -1, None)]
    on_diagonal: dict[int, _Path] = {0: (-corner, -1, -1, None)}
    find = on_diagonal.get
    for i, columns in candidates:
        gain, opening, closing = worth[i], gap + edges_a[i], edges_a[i + 1]
        for j in columns:
            step = bisect_left(columns_seen, j)
            best = scores[step - 1]
            score = best - opening - edges_b[j]
            before = find(j - i)
            if before and before[1] == i - 1 and before[0] >= score:
                score = before[0] + gain
            else:
                before = paths[step - 1]
                score += gain
            path = on_diagonal[j - i] = (score, i, j, before)
            score -= closing + edges_b[j + 1]
            if score > best and (
                step == len(scores) or columns_seen[step] > j or scores[step] < score
            ):
                stop = bisect_right(scores, score, step)
                columns_seen[step:stop], scores[step:stop], paths[step:stop] = [j], [score], [path]
    n, m = len(edges_a) - 1, len(edges_b) - 1
    last = find(m - n)
    if not (last and last[1] == n - 1 and last[0] - corner >= scores[-1] - gap):
        last = paths[-1]
    return _runs_of(last)


def _runs_of(path: _Path) -> list[Run]:
    runs: list[Run] = []
    size = 0
    while (before := path[3]) is not None:
        _, i, j, _ = path
        size += 1
        if before[1] != i - 1 or before[2] != j - 1 or before[3] is None:
            runs.append((i, j, size))
            size = 0
        path = before
    runs.reverse()
    return runs
