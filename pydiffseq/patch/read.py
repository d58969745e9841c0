"""Reading a stream of unified diffs, and whatever stands between them.

Each line of the input comes out once, in order: in a file's `raw`, or as other text.
"""

import codecs
import re
import sys
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ..compare.hunks import PatchText, TextHunk
from ..compare.model import PAUSE, File, OtherText
from ..text.escapes import uncolored
from .colors import line_cleaner
from .graph import Graph
from .read_header import Header
from .read_hunk import MalformedHunkError, SignedLine, as_hunk, read_header, read_lines

# Past these, a hunk is other text, which keeps the pager's memory within bounds.
MAX_LINE = 8 << 20  # bytes
MAX_HUNK_LINES, MAX_HUNK_SIZE = 1_000_000, 128 << 20

# In bytes: room for two paths of the greatest length.
_LONGEST_HEADER = 10_000
_GIT_STARTS = b"diff --git ", b"diff --cc ", b"diff --combined "
_STARTS = b"diff ", b"--- ", b"Index: ", b"Binary ", b"@@ "
_MAY_START = re.compile(rb"diff |--- |Index: |Binary files |@@ -|\xe2\x94\x81|== ").search
_BINARY_DATA = rb"(?:literal|delta) [0-9]+|[A-Za-z](?:[!-~]{5})+|"
# How a title starts in our own views, which pass through when we are the external diff as well.
_OWN_RULES = "━━ ".encode(), b"== "
_OWN_TITLES = (
    b"\x1b[0;1;3",
    b"\x1b[0;38;",
    b"\x1b[0;2m",
    *_OWN_RULES,
    *(b"diff " + rule for rule in _OWN_RULES),
)


class HunkSource(NamedTuple):
    first: int  # the index in `raw` of the line below its header
    lines: list[SignedLine]


class ParsedFile(NamedTuple):
    old: File
    new: File
    header: Header
    hunks: list[TextHunk]  # of bytes
    sources: list[HunkSource]
    raw: list[bytes]
    margin: bytes
    is_crlf: bool  # the patch itself has been given CRLF line ends

    @property
    def lines(self) -> PatchText:
        return PatchText(self.hunks)


def read_patch(
    lines: Iterable[bytes | None], bounded: bool = True
) -> Iterator[ParsedFile | OtherText]:
    """A line that is longer than MAX_LINE may come in pieces.

    Where `lines` has a None, the input paused. The whole hunks so far then come out, and PAUSE.
    """
    return _Reader(iter(lines), bounded).read()


def _unmarked(line: bytes) -> bytes:
    """An editor that saves a patch may put a byte-order mark before its first header."""
    return uncolored(line).removeprefix(codecs.BOM_UTF8)


class _PausedError(Exception):
    """The next line has not come yet."""


class _Reader:
    def __init__(self, lines: Iterator[bytes | None], bounded: bool) -> None:
        self._lines, self._bounded = lines, bounded
        self._put_back: list[bytes] = []  # last first
        self._taken: list[bytes] = []  # for the file in hand
        self._graph, self._margin = Graph(), b""
        self._problem: str | None = None
        self._is_paused = False
        self._has_unshown = False  # something has come out since the last PAUSE
        # The header of a hunk that follows none: an empty one until any title has been seen, and
        # that of the file in hand after a pause.
        self._implied_header: Header | None = Header()
        self._has_titles = False

    def read(self) -> Iterator[ParsedFile | OtherText]:
        starts_line = True
        while True:
            try:
                if not (raw := self._next()):
                    return
                item = self._item(raw, starts_line)
            except _PausedError:
                self._keep(0)
            else:
                starts_line = not isinstance(item, OtherText) or raw.endswith(b"\n")
                self._taken, self._has_unshown = [], True
                yield item
            if self._is_paused:
                self._is_paused = self._has_unshown = False
                yield PAUSE

    def _item(self, raw: bytes, starts_line: bool) -> ParsedFile | OtherText:
        problem, self._problem = self._problem, None
        if starts_line and _MAY_START(raw):
            if raw.startswith(_OWN_TITLES):
                self._has_titles = True
            elif parsed := self._file(raw):
                return parsed
        if self._has_titles:
            self._implied_header = None
        self._graph.read(raw)
        problem, self._problem = problem or self._problem, None
        return OtherText(raw, problem)

    def _next(self, may_end_file: bool = False) -> bytes:
        """A pause matters only if there is something to show. Otherwise we wait it out."""
        if self._put_back:
            return self._put_back.pop()
        while (line := next(self._lines, b"")) is None:
            if self._has_unshown or may_end_file:
                self._is_paused = True
                raise _PausedError
        return line

    def _take(self, may_end_file: bool = False) -> bytes:
        """The next line without the graph's margin; nothing if it has none, or there is none."""
        raw = self._next(may_end_file)
        self._taken.append(raw)
        if not self._margin:
            return raw
        if raw.startswith(self._margin):
            return raw[len(self._margin) :]
        return self._graph.without_margin(raw)

    def _take_if_there(self) -> bytes:
        """The next line, or nothing at a pause: for use below a file that is whole as it is."""
        try:
            if not self._is_paused:
                return self._take(may_end_file=True)
        except _PausedError:
            pass
        self._taken.append(b"")
        return b""

    def _take_header(self, may_be_absent: bool = False) -> bytes | None:
        line = self._take_if_there() if may_be_absent else self._take()
        if not line or len(line) > _LONGEST_HEADER:
            return None
        return _unmarked(line).removesuffix(b"\n").removesuffix(b"\r")

    def _keep(self, count: int) -> None:
        """Put back all that was taken but the first `count` lines."""
        self._put_back += filter(None, reversed(self._taken[count:]))
        del self._taken[count:]

    def _file(self, first: bytes) -> ParsedFile | None:
        """The file that starts at this line. If none does, only this line is used up."""
        is_at_edge = _unmarked(first[:40]).startswith(_STARTS)
        self._margin = b"" if is_at_edge else self._graph.margin_of(first)
        self._put_back.append(first)
        if _unmarked(first[len(self._margin) :][:40]).startswith(b"@@"):
            header, has_hunks = self._implied_header, True
        else:
            header = Header()
            has_hunks = self._header(header)
        found = list(self._hunks()) if header and has_hunks else []
        if not header or not (found or header.stands_alone):
            self._put_back += filter(None, reversed(self._taken))
            self._taken = [self._put_back.pop()]
            self._problem = self._problem or (header.problem if header else None)
            self._has_titles |= bool(header and header.names_files)
            return None
        self._has_titles |= header.names_files
        self._implied_header = header if self._is_paused or not self._has_titles else None
        hunks, sources = [hunk for hunk, _ in found], [source for _, source in found]
        old, new = header.files(any(h.old for h in hunks), any(h.new for h in hunks))
        is_crlf = bool(sources) and self._taken[sources[0].first - 1].endswith(b"\r\n")
        return ParsedFile(old, new, header, hunks, sources, self._taken, self._margin, is_crlf)

    def _header(self, header: Header) -> bool:
        """Whether hunks should follow."""
        line = self._take_header() or b""
        if line.startswith(_GIT_STARTS):
            header.read_git_line(line)
            while header.read_field(line := self._take_header(header.may_be_whole) or b""):
                pass
        elif line.startswith(b"diff "):
            header.is_from_trees = True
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
            if data is None or not re.fullmatch(_BINARY_DATA, data):
                self._keep(len(self._taken) - 1)
                return
            blocks -= not data
        is_summary = line.startswith(b"Binary")
        if is_summary and self._take_header(may_be_absent=True) != b"GIT binary patch omitted":
            self._keep(len(self._taken) - 1)

    def _hunks(self) -> Iterator[tuple[TextHunk, HunkSource]]:
        has_whole_hunk = False
        while not self._is_paused:
            count = len(self._taken)
            try:
                found = self._hunk(has_whole_hunk)
            except _PausedError:
                if not has_whole_hunk:
                    raise
                found = None
            except MalformedHunkError as error:
                self._problem, found = str(error), None
            if not found:
                self._keep(count)
                return
            has_whole_hunk = True
            yield found

    def _hunk(self, follows_another: bool) -> tuple[TextHunk, HunkSource] | None:
        """The hunk that starts at the next line, if one does. Raises MalformedHunkError."""
        line = self._take(follows_another)
        text = _unmarked(line).removesuffix(b"\n").removesuffix(b"\r") if b"@@ " in line else b""
        if not (header := read_header(text)):
            if text.startswith(b"@@ -"):
                raise MalformedHunkError("a hunk's header is malformed")
            return None
        first, clean = len(self._taken), line_cleaner(line)
        room = MAX_HUNK_SIZE if self._bounded else sys.maxsize

        def take() -> bytes:
            nonlocal room
            line = self._take(follows_another)
            room -= len(line)
            if room < 0 or (self._bounded and len(line) >= MAX_LINE):
                raise MalformedHunkError("it is too large")
            return clean(line) if clean else line

        try:
            if self._bounded and sum(size for _, size in header.ranges) > MAX_HUNK_LINES:
                raise MalformedHunkError("it is too large")
            lines = read_lines(header, take)
            if uncolored(self._take_if_there()[:20]).startswith(b"\\ ") and lines:
                lines.append((b"\\", b""))
            else:
                self._keep(len(self._taken) - 1)
            return as_hunk(header, lines), HunkSource(first, lines)
        except MalformedHunkError as error:
            raise MalformedHunkError(f"the hunk {header.text} is malformed: {error}") from None
