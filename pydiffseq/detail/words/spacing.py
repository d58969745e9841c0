"""Padding: the spaces that line up columns. A change of it is drawn faintly, and is no mark."""

import re
from collections.abc import Sequence

from ...text.tokens import TELLING_START
from .tokens import Tokens

_GAP = r"(?<=\S)[ \t]+(?=\S)"


def is_padding(side: Tokens, word: int) -> bool:
    """Whether the gap before a word is spaces that only part it from the last, in no string."""
    gap, comments = side.gaps[word], side.rules.comments
    if not gap or gap.strip(" ") or side.rules.delimiter or not comments:
        return False
    line = side.line_of(word)
    return not comments.is_in_string(side.lines[line], side.starts[word] - side.line_starts[line])


def changed_padding(
    old: str, new: str, old_marks: Sequence[tuple[int, int]], new_marks: Sequence[tuple[int, int]]
) -> tuple[list[tuple[int, int]], list[tuple[int, int]]]:
    """The gaps of each line that differ between the same two unmarked characters of the other."""
    if max(len(old), len(new)) > TELLING_START:
        return [], []
    was, now = _unmarked_gaps(old, old_marks), _unmarked_gaps(new, new_marks)
    pairs = [(was[place], now[place]) for place in was if place in now]
    changed = [(one.span(), other.span()) for one, other in pairs if one[0] != other[0]]
    return [span for span, _ in changed], [span for _, span in changed]


def _unmarked_gaps(line: str, marks: Sequence[tuple[int, int]]) -> dict[int, re.Match[str]]:
    """A line's gaps, by how many unmarked characters other than spaces stand before each."""
    for start, stop in marks:
        line = line[:start] + "\0" * (stop - start) + line[stop:]
    gaps = {}
    count = done = 0
    for gap in re.finditer(_GAP, line):
        count += len(line[done : gap.start()].replace("\0", "").strip())
        gaps[count], done = gap, gap.end()
    return gaps
