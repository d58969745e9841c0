"""An entry of the document as items: each is one line of a diff or of text, drawn on demand."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property, partial

from ...detail.analysis import HunkAnalysis
from ...detail.files import FileAnalysis
from ...detail.words import WordLine, word_lines
from ...patch.write import one_line
from ...text.escapes import RESET, SGR, uncolored
from ...text.tokens import as_text, split_lines
from ...views.cells import FOUND, Span
from ...views.other_text import sanitize
from ...views.rows import FileRows, Line, Row
from ...views.spans import highlighted
from ...views.surroundings import Surroundings
from ...views.terminal.painter import FOUND_ESCAPE
from ...views.terminal.screen import Screen
from ...views.terminal.stream import has_title, layout_of
from ...views.terminal.words import ONLY_SPACING, draw_word_line, place_of
from ...views.terminal.wrapping import wrap
from ...views.titles import title

# In bytes. A longer line of text is several items, so that no one of them is slow to draw.
_LONGEST_TEXT = 1 << 14


class Item:
    def __init__(
        self,
        draw: Callable[[], Iterable[str]],
        texts: Sequence[str] = (),
        old: int | None = None,
        new: int | None = None,
        is_changed: bool = False,
    ) -> None:
        """`texts` are what a search looks in. `old` and `new` are the line's numbers."""
        self._draw, self.texts = draw, texts
        self.old, self.new, self.is_changed = old, new, is_changed
        self.starts_change = False
        self.margin = ""

    @cached_property
    def rows(self) -> list[str]:
        """With their colours, and without line ends."""
        return [self.margin + row for row in "".join(self._draw()).split("\n")[:-1]]


def text_items(data: bytes, screen: Screen) -> list[Item]:
    pieces = (
        line[start : start + _LONGEST_TEXT]
        for line in split_lines(data)
        for start in range(0, len(line), _LONGEST_TEXT)
    )
    return [Item(partial(_text_rows, piece, screen), [plain_text(piece)]) for piece in pieces]


def plain_text(data: bytes) -> str:
    """Without colours, and without the overstriking by which manuals make letters bold."""
    text = as_text(uncolored(data))
    return re.sub(".\b", "", text) if "\b" in text else text


def _text_rows(line: bytes, screen: Screen) -> Iterator[str]:
    """Less would wrap such a line. Each stretch keeps the escapes in force as its role."""
    options = screen.options
    first, *rest = re.split(f"({SGR})", sanitize(line, screen.cells, bool(options.theme)))
    spans: list[Span] = []
    in_force, column = "", 0
    for escape, text in zip(["", *rest[::2]], [first, *rest[1::2]]):
        in_force = "" if escape in (RESET, "\x1b[m") else in_force + escape
        text = re.sub(r"\r?\n|\x1b\[K", "", text)
        lead = column % options.tabsize
        spans.append(((" " * lead + text).expandtabs(options.tabsize)[lead:], in_force, False))
        column += len(spans[-1][0])
    for row, _ in wrap(highlighted(spans, options.sought), options.width):
        yield "".join(
            f"{FOUND_ESCAPE if role == FOUND else role}{text}{RESET}" if role else text
            for text, role, _ in row
        )
        yield "\n"


class FileItems:
    """One file in one layout. Part 0 is its title, and each further part is a hunk."""

    def __init__(self, file: FileAnalysis, rows: FileRows, view: str, screen: Screen) -> None:
        self._file, change = file, file.change
        self._margin = sanitize(change.margin, screen.cells, bool(screen.options.theme))
        self._screen = screen.beside(self._margin) if self._margin else screen
        self._by_words = view == "words" and not change.conflicts
        self._layout = layout_of(view, file, self._screen, rows)

    def title(self, follows_file: bool, is_folded: bool) -> list[Item]:
        """The blank row between two files is an item of its own, and has no rows otherwise."""
        change, screen = self._file.change, self._screen
        draw = self._layout.title
        if not has_title(change):
            draw = partial(screen.say, one_line(change))
        elif is_folded:
            counts = f"folded: +{change.lines.added} -{change.lines.removed}"
            draw = partial(screen.header, change, counts)
        elif self._by_words:
            draw = partial(screen.header, change)
        gap = Item(lambda: ["\n"] if follows_file else [])
        return self._finished([gap, Item(draw, [title(change, screen.glyphs.arrow)])])

    def hunk(self, analysis: HunkAnalysis) -> list[Item]:
        if self._by_words:
            return self._finished(list(self._words(analysis)))
        heading = Item(partial(self._layout.heading, analysis))
        items = self._finished([heading, *map(self._row, self._layout.rows(analysis))])
        if analysis.hunk.conflict:
            for item in items:
                item.starts_change = item is heading
        return items

    def _row(self, row: Row) -> Item:
        left, right = row
        lines = [line for line in row if line]
        old, new = (line and line.number for line in row)
        if self._file.change.conflicts:  # all its numbers are the new file's, or the base's
            old, new = None, next(filter(None, map(_number_in_new, lines)), None)
        is_changed = any(line.kind != "context" for line in lines)
        texts = [line.content.text for line in (left, right) if line and line.kind != "note"]
        return Item(lambda: [self._layout.draw_row(row)], texts, old, new, is_changed)

    def _words(self, analysis: HunkAnalysis) -> Iterator[Item]:
        hunk, screen = analysis.hunk, self._screen
        lines = list(word_lines(hunk, self._file.change))
        marked = [line for line in lines if line.is_marked or line.remarks]
        if lines and not hunk.is_continued:
            changed = (marked or lines)[0]
            yield Item(lambda: place_of(hunk, lines[0], changed, self._surroundings, screen))
        if hunk.changes and not marked:
            yield Item(partial(screen.say, ONLY_SPACING, "symbol"), is_changed=True)
        for line in lines:
            draw = partial(draw_word_line, line, screen)
            is_changed = line.is_marked or bool(line.remarks)
            yield Item(draw, _both_texts(line), None, hunk.new_start + line.at + 1, is_changed)

    @cached_property
    def _surroundings(self) -> Surroundings:
        return Surroundings(self._file.change, self._screen.options._replace(syntax=False))

    def _finished(self, items: list[Item]) -> list[Item]:
        follows_change = False
        for item in items:
            item.margin = self._margin
            item.starts_change = item.is_changed and not follows_change
            follows_change = item.is_changed
        return items


def _number_in_new(line: Line) -> int | None:
    return None if line.kind == "removed" else line.number


def _both_texts(line: WordLine) -> list[str]:
    return [
        "".join(text for text, kind in line.parts if kind != left_out)
        for left_out in ("added", "removed")
    ]
