"""Working through a huge block, or a table, a few lines at a time."""

import re
from collections.abc import Iterator, Sequence
from itertools import accumulate, compress, count
from operator import ne

from ..engine.runs import Change
from .cuts import WINDOW, next_parts
from .marks import Ranges

# Blocks up to this size are compared whole, which holds their first rows back only briefly.
_WHOLE_LINES, _WHOLE_CHARACTERS = 800, 60_000
_WORDS = re.compile(r"(\w+)").split


def is_huge(old: Sequence[str], new: Sequence[str]) -> bool:
    if len(old) + len(new) > _WHOLE_LINES:
        return True
    return len(old) + len(new) > WINDOW and sum(map(len, [*old, *new])) > _WHOLE_CHARACTERS


def windows(
    old: Sequence[str], new: Sequence[str], delimiter: str | None
) -> Iterator[tuple[Change, list[tuple[Ranges, Ranges]]]]:
    """Cut two runs of lines into parts that belong together.

    A part in which each line is its opposite with a field or two changed comes with its marks.
    """
    i = j = 0
    while i < len(old) and j < len(new):
        marks = []
        for old_line, new_line in zip(old[i : i + WINDOW], new[j : j + WINDOW]):
            if (found := _changed_fields(old_line, new_line, delimiter)) is None:
                break
            marks.append(found)
        if marks:
            yield (i, i + len(marks), j, j + len(marks)), marks
            i, j = i + len(marks), j + len(marks)
            continue
        for part in next_parts(old, new, i, j, is_table=bool(delimiter)):
            yield part, []
            _, i, _, j = part
    if i < len(old) or j < len(new):
        yield (i, len(old), j, len(new)), []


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
