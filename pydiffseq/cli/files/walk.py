"""Walk two directories together, and pair their files by name in the order of GNU diff."""

import errno
import os
import stat
from collections.abc import Iterator
from typing import NamedTuple

from ...compare.model import File, FileChange, NotCompared
from ...patch.names import label
from ..settings import Settings
from .pairs import NULL_DEVICE, Entry, FilePair, join, pair_of

FILE, _DIRECTORY, LINK = "regular file", "directory", "symbolic link"
_LINK_MODE = "120000"
_SPECIAL_KINDS = {
    stat.S_IFIFO: "fifo",
    stat.S_IFSOCK: "socket",
    stat.S_IFCHR: "character special file",
    stat.S_IFBLK: "block special file",
}


class _Directories(NamedTuple):
    """A pair of directories to descend into. Under -N, one of them may not exist."""

    old: File
    new: File
    inside: str = ""  # The path relative to the operands, with a trailing slash.
    above: "_Directories | None" = None  # The parent directories.
    is_linked: bool = False  # Whether a symbolic link led here, so that a loop is possible.


def walk(old: File, new: File, settings: Settings, shows_links: bool) -> Iterator[Entry]:
    """Return an iterator over the entries for every name in two directories.

    Subdirectories are entered only under -r. An error is yielded as an entry, and the walk
    continues. `shows_links` matters under --no-dereference: if it is true, the targets of two
    symbolic links are compared as text, and otherwise they are only reported to differ.
    """
    return _Walk(settings, shows_links).entries(_Directories(old, new))


class _Walk:
    """A depth-first walk that keeps its own stack, so that a deep tree cannot overflow Python's."""

    def __init__(self, settings: Settings, shows_links: bool) -> None:
        self._settings, self._shows_links = settings, shows_links

    def entries(self, top: _Directories) -> Iterator[Entry]:
        """Yield the entries under a pair of directories, depth first."""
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
        """Yield an entry, or a pair of subdirectories, for each name in two directories."""
        old, new, inside, above, is_linked = pair
        try:
            if is_linked:
                _refuse_loop(pair)
            in_old, in_new = _listing(old), _listing(new)
        except OSError as error:
            yield error
            return
        if not (in_old or in_new) and old.exists != new.exists and above:
            yield _only_in(old, new)
        # The null device has no paths under it, so that side uses the other side's names.
        old_root = join(new.name if old.name == NULL_DEVICE else old.name, "")
        new_root = join(old.name if new.name == NULL_DEVICE else new.name, "")
        names = sorted(in_old | in_new, key=os.fsencode)
        for glob in self._settings.excluded:
            names = [name for name in names if not glob.fullmatch(name)]
        for name in names:
            files = File(old_root + name, name in in_old), File(new_root + name, name in in_new)
            found = list(filter(None, (in_old.get(name), in_new.get(name))))
            try:
                entry = self._entry(*files, inside + name, found)
            except OSError as error:
                entry = error
            if entry:
                yield entry
            else:
                through_link = is_linked or any(side.is_symlink() for side in found)
                yield _Directories(*files, f"{inside}{name}/", pair, through_link)

    def _entry(
        self, old: File, new: File, path: str, found: list[os.DirEntry[str]]
    ) -> Entry | None:
        """Return the entry for one name, or None if it names subdirectories to descend into.

        `found` holds the name's directory entry on each side that has it.
        """
        if old.exists != new.exists and not self._settings.absent_is_empty:
            return _only_in(old, new)
        kinds = [_kind(entry, self._settings.follows_links) for entry in found]
        if kinds[0] == kinds[-1] == FILE:
            return pair_of(old, new, path)
        if kinds[0] == kinds[-1] == _DIRECTORY and self._settings.recursive:
            return None
        return special_entry(old, new, kinds, path, self._shows_links)


def _refuse_loop(pair: _Directories) -> None:
    """Raise OSError if every existing directory of the pair is also one of its own ancestors.

    Nothing is raised on a file system that reports no inode numbers.
    """

    def identities(directories: _Directories) -> set[tuple[int, int, int]]:
        files = enumerate((directories.old, directories.new))
        statuses = {side: os.stat(file.name) for side, file in files if file.exists}
        return {(side, status.st_dev, status.st_ino) for side, status in statuses.items()}

    unseen, above = identities(pair), pair.above
    while above and all(inode for _, _, inode in unseen):
        unseen, above = unseen - identities(above), above.above
        if not unseen:
            name = pair.old.name if pair.old.exists else pair.new.name
            raise OSError(errno.ELOOP, "recursive directory loop", name)


def _listing(directory: File) -> dict[str, os.DirEntry[str]]:
    """Return a directory's entries by name. A directory marked as absent has none."""
    if not directory.exists:
        return {}
    with os.scandir(directory.name) as found:
        return {entry.name: entry for entry in found}


def special_entry(
    old: File, new: File, kinds: list[str], path: str | None, shows_links: bool
) -> Entry:
    """Return the entry for a pair in which at least one side is not a regular file.

    `kinds` has the file type of each side that exists. Two symbolic links become a pair whose
    contents are their targets, if `shows_links` is true or the targets are equal. Anything else
    becomes a one-line message in the wording of GNU diff.
    """
    names = label(old.name), label(new.name)
    if set(kinds) == {LINK}:
        targets = [os.fsencode(os.readlink(f.name)) if f.exists else None for f in (old, new)]
        if shows_links or targets[0] == targets[1]:
            old, new = (f._replace(mode=_LINK_MODE) if f.exists else f for f in (old, new))
            return FilePair(old, new, targets[0], targets[1], path)
    if old.exists != new.exists:
        return _only_in(old, new)
    if set(kinds) == {LINK}:
        content = NotCompared("modified", "Symbolic links {} and {} differ".format(*names))
    elif set(kinds) == {_DIRECTORY}:
        content = NotCompared("skipped", "Common subdirectories: {} and {}".format(*names))
    else:
        # Opening a fifo or a device might never return.
        message = f"File {names[0]} is a {kinds[0]} while file {names[1]} is a {kinds[1]}"
        content = NotCompared("incomparable", message)
    return FileChange(old, new, content, path=path)


def _kind(entry: os.DirEntry[str], follows_links: bool) -> str:
    """Return the file's type as GNU diff names it, such as "regular file" or "fifo"."""
    if not follows_links and entry.is_symlink():
        return LINK
    if entry.is_file():
        return FILE
    if entry.is_dir():
        return _DIRECTORY
    return _SPECIAL_KINDS.get(stat.S_IFMT(entry.stat().st_mode), "special file")


def _only_in(old: File, new: File) -> FileChange:
    """Return the "Only in DIRECTORY: NAME" result for a name that only one side has."""
    directory, _, name = (old if old.exists else new).name.rpartition("/")
    message = f"Only in {label(directory or '/')}: {label(name)}"
    return FileChange(old, new, NotCompared("deleted" if old.exists else "added", message))
