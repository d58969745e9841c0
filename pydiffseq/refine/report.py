"""All there is to say about one pair of files: its changed lines, and what lines cannot show."""

from typing import NamedTuple

from ..text import line_ends
from ..text.encodings import Decoded, decode, describe, wide_encoding
from ..text.reading import Contents
from ..text.tokens import as_bytes, split_lines
from .comparison import DEFAULT_RULES, Comparison, Rules, compare

NO_LINES = Comparison((), (), [], "", True)
_KINDS: dict[str | None, str] = {"120000": "symbolic link", "160000": "submodule"}


class File(NamedTuple):
    name: str
    exists: bool = True
    mode: str | None = None  # git's, in octal
    blob: str | None = None  # git's name for the contents
    encoding: str | None = None
    bom: bool = False
    line_ends: str | None = None

    @property
    def kind(self) -> str:
        return _KINDS.get(self.mode, "file")


class Report(NamedTuple):
    old: File
    new: File
    comparison: Comparison = NO_LINES
    # Differences that no line shows, such as a new encoding or mode: one phrase each.
    notes: tuple[str, ...] = ()
    binary: bool = False
    # A status that the files alone do not give, such as "renamed" or "unmerged".
    event: str | None = None
    # The one line that stands for a pair whose contents were not compared.
    message: str | None = None
    similarity: str | None = None  # of a renamed or copied file, as git gives it
    transcoded: bool = False  # the lines are UTF-8 made from UTF-16 or UTF-32
    rules: Rules = DEFAULT_RULES

    @property
    def status(self) -> str:
        if self.event:
            return self.event
        if self.old.exists != self.new.exists:
            return "added" if self.new.exists else "deleted"
        return "modified" if self.notes or self.comparison.differs else "identical"

    @property
    def differs(self) -> bool:
        return self.status not in ("identical", "skipped")


def without_lines(old: File, new: File, contents: Contents) -> Report:
    """The report on files that are binary, or of which only sameness is wanted."""
    note = "binary files differ" if contents.binary else "files differ"
    return Report(old, new, notes=() if contents.same else (note,), binary=contents.binary)


def exact_report(
    old: File, new: File, contents: Contents, rules: Rules, encoding: str | None, raw: bool
) -> Report:
    """Compare bytes, as a patch must. Unless `raw`, UTF-16 and UTF-32 become UTF-8 first."""
    if contents.binary:
        return without_lines(old, new, contents)
    ours, theirs = contents.old, contents.new
    notes: list[str] = []
    transcoded = not raw and bool(wide_encoding(ours, encoding) or wide_encoding(theirs, encoding))
    if transcoded:
        decoded = decode(ours, encoding), decode(theirs, encoding)
        notes = _encoding_notes(ours, theirs, *decoded)
        ours, theirs = as_bytes(decoded[0].text), as_bytes(decoded[1].text)
    comparison = compare(split_lines(ours), split_lines(theirs), rules, lines=True)
    return Report(old, new, comparison, tuple(notes), transcoded=transcoded, rules=rules)


def readable_report(
    old: File, new: File, ours: str | bytes, theirs: str | bytes, rules: Rules, encoding: str | None
) -> Report:
    """Compare decoded text, with a change of encoding or line ends as a note."""
    notes, old, new, old_lines, new_lines = _readable_lines(old, new, ours, theirs, rules, encoding)
    comparison = compare(old_lines, new_lines, rules, lines=True)
    return Report(old, new, comparison, tuple(notes), rules=rules)


def _readable_lines(
    old: File, new: File, ours: str | bytes, theirs: str | bytes, rules: Rules, encoding: str | None
) -> tuple[list[str], File, File, list[str], list[str]]:
    before, after = decode(ours, encoding), decode(theirs, encoding)
    notes = _encoding_notes(ours, theirs, before, after)
    old_ends, new_ends = line_ends.LineEnds.of(before.text), line_ends.LineEnds.of(after.text)
    old = old._replace(encoding=before.encoding, bom=before.bom, line_ends=old_ends.style)
    new = new._replace(encoding=after.encoding, bom=after.bom, line_ends=new_ends.style)
    old_text, new_text = before.text, after.text
    del before, after  # a large file's text is not held in three forms at once
    if line_ends.compare_whole(old_ends, new_ends):
        old_text, new_text = old_ends.to_lf(old_text), new_ends.to_lf(new_text)
        styles = old_ends.describe(), new_ends.describe()
        ignored = "CR" not in styles and (rules.ignore.trailing_cr or rules.ignore.space_at_end)
        if all(styles) and styles[0] != styles[1] and not ignored:
            notes.append("line ends changed from {} to {}".format(*styles))
    old_lines = split_lines(old_text)
    del old_text
    return notes, old, new, old_lines, split_lines(new_text)


def _encoding_notes(
    ours: str | bytes, theirs: str | bytes, before: Decoded, after: Decoded
) -> list[str]:
    names = describe(before), describe(after)
    # Plain ASCII is as much in one 8-bit encoding as in another, and an empty file is in all.
    neutral = before.is_narrow and after.is_narrow and (ours.isascii() or theirs.isascii())
    if names[0] != names[1] and ours and theirs and not neutral:
        return ["encoding changed from {} to {}".format(*names)]
    if before.text == after.text and ours != theirs:
        return ["the same text is encoded with different bytes"]
    return []
