"""Giving a base to the conflicts whose markers have none, from the whole of the base's file."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence

from ..compare.comparison import compare
from ..compare.conflicts import Conflict, Section
from ..compare.rules import DEFAULT_RULES
from ..text.tokens import has_word


def with_bases(
    conflicts: Sequence[Conflict], lines: Sequence[str], base: Sequence[str]
) -> list[Conflict]:
    """Each conflict's base is what lies between the lines around it that the base has too.

    The file is compared with the base twice, with every conflict resolved to one side and then to
    the other. Each gives a range. If one side rewrote the file, its range is a guess, so the range
    is taken that has more lines in common with the conflict; on a tie, what the two ranges share.
    """
    ours = _ranges(conflicts, [conflict.ours for conflict in conflicts], lines, base)
    theirs = _ranges(conflicts, [conflict.theirs for conflict in conflicts], lines, base)
    found = []
    for conflict, one, other in zip(conflicts, ours, theirs):
        in_conflict = set(filter(has_word, conflict.lines))
        shared = range(max(one.start, other.start), min(one.stop, other.stop))
        choices = [shared] if shared.start <= shared.stop else []
        best = max(
            (base[each.start : each.stop] for each in [*choices, *sorted([one, other], key=len)]),
            key=lambda part: len(in_conflict.intersection(part)),
        )
        found.append(conflict._replace(base=conflict.base or Section("", None, best)))
    return found


def _ranges(
    conflicts: Sequence[Conflict], sides: list[Section], lines: Sequence[str], base: Sequence[str]
) -> list[range]:
    resolved: list[str] = []
    places: list[range] = []
    done = 0
    for conflict, side in zip(conflicts, sides):
        resolved += lines[done : conflict.start]
        places.append(range(len(resolved), len(resolved) + len(side.lines)))
        resolved += side.lines
        done = conflict.stop
    resolved += lines[done:]
    changes = compare(base, resolved, DEFAULT_RULES, lines=True).changes

    def in_base(at: int, is_stop: bool) -> int:
        """A point between two lines. A change that touches it is taken into the conflict."""
        if is_stop:
            index = bisect_right(changes, at, key=lambda change: change.new_start)
            above = changes[index - 1] if index else None
            return above.old_stop + max(0, at - above.new_stop) if above else at
        index = bisect_left(changes, at, key=lambda change: change.new_stop)
        if index == len(changes):
            return at + len(base) - len(resolved)
        return changes[index].old_start - max(0, changes[index].new_start - at)

    return [range(in_base(place.start, False), in_base(place.stop, True)) for place in places]
