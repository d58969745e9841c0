"""The document's entries as screen items, computed on demand and cached."""

import re
from functools import lru_cache
from typing import Any, NamedTuple

from ...compare.comparison import Comparison
from ...compare.hunks import PatchText, TextHunk
from ...compare.model import FileChange
from ...detail.files import MOST_BATCH_LINES, shown_hunks
from ...engine.runs import moved_by
from ...views.commits import rows_of_commit
from ...views.options import ViewOptions
from ...views.rows.lines import FileRows
from ...views.terminal.choice import options_for_analysis, renderer_for
from ...views.terminal.painter import Painter
from ...views.terminal.renderer import Renderer
from ...views.terminal.screen import Screen
from ...views.titles import has_title
from .document import Document, FileEntry
from .screen_items import Item, hunk_items, last_items, text_items, title_items

# The sizes of the caches. Even with tiny files, they hold a few screens.
_BATCHES, _FILES, _PARTS = 6, 60, 120


class Look(NamedTuple):
    """The settings that the reader can change for the whole document."""

    view: str
    width: int
    fold: frozenset[str]
    chooses_panes: bool  # The user has not asked for two panes or for one column.
    context: int | None = None  # None keeps the context that the files came with.
    sought: re.Pattern[str] | None = None


class Pages:
    """Gives the items of each entry of the document, in the current look.

    An entry, which is given by its index, is divided into parts. Part 0 of a file is its title,
    each hunk is a part, and a last part may hold what comes below the hunks. Text has only one
    part.
    """

    def __init__(self, document: Document, options: ViewOptions, look: Look) -> None:
        self.look = look
        self._options = self._analysed = options._replace(is_redrawn=True)
        self.load(document)

    def load(self, document: Document) -> None:
        """Switch to this document, forgetting everything about the previous one."""
        self.document = document
        self.collapsed: set[int] = set()  # the entries that show only their titles
        self.opened: set[int] = set()  # the entries whose folds are open
        self._batch = lru_cache(_BATCHES)(self._analyse_batch)
        self.rows = lru_cache(_FILES)(self._make_rows)
        self._renderer = lru_cache(_FILES)(self._make_renderer)
        self._items = lru_cache(_PARTS)(self._make_items)
        self.change = lru_cache(_FILES)(self._decode)
        self.set_look(self.look)

    def set_look(self, look: Look) -> None:
        """Switch to this look, and discard the cached results that depend on what changed."""
        context = self._options.context if look.context is None else look.context
        options = self._options._replace(context=context, fold=look.fold)
        analysed = options_for_analysis(look.view, options)
        if (analysed, look.context) != (self._analysed, self.look.context):
            self._batch.cache_clear()
            self.rows.cache_clear()
        if look.fold != self.look.fold:
            self.opened.clear()
        self._renderer.cache_clear()
        self._items.cache_clear()
        self.look, self._analysed = look, analysed
        options = options._replace(
            width=look.width, sought=look.sought, chooses_panes=look.chooses_panes
        )
        if options.line_numbers is None and look.view == "unified":
            options = options._replace(line_numbers=True)
        self.screen, self.painter = Screen(options), Painter(options)

    def has_folds(self, entry: int) -> bool:
        """Return True if anything in this file is folded, or would be if it had not been opened."""
        return bool(self._analysed.fold) and self._as_folded(entry).has_folds

    def replaces_panes(self, entry: int) -> bool:
        """Return True if the view is side by side, but this file is drawn in one column."""
        return self._renderer(entry).replaces_panes

    def switch_opened(self, entry: int) -> None:
        """Open this file's folds, or close them if they are open."""
        self.opened ^= {entry}
        for cache in self.rows, self._renderer, self._items:
            cache.cache_clear()

    def hides(self, entry: int, sought: re.Pattern[str]) -> bool:
        """Return True if a closed fold of this file has a line that matches the search."""
        if entry in self.opened or not self.has_folds(entry):
            return False
        if any(sought.search(line.content.text) for line in self.rows(entry).table):
            return False
        return _count_hits(self._as_folded(entry).opened(), sought) > _count_hits(
            self.rows(entry), sought
        )

    def count_parts(self, entry: int) -> int:
        if entry in self.collapsed or not isinstance(self.document.entries[entry], FileEntry):
            return 1
        rows = self.rows(entry)
        return 1 + len(rows.file.hunks) + bool(rows.table or rows.below)

    def items(self, entry: int, part: int) -> list[Item]:
        return self._items(entry, part, entry in self.collapsed)

    def hunks(self, entry: int) -> list[TextHunk]:
        """Return the hunks that are drawn for a file, which are its parts from 1 upwards."""
        return [analysis.hunk for analysis in self.rows(entry).file.hunks]

    def unanalysed_hunks(self, entry: int) -> list[TextHunk]:
        """Return a file's hunks without analysing them, so that a search can skip it cheaply."""
        change = self._with_context(entry)
        if isinstance(change.content, PatchText):
            # Correcting the whitespace of the old side's context would read a blob for every file.
            change = change._replace(content=change.content._replace(corrected=None))
        return list(shown_hunks(change, self._analysed.context))

    def heading(self, entry: int, part: int) -> str:
        """Return a hunk's heading for searching, or "" in the word view, whose rows have them."""
        rows = self.rows(entry)
        analysis = rows.file.hunks[part - 1]
        return (
            ""
            if analysis.hunk.is_continued or self.look.view == "words"
            else rows.heading(analysis)
        )

    def context_of(self, entry: int) -> int | None:
        """Return how many lines of context a file now has, or None if that cannot be changed."""
        change = self.change(entry)
        if not isinstance(change.content, PatchText) or not change.content.given:
            given = self._options.context
        elif _as_comparison(change.content):
            given = max(map(_context_in, change.content.given))
        else:
            return None
        return given if self.look.context is None else self.look.context

    def file(self, entry: int) -> FileEntry:
        file = self.document.entries[entry]
        assert isinstance(file, FileEntry)
        return file

    def _decode(self, entry: int) -> FileChange:
        return self.document.change(self.file(entry))

    def _with_context(self, entry: int) -> FileChange:
        """Return the file's change, from its whole text if the reader changed the context."""
        change = self.change(entry)
        if self.look.context is not None and isinstance(change.content, PatchText):
            return change._replace(content=_as_comparison(change.content) or change.content)
        return change

    def _analyse_batch(self, batch: range) -> list[FileRows]:
        options = self._analysed
        size = sum(self.file(entry).added + self.file(entry).removed for entry in batch)
        if size > MOST_BATCH_LINES and not options.fold:
            options = options._replace(moved=False)  # Finding moves would delay the first screen.
        return rows_of_commit(list(map(self._with_context, batch)), options, self.screen.cells)

    def _as_folded(self, entry: int) -> FileRows:
        """Return the file's rows as --fold leaves them, even if the reader has opened it."""
        batch = self.file(entry).batch
        return self._batch(batch)[entry - batch.start]

    def _make_rows(self, entry: int) -> FileRows:
        """Return a file's rows. They outlive a change of renderer, so analysis is not repeated."""
        rows = self._as_folded(entry)
        return (rows.opened() if entry in self.opened else rows).in_parts()

    def _make_renderer(self, entry: int) -> Renderer[Any]:
        return renderer_for(self.look.view, self.rows(entry), self.screen)

    def _make_items(self, entry: int, part: int, is_collapsed: bool) -> list[Item]:
        """Return the items of one part of an entry. `items` caches the result."""
        entries = self.document.entries
        if not isinstance(found := entries[entry], FileEntry):
            return text_items(found.data, self.screen)
        renderer = self._renderer(entry)
        if part > len(renderer.file.hunks):
            return last_items(renderer)
        if part:
            return hunk_items(renderer, renderer.file.hunks[part - 1], self.heading(entry, part))
        follows_file = entry > 0 and isinstance(entries[entry - 1], FileEntry)
        above_has_title = has_title(self.change(entry - 1)) if follows_file else None
        return title_items(renderer, above_has_title, is_collapsed)


def _count_hits(rows: FileRows, sought: re.Pattern[str]) -> int:
    """Return how many of the lines that these rows show match the search."""
    stretches = (stretch for analysis in rows.file.hunks for stretch in rows.stretches(analysis))
    lines = [line for stretch in stretches for row in stretch for line in row if line]
    return sum(bool(line.number and sought.search(line.content.text)) for line in lines)


def _as_comparison(patch: PatchText) -> Comparison | None:
    """Return a patch's changes as a comparison of the whole files, or None if git lacks them."""
    whole = patch.whole() if patch.given and not patch.given[0].merge else None
    if whole is None:
        return None
    changes = [c for h in patch.given for c in moved_by(h.changes, h.old_start, h.new_start)]
    return Comparison(whole.old, whole.new, changes, "", False)


def _context_in(hunk: TextHunk) -> int:
    """Return the larger of the numbers of context lines above and below a hunk's changes."""
    if not hunk.changes:  # The patch was cut short.
        return 0
    return max(hunk.changes[0].old_start, len(hunk.old) - hunk.changes[-1].old_stop)
