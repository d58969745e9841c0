"""Read one hunk of a unified or combined diff: its header, its lines, and any colours on them.

A hunk has one or more old versions, called parents, and one new version, the result. An ordinary
diff has one parent. A merge's combined diff has several, and a column of signs for each.
"""

import re
from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

from ..compare.hunks import Merge, TextHunk
from ..engine.runs import Change
from ..text.escapes import SGR_BYTES, uncolored
from ..text.tokens import as_text

_RANGE = rb"([0-9]{1,18})(?:,([0-9]{1,18}))?"
_HEADER = re.compile(rb"(@@+)((?: -%b)+ \+%b) \1(?: (.*))?" % (_RANGE, _RANGE)).fullmatch

_MINUS = ord("-")

_GIT_RESET = b"\x1b[m"
# Nearly every line has no escape of its own and at most one colour, which is repeated after a `+`.
_GIT_USUAL = re.compile(rb"(?:(%b)(?:(\+)\x1b\[m\1)?)?([^\x1b]*)\x1b\[m\n" % SGR_BYTES).fullmatch
# Where git looks for whitespace errors, it colours the sign, then the indentation, the text and
# the trailing space each on its own. Elsewhere it colours the line in one piece.
_GIT_IN_PARTS = re.compile(
    rb"((?:%b)?)([-+ ])\x1b\[m" % SGR_BYTES
    + rb"((?:%b[ \t]+\x1b\[m|[ \t])*)" % SGR_BYTES
    + rb"(?:\1(.*?)\x1b\[m)??"
    + rb"(?:%b(\s+)\x1b\[m)?(\r?\n?)" % SGR_BYTES
).fullmatch
_GIT_WHOLE = re.compile(rb"(?:%b)*(.*)\x1b\[m(\r?\n?)" % SGR_BYTES).fullmatch

# A line of a hunk: its signs, one for each parent, and its text with the line end. The sign of a
# "No newline at end of file" marker is a backslash.
SignedLine = tuple[bytes, bytes]
# Takes a line of a coloured patch, and returns it without the colours.
Cleaner = Callable[[bytes], bytes]


class MalformedHunkError(ValueError):
    """A hunk cannot be read. The message says why."""


class MiscountedHunkError(MalformedHunkError):
    """A hunk's lines do not match the counts in its header."""


class HunkHeader(NamedTuple):
    """A parsed `@@` line. `text` runs up to the closing `@@`, and `heading` is the rest."""

    ranges: list[tuple[int, int]]  # (start from 0, count) in each parent, and then in the result.
    text: str
    heading: str


def read_header(line: bytes) -> HunkHeader | None:
    """Parse a hunk's header line, given without its line end. Return None if it is not one."""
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
    """Read and return as many lines as the header counts.

    `take` returns the next line, or b"" at the end of the input. Raise MiscountedHunkError if the
    lines do not match the counts.
    """
    left = [count for _, count in header.ranges]  # In each parent, and then in the result.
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
    """Return the sides that have a line with these signs: parents from 0, and then the result.

    A removed line is in the parents marked `-`. Any other line is in the result, and in the parents
    marked with a space. Raise MiscountedHunkError if these are not valid signs.
    """
    if len(signs) < parents or (signs.strip(b" +") and signs.strip(b" -")):
        raise MiscountedHunkError("it has fewer lines than its header says")
    if b"-" in signs:
        return [side for side, sign in enumerate(signs) if sign == ord("-")]
    return [side for side, sign in enumerate(signs + b" ") if sign == ord(" ")]


def as_hunk(header: HunkHeader, lines: list[SignedLine], is_cut: bool = False) -> TextHunk:
    """Return the signed lines as a hunk with an old side, a new side and their changes.

    Raise MalformedHunkError if a line follows a "No newline" marker on its side, or if nothing
    changes. With `is_cut`, the hunk may have been cut off above its first change.
    """
    old: list[bytes] = []
    new: list[bytes] = []
    changes: list[Change] = []
    i = j = 0  # Where the current change starts in `old` and `new`.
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
    # Only the last line of a side may lack its line end.
    if any(b"".join(side[:-1]).count(b"\n") < len(side) - 1 for side in (old, new)):
        raise MalformedHunkError("a line follows the end of its file")
    # `git diff --word-diff` of indented lines looks like this.
    if not (changes or is_cut):
        raise MalformedHunkError("it changes nothing")
    merge = _merge(header, lines) if len(header.ranges) > 2 else None
    (old_start, _), (new_start, _) = header.ranges[0], header.ranges[-1]
    return TextHunk(old_start, new_start, old, new, changes, heading=header.heading, merge=merge)


def _with_true_ends(lines: list[SignedLine]) -> list[SignedLine]:
    """Return the lines without "No newline" markers, each with the line end that its file has."""
    ended = [line for line in lines if line[0] != b"\\"]
    if ended:  # The patch itself may lack its final LF.
        signs, text = ended[-1]
        ended[-1] = signs, text.removesuffix(b"\n") + b"\n"
    if len(ended) == len(lines):
        return ended
    markers = [at for at, (signs, _) in enumerate(lines) if signs == b"\\"]
    for passed, at in enumerate(markers, 1):
        signs, text = ended[at - passed]
        ended[at - passed] = signs, text.removesuffix(b"\n")
    return ended


def _merge(header: HunkHeader, lines: list[SignedLine]) -> Merge:
    """Return the signs and the first parent's line numbers for a hunk of a combined diff."""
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


def line_cleaner(hunk_header: bytes) -> Cleaner | None:
    """Return a function that removes a diff tool's colours from this hunk's lines.

    The colours of the hunk's header show which tool wrote it. Return None if it has none. For git
    and GNU diff, escape sequences that are part of the file's own text are kept.
    """
    if b"@@" + _GIT_RESET in hunk_header:
        return _without_gits_colors
    # Jujutsu resets the foreground alone, and styles the words within a line.
    if b"@@\x1b[39m" in hunk_header:
        return uncolored
    return _without_other_colors if hunk_header.startswith(b"\x1b") else None


def _without_gits_colors(line: bytes) -> bytes:
    """Return a line of a hunk without the colours that git put on it."""
    if found := _GIT_USUAL(line):
        return (found[2] or b"") + found[3] + b"\n"
    if found := _GIT_IN_PARTS(line):
        _, sign, indent, text, space, end = found.groups(b"")
        return sign + uncolored(indent) + text + space + end
    found = _GIT_WHOLE(line)
    return found[1] + found[2] if found else line


def _without_other_colors(line: bytes) -> bytes:
    """Return a line of a hunk without the colours of GNU diff or Mercurial.

    GNU diff colours a line in one piece, and Mercurial colours each stretch between tabs.
    """
    if not line.startswith(b"\x1b"):
        return line
    if re.fullmatch(rb"(?:%b[^\x1b]*\x1b\[0m|\t)*\r?\n?" % SGR_BYTES, line):
        return uncolored(line)
    return re.sub(rb"\A(?:%b)+|\x1b\[0*m(?=\r?\n?\Z)" % SGR_BYTES, b"", line)
