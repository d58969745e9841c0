"""The viewer's list of files, which the user filters by typing."""

from bisect import bisect_left

from ...views.cells import FOUND
from ...views.terminal.screen import StyledRow, plain
from ...views.titles import counted
from .document import FileEntry
from .pages import Pages
from .screen_items import searchable_names
from .seeking import pattern_for


class FileList:
    """The files that have been read so far, the filter on them, and the one that is selected."""

    def __init__(self, pages: Pages) -> None:
        self._pages, self.document = pages, pages.document
        # Keyed by entry: the title, and then any other names that the filter should match.
        self._names: dict[int, list[str]] = {}
        self._conflicts: dict[int, str] = {}  # Keyed by entry, and shown in place of its counts.
        self._listed = 0  # How many entries have been examined.
        self._text = ""
        self._matches: list[int] = []
        self._chosen = 0  # The first match at or after this entry is selected.

    def open(self, entry: int) -> None:
        """Clear the filter, and select the first file at or after this entry."""
        self._chosen = entry
        self.filter("")

    def filter(self, text: str) -> None:
        """Keep the files whose names contain the text. Unless it is empty, select the first."""
        if text:
            self._chosen = 0
        self._text, sought = text, pattern_for(text)
        self._matches = [
            entry for entry, names in self._names.items() if any(map(sought.search, names))
        ]

    def take_in_more(self, most: int) -> bool:
        """Add up to `most` newly read entries to the list. Returns False if there were none."""
        entries, sought = self._pages.document.entries, pattern_for(self._text)
        fresh = range(self._listed, min(len(entries), self._listed + most))
        for entry in fresh:
            if isinstance(entries[entry], FileEntry):
                change = self._pages.change(entry)
                names = searchable_names(change, self._pages.screen.glyphs.arrow)
                if change.conflicts or change.unresolved:
                    count = len(change.conflicts)
                    self._conflicts[entry] = counted(count, "conflict") if count else "unmerged"
                self._names[entry] = names
                if any(map(sought.search, names)):
                    self._matches.append(entry)
        self._listed = fresh.stop
        return bool(fresh)

    @property
    def selected(self) -> int | None:
        """The index of the selected file's entry, or None if no file matches."""
        return self._matches[self._index] if self._matches else None

    @property
    def _index(self) -> int:
        return min(bisect_left(self._matches, self._chosen), len(self._matches) - 1)

    def move(self, count: int) -> None:
        if self._matches:
            self._chosen = self._matches[max(0, min(self._index + count, len(self._matches) - 1))]

    def rows(self, height: int) -> list[StyledRow]:
        """Return up to `height` rows around the selected file, or one that says why none is."""
        if not self._matches:
            document = self._pages.document
            is_read = document.is_complete and self._listed == len(document.entries)
            return [[plain("no file matches" if is_read else "reading the list of files")]]
        first = max(0, min(self._index - height // 2, len(self._matches) - height))
        return [self._row(entry) for entry in self._matches[first : first + height]]

    def _row(self, entry: int) -> StyledRow:
        """Return one file's row: its counts or conflicts, its name, and its commit."""
        screen, file = self._pages.screen, self._pages.file(entry)
        is_selected = entry == self.selected
        name = screen.cells.safe(self._names[entry][0])
        commit = f"  {file.commit.name} {file.commit.subject}" if file.commit.name else ""
        counts = [
            plain(f"+{file.added}".rjust(6) + " ", "sign", "added"),
            plain(f"-{file.removed}".rjust(6) + " ", "sign", "removed"),
        ]
        if entry in self._conflicts:
            counts = [plain(self._conflicts[entry].rjust(13) + " ", "symbol")]
        return [
            plain("> " if is_selected else "  "),
            *counts,
            plain(" "),
            plain(name, FOUND if is_selected else ""),
            plain(screen.cells.safe(commit), "faint"),
        ]
