"""Apply hunks to a text: wherever their lines now are, and only if all of them are there."""

from bisect import bisect_left
from collections.abc import Iterable, Sequence
from itertools import accumulate
from typing import NamedTuple

from ..text.tokens import split_lines
from .overrun import matches_text, overrun_in_text

# In characters. An error message quotes no more of a line than this.
QUOTED_WIDTH = 80


class PatchError(ValueError):
    """A patch cannot be read, or does not fit the text."""

    __module__ = "pydiffseq"


class Tail(NamedTuple):
    """The signed or blank lines below a hunk, which may be prose or may be more of the hunk."""

    lines: Sequence[bytes] = ()
    first_number: int = 0  # The line number, in the patch, of the first of them.


class Replacement(NamedTuple):
    """A hunk in the direction in which it is applied: `old` is to be replaced by `new`."""

    start: int  # The index of the line at which the hunk's header says that `old` starts.
    old: list[str]
    new: list[str]
    above: int  # The number of context lines above the first change.
    below: int  # The number of context lines below the last change.
    tail: Tail


def apply_hunks(text: str, hunks: Iterable[Replacement], reverse: bool) -> str:
    """Return the text with each hunk applied in turn. Raise PatchError if any does not fit.

    `reverse` says that the hunks were taken from the patch with `+` and `-` swapped, so that their
    tails are read the same way.
    """
    lines = split_lines(text)
    finder = _Finder(text, lines)
    parts: list[str] = []
    done = shift = 0
    for number, hunk in enumerate(hunks, 1):
        expected = hunk.start + shift
        at = finder.find(hunk, expected, done)
        if _overruns(hunk, lines, at, expected, reverse):
            place = f"line {hunk.tail.first_number} of the patch"
            raise PatchError(f"{place}: hunk {number} has more lines than its header says")
        if at is None:
            reason = _why_it_does_not_fit(hunk, lines, expected, done)
            raise PatchError(f"hunk {number} does not apply: {reason}")
        parts += *lines[done:at], *hunk.new
        done, shift = at + len(hunk.old), at - hunk.start
        if done < len(lines) and hunk.new and not hunk.new[-1].endswith("\n"):
            raise PatchError(f"hunk {number} ends the text, but line {done + 1} follows it")
    return "".join(parts + lines[done:])


def _overruns(
    hunk: Replacement, lines: list[str], found: int | None, expected: int, reverse: bool
) -> bool:
    """Return True if the hunk's tail is more of the hunk, where it was `found` or is `expected`.

    The two places can differ because of the overrun: a hunk that has lost its trailing context is
    looked for only at the end of the text. Then even a tail of nothing but context is an overrun.
    """
    tail = hunk.tail.lines
    for start in {found, expected} if tail else ():
        if start is None or lines[start : start + len(hunk.old)] != hunk.old:
            continue
        following = lines[start + len(hunk.old) :]
        if overrun_in_text(tail, following, reverse, has_context=bool(hunk.above or hunk.below)):
            return True
        if start != found and matches_text(tail[:1], following):
            return True
    return False


class _Finder:
    """Finds where in a text each hunk applies."""

    def __init__(self, text: str, lines: list[str]) -> None:
        self._lines = lines
        # Every line follows an LF here, so a search finds whole lines only.
        self._text = "\n" + text
        self._starts: list[int] = []  # The offset of each line, computed when first needed.

    def find(self, hunk: Replacement, expected: int, floor: int) -> int | None:
        """Return the index at which the text has the hunk's old lines, or None.

        The match nearest to `expected` wins, and none may start above `floor`. Some hunks cannot
        move: one with no old lines fits only at `expected`. One with context only above its change,
        or with no final newline, fits only at the end of the text. One that starts at line 1 and
        has context only below fits only at the start.
        """
        lines, old = self._lines, hunk.old
        if not old:
            is_after_end = expected == len(lines) and lines and not lines[-1].endswith("\n")
            return expected if floor <= expected <= len(lines) and not is_after_end else None
        # Context on one side only says that the file starts or ends on the other.
        at_top = hunk.below and not hunk.above and not hunk.start
        at_end = (hunk.above and not hunk.below) or not old[-1].endswith("\n")
        if at_top or at_end:
            expected = len(lines) - len(old) if at_end else 0
        if expected >= floor and lines[expected : expected + len(old)] == old:
            return expected
        return None if at_top or at_end else self._nearest("\n" + "".join(old), expected, floor)

    def _nearest(self, wanted: str, expected: int, floor: int) -> int | None:
        """Return the index of the line nearest to `expected` at which `wanted` starts, or None.

        `wanted` is whole lines with an LF before them. The search widens in steps, so its cost
        follows the distance. Of two matches that are equally near, the later one wins, as in GNU
        patch.
        """
        if not self._starts:
            self._starts = list(accumulate(map(len, self._lines), initial=0))
        starts = self._starts
        last = len(self._lines)
        expected = min(max(expected, floor), last)
        here, reach = starts[expected], 16
        while True:
            top, bottom = max(floor, expected - reach), min(last, expected + reach)
            found = [self._text.find(wanted, here, starts[bottom] + len(wanted))]
            above = self._text[starts[top] : here + len(wanted)]
            back = above[::-1].find(wanted[::-1])  # `str.rfind` can take quadratic time.
            if back >= 0:
                found.append(starts[top] + len(above) - back - len(wanted))
            places = [bisect_left(starts, offset) for offset in found if offset >= 0]
            if places:
                return min(places, key=lambda at: abs(at - expected))
            if top == floor and bottom == last:
                return None
            reach *= 4


def _why_it_does_not_fit(hunk: Replacement, lines: list[str], expected: int, floor: int) -> str:
    """Return a phrase for an error message that says why the hunk does not fit at `expected`."""
    if expected < floor:
        return f"line {expected + 1} lies within or above the hunk before"
    for at, line in enumerate(hunk.old, expected):
        wanted = f"line {at + 1} should be {line[:QUOTED_WIDTH]!r}"
        if at >= len(lines):
            return f"{wanted}, but the text has ended"
        if lines[at] != line:
            return f"{wanted}, but is {lines[at][:QUOTED_WIDTH]!r}"
    if hunk.old:
        return f"the text should end at line {expected + len(hunk.old)}"
    return f"it adds to line {expected}, which is missing or has no line end"
