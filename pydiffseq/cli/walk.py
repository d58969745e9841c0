"""From two operands to the pairs of files under them, in sorted order, as GNU diff finds them."""

import errno
import os
import stat
from collections.abc import Iterator
from typing import NamedTuple

from ..compare.model import File, FileChange, NotCompared
from ..patch.names import label
from .pairs import Entry, FilePair
from .settings import Settings, UsageError

_FILE, _DIRECTORY = "regular file", "directory"
_SPECIAL_KINDS = {
    stat.S_IFIFO: "fifo",
    stat.S_IFSOCK: "socket",
    stat.S_IFCHR: "character special file",
    stat.S_IFBLK: "block special file",
}


class _Directories(NamedTuple):
    """A pair of directories to go into. One may be absent."""

    old: File
    new: File
    # (side, device, inode) of each directory above, to tell a loop of links.
    above: frozenset[tuple[int, int, int]] = frozenset()


def is_tree_comparison(operands: list[str]) -> bool:
    old, new = (name != "-" and os.path.isdir(name) for name in operands)
    return (old or new) and all(
        name != "-" and (os.path.isdir(name) or not os.path.exists(name)) for name in operands
    )


def entries(operands: list[str], settings: Settings) -> Iterator[Entry]:
    old, new = operands
    if not is_tree_comparison(operands):
        if "-" in operands and any(map(os.path.isdir, set(operands) - {"-"})):
            raise UsageError("cannot compare standard input with a directory")
        if old != "-" and os.path.isdir(old):
            old = _join(old, os.path.basename(new))
        elif new != "-" and os.path.isdir(new):
            new = _join(new, os.path.basename(old))
    files = [File(name, name == "-" or os.path.lexists(name)) for name in (old, new)]
    if not (settings.absent_is_empty and any(file.exists for file in files)):
        files = [File(old), File(new)]
    if is_tree_comparison(operands):
        return _walk(_Directories(files[0], files[1]), settings)
    return iter([_pair(files[0], files[1], stdin="-")])


def _join(directory: str, name: str) -> str:
    # A patch has forward slashes on every system.
    return directory + name if directory.endswith(("/", os.sep)) else f"{directory}/{name}"


def _pair(old: File, new: File, stdin: str | None = None) -> FilePair:
    old_side, new_side = (
        0 if f.name == stdin else f.name if f.exists else None for f in (old, new)
    )
    return FilePair(old, new, old_side, new_side)


def _walk(top: _Directories, settings: Settings) -> Iterator[Entry]:
    stack = [_children(top, settings)]
    while stack:
        entry = next(stack[-1], None)
        if entry is None:
            stack.pop()
        elif isinstance(entry, _Directories):
            stack.append(_children(entry, settings))
        else:
            yield entry


def _children(pair: _Directories, settings: Settings) -> Iterator[Entry | _Directories]:
    old, new, above = pair
    try:
        statuses = {side: os.stat(file.name) for side, file in enumerate((old, new)) if file.exists}
        here = {(side, status.st_dev, status.st_ino) for side, status in statuses.items()}
        if here <= above and all(inode for _, _, inode in here):
            raise OSError(
                errno.ELOOP, "recursive directory loop", old.name if old.exists else new.name
            )
        old_side, new_side = _listing(old), _listing(new)
    except OSError as error:
        yield error
        return
    if not (old_side or new_side) and old.exists != new.exists and above:
        yield _only_in(old, new)
    for name in sorted(
        _included(old_side.keys() | new_side.keys(), settings.excluded), key=os.fsencode
    ):
        files = (
            File(_join(old.name, name), name in old_side),
            File(_join(new.name, name), name in new_side),
        )
        try:
            entry = _entry(*files, old_side.get(name), new_side.get(name), settings)
        except OSError as error:
            yield error
        else:
            yield entry or _Directories(*files, above | here)


def _listing(directory: File) -> dict[str, os.DirEntry[str]]:
    if not directory.exists:
        return {}
    with os.scandir(directory.name) as found:
        return {entry.name: entry for entry in found}


def _included(names: set[str], excluded: list[str]) -> set[str]:
    if not excluded:
        return names
    from fnmatch import fnmatchcase

    return {name for name in names if not any(fnmatchcase(name, glob) for glob in excluded)}


def _entry(
    old: File,
    new: File,
    old_side: os.DirEntry[str] | None,
    new_side: os.DirEntry[str] | None,
    settings: Settings,
) -> Entry | None:
    """None for directories to go into."""
    one_sided = old.exists != new.exists
    if one_sided and not settings.absent_is_empty:
        return _only_in(old, new)
    kinds = [_kind(entry) for entry in (old_side, new_side) if entry]
    if set(kinds) == {_FILE}:
        return _pair(old, new)
    if set(kinds) == {_DIRECTORY} and settings.recursive:
        return None
    if one_sided:
        return _only_in(old, new)
    names = label(old.name), label(new.name)
    if set(kinds) == {_DIRECTORY}:
        return FileChange(
            old, new, NotCompared("skipped", "Common subdirectories: {} and {}".format(*names))
        )
    # Opening a fifo or a device might never return.
    message = f"File {names[0]} is a {kinds[0]} while file {names[1]} is a {kinds[1]}"
    return FileChange(old, new, NotCompared("incomparable", message))


def _kind(entry: os.DirEntry[str]) -> str:
    if entry.is_file():
        return _FILE
    if entry.is_dir():
        return _DIRECTORY
    return _SPECIAL_KINDS.get(stat.S_IFMT(entry.stat().st_mode), "special file")


def _only_in(old: File, new: File) -> FileChange:
    directory, _, name = (old if old.exists else new).name.rpartition("/")
    message = f"Only in {label(directory or '/')}: {label(name)}"
    return FileChange(old, new, NotCompared("deleted" if old.exists else "added", message))
