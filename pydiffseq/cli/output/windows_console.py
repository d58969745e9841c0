"""Making a Windows console obey escape sequences, which by default it prints."""

import sys

# From the console's documentation: STD_OUTPUT_HANDLE, and ENABLE_PROCESSED_OUTPUT together with
# ENABLE_VIRTUAL_TERMINAL_PROCESSING.
_STANDARD_OUTPUT, _OBEY_ESCAPES = -11, 0x0001 | 0x0004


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
