"""From two inputs to a file's change, for the command and the library alike."""

from typing import Literal

from ..text import line_ends
from ..text.encodings import Decoded, decode, describe, wide_encoding
from ..text.tokens import as_bytes, split_lines
from .comparison import compare
from .model import File, FileChange
from .rules import Rules

# What the lines are: "text" is decoded, with a change of encoding or line ends as a note;
# "bytes" are the files' own, except that UTF-16 and UTF-32 become UTF-8; "raw" has no exception.
Form = Literal["text", "bytes", "raw"]


def compare_files(
    old: File,
    new: File,
    old_data: str | bytes,
    new_data: str | bytes,
    rules: Rules,
    form: Form,
    encoding: str | None = None,
) -> FileChange:
    if form == "text":
        return _as_text(old, new, old_data, new_data, rules, encoding)
    assert isinstance(old_data, bytes) and isinstance(new_data, bytes)
    notes: list[str] = []
    transcoded = form == "bytes" and any(wide_encoding(d, encoding) for d in (old_data, new_data))
    if transcoded:
        decoded = decode(old_data, encoding), decode(new_data, encoding)
        notes = _encoding_notes(old_data, new_data, *decoded)
        old_data, new_data = as_bytes(decoded[0].text), as_bytes(decoded[1].text)
    comparison = compare(split_lines(old_data), split_lines(new_data), rules, lines=True)
    return FileChange(old, new, comparison, tuple(notes), transcoded=transcoded, rules=rules)


def _as_text(
    old: File,
    new: File,
    old_data: str | bytes,
    new_data: str | bytes,
    rules: Rules,
    encoding: str | None,
) -> FileChange:
    old_read, new_read = decode(old_data, encoding), decode(new_data, encoding)
    notes = _encoding_notes(old_data, new_data, old_read, new_read)
    old_ends, new_ends = line_ends.LineEnds.of(old_read.text), line_ends.LineEnds.of(new_read.text)
    old = old._replace(encoding=old_read.encoding, bom=old_read.bom, line_ends=old_ends.style)
    new = new._replace(encoding=new_read.encoding, bom=new_read.bom, line_ends=new_ends.style)
    old_text, new_text = old_read.text, new_read.text
    if line_ends.compare_whole(old_ends, new_ends):
        old_text, new_text = old_ends.to_lf(old_text), new_ends.to_lf(new_text)
        styles = old_ends.describe(), new_ends.describe()
        ignored = "CR" not in styles and (rules.ignore.trailing_cr or rules.ignore.space_at_end)
        if all(styles) and styles[0] != styles[1] and not ignored:
            notes.append("line ends changed from {} to {}".format(*styles))
    comparison = compare(split_lines(old_text), split_lines(new_text), rules, lines=True)
    return FileChange(old, new, comparison, tuple(notes), rules=rules)


def _encoding_notes(
    old_data: str | bytes, new_data: str | bytes, old: Decoded, new: Decoded
) -> list[str]:
    names = describe(old), describe(new)
    # Plain ASCII is as much in one 8-bit encoding as in another, and an empty file is in all.
    neutral = old.is_narrow and new.is_narrow and (old_data.isascii() or new_data.isascii())
    if names[0] != names[1] and old_data and new_data and not neutral:
        return ["encoding changed from {} to {}".format(*names)]
    if old.text == new.text and old_data != new_data:
        return ["the same text is encoded with different bytes"]
    return []
