"""Reading a pair of files, pipes or devices: once each, and within limits."""

import os
import stat
from io import BytesIO, FileIO
from typing import NamedTuple

from .encodings import is_binary

# Larger than most source files, so that one read takes a whole file.
_CHUNK = 1 << 16


class Limits(NamedTuple):
    size: int = 1 << 30
    lines: int = 50_000_000


class TooLargeError(ValueError):
    def __init__(self, name: str, limit: int, unit: str) -> None:
        self.name, self.limit, self.unit = name, limit, unit
        self.cause = f"more than {limit:,} {unit}"
        keyword = "max_size" if unit == "bytes" else "max_lines"
        super().__init__(f"{name}: {self.cause}; pass a higher {keyword}")

    def __reduce__(self) -> tuple[object, ...]:
        """Pickling would otherwise call the class with the message alone."""
        return type(self), (self.name, self.limit, self.unit), self.__dict__


class Contents(NamedTuple):
    """Two files' bytes. Binary files are compared as they are read, and not kept."""

    old: bytes
    new: bytes
    same: bool
    binary: bool = False


# A path, an open descriptor, the contents themselves, or None for a file that is absent.
Location = str | int | bytes | None


class _Reader:
    def __init__(self, location: Location, limits: Limits) -> None:
        self._location, self._limits = location, limits
        self._name = location if isinstance(location, str) else "-"
        self._file: FileIO | BytesIO | None = None
        self._ended = location is None
        self._bytes_read = 0
        self.status: os.stat_result | None = None
        self.is_stream = False
        self.head = b""

    def open(self) -> None:
        if isinstance(self._location, bytes):
            self._file = BytesIO(self._location)
            self.head = self.next_chunk()
        elif self._location is not None:
            try:
                self._file = FileIO(self._location, closefd=isinstance(self._location, str))
            except OSError as error:
                raise self._named(error) from None
            self.status = os.fstat(self._file.fileno())
            self.is_stream = not stat.S_ISREG(self.status.st_mode)
            self.head = self.next_chunk()

    def close(self) -> None:
        if self._file:
            self._file.close()

    def next_chunk(self) -> bytes:
        """A full chunk, unless the file ends first."""
        chunk = b""
        while self._file and not self._ended and len(chunk) < _CHUNK:
            try:
                more = self._read(self._file, _CHUNK - len(chunk))
            except OSError as error:
                raise self._named(error) from None
            self._ended = not more
            chunk += more
        self._bytes_read += len(chunk)
        if self.is_stream:
            self._check(self._bytes_read, 0)
        return chunk

    @staticmethod
    def _read(file: FileIO | BytesIO, size: int) -> bytes:
        # FileIO would answer None for a pipe that is only not ready.
        return file.read(size) if isinstance(file, BytesIO) else os.read(file.fileno(), size)

    def read_all(self) -> bytes:
        """The whole contents. Raises TooLargeError as soon as they pass a limit."""
        self._check(max(len(self.head), self.status.st_size if self.status else 0), 0)
        if self._ended:
            data = self.head
        elif self._file and not self.is_stream:
            # Reading a file in one piece saves two copies of it.
            self._file.seek(-len(self.head), os.SEEK_CUR)
            try:
                data = self._file.read()
            except OSError as error:
                raise self._named(error) from None
        else:
            buffer, chunk, lines, returns = BytesIO(), self.head, 0, 0
            while chunk:
                buffer.write(chunk)
                lines += chunk.count(b"\n")
                returns += 0 if lines else chunk.count(b"\r")
                self._check(0, lines or returns)
                chunk = self.next_chunk()
            data = buffer.getvalue()
        self._check(len(data), 0)
        if len(data) > self._limits.lines:
            self._check(0, count_lines(data))
        return data

    def _check(self, size: int, lines: int) -> None:
        if size > self._limits.size:
            raise TooLargeError(self._name, self._limits.size, "bytes")
        if lines > self._limits.lines:
            raise TooLargeError(self._name, self._limits.lines, "lines")

    def _named(self, error: OSError) -> OSError:
        return OSError(error.errno, error.strerror, self._name)


def count_lines(data: bytes) -> int:
    """How many lines the views would see. In a file with no LF, a CR ends a line."""
    end = b"\n" if b"\n" in data else b"\r"
    return data.count(end) + (not data.endswith(end))


def read_pair(
    old: Location,
    new: Location,
    limits: Limits,
    encoding: str | None = None,
    as_text: bool = False,
    keep: bool = True,
) -> Contents:
    """Read two files. Without `keep`, only `same` is wanted, and memory stays constant."""
    first, second = _Reader(old, limits), _Reader(new, limits)
    try:
        first.open()
        binary = not as_text and is_binary(first.head, encoding)
        if first.is_stream and first.status and _is_same_stream(first.status, new):
            data = b"" if binary else first.read_all()
            return Contents(data, data, same=True, binary=binary)
        # One program may be writing both pipes in turn, so finish one before opening the other.
        drained = first.read_all() if first.is_stream and not binary else None
        if old == new and isinstance(old, int):
            return Contents(b"", b"", same=True)
        second.open()
        binary = binary or (not as_text and is_binary(second.head, encoding))
        if drained is None and (binary or not keep):
            return Contents(b"", b"", _have_same_bytes(first, second), binary)
        if binary:
            return Contents(b"", b"", same=False, binary=True)
        old_data, new_data = first.read_all() if drained is None else drained, second.read_all()
        return Contents(old_data, new_data, old_data == new_data)
    finally:
        first.close()
        second.close()


def _is_same_stream(status: os.stat_result, location: Location) -> bool:
    # Windows gives every pipe and device the number 0.
    return (
        isinstance(location, str | int)
        and status.st_ino != 0
        and os.path.samestat(status, os.stat(location))
    )


def _have_same_bytes(first: _Reader, second: _Reader) -> bool:
    old_chunk, new_chunk = first.head, second.head
    while old_chunk and old_chunk == new_chunk:
        old_chunk, new_chunk = first.next_chunk(), second.next_chunk()
    return old_chunk == new_chunk
