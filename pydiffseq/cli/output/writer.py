"""Writing to standard output or a pager, and to standard error."""

import os
import sys
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING

from ..status import complain
from .terminal import Terminal

if TYPE_CHECKING:
    from .pager import Pager
    from .progress import Progress

# About a screen of coloured rows.
_BATCH = 16_384


class Output:
    """Starts the pager at the first byte, so that no difference means no pager."""

    def __init__(self, terminal: Terminal, environment: Mapping[str, str]) -> None:
        self._pages, self._encoding = terminal.pages, terminal.encoding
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
        if self._pages:
            from .pager import start_pager

            self._pages = False
            self._pager = start_pager(self._environment)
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
        return self._reader_leaves(None)

    def wait_for_input(self, descriptor: int) -> None:
        """Show what there is first. Raises BrokenPipeError if the reader leaves meanwhile."""
        self.flush()
        while self._reader_leaves(descriptor):
            self._replace_pager()

    def _reader_leaves(self, awaited: int | None) -> bool:
        import select

        if sys.platform == "win32":
            return False
        poll = select.poll()
        target = self._pager.descriptor if self._pager else 1
        poll.register(target, 0)
        if awaited is not None:
            poll.register(awaited, select.POLLIN)
        events = dict(poll.poll(0 if awaited is None else None))
        return bool(events.get(target, 0) & (select.POLLERR | select.POLLHUP))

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
        if self._pager:
            try:
                self._pager.write(data)
            except BrokenPipeError:
                self._replace_pager()
        elif sys.platform == "win32":
            # Only Python's own stream knows how to write UTF-8 to a console.
            sys.stdout.buffer.write(data)
            sys.stdout.buffer.flush()
        else:
            _write_stdout(data)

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
    while rest:
        try:
            rest = rest[os.write(1, rest) :]
        except BlockingIOError:
            import select

            select.select([], [1], [])
