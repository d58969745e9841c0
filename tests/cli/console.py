"""Run a command in a hidden Windows console, and read what it shows.

A process can read only the console that it is attached to. So `in_console` starts this file as a
script in a new console, and the script runs the command there.
"""

import ctypes
import json
import os
import struct
import subprocess
import sys
import tempfile
import time

# In seconds. Only a failing test waits so long.
PATIENCE = 60
KEY_EVENT = 1


def in_console(command, steps=(), **environment):
    """Run a cmd.exe command line, and return its status and the console's final text.

    Each step is a text to wait for, and the keys to press once it has appeared.
    """
    # Reading a pipe instead would wait for every process that happened to inherit it.
    with tempfile.TemporaryFile() as report:
        status = subprocess.call(
            [sys.executable, __file__, command, json.dumps(steps)],
            stdout=report,
            stderr=report,
            creationflags=subprocess.CREATE_NO_WINDOW,
            env=os.environ | environment,
        )
        report.seek(0)
        text = report.read().decode(errors="replace")
    assert status == 0, text
    return json.loads(text)


def _open_device(name, mode):
    """Open one side of the console with full access, which its functions need."""
    return open(os.open(name, os.O_RDWR), mode, encoding="utf-8")


def _handle(file):
    import msvcrt

    return ctypes.c_void_p(msvcrt.get_osfhandle(file.fileno()))


def _screen_text():
    kernel, info = ctypes.WinDLL("kernel32"), ctypes.create_string_buffer(22)
    with _open_device("CONOUT$", "w") as screen:
        assert kernel.GetConsoleScreenBufferInfo(_handle(screen), info)
        columns, rows = struct.unpack_from("2h", info)
        text, count = ctypes.create_unicode_buffer(columns * rows + 1), ctypes.c_ulong()
        kernel.ReadConsoleOutputCharacterW(
            _handle(screen), text, columns * rows, 0, ctypes.byref(count)
        )
    return text.value


def _press(keyboard, keys):
    for key in keys:
        code = ord(key.upper())  # The virtual key code, for letters and Enter.
        for is_down in True, False:
            event = struct.pack("<Hxxi4HI", KEY_EVENT, is_down, 1, code, 0, ord(key), 0)
            count = ctypes.byref(ctypes.c_ulong())
            assert ctypes.WinDLL("kernel32").WriteConsoleInputW(_handle(keyboard), event, 1, count)


def _drive(command, steps):
    keyboard, screen = _open_device("CONIN$", "r"), _open_device("CONOUT$", "w")
    process = subprocess.Popen(command, shell=True, stdin=keyboard, stdout=screen, stderr=screen)
    # A job holds the process and its children, so that a failing test leaves none of them behind.
    kernel = ctypes.WinDLL("kernel32")
    job = kernel.CreateJobObjectW(None, None)
    kernel.AssignProcessToJobObject(job, int(process._handle))
    try:
        for text, keys in steps:
            deadline = time.monotonic() + PATIENCE
            while text not in (shown := _screen_text()):
                assert process.poll() is None and time.monotonic() < deadline, (text, shown.strip())
                time.sleep(0.05)
            _press(keyboard, keys)
        return process.wait(PATIENCE), _screen_text()
    finally:
        kernel.TerminateJobObject(job, 1)


if __name__ == "__main__":
    print(json.dumps(_drive(sys.argv[1], json.loads(sys.argv[2]))))
