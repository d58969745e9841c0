"""What the system tells of a pipe or a terminal, which differs from one system to the next."""

import errno
import os
import stat
import sys


def unread(descriptor: int) -> int:
    """The bytes that no one has read yet; 0 where the system does not tell."""
    if sys.platform == "win32":
        return 0
    if sys.platform == "darwin" and is_pipe(descriptor):
        # There FIONREAD gives 0 at a pipe's write end, but its size is the count.
        return os.fstat(descriptor).st_size
    import fcntl
    import termios

    return int.from_bytes(fcntl.ioctl(descriptor, termios.FIONREAD, bytes(4)), sys.byteorder)


def wait(source: int | None, sink: int, seconds: float | None) -> bool:
    """Whether `source` has input within so many seconds. Windows cannot tell, and says it has.

    Raises BrokenPipeError as soon as the reader of `sink` has gone.
    """
    if sys.platform == "win32":
        return True
    import select

    sources = [] if source is None else [source]
    if sys.platform == "darwin":
        # Its poll() reports only what was asked for, and knows no terminals. To select(), a pipe's
        # write end is readable once its reader has gone.
        ready, _, _ = select.select(sources + ([sink] if is_pipe(sink) else []), [], [], seconds)
        has_gone = sink in ready
    else:
        poll = select.poll()
        poll.register(sink, 0)
        for descriptor in sources:
            poll.register(descriptor, select.POLLIN)
        events = dict(poll.poll(None if seconds is None else 1000 * seconds))
        ready, has_gone = (
            list(events),
            bool(events.get(sink, 0) & (select.POLLERR | select.POLLHUP)),
        )
    if has_gone:
        raise BrokenPipeError
    return source in ready


def is_broken_pipe(error: OSError) -> bool:
    """Windows reports a write to a closed pipe as an invalid argument."""
    is_windows_way = sys.platform == "win32" and error.errno == errno.EINVAL and not error.filename
    return isinstance(error, BrokenPipeError) or is_windows_way


def is_pipe(descriptor: int) -> bool:
    try:
        return stat.S_ISFIFO(os.fstat(descriptor).st_mode)
    except OSError:  # it is closed
        return False
