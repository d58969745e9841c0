"""What two operands name: a pair of files, or the pairs in two directories."""

import os
from collections.abc import Iterator

from ...compare.model import File
from ..settings import Settings
from ..status import UsageError
from .pairs import Entry, join, pair_of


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
    """Beside a directory or a link, -N takes the null device for one that is absent."""
    return os.path.lexists(name) and not (settings.absent_is_empty and name == os.devnull)


def tree_entries(operands: list[str], settings: Settings, shows_links: bool) -> Iterator[Entry]:
    from .walk import walk

    old, new = (
        File(name, _exists(name, settings) or not settings.absent_is_empty) for name in operands
    )
    return walk(old, new, settings, shows_links)


def file_entries(operands: list[str], settings: Settings, shows_links: bool) -> Iterator[Entry]:
    """The one pair that two operands name.

    If it `shows_links`, the targets of two links are compared as text.
    """
    old, new = operands
    if "-" in operands and any(_is_directory(name, settings) for name in operands):
        raise UsageError("cannot compare standard input with a directory")
    if _is_directory(old, settings):
        old = join(old, os.path.basename(new))
    elif _is_directory(new, settings):
        new = join(new, os.path.basename(old))
    files = [File(name, name == "-" or os.path.lexists(name)) for name in (old, new)]
    are_links = [_is_link(name, settings) for name in (old, new)]
    if any(are_links):
        files = [File(name, _exists(name, settings)) for name in (old, new)]
    if not (settings.absent_is_empty and any(file.exists for file in files)):
        files = [File(old), File(new)]
    if any(are_links) and all(os.path.lexists(file.name) for file in files if file.exists):
        from .walk import FILE, LINK, unlike_files

        kinds = [
            LINK if is_link else FILE for file, is_link in zip(files, are_links) if file.exists
        ]
        return iter([unlike_files(files[0], files[1], kinds, None, shows_links)])
    return iter([pair_of(files[0], files[1], stdin="-")])
