"""Choose an alignment method: shrink the input, estimate each method's cost, take the cheapest.

Work is counted rather than timed, so that every machine gives the same result. One unit of work is
about 0.1 microseconds on the machine named in docs/performance.md.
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

# The work that an exact answer may cost by default: a fixed amount, plus some for each item.
BUDGET = 20_000_000
_BUDGET_PER_ITEM = 10
# Anchoring costs about this much for each item, so it is tried only where the table costs more.
_ANCHOR_COST = 12
# The least length at which seeds are tried. On shorter input, the table is just as fast.
_SEEDED_FROM = 20_000
# The side of the square tiles that are solved along the diagonal when there are no anchors.
_DIAGONAL_TILE = 4 * table.STRIP_WIDTH


def by_method(a: Items, b: Items, algorithm: str, minimal: bool) -> Alignment:
    """Return the alignment found by the named algorithm. See `align` for the arguments."""
    if algorithm == "auto":
        return _auto(a, b, BUDGET, _approximate, minimal)
    if algorithm == "patience":
        runs = _fill_gaps(a, b, unique_anchors(a, b), _approximate)
        return Alignment(runs, algorithm, len(a) == len(b) == matched(runs))
    return _reduced(a, b, lambda a, b: Alignment(_forced(a, b, algorithm), algorithm))


# Aligns input whose exact answer is over the budget, given its anchors.
_Fallback = Callable[[Items, Items, list[Run]], list[Run]]


def _auto(a: Items, b: Items, budget: int, fallback: _Fallback, minimal: bool = False) -> Alignment:
    """Return an exact alignment if it fits in the budget, and otherwise the fallback's.

    Long input is first cut into independent pieces at seeds, where that is possible.
    """

    def solve(a: Items, b: Items) -> Alignment:
        return _reduced(a, b, lambda a, b: _cheapest(a, b, budget, fallback, minimal))

    if min(len(a), len(b)) >= _SEEDED_FROM and (seeded := _between_seeds(a, b, solve)):
        return seeded
    return solve(a, b)


def _between_seeds(
    a: Items, b: Items, solve: Callable[[Items, Items], Alignment]
) -> Alignment | None:
    """Cut the input at provably optimal runs, and align the pieces between them with `solve`.

    Return None if the input does not suit seeds.
    """
    from .seeds import proven_runs

    found = proven_runs(a, b)
    if not found:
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
    """Return the alignment that `solve` finds once the input has been made smaller.

    The common prefix and suffix, and the items that only one side has, are removed first. That does
    not change the length of the LCS. The returned runs index the original input.
    """
    outer = Trimmed(a, b)
    shared = Shared(outer.a, outer.b)
    inner = Trimmed(shared.a, shared.b)
    runs, method, minimal = solve(inner.a, inner.b)
    return Alignment(joined(outer.restore(shared.restore(inner.restore(runs)))), method, minimal)


def _cheapest(a: Items, b: Items, budget: int, fallback: _Fallback, minimal: bool) -> Alignment:
    """Return an alignment by the exact method that is estimated to cost least.

    If every method would exceed the budget, return the fallback's alignment, unless `minimal` is
    set.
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
    """Return the estimated work of each method that would stay within its memory limit.

    `pairs` counts the pairs of equal items, and `at_least` is a lower bound on the LCS length.
    """
    costs = {"table": table.cost(n, m, at_least)}
    if pairs <= hunt_szymanski.MAX_PAIRS:
        costs["hunt-szymanski"] = hunt_szymanski.cost(n, m, pairs)
    if (steps := myers.steps_needed(n, m, at_least)) <= myers.MAX_STEPS:
        costs["myers"] = steps * myers.STEP_COST
    return costs


def _forced(a: Items, b: Items, algorithm: str) -> list[Run]:
    """Return the runs found by the named exact method, or raise UnsuitableInputError."""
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
        runs = None if _too_far_for_myers(a, b) else myers.solve(a, b, myers.MAX_STEPS)
        if runs is not None:
            return runs
        cause = "so many edits"
    raise UnsuitableInputError(
        f"{algorithm} would need too much memory for {cause}; use the algorithm auto or table"
    )


def _too_far_for_myers(a: Items, b: Items) -> bool:
    """Return True if the input has too many edits for Myers' method to fit in memory.

    Counting the edits with another method is much faster than letting Myers' search run out.
    """
    n, m = len(a), len(b)
    if n * m <= myers.MAX_STEPS:
        return False
    return myers.steps_needed(n, m, matched(by_method(a, b, "auto", False).runs)) > myers.MAX_STEPS


def _approximate(a: Items, b: Items, anchored: list[Run]) -> list[Run]:
    """Return a good alignment of input that is too costly to solve exactly.

    Either the gaps between the anchors are solved, or the table's diagonal is followed, whichever
    matches more.
    """
    runs = _fill_gaps(a, b, anchored, _along_diagonal) if anchored else []
    # A few accidental anchors in unrelated input can be far worse than none. So solve a sample of
    # 1% from the middle, to estimate how much following the diagonal would match.
    samples = (side[len(side) // 2 :][: min(len(side) // 100, _DIAGONAL_TILE)] for side in (a, b))
    sample_a, sample_b = samples
    expected = matched(table.solve(sample_a, sample_b)) * len(a) // max(len(sample_a), 1)
    if runs and expected <= matched(runs):
        return runs
    return max(runs, _along_diagonal(a, b, []), key=matched)


def _fill_gaps(a: Items, b: Items, anchored: list[Run], fallback: _Fallback) -> list[Run]:
    """Return the anchors together with an alignment of each gap between them.

    Each gap gets a share of the budget in proportion to its size.
    """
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
    """Align the input one tile at a time, moving along the diagonal to the far corner.

    This follows small shifts but misses large moves. Return `anchored` instead if it matches more.
    """
    runs = []
    i = j = 0
    while (tiles := min(len(a) - i, len(b) - j) // _DIAGONAL_TILE + 1) > 1:
        height, width = (len(a) - i) // tiles, (len(b) - j) // tiles
        # A path bends to reach its tile's corner, so the last quarter is left to the next tile.
        # On ten copies of the `big-code` benchmark, that gives 12% fewer edits than fixed tiles.
        bottom, right = i + height - height // 4, j + width - width // 4
        for x, y, size in shifted(table.solve(a[i : i + height], b[j : j + width]), i, j):
            runs.append((x, y, size))
            i, j = x + size, y + size
            if i >= bottom or j >= right:
                break
        else:
            # The matches ran out. Skip only rows, so that these columns can still match later.
            i = bottom
    runs += shifted(table.solve(a[i:], b[j:]), i, j)
    return max(runs, anchored, key=matched)
