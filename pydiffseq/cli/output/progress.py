"""Show a progress line on standard error when a comparison takes more than a second."""

import os
import sys
import threading
import time
from types import TracebackType

from ...views.cells import Cells

_DELAY = 1.0  # Seconds before the line first appears.
_INTERVAL = 0.25  # Seconds between redraws.


class Progress:
    """A progress line that a thread redraws, so that it also advances during one long comparison.

    Use it as a context manager to erase the line while other output is written.
    """

    def __init__(self) -> None:
        self._name, self._count, self._drawn_width = "", 0, 0
        self._lock = threading.RLock()
        self._stopped = threading.Event()
        threading.Thread(target=self._run, daemon=True).start()

    def begin(self, name: str) -> None:
        """Count another file, and show its name from the next redraw on."""
        self._name, self._count = name, self._count + 1

    def stop(self) -> None:
        """Erase the line for good."""
        with self:
            self._stopped.set()

    def __enter__(self) -> None:
        self._lock.acquire()
        self._draw("")

    def __exit__(
        self,
        kind: type[BaseException] | None,
        error: BaseException | None,
        trace: TracebackType | None,
    ) -> None:
        self._lock.release()

    def _run(self) -> None:
        """Redraw the line at intervals, until it is stopped or a pager takes over the terminal."""
        started = time.monotonic()
        self._stopped.wait(_DELAY - _INTERVAL)
        while not self._stopped.wait(_INTERVAL):
            with self._lock:
                if self._stopped.is_set() or _terminal_is_taken():
                    return
                seconds = int(time.monotonic() - started)
                name = Cells(1, "ascii").safe(self._name)
                self._draw(f"pydiffseq: {seconds} s, comparing file {self._count}: {name}")

    def _draw(self, text: str) -> None:
        """Overwrite the line with `text`. An empty text erases it."""
        if text or self._drawn_width:
            try:
                text = text[: (os.get_terminal_size(2).columns or 80) - 1]
                os.write(2, f"\r{text.ljust(self._drawn_width)}\r".encode())
            except OSError:
                self._stopped.set()
            self._drawn_width = len(text)


def _terminal_is_taken() -> bool:
    """Return True if another program, such as a pager after a pipe, controls the terminal.

    Such a program turns off line buffering in order to read single keys. Windows offers no such
    sign, so there the result is False.
    """
    if sys.platform == "win32":
        return False
    import termios

    try:
        return not termios.tcgetattr(2)[3] & termios.ICANON
    except termios.error:
        return True
