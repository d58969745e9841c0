"""A pair of files to compare, wherever it came from."""

from typing import NamedTuple

from ..compare.model import File, FileChange, Relocation
from ..text.reading import Location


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
