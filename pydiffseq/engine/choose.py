"""Choosing a method: prepare the input, then take the cheapest one that fits.

Work is counted, never timed. A unit is about 0.1 microseconds on the machine named in
docs/performance.md.
"""

from collections.abc import Callable

from . import hunt_szymanski, myers, table
from .anchors import anchors, unique_anchors
from .prepare import Shared, Trimmed, count_pairs
from .runs import (
    Alignment,
    Items,
    Run,
    UnsuitableInputError,
    changes_between,
    joined,
    matched,
    shifted,
)

# What an exact answer may cost by default, beyond a share for each item.
BUDGET = 20_000_000
_BUDGET_PER_ITEM = 10
# Anchoring costs about this much an item, so it is tried only where the table costs more.
_ANCHOR_COST = 12
# On shorter input the table's band is as quick as seeds.
_SEEDED_FROM = 20_000
# The side of the tiles along the diagonal, where there is nothing to anchor on.
_DIAGONAL_TILE = 4 * table.STRIP_WIDTH


def by_method(a: Items, b: Items, algorithm: str, minimal: bool) -> Alignment:
    if algorithm == "auto":
        return _auto(a, b, BUDGET, _approximate, minimal)
    if algorithm == "patience":
        runs = _fill_gaps(a, b, unique_anchors(a, b), _approximate)
        return Alignment(runs, algorithm, len(a) == len(b) == matched(runs))
    return _reduced(a, b, lambda a, b: Alignment(_forced(a, b, algorithm), algorithm))


# Aligns input whose exact answer is over the budget, given its anchors.
_Fallback = Callable[[Items, Items, list[Run]], list[Run]]


def _auto(a: Items, b: Items, budget: int, fallback: _Fallback, minimal: bool = False) -> Alignment:
    def solve(a: Items, b: Items) -> Alignment:
        return _reduced(a, b, lambda a, b: _cheapest(a, b, budget, fallback, minimal))

    is_long = min(len(a), len(b)) >= _SEEDED_FROM
    return (is_long and _between_seeds(a, b, solve)) or solve(a, b)


def _between_seeds(
    a: Items, b: Items, solve: Callable[[Items, Items], Alignment]
) -> Alignment | None:
    from .seeds import proven_runs

    if not (found := proven_runs(a, b)):
        return None
    proven, unsolved = found
    runs, is_minimal = joined(proven), True
    for i1, i2, j1, j2 in changes_between(runs, len(a), len(b)):
        if i1 < i2 and j1 < j2 and i1 in unsolved:
            inside = solve(a[i1:i2], b[j1:j2])
            runs += shifted(inside.runs, i1, j1)
            is_minimal &= inside.minimal
    return Alignment(joined(sorted(runs)), "seeds", is_minimal)


def _reduced(a: Items, b: Items, solve: Callable[[Items, Items], Alignment]) -> Alignment:
    outer = Trimmed(a, b)
    shared = Shared(outer.a, outer.b)
    inner = Trimmed(shared.a, shared.b)
    runs, method, minimal = solve(inner.a, inner.b)
    return Alignment(joined(outer.restore(shared.restore(inner.restore(runs)))), method, minimal)


def _cheapest(a: Items, b: Items, budget: int, fallback: _Fallback, minimal: bool) -> Alignment:
    """An alignment by the exact method that is likely to cost least.

    If all would cost more than the budget, it is the fallback's, unless it must be `minimal`.
    """
    n, m = len(a), len(b)
    pairs = count_pairs(a, b)
    if pairs <= n + m:
        return Alignment(hunt_szymanski.solve(a, b), "hunt-szymanski")
    budget += _BUDGET_PER_ITEM * (n + m)
    # Any valid alignment bounds the edits from above, and the better it is, the less an exact
    # one costs.
    known = anchors(a, b, pairs) if table.cost(n, m, 0) > _ANCHOR_COST * (n + m) else []
    costs = _costs(n, m, pairs, matched(known))
    if min(costs.values()) > budget:
        known = fallback(a, b, known)
        costs = _costs(n, m, pairs, matched(known))
        if min(costs.values()) > budget and not minimal:
            return Alignment(known, "anchored", minimal=matched(known) == min(n, m))
    method = min(costs, key=costs.__getitem__)
    if method == "hunt-szymanski":
        return Alignment(hunt_szymanski.solve(a, b), method)
    if method == "myers":
        runs = myers.solve(a, b, costs["table"] // myers.STEP_COST)
        if runs is not None:
            return Alignment(runs, method)
    return Alignment(table.solve(a, b, matched(known)), "table")


def _costs(n: int, m: int, pairs: int, at_least: int) -> dict[str, int]:
    """The estimated work of each method whose memory would stay within bounds."""
    costs = {"table": table.cost(n, m, at_least)}
    if pairs <= hunt_szymanski.MAX_PAIRS:
        costs["hunt-szymanski"] = hunt_szymanski.cost(n, m, pairs)
    if (steps := myers.steps_needed(n, m, at_least)) <= myers.MAX_STEPS:
        costs["myers"] = steps * myers.STEP_COST
    return costs


def _forced(a: Items, b: Items, algorithm: str) -> list[Run]:
    pairs = count_pairs(a, b)
    if not pairs:
        return []
    if algorithm == "table":
        return table.solve(a, b, matched(anchors(a, b, pairs)))
    if algorithm == "hunt-szymanski":
        if pairs <= hunt_szymanski.MAX_PAIRS:
            return hunt_szymanski.solve(a, b)
        cause = f"{pairs:,} matching pairs"
    else:
        if (
            not _too_far_for_myers(a, b)
            and (runs := myers.solve(a, b, myers.MAX_STEPS)) is not None
        ):
            return runs
        cause = "so many edits"
    raise UnsuitableInputError(
        f"{algorithm} would need too much memory for {cause}; use the algorithm auto or table"
    )


def _too_far_for_myers(a: Items, b: Items) -> bool:
    """The other methods find that out long before the search itself would."""
    n, m = len(a), len(b)
    if n * m <= myers.MAX_STEPS:
        return False
    return myers.steps_needed(n, m, matched(by_method(a, b, "auto", False).runs)) > myers.MAX_STEPS


def _approximate(a: Items, b: Items, anchored: list[Run]) -> list[Run]:
    """Solve the gaps between the anchors, or follow the diagonal where that does better."""
    runs = _fill_gaps(a, b, anchored, _along_diagonal) if anchored else []
    # A few chance anchors in unrelated input can be far worse than none. One part in a
    # hundred, from the middle, shows what the diagonal would yield.
    samples = (side[len(side) // 2 :][: min(len(side) // 100, _DIAGONAL_TILE)] for side in (a, b))
    sample_a, sample_b = samples
    expected = matched(table.solve(sample_a, sample_b)) * len(a) // max(len(sample_a), 1)
    if runs and expected <= matched(runs):
        return runs
    return max(runs, _along_diagonal(a, b, []), key=matched)


def _fill_gaps(a: Items, b: Items, anchored: list[Run], fallback: _Fallback) -> list[Run]:
    """Align what lies between the anchors. Each gap has its share, by size, of the budget."""
    runs = list(anchored)
    for i1, i2, j1, j2 in changes_between(anchored, len(a), len(b)):
        if i1 < i2 and j1 < j2:
            size = i2 - i1 + j2 - j1
            if size <= table.SMALL:
                inside = table.solve_whole(a[i1:i2], b[j1:j2])
            elif (near := myers.solve_nearly_equal(a[i1:i2], b[j1:j2])) is not None:
                inside = near
            else:
                share = BUDGET * size // (len(a) + len(b))
                inside = _auto(a[i1:i2], b[j1:j2], share, fallback).runs
            runs += shifted(inside, i1, j1)
    return joined(sorted(runs))


def _along_diagonal(a: Items, b: Items, anchored: list[Run]) -> list[Run]:
    """Solve one tile after another, each aimed at the far corner; or keep better anchors."""
    runs = []
    i = j = 0
    while (tiles := min(len(a) - i, len(b) - j) // _DIAGONAL_TILE + 1) > 1:
        height, width = (len(a) - i) // tiles, (len(b) - j) // tiles
        # A path bends to reach its tile's corner, so the last quarter is left to the next tile.
        # That follows drift: ten copies of `big-code` take 12% fewer edits than with fixed tiles.
        bottom, right = i + height - height // 4, j + width - width // 4
        for x, y, size in shifted(table.solve(a[i : i + height], b[j : j + width]), i, j):
            runs.append((x, y, size))
            i, j = x + size, y + size
            if i >= bottom or j >= right:
                break
        else:
            i = bottom  # giving up one side alone leaves the other free to match further on
    runs += shifted(table.solve(a[i:], b[j:]), i, j)
    return max(runs, anchored, key=matched)
