"""Reading one hunk, by its counts alone."""

import re
from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

from ..compare.hunks import Merge, TextHunk
from ..engine.runs import Change
from ..text.tokens import as_text

_RANGE = rb"([0-9]{1,18})(?:,([0-9]{1,18}))?"
_HEADER = re.compile(rb"(@@+)((?: -%b)+ \+%b) \1(?: (.*))?" % (_RANGE, _RANGE)).fullmatch

_MINUS = ord("-")

# (signs, text with its line end). The sign of a "No newline" marker is a backslash.
SignedLine = tuple[bytes, bytes]


class MalformedHunkError(ValueError):
    """A hunk cannot be read. The message says why."""


class MiscountedHunkError(MalformedHunkError):
    """A hunk's lines do not match the counts in its header."""


class HunkHeader(NamedTuple):
    ranges: list[tuple[int, int]]  # (start from 0, count) in each parent, and then in the result
    text: str
    heading: str


def read_header(line: bytes) -> HunkHeader | None:
    if not (found := _HEADER(line)):
        return None
    ranges = []
    for first, count in re.findall(_RANGE, found[2]):
        size = int(count or 1)
        ranges.append((max(0, int(first) - bool(size)), size))
    if len(ranges) != len(found[1]):
        return None
    text = (found[1] + found[2] + b" " + found[1]).decode()
    return HunkHeader(ranges, text, as_text(found[7] or b"").strip())


def read_lines(header: HunkHeader, take: Callable[[], bytes]) -> list[SignedLine]:
    """As many lines as the header counts. `take` gives nothing at the end of the input."""
    left = [count for _, count in header.ranges]  # in each parent, and then in the result
    parents = len(left) - 1
    lines: list[SignedLine] = []
    while any(left):
        for side in add_line(lines, take(), parents):
            left[side] -= 1
            if left[side] < 0:
                raise MiscountedHunkError("its lines do not add up to what its header says")
    return lines


def add_line(lines: list[SignedLine], line: bytes, parents: int) -> list[int]:
    """Append a line to a hunk's `lines`, and return the sides that have it, as `_sides_with` does.

    Raise MiscountedHunkError if no hunk could have such a line here.
    """
    if line in (b"\n", b"\r\n"):  # Mailers and editors strip the sign of an empty line.
        line = b" " * parents + line
    if line[:1] == b"\\" and lines and lines[-1][0] != b"\\":
        lines.append((b"\\", line[parents:]))
        return []
    lines.append((line[:parents], line[parents:]))
    return _sides_with(line[:parents], parents)


def is_within_counts(header: HunkHeader, lines: list[SignedLine]) -> bool:
    """Return True if no side of the hunk has more lines than its header says."""
    parents = len(header.ranges) - 1
    sides = [side for signs, _ in lines if signs != b"\\" for side in _sides_with(signs, parents)]
    return all(sides.count(side) <= size for side, (_, size) in enumerate(header.ranges))


@lru_cache(maxsize=64)
def _sides_with(signs: bytes, parents: int) -> list[int]:
    """Which sides have a line with these signs: parents from 0, and the result after them.

    A removed line is in the parents marked `-`. Any other is in the result, and in the parents
    marked with a space.
    """
    if len(signs) < parents or (signs.strip(b" +") and signs.strip(b" -")):
        raise MiscountedHunkError("it has fewer lines than its header says")
    if b"-" in signs:
        return [side for side, sign in enumerate(signs) if sign == ord("-")]
    return [side for side, sign in enumerate(signs + b" ") if sign == ord(" ")]


def as_hunk(header: HunkHeader, lines: list[SignedLine], is_cut: bool = False) -> TextHunk:
    """The signed lines as two sides and their changes. Raises MalformedHunkError."""
    old: list[bytes] = []
    new: list[bytes] = []
    changes: list[Change] = []
    i = j = 0  # where the change in hand started
    is_in_change = False
    for signs, text in _with_true_ends(lines):
        if signs.isspace():
            if is_in_change:
                changes.append(Change(i, len(old), j, len(new)))
                is_in_change = False
            old.append(text)
            new.append(text)
            continue
        if not is_in_change:
            i, j, is_in_change = len(old), len(new), True
        (old if _MINUS in signs else new).append(text)
    if is_in_change:
        changes.append(Change(i, len(old), j, len(new)))
    if any(b"".join(side[:-1]).count(b"\n") < len(side) - 1 for side in (old, new)):
        raise MalformedHunkError("a line follows the end of its file")
    # `git diff --word-diff` of indented lines looks like this.
    if not (changes or is_cut):
        raise MalformedHunkError("it changes nothing")
    merge = _merge(header, lines) if len(header.ranges) > 2 else None
    (old_start, _), (new_start, _) = header.ranges[0], header.ranges[-1]
    return TextHunk(old_start, new_start, old, new, changes, heading=header.heading, merge=merge)


def _with_true_ends(lines: list[SignedLine]) -> list[SignedLine]:
    """Each line ends as it does in its file: with an LF, unless a marker below it says not."""
    ended = [(signs, text) for signs, text in lines if signs != b"\\"]
    for signs, text in ended[-1:]:  # the patch itself may have no last LF
        ended[-1] = signs, text.removesuffix(b"\n") + b"\n"
    markers = [at for at, (signs, _) in enumerate(lines) if signs == b"\\"]
    for passed, at in enumerate(markers, 1):
        signs, text = ended[at - passed]
        ended[at - passed] = signs, text.removesuffix(b"\n")
    return ended


def _merge(header: HunkHeader, lines: list[SignedLine]) -> Merge:
    all_signs = [signs.decode() for signs, _ in lines if signs != b"\\"]
    old_signs = [signs for signs in all_signs if "+" not in signs]
    numbers: list[int | None] = []
    number, _ = header.ranges[0]
    for signs in all_signs:
        is_in_first = signs[0] == ("-" if "-" in signs else " ")
        number += is_in_first
        if "+" not in signs:
            numbers.append(number if is_in_first else None)
    return Merge(
        header.text, old_signs, [signs for signs in all_signs if "-" not in signs], numbers
    )
