"""Turn the command's operands into the entries to compare: one pair of files, or two trees."""

import os
from collections.abc import Iterator

from ...compare.model import File
from ..settings import Settings
from ..status import UsageError
from .pairs import NULL_DEVICE, Entry, join, pair_of


def is_tree_comparison(operands: list[str], settings: Settings) -> bool:
    """Return True if both operands are directories, or one is and the other does not exist."""
    are_directories = [_is_directory(name, settings) for name in operands]
    return any(are_directories) and all(
        is_directory or (name != "-" and _is_absent(name, settings))
        for name, is_directory in zip(operands, are_directories)
    )


def tree_entries(operands: list[str], settings: Settings, shows_links: bool) -> Iterator[Entry]:
    """Return an iterator over the entries of two directories. See `walk` for `shows_links`."""
    from .walk import walk

    # Without -N, a missing directory is assumed to exist, so that listing it reports the error.
    old, new = (
        File(name, exists=not (settings.absent_is_empty and _is_absent(name, settings)))
        for name in operands
    )
    return walk(old, new, settings, shows_links)


def file_entries(operands: list[str], settings: Settings, shows_links: bool) -> Iterator[Entry]:
    """Return an iterator over the single entry that two operands name.

    If one operand is a directory, it stands for the file in it that has the other's name. See
    `walk` for `shows_links`. Raises UsageError for standard input against a directory.
    """
    old, new = operands
    if "-" in operands and any(_is_directory(name, settings) for name in operands):
        raise UsageError("cannot compare standard input with a directory")
    if _is_directory(old, settings):
        old = join(old, os.path.basename(new))
    elif _is_directory(new, settings):
        new = join(new, os.path.basename(old))
    are_links = [_is_unfollowed_link(name, settings) for name in (old, new)]
    if any(are_links):
        files = [File(name, not _is_absent(name, settings)) for name in (old, new)]
    else:
        files = [File(name, name == "-" or _is_on_disk(name)) for name in (old, new)]
    if not (settings.absent_is_empty and any(file.exists for file in files)):
        # A missing file is an error here, which the attempt to read it will report.
        files = [File(old), File(new)]
    if any(are_links) and all(_is_on_disk(file.name) for file in files if file.exists):
        from .walk import FILE, LINK, special_entry

        kinds = [
            LINK if is_link else FILE for file, is_link in zip(files, are_links) if file.exists
        ]
        return iter([special_entry(files[0], files[1], kinds, None, shows_links)])
    return iter([pair_of(files[0], files[1], stdin="-")])


def _is_directory(name: str, settings: Settings) -> bool:
    return name != "-" and os.path.isdir(name) and not _is_unfollowed_link(name, settings)


def _is_unfollowed_link(name: str, settings: Settings) -> bool:
    """Return True for a symbolic link that --no-dereference compares as a link."""
    return not settings.follows_links and os.path.islink(name)


def _is_on_disk(name: str) -> bool:
    """Return True if the name exists, even as a dangling link or as the null device."""
    return name == NULL_DEVICE or os.path.lexists(name)


def _is_absent(name: str, settings: Settings) -> bool:
    """Return True if the name does not exist, or if it is the null device and -N was given."""
    return settings.absent_is_empty if name == NULL_DEVICE else not os.path.lexists(name)
