"""A pair of files to compare, wherever it came from."""

from typing import NamedTuple

from ..refine.report import File, Report
from ..text.reading import Location


class Job(NamedTuple):
    old: File
    new: File
    old_location: Location
    new_location: Location
    # What git has told us of the pair.
    notes: tuple[str, ...] = ()
    event: str | None = None
    similarity: str | None = None


# Something to compare, something known without comparing, or something that could not be read.
Entry = Job | Report | OSError
