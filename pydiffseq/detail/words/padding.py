"""Recognize padding: spaces between tokens that only align code into columns.

A change of padding is not marked. The views show it faintly instead.
"""

import re
from collections.abc import Sequence

from ...text.tokens import SCANNED_CHARACTERS
from .tokens import Tokens

_GAP = r"(?<=\S)[ \t]+(?=\S)"


def is_padding(side: Tokens, token: int) -> bool:
    """Return True if the gap before a token consists of spaces, and is not in a string or table.

    The result is False if the token rules have no comment syntax by which to recognize strings.
    """
    gap, comments = side.gaps[token], side.rules.comments
    if not gap or gap.strip(" ") or side.rules.delimiter or not comments:
        return False
    line = side.line_of(token)
    return not comments.is_in_string(side.lines[line], side.starts[token] - side.line_starts[line])


def changed_padding(
    old: str, new: str, old_marks: Sequence[tuple[int, int]], new_marks: Sequence[tuple[int, int]]
) -> tuple[list[tuple[int, int]], list[tuple[int, int]]]:
    """Return the ranges of the gaps that differ between two lines, for the old and the new line.

    Two gaps correspond if equally many unmarked characters precede them. Indentation and trailing
    whitespace are not included, and very long lines give empty lists.
    """
    if max(len(old), len(new)) > SCANNED_CHARACTERS:
        return [], []
    was, now = _unmarked_gaps(old, old_marks), _unmarked_gaps(new, new_marks)
    pairs = [(was[place], now[place]) for place in was if place in now]
    changed = [(one.span(), other.span()) for one, other in pairs if one[0] != other[0]]
    return [span for span, _ in changed], [span for _, span in changed]


def _unmarked_gaps(line: str, marks: Sequence[tuple[int, int]]) -> dict[int, re.Match[str]]:
    """Return a line's inner gaps, by the number of unmarked, non-space characters before each."""
    for start, stop in marks:
        line = line[:start] + "\0" * (stop - start) + line[stop:]
    gaps = {}
    count = done = 0
    for gap in re.finditer(_GAP, line):
        count += len(line[done : gap.start()].replace("\0", "").strip())
        gaps[count], done = gap, gap.end()
    return gaps
