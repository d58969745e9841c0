"""The viewer's input so far, as a list of entries: files, and blocks of the text between them.

A background thread reads the input, so that keys work while the program that writes it is silent.
That thread only appends entries, and reads only as far as it is asked to.
"""

import pickle
import re
import sys
import threading
from collections.abc import Callable, Iterator
from typing import NamedTuple

from ...compare.model import PAUSE, FileChange, OtherText
from ...detail.files import in_batches
from ...patch.names import COMMIT_START
from ...patch.read import ParsedFile
from ...text.escapes import SGR_BYTES, uncolored
from ...text.tokens import as_text
from ...views.terminal.commit_headers import SUBJECT_LINE

# Reading stops at either limit, which keeps memory to about a gigabyte at worst.
MAX_BYTES, MAX_LINES = 256 << 20, 5_000_000
# The most lines, and roughly the most bytes, in one block of text.
_BLOCK_LINES, _BLOCK_BYTES = 200, 1 << 16
# This many entries are read ahead, so that the next page is ready.
_AHEAD = 4
# Git's final error messages are looked for in this many lines at the end.
_LAST_LINES = 5

_COMMIT = re.compile(COMMIT_START.encode()).match
_MAY_BE_COMMIT = re.compile(rb"(?:%b)*(?:[0-9a-f*|@or#]|From )" % SGR_BYTES).match


class Commit:
    """A commit of a log. Files that belong to no commit share one whose name is empty."""

    def __init__(self, name: str = "", subject: str = "") -> None:
        self.name, self.subject = name, subject
        self.files = 0  # How many of its files have been read.
        self.is_whole = False  # This is set when the next commit begins.


class TextEntry(NamedTuple):
    """A block of lines that are not part of a diff, such as a commit's header and message."""

    data: bytes
    commit: Commit
    starts_commit: bool


class FileEntry(NamedTuple):
    """One changed file. If it comes from a patch it is stored pickled, in a tenth of the memory."""

    stored: FileChange | bytes
    commit: Commit
    number: int  # Its position in its commit, from 1.
    batch: range  # the entries that are analysed and folded together
    added: int
    removed: int


DocumentEntry = TextEntry | FileEntry
Input = FileChange | ParsedFile | OtherText


class Document:
    """The entries that have been read so far, and the thread that reads more."""

    def __init__(
        self, items: Iterator[Input], decode: Callable[[ParsedFile], FileChange] | None
    ) -> None:
        """Start the reading thread. If the items come from a patch, `decode` converts its files."""
        self.entries: list[DocumentEntry] = []
        self.is_complete = False
        self.is_paused = False  # No input is available at the moment.
        self.may_be_cut = False  # Ctrl-C reached the producer before it had finished
        self.error: BaseException | None = None
        self.on_change: Callable[[], None] = lambda: None
        self._decode = decode
        self._wanted = 0
        self._demand = threading.Condition()
        self._commit = Commit()
        self._lines: list[bytes] = []  # The lines of the unfinished block of text.
        self._block_size, self._starts_commit = 0, False
        batches = in_batches(_limited(items), finds_moves=True, whole=True)
        threading.Thread(target=self._read, args=[batches], daemon=True).start()

    def want(self, index: int) -> None:
        """Ask the thread to read up to this entry and a little beyond. Returns without waiting."""
        with self._demand:
            self._wanted = index
            self._demand.notify()

    def want_all(self) -> None:
        self.want(sys.maxsize)

    def change(self, file: FileEntry) -> FileChange:
        if isinstance(file.stored, FileChange):
            return file.stored
        assert self._decode
        return self._decode(pickle.loads(file.stored))

    def replay(self) -> Iterator[FileChange | OtherText]:
        """Yield all the input from the start, for the pager to draw if the viewer fails."""
        news, done = threading.Event(), 0
        self.on_change = news.set
        while not self.is_complete or done < len(self.entries):
            self.want(done)
            if done == len(self.entries):
                news.wait()
                news.clear()
                continue
            entry, done = self.entries[done], done + 1
            yield OtherText(entry.data) if isinstance(entry, TextEntry) else self.change(entry)

    def last_words(self) -> list[str]:
        """Return any error messages that git wrote at the end of the input."""
        last = self.entries[-1] if self.is_complete and self.entries else None
        text = as_text(uncolored(last.data)) if isinstance(last, TextEntry) else ""
        return re.findall(r"(?m)^(?:fatal|error): .*", "\n".join(text.splitlines()[-_LAST_LINES:]))

    def _read(self, batches: Iterator[list[FileChange | ParsedFile] | OtherText]) -> None:
        """Turn the input into entries until it ends or fails. This runs in the reading thread."""
        try:
            for batch in batches:
                self.is_paused = batch is PAUSE
                if isinstance(batch, OtherText):
                    self._add_text(batch)
                else:
                    self._add_files(batch)
        except BaseException as error:  # It is raised again once the terminal is restored.
            self.error = error
        self._wanted = sys.maxsize
        self._end_block()
        self.is_complete = True
        self.on_change()

    def _add_text(self, text: OtherText) -> None:
        """Add a line to the current block of text, noting a new commit or its subject."""
        line = text.data
        if _MAY_BE_COMMIT(line) and (found := _COMMIT(uncolored(line))):
            self._commit.is_whole = True
            self._end_block()
            *_, lead, name, rest = map(as_text, found.groups(b""))
            subject = "" if lead or name.endswith("|") else rest.strip()
            self._commit, self._starts_commit = Commit(name[:7].rstrip(" |"), subject), True
        elif self._commit.name and not self._commit.subject:
            subject_line = re.match(SUBJECT_LINE, as_text(uncolored(line)))
            self._commit.subject = subject_line[1].strip() if subject_line else ""
        if line:
            self._lines.append(line)
            self._block_size += len(line)
        if not line or len(self._lines) >= _BLOCK_LINES or self._block_size >= _BLOCK_BYTES:
            self._end_block()

    def _end_block(self) -> None:
        if self._lines:
            block = TextEntry(b"".join(self._lines), self._commit, self._starts_commit)
            self._lines, self._block_size, self._starts_commit = [], 0, False
            self._publish([block])
            self._wait_for_demand()

    def _add_files(self, files: list[FileChange | ParsedFile]) -> None:
        """Add an entry for each file of one batch.

        The thread waits for demand before adding them rather than after, so that it goes on to read
        the next line. That line tells the status bar whether the commit has more files.
        """
        self._end_block()
        self._wait_for_demand()
        batch = range(len(self.entries), len(self.entries) + len(files))
        commit, entries = self._commit, list[DocumentEntry]()
        for file in files:
            commit.files += 1
            counts = file.lines.added, file.lines.removed
            entries.append(FileEntry(_stored(file), commit, commit.files, batch, *counts))
        self._publish(entries)

    def _publish(self, entries: list[DocumentEntry]) -> None:
        self.entries += entries
        self.on_change()

    def _wait_for_demand(self) -> None:
        with self._demand:
            self._demand.wait_for(lambda: len(self.entries) - _AHEAD <= self._wanted)


def _stored(file: FileChange | ParsedFile) -> FileChange | bytes:
    return file if isinstance(file, FileChange) else pickle.dumps(file._replace(raw=[], sources=[]))


def _limited(items: Iterator[Input]) -> Iterator[Input]:
    """Yield the items until they pass MAX_BYTES or MAX_LINES, and then a line that says so."""
    size = lines = 0
    for item in items:
        yield item
        if isinstance(item, OtherText):
            size, lines = size + len(item.data), lines + 1
        elif isinstance(item, ParsedFile):
            size, lines = size + sum(map(len, item.raw)), lines + len(item.raw)
        if size > MAX_BYTES or lines > MAX_LINES:
            limit = f"{MAX_BYTES >> 20} MiB" if size > MAX_BYTES else f"{MAX_LINES:,} lines"
            yield OtherText(f"\npydiffseq: stopped reading at the limit of {limit}\n".encode())
            return
