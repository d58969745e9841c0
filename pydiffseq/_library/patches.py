"""The public functions that read and apply patches: `parse_patch` and `apply_patch`."""

import re
from collections.abc import Iterator
from itertools import chain
from typing import Any, AnyStr, Literal, NamedTuple

from ..compare.model import OtherText
from ..patch.apply import QUOTED_WIDTH, PatchError, Replacement, Tail, apply_hunks
from ..patch.overrun import is_change
from ..patch.read import HunkSource, ParsedFile, read_patch
from ..text.encodings import marked_wide_encoding
from ..text.tokens import as_bytes, as_text, split_lines
from . import exported
from .unread import UnreadText

_Status = Literal["modified", "added", "deleted", "renamed", "copied"]


class _Lines(list[tuple[str, Any]]):
    """A hunk's lines, together with the lines below it that may be more of the hunk.

    Only the text to be patched can settle that, so the tail travels with the list. The public
    PatchHunk keeps its five fields.
    """

    tail = Tail()


class _CrlfLines(_Lines):
    """The lines of a patch that had CRLF line ends throughout, with the CRs removed.

    Either a mailer added the CRs, or the file has them too. Only the text to be patched can tell.
    """


@exported
class PatchHunk(NamedTuple):
    """One hunk, with the numbers from its `@@` header.

    Each line is a pair: its sign, which is " ", "-" or "+", and its text with the line end.
    """

    old_start: int
    old_count: int
    new_start: int
    new_count: int
    lines: list[tuple[str, Any]]


@exported
class FilePatch(NamedTuple):
    """One file of a patch. The name of a side that does not exist is None.

    `binary` is True if the patch names the file but does not hold its change as text.
    """

    old_name: str | None
    new_name: str | None
    old_mode: str | None
    new_mode: str | None
    status: _Status
    binary: bool
    hunks: list[PatchHunk]


@exported
def parse_patch(patch: str | bytes) -> list[FilePatch]:
    r"""Return the files of a unified patch. Their lines are str or bytes, to match `patch`.

    Raise PatchError if the patch is damaged, or holds a change that would be lost.

    >>> (file,) = parse_patch("--- a/x\n+++ b/x\n@@ -1 +1 @@\n-one\n+two\n")
    >>> file.new_name, file.status, file.hunks[0].lines
    ('x', 'modified', [('-', 'one\n'), ('+', 'two\n')])
    """
    return [file for file, _ in _entries(patch)]


@exported
def apply_patch(text: AnyStr, patch: str | bytes | FilePatch, *, reverse: bool = False) -> AnyStr:
    r"""Return the text with a one-file patch applied, or with `reverse` undone.

    A hunk may have shifted, but its context must match. Raise PatchError unless every hunk applies.

    >>> apply_patch("zero\none\n", "--- a/x\n+++ b/x\n@@ -1 +1 @@\n-one\n+two\n")
    'zero\ntwo\n'
    """
    if not isinstance(text, str | bytes):
        raise TypeError(f"the text must be str or bytes, not {type(text).__name__}")
    if not isinstance(patch, FilePatch):
        entries = list(_entries(patch))
        files = [file for file, is_compared in entries if is_compared or len(entries) == 1]
        if not patch.strip():
            return text
        if len(files) != 1:
            advice = "; pass one from parse_patch()" if files else ""
            raise PatchError(f"expected a patch of one file, but found {len(files)}{advice}")
        patch = files[0]
    name = patch.new_name or patch.old_name
    if patch.binary:
        raise PatchError(f"{name}: the patch does not hold this file's change")
    before, after = (patch.old_name, patch.new_name)[:: -1 if reverse else 1]
    if before is None and text:
        raise PatchError(f"hunk 1 creates {name}, but the text already has a line 1")
    has_crlf = "\r\n" in as_text(text)
    hunks = (_replacement(_with_crs(hunk) if has_crlf else hunk, reverse) for hunk in patch.hunks)
    result = apply_hunks(as_text(text), hunks, reverse)
    if after is None and result:
        left = result.splitlines()[0][:QUOTED_WIDTH]
        raise PatchError(f"hunk 1 deletes {name}, but leaves the line {left!r}")
    return result if isinstance(text, str) else as_bytes(result)


def _with_crs(hunk: PatchHunk) -> PatchHunk:
    """Return the hunk with its CRs restored, if it came from a patch that was CRLF throughout."""
    if not isinstance(hunk.lines, _CrlfLines):
        return hunk
    lines = _Lines((sign, re.sub(r"\r?\n", "\r\n", as_text(line))) for sign, line in hunk.lines)
    lines.tail = hunk.lines.tail
    return hunk._replace(lines=lines)


def _replacement(hunk: PatchHunk, reverse: bool) -> Replacement:
    """Return the hunk as the lines to find and the lines to put there, swapped if `reverse`."""
    signs = "".join([sign for sign, _ in hunk.lines])
    old = [as_text(line) for sign, line in hunk.lines if sign != "+"]
    new = [as_text(line) for sign, line in hunk.lines if sign != "-"]
    start = hunk.old_start
    if reverse:
        start, old, new = hunk.new_start, new, old
    above, below = len(signs) - len(signs.lstrip()), len(signs) - len(signs.rstrip())
    tail = hunk.lines.tail if isinstance(hunk.lines, _Lines) else Tail()
    # A header counts from 1, but for an empty side it names the line above.
    return Replacement(max(0, start - 1) if old else start, old, new, above, below, tail)


def _entries(patch: str | bytes) -> Iterator[tuple[FilePatch, bool]]:
    """Yield each file of a patch, and whether it was compared. Raise PatchError if any is damaged.

    A file that diff only mentions, as in `Only in new: x`, was not compared.
    """
    if not isinstance(patch, str | bytes):
        raise TypeError(f"a patch must be str or bytes, not {type(patch).__name__}")
    data = patch.encode("utf-8", "surrogatepass") if isinstance(patch, str) else patch
    if marked_wide_encoding(data):
        raise PatchError("the patch is in UTF-16 or UTF-32; decode it first")
    above: ParsedFile | None = None
    unread = UnreadText(above, 1)
    for item in chain(read_patch(split_lines(data), for_display=False), [None]):
        if isinstance(item, OtherText):
            if item.problem:
                raise PatchError(f"line {unread.next_number} of the patch: {item.problem}")
            unread.add(item.data)
            continue
        unread.check(below=item)
        if above:
            yield _file(above, unread.tail, isinstance(patch, str)), True
        for names in unread.uncompared_files():
            yield FilePatch(*names, None, None, "modified", binary=True, hunks=[]), False
        if item:
            above, unread = item, UnreadText(item, unread.next_number + len(item.raw))
            _check_whole(item, last_line=unread.next_number - 1)


def _check_whole(parsed: ParsedFile, last_line: int) -> None:
    """Raise PatchError if this file's patch is a combined diff, lacks its hunks or is cut off."""
    header = parsed.header
    if any(hunk.merge for hunk in parsed.hunks):
        raise PatchError(f"{parsed.new.name}: a merge's combined diff is no patch")
    # `git diff -D` leaves out a deleted file's lines on purpose.
    if header.changes_contents and not (parsed.hunks or header.is_binary) and parsed.new.exists:
        raise PatchError(f"line {last_line} of the patch: a file's header has no hunk below it")
    # Bare hunks come from a web service or a chat, which trim the last line end.
    if parsed.sources and header.names_files and not parsed.raw[-1].endswith(b"\n"):
        sign, _ = parsed.sources[-1].lines[-1]
        if sign == b"+":
            raise PatchError(f"line {last_line} of the patch: it ends in the middle of a line")


def _file(parsed: ParsedFile, tail: Tail, as_str: bool) -> FilePatch:
    """Return the public record of a parsed file. `tail` is what follows its last hunk."""
    old, new = parsed.old, parsed.new
    status: _Status = (
        "modified" if old.exists == new.exists else "added" if new.exists else "deleted"
    )
    hunks = [
        PatchHunk(
            hunk.old_start + bool(hunk.old),
            len(hunk.old),
            hunk.new_start + bool(hunk.new),
            len(hunk.new),
            _lines(source, as_str, parsed.is_crlf),
        )
        for hunk, source in zip(parsed.hunks, parsed.sources)
    ]
    # A tail of mere context matters only to a hunk that has none of its own below the change.
    if hunks and tail.lines and (any(map(is_change, tail.lines)) or hunks[-1].lines[-1][0] != " "):
        lines = hunks[-1].lines if isinstance(hunks[-1].lines, _Lines) else _Lines(hunks[-1].lines)
        lines.tail = tail
        hunks[-1] = hunks[-1]._replace(lines=lines)
    names = old.name if old.exists else None, new.name if new.exists else None
    status = parsed.header.relocation.status if parsed.header.relocation else status
    is_unheld = parsed.header.is_binary or (parsed.header.changes_contents and not hunks)
    return FilePatch(*names, old.mode, new.mode, status, is_unheld, hunks)


def _lines(source: HunkSource, as_str: bool, strips_cr: bool) -> list[tuple[str, Any]]:
    """Return a hunk's (sign, text) pairs, with "No newline" markers applied to the line above."""
    lines: list[tuple[str, bytes]] = []
    for sign, text in source.lines:
        if sign == b"\\":
            lines[-1] = lines[-1][0], lines[-1][1].removesuffix(b"\n")
        else:
            text = text.removesuffix(b"\n")
            lines.append((sign.decode(), (text.removesuffix(b"\r") if strips_cr else text) + b"\n"))
    typed = [
        (sign, text.decode("utf-8", "surrogatepass") if as_str else text) for sign, text in lines
    ]
    return _CrlfLines(typed) if strips_cr else typed
