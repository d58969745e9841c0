"""Setting up a Windows console: to obey escapes, which by default it prints, and to give keys."""

import sys

# From the console's documentation: STD_OUTPUT_HANDLE, and ENABLE_PROCESSED_OUTPUT together with
# ENABLE_VIRTUAL_TERMINAL_PROCESSING.
_STANDARD_OUTPUT, _OBEY_ESCAPES = -11, 0x0001 | 0x0004
_STANDARD_INPUT = -10


def enable_escapes() -> bool:
    """Have the console obey escapes. Returns False if it is too old to."""
    if sys.platform == "win32":
        import ctypes

        kernel = ctypes.WinDLL("kernel32")
        kernel.GetStdHandle.restype = ctypes.c_void_p
        handle, mode = ctypes.c_void_p(kernel.GetStdHandle(_STANDARD_OUTPUT)), ctypes.c_ulong()
        if kernel.GetConsoleMode(handle, ctypes.byref(mode)):
            return bool(kernel.SetConsoleMode(handle, mode.value | _OBEY_ESCAPES))
    return True


def make_standard_input(descriptor: int) -> None:
    """Have Windows name this console as standard input. Descriptor 0 keeps reading the pipe.

    prompt_toolkit sets raw mode on whatever has that name, and under git it is the patch.
    """
    if sys.platform == "win32":
        import ctypes
        import msvcrt

        handle = ctypes.c_void_p(msvcrt.get_osfhandle(descriptor))
        ctypes.WinDLL("kernel32").SetStdHandle(_STANDARD_INPUT, handle)
