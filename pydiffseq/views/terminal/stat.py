"""A line for each file with a histogram of its changes, then the totals."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ...compare.model import FileChange, NotCompared
from ...patch.names import shared_path
from ...text.graphemes import text_width
from ..titles import counted, remarks, title
from .screen import Screen, StyledRow, TintedSpan

# In cells. Names give way until the bars have this many.
_SHORTEST_BAR = 10
# The spaces and the `|` around a name and its count.
_PUNCTUATION_CELLS = 5


class _Tally(NamedTuple):
    name: str
    added: int
    removed: int
    remark: str  # in place of the counts, where no line changed


def stat(changes: Iterable[FileChange], screen: Screen, totals: bool) -> Iterator[StyledRow]:
    """A row for each file that differs, with bars scaled to the screen; then perhaps the totals."""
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
    """The name to show: for two trees, the path that the files share."""
    is_in_place = change.status in ("added", "deleted") or isinstance(change.content, NotCompared)
    return (is_in_place and shared_path(change.old.name, change.new.name)) or title(change, arrow)


def _remark(change: FileChange) -> str:
    if isinstance(change.content, NotCompared) and change.old.exists != change.new.exists:
        return "only in the new tree" if change.new.exists else "only in the old tree"
    return "; ".join(remarks(change))


def _scaled(count: int, most: int, room: int) -> int:
    """Any change gets at least one mark."""
    return count if most <= room or not count else 1 + count * (room - 2) // most
