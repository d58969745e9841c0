"""Pair each removed line with the added line that it probably became, for ndiff and the plug-in."""

from collections.abc import Callable, Iterator, Sequence

from ..engine.increasing import heaviest_increasing

# If a block has at most this many pairs of lines, every pair is compared.
_WHOLE_BLOCK = 10_000
# In a larger block, a line is compared with the _NEAR lines on each side of its own position, and
# with up to _MOST_RARE lines that share a rare trait with it. A trait is rare if at most _RARE
# lines have it. That keeps the work linear.
_NEAR = 4
_RARE = 3
_MOST_RARE = 16


def pair_lines(
    old: Sequence[str], new: Sequence[str], traits: Callable[[str], set[str]], least: int
) -> list[tuple[int, int]]:
    """Return the ordered (i, j) pairs of similar lines that have the greatest total similarity.

    `traits` gives a line's features as a non-empty set. Two lines are similar if they share at
    least `least` thousandths of their features.
    """
    if not old or not new:
        return []
    old_traits, new_traits = list(map(traits, old)), list(map(traits, new))
    pairs, weighted = [], []
    for i, columns in enumerate(_candidates(old_traits, new_traits)):
        mine = old_traits[i]
        for j in columns:
            similarity = 2000 * len(mine & new_traits[j]) // (len(mine) + len(new_traits[j]))
            if similarity >= least:
                pairs.append((i, j))
                weighted.append((j, similarity))
    return [pairs[position] for position in heaviest_increasing(weighted)]


def _candidates(old_traits: list[set[str]], new_traits: list[set[str]]) -> Iterator[Sequence[int]]:
    """Yield, for each old line, the indexes of the new lines to compare it with, last first."""
    n, m = len(old_traits), len(new_traits)
    if n * m <= _WHOLE_BLOCK:
        yield from [range(m - 1, -1, -1)] * n
        return
    holders: dict[str, list[int]] = {}
    for j, traits in enumerate(new_traits):
        for trait in traits:
            holders.setdefault(trait, []).append(j)
    rare = {trait: lines for trait, lines in holders.items() if len(lines) <= _RARE}
    for i, traits in enumerate(old_traits):
        sharing = {j for trait in traits & rare.keys() for j in rare[trait]}
        place = i * m // n
        near = range(max(0, place - _NEAR), min(m, place + _NEAR + 1))
        best = sorted(sharing, key=lambda j: (-len(traits & new_traits[j]), j))[:_MOST_RARE]
        yield sorted({*near, *best}, reverse=True)
