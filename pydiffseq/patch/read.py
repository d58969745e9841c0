"""Reading a stream of unified diffs, and whatever stands between them.

Each line of the input comes out once, in order: in a file's `raw`, or as other text.
"""

import codecs
import re
import sys
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ..compare.hunks import TextHunk
from ..compare.model import File, OtherText, Relocation
from ..text.escapes import SGR_BYTES, uncolored
from .colors import line_cleaner
from .read_header import Header
from .read_hunk import MalformedHunkError, SignedLine, as_hunk, read_header, read_lines

# Past these, a hunk is other text.
MAX_LINE = 8 << 20
MAX_HUNK_LINES, MAX_HUNK_SIZE = 1_000_000, 128 << 20

_LONGEST_HEADER = 10_000
_GIT_STARTS = b"diff --git ", b"diff --cc ", b"diff --combined "
_MAY_START = re.compile(rb"diff |--- |Index: |Binary files ").search
_COMMIT_IN_GRAPH = re.compile(rb"([|\\/ _.-]*)\*[|\\/ _.-]* ").match
_BINARY_DATA = re.compile(rb"(?:literal|delta) [0-9]+|[A-Za-z](?:[!-~]{5})+|").fullmatch
# How the title of our own unified view starts.
_OWN_VIEW = b"\x1b[0;1;3"


class HunkSource(NamedTuple):
    first: int  # the index in `raw` of the line below its header
    lines: list[SignedLine]


class ParsedFile(NamedTuple):
    old: File
    new: File
    relocation: Relocation | None
    is_binary: bool
    hunks: list[TextHunk]  # of bytes
    sources: list[HunkSource]
    raw: list[bytes]
    margin: bytes
    is_crlf: bool  # the patch itself has been given CRLF line ends


def read_patch(lines: Iterable[bytes], bounded: bool = True) -> Iterator[ParsedFile | OtherText]:
    """A line that is longer than MAX_LINE may come in pieces."""
    return _Reader(iter(lines), bounded).read()


def _unmarked(line: bytes) -> bytes:
    """An editor that saves a patch may put a byte-order mark before its first header."""
    return uncolored(line).removeprefix(codecs.BOM_UTF8)


class _Reader:
    def __init__(self, lines: Iterator[bytes], bounded: bool) -> None:
        self._lines, self._bounded = lines, bounded
        self._put_back: list[bytes] = []  # last first
        self._taken: list[bytes] = []  # for the file in hand
        self._graph_width = 0
        self._margin = b""
        self._problem: str | None = None

    def read(self) -> Iterator[ParsedFile | OtherText]:
        starts_line = True
        while raw := self._next():
            problem, self._problem = self._problem, None
            may_start = starts_line and _MAY_START(raw) and not raw.startswith(_OWN_VIEW)
            if may_start and (parsed := self._file(raw)):
                yield parsed
                continue
            found = _COMMIT_IN_GRAPH(uncolored(raw[:400])) if b"*" in raw[:400] else None
            # A star further right is a bullet in a commit's message.
            if found and len(found[1]) < self._graph_width + 2:
                self._graph_width = found.end()
            starts_line = raw.endswith(b"\n")
            yield OtherText(raw, problem or self._problem)
            self._problem = None

    def _next(self) -> bytes:
        return self._put_back.pop() if self._put_back else next(self._lines, b"")

    def _take(self) -> bytes:
        """The next line without the graph's margin; nothing if it has none, or there is none."""
        raw = self._next()
        self._taken.append(raw)
        if not self._margin:
            return raw
        if raw.startswith(self._margin):
            return raw[len(self._margin) :]
        margin = self._graph_margin(raw)
        return raw[len(margin) :] if margin else b""

    def _take_header(self) -> bytes | None:
        line = self._take()
        if not line or len(line) > _LONGEST_HEADER:
            return None
        return _unmarked(line).removesuffix(b"\n").removesuffix(b"\r")

    def _keep(self, count: int) -> None:
        """Put back all that was taken but the first `count` lines."""
        self._put_back += filter(None, reversed(self._taken[count:]))
        del self._taken[count:]

    def _graph_margin(self, raw: bytes) -> bytes:
        found = re.match(rb"(?:(?:%b)*[|\\/ _.-]){%d}" % (SGR_BYTES, self._graph_width), raw)
        return found[0] if found else b""

    def _file(self, first: bytes) -> ParsedFile | None:
        """The file that starts at this line. If none does, only this line is used up."""
        is_at_edge = _unmarked(first[:40]).startswith((b"diff ", b"--- ", b"Index: ", b"Binary "))
        self._margin = b"" if is_at_edge else self._graph_margin(first)
        self._put_back.append(first)
        self._taken = []
        header = Header()
        hunks: list[TextHunk] = []
        sources: list[HunkSource] = []
        if self._header(header):
            while found := self._hunk():
                hunks.append(found[0])
                sources.append(found[1])
        if not hunks and not header.stands_alone:
            self._keep(1)
            return None
        old, new = header.files(any(h.old for h in hunks), any(h.new for h in hunks))
        is_crlf = bool(sources) and self._taken[sources[0].first - 1].endswith(b"\r\n")
        facts = header.relocation, header.is_binary, hunks, sources
        return ParsedFile(old, new, *facts, self._taken, self._margin, is_crlf)

    def _header(self, header: Header) -> bool:
        """Whether hunks should follow."""
        line = self._take_header() or b""
        if line.startswith(_GIT_STARTS):
            header.read_git_line(line)
            while header.read_field(line := self._take_header() or b""):
                pass
        elif line.startswith(b"diff "):
            line = self._take_header() or b""
        elif line.startswith(b"Index: "):
            is_ruled = (self._take_header() or b"").startswith(b"=====")
            line = (self._take_header() or b"") if is_ruled else b""
        if header.read_binary_line(line):
            self._binary_data(line)
            return False
        count = len(self._taken)
        if line.startswith(b"--- ") and (below := self._take_header() or b"").startswith(b"+++ "):
            header.read_labels(line[4:], below[4:])
            return True
        self._keep(max(1, count - 1))
        return False

    def _binary_data(self, line: bytes) -> None:
        """Pass over git's encoded contents: two blocks, each of which a blank line ends."""
        blocks = 2 if line == b"GIT binary patch" else 0
        while blocks:
            data = self._take_header()
            if data is None or not _BINARY_DATA(data):
                self._keep(len(self._taken) - 1)
                return
            blocks -= not data
        if line.startswith(b"Binary") and self._take_header() != b"GIT binary patch omitted":
            self._keep(len(self._taken) - 1)

    def _hunk(self) -> tuple[TextHunk, HunkSource] | None:
        count = len(self._taken)
        line = self._take()
        text = uncolored(line).removesuffix(b"\n").removesuffix(b"\r") if b"@@ " in line else b""
        if not (header := read_header(text)):
            self._keep(count)
            if text.startswith(b"@@ -"):
                self._problem = "a hunk's header is malformed"
            return None
        clean = line_cleaner(line)
        room = MAX_HUNK_SIZE if self._bounded else sys.maxsize

        def take() -> bytes:
            nonlocal room
            line = self._take()
            room -= len(line)
            if room < 0 or (self._bounded and len(line) >= MAX_LINE):
                raise MalformedHunkError("it is too large")
            return clean(line) if clean else line

        lines: list[SignedLine] = []
        try:
            if self._bounded and sum(size for _, size in header.ranges) > MAX_HUNK_LINES:
                raise MalformedHunkError("it is too large")
            read_lines(header, take, lines)
            if uncolored(self._take()[:20]).startswith(b"\\ ") and lines:
                lines.append((b"\\", b""))
            else:
                self._keep(len(self._taken) - 1)
            return as_hunk(header, lines), HunkSource(count + 1, lines)
        except MalformedHunkError as error:
            self._keep(count)
            self._problem = f"the hunk {header.text} is malformed: {error}"
            return None
