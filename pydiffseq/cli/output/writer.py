"""Write the command's output to standard output or a pager, and its messages to stderr."""

import os
import sys
from collections.abc import Iterable, Mapping
from contextlib import suppress
from typing import TYPE_CHECKING

from ...text.escapes import RESET
from ..status import complain
from .pipes import is_broken_pipe, wait
from .terminal import Terminal

if TYPE_CHECKING:
    from .pager import Pager
    from .progress import Progress

# Output is sent in batches of this many bytes, which is about one screen of coloured rows.
_BATCH_SIZE = 16_384
_INTERRUPTED = "pydiffseq: interrupted by Ctrl-C; the rest is not shown"


class Output:
    """Buffered output that coordinates the pager, the progress line and error messages.

    The pager starts with the first byte of output, so identical files start none. Methods that
    write raise BrokenPipeError once the reader has gone.
    """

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
        """Flush the output of the previous file, and name the next one in the progress line."""
        self.flush()
        if self._progress:
            self._progress.begin(name)

    def write_all(self, pieces: Iterable[str | bytes]) -> None:
        """Write the pieces in batches, and flush. Text is encoded for the terminal."""
        batch, encoding = self._batch, self._encoding
        for piece in pieces:
            batch += piece.encode(encoding, "replace") if isinstance(piece, str) else piece
            if len(batch) >= _BATCH_SIZE:
                self.flush()
        self.flush()

    def flush(self) -> None:
        """Send the buffered output, starting the pager first if this is the first output."""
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

    def reader_has_gone(self) -> bool:
        """Return True if standard output is a pipe whose reader has already gone."""
        try:
            wait(None, 1, seconds=0)
        except BrokenPipeError:
            return True
        return False

    def wait_for_input(self, descriptor: int | None, seconds: float | None) -> bool:
        """Flush, and return True if input arrives on `descriptor` within `seconds`.

        With `seconds` None, there is no time limit. With `descriptor` None, only the reader is
        watched. Raises BrokenPipeError if the reader goes away meanwhile.
        """
        self.flush()
        while True:
            try:
                return wait(descriptor, self._pager.descriptor if self._pager else 1, seconds)
            except BrokenPipeError:
                self._replace_pager()

    def complain(self, message: str) -> None:
        """Print an error message, or hold it until `close` if a pager would draw over it."""
        if self._pager or self._pages:
            self._held_messages.append(message)
        elif self._progress:
            with self._progress:
                complain(message)
        else:
            complain(message)

    def note_interruption(self) -> None:
        """End the pager's text with a line which says that Ctrl-C cut it short.

        Ctrl-C is also how people stop a search in less, which stays open and would otherwise show
        part of the diff as if it were all of it.
        """
        while self._pager:
            # This waits until the user scrolls that far, and they may press Ctrl-C again meanwhile.
            with suppress(KeyboardInterrupt):
                with suppress(OSError):
                    # The line break and the reset end a row that was only partly written.
                    self._pager.write(f"\n{RESET}{_INTERRUPTED}\n".encode())
                return

    def close(self) -> None:
        """Wait for the user to quit the pager, and then print the messages that were held."""
        if self._progress:
            self._progress.stop()
        if self._pager:
            self._end_pager()
        for message in self._held_messages:
            complain(message)

    def _send(self, data: bytes) -> None:
        """Write to the pager if there is one, and otherwise to standard output."""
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
        """Handle a closed pipe by falling back to standard output if the pager never started.

        In any other case the reader has really gone, so this raises BrokenPipeError.
        """
        if not (self._pager and self._end_pager()):
            raise BrokenPipeError

    def _end_pager(self) -> bool:
        """Wait for the pager. If it never started, print its input instead and return True."""
        assert self._pager
        pager, self._pager = self._pager, None
        if (unseen := pager.finish()) is not None:
            self._send(unseen)
        return unseen is not None


def _write_stdout(data: bytes) -> None:
    """Write all of `data` to standard output, even if the system takes it in parts."""
    rest = memoryview(data)
    if sys.platform == "win32":
        # Only Python's own stream knows how to write UTF-8 to a console.
        try:
            while rest:  # Under PYTHONUNBUFFERED, a console takes only part of a long write.
                rest = rest[sys.stdout.buffer.write(rest) :]
            sys.stdout.buffer.flush()
        except OSError:
            sys.stdout = None  # Otherwise Python tries to flush it again at exit.
            raise
        return
    while rest:
        try:
            rest = rest[os.write(1, rest) :]
        except BlockingIOError:
            import select

            select.select([], [1], [])
