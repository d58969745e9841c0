"""Read a pair of files, pipes or devices, opening each only once and enforcing size limits."""

import os
import stat
from io import BytesIO, FileIO
from typing import NamedTuple

from .encodings import is_binary

# Larger than most source files, so that one read takes a whole file.
_CHUNK = 1 << 16


class Limits(NamedTuple):
    """The most bytes and lines that one file may have."""

    size: int = 1 << 30
    lines: int = 50_000_000


class TooLargeError(ValueError):
    """A file has more bytes or lines than the limit."""

    def __init__(self, name: str, limit: int, unit: str) -> None:
        self.name, self.limit, self.unit = name, limit, unit
        self.cause = f"more than {limit:,} {unit}"
        keyword = "max_size" if unit == "bytes" else "max_lines"
        super().__init__(f"{name}: {self.cause}; pass a higher {keyword}")

    def __reduce__(self) -> tuple[object, ...]:
        """Pickle the constructor's arguments. By default, only the message would be passed."""
        return type(self), (self.name, self.limit, self.unit), self.__dict__


class Contents(NamedTuple):
    """The bytes of two files, and whether they are identical.

    Both are empty if the files were only compared and not kept, as binary files are.
    """

    old: bytes
    new: bytes
    same: bool
    binary: bool = False


# A path, an open descriptor, the contents themselves, or None for a file that is absent.
Location = str | int | bytes | None


class _Reader:
    """One input. Opening it reads the first chunk, `head`, which shows whether it is binary."""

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
        """Return the next chunk. It is shorter than _CHUNK only at the end of the input."""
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
        # FileIO.read returns None for a non-blocking pipe with no data, which would look like its
        # end.
        return file.read(size) if isinstance(file, BytesIO) else os.read(file.fileno(), size)

    def read_all(self) -> bytes:
        """Return the whole contents. Raise TooLargeError as soon as they exceed a limit."""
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
        """Raise TooLargeError if either count exceeds its limit."""
        if size > self._limits.size:
            raise TooLargeError(self._name, self._limits.size, "bytes")
        if lines > self._limits.lines:
            raise TooLargeError(self._name, self._limits.lines, "lines")

    def _named(self, error: OSError) -> OSError:
        """Return a copy of the error that names this input."""
        return OSError(error.errno, error.strerror, self._name)


def count_lines(data: bytes) -> int:
    """Return the number of lines in non-empty data. If it has no LF, a CR ends a line."""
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
    """Return the contents of two inputs. Raise OSError or TooLargeError if one cannot be read.

    `encoding` is the one that the user named, and `as_text` treats binary data as text. With
    `keep=False` only `same` is needed, so regular files are compared in constant memory.
    """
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
    """Return True if `location` is the pipe or device with this status, which can be read once."""
    # Windows gives every pipe and device the inode number 0.
    return (
        isinstance(location, str | int)
        and status.st_ino != 0
        and os.path.samestat(status, os.stat(location))
    )


def _have_same_bytes(first: _Reader, second: _Reader) -> bool:
    """Return True if two opened inputs are identical, reading only up to their first difference."""
    old_chunk, new_chunk = first.head, second.head
    while old_chunk and old_chunk == new_chunk:
        old_chunk, new_chunk = first.next_chunk(), second.next_chunk()
    return old_chunk == new_chunk
