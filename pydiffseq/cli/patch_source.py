"""Reading a patch as it arrives: in chunks of bytes, then in lines, and noticing pauses."""

import codecs
import os
from collections.abc import Callable, Iterator
from itertools import chain

from ..patch.read import MAX_LINE
from ..text.encodings import BOM, marked_wide_encoding
from ..text.tokens import split_lines

_CHUNK = 1 << 16
# The input has paused if none comes for this many seconds. Git takes less between the files of a
# commit, and a reader hardly notices the wait.
_PAUSE = 0.2

# Returns True if the descriptor has input within the given seconds. None waits without a limit.
Wait = Callable[[int, float | None], bool]


class PatchSource:
    """A patch that is being read from a file or from standard input."""

    def __init__(self, path: str | None, wait: Wait, reports_pauses: bool) -> None:
        """Prepare to read the file at `path`, or standard input if it is None."""
        self._path, self._wait, self._reports_pauses = path, wait, reports_pauses
        self.is_interrupted = False
        self._descriptor = 0
        self._is_paused = False

    def chunks(self) -> Iterator[bytes]:
        """Yield the input as it arrives, and an empty chunk at each pause if that was asked for.

        Ctrl-C ends the input instead of the program, so that what has arrived is still shown.
        """
        if self._path:
            # Windows would otherwise drop carriage returns, and stop at a Ctrl-Z.
            self._descriptor = os.open(self._path, os.O_RDONLY | getattr(os, "O_BINARY", 0))
        while True:
            self._has_input(None)
            chunk = b"" if self.is_interrupted else self._read()
            if not chunk:
                return
            yield chunk
            if self._reports_pauses and not self._has_input(_PAUSE):
                self._is_paused = True
                yield b""
                self._is_paused = False

    def is_ready(self) -> bool:
        """Return True if more input can be read at once, and no pause has just been reported."""
        return not self._is_paused and self._has_input(0)

    def _has_input(self, seconds: float | None) -> bool:
        """Return True if input, its end or Ctrl-C comes within `seconds` (None: no limit)."""
        try:
            return self.is_interrupted or self._wait(self._descriptor, seconds)
        except KeyboardInterrupt:
            self.is_interrupted = True
            return True

    def _read(self) -> bytes:
        """Return the next chunk, or no bytes at the end of the input or at Ctrl-C."""
        try:
            return os.read(self._descriptor, _CHUNK)
        except KeyboardInterrupt:  # On Windows, this is where the wait for input happens.
            self.is_interrupted = True
            return b""
        except OSError as error:
            raise OSError(error.errno, error.strerror, self._path or "standard input") from None


def transcoded(chunks: Iterator[bytes]) -> Iterator[bytes]:
    """Yield the chunks without a byte-order mark, and as UTF-8 if they were UTF-16 or UTF-32.

    Windows PowerShell saves `git diff > x.patch` as UTF-16. Other encodings pass unchanged.
    """
    head = next(chunks, b"")
    while head[:1] in (b"\xff", b"\xfe", b"\xef", b"\0") and len(head) < len(codecs.BOM_UTF32):
        if (chunk := next(chunks, None)) is None:
            break
        head += chunk
    encoding = marked_wide_encoding(head)
    head = head.removeprefix(BOM.encode(encoding or "utf-8"))
    chunks = chain(filter(None, [head]), chunks)
    if encoding:
        chunks = map(str.encode, codecs.iterdecode(chunks, encoding, "backslashreplace"))
    yield from chunks


def lines_of(chunks: Iterator[bytes]) -> Iterator[bytes | None]:
    """Yield the lines in these chunks with their line ends, and None for each empty chunk.

    An empty chunk stands for a pause in the input. A line longer than MAX_LINE comes in pieces.
    """
    rest = bytearray()
    for chunk in chunks:
        if not chunk:
            yield None
            continue
        lines = split_lines(chunk)
        rest += lines[0]
        while len(rest) > MAX_LINE:
            yield bytes(rest[:MAX_LINE])
            del rest[:MAX_LINE]
        if rest.endswith(b"\n"):
            lines[0] = bytes(rest)
            rest = bytearray(b"" if chunk.endswith(b"\n") else lines.pop())
            yield from lines
    if rest:
        yield bytes(rest)
