"""Turning the document's entries into items, the units by which the viewer moves and searches.

An item is one title, heading, row of a diff or line of text. It may wrap over several screen rows,
or have none.
"""

import re
from collections.abc import Callable, Iterable, Iterator
from functools import cached_property, partial
from typing import Any

from ...compare.model import FileChange
from ...detail.analysis import HunkAnalysis
from ...text.escapes import uncolored
from ...text.tokens import as_text, split_lines
from ...views.other_text import colored_spans
from ...views.terminal.choice import gap_above
from ...views.terminal.commit_headers import CommitHeaders
from ...views.terminal.renderer import Renderer, Shown, shown_by_lines
from ...views.terminal.screen import Screen, StyledRow
from ...views.titles import title

# A line of text with more bytes than this is split into items, so that each is quick to draw.
_LONGEST_TEXT = 1 << 14


class Item:
    """Something to show, which is drawn only when its `rows` are first needed."""

    def __init__(
        self, draw: Callable[[], Iterable[StyledRow]], shown: Shown, screen: Screen
    ) -> None:
        self._draw, self.shown, self._margin = draw, shown, screen.margin
        self.starts_change = False

    @cached_property
    def rows(self) -> list[StyledRow]:
        return [self._margin + row for row in self._draw()]


def text_items(data: bytes, screen: Screen) -> list[Item]:
    """Return an item for each line of the text between files."""

    def draw(line: bytes) -> Iterator[StyledRow]:
        return screen.across(colored_spans(line, screen.cells, bool(screen.options.theme)))

    pieces = (
        line[start : start + _LONGEST_TEXT]
        for line in split_lines(data)
        for start in range(0, len(line), _LONGEST_TEXT)
    )
    headers = CommitHeaders(screen)
    return [
        Item(partial(draw, headers.emphasized(piece)), Shown([plain_text(piece)]), screen)
        for piece in pieces
    ]


def plain_text(data: bytes) -> str:
    """Return the text without colours, and without the backspace overstriking of man pages."""
    text = as_text(uncolored(data))
    return re.sub(".\b", "", text) if "\b" in text else text


def title_items(
    renderer: Renderer[Any], above_has_title: bool | None, is_collapsed: bool
) -> list[Item]:
    """Return two items: the gap above the file, which may have no rows, and its title."""
    change, screen = renderer.file.change, renderer.screen
    gap = Item(partial(gap_above, renderer.file_rows, above_has_title), Shown(), screen)
    is_fold = bool(renderer.file_rows.summary) and not is_collapsed
    shown = Shown(searchable_names(change, screen.glyphs.arrow), is_fold=is_fold)
    return [gap, Item(partial(renderer.title, is_collapsed), shown, screen)]


def searchable_names(change: FileChange, arrow: str) -> list[str]:
    """Return a file's title, and for a rename also the two paths, which the title abbreviates."""
    paths = [change.old.name, change.new.name] if change.relocation else []
    return [title(change, arrow), *paths]


def hunk_items(renderer: Renderer[Any], analysis: HunkAnalysis, heading: str) -> list[Item]:
    """Return an item for the hunk's heading, and one for each of its rows.

    The first of each run of changed rows is marked as starting a change. A conflict counts as one
    change, which starts at its heading.
    """
    screen, is_conflict = renderer.screen, bool(analysis.hunk.conflict)
    items = [Item(partial(renderer.heading, analysis), Shown([heading]), screen)]
    items[0].starts_change = is_conflict
    for row in renderer.rows(analysis):
        item = Item(partial(renderer.draw_row, row), renderer.shown_by(row), screen)
        item.starts_change = item.shown.is_changed and not (
            is_conflict or items[-1].shown.is_changed
        )
        items.append(item)
    return items


def last_items(renderer: Renderer[Any]) -> list[Item]:
    """Return the items below a file's hunks: a table's changes and the commit's totals."""
    items = []
    for line in renderer.last_lines():
        shown = shown_by_lines((line, None) if line.kind == "removed" else (None, line))
        # A table's lines stand for its hunks, but the commit's totals hide nothing.
        shown = shown._replace(is_fold=line not in renderer.file_rows.below)
        items.append(Item(partial(renderer.draw_line, line), shown, renderer.screen))
        items[-1].starts_change = shown.is_changed
    return items
