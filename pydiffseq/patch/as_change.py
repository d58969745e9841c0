"""Turn a file of a patch into a FileChange that the views can draw.

A patch holds only bytes, and only the lines near each change. This module decodes them, and uses
the blobs that the patch names, where git has them, for what the hunks cannot show. It keeps no
state between files.
"""

from collections.abc import Callable, Sequence
from functools import cache

from ..compare.hunks import PatchText, TextHunk, WholeText
from ..compare.model import LEFT_OUT, Binary, File, FileChange, encoding_notes
from ..text.detection import Encoding, detect
from ..text.encodings import BOM, WIDE_NAMES, decode
from ..text.tokens import split_lines
from .names import shared_path
from .read import ParsedFile

# Takes a blob's hash, and returns its contents, or None if git does not have it.
BlobReader = Callable[[str], bytes | None]
_UTF8 = Encoding("utf-8"), Encoding("utf-8")


def as_change(
    parsed: ParsedFile,
    named: str | None,
    read_blob: BlobReader,
    exact: bool = False,
    keeps_context: bool = False,
) -> FileChange:
    """Return a patch's file as a FileChange with decoded lines.

    `named` is the encoding that the user gave; if it is None, the encoding is detected. CRLF
    becomes LF if every line has it. With `exact`, the lines are instead read as UTF-8 with every CR
    and byte-order mark in place, so that they can be written back unchanged.

    With `exact` or `keeps_context`, context lines stay as the patch gives them. Otherwise their old
    side comes from the old blob, which is read when the hunks are first asked for.
    """
    old, new, hunks = parsed.old, parsed.new, parsed.hunks
    header = parsed.header
    # Two names that end alike are one file if only one exists, or if they come from two trees.
    is_one_file = old.name == new.name or old.exists != new.exists
    is_one_file |= header.is_from_trees and not header.relocation
    change = FileChange(
        old,
        new,
        notes=(*header.notes, *parsed.remarks),
        relocation=header.relocation,
        path=shared_path(old.name, new.name) if is_one_file else None,
        margin=parsed.margin,
    )
    if header.is_binary:
        return change._replace(content=Binary(differs=True))
    if not hunks:
        left_out = (LEFT_OUT,) if header.changes_contents or parsed.remarks else ()
        return change._replace(notes=change.notes + left_out)
    old_data = b"".join([line for hunk in hunks for line in hunk.old])
    new_data = b"".join([line for hunk in hunks for line in hunk.new])
    read_blob = cache(read_blob)
    encodings = _UTF8 if exact else _encodings(parsed, old_data, new_data, named, read_blob)
    both = old_data + new_data
    has_crlf = both.count(b"\r\n") >= max(1, both.count(b"\n") - _unmarked_ends(hunks[-1]))
    is_crlf = not exact and (parsed.is_crlf or has_crlf)

    def read(lines: Sequence[bytes], side: int) -> list[str]:
        """Return the decoded lines of one `side`, which is 0 for old and 1 for new."""
        if both.isascii() and not (named or is_crlf):
            return list(map(bytes.decode, lines))
        texts = [decode(line, encodings[side].name) for line in lines]
        if parsed.is_crlf and is_crlf:
            texts = [text.removesuffix("\r") for text in texts]
        return [text.replace("\r\n", "\n") for text in texts] if is_crlf else texts

    def decoded(raw: list[TextHunk]) -> list[TextHunk]:
        """Return the hunks as text, without a byte-order mark that both sides start with."""
        top, *rest = [hunk._replace(old=read(hunk.old, 0), new=read(hunk.new, 1)) for hunk in raw]
        if not exact and top.old and top.new and top.old[0][:1] == top.new[0][:1] == BOM:
            top = top._replace(
                old=[top.old[0][1:], *top.old[1:]], new=[top.new[0][1:], *top.new[1:]]
            )
        return [top, *rest]

    given = decoded(hunks)

    @cache
    def true_hunks() -> tuple[list[TextHunk], list[TextHunk]]:
        """Return the hunks with the old file's own context, as bytes and decoded."""
        restored = None if exact or keeps_context else _with_old_context(parsed, read_blob)
        return (restored, decoded(restored)) if restored else (hunks, given)

    old, new = (
        file._replace(encoding=name, encoding_is_guessed=guessed)
        for file, (name, guessed) in zip((old, new), encodings)
    )
    notes = change.notes + encoding_notes(old, new, old_data, new_data)
    whole = cache(lambda: _whole_text(parsed, *true_hunks(), encodings, read_blob))
    content = PatchText(given, whole, lambda: true_hunks()[1])
    return change._replace(old=old, new=new, content=content, notes=notes)


def _with_old_context(parsed: ParsedFile, read_blob: BlobReader) -> list[TextHunk] | None:
    """Return the hunks with their old context taken from the old blob, if that changes anything.

    Under `git diff -w` and the other flags that ignore whitespace, git prints a context line as the
    new file has it. Return None if git lacks the blob, or if it differs from the hunks by more than
    the whitespace in their context.
    """
    # With no context, as under `-U0`, the blob need not be read.
    has_context = sum(len(hunk.old) for hunk in parsed.hunks) > parsed.lines.removed
    if parsed.hunks[0].merge or not has_context:
        return None
    lines = split_lines(_stored(parsed.old, read_blob) or b"")
    stored = [lines[hunk.old_start : hunk.old_start + len(hunk.old)] for hunk in parsed.hunks]
    if stored == [hunk.old for hunk in parsed.hunks]:
        return None
    for hunk, old in zip(parsed.hunks, stored):
        if list(map(_without_whitespace, old)) != list(map(_without_whitespace, hunk.old)):
            return None
        if any(old[change.old] != hunk.old[change.old] for change in hunk.changes):
            return None
    return [hunk._replace(old=old) for hunk, old in zip(parsed.hunks, stored)]


def _without_whitespace(line: bytes) -> bytes:
    return b"".join(line.split())


def _stored(file: File, read_blob: BlobReader) -> bytes | None:
    """Return the contents of a regular file from git's store, or None if they are not there."""
    return read_blob(file.blob) if file.blob and file.kind == "file" else None


def _unmarked_ends(hunk: TextHunk) -> int:
    """Return how many lines at the end of a combined diff end in LF and not in CRLF.

    Where a version's last line has no line end, git's combined diff writes a bare LF and no "No
    newline" marker. Such lines must not hide that the file otherwise uses CRLF. Return 0 for an
    ordinary hunk.
    """
    if not (merge := hunk.merge) or not merge.old_signs:
        return 0
    last_lines = {
        parent: at
        for at, signs in enumerate(merge.old_signs)
        for parent, sign in enumerate(signs)
        if sign == "-" or signs.isspace()
    }
    ends = [*(hunk.old[at] for at in set(last_lines.values())), *hunk.new[-1:]]
    return sum(not line.endswith(b"\r\n") for line in ends)


def _encodings(
    parsed: ParsedFile, old_data: bytes, new_data: bytes, named: str | None, read_blob: BlobReader
) -> tuple[Encoding, Encoding]:
    """Return the encodings of the hunks' old and new lines, which are joined in the two `data`.

    A guess is made again from the whole files, where git has them, since they give more evidence.
    """

    def evidence(data: bytes, file: File) -> bytes:
        whole = _stored(file, read_blob)
        return whole if whole and set(whole.splitlines()).issuperset(data.splitlines()) else data

    found = detect(old_data, new_data, named)
    if any(encoding.guessed for encoding in found):
        found = detect(evidence(old_data, parsed.old), evidence(new_data, parsed.new), named)
    # A patch is split at LF bytes, which breaks up the characters of UTF-16 and UTF-32.
    return _UTF8 if any((name or "").startswith(WIDE_NAMES) for name, _ in found) else found


def _whole_text(
    parsed: ParsedFile,
    raw: list[TextHunk],
    decoded: list[TextHunk],
    encodings: tuple[Encoding, Encoding],
    read_blob: BlobReader,
) -> WholeText | None:
    """Return both whole files, or None if git has no blob that agrees with the hunks.

    `raw` and `decoded` are the same hunks as bytes and as text. One blob is enough, because the
    hunks give the other file. That matters because git does not store a file of the work tree.
    The new blob is read only if the old one is of no use, or if whitespace was ignored.
    """
    if not (parsed.old.exists and parsed.new.exists):
        return None
    if decoded[0].merge:
        return _merge_result(parsed, encodings[1], read_blob)

    def from_blob(is_new: bool) -> WholeText | None:
        data = _stored(parsed.new if is_new else parsed.old, read_blob)
        return None if data is None else _rebuilt(data, is_new, encodings[is_new], raw, decoded)

    from_old = from_blob(is_new=False)
    if from_old and raw is parsed.hunks:
        return from_old
    # If whitespace was ignored, the files may also differ between the hunks, so use both blobs.
    from_new = from_blob(is_new=True)
    return WholeText(from_old.old, from_new.new) if from_old and from_new else from_old or from_new


def _rebuilt(
    data: bytes, is_new: bool, encoding: Encoding, raw: list[TextHunk], decoded: list[TextHunk]
) -> WholeText | None:
    """Return both files from the contents of one, or None if those disagree with the hunks."""
    lines = split_lines(decode(data, encoding.name))
    old: list[str] = []
    new: list[str] = []
    done = 0
    for raw_hunk, hunk in zip(raw, decoded):
        start, expected = raw_hunk.start(is_new), raw_hunk.lines(is_new)
        old += lines[done:start]
        new += lines[done:start]
        done = start + len(expected)
        agrees = "".join(lines[start:done]) == decode(b"".join(expected), encoding.name)
        if not agrees or (len(old), len(new)) != (hunk.old_start, hunk.new_start):
            return None
        old += hunk.old
        new += hunk.new
    return WholeText(old + lines[done:], new + lines[done:])


def _merge_result(
    parsed: ParsedFile, encoding: Encoding, read_blob: BlobReader
) -> WholeText | None:
    """Return the whole result of a merge, or None if git has no blob that agrees with the hunks.

    The old side is left empty, because the old side of a combined diff mixes several parents.
    """
    data = read_blob(parsed.new.blob) if parsed.new.blob else None
    lines = split_lines(data or b"")
    if all(lines[h.new_start : h.new_start + len(h.new)] == h.new for h in parsed.hunks):
        return WholeText((), [decode(line, encoding.name) for line in lines])
    return None
