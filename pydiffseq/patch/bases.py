"""Complete a file's conflicts from the three whole versions in git's index.

The base is the version that both sides started from. Git's default markers leave it out, so we find
it: resolve every conflict to one side, compare that with the whole base, and see which lines of the
base stand where each conflict does.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from typing import NamedTuple

from ..compare.comparison import compare
from ..compare.conflicts import Conflict, Section
from ..compare.rules import DEFAULT_RULES
from ..text.tokens import has_word, without_end, word_features

# At most this many lines from each end of a list are searched for a similar line.
_MOST_NEIGHBOURS = 50


class Versions(NamedTuple):
    """The lines of the whole file in each version; None for one that is not known."""

    base: Sequence[str] | None = None
    ours: Sequence[str] | None = None
    theirs: Sequence[str] | None = None


class _Stretch(NamedTuple):
    """The lines of the base that correspond to a conflict when it is resolved to one side."""

    in_base: range
    # The lines just outside the conflict that changed along with it, the nearest first.
    changed_above: Sequence[str]
    changed_below: Sequence[str]


def likeliest_reading(readings: list[Conflict], versions: Versions) -> Conflict:
    """Return the first reading whose sections all occur in their own versions of the file.

    If none does, return the first of all. The result is marked as ambiguous if other readings fit
    equally well.
    """
    if len(readings) > 1:
        base, ours, theirs = (None if lines is None else _joined(lines) for lines in versions)
        readings = [
            each
            for each in readings
            if _holds(ours, each.ours) and _holds(theirs, each.theirs) and _holds(base, each.base)
        ] or readings
    return readings[0]._replace(is_ambiguous=len(readings) > 1)


def _joined(lines: Sequence[str]) -> str:
    """Return the lines with an LF before and after each, so that `in` matches whole lines only."""
    return "".join(f"\n{without_end(line)}" for line in lines) + "\n"


def _holds(version: str | None, section: Section | None) -> bool:
    """Return True if the version contains the section's lines, or if either is unknown."""
    return version is None or section is None or _joined(section.lines) in version


def completed(
    conflicts: list[Conflict], lines: Sequence[str], versions: Versions
) -> list[Conflict]:
    """Return the conflicts of the file `lines`, corrected from the whole versions.

    Each gets its base, if the base version is known. A conflict at the end of the file also loses
    any final newline that git added to its sides.
    """
    if versions.base is not None:
        base = [line if line.endswith("\n") else line + "\n" for line in versions.base]
        ours = _stretches(conflicts, [conflict.ours for conflict in conflicts], lines, base)
        theirs = _stretches(conflicts, [conflict.theirs for conflict in conflicts], lines, base)
        conflicts = [
            conflict._replace(base=_base_of(conflict, stretches, base))
            for conflict, *stretches in zip(conflicts, ours, theirs)
        ]
    if not conflicts or conflicts[-1].stop < len(lines):
        return conflicts
    *others, last = conflicts
    ended = last._replace(
        ours=_ending_as(last.ours, versions.ours),
        theirs=_ending_as(last.theirs, versions.theirs),
        base=last.base and _ending_as(last.base, versions.base),
    )
    return [*others, ended]


def _ending_as(section: Section, version: Sequence[str] | None) -> Section:
    """Return the section without its final newline if its version of the file has none.

    Git always ends a side's last line, so that a marker can follow it.
    """
    if version and section.lines and without_end(section.lines[-1]) == version[-1]:
        return section._replace(lines=[*section.lines[:-1], version[-1]])
    return section


def _base_of(conflict: Conflict, stretches: list[_Stretch], base: list[str]) -> Section:
    """Return the section of the whole `base` that a conflict's two sides both replace.

    Each side suggests a stretch of the base. If one side rewrote the file, its stretch is a guess,
    so we take the one with more lines in common with the conflict, and on a tie their overlap.

    Git moves a change that both sides made out of the conflict. The old form of those lines is then
    dropped from the base, even where `zdiff3` wrote it between the markers.
    """
    one, other = (stretch.in_base for stretch in stretches)
    shared = range(max(one.start, other.start), min(one.stop, other.stop))
    choices = ([shared] if shared.start <= shared.stop else []) + sorted([one, other], key=len)
    in_conflict = set(filter(has_word, conflict.lines))
    lines = max(
        (base[each.start : each.stop] for each in choices),
        key=lambda part: len(in_conflict.intersection(part)),
    )
    sides = [*conflict.ours.lines, *conflict.theirs.lines]
    above = min((stretch.changed_above for stretch in stretches), key=len)
    below = min((stretch.changed_below for stretch in stretches), key=len)
    lines = lines[_count_replaced(lines, above, sides) :]
    lines = lines[: len(lines) - _count_replaced(lines[::-1], below, sides)]
    if not (marked := conflict.base):
        return Section("", None, lines)
    for start in range(len(marked.lines) - len(lines) + 1):
        stop = start + len(lines)
        if marked.lines[start:stop] == lines:
            is_outside = set(sides).isdisjoint([*marked.lines[:start], *marked.lines[stop:]])
            # An empty base matches anywhere, so trust it only if few lines would be dropped.
            is_sure = lines or len(marked.lines) <= 1 + len(above) + len(below)
            return marked.part(start, stop) if is_outside and is_sure else marked
    return marked


def _count_replaced(base: list[str], outside: Sequence[str], sides: list[str]) -> int:
    """Return how many of the first lines of `base` were replaced by lines `outside` the conflict.

    A line was replaced if it is more like a line outside than like any line of the `sides`: for
    example, `key=old` is like `key=new`. A tie also counts as replaced, except on the last line.
    """
    for count, line in enumerate(base[: len(outside)]):
        inner, outer = _likeness(line, sides), _likeness(line, outside)
        if outer < inner or (outer == inner and count + 1 == len(base)):
            return count
    return min(len(base), len(outside))


def _likeness(line: str, others: Sequence[str]) -> float:
    """Return the line's similarity, from 0 to 1, to the most similar of `others`."""
    features = word_features(line)
    candidates = map(word_features, [*others[:_MOST_NEIGHBOURS], *others[-_MOST_NEIGHBOURS:]])
    return max((len(features & each) / len(features | each) for each in candidates), default=0)


def _stretches(
    conflicts: Sequence[Conflict], sides: list[Section], lines: Sequence[str], base: Sequence[str]
) -> list[_Stretch]:
    """Return where each conflict lies in the base when the conflicts are resolved to `sides`."""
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

    def stretch(place: range) -> _Stretch:
        """Return the stretch for these resolved lines, with any change that touches them."""
        start, top = place.start + len(base) - len(resolved), place.start
        index = bisect_left(changes, place.start, key=lambda change: change.new_stop)
        if index < len(changes):
            first = changes[index]
            start = first.old_start - max(0, first.new_start - place.start)
            top = min(top, first.new_start)
        stop = bottom = place.stop
        if index := bisect_right(changes, place.stop, key=lambda change: change.new_start):
            last = changes[index - 1]
            stop = last.old_stop + max(0, place.stop - last.new_stop)
            bottom = max(bottom, last.new_stop)
        above, below = resolved[top : place.start][::-1], resolved[place.stop : bottom]
        return _Stretch(range(start, stop), above, below)

    return list(map(stretch, places))
