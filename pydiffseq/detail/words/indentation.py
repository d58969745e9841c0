"""Which changes of indentation are marked: those that a line does not share with its neighbours.

A block that shifts as a whole says nothing new about any one line. One line that leaves its `if`,
or a key that leaves its parent, changes the meaning with no word to show for it.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from ...engine.runs import Change
from ...text.ignore import NOTHING, Ignore
from ...text.tokens import indentation
from .marks import Marks, Ranges

# So many lines above and below show where a line belongs, and how its neighbours have shifted.
NEIGHBOURS = 8


class Shift(NamedTuple):
    """An old and a new line that became each other, with the columns of their indentation."""

    old_line: int
    new_line: int
    old_columns: int
    new_columns: int

    @property
    def columns(self) -> int:
        return self.new_columns - self.old_columns

    @property
    def is_at_margin(self) -> bool:
        return not (self.old_columns or self.new_columns)

    @property
    def scale(self) -> float:
        """By how much its indentation was multiplied; 0 if either side has none."""
        return self.new_columns / self.old_columns if self.old_columns else 0


def shifts_of(
    pairs: Iterable[tuple[int, int]], old: Sequence[str], new: Sequence[str]
) -> list[Shift]:
    """Blank lines have no indentation to speak of, and are left out."""
    return [
        Shift(x, y, _columns(old[x]), _columns(new[y]))
        for x, y in pairs
        if not (old[x].isspace() or new[y].isspace())
    ]


def _columns(line: str) -> int:
    return len(line[: indentation(line)].expandtabs())


def odd_shifts(shifts: list[Shift], old: Sequence[str], new: Sequence[str]) -> list[Shift]:
    """Of neighbouring lines, those whose shift nothing explains.

    A shift is explained if most of the lines have it; if they were all scaled alike, as from two
    spaces to four; or if it starts below a line that came or went, such as a new `if`. Of the
    shifts 4, 4, 0, 4 the third is odd, and so is a lone line's.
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
        # A line at the margin has no indentation to mark, so it is the others that have shifted.
        return [shift for shift in shifts if shift.columns and shift.columns not in explained]
    return odd


def _follows_change(shift: Shift, old: Sequence[str], new: Sequence[str]) -> bool:
    """Whether, where the line is deeper, all from its opener down to it is on that side only.

    So is a line above that changed and ends in a comma, since this one only continues it.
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
    """Whether old line x and new line y are each the whole body of the line above.

    Such a line is in its block however deep it stands, as when a file goes from four spaces to two.
    A change to or from tabs is not harmless, and nor is one below a list item, whose depth decides.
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
    """The nearest first."""
    return [line for line in reversed(lines[max(0, at - NEIGHBOURS) : at]) if not line.isspace()]


def shifted_runs(
    pairs: list[tuple[int, int]], around: Change, old: Sequence[str], new: Sequence[str]
) -> Iterator[list[Shift]]:
    """The runs of shifted lines among an edit's pairs, with the lines that go on from them."""
    above = _equal_lines(old, new, around.old_start - 1, around.new_start - 1, step=-1)
    below = _equal_lines(old, new, around.old_stop, around.new_stop, step=1)
    if around.removed != around.added:
        # A re-wrapped line starts with other words than its opposite, and so has not shifted.
        pairs = [(x, y) for x, y in pairs if old[x].lstrip()[:2] == new[y].lstrip()[:2]]

    def has_shifted(shift: Shift) -> bool:
        return any(changed_indentation(old[shift.old_line], new[shift.new_line], NOTHING))

    shifts = shifts_of([*reversed(above), *pairs, *below], old, new)
    return (list(run) for is_shifted, run in groupby(shifts, has_shifted) if is_shifted)


def _equal_lines(
    old: Sequence[str], new: Sequence[str], x: int, y: int, step: int
) -> list[tuple[int, int]]:
    """The next few pairs of lines from (x, y) on, while they are equal but for indentation."""
    pairs: list[tuple[int, int]] = []
    while len(pairs) < NEIGHBOURS and 0 <= x < len(old) and 0 <= y < len(new):
        if old[x].lstrip() != new[y].lstrip():
            break
        pairs.append((x, y))
        x, y = x + step, y + step
    return pairs


def with_indentation(marks: Marks, line: str, other: str) -> Marks:
    """The line's marks, and the indentation that the other lacks; all of it, if they are equal."""
    own, others = line[: indentation(line)], other[: indentation(other)]
    extra = _beyond(own, others) if own != others else _beyond(own, "")
    if marks is None or not extra:
        return marks
    return extra + [(max(start, len(own)), stop) for start, stop in marks if stop > len(own)]


def changed_indentation(old: str, new: str, ignore: Ignore) -> tuple[Ranges, Ranges]:
    """The part of each line's indentation that the other lacks."""
    was, now = old.removesuffix(old.lstrip(" \t")), new.removesuffix(new.lstrip(" \t"))
    if was == now or ignore.covers_space(was, now, at_end=False):
        return [], []
    return _beyond(was, now), _beyond(now, was)


def _beyond(own: str, others: str) -> Ranges:
    if others.startswith(own):
        return []
    return [(len(others) if own.startswith(others) else 0, len(own))]
