"""Blocks that were removed in one place and added in another."""

from collections import Counter
from functools import cache
from itertools import chain
from typing import NamedTuple

from ..compare.comparison import Comparison
from ..compare.rules import Rules

# Fewer letters and digits than this are too likely to recur by chance. Git draws the same line.
_LEAST_LETTERS = 20
# A line that was removed in more places than this is no evidence of where a block came from.
_MOST_SOURCES = 8


class Move(NamedTuple):
    old_start: int
    new_start: int
    size: int


def is_trivial(line: str) -> bool:
    """Blank, or like a lone brace or `end`."""
    text = line.strip()
    return len(text) <= 3 or not any(map(str.isalnum, text))


def find_moves(comparison: Comparison, rules: Rules) -> list[Move]:
    """The moves, in the order of the new file. No line is in two."""
    old, new = comparison.old, comparison.new
    removed = [i for i1, i2, _, _ in comparison.changes for i in range(i1, i2)]
    added = [j for _, _, j1, j2 in comparison.changes for j in range(j1, j2)]
    if not removed or not added:
        return []
    a, b = rules.keys(old), rules.keys(new)
    sources: dict[object, list[int]] = {}
    for i in removed:
        sources.setdefault(a[i], []).append(i)
    free_old, free_new = set(removed), set(added)
    taken: set[int] = set()

    # One line alone has moved only if neither file has another like it.
    times = cache(lambda: Counter(chain(a, b)))

    def reach(i: int, j: int, step: int) -> int:
        """How far the lines from (i, j) stay equal, up to the last that changed on both sides."""
        size = walked = 0
        while 0 <= i < len(a) and floor <= j < len(b) and a[i] == b[j] and i not in taken:
            walked += 1
            if i in free_old and j in free_new:
                size = walked
            # A minimal diff matches a moved block's blank lines to others that lie near.
            elif walked - size > 3 or not is_trivial(new[j]):
                break
            i, j = i + step, j + step
        return size

    moves = []
    floor = 0  # the end of the last move in the new file
    for j in added:
        places = sources.get(b[j], ())
        if j < floor or not 0 < len(places) <= _MOST_SOURCES or is_trivial(new[j]):
            continue
        ahead, i = max((reach(i, j, 1), i) for i in places)
        behind = reach(i - 1, j - 1, -1)
        lines = [line for line in new[j - behind : j + ahead] if not is_trivial(line)]
        if not ahead or sum(map(str.isalnum, "".join(lines))) < _LEAST_LETTERS:
            continue
        if len(lines) == 1 and times()[b[j]] > 2:
            continue
        moves.append(Move(i - behind, j - behind, behind + ahead))
        taken.update(range(i - behind, i + ahead))
        floor = j + ahead
    return moves
