"""Detect a terminal, and set up a Windows console for escape sequences and keyboard input."""

import os
import sys

# These values are from the documentation of the Windows console API.
_STD_INPUT_HANDLE = -10
_ENABLE_PROCESSED_OUTPUT = 0x0001
_ENABLE_VIRTUAL_TERMINAL_PROCESSING = 0x0004


def is_terminal(descriptor: int) -> bool:
    """Return True if the descriptor is a terminal or a Windows console.

    Use this instead of `os.isatty`, which on Windows is true of any device, including NUL.
    """
    if not os.isatty(descriptor):
        return False
    return sys.platform != "win32" or _console_mode(descriptor) is not None


def enable_escapes() -> bool:
    """Make the console on stdout interpret escape sequences. Return False if it is too old to."""
    mode = _console_mode(1)
    wanted = _ENABLE_PROCESSED_OUTPUT | _ENABLE_VIRTUAL_TERMINAL_PROCESSING
    return mode is None or _console_mode(1, mode | wanted) is not None


def _console_mode(descriptor: int, new_mode: int | None = None) -> int | None:
    """Return a Windows console's mode flags, after setting them to `new_mode` if that is given.

    Return None if the descriptor is not a Windows console, or if the console rejects the mode.
    """
    if sys.platform != "win32":
        return None
    import ctypes
    import msvcrt

    kernel = ctypes.WinDLL("kernel32")
    handle, mode = ctypes.c_void_p(msvcrt.get_osfhandle(descriptor)), ctypes.c_ulong()
    if new_mode is not None and not kernel.SetConsoleMode(handle, new_mode):
        return None
    return mode.value if kernel.GetConsoleMode(handle, ctypes.byref(mode)) else None


def make_standard_input(descriptor: int) -> None:
    """Make this console descriptor the process's standard input handle on Windows.

    prompt_toolkit reads keys from that handle, which under git is the pipe that carries the patch.
    File descriptor 0 is unaffected, and keeps reading the pipe.
    """
    if sys.platform == "win32":
        import ctypes
        import msvcrt

        handle = ctypes.c_void_p(msvcrt.get_osfhandle(descriptor))
        ctypes.WinDLL("kernel32").SetStdHandle(_STD_INPUT_HANDLE, handle)
