"""Reading one hunk, by its counts alone."""

import re
from collections.abc import Callable
from typing import NamedTuple

from ..compare.hunks import Merge, TextHunk
from ..engine.runs import Change
from ..text.tokens import as_text

_RANGE = rb"([0-9]{1,18})(?:,([0-9]{1,18}))?"
_HEADER = re.compile(rb"(@@+)((?: -%b)+ \+%b) \1(?: (.*))?" % (_RANGE, _RANGE)).fullmatch

# (signs, text with its line end). The sign of a "No newline" marker is a backslash.
SignedLine = tuple[bytes, bytes]


class MalformedHunkError(ValueError):
    pass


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


def read_lines(header: HunkHeader, take: Callable[[], bytes], lines: list[SignedLine]) -> None:
    """Fill `lines` from `take`, which gives nothing at the end."""
    *parents, result = (count for _, count in header.ranges)
    width = len(parents)
    while result or any(parents):
        line = take()
        signs = line[:width]
        if signs == b" " and result and parents[0]:  # the usual line
            parents[0] -= 1
            result -= 1
            lines.append((signs, line[1:]))
            continue
        if line in (b"\n", b"\r\n"):  # mailers and editors strip an empty line's sign
            signs, line = b" " * width, b" " * width + line
        if width == 1 and signs and signs in b" +-":
            parents[0] -= signs != b"+"
            result -= signs != b"-"
        elif line.startswith(b"\\") and lines and lines[-1][0] != b"\\":
            signs = b"\\"
        elif len(signs) < width or (signs.strip(b" +") and signs.strip(b" -")):
            raise MalformedHunkError("it has fewer lines than its header says")
        else:
            present = b"-" if b"-" in signs else b" "
            parents = [count - (sign == present[0]) for count, sign in zip(parents, signs)]
            result -= present == b" "
        lines.append((signs, line[width:]))
        if result < 0 or min(parents) < 0:
            raise MalformedHunkError("its lines do not add up to what its header says")


def as_hunk(header: HunkHeader, lines: list[SignedLine]) -> TextHunk:
    old: list[bytes] = []
    new: list[bytes] = []
    changes: list[Change] = []
    i = j = 0  # where the last context ended
    sides: tuple[list[bytes], ...] = ()
    for signs, text in *lines, (b"", b""):
        if signs == b"\\":
            for side in sides:
                side[-1] = side[-1].removesuffix(b"\n")
            continue
        if signs.strip():
            sides = (old,) if b"-" in signs else (new,)
        else:
            if i < len(old) or j < len(new):
                changes.append(Change(i, len(old), j, len(new)))
            i, j = len(old) + 1, len(new) + 1
            sides = (old, new) if signs else ()
        for side in sides:
            if side and not side[-1].endswith(b"\n"):
                raise MalformedHunkError("a line follows the end of its file")
            side.append(text if text.endswith(b"\n") else text + b"\n")
    # `git diff --word-diff` of indented lines looks like this.
    if not changes:
        raise MalformedHunkError("it changes nothing")
    merge = _merge(header, lines) if len(header.ranges) > 2 else None
    starts = header.ranges[0][0], header.ranges[-1][0]
    return TextHunk(*starts, old, new, changes, heading=header.heading, merge=merge)


def _merge(header: HunkHeader, lines: list[SignedLine]) -> Merge:
    all_signs = [signs.decode() for signs, _ in lines if signs != b"\\"]
    old_signs = [signs for signs in all_signs if "+" not in signs]
    numbers: list[int | None] = []
    number = header.ranges[0][0]
    for signs in all_signs:
        is_in_first = signs[0] == ("-" if "-" in signs else " ")
        number += is_in_first
        if "+" not in signs:
            numbers.append(number if is_in_first else None)
    return Merge(
        header.text, old_signs, [signs for signs in all_signs if "-" not in signs], numbers
    )
