"""The reader's position in the document, and the rows that are visible from there."""

from bisect import bisect_left
from collections.abc import Callable, Iterator
from typing import NamedTuple

from ...views.terminal.screen import StyledRow
from .document import FileEntry
from .pages import Look, Pages
from .screen_items import Item

UP, DOWN = -1, 1
# The index of the title among the items of a file's part 0. The gap above it is item 0.
TITLE = 1


class Position(NamedTuple):
    """The address of one screen row. Positions sort in the order in which they are drawn."""

    entry: int
    part: int = 0
    item: int = 0
    row: int = 0  # The screen row within an item that wraps.


class Bookmark(NamedTuple):
    """A line of a file. Unlike a `Position`, it stays valid when the look changes."""

    entry: int
    is_new: bool
    number: int
    rows_above: int  # How many screen rows are above it.


class Window:
    """The visible part of the document: `height` rows, starting at the position `top`."""

    def __init__(self, pages: Pages, height: int) -> None:
        self.pages, self.height = pages, height
        self.top = Position(0)
        # The target of the last jump, which may be a few rows down. Scrolling resets it to the top.
        self.focus = self.top
        # The bookmark is reused by consecutive changes of look, so that the position does not
        # drift.
        self._place: Bookmark | None = None

    def items_from(self, start: Position, step: int) -> Iterator[tuple[Position, Item]]:
        """Yield the items from `start` in the direction `step`, as far as has been read."""
        pages, (entry, part, index, _) = self.pages, start
        is_first = True
        while 0 <= entry < len(pages.document.entries):
            items = pages.items(entry, part)
            if not is_first:
                index = 0 if step == DOWN else len(items) - 1
            for at in range(index, len(items) if step == DOWN else -1, step):
                yield Position(entry, part, at), items[at]
            part, is_first = part + step, False
            if not 0 <= part < pages.count_parts(entry):
                entry += step
                part = pages.count_parts(entry) - 1 if step == UP and entry >= 0 else 0

    def rows_from(self, start: Position, step: int, count: int) -> list[tuple[Position, StyledRow]]:
        """Return up to `count` rows with their positions, from `start` in the direction `step`."""
        rows: list[tuple[Position, StyledRow]] = []
        for position, item in self.items_from(start, step):
            indexes = range(len(item.rows))
            if position[:-1] == start[:-1]:
                indexes = indexes[start.row :] if step == DOWN else indexes[: start.row + 1]
            for at in indexes[::step][: count - len(rows)]:
                rows.append((position._replace(row=at), item.rows[at]))
            if len(rows) >= count:
                break
        return rows

    def visible(self) -> list[tuple[Position, StyledRow]]:
        return self.rows_from(self.top, DOWN, self.height)

    def item_at(self, position: Position) -> Item:
        return self.pages.items(position.entry, position.part)[position.item]

    def scroll(self, count: int) -> None:
        """Scroll down by `count` rows, or up if negative, stopping when the end is visible."""
        if count > 0:
            rows = self.rows_from(self.top, DOWN, count + self.height)
            count = max(0, len(rows) - self.height)
        else:
            rows = self.rows_from(self.top, UP, 1 - count)
            count = len(rows) - 1
        if rows:
            self.show(rows[count][0])

    def show(self, position: Position, rows_above: int = 0) -> None:
        """Give this position the focus, and scroll so that `rows_above` rows are above it."""
        above = [at for at, _ in self.rows_from(position, UP, rows_above + 1)]
        self.top = above[-1] if rows_above and above else position
        self.focus, self._place = position, None

    def show_end(self) -> None:
        if entries := len(self.pages.document.entries):
            part = self.pages.count_parts(entries - 1) - 1
            items = self.pages.items(entries - 1, part)
            end = Position(entries - 1, part, len(items) - 1, len(items[-1].rows))
            self.show(self.rows_from(end, UP, self.height)[-1][0])

    def set_look(self, look: Look) -> None:
        """Change the look, keeping the focused line at the same height on the screen."""
        self.keeping_place(lambda: self.pages.set_look(look))

    def keeping_place(self, switch: Callable[[], None]) -> None:
        """Call `switch`, which may renumber parts, keeping the focused line at the same height."""
        place = self.place
        switch()
        if place:
            self.show_place(place)
        else:
            self.show(self.focus._replace(row=0))

    def open_fold(self, fold: Position) -> None:
        """Open the folds of this fold's file, so that its lines appear where its row was."""
        line_above = self._line_above(fold)
        self.pages.switch_opened(fold.entry)
        if self.top < Position(fold.entry, part=1):
            self.show(self.top)
        elif line_above:
            self.show_place(line_above)
        else:
            self.show(Position(fold.entry, 0, TITLE))

    def _line_above(self, start: Position) -> Bookmark | None:
        """Return the nearest numbered line of the same file, from `start` upwards, or None."""
        for position, item in self.items_from(start, UP):
            if position.entry != start.entry:
                break
            if bookmark := self._bookmark(position, item):
                return bookmark
        return None

    def _bookmark(self, position: Position, item: Item) -> Bookmark | None:
        """Return a bookmark for this item, or None if it has no line number."""
        number = item.shown.new or item.shown.old
        if not number:
            return None
        rows_above = bisect_left([at for at, _ in self.visible()], position)
        return Bookmark(position.entry, bool(item.shown.new), number, rows_above)

    def show_place(self, place: Bookmark) -> None:
        self.show(self._position_of(place), place.rows_above)
        self._place = place

    def line_in_new(self, entry: int) -> int | None:
        """Return the file's first new line number at or below the focus, or None."""
        start = max(self.focus, Position(entry))
        return next(
            (item.shown.new for _, item in self._rest_of_file(start) if item.shown.new), None
        )

    def _rest_of_file(self, start: Position) -> Iterator[tuple[Position, Item]]:
        """Yield the items from `start` downwards, within its file and the next two parts."""
        for position, item in self.items_from(start, DOWN):
            # A line more than two parts away is too far to represent this position.
            if position.entry != start.entry or position.part > start.part + 2:
                return
            yield position, item

    @property
    def place(self) -> Bookmark | None:
        """The focused line, or None at a title or in text, whose positions never change."""
        entry, entries = self.focus.entry, self.pages.document.entries
        is_in_file = entry < len(entries) and isinstance(entries[entry], FileEntry)
        if self._place or not (is_in_file and self.focus.part):
            return self._place
        for position, item in self._rest_of_file(self.focus):
            if bookmark := self._bookmark(position, item):
                return bookmark
        above = self.pages.hunks(entry)[: self.focus.part]
        return Bookmark(entry, True, above[-1].new_start + len(above[-1].new) if above else 1, 0)

    def _position_of(self, place: Bookmark) -> Position:
        """Return the position of the bookmarked line, or of the next one that this look shows."""
        entry, is_new, number, _ = place
        hunks, parts = self.pages.hunks(entry), self.pages.count_parts(entry)
        if parts == 1 or not (hunks or self.pages.rows(entry).table):
            return Position(entry, 0, TITLE)
        index = bisect_left(hunks, number, key=lambda h: h.start(is_new) + len(h.lines(is_new)))
        index = max(0, min(index, len(hunks) - 1))
        shown = [item.shown for item in self.pages.items(entry, index + 1)]
        # The word view has no old numbers.
        if hunks and not is_new and not any(each.old for each in shown):
            is_new, number = True, number - hunks[index].old_start + hunks[index].new_start
        numbers = [(each.new if is_new else each.old) or 0 for each in shown]
        at = next((at for at, each in enumerate(numbers) if each >= number), len(shown) - 1)
        return Position(entry, index + 1, at)
