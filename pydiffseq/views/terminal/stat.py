"""The `--stat` view: a histogram of each file's changed lines, followed by the totals."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ...compare.model import FileChange, NotCompared
from ...patch.names import shared_path
from ...text.graphemes import text_width
from ..titles import counted, remarks, title
from .screen import Screen, StyledRow, TintedSpan

# Names are padded less, if necessary, to leave the bars at least this many cells.
_SHORTEST_BAR = 10
# The spaces and the `|` around a name and its count.
_PUNCTUATION_CELLS = 5


class _Tally(NamedTuple):
    name: str
    added: int
    removed: int
    remark: str  # This replaces the counts if no line changed.


def stat(changes: Iterable[FileChange], screen: Screen, totals: bool) -> Iterator[StyledRow]:
    """Yield a row for each file that differs, with bars scaled to fit, and the totals if wanted."""
    tallies = [_tally(change, screen) for change in changes if change.differs]
    if not tallies:
        return
    most = max(1, *(tally.added + tally.removed for tally in tallies))
    digits = len(str(most))
    room = screen.options.width - digits - _PUNCTUATION_CELLS
    name_width = min(max(text_width(tally.name) for tally in tallies), room - _SHORTEST_BAR)
    bar_width = max(2, room - name_width)
    for name, added, removed, remark in tallies:
        padded = name + " " * (name_width - text_width(name))
        count = remark or f"{added + removed:>{digits}} "
        yield from screen.mixed_rows(
            [
                TintedSpan(f" {padded} | {count}", "context"),
                TintedSpan("+" * _scaled(added, most, bar_width), "added", "sign"),
                TintedSpan("-" * _scaled(removed, most, bar_width), "removed", "sign"),
            ],
            hang=0,
            width=screen.options.width,
        )
    if totals:
        added, removed = sum(t.added for t in tallies), sum(t.removed for t in tallies)
        yield from screen.say(
            f" {counted(len(tallies), 'file')} changed, {counted(added, 'insertion')}(+),"
            f" {counted(removed, 'deletion')}(-)"
        )


def _tally(change: FileChange, screen: Screen) -> _Tally:
    name = screen.cells.safe(_name(change, screen.glyphs.arrow))
    remark = "" if change.lines.differs else screen.cells.safe(_remark(change))
    return _Tally(name, change.lines.added, change.lines.removed, remark)


def _name(change: FileChange, arrow: str) -> str:
    """Return the name to show. A file that only one tree has is named by its path in that tree."""
    is_in_place = change.status in ("added", "deleted") or isinstance(change.content, NotCompared)
    return (is_in_place and shared_path(change.old.name, change.new.name)) or title(change, arrow)


def _remark(change: FileChange) -> str:
    """Return what is shown in place of the counts, for a file with no changed lines."""
    if isinstance(change.content, NotCompared) and change.old.exists != change.new.exists:
        return "only in the new tree" if change.new.exists else "only in the old tree"
    return "; ".join(remarks(change))


def _scaled(count: int, most: int, room: int) -> int:
    """Return the length of the bar for `count` lines, where `most` lines must fit in `room` cells.

    Any change gets at least one cell.
    """
    return count if most <= room or not count else 1 + count * (room - 2) // most
