"""A second process that walks two trees, and compares what the first has no time for.

Which of them compares a pair depends on their pace. The result does not. Without this,
`-ruN` takes 39% longer on the `releases` workload.
"""

import errno
import os
import pickle
import sys
from collections.abc import Iterator
from contextlib import suppress

from ...compare.model import FileChange
from ...text.reading import Limits, read_pair
from ..output.pipes import unread
from ..settings import Settings, View
from .comparer import compare_pair
from .pairs import Entry, FilePair

# In bytes. A larger file is left to the first process, so that two are never in memory at once.
_LARGEST = 1 << 20


def read_ahead(
    entries: Iterator[Entry], view: View, settings: Settings, name: str
) -> Iterator[Entry]:
    """Identical files may be left out. Call this before any thread starts."""
    if sys.platform == "win32" or _processors() == 1:
        return entries
    reading, writing = os.pipe()
    try:
        is_second = os.fork() == 0
    except OSError:
        os.close(reading)
        os.close(writing)
        return entries
    if is_second:
        try:
            # Whoever reads our output must not wait for this process.
            for descriptor in {reading, 1, 2} - {writing}:
                os.closerange(descriptor, descriptor + 1)
            _send(entries, view, settings, writing)
        finally:
            os._exit(0)
    os.close(writing)
    return _received(reading, name)


def _send(entries: Iterator[Entry], view: View, settings: Settings, descriptor: int) -> None:
    limits = settings.limits._replace(size=min(settings.limits.size, _LARGEST))
    parent = os.getppid()
    _widen(descriptor)
    with open(descriptor, "wb") as pipe:
        for entry in entries:
            if os.getppid() != parent:
                return
            if isinstance(entry, FilePair):
                # The first process meets the same trouble, and reports it.
                with suppress(OSError, ValueError, MemoryError):
                    if unread(descriptor):
                        entry = compare_pair(entry, view, settings, limits)
                    elif _is_identical(entry, limits):
                        continue
            if isinstance(entry, FileChange) and entry.status == "identical":
                continue
            pickle.dump(entry, pipe)
            pipe.flush()
        pickle.dump(None, pipe)


def _is_identical(pair: FilePair, limits: Limits) -> bool:
    is_pair = pair.old.exists and pair.new.exists
    return is_pair and read_pair(pair.old_location, pair.new_location, limits).same


def _processors() -> int:
    return len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1


def _widen(pipe: int) -> None:
    """The usual 64 kB would hold one compared file, and keep the two processes in step."""
    import fcntl

    if sys.platform == "linux":
        with suppress(OSError):
            fcntl.fcntl(pipe, fcntl.F_SETPIPE_SZ, _LARGEST)


def _received(descriptor: int, name: str) -> Iterator[Entry]:
    with open(descriptor, "rb") as pipe:
        try:
            yield from iter(lambda: pickle.load(pipe), None)
        except (EOFError, pickle.UnpicklingError):
            yield OSError(errno.EIO, "the walk through the directories was cut short", name)
