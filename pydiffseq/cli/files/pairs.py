"""The pair of files to compare, whether it comes from the operands, a directory or git."""

import os
from typing import NamedTuple

from ...compare.model import File, FileChange, Relocation
from ...text.reading import Location

# The null device goes by this name on every system, because patch and git know no other.
NULL_DEVICE = "/dev/null"


class FilePair(NamedTuple):
    """Two files that are yet to be read: how each is named in the output, and where to read it."""

    old: File
    new: File
    old_location: Location
    new_location: Location
    path: str | None = None  # The path relative to the two trees, when trees are compared.
    # The remaining fields hold what git reports when it runs pydiffseq as its external diff.
    from_git: bool = False
    is_binary: bool | None = None  # None unless a git attribute decides it.
    is_converted: bool = False  # Whether a textconv driver produced the contents.
    relocation: Relocation | None = None


# An entry is a pair to compare, a result that needs no reading (such as "Only in"), or an error.
Entry = FilePair | FileChange | OSError


def join(directory: str, name: str) -> str:
    """Join a directory and a name with a forward slash, which patches use on every system."""
    return directory + name if directory.endswith("/") else f"{directory}/{name}"


def pair_of(old: File, new: File, path: str | None = None, stdin: str | None = None) -> FilePair:
    """Return the pair that reads each file from its name, or the one named `stdin` from stdin."""
    return FilePair(old, new, _location(old, stdin), _location(new, stdin), path)


def _location(file: File, stdin: str | None) -> Location:
    if file.name == stdin:
        return 0
    if not file.exists:
        return None
    return os.devnull if file.name == NULL_DEVICE else file.name
