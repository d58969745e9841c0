"""Finding the conflicts in a file, or in git's combined diff, with what git can add to them."""

import os
from collections.abc import Iterator, Mapping, Sequence

from ..compare.conflicts import Conflict
from ..compare.files import compare_files
from ..compare.hunks import PatchText, TextHunk, WholeText
from ..compare.model import File, FileChange
from ..compare.rules import DEFAULT_RULES
from ..patch.bases import with_bases
from ..patch.markers import as_conflict, find_conflicts, find_markers
from ..text.encodings import BOM, decode
from ..text.reading import Limits, TooLargeError, read_pair
from ..text.tokens import split_lines, without_end
from .git.plumbing import Git
from .locations import Locations
from .settings import Settings

# A patch does not say how large the file that it names is, and a pager must stay quick.
_FOR_PATCHES = Limits(size=32 << 20)


def file_with_conflicts(
    path: str, settings: Settings, environment: Mapping[str, str]
) -> FileChange:
    file = File(path)
    contents = read_pair(None, 0 if path == "-" else path, settings.limits, settings.encoding)
    read = compare_files(file, file, b"", contents.new, DEFAULT_RULES, "text", settings.encoding)
    whole = read.lines.whole()
    lines = whole.new if whole else ()
    conflicts = _with_index_bases(find_conflicts(lines), lines, path, read.new, environment)
    content = PatchText([], lambda: WholeText((), lines))
    return FileChange(
        read.new, read.new, content, path=path, location=path, conflicts=tuple(conflicts)
    )


def with_conflicts(change: FileChange, environment: Mapping[str, str]) -> FileChange:
    """A combined diff's conflicts. Git leaves out of it the lines that both sides have.

    Those come from the file itself, if it agrees with the hunks. Without it, a conflict that lacks
    lines stays the lines that it is.
    """
    hunks = list(change.lines.hunks(0))
    known = {at: line for hunk in hunks for at, line in enumerate(hunk.new, hunk.new_start)}
    # Markers that a parent has too are the file's own text, as in a manual about git.
    brought = {at for hunk in hunks for at in _lines_in_no_parent(hunk)}
    found = [markers for markers in find_markers(known.items()) if markers.opening in brought]
    if not found:
        return change
    stored = change.lines.whole()
    path, lines = (None, stored.new) if stored else _work_tree_file(change, known, environment)
    known = dict(enumerate(lines)) | known
    conflicts = []
    for markers in found:
        numbers = range(markers.opening, markers.closing + 1)
        if all(map(known.__contains__, numbers)):
            conflicts.append(as_conflict(markers, [known[at] for at in numbers]))
    if path:
        conflicts = _with_index_bases(conflicts, lines, path, change.new, environment)
    content = PatchText(hunks, lambda: WholeText((), lines) if lines else None)
    return change._replace(content=content, conflicts=tuple(conflicts))


def _lines_in_no_parent(hunk: TextHunk) -> Iterator[int]:
    signs = hunk.merge.new_signs if hunk.merge else ()
    return (at for at, sign in enumerate(signs, hunk.new_start) if " " not in sign)


def _work_tree_file(
    change: FileChange, known: dict[int, str], environment: Mapping[str, str]
) -> tuple[str | None, Sequence[str]]:
    """Its path and its lines, if it agrees with the lines that are `known`."""
    for path in Locations(environment).candidates(change):
        try:
            data = read_pair(None, path, _FOR_PATCHES).new if os.path.isfile(path) else b""
        except (OSError, TooLargeError):
            continue
        lines = _lines(data, change.new, list(known.values()))
        if max(known) < len(lines) and all(
            without_end(lines[at]) == without_end(line).removeprefix(BOM)
            for at, line in known.items()
        ):
            return path, lines
    return None, ()


def _with_index_bases(
    conflicts: list[Conflict],
    lines: Sequence[str],
    path: str,
    file: File,
    environment: Mapping[str, str],
) -> list[Conflict]:
    if all(conflict.base for conflict in conflicts):
        return conflicts
    folder, name = os.path.split(path)
    # Git tells its pager where the repository is by a path that holds only where it started us.
    places = {"GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE"} & environment.keys()
    environment = {**environment, **{key: os.path.abspath(environment[key]) for key in places}}
    data = Git(environment, "-C", folder or ".", "cat-file", "blob", f":1:./{name}").answer()
    return conflicts if data is None else with_bases(conflicts, lines, _lines(data, file, lines))


def _lines(data: bytes, file: File, like: Sequence[str]) -> list[str]:
    """Decoded as the lines `like` were: with no CR, unless those have some."""
    text = decode(data, file.encoding).removeprefix(BOM)
    keeps_cr = any(line.endswith("\r\n") for line in like)
    return split_lines(text if keeps_cr else text.replace("\r\n", "\n"))
