"""Comparing pairs of files, reporting any trouble with them, and keeping the exit status."""

import os
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress

from ...compare.comparison import Comparison
from ...compare.files import compare_files
from ...compare.model import Binary, FileChange, NotCompared
from ...compare.splitting import Form
from ...engine.runs import UnsuitableInputError
from ...text.encodings import has_nul
from ...text.ignore import NOTHING
from ...text.reading import Limits, TooLargeError, read_pair
from ..run import Run
from ..settings import PATCH_VIEWS, Settings, View
from ..status import DIFFERENT, SAME
from .pairs import Entry, FilePair

_TRANSCODED = "UTF-16 or UTF-32 text is shown as UTF-8 and will not apply; -a gives the raw patch"

# In bytes. A larger file is left to the main process, so that two are never in memory at once.
_LARGEST_COMPARED_AHEAD = 1 << 20
# A group takes about 10 ms: some 50 entries, or 200 kB of files.
_SIZE_OF_GROUP, _SIZE_OF_ENTRY, _BYTES_COMPARED_PER_BYTE_DRAWN = 4000, 40, 60


class Comparer:
    """Turns entries into changes, and keeps the run's exit status up to date."""

    def __init__(self, view: View, settings: Settings, run: Run) -> None:
        self._view, self._settings, self._run = view, settings, run

    def changes(self, entries: Iterable[Entry]) -> Iterator[FileChange]:
        """Return an iterator over each entry's change. Any that fails is reported and skipped."""
        return filter(None, map(self._change, entries))

    def compared_ahead(self, entries: Iterable[Entry]) -> Iterator[Entry]:
        """Yield the entries, with each pair of small files replaced by its change.

        This lets worker processes do most of the comparing of two trees. A large pair, or one that
        cannot be read, passes through, for `changes` to compare it or to report the trouble.
        """
        limits = self._settings.limits
        limits = limits._replace(size=min(limits.size, _LARGEST_COMPARED_AHEAD))

        def compare(group: _Group) -> Iterator[Entry]:
            for entry in group.entries:
                if isinstance(entry, FilePair):
                    with suppress(OSError, ValueError, MemoryError):
                        entry = compare_pair(entry, self._view, self._settings, limits)
                yield entry

        return self._run.parallel.map(compare, _in_groups(entries), lambda group: group.size)

    def read_each(
        self, paths: list[str], read: Callable[[str], FileChange]
    ) -> Iterator[FileChange]:
        """Yield `read(path)` for each path. A path that cannot be read is reported and skipped."""
        for path in paths:
            self._run.current = path
            self._run.output.begin(path)
            try:
                change = read(path)
            except OSError as error:
                self._run.fail(f"{path}: {error.strerror}")
            except TooLargeError as error:
                self._run.fail(_too_large(path, error))
            else:
                self._run.status = max(self._run.status, DIFFERENT if change.differs else SAME)
                yield change

    def _change(self, entry: Entry) -> FileChange | None:
        """Return the entry's change and update the status, or report trouble and return None."""
        if isinstance(entry, OSError):
            self._run.fail(f"{entry.filename}: {entry.strerror}")
            return None
        self._run.current = f"{entry.old.name} and {entry.new.name}"
        self._run.output.begin(entry.new.name)
        change = self._attempt(entry) if isinstance(entry, FilePair) else entry
        if not change:
            return None
        if change.differs:
            self._run.status = max(self._run.status, DIFFERENT)
        if change.transcoded and change.lines.differs and self._view in PATCH_VIEWS:
            self._run.output.complain(
                "; ".join([f"{self._run.current}: {_TRANSCODED}", *change.notes])
            )
        if self._settings.explain and not isinstance(change.content, NotCompared):
            self._run.output.complain(f"{self._run.current}: {_explanation(change)}")
        return change

    def _attempt(self, pair: FilePair) -> FileChange | None:
        """Return the pair's change, or report why it cannot be compared and return None.

        Under git, a file that is too large is instead returned as changed but not compared, since
        exit status 2 would end the whole of git's diff.
        """
        try:
            return compare_pair(pair, self._view, self._settings, self._settings.limits)
        except OSError as error:
            self._run.fail(f"{_shown(error.filename, pair)}: {error.strerror}")
            return None
        except TooLargeError as error:
            message = _too_large(pair.new.name if pair.from_git else error.name, error)
        except UnsuitableInputError as error:
            message = f"{self._run.current}: {error}"
        except MemoryError:
            message = ""  # the memory is free only once the exception is gone
        message = message or f"{self._run.current}: out of memory"
        if not pair.from_git:
            self._run.fail(message)
            return None
        # Trouble would end the whole of git's diff, so the file is shown as changed and unread.
        unread = FileChange(
            pair.old, pair.new, Binary(True), relocation=pair.relocation, path=pair.path
        )
        if pair.old.blob and pair.old.blob == pair.new.blob:
            return unread._replace(content=Binary(False))
        if self._view in PATCH_VIEWS:
            self._run.output.complain(message)
        return unread._replace(content=NotCompared(unread.status, message))


class _Group:
    """Consecutive entries that go to a worker together, since most take too little time alone."""

    def __init__(self) -> None:
        self.entries: list[Entry] = []
        self.size = 0  # in the unit that `parallel.py` defines


def _in_groups(entries: Iterable[Entry]) -> Iterator[_Group]:
    """Yield the entries in groups that each take about the same time to compare."""
    group = _Group()
    for entry in entries:
        group.entries.append(entry)
        group.size += _SIZE_OF_ENTRY
        if isinstance(entry, FilePair):
            for location in entry.old_location, entry.new_location:
                if isinstance(location, str):
                    with suppress(OSError):
                        size = min(os.path.getsize(location), _LARGEST_COMPARED_AHEAD)
                        group.size += size // _BYTES_COMPARED_PER_BYTE_DRAWN
        if group.size >= _SIZE_OF_GROUP:
            yield group
            group = _Group()
    yield group


def compare_pair(pair: FilePair, view: View, settings: Settings, limits: Limits) -> FileChange:
    """Read the two files and return their change, compared only as closely as the view needs.

    For example, `-q` compares bytes and never splits lines. This raises OSError, TooLargeError or
    UnsuitableInputError if the pair cannot be compared.
    """
    rules, encoding = settings.rules, settings.encoding
    as_text = settings.as_text or pair.is_binary is False
    needs_lines = view != "brief" or rules.ignore != NOTHING or settings.explain
    needs_lines &= as_text or not pair.is_binary
    locations = pair.old_location, pair.new_location
    contents = read_pair(*locations, limits, encoding, as_text, needs_lines)
    # To git, UTF-16 is binary too.
    is_gits_patch = pair.from_git and view in PATCH_VIEWS
    is_binary = contents.binary or (
        is_gits_patch and not as_text and any(map(has_nul, contents[:2]))
    )
    if is_binary or not needs_lines:
        change = FileChange(pair.old, pair.new, Binary(not contents.same))
    elif contents.same and not settings.explain:
        hidden = pair.is_converted and pair.old.blob != pair.new.blob
        notes = ("changed, but not in what its textconv driver shows",) if hidden else ()
        change = FileChange(pair.old, pair.new, notes=notes)
    else:
        form = _form(view, raw=as_text or is_gits_patch)
        # These options may need all the lines above a change, so equal ends are not trimmed.
        trims = not (settings.explain or settings.patch_options.functions or settings.browses)
        trims &= not (settings.folds and form == "text")
        change = compare_files(
            pair.old, pair.new, *contents[:2], rules, form, encoding, settings.context, trims
        )
    # Git hands over a temporary file, and standard input has no name but the device's.
    location = None if pair.from_git or not pair.new.exists else pair.new_location
    if not isinstance(location, str | None):
        location = os.devnull
    return change._replace(relocation=pair.relocation, path=pair.path, location=location)


def _too_large(name: str, error: TooLargeError) -> str:
    """Return the message for a file past a limit, naming the flag that raises the limit."""
    flag = "--max-size" if error.unit == "bytes" else "--max-lines"
    return f"{name}: {error.cause}; {flag} raises the limit"


def _form(view: View, raw: bool) -> Form:
    """Return the form in which this view needs its lines. With `raw`, they are never decoded."""
    if view in PATCH_VIEWS:
        return "raw" if raw else "patch"
    if view in ("brief", "stat"):
        return "raw" if raw else "bytes"
    return "text"


def _shown(location: str, pair: FilePair) -> str:
    """Return the name for `location` in a message: under git, not the temporary file's name."""
    if pair.from_git and location == pair.old_location:
        return pair.old.name
    if pair.from_git and location == pair.new_location:
        return pair.new.name
    return location


def _explanation(change: FileChange) -> str:
    """Return the line that `--explain` prints: the sizes, the method, and the number of edits."""
    from ...engine.prepare import count_pairs

    lines = change.content
    if not isinstance(lines, Comparison):
        return "binary, compared byte by byte"
    pairs = count_pairs(change.rules.keys(lines.old), change.rules.keys(lines.new))
    return (
        f"{len(lines.old)} and {len(lines.new)} lines, {pairs} match pairs, "
        f"method {lines.method}, "
        f"{lines.added + lines.removed} edits, {'' if lines.minimal else 'not proven '}minimal"
    )
