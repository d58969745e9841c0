"""Find the conflicts in a file or in git's combined diff, and complete them from git's index."""

import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from typing import NamedTuple

from ...compare.conflicts import Conflict
from ...compare.files import compare_files
from ...compare.hunks import PatchText, TextHunk, WholeText
from ...compare.model import File, FileChange
from ...compare.rules import DEFAULT_RULES
from ...patch.bases import Versions, completed, likeliest_reading
from ...patch.markers import (
    USUAL_SIZE,
    MarkedBlock,
    Marker,
    count_sides,
    find_markers,
    is_title_rule,
    readings,
)
from ...text.encodings import BOM, check_encoding, decode, decodes, is_binary, wide_encoding
from ...text.reading import Limits, TooLargeError, read_pair
from ...text.tokens import split_lines, without_end
from ..git.plumbing import GitError
from ..git.repository import Repositories, TrackedPath
from ..locations import Locations
from ..status import UsageError
from .unmerged import named_only, unmarked_conflict

# A patch does not say how large the file that it names is, and a pager must stay quick.
_FOR_PATCHES = Limits(size=32 << 20)
_MOST_STRAYS_NAMED = 10


class _Attributes(NamedTuple):
    """The git attributes that affect how a file's conflict markers are read."""

    marker_size: int | None = None
    encoding: str | None = None
    is_binary: bool = False


class ConflictFinder:
    """Finds conflicts for `--conflicts` and for the pager."""

    def __init__(self, environment: Mapping[str, str]) -> None:
        self._repositories = Repositories(environment, strict=True)
        self._locations = Locations(environment)

    def unmerged_paths(self) -> list[str]:
        """Return the current repository's unmerged paths, relative to the current directory.

        Raise UsageError outside a repository, and GitError if git fails.
        """
        if not (repository := self._repositories.around(".")):
            raise UsageError(
                "outside a git repository, or without git, --conflicts takes the files to look in"
            )
        return [os.path.relpath(os.path.join(repository.top, path)) for path in repository.unmerged]

    def in_file(self, path: str, limits: Limits, encoding: str | None) -> FileChange:
        """Return a FileChange with the conflicts in the file at `path`, or on stdin if that is "-".

        A conflict that cannot be drawn, such as a lone marker or a deleted file, is described in
        `unresolved`. Raise OSError if the file cannot be read or git fails.
        """
        tracked = None if path == "-" else self._repositories.track(path)
        if tracked and (unmarked := unmarked_conflict(tracked, path)):
            return unmarked._replace(location=path)
        is_unmerged = bool(tracked and any(tracked.stages))
        if is_unmerged and not os.path.lexists(path):
            return named_only(path, "changed by both sides, and missing from the disk")
        attributes = _attributes(tracked)
        encoding = encoding or attributes.encoding
        data = read_pair(None, 0 if path == "-" else path, limits, encoding, as_text=True).new
        size = attributes.marker_size or USUAL_SIZE
        has_binary_data = is_binary(data, encoding)
        if has_binary_data and not (b"<" * size in data or b">" * size in data):
            data = b""  # Guessing its encoding would be slow, and would find no marker.
        read = compare_files(File(path), File(path), b"", data, DEFAULT_RULES, "text", encoding)
        whole = read.lines.whole()
        lines = whole.new if whole else ()
        blocks, strays = find_markers(enumerate(lines), attributes.marker_size, is_unmerged)
        if not is_unmerged:
            is_text = not (has_binary_data or attributes.is_binary)
            strays = _leftover_markers(strays, lines, tracked) if is_text else []
        texts = [lines[block.opening.at : block.closing.at + 1] for block in blocks]
        found = list(map(readings, blocks, texts))
        crowded = [
            _about_many_sides(block, text) for block, text, r in zip(blocks, texts, found) if not r
        ]
        return FileChange(
            read.new,
            read.new,
            PatchText([], lambda: WholeText((), lines)),
            path=path,
            location=path,
            conflicts=_completed_conflicts(list(filter(None, found)), lines, tracked, read.new),
            unresolved=(*crowded, *_about_strays(strays)),
        )

    def for_unmerged_line(self, path: str) -> FileChange | None:
        """Return the conflict behind git's line `* Unmerged path`, or None if the index has none.

        If git fails, the result names the path and gives git's message.
        """
        change = FileChange(File(path), File(path, mode="100644"))
        try:
            if not (tracked := self._unmerged(change)):
                return None
            return unmarked_conflict(tracked, path) or named_only(path, "changed by both sides")
        except GitError as error:
            return named_only(path, _failure_note(error))

    def in_combined_diff(self, change: FileChange) -> FileChange:
        """Return a combined diff's change with the conflicts in it filled in.

        The diff may leave out lines in the middle of a conflict. Those are read from the file
        itself, if it agrees with the hunks; otherwise that conflict stays ordinary diff lines. If
        git fails, the change is returned with git's message as a note.
        """
        try:
            return self._with_conflicts(change)
        except GitError as error:
            return change._replace(notes=(*change.notes, _failure_note(error)))

    def _with_conflicts(self, change: FileChange) -> FileChange:
        hunks = list(change.lines.hunks(0))
        if not hunks:
            tracked = self._unmerged(change)
            return (tracked and unmarked_conflict(tracked, change.name)) or change
        known = {at: line for hunk in hunks for at, line in enumerate(hunk.new, hunk.new_start)}
        # Markers that a parent has too are the file's own text, as in a manual about git.
        brought = {at for hunk in hunks for at in _lines_in_no_parent(hunk)}
        if not any(known[at].lstrip(BOM).startswith("<") for at in brought):
            return change
        paths = self._locations.candidates(change)
        tracked = self._repositories.track(paths[0]) if paths else None
        attributes = _attributes(tracked)
        stored = change.lines.whole()
        if stored:
            path, lines = None, stored.new
        else:
            path, lines = _work_tree_file(paths, known, attributes.encoding, change.new)
        whole = dict(enumerate(lines)) | known
        found = []
        for block in find_markers(known.items(), attributes.marker_size).blocks:
            numbers = range(block.opening.at, block.closing.at + 1)
            if block.opening.at in brought and all(map(whole.__contains__, numbers)):
                found.append(readings(_by_signs(block, brought), [whole[at] for at in numbers]))
        found = list(filter(None, found))
        if not found:
            return change
        tracked = self._repositories.track(path) if path else None
        content = PatchText(hunks, lambda: WholeText((), lines) if lines else None)
        conflicts = _completed_conflicts(found, lines, tracked, change.new)
        return change._replace(content=content, conflicts=conflicts)

    def _unmerged(self, change: FileChange) -> TrackedPath | None:
        """Return the unmerged path in git's index that this change names, or None."""
        found = map(self._repositories.track, self._locations.candidates(change))
        return next((tracked for tracked in found if tracked and any(tracked.stages)), None)


def _attributes(tracked: TrackedPath | None) -> _Attributes:
    """Return the file's attributes, or the defaults if it is outside a repository."""
    given = tracked.repository.attributes(tracked.path) if tracked else {}
    size, encoding = given.get("conflict-marker-size", ""), None
    with suppress(ValueError):
        encoding = check_encoding(given.get("working-tree-encoding", "?").removesuffix("-BOM"))
    marker_size = int(size) if size.isdecimal() else 0
    return _Attributes(marker_size or None, encoding, is_binary=given.get("diff") == "unset")


def _failure_note(error: GitError) -> str:
    return f"git could not describe this path: {error.strerror}"


def _leftover_markers(
    strays: list[Marker], lines: Sequence[str], tracked: TrackedPath | None
) -> list[Marker]:
    """Return the lone markers that count in a text file which git does not list as unmerged.

    As in `git diff --check`, a line that is already committed does not count. Nor does the
    underline of a title.
    """
    strays = [marker for marker in strays if not is_title_rule(marker, lines)]
    if strays and tracked:
        reported = tracked.repository.uncommitted_markers(tracked.path)
        return [marker for marker in strays if reported is None or marker.at in reported]
    return strays


def _about_many_sides(block: MarkedBlock, lines: Sequence[str]) -> str:
    """Return the description of a conflict that has more than two sides."""
    place = f"lines {block.opening.at + 1}-{block.closing.at + 1}"
    return f"{place} are a conflict of {count_sides(block, lines)} sides, which is not drawn"


def _about_strays(strays: list[Marker]) -> Iterator[str]:
    """Yield a description of each of the first lone markers, and then a count of the rest."""
    for marker in strays[:_MOST_STRAYS_NAMED]:
        kind = "an opening" if marker.sign == "<" else "a closing"
        yield f"line {marker.at + 1} is {kind} marker that belongs to no whole conflict"
    if (others := len(strays) - _MOST_STRAYS_NAMED) > 0:
        yield f"so are {others:,} more"


def _lines_in_no_parent(hunk: TextHunk) -> Iterator[int]:
    """Yield the indexes, in the file, of a combined hunk's lines that the merge itself wrote."""
    signs = hunk.merge.new_signs if hunk.merge else ()
    return (at for at, sign in enumerate(signs, hunk.new_start) if " " not in sign)


def _by_signs(block: MarkedBlock, brought: set[int]) -> MarkedBlock:
    """Return the block with only the inner markers that the merge wrote, as listed in `brought`.

    A `=======` that a parent already had is text. If no separator would be left, return the block
    unchanged.
    """
    own = block._replace(inner=[marker for marker in block.inner if marker.at in brought])
    return own if own.separators else block


def _work_tree_file(
    paths: list[str], known: dict[int, str], encoding: str | None, file: File
) -> tuple[str | None, Sequence[str]]:
    """Return the path and lines of the first of these files that has the `known` lines.

    `known` maps line indexes to text. Return (None, ()) if no file agrees.
    """
    for path in filter(os.path.isfile, paths):
        try:
            data = read_pair(None, path, _FOR_PATCHES, encoding).new
        except (OSError, TooLargeError):
            continue
        text = decode(data, wide_encoding(data, encoding) or encoding or file.encoding)
        lines = _lines_like(text.removeprefix(BOM), list(known.values()))
        if max(known) < len(lines) and all(
            without_end(lines[at]).lstrip(BOM) == without_end(line).lstrip(BOM)
            for at, line in known.items()
        ):
            return path, lines
    return None, ()


def _completed_conflicts(
    found: list[list[Conflict]], lines: Sequence[str], tracked: TrackedPath | None, file: File
) -> tuple[Conflict, ...]:
    """Return the likeliest of each conflict's readings, with any base from the index."""
    versions = Versions()
    if found and tracked:
        # Git writes a byte-order mark inside the sides of a conflict on the first line.
        mark = BOM if found[0][0].start else ""
        blobs = map(tracked.repository.read, tracked.stages)
        texts = (None if data is None else _stored_text(data, file) for data in blobs)
        versions = Versions(
            *(None if t is None else _lines_like(t.removeprefix(mark), lines) for t in texts)
        )
    return tuple(completed([likeliest_reading(each, versions) for each in found], lines, versions))


def _stored_text(data: bytes, file: File) -> str:
    """Return a blob decoded as UTF-8 if it is valid UTF-8, and otherwise in the file's encoding.

    Git stores UTF-8 for a file that has another `working-tree-encoding`.
    """
    return decode(data, "utf-8" if decodes(data, "utf-8") else file.encoding)


def _lines_like(text: str, like: Sequence[str]) -> list[str]:
    """Split text into lines, and turn CRLF into LF unless some of the lines in `like` keep it."""
    keeps_cr = any(line.endswith("\r\n") for line in like)
    return split_lines(text if keeps_cr else text.replace("\r\n", "\n"))
