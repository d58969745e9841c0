"""Where a huge block can be cut, so that no word is parted from its counterpart."""

import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator, Sequence

from ..engine.increasing import heaviest_increasing
from ..engine.runs import Change

WINDOW = 32
# How far ahead to look for lines that belong together, once the two sides are out of step.
_FURTHEST = 8192
# Lines answer one to one if those pairs hold this percentage of the shared words. Re-wrapped prose
# has about 60, but over `_FAR` lines it also has lines that start alike, and those come first.
_ONE_TO_ONE, _ONE_TO_ONE_IF_FAR, _FAR = 85, 50, 2048
_SAME_START = 40
# Indenting minified text makes it up to this many times as long.
_MOST_GROWTH = 4
_WORDS = re.compile(r"\w+").findall

_Pairs = list[tuple[int, int]]


def next_parts(
    old: Sequence[str], new: Sequence[str], i: int, j: int, is_table: bool
) -> Iterator[Change]:
    """One part or more, from (i, j) on."""
    size = WINDOW
    while True:
        ahead = old[i : i + size], new[j : j + size]
        shared = _rare_words_shared(*ahead)
        linked = _in_order(shared)
        pairs = linked if is_table else _in_step(*ahead, shared, linked, size)
        is_last = i + size >= len(old) and j + size >= len(new)
        if is_last or size >= _FURTHEST or _are_enough(pairs, size):
            break
        size *= 4
    cuts = [(x + n, y + n) for x, y in pairs for n in (0, 1)] if is_table else _spaced_out(pairs)
    if not cuts and min(len(old) - i, len(new) - j) <= size and _is_unfolded(old[i:], new[j:]):
        cuts = [(len(old) - i, len(new) - j)]
    elif is_last or not cuts:
        cuts.append((len(ahead[0]), len(ahead[1])))
    top = left = 0
    for x, y in cuts:
        height, width = x - top, y - left
        links = bisect_left(linked, (x, 0)) - bisect_left(linked, (top, 0))
        is_related = not is_table and 4 * links >= min(height, width) > 0
        if is_table and height == width:
            parts = height
        elif is_related or _is_unfolded(old[i + top : i + x], new[j + left : j + y]):
            parts = 1
        else:  # these lines have next to nothing in common, so any cut will do
            parts = -(-max(height, width) // (2 * WINDOW))
        yield from _divided((i + top, i + x, j + left, j + y), parts)
        top, left = x, y


def _divided(change: Change, parts: int) -> Iterator[Change]:
    i1, i2, j1, j2 = change
    for part in range(parts):
        top, bottom = (i1 + (i2 - i1) * share // parts for share in (part, part + 1))
        left, right = (j1 + (j2 - j1) * share // parts for share in (part, part + 1))
        yield top, bottom, left, right


def _rare_words_shared(old: Sequence[str], new: Sequence[str]) -> Counter[tuple[int, int]]:
    """For pairs of lines, the length of the words that each side has in that line only."""
    homes = []
    for lines in old, new:
        home: dict[str, int] = {}
        for at, line in enumerate(lines):
            for word in _WORDS(line[:1000]):
                home[word] = at if home.get(word, at) == at else -1
        homes.append(home)
    shared: Counter[tuple[int, int]] = Counter()
    for word, x in homes[0].items():
        if x >= 0 and (y := homes[1].get(word, -1)) >= 0:
            shared[x, y] += len(word)
    return shared


def _in_order(shared: dict[tuple[int, int], int]) -> _Pairs:
    pairs = sorted(shared, key=lambda pair: (pair[0], -pair[1]))
    return [pairs[at] for at in heaviest_increasing((y, shared[x, y]) for x, y in pairs)]


def _in_step(
    old: Sequence[str],
    new: Sequence[str],
    shared: Counter[tuple[int, int]],
    linked: _Pairs,
    size: int,
) -> _Pairs:
    """Pairs of lines that start at the same place in the text. Re-wrapped ones seldom do."""
    alike = _in_order({(x, y): n for (x, y), n in shared.items() if _start_alike(old[x], new[y])})
    least = _ONE_TO_ONE if size < _FAR else _ONE_TO_ONE_IF_FAR
    is_one_to_one = 100 * sum(map(shared.__getitem__, linked)) >= least * shared.total()
    return linked if is_one_to_one and not _are_enough(alike, size) else alike


def _start_alike(old: str, new: str) -> bool:
    was, now = ("".join(line[:200].split())[:_SAME_START] for line in (old, new))
    return was.startswith(now) or now.startswith(was)


def _are_enough(pairs: _Pairs, size: int) -> bool:
    return 8 * len(pairs) >= min(size, 4 * WINDOW)


def _spaced_out(pairs: _Pairs) -> _Pairs:
    cuts = [(0, 0)]
    for x, y in pairs:
        if x + y >= sum(cuts[-1]) + WINDOW or (x, y) == pairs[-1] != (0, 0):
            cuts.append((x, y))
    return cuts[1:]


def _is_unfolded(old: Sequence[str], new: Sequence[str]) -> bool:
    """Whether a few long lines stand against about as much text in many."""
    few, many = sorted((old, new), key=len)
    if not few or len(many) <= 2 * _MOST_GROWTH * len(few):
        return False
    return sum(map(len, many)) <= _MOST_GROWTH * sum(map(len, few))
