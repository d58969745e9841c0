"""How much waits in a pipe or at a terminal."""

import sys


def unread(descriptor: int) -> int:
    """The bytes that no one has read yet; 0 where the system does not tell."""
    if sys.platform == "win32":
        return 0
    import fcntl
    import termios

    return int.from_bytes(fcntl.ioctl(descriptor, termios.FIONREAD, bytes(4)), sys.byteorder)
