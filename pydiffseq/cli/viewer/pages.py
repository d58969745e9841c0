"""The document as the reader has chosen to see it. Only what is asked for is worked out."""

import re
from functools import lru_cache
from typing import NamedTuple

from ...compare.comparison import Comparison
from ...compare.hunks import PatchText, TextHunk
from ...compare.model import FileChange
from ...detail.files import FileAnalysis, analyse_shown, shown_hunks
from ...detail.parts import in_parts
from ...engine.runs import moved_by
from ...views.options import ViewOptions
from ...views.rows import FileRows
from ...views.terminal.screen import Screen
from .document import Document, File
from .items import FileItems, Item, text_items

# How many batches of files, files and hunks are remembered: a few screens' worth of the smallest.
_BATCHES, _FILES, _PARTS = 6, 60, 120
# In changed lines. Looking for moves among more would take over a fifth of a second.
_MOST_FOR_MOVES = 5000


class Look(NamedTuple):
    """All that the reader can switch, but for the files that are folded."""

    view: str
    width: int
    context: int | None = None  # None for what the files came with
    sought: re.Pattern[str] | None = None


class Pages:
    def __init__(self, document: Document, options: ViewOptions, look: Look) -> None:
        self.document, self.look = document, look
        self.folded: set[int] = set()  # entries
        self._options = options._replace(is_redrawn=True)
        self._batch = lru_cache(_BATCHES)(self._analyse_batch)
        self._file_rows = lru_cache(_FILES)(self._make_rows)
        self._file_items = lru_cache(_FILES)(self._make_file_items)
        self._items = lru_cache(_PARTS)(self._make_items)
        self.change = lru_cache(_FILES)(self._load)
        self.set_look(look)

    def set_look(self, look: Look) -> None:
        if look.context != self.look.context:
            self._batch.cache_clear()
            self._file_rows.cache_clear()
        self._file_items.cache_clear()
        self._items.cache_clear()
        self.look = look
        self.screen = Screen(self._options._replace(width=look.width, sought=look.sought))

    def count_parts(self, entry: int) -> int:
        if entry in self.folded or not isinstance(self.document.entries[entry], File):
            return 1
        return 1 + len(self.analysis(entry).hunks)

    def items(self, entry: int, part: int) -> list[Item]:
        return self._items(entry, part, entry in self.folded)

    def hunks(self, entry: int) -> list[TextHunk]:
        """Those of parts 1 and up."""
        return [analysis.hunk for analysis in self.analysis(entry).hunks]

    def analysis(self, entry: int) -> FileAnalysis:
        batch = self._file(entry).batch
        return self._batch(batch)[entry - batch.start]

    def unanalysed_hunks(self, entry: int) -> list[TextHunk]:
        """For a search, which passes over most files."""
        return self._shown_hunks(self.change(entry))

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

    def _file(self, entry: int) -> File:
        file = self.document.entries[entry]
        assert isinstance(file, File)
        return file

    def _load(self, entry: int) -> FileChange:
        return self.document.change(self._file(entry))

    def _shown_hunks(self, change: FileChange) -> list[TextHunk]:
        context = self.look.context
        if context is not None and isinstance(change.content, PatchText):
            change = change._replace(content=_as_comparison(change.content) or change.content)
        return list(shown_hunks(change, self._options.context if context is None else context))

    def _analyse_batch(self, batch: range) -> list[FileAnalysis]:
        changes = list(map(self.change, batch))
        parts = [[p for hunk in self._shown_hunks(c) for p in in_parts(hunk)] for c in changes]
        size = sum(self._file(entry).added + self._file(entry).removed for entry in batch)
        return analyse_shown(changes, parts, self._options.moves and size <= _MOST_FOR_MOVES)

    def _make_rows(self, entry: int) -> tuple[FileAnalysis, FileRows]:
        """These outlast a change of layout, and with them what has been marked and lexed."""
        analysis = self.analysis(entry)
        return analysis, FileRows(analysis, self._options, self.screen.cells)

    def _make_file_items(self, entry: int) -> FileItems:
        return FileItems(*self._file_rows(entry), self.look.view, self.screen)

    def _make_items(self, entry: int, part: int, is_folded: bool) -> list[Item]:
        entries = self.document.entries
        if not isinstance(found := entries[entry], File):
            return text_items(found.data, self.screen)
        if part:
            analysis, _ = self._file_rows(entry)
            return self._file_items(entry).hunk(analysis.hunks[part - 1])
        follows_file = entry > 0 and isinstance(entries[entry - 1], File)
        return self._file_items(entry).title(follows_file, is_folded)


def _as_comparison(patch: PatchText) -> Comparison | None:
    """A patch's changes within the two whole files, where git has those."""
    whole = patch.whole() if patch.given and not patch.given[0].merge else None
    if whole is None:
        return None
    changes = [c for h in patch.given for c in moved_by(h.changes, h.old_start, h.new_start)]
    return Comparison(whole.old, whole.new, changes, "", False)


def _context_in(hunk: TextHunk) -> int:
    return max(hunk.changes[0].old_start, len(hunk.old) - hunk.changes[-1].old_stop)
