"""A pair of files to compare, wherever it came from."""

import os
from typing import NamedTuple

from ...compare.model import File, FileChange, Relocation
from ...text.reading import Location


class FilePair(NamedTuple):
    old: File
    new: File
    old_location: Location
    new_location: Location
    path: str | None = None  # within two trees
    # What git has told us of the pair.
    from_git: bool = False
    is_binary: bool | None = None  # where an attribute decides it
    is_converted: bool = False  # by a textconv driver
    relocation: Relocation | None = None


# Something to compare, something known without comparing, or something that could not be read.
Entry = FilePair | FileChange | OSError


def join(directory: str, name: str) -> str:
    # A patch has forward slashes on every system.
    return directory + name if directory.endswith(("/", os.sep)) else f"{directory}/{name}"


def pair_of(old: File, new: File, path: str | None = None, stdin: str | None = None) -> FilePair:
    old_location = 0 if old.name == stdin else old.name if old.exists else None
    new_location = 0 if new.name == stdin else new.name if new.exists else None
    return FilePair(old, new, old_location, new_location, path)
