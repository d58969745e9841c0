"""Comparing each entry in turn, and keeping count for the exit status."""

from collections.abc import Iterable, Iterator

from ..compare.files import Form, compare_files
from ..compare.model import Binary, FileChange
from ..engine.prepare import count_pairs
from ..engine.runs import UnsuitableInputError
from ..text.ignore import NOTHING
from ..text.reading import TooLargeError, read_pair
from .output import Output
from .pairs import Entry, FilePair
from .settings import Settings

SAME, DIFFERENT, TROUBLE = 0, 1, 2
# These count or carry bytes. The rest show decoded text.
_EXACT_VIEWS = ("patch", "brief", "stat")


class Comparer:
    def __init__(self, view: str, settings: Settings, output: Output) -> None:
        self._view, self._settings, self._output = view, settings, output
        self.status = SAME
        self.current = ""  # the files in hand, for a message

    def changes(self, entries: Iterable[Entry]) -> Iterator[FileChange]:
        """Trouble with one entry is reported, and the rest go on."""
        for entry in entries:
            if isinstance(entry, FilePair):
                self.current = f"{entry.old.name} and {entry.new.name}"
                self._output.begin(entry.new.name)
            try:
                if isinstance(entry, OSError):
                    raise entry
                change = self._compare(entry) if isinstance(entry, FilePair) else entry
            except OSError as error:
                self.fail(f"{_shown(error.filename, entry)}: {error.strerror}")
            except TooLargeError as error:
                flag = "--max-size" if error.unit == "bytes" else "--max-lines"
                self.fail(f"{_shown(error.name, entry)}: {error.cause}; {flag} raises the limit")
            except UnsuitableInputError as error:
                self.fail(f"{self.current}: {error}")
            else:
                if change.differs:
                    self.status = max(self.status, DIFFERENT)
                yield change

    def fail(self, message: str) -> None:
        self.status = TROUBLE
        self._output.complain(message)

    def _compare(self, pair: FilePair) -> FileChange:
        settings, rules, encoding = self._settings, self._settings.rules, self._settings.encoding
        needs_lines = self._view != "brief" or rules.ignore != NOTHING or settings.explain
        contents = read_pair(
            pair.old_location,
            pair.new_location,
            settings.limits,
            encoding,
            settings.as_text,
            needs_lines,
        )
        if contents.binary or not needs_lines:
            change = FileChange(pair.old, pair.new, Binary(not contents.same))
        elif contents.same and not settings.explain:
            change = FileChange(pair.old, pair.new)
        else:
            exact: Form = "raw" if settings.as_text else "bytes"
            form = exact if self._view in _EXACT_VIEWS else "text"
            change = compare_files(pair.old, pair.new, *contents[:2], rules, form, encoding)
        if change.transcoded and change.lines.differs and self._view == "patch":
            remark = (
                "UTF-16 or UTF-32 text is shown as UTF-8 and will not apply; -a gives the raw patch"
            )
            self._output.complain("; ".join([f"{self.current}: {remark}", *change.notes]))
        if settings.explain:
            self._output.complain(f"{self.current}: {_explanation(change)}")
        if pair.notes or pair.relocation:
            change = change._replace(notes=change.notes + pair.notes, relocation=pair.relocation)
        return change


def _shown(location: str, entry: Entry) -> str:
    """Under git, the repository's path rather than the temporary file's."""
    if isinstance(entry, FilePair) and entry.old.mode and location == entry.old_location:
        return entry.old.name
    if isinstance(entry, FilePair) and entry.new.mode and location == entry.new_location:
        return entry.new.name
    return location


def _explanation(change: FileChange) -> str:
    if isinstance(change.content, Binary):
        return "binary, compared byte by byte"
    old, new, _, method, minimal, _ = comparison = change.lines
    pairs = count_pairs(change.rules.keys(old), change.rules.keys(new))
    edits = comparison.added + comparison.removed
    return (
        f"{len(old)} and {len(new)} lines, {pairs} match pairs, method {method}, {edits} edits, "
        + ("minimal" if minimal else "not proven minimal")
    )
