"""A line on stderr that shows long work going on."""

import os
import threading
import time
from types import TracebackType

from ...views.cells import Cells

_DELAY = 1.0
_INTERVAL = 0.25


class Progress:
    """Draws from a thread, so that one long comparison shows life too. Enter it to hide it."""

    def __init__(self) -> None:
        self._name, self._count, self._drawn = "", 0, 0
        self._lock = threading.RLock()
        self._stopped = threading.Event()
        threading.Thread(target=self._run, daemon=True).start()

    def begin(self, name: str) -> None:
        self._name, self._count = name, self._count + 1

    def stop(self) -> None:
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
        if text or self._drawn:
            try:
                text = text[: (os.get_terminal_size(2).columns or 80) - 1]
                os.write(2, f"\r{text.ljust(self._drawn)}\r".encode())
            except OSError:
                self._stopped.set()
            self._drawn = len(text)


def _terminal_is_taken() -> bool:
    """A pager that the user piped us into gives itself away by reading single keys."""
    try:
        import termios
    except ImportError:
        return False
    try:
        return not termios.tcgetattr(2)[3] & termios.ICANON
    except termios.error:
        return True
