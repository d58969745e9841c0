"""Pair each removed line with the added line that it probably became, for ndiff and the plug-in."""

from collections.abc import Callable, Iterator, Sequence

from ..engine.increasing import heaviest_increasing

# If a block has at most this many pairs of lines, every pair is compared.
_WHOLE_BLOCK = 10_000
# In a larger block, a line is compared with the _NEAR lines on each side of its own position, and
# with up to _MOST_RARE lines that share a rare feature with it. A feature is rare if at most _RARE
# lines have it. That keeps the work linear.
_NEAR = 4
_RARE = 3
_MOST_RARE = 16


def pair_lines(
    old: Sequence[str], new: Sequence[str], features: Callable[[str], set[str]], least: int
) -> list[tuple[int, int]]:
    """Return the ordered (i, j) pairs of similar lines that have the greatest total similarity.

    `features` gives a line's features as a non-empty set. Two lines are similar if they share at
    least `least` thousandths of their features.
    """
    if not old or not new:
        return []
    old_features, new_features = list(map(features, old)), list(map(features, new))
    pairs, weighted = [], []
    for i, columns in enumerate(_candidates(old_features, new_features)):
        mine = old_features[i]
        for j in columns:
            similarity = 2000 * len(mine & new_features[j]) // (len(mine) + len(new_features[j]))
            if similarity >= least:
                pairs.append((i, j))
                weighted.append((j, similarity))
    return [pairs[position] for position in heaviest_increasing(weighted)]


def _candidates(
    old_features: list[set[str]], new_features: list[set[str]]
) -> Iterator[Sequence[int]]:
    """Yield, for each old line, the indexes of the new lines to compare it with, last first."""
    n, m = len(old_features), len(new_features)
    if n * m <= _WHOLE_BLOCK:
        yield from [range(m - 1, -1, -1)] * n
        return
    holders: dict[str, list[int]] = {}
    for j, features in enumerate(new_features):
        for feature in features:
            holders.setdefault(feature, []).append(j)
    rare = {feature: lines for feature, lines in holders.items() if len(lines) <= _RARE}
    for i, features in enumerate(old_features):
        sharing = {j for feature in features & rare.keys() for j in rare[feature]}
        place = i * m // n
        near = range(max(0, place - _NEAR), min(m, place + _NEAR + 1))
        best = sorted(sharing, key=lambda j: (-len(features & new_features[j]), j))[:_MOST_RARE]
        yield sorted({*near, *best}, reverse=True)
