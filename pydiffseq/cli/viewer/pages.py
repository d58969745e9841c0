"""The document as the reader has chosen to see it. Only what is asked for is worked out."""

import re
from functools import lru_cache
from typing import Any, NamedTuple

from ...compare.comparison import Comparison
from ...compare.hunks import PatchText, TextHunk
from ...compare.model import FileChange
from ...detail.analysis import HunkAnalysis
from ...detail.files import MOST_BATCH_LINES, FileAnalysis, analyse_files, shown_hunks
from ...detail.large.parts import in_parts
from ...engine.runs import moved_by
from ...views.options import ViewOptions
from ...views.rows import FileRows
from ...views.terminal.layout import Layout, has_title
from ...views.terminal.painter import Painter
from ...views.terminal.screen import Screen
from ...views.terminal.stream import layout_of, options_for_analysis
from .document import Document, FileEntry
from .items import Item, hunk_items, text_items, title_items

# How many batches of files, files and hunks are remembered: a few screens' worth of the smallest.
_BATCHES, _FILES, _PARTS = 6, 60, 120


class Look(NamedTuple):
    """All that the reader can switch, but for the files that are collapsed to their titles."""

    view: str
    width: int
    context: int | None = None  # None for what the files came with
    sought: re.Pattern[str] | None = None


class Pages:
    def __init__(self, document: Document, options: ViewOptions, look: Look) -> None:
        self.document, self.look = document, look
        self.collapsed: set[int] = set()  # entries
        self._options = self._analysed = options._replace(is_redrawn=True)
        self._batch = lru_cache(_BATCHES)(self._analyse_batch)
        self.rows = lru_cache(_FILES)(self._make_rows)
        self._layout = lru_cache(_FILES)(self._make_layout)
        self._items = lru_cache(_PARTS)(self._make_items)
        self.change = lru_cache(_FILES)(self._load)
        self.set_look(look)

    def set_look(self, look: Look) -> None:
        given = self._options
        context = given.context if look.context is None else look.context
        options = given._replace(width=look.width, context=context, sought=look.sought)
        analysed = options_for_analysis(look.view, options._replace(width=0, sought=None))
        if (analysed, look.context) != (self._analysed, self.look.context):
            self._batch.cache_clear()
            self.rows.cache_clear()
        self._layout.cache_clear()
        self._items.cache_clear()
        self.look, self._analysed = look, analysed
        if options.line_numbers is None and look.view == "unified":
            options = options._replace(line_numbers=True)
        self.screen, self.painter = Screen(options), Painter(options)

    def count_parts(self, entry: int) -> int:
        if entry in self.collapsed or not isinstance(self.document.entries[entry], FileEntry):
            return 1
        return 1 + len(self.analysis(entry).hunks)

    def items(self, entry: int, part: int) -> list[Item]:
        return self._items(entry, part, entry in self.collapsed)

    def hunks(self, entry: int) -> list[TextHunk]:
        """The hunks of a file, which are its parts from 1 up."""
        return [analysis.hunk for analysis in self.analysis(entry).hunks]

    def analysis(self, entry: int) -> FileAnalysis:
        return self.rows(entry).file

    def unanalysed_hunks(self, entry: int) -> list[TextHunk]:
        """The hunks of a file as they come, for a search, which passes over most files."""
        return list(shown_hunks(self._with_context(entry), self._analysed.context))

    def context_of(self, entry: int) -> int | None:
        """The lines of context that a file has now; None if that cannot be changed."""
        change = self.change(entry)
        if not isinstance(change.content, PatchText) or not change.content.given:
            given = self._options.context
        elif _as_comparison(change.content):
            given = max(map(_context_in, change.content.given))
        else:
            return None
        return given if self.look.context is None else self.look.context

    def _file(self, entry: int) -> FileEntry:
        file = self.document.entries[entry]
        assert isinstance(file, FileEntry)
        return file

    def _load(self, entry: int) -> FileChange:
        return self.document.change(self._file(entry))

    def _with_context(self, entry: int) -> FileChange:
        """The file's change, within its whole text if the reader has asked for other context."""
        change = self.change(entry)
        if self.look.context is not None and isinstance(change.content, PatchText):
            return change._replace(content=_as_comparison(change.content) or change.content)
        return change

    def _analyse_batch(self, batch: range) -> list[FileAnalysis]:
        changes, options = list(map(self._with_context, batch)), self._analysed
        size = sum(self._file(entry).added + self._file(entry).removed for entry in batch)
        return analyse_files(changes, options.context, options.moved and size <= MOST_BATCH_LINES)

    def _make_rows(self, entry: int) -> FileRows:
        """A file's rows. They outlast a change of layout, and keep what was marked and lexed."""
        batch = self._file(entry).batch
        file = self._batch(batch)[entry - batch.start]
        parts = [part for analysis in file.hunks for part in in_parts(analysis)]
        return FileRows(file._replace(hunks=parts), self._analysed, self.screen.cells)

    def _make_layout(self, entry: int) -> Layout[Any]:
        return layout_of(self.look.view, self.rows(entry), self.screen)

    def _make_items(self, entry: int, part: int, is_collapsed: bool) -> list[Item]:
        """Part 0 of a file is its title, and each further part is a hunk."""
        entries = self.document.entries
        if not isinstance(found := entries[entry], FileEntry):
            return text_items(found.data, self.screen)
        layout = self._layout(entry)
        if part:
            analysis = layout.file.hunks[part - 1]
            return hunk_items(layout, analysis, self.heading(entry, analysis))
        follows_file = entry > 0 and isinstance(entries[entry - 1], FileEntry)
        above_has_title = has_title(self.change(entry - 1)) if follows_file else None
        return title_items(layout, above_has_title, is_collapsed)

    def heading(self, entry: int, analysis: HunkAnalysis) -> str:
        """The text above a hunk, for a search. The word view has its headings among its rows."""
        has_none = analysis.hunk.is_continued or self.look.view == "words"
        return "" if has_none else self.rows(entry).heading(analysis)


def _as_comparison(patch: PatchText) -> Comparison | None:
    """A patch's changes within the two whole files, where git has those."""
    whole = patch.whole() if patch.given and not patch.given[0].merge else None
    if whole is None:
        return None
    changes = [c for h in patch.given for c in moved_by(h.changes, h.old_start, h.new_start)]
    return Comparison(whole.old, whole.new, changes, "", False)


def _context_in(hunk: TextHunk) -> int:
    return max(hunk.changes[0].old_start, len(hunk.old) - hunk.changes[-1].old_stop)
