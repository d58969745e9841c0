"""A parsed file as a change that the views can draw."""

from collections.abc import Callable, Sequence
from functools import cache, partial

from ..compare.hunks import PatchText, TextHunk, WholeText
from ..compare.model import LEFT_OUT, Binary, File, FileChange
from ..compare.splitting import encoding_notes
from ..text.detection import Encoding, detect
from ..text.encodings import BOM, WIDE_NAMES, decode
from ..text.tokens import split_lines
from .names import shared_path
from .read import ParsedFile

# The contents that git keeps under a name, or None.
BlobReader = Callable[[str], bytes | None]


def as_change(
    parsed: ParsedFile, named: str | None, read_blob: BlobReader, exact: bool = False
) -> FileChange:
    """A patch's file with its lines decoded: in the `named` encoding, or in one that is found.

    If `exact`, the lines are their bytes read as UTF-8, with every CR and mark in place.
    """
    old, new, hunks = parsed.old, parsed.new, parsed.hunks
    header = parsed.header
    # Two names that end alike are one file only if they come from two trees.
    is_one_file = old.name == new.name or (header.is_from_trees and not header.relocation)
    change = FileChange(
        old,
        new,
        notes=tuple(header.notes),
        relocation=header.relocation,
        path=shared_path(old.name, new.name) if is_one_file else None,
        margin=parsed.margin,
    )
    if header.is_binary:
        return change._replace(content=Binary(differs=True))
    if not hunks:
        left_out = (LEFT_OUT,) if header.changes_contents else ()
        return change._replace(notes=change.notes + left_out)
    old_data = b"".join([line for hunk in hunks for line in hunk.old])
    new_data = b"".join([line for hunk in hunks for line in hunk.new])
    encodings = Encoding("utf-8"), Encoding("utf-8")
    if not exact:
        read_blob = cache(read_blob)
        found = detect(old_data, new_data, named)
        if any(encoding.guessed for encoding in found):
            wholes = _with_blob(old_data, old, read_blob), _with_blob(new_data, new, read_blob)
            found = detect(*wholes, named)
        # A patch is cut at LF bytes, which leaves no line of these whole.
        if not any((name or "").startswith(WIDE_NAMES) for name, _ in found):
            encodings = found
    both = old_data + new_data
    has_crlf = both.count(b"\r\n") >= max(1, both.count(b"\n") - _unmarked_ends(hunks[-1]))
    is_crlf = not exact and (parsed.is_crlf or has_crlf)

    def read(lines: Sequence[bytes], side: int) -> list[str]:
        if both.isascii() and not (named or is_crlf):
            return list(map(bytes.decode, lines))
        texts = [decode(line, encodings[side].name) for line in lines]
        if parsed.is_crlf and is_crlf:
            texts = [text.removesuffix("\r") for text in texts]
        return [text.replace("\r\n", "\n") for text in texts] if is_crlf else texts

    decoded = [hunk._replace(old=read(hunk.old, 0), new=read(hunk.new, 1)) for hunk in hunks]
    top = decoded[0]
    if not exact and top.old and top.new and top.old[0][:1] == top.new[0][:1] == BOM:
        decoded[0] = top._replace(
            old=[top.old[0][1:], *top.old[1:]], new=[top.new[0][1:], *top.new[1:]]
        )
    old, new = (
        file._replace(encoding=name, encoding_is_guessed=guessed)
        for file, (name, guessed) in zip((old, new), encodings)
    )
    notes = change.notes + encoding_notes(old, new, old_data, new_data)
    whole = cache(partial(_whole_text, parsed, decoded, encodings, read_blob))
    return change._replace(old=old, new=new, content=PatchText(decoded, whole), notes=notes)


def _unmarked_ends(hunk: TextHunk) -> int:
    """How many lines of a combined diff's last hunk end a version with a bare LF.

    Git writes that, and no "No newline" marker, where a version's last line has no end at all.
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


def _with_blob(data: bytes, file: File, read_blob: BlobReader) -> bytes:
    """The whole file, where git has it and it holds the hunks' lines. It says more than they do."""
    whole = read_blob(file.blob) if file.blob and file.kind == "file" else None
    return whole if whole and set(whole.splitlines()).issuperset(data.splitlines()) else data


def _whole_text(
    parsed: ParsedFile,
    decoded: list[TextHunk],
    encodings: tuple[Encoding, Encoding],
    read_blob: BlobReader,
) -> WholeText | None:
    """Both files, from either blob if it agrees with the hunks. A work tree's is not stored."""
    if not (parsed.old.exists and parsed.new.exists):
        return None
    if decoded[0].merge:
        return _merge_result(parsed, encodings[1], read_blob)
    for side, file in enumerate((parsed.old, parsed.new)):
        if not file.blob or file.kind != "file" or (data := read_blob(file.blob)) is None:
            continue
        encoding = encodings[side].name
        lines = split_lines(decode(data, encoding))
        old: list[str] = []
        new: list[str] = []
        done = 0
        for raw, hunk in zip(parsed.hunks, decoded):
            start, expected = (raw.new_start, raw.new) if side else (raw.old_start, raw.old)
            old += lines[done:start]
            new += lines[done:start]
            done = start + len(expected)
            agrees = "".join(lines[start:done]) == decode(b"".join(expected), encoding)
            if not agrees or (len(old), len(new)) != hunk[:2]:
                break
            old += hunk.old
            new += hunk.new
        else:
            return WholeText(old + lines[done:], new + lines[done:])
    return None


def _merge_result(
    parsed: ParsedFile, encoding: Encoding, read_blob: BlobReader
) -> WholeText | None:
    """The old side of a merge's hunk mixes its parents, so only the new side has a whole text."""
    data = read_blob(parsed.new.blob) if parsed.new.blob else None
    lines = split_lines(data or b"")
    if all(lines[h.new_start : h.new_start + len(h.new)] == h.new for h in parsed.hunks):
        return WholeText((), [decode(line, encoding.name) for line in lines])
    return None
