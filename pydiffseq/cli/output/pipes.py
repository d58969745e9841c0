"""Inspect pipes and terminals, hiding the differences between Linux, macOS and Windows."""

import errno
import os
import stat
import sys


def unread(descriptor: int) -> int:
    """Return the number of bytes waiting in a pipe or terminal. On Windows this is always 0."""
    if sys.platform == "win32":
        return 0
    if sys.platform == "darwin" and is_pipe(descriptor):
        # On macOS, FIONREAD gives 0 at a pipe's write end, but the pipe's size is the count.
        return os.fstat(descriptor).st_size
    import fcntl
    import termios

    return int.from_bytes(fcntl.ioctl(descriptor, termios.FIONREAD, bytes(4)), sys.byteorder)


def wait(source: int | None, sink: int, seconds: float | None) -> bool:
    """Wait for input on `source`, and return True if some arrived within `seconds`.

    With `seconds` None, there is no time limit. With `source` None, only `sink` is watched. Raises
    BrokenPipeError as soon as the reader of `sink` has gone. Windows cannot wait on pipes in this
    way, so there it returns True at once.
    """
    if sys.platform == "win32":
        return True
    import select

    sources = [] if source is None else [source]
    if sys.platform == "darwin":
        # On macOS, poll() reports only the requested events and does not support terminals. With
        # select(), a pipe's write end becomes readable once its reader has gone.
        ready, _, _ = select.select(sources + ([sink] if is_pipe(sink) else []), [], [], seconds)
        has_gone = sink in ready
    else:
        poll = select.poll()
        poll.register(sink, 0)
        for descriptor in sources:
            poll.register(descriptor, select.POLLIN)
        events = dict(poll.poll(None if seconds is None else 1000 * seconds))
        ready = list(events)
        has_gone = bool(events.get(sink, 0) & (select.POLLERR | select.POLLHUP))
    if has_gone:
        raise BrokenPipeError
    return source in ready


def is_broken_pipe(error: OSError) -> bool:
    """Return True if the error means that the reader of a pipe has gone.

    Windows reports that as an invalid argument. An invalid file name gives the same error number,
    but the error then names the file.
    """
    is_windows_error = (
        sys.platform == "win32" and error.errno == errno.EINVAL and not error.filename
    )
    return isinstance(error, BrokenPipeError) or is_windows_error


def is_pipe(descriptor: int) -> bool:
    """Return True if the descriptor is open and is a pipe."""
    try:
        return stat.S_ISFIFO(os.fstat(descriptor).st_mode)
    except OSError:
        return False
