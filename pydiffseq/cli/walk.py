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

_FILE, _DIRECTORY, _LINK = "regular file", "directory", "symbolic link"
_LINK_MODE = "120000"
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
    inside: str = ""  # the path from the top, with its last slash
    # (side, device, inode) of each directory above, to tell a loop of links.
    above: frozenset[tuple[int, int, int]] = frozenset()


def is_tree_comparison(operands: list[str], settings: Settings) -> bool:
    are_directories = [_is_directory(name, settings) for name in operands]
    return any(are_directories) and all(
        is_directory or (name != "-" and not _exists(name, settings))
        for name, is_directory in zip(operands, are_directories)
    )


def _is_directory(name: str, settings: Settings) -> bool:
    return name != "-" and os.path.isdir(name) and not _is_link(name, settings)


def _is_link(name: str, settings: Settings) -> bool:
    """Whether it is one that is to be compared as a link."""
    return not settings.follows_links and os.path.islink(name)


def _exists(name: str, settings: Settings) -> bool:
    """Beside a directory, -N takes the null device for one that is absent."""
    return os.path.lexists(name) and not (settings.absent_is_empty and name == os.devnull)


def entries(operands: list[str], settings: Settings, shows_links: bool) -> Iterator[Entry]:
    """If it `shows_links`, the targets of two links are compared as text."""
    old, new = operands
    if is_tree_comparison(operands, settings):
        files = [
            File(name, _exists(name, settings) or not settings.absent_is_empty) for name in operands
        ]
        return _Walk(settings, shows_links).entries(_Directories(files[0], files[1]))
    if "-" in operands and any(_is_directory(name, settings) for name in operands):
        raise UsageError("cannot compare standard input with a directory")
    if _is_directory(old, settings):
        old = _join(old, os.path.basename(new))
    elif _is_directory(new, settings):
        new = _join(new, os.path.basename(old))
    files = [File(name, name == "-" or os.path.lexists(name)) for name in (old, new)]
    if not (settings.absent_is_empty and any(file.exists for file in files)):
        files = [File(old), File(new)]
    are_links = [_is_link(name, settings) for name in (old, new)]
    if any(are_links) and all(os.path.lexists(file.name) for file in files if file.exists):
        kinds = [
            _LINK if is_link else _FILE for file, is_link in zip(files, are_links) if file.exists
        ]
        return iter([_unlike_files(files[0], files[1], kinds, None, shows_links)])
    return iter([_pair(files[0], files[1], stdin="-")])


def _join(directory: str, name: str) -> str:
    # A patch has forward slashes on every system.
    return directory + name if directory.endswith(("/", os.sep)) else f"{directory}/{name}"


def _pair(old: File, new: File, path: str | None = None, stdin: str | None = None) -> FilePair:
    locations = [0 if f.name == stdin else f.name if f.exists else None for f in (old, new)]
    return FilePair(old, new, locations[0], locations[1], path)


class _Walk:
    def __init__(self, settings: Settings, shows_links: bool) -> None:
        self._settings, self._shows_links = settings, shows_links

    def entries(self, top: _Directories) -> Iterator[Entry]:
        stack = [self._children(top)]
        while stack:
            entry = next(stack[-1], None)
            if entry is None:
                stack.pop()
            elif isinstance(entry, _Directories):
                stack.append(self._children(entry))
            else:
                yield entry

    def _children(self, pair: _Directories) -> Iterator[Entry | _Directories]:
        old, new, inside, above = pair
        try:
            statuses = {side: os.stat(f.name) for side, f in enumerate((old, new)) if f.exists}
            here = {(side, status.st_dev, status.st_ino) for side, status in statuses.items()}
            if here <= above and all(inode for _, _, inode in here):
                name = old.name if old.exists else new.name
                raise OSError(errno.ELOOP, "recursive directory loop", name)
            in_old, in_new = _listing(old), _listing(new)
        except OSError as error:
            yield error
            return
        if not (in_old or in_new) and old.exists != new.exists and above:
            yield _only_in(old, new)
        # Nothing lies within the null device, so the absent side borrows the other's names.
        old_root = new.name if old.name == os.devnull else old.name
        new_root = old.name if new.name == os.devnull else new.name
        for name in sorted(in_old.keys() | in_new.keys(), key=os.fsencode):
            if any(glob.fullmatch(name) for glob in self._settings.excluded):
                continue
            files = (
                File(_join(old_root, name), name in in_old),
                File(_join(new_root, name), name in in_new),
            )
            found = [listing[name] for listing in (in_old, in_new) if name in listing]
            try:
                entry = self._entry(*files, inside + name, found)
            except OSError as error:
                yield error
            else:
                yield entry or _Directories(*files, f"{inside}{name}/", above | here)

    def _entry(
        self, old: File, new: File, path: str, found: list[os.DirEntry[str]]
    ) -> Entry | None:
        """None for directories to go into."""
        if old.exists != new.exists and not self._settings.absent_is_empty:
            return _only_in(old, new)
        kinds = [_kind(entry, self._settings.follows_links) for entry in found]
        if set(kinds) == {_FILE}:
            return _pair(old, new, path)
        if set(kinds) == {_DIRECTORY} and self._settings.recursive:
            return None
        return _unlike_files(old, new, kinds, path, self._shows_links)


def _listing(directory: File) -> dict[str, os.DirEntry[str]]:
    if not directory.exists:
        return {}
    with os.scandir(directory.name) as found:
        return {entry.name: entry for entry in found}


def _unlike_files(
    old: File, new: File, kinds: list[str], path: str | None, shows_links: bool
) -> Entry:
    """What there is to say of anything but regular files."""
    names = label(old.name), label(new.name)
    if set(kinds) == {_LINK}:
        targets = [os.fsencode(os.readlink(f.name)) if f.exists else None for f in (old, new)]
        if shows_links or targets[0] == targets[1]:
            old, new = (f._replace(mode=_LINK_MODE) if f.exists else f for f in (old, new))
            return FilePair(old, new, targets[0], targets[1], path)
    if old.exists != new.exists:
        return _only_in(old, new)
    if set(kinds) == {_LINK}:
        content = NotCompared("modified", "Symbolic links {} and {} differ".format(*names))
    elif set(kinds) == {_DIRECTORY}:
        content = NotCompared("skipped", "Common subdirectories: {} and {}".format(*names))
    else:
        # Opening a fifo or a device might never return.
        message = f"File {names[0]} is a {kinds[0]} while file {names[1]} is a {kinds[1]}"
        content = NotCompared("incomparable", message)
    return FileChange(old, new, content, path=path)


def _kind(entry: os.DirEntry[str], follows_links: bool) -> str:
    if not follows_links and entry.is_symlink():
        return _LINK
    if entry.is_file():
        return _FILE
    if entry.is_dir():
        return _DIRECTORY
    return _SPECIAL_KINDS.get(stat.S_IFMT(entry.stat().st_mode), "special file")


def _only_in(old: File, new: File) -> FileChange:
    directory, _, name = (old if old.exists else new).name.rpartition("/")
    message = f"Only in {label(directory or '/')}: {label(name)}"
    return FileChange(old, new, NotCompared("deleted" if old.exists else "added", message))
