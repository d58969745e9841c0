"""A patch's bytes as they come: in chunks, and then in lines, with a sign where they pause."""

import codecs
import os
from collections.abc import Callable, Iterator
from itertools import chain

from ..patch.read import MAX_LINE
from ..text.encodings import marked_wide_encoding
from ..text.tokens import split_lines

_CHUNK = 1 << 16
# In seconds. Git takes less between the files of a commit, and a reader hardly notices the wait.
_PAUSE = 0.2

# Tells whether a descriptor has input within so many seconds, or at last if that is None.
Wait = Callable[[int, float | None], bool]


class PatchSource:
    def __init__(self, path: str | None, wait: Wait, tells_pauses: bool) -> None:
        """With no `path`, this reads standard input."""
        self._path, self._wait, self._tells_pauses = path, wait, tells_pauses
        self.is_interrupted = False

    def chunks(self) -> Iterator[bytes]:
        """An empty chunk stands for a pause. Ctrl-C ends the input, so that what came is shown."""
        descriptor = os.open(self._path, os.O_RDONLY) if self._path else 0
        has_started = False
        while True:
            if has_started and self._tells_pauses and not self._has_input(descriptor, _PAUSE):
                yield b""
            self._has_input(descriptor, None)
            if self.is_interrupted or not (chunk := self._read(descriptor)):
                return
            has_started = True
            yield chunk

    def _has_input(self, descriptor: int, seconds: float | None) -> bool:
        try:
            return self.is_interrupted or self._wait(descriptor, seconds)
        except KeyboardInterrupt:
            self.is_interrupted = True
            return True

    def _read(self, descriptor: int) -> bytes:
        try:
            return os.read(descriptor, _CHUNK)
        except OSError as error:
            raise OSError(error.errno, error.strerror, self._path or "standard input") from None


def transcoded(chunks: Iterator[bytes]) -> Iterator[bytes]:
    """Windows PowerShell saves `git diff > x.patch` as UTF-16."""
    head = next(chunks, b"")
    while head[:1] in (b"\xff", b"\xfe", b"\0") and len(head) < len(codecs.BOM_UTF32):
        if (chunk := next(chunks, None)) is None:
            break
        head += chunk
    chunks = chain(filter(None, [head]), chunks)
    if encoding := marked_wide_encoding(head):
        chunks = map(str.encode, codecs.iterdecode(chunks, encoding, "backslashreplace"))
    yield from chunks


def lines_of(chunks: Iterator[bytes]) -> Iterator[bytes | None]:
    """The lines in these chunks, with None for a pause. An overlong line comes in pieces."""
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
