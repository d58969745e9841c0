"""A command on a real pseudo-terminal, whose screen an emulator keeps."""

import os
import select
import signal
import struct
import time
from contextlib import suppress

import pyte
from running import WINDOWS, start_on_terminal

if not WINDOWS:
    import fcntl
    import termios

# In seconds. Only a failing test waits so long.
PATIENCE = 30


class Emulator:
    def __init__(self, script, columns=100, **environment):
        environment = {"COLORFGBG": "15;0", "COLORTERM": "truecolor"} | environment
        self.process, self.descriptor = start_on_terminal(script, columns, **environment)
        self.screen = pyte.Screen(columns, 40)
        self._stream = pyte.ByteStream(self.screen)
        self.data = b""

    def __enter__(self):
        return self

    def __exit__(self, *error):
        with suppress(ProcessLookupError):
            os.killpg(self.process.pid, signal.SIGKILL)
        self.process.wait()
        os.close(self.descriptor)

    @property
    def rows(self):
        return [row.rstrip() for row in self.screen.display]

    @property
    def text(self):
        return "\n".join(self.rows)

    @property
    def is_restored(self):
        """Whether the terminal echoes whole lines, on its main screen, with a cursor."""
        flags = termios.tcgetattr(self.descriptor)[3]
        modes = [(b"1049l", b"1049h"), (b"25h", b"25l")]
        are_undone = all(self.data.rfind(off) >= self.data.rfind(on) for off, on in modes)
        return are_undone and flags & termios.ICANON and flags & termios.ECHO

    def press(self, keys, until):
        os.write(self.descriptor, keys.encode())
        self.wait(until)

    def wait(self, until):
        """`until` is a text to appear, or a function. The screen is then whole."""
        has_come = until if callable(until) else lambda: until in self.text
        deadline = time.monotonic() + PATIENCE
        while self._read() or not has_come():
            assert time.monotonic() < deadline, f"no {until!r} in:\n{self.text}"

    def resize(self, columns, until):
        self.screen.resize(40, columns)
        fcntl.ioctl(self.descriptor, termios.TIOCSWINSZ, struct.pack("4H", 40, columns, 0, 0))
        self.wait(until)

    def status(self):
        self.wait(lambda: self.process.poll() is not None)
        return self.process.returncode

    def highlighted(self):
        cells = (self.screen.buffer[y][x] for y in range(39) for x in range(self.screen.columns))
        return "".join(cell.data for cell in cells if cell.reverse)

    def _read(self):
        data = b""
        with suppress(OSError):
            if select.select([self.descriptor], [], [], 0.03)[0]:
                data = os.read(self.descriptor, 1 << 16)
        self.data += data
        self._stream.feed(data)
        return data
