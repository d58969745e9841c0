"""What a layout does: it orders a file's rows, and draws any one of them on its own.

The pager draws them all in turn, and the viewer only those that are on the screen.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from typing import Generic, NamedTuple, TypeVar

from ...compare.model import FileChange, NotCompared
from ...detail.analysis import HunkAnalysis
from ...patch.write import one_line
from ..rows import FileRows, Row
from .screen import Screen
from .styled import StyledRow

_Row = TypeVar("_Row")


class Shown(NamedTuple):
    """What a row shows, by which a viewer finds it again."""

    texts: Sequence[str] = ()  # for a search to look in
    old: int | None = None  # the number of its line in each file
    new: int | None = None
    is_changed: bool = False


class Layout(ABC, Generic[_Row]):
    def __init__(self, rows: FileRows, screen: Screen) -> None:
        self.file, self._rows, self.screen = rows.file, rows, screen

    def draw(self) -> Iterator[StyledRow]:
        """The whole file, without the screen's margin."""
        yield from self.title()
        for analysis in self.file.hunks:
            yield from self.heading(analysis)
            for row in self.rows(analysis):
                yield from self.draw_row(row)

    def title(self) -> Iterable[StyledRow]:
        change = self.file.change
        return self._title() if has_title(change) else self.screen.say(one_line(change))

    def _title(self) -> Iterable[StyledRow]:
        return self.screen.header(self.file.change)

    def heading(self, analysis: HunkAnalysis) -> Iterable[StyledRow]:
        """What stands above a hunk."""
        return ()

    @abstractmethod
    def rows(self, analysis: HunkAnalysis) -> Iterable[_Row]:
        """A hunk's rows, in this layout's order."""

    @abstractmethod
    def draw_row(self, row: _Row) -> Iterable[StyledRow]:
        """One row, which may wrap over several of the screen."""

    @abstractmethod
    def shown_by(self, row: _Row) -> Shown: ...


class LineLayout(Layout[Row]):
    """A layout whose rows are old and new lines."""

    def shown_by(self, row: Row) -> Shown:
        old, new = (line and line.number for line in row)
        lines = [line for line in row if line]
        texts = [line.content.text for line in lines if line.kind != "note"]
        return Shown(texts, old, new, any(line.kind != "context" for line in lines))


def has_title(change: FileChange) -> bool:
    """Whether a file is drawn under a title. Otherwise one line says all there is to say."""
    return change.differs and not isinstance(change.content, NotCompared)
