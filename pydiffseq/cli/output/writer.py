"""Writing to standard output or a pager, and to standard error."""

import os
import sys
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING

from ..status import complain
from .pipes import is_broken_pipe, wait
from .terminal import Terminal

if TYPE_CHECKING:
    from .pager import Pager
    from .progress import Progress

# In bytes: about a screen of coloured rows.
_BATCH = 16_384


class Output:
    """Starts the pager at the first byte, so that no difference means no pager."""

    def __init__(self, terminal: Terminal, environment: Mapping[str, str]) -> None:
        self._terminal, self._pages, self._encoding = terminal, terminal.pages, terminal.encoding
        self._environment = environment
        self._pager: Pager | None = None
        self._batch = bytearray()
        self._held_messages: list[str] = []
        self._progress: Progress | None = None
        if terminal.shows_progress:
            from . import progress

            self._progress = progress.Progress()

    def begin(self, name: str) -> None:
        """Work on another file starts, so what is known of the last should be seen."""
        self.flush()
        if self._progress:
            self._progress.begin(name)

    def write_all(self, pieces: Iterable[str | bytes]) -> None:
        batch, encoding = self._batch, self._encoding
        for piece in pieces:
            batch += piece.encode(encoding, "replace") if isinstance(piece, str) else piece
            if len(batch) >= _BATCH:
                self.flush()
        self.flush()

    def flush(self) -> None:
        if not self._batch:
            return
        if self._pages and not self._terminal.browses:
            from .pager import start_pager

            self._pages = False
            self._pager = start_pager(self._environment, self._terminal)
            if self._pager and self._progress:
                self._progress.stop()
        data = bytes(self._batch)
        self._batch.clear()
        if self._progress:
            with self._progress:
                self._send(data)
        else:
            self._send(data)

    def is_unread(self) -> bool:
        try:
            wait(None, 1, seconds=0)
        except BrokenPipeError:
            return True
        return False

    def wait_for_input(self, descriptor: int | None, seconds: float | None) -> bool:
        """Show what there is, and wait. Raises BrokenPipeError if the reader leaves meanwhile."""
        self.flush()
        while True:
            try:
                return wait(descriptor, self._pager.descriptor if self._pager else 1, seconds)
            except BrokenPipeError:
                self._replace_pager()

    def complain(self, message: str) -> None:
        """A pager would paint over a message, so under one it waits for the end."""
        if self._pager or self._pages:
            self._held_messages.append(message)
        elif self._progress:
            with self._progress:
                complain(message)
        else:
            complain(message)

    def close(self) -> None:
        if self._progress:
            self._progress.stop()
        if self._pager:
            self._end_pager()
        for message in self._held_messages:
            complain(message)

    def _send(self, data: bytes) -> None:
        try:
            if self._pager:
                self._pager.write(data)
            else:
                _write_stdout(data)
        except OSError as error:
            if not is_broken_pipe(error):
                raise
            self._replace_pager()

    def _replace_pager(self) -> None:
        """Go on without a pager that failed to start. If the user quit it, there is no reader."""
        if not (self._pager and self._end_pager()):
            raise BrokenPipeError

    def _end_pager(self) -> bool:
        assert self._pager
        pager, self._pager = self._pager, None
        if (unseen := pager.finish()) is not None:
            self._send(unseen)
        return unseen is not None


def _write_stdout(data: bytes) -> None:
    rest = memoryview(data)
    if sys.platform == "win32":
        # Only Python's own stream knows how to write UTF-8 to a console.
        try:
            while rest:  # Under PYTHONUNBUFFERED, a console takes only part of a long write.
                rest = rest[sys.stdout.buffer.write(rest) :]
            sys.stdout.buffer.flush()
        except OSError:
            sys.stdout = None  # or Python tries again at exit
            raise
        return
    while rest:
        try:
            rest = rest[os.write(1, rest) :]
        except BlockingIOError:
            import select

            select.select([], [1], [])
