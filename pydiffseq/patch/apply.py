"""Applying hunks to a text: wherever their lines now are, and only if they are all there."""

from bisect import bisect_left
from collections.abc import Iterable
from itertools import accumulate
from typing import NamedTuple

from ..text.tokens import split_lines, without_end


class PatchError(ValueError):
    """A patch cannot be read, or does not fit the text."""

    __module__ = "pydiffseq"


class Replacement(NamedTuple):
    start: int  # from 0
    old: list[str]
    new: list[str]
    # The lines of context at each end.
    above: int
    below: int
    # If the text goes on with these lines, the prose below the hunk is really more of the hunk.
    overrun: list[str] | None = None


def apply_hunks(text: str, hunks: Iterable[Replacement]) -> str:
    """The text with each hunk applied in turn. Raises PatchError at the first that does not fit."""
    lines = split_lines(text)
    finder = _Finder(text, lines)
    parts: list[str] = []
    done = shift = 0
    for number, hunk in enumerate(hunks, 1):
        expected = hunk.start + shift
        at = finder.find(hunk, expected, done)
        if at is None:
            raise PatchError(
                f"hunk {number} does not apply: {_misfit(hunk, lines, expected, done)}"
            )
        parts += *lines[done:at], *hunk.new
        done, shift = at + len(hunk.old), at - hunk.start
        if done < len(lines) and hunk.new and not hunk.new[-1].endswith("\n"):
            raise PatchError(f"hunk {number} ends the text, but line {done + 1} follows it")
        if hunk.overrun is not None and _fits(hunk.overrun, lines[done : done + len(hunk.overrun)]):
            raise PatchError(f"hunk {number} has more lines than its header says")
    return "".join(parts + lines[done:])


def _fits(overrun: list[str], following: list[str]) -> bool:
    """Whether the text has these lines next. Blank ones count only if there are no others."""
    found = list(map(without_end, following))
    return set(found).issuperset(filter(None, overrun)) if any(overrun) else found == overrun


class _Finder:
    def __init__(self, text: str, lines: list[str]) -> None:
        self._lines = lines
        # Every line follows an LF here, so a search finds whole lines only.
        self._text = "\n" + text
        self._starts: list[int] = []

    def find(self, hunk: Replacement, expected: int, floor: int) -> int | None:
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
        """Costs as much as the distance. rfind can be quadratic, so the way up is reversed."""
        starts = self._starts = self._starts or list(accumulate(map(len, self._lines), initial=0))
        last = len(self._lines)
        expected = min(max(expected, floor), last)
        here, reach = starts[expected], 16
        while True:
            top, bottom = max(floor, expected - reach), min(last, expected + reach)
            found = [self._text.find(wanted, here, starts[bottom] + len(wanted))]
            above = self._text[starts[top] : here + len(wanted)]
            if (back := above[::-1].find(wanted[::-1])) >= 0:
                found.append(starts[top] + len(above) - back - len(wanted))
            if places := [bisect_left(starts, offset) for offset in found if offset >= 0]:
                return min(places, key=lambda at: abs(at - expected))
            if top == floor and bottom == last:
                return None
            reach *= 4


def _misfit(hunk: Replacement, lines: list[str], expected: int, floor: int) -> str:
    if expected < floor:
        return f"line {expected + 1} lies within or above the hunk before"
    for at, line in enumerate(hunk.old, expected):
        if at >= len(lines):
            return f"line {at + 1} should be {line[:80]!r}, but the text has ended"
        if lines[at] != line:
            return f"line {at + 1} should be {line[:80]!r}, but is {lines[at][:80]!r}"
    if hunk.old:
        return f"the text should end at line {expected + len(hunk.old)}"
    return f"it adds to line {expected}, which is missing or has no line end"
