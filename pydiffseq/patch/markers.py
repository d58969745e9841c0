"""Finding conflicts by their markers, in any of git's three styles."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from ..compare.conflicts import Conflict, Section

_MARKER = re.compile(r"(<{7,}|\|{7,}|>{7,})(?: (.*?))?\r?\n?|(={7,})\s*").fullmatch


class Markers(NamedTuple):
    """The indexes of one conflict's marker lines."""

    opening: int
    base: int | None
    separators: list[int]  # all that could be the one
    closing: int


def find_markers(lines: Iterable[tuple[int, str]]) -> Iterator[Markers]:
    """The outermost conflicts among some numbered lines.

    A conflict's markers are all of one length. Those of another length, or of a conflict that opens
    and closes inside it, are its text: that is how a criss-cross merge nests one in the base.
    """
    open_conflicts: dict[int, list[Markers]] = {}  # by the markers' length, the innermost last
    closed: list[Markers] = []
    for at, line in lines:
        if not (found := _MARKER(line)):
            continue
        marker = found[1] or found[3]
        stack = open_conflicts.setdefault(len(marker), [])
        if marker[0] == "<":
            stack.append(Markers(at, None, [], at))
        elif stack and marker[0] == "|" and stack[-1].base is None:
            stack[-1] = stack[-1]._replace(base=at, separators=[])
        elif stack and marker[0] == "=":
            stack[-1].separators.append(at)
        elif stack and marker[0] == ">" and stack[-1].separators:
            closed.append(stack.pop()._replace(closing=at))
    done = 0
    for markers in sorted(closed, key=lambda markers: markers.opening):
        if markers.opening >= done:
            done = markers.closing + 1
            yield markers


def as_conflict(markers: Markers, lines: Sequence[str]) -> Conflict:
    """`lines` run from the opening marker to the closing one."""
    start = markers.opening

    def section(marker: int, stop: int, labelled_by: int) -> Section:
        found = _MARKER(lines[labelled_by - start])
        label = ((found and found[2]) or "").strip()
        return Section(label, marker + 1, lines[marker + 1 - start : stop - start])

    separator = min(markers.separators, key=lambda at: _is_underline(lines, at - start))
    ours = section(start, separator if markers.base is None else markers.base, start)
    base = None if markers.base is None else section(markers.base, separator, markers.base)
    return Conflict(start, lines, ours, section(separator, markers.closing, markers.closing), base)


def _is_underline(lines: Sequence[str], at: int) -> bool:
    """Whether `=======` is ruled under or over a title of its own length, as in rst."""
    rule = lines[at].rstrip()
    if len(lines[at - 1].rstrip()) == len(rule) and not _MARKER(lines[at - 1]):
        return True
    below = [line.rstrip() for line in lines[at + 1 : at + 3]]
    return below[1:] == [rule] and len(below[0]) == len(rule) and not lines[at - 1].strip()


def find_conflicts(lines: Sequence[str]) -> list[Conflict]:
    found = find_markers(enumerate(lines))
    return [as_conflict(markers, lines[markers.opening : markers.closing + 1]) for markers in found]
