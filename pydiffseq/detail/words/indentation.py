"""Decide which changes of indentation to highlight.

When a whole block is indented, highlighting every line would only add noise. But when one line
leaves its `if`, or a YAML key leaves its parent, the meaning changes although no word does. So
indentation is highlighted where a line shifts differently from its neighbours. A *shift* is the
change in a line's indentation, in columns.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from ...engine.runs import Change
from ...text.ignore import NOTHING, Ignore
from ...text.tokens import indentation
from .marks import Marks, Ranges

# This many lines above and below are examined for the enclosing block and for other shifts.
NEIGHBOURS = 8


class Shift(NamedTuple):
    """A pair of corresponding lines, with the width of the indentation of each."""

    old_line: int
    new_line: int
    old_columns: int
    new_columns: int

    @property
    def columns(self) -> int:
        """How far the line moved to the right; negative if it moved to the left."""
        return self.new_columns - self.old_columns

    @property
    def is_at_margin(self) -> bool:
        """True if neither line is indented."""
        return not (self.old_columns or self.new_columns)

    @property
    def scale(self) -> float:
        """The factor by which the indentation grew; 0 if either line has none."""
        return self.new_columns / self.old_columns if self.old_columns else 0


def shifts_of(
    pairs: Iterable[tuple[int, int]], old: Sequence[str], new: Sequence[str]
) -> list[Shift]:
    """Return a Shift for each (old, new) pair of line indexes, unless either line is blank."""
    return [
        Shift(x, y, _columns(old[x]), _columns(new[y]))
        for x, y in pairs
        if not (old[x].isspace() or new[y].isspace())
    ]


def _columns(line: str) -> int:
    """Return the width of a line's indentation, with tab stops every eight columns."""
    return len(line[: indentation(line)].expandtabs())


def odd_shifts(shifts: list[Shift], old: Sequence[str], new: Sequence[str]) -> list[Shift]:
    """Return those shifts of some neighbouring lines that have no explanation.

    A shift is explained if it is the most common one; if most lines were scaled by the same factor,
    as from two spaces to four; or if a shift of that size starts below an added or removed line,
    such as a new `if`. Of the shifts 4, 4, 2, 4, the third is returned. A lone shift has only the
    last explanation.
    """
    if not shifts:
        return []
    explained = {shift.columns for shift in shifts if _follows_change(shift, old, new)}
    if len(shifts) == 1:
        return [] if explained else shifts
    ((usual, count),) = Counter(shift.columns for shift in shifts).most_common(1)
    odd = [shift for shift in shifts if shift.columns != usual and shift.columns not in explained]
    if not odd:
        return []
    indented = [shift for shift in shifts if not shift.is_at_margin]
    ((scale, scaled),) = Counter(shift.scale for shift in indented).most_common(1)
    if scale and scaled > count:
        return [shift for shift in indented if shift.scale != scale]
    if any(shift.is_at_margin for shift in odd):
        # A line at the margin has no indentation to mark, so the shifted lines are marked instead.
        return [shift for shift in shifts if shift.columns and shift.columns not in explained]
    return odd


def _follows_change(shift: Shift, old: Sequence[str], new: Sequence[str]) -> bool:
    """Return True if an added or removed line just above explains this shift.

    On the side where the line is deeper, this looks upward for a less indented line, such as an
    `if`, or for a line that ends in a comma, which this one continues. That line, and every line
    between, must be missing from the other side.
    """
    was, now = _lines_above(old, shift.old_line), _lines_above(new, shift.new_line)
    deeper, other = (now, was) if shift.columns > 0 else (was, now)
    on_both_sides = {line.strip() for line in other}
    for line in deeper:
        if line.strip() in on_both_sides:
            return False
        is_opener = _columns(line) < max(shift.old_columns, shift.new_columns)
        if is_opener or line.rstrip().endswith(","):
            return True
    return False


def is_only_child(x: int, y: int, old: Sequence[str], new: Sequence[str]) -> bool:
    """Return True if old line x and new line y are each the whole body of the line above.

    The line above must end in a colon, an opening bracket, `do` or `then`. Its only line stays in
    its block however deeply it is indented, so the shift is harmless. The result is False if the
    line is indented with tabs, or if the line above is a list item, where depth has a meaning.
    """
    for lines, at in (old, x), (new, y):
        above = _lines_above(lines, at)
        if (
            not above
            or above[0].lstrip().startswith("- ")
            or "\t" in lines[at][: indentation(lines[at])]
        ):
            return False
        below = next((line for line in lines[at + 1 : at + NEIGHBOURS] if not line.isspace()), "")
        opens_body = above[0].rstrip().endswith((":", "{", "(", "[", " do", " then"))
        if not (opens_body and _columns(below) <= _columns(above[0]) < _columns(lines[at])):
            return False
    return True


def _lines_above(lines: Sequence[str], at: int) -> list[str]:
    """Return the non-blank lines among the few above index `at`, nearest first."""
    return [line for line in reversed(lines[max(0, at - NEIGHBOURS) : at]) if not line.isspace()]


def shifted_runs(
    pairs: list[tuple[int, int]], around: Change, old: Sequence[str], new: Sequence[str]
) -> Iterator[list[Shift]]:
    """Return an iterator over the groups of consecutive lines whose indentation changed.

    `pairs` are the paired lines of the edit `around`. A few lines above and below it are included
    too, if they are equal except for indentation.
    """
    above = _equal_lines(old, new, around.old_start - 1, around.new_start - 1, step=-1)
    below = _equal_lines(old, new, around.old_stop, around.new_stop, step=1)
    if around.removed != around.added:
        # A rewrapped line starts with other text than its partner, so their indentation is
        # unrelated.
        pairs = [(x, y) for x, y in pairs if old[x].lstrip()[:2] == new[y].lstrip()[:2]]

    def has_shifted(shift: Shift) -> bool:
        return any(changed_indentation(old[shift.old_line], new[shift.new_line], NOTHING))

    shifts = shifts_of([*reversed(above), *pairs, *below], old, new)
    return (list(run) for is_shifted, run in groupby(shifts, has_shifted) if is_shifted)


def _equal_lines(
    old: Sequence[str], new: Sequence[str], x: int, y: int, step: int
) -> list[tuple[int, int]]:
    """Return the (old, new) indexes of the consecutive lines that are equal but for indentation.

    They start at (x, y) and go by `step`, and there are at most `NEIGHBOURS` of them.
    """
    pairs: list[tuple[int, int]] = []
    while len(pairs) < NEIGHBOURS and 0 <= x < len(old) and 0 <= y < len(new):
        if old[x].lstrip() != new[y].lstrip():
            break
        pairs.append((x, y))
        x, y = x + step, y + step
    return pairs


def with_indentation(marks: Marks, line: str, other: str) -> Marks:
    """Return a line's marks, with a mark added on the indentation that `other` lacks.

    If the two lines have the same indentation, all of it is marked, since the line stayed while its
    neighbours shifted. None is returned unchanged.
    """
    own, others = line[: indentation(line)], other[: indentation(other)]
    extra = _extra_indentation(own, others) if own != others else _extra_indentation(own, "")
    if marks is None or not extra:
        return marks
    return extra + [(max(start, len(own)), stop) for start, stop in marks if stop > len(own)]


def changed_indentation(old: str, new: str, ignore: Ignore) -> tuple[Ranges, Ranges]:
    """Return the ranges of the indentation that only the old line has, and only the new line.

    Each list has at most one range. Both are empty if the indentation is equal, or if the
    difference is ignored.
    """
    was, now = old.removesuffix(old.lstrip(" \t")), new.removesuffix(new.lstrip(" \t"))
    if was == now or ignore.covers_space(was, now, at_end=False):
        return [], []
    return _extra_indentation(was, now), _extra_indentation(now, was)


def _extra_indentation(own: str, others: str) -> Ranges:
    """Return the part of `own` beyond `others`, or all of `own` if tabs and spaces conflict."""
    if others.startswith(own):
        return []
    return [(len(others) if own.startswith(others) else 0, len(own))]
