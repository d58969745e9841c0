"""Decode two files and split them into lines, in the form that a view or a patch needs.

Decoding can hide a difference, such as a new encoding or new line ends. Each one becomes a note.
"""

from typing import Any, Literal, NamedTuple

from ..text.encodings import BOM, decode, wide_encoding
from ..text.equal_ends import Middle
from ..text.ignore import Ignore
from ..text.tokens import as_bytes, split_lines
from .model import File, FileChange, encoding_notes

# The form in which lines are compared.
#   text   Decoded. A change of encoding or of line ends becomes a note.
#   raw    Exactly as in the input.
#   bytes  As in the input, except that UTF-16 and UTF-32 are converted to UTF-8.
#   patch  Like "bytes" if patch tools are sure to refuse the converted hunks; otherwise "raw".
Form = Literal["text", "raw", "bytes", "patch"]

DIFFERENT_BYTES = "the same text is encoded with different bytes"


class FileData(NamedTuple):
    """Two files with their contents, before they are decoded or split."""

    old: File
    new: File
    old_data: Any  # str or bytes
    new_data: Any
    encoding: str | None  # as the user named it
    middle: Middle  # the part of the data that is to be split


class Split(NamedTuple):
    """The lines of two files, and a FileChange that describes all but their comparison."""

    change: FileChange
    old: list[Any]
    new: list[Any]
    has_plain_ends: bool = False  # every line end has become LF


def split_as(form: Form, given: FileData, ignore: Ignore) -> Split:
    """Return the lines of both files in the given form."""
    if form == "text":
        return split_as_text(given, ignore, guess=True)
    change, old, new = FileChange(given.old, given.new), given.middle.old, given.middle.new
    if form != "raw" and any(wide_encoding(data, given.encoding) for data in (old, new)):
        change, old_text, new_text = _decoded(given, guess=False)
        change, old, new = change._replace(transcoded=True), as_bytes(old_text), as_bytes(new_text)
    return Split(change, split_lines(old), split_lines(new))


def split_as_text(given: FileData, ignore: Ignore, guess: bool) -> Split:
    """Return both files as decoded lines, with notes on a change of encoding or of line ends.

    Without `guess`, no time is spent on detecting a legacy encoding.
    """
    from ..text.line_ends import LineEnds, compare_whole

    change, old_text, new_text = _decoded(given, guess)
    is_cut = given.middle.lines_above or given.middle.cut_below
    old_ends = LineEnds.of(given.old_data if is_cut else old_text)
    new_ends = LineEnds.of(given.new_data if is_cut else new_text)
    notes = change.notes
    normalizes_ends = compare_whole(old_ends, new_ends)
    if normalizes_ends:
        old_text, new_text = old_ends.to_lf(old_text), new_ends.to_lf(new_text)
        was, now = old_ends.describe(), new_ends.describe()
        # GNU diff does not take a lone CR for a line end, but a single one can be trailing space.
        returns = max(old_ends.cr, new_ends.cr)
        ignored = (ignore.trailing_cr and not returns) or (ignore.space_at_end and returns <= 1)
        if was and now and was != now and not ignored:
            notes += (f"line ends changed from {was} to {now}",)
    old = change.old._replace(line_ends=old_ends.style)
    new = change.new._replace(line_ends=new_ends.style)
    old_lines = split_lines(old_text)
    del old_text  # Avoid holding a large file in three forms at once.
    return Split(
        FileChange(old, new, notes=notes), old_lines, split_lines(new_text), normalizes_ends
    )


def _decoded(given: FileData, guess: bool) -> tuple[FileChange, str, str]:
    """Return a FileChange that records the two encodings, and then the old and the new text."""
    from ..text.detection import Encoding, detect

    def read(file: File, data: Any, part: Any, encoding: Encoding) -> tuple[File, str]:
        bom = decode(data[:4], encoding.name).startswith(BOM)
        text = decode(part, encoding.name)
        file = file._replace(encoding=encoding.name, encoding_is_guessed=encoding.guessed, bom=bom)
        return file, text if given.middle.lines_above else text.removeprefix(BOM)

    old_encoding, new_encoding = detect(given.old_data, given.new_data, given.encoding, guess)
    old, old_text = read(given.old, given.old_data, given.middle.old, old_encoding)
    new, new_text = read(given.new, given.new_data, given.middle.new, new_encoding)
    notes = encoding_notes(old, new, given.old_data, given.new_data)
    if not notes and old_text == new_text and given.middle.old != given.middle.new:
        notes = (DIFFERENT_BYTES,)
    return FileChange(old, new, notes=notes), old_text, new_text
