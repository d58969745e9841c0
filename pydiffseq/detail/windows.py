"""Working through a huge block, or a table, a few lines at a time."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import accumulate, compress, count
from operator import ne

from ..engine.increasing import heaviest_increasing
from ..engine.runs import Change
from .marks import Ranges

# Blocks up to this size are compared whole. No block of the `releases` workload that keeps any
# words is larger, and the first rows of one take under a fifth of a second.
_WHOLE_LINES, _WHOLE_CHARACTERS = 800, 60_000
_WINDOW = 32
# How far ahead to look for lines that belong together, once the two sides are out of step.
_FURTHEST = 8192
_WORDS = re.compile(r"(\w+)").split


def is_huge(old: Sequence[str], new: Sequence[str]) -> bool:
    if len(old) + len(new) > _WHOLE_LINES:
        return True
    return len(old) + len(new) > _WINDOW and sum(map(len, [*old, *new])) > _WHOLE_CHARACTERS


def windows(
    old: Sequence[str], new: Sequence[str], delimiter: str | None
) -> Iterator[tuple[Change, list[tuple[Ranges, Ranges]]]]:
    """Cut two runs of lines into parts that belong together.

    A part in which each line is its opposite with a field or two changed comes with its marks.
    """
    i = j = 0
    while i < len(old) and j < len(new):
        marks = []
        for old_line, new_line in zip(old[i : i + _WINDOW], new[j : j + _WINDOW]):
            if (found := _changed_fields(old_line, new_line, delimiter)) is None:
                break
            marks.append(found)
        if marks:
            yield (i, i + len(marks), j, j + len(marks)), marks
            i, j = i + len(marks), j + len(marks)
            continue
        for x, y in _cuts(old, new, i, j, is_table=bool(delimiter)):
            # Whatever lies between two cuts has no rare word in common, so any cut will do.
            parts = (
                x - i if delimiter and x - i == y - j else -(-max(x - i, y - j) // (2 * _WINDOW))
            )
            for part in range(parts):
                top, bottom = (i + (x - i) * share // parts for share in (part, part + 1))
                left, right = (j + (y - j) * share // parts for share in (part, part + 1))
                yield (top, bottom, left, right), []
            i, j = x, y
    if i < len(old) or j < len(new):
        yield (i, len(old), j, len(new)), []


def _cuts(
    old: Sequence[str], new: Sequence[str], i: int, j: int, is_table: bool
) -> list[tuple[int, int]]:
    """Places past (i, j) at which the two sides are in step."""
    size = _WINDOW
    while True:
        pairs = _sharing_rare_words(old[i : i + size], new[j : j + size])
        end = min(len(old), i + size), min(len(new), j + size)
        is_last = end == (len(old), len(new))
        if is_last or size >= _FURTHEST or 8 * len(pairs) >= min(size, 4 * _WINDOW):
            break
        size *= 4
    if is_table:
        cuts = [(i + x + step, j + y + step) for x, y in pairs for step in (0, 1)]
    else:
        cuts = [
            (i + x, j + y) for x, y in pairs[_WINDOW // 2 :: _WINDOW // 2] + pairs[-1:] if x or y
        ]
    return [*cuts, end] if is_last or not cuts else cuts


def _sharing_rare_words(old: Sequence[str], new: Sequence[str]) -> list[tuple[int, int]]:
    """Pairs of lines, in order, by the words that each side has in one line only."""
    homes = []
    for lines in old, new:
        home: dict[str, int] = {}
        for at, line in enumerate(lines):
            for word in _WORDS(line[:1000])[1::2]:
                home[word] = at if home.get(word, at) == at else -1
        homes.append(home)
    shared: Counter[tuple[int, int]] = Counter()
    for word, x in homes[0].items():
        if x >= 0 and (y := homes[1].get(word, -1)) >= 0:
            shared[x, y] += len(word)
    pairs = sorted(shared, key=lambda pair: (pair[0], -pair[1]))
    return [pairs[at] for at in heaviest_increasing((y, shared[x, y]) for x, y in pairs)]


def _changed_fields(old: str, new: str, delimiter: str | None) -> tuple[Ranges, Ranges] | None:
    """The marks, if the lines differ in a field or two of many and in nothing else."""
    separator = delimiter or " "
    a, b = old.split(separator), new.split(separator)
    if len(a) != len(b) or old[-2:].isspace() != new[-2:].isspace() or (delimiter and '"' in old):
        return None
    differing = list(compress(count(), map(ne, a, b)))
    if len(differing) > 2 or 2 * len(differing) >= len(a) - a.count(""):
        return None
    old_marks: Ranges = []
    new_marks: Ranges = []
    for at in differing:
        was, now = a[at].rstrip(), b[at].rstrip()
        if was == now or not (was and now and (delimiter or (was + now).isascii())):
            return None
        x, y = len(separator.join(a[:at])) + (at > 0), len(separator.join(b[:at])) + (at > 0)
        for i1, i2, j1, j2 in [(0, len(was), 0, len(now))] if delimiter else _within(was, now):
            old_marks.append((x + i1, x + i2))
            new_marks.append((y + j1, y + j2))
    return old_marks, new_marks


def _within(old: str, new: str) -> list[Change]:
    """The changed words of a field such as a time, or all of it if its punctuation changed."""
    a, b = _WORDS(old), _WORDS(new)
    if a[::2] != b[::2]:
        return [(0, len(old), 0, len(new))]
    old_ends, new_ends = list(accumulate(map(len, a))), list(accumulate(map(len, b)))
    spans: list[Change] = []
    for at in compress(count(), map(ne, a, b)):
        x, y = old_ends[at - 1], new_ends[at - 1]
        if spans and spans[-1][1] == old_ends[at - 2]:
            x, _, y, _ = spans.pop()
        spans.append((x, old_ends[at], y, new_ends[at]))
    return spans
