"""What a layout does: it orders a file's rows, and draws any one of them on its own."""

from abc import ABC, abstractmethod
from collections.abc import Iterator

from ...detail.analysis import HunkAnalysis
from ...detail.files import FileAnalysis
from ..rows import FileRows, Row
from .screen import Screen


class Layout(ABC):
    """All that it draws is whole rows of the screen, each with its line end."""

    def __init__(self, file: FileAnalysis, rows: FileRows, screen: Screen) -> None:
        self.file, self._rows, self._screen = file, rows, screen

    def draw(self) -> Iterator[str]:
        yield from self.title()
        for analysis in self.file.hunks:
            yield from self.heading(analysis)
            yield from map(self.draw_row, self.rows(analysis))

    def title(self) -> Iterator[str]:
        return self._screen.header(self.file.change)

    @abstractmethod
    def heading(self, analysis: HunkAnalysis) -> Iterator[str]:
        """What stands above a hunk."""

    @abstractmethod
    def rows(self, analysis: HunkAnalysis) -> Iterator[Row]:
        """A hunk's rows, in this layout's order."""

    @abstractmethod
    def draw_row(self, row: Row) -> str: ...
