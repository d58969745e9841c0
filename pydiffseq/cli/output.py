"""Writing to standard output or a pager, and to standard error."""

import os
import sys
from collections.abc import Mapping
from typing import TYPE_CHECKING

from .terminal import Terminal

if TYPE_CHECKING:
    from subprocess import Popen

    from .progress import Progress

# About a screen of coloured rows.
_BATCH = 16_384


def complain(message: str) -> None:
    """One printable line on standard error."""
    if not message.isprintable():
        from ..views.cells import Cells

        message = Cells(1, "ascii").safe(message)
    try:
        if sys.stderr:
            print(f"pydiffseq: {message}", file=sys.stderr, flush=True)
    except OSError:
        sys.stderr = None  # there is nowhere to say so, now or when Python flushes it at exit


class Output:
    """Starts the pager at the first byte, so that no difference means no pager."""

    def __init__(self, terminal: Terminal, environment: Mapping[str, str]) -> None:
        self._pages, self._encoding = terminal.pages, terminal.options.encoding
        self._environment = environment
        self._pager: Popen[bytes] | None = None
        self._descriptor = 1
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

    def write(self, piece: str | bytes) -> None:
        self._batch += piece.encode(self._encoding, "replace") if isinstance(piece, str) else piece
        if len(self._batch) >= _BATCH:
            self.flush()

    def flush(self) -> None:
        if not self._batch:
            return
        if self._pages:
            self._pages = False
            self._start_pager()
        data, self._batch = self._batch, bytearray()
        if self._progress:
            with self._progress:
                self._send(data)
        else:
            self._send(data)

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
        if self._pager and self._pager.stdin:
            self._pager.stdin.close()
            while self._pager.returncode is None:
                try:
                    self._pager.wait()
                except KeyboardInterrupt:
                    continue  # the pager has the terminal, and its own use for Ctrl-C
        for message in self._held_messages:
            complain(message)

    def _send(self, data: bytearray) -> None:
        if sys.platform == "win32" and self._descriptor == 1:
            # Only Python's own stream knows how to write UTF-8 to a console.
            sys.stdout.buffer.write(data)
            sys.stdout.buffer.flush()
            return
        rest = memoryview(data)
        while rest:
            try:
                rest = rest[os.write(self._descriptor, rest) :]
            except BlockingIOError:
                import select

                select.select([], [self._descriptor], [])

    def _start_pager(self) -> None:
        import shlex
        import subprocess

        get = self._environment.get
        try:
            command = shlex.split(
                get("PYDIFFSEQ_PAGER", get("PAGER", "less")), posix=os.name != "nt"
            )
            if not command:
                return
            if os.path.basename(command[0]) == "less":
                command.insert(1, "-R")  # whatever LESS holds, colours must pass
            if self._progress:
                self._progress.stop()
            environment = {"LESS": "FRX", **self._environment}
            self._pager = subprocess.Popen(
                command, stdin=subprocess.PIPE, bufsize=0, env=environment
            )
        except (OSError, ValueError):
            return
        if self._pager.stdin:
            self._descriptor = self._pager.stdin.fileno()
