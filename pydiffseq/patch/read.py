"""Read a stream of unified diffs, and the other text that stands between them.

Each line of the input comes out exactly once, in order: in a file's `raw` lines, or as other text.
The reader tries to parse a file wherever one could start, and puts the lines back if that fails.
"""

import codecs
import re
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from ..compare.hunks import PatchText, TextHunk
from ..compare.model import CUT_SHORT, PAUSE, File, OtherText
from ..text.escapes import uncolored
from .cursor import Cursor, PausedError
from .overrun import could_be_in_hunk
from .read_header import Header
from .read_hunk import (
    Cleaner,
    HunkHeader,
    MalformedHunkError,
    MiscountedHunkError,
    SignedLine,
    add_line,
    as_hunk,
    is_within_counts,
    line_cleaner,
    read_header,
    read_lines,
)
from .recount import uncounted_lines

# A hunk that exceeds one of these is passed on as other text, which bounds the pager's memory.
MAX_LINE = 8 << 20  # bytes
MAX_HUNK_LINES, MAX_HUNK_SIZE = 1_000_000, 128 << 20

# In bytes: room for two paths of the greatest length.
_LONGEST_HEADER = 10_000
_GIT_STARTS = b"diff --git ", b"diff --cc ", b"diff --combined "
_STARTS = b"diff ", b"--- ", b"Index: ", b"Binary ", b"@@ "
_MAY_START = re.compile(rb"diff |--- |Index: |Binary files |@@ -|\xe2\x94\x81|== ").search
_BINARY_DATA = rb"(?:literal|delta) [0-9]+|[A-Za-z](?:[!-~]{5})+|"
# How a title starts in our own views. We meet those when we are git's external diff and its pager.
_OWN_RULES = "━━ ".encode(), b"== "
_OWN_TITLES = (
    b"\x1b[0;1;3",
    b"\x1b[0;38;",
    b"\x1b[0;2m",
    *_OWN_RULES,
    *(b"diff " + rule for rule in _OWN_RULES),
)


class HunkSource(NamedTuple):
    """A hunk's lines in the order of the patch, and where they are among the file's raw lines."""

    first: int  # The index in `ParsedFile.raw` of the line below the hunk's header.
    lines: list[SignedLine]


class ParsedFile(NamedTuple):
    """One file of a patch, not yet decoded. It holds only plain data, so it can be pickled."""

    old: File
    new: File
    header: Header
    hunks: list[TextHunk]  # Their lines are bytes.
    sources: list[HunkSource]  # One for each hunk.
    raw: list[bytes]  # Every line of the file's patch, exactly as it came.
    margin: bytes  # What `git log --graph` drew to the left of it.
    is_crlf: bool  # Whether the patch itself, headers included, has CRLF line ends.
    remarks: tuple[str, ...] = ()  # What is wrong with a patch that was read all the same.

    @property
    def lines(self) -> PatchText:
        """Return the undecoded hunks, in a form that can count its added and removed lines."""
        return PatchText(self.hunks)


_Hunk = tuple[TextHunk, HunkSource]


def read_patch(
    lines: Iterable[bytes | None], for_display: bool = True
) -> Iterator[ParsedFile | OtherText]:
    """Yield each file of a patch, and each line between the files as OtherText.

    A None among the `lines` means that the input paused: the complete hunks so far are yielded, and
    then PAUSE. A line that is longer than MAX_LINE may come in pieces.

    With `for_display`, a hunk that is too large becomes other text, and one that is cut short or
    has wrong counts is read with a remark. Without it there is no limit, and a damaged hunk becomes
    other text with a `problem`.
    """
    return _Reader(Cursor(iter(lines)), for_display).read()


def _header_text(line: bytes) -> bytes:
    """Return a header line without its colours, its line end, or an editor's byte-order mark."""
    return uncolored(line).removeprefix(codecs.BOM_UTF8).removesuffix(b"\n").removesuffix(b"\r")


class _Reader:
    def __init__(self, cursor: Cursor, for_display: bool) -> None:
        self._cursor, self._for_display = cursor, for_display
        self._problem: str | None = None  # Why the next line of other text was not read as a diff.
        self._remarks: list[str] = []  # For the current file.
        self._has_seen_names = False  # Whether any header or title has named a file yet.
        # The header for a hunk that has none above it. That is an empty one in a patch of bare
        # hunks, the current file's after a pause, and otherwise None.
        self._implied_header: Header | None = Header()

    def read(self) -> Iterator[ParsedFile | OtherText]:
        cursor, starts_line = self._cursor, True
        while True:
            try:
                if not (raw := cursor.next_raw()):
                    return
                item = self._item(raw, starts_line)
            except PausedError:
                cursor.keep(0)
            else:
                starts_line = not isinstance(item, OtherText) or raw.endswith(b"\n")
                cursor.taken, cursor.has_unshown = [], True
                yield item
            if cursor.is_paused:
                cursor.is_paused = cursor.has_unshown = False
                yield PAUSE

    def _item(self, raw: bytes, starts_line: bool) -> ParsedFile | OtherText:
        """Return the file that starts at this line, or else the line as other text."""
        problem, self._problem = self._problem, None
        if starts_line and _MAY_START(raw):
            if raw.startswith(_OWN_TITLES):
                self._has_seen_names = True
            elif parsed := self._file(raw):
                return parsed
        if self._has_seen_names:
            self._implied_header = None
        self._cursor.graph.read(raw)
        problem, self._problem = problem or self._problem, None
        return OtherText(raw, problem)

    def _file(self, first: bytes) -> ParsedFile | None:
        """Read the file that starts at this line. If none does, consume only the line."""
        cursor = self._cursor
        is_at_edge = _header_text(first[:40]).startswith(_STARTS)
        cursor.margin = b"" if is_at_edge else cursor.graph.margin_of(first)
        cursor.put_back(first)
        if _header_text(first[len(cursor.margin) :][:40]).startswith(b"@@"):
            header, expects_hunks = self._implied_header, True
        else:
            header = Header()
            expects_hunks = self._read_header(header)
        self._remarks = []
        found = list(self._hunks()) if header and expects_hunks else []
        if header and self._for_display and self._is_cut_short(header, bool(found)):
            self._remarks.append(CUT_SHORT)
        if not header or not (found or header.stands_alone or self._remarks):
            cursor.keep(0)
            cursor.next_raw()
            self._problem = self._problem or (header.problem if header else None)
            self._has_seen_names |= bool(header and header.names_files)
            return None
        self._has_seen_names |= header.names_files
        self._implied_header = header if cursor.is_paused or not self._has_seen_names else None
        hunks, sources = [hunk for hunk, _ in found], [source for _, source in found]
        old, new = header.files(any(h.old for h in hunks), any(h.new for h in hunks))
        raw, remarks = cursor.taken, tuple(dict.fromkeys(self._remarks))
        is_crlf = bool(sources) and raw[sources[0].first - 1].endswith(b"\r\n")
        return ParsedFile(old, new, header, hunks, sources, raw, cursor.margin, is_crlf, remarks)

    def _is_cut_short(self, header: Header, has_hunks: bool) -> bool:
        """Return True if the input ends within an added line, or in or just below a header."""
        cursor = self._cursor
        if has_hunks and not cursor.taken[-1].endswith(b"\n"):
            # Bare hunks come from a web service or a chat, which trim the last line end.
            return header.names_files and uncolored(cursor.taken[-1]).startswith(b"+")
        if not (self._problem if has_hunks else header.problem and not header.stands_alone):
            return False
        count = len(cursor.taken)
        cursor.take_if_ready()  # The line that could not be read.
        cursor.take_if_ready()
        is_at_end = not (cursor.taken[-1] or cursor.is_paused)
        cursor.keep(count)
        return is_at_end

    def _take_header(self, may_be_absent: bool = False) -> bytes | None:
        """Take a line as header text. Return None if there is none, or it is too long for one."""
        line = self._cursor.take_if_ready() if may_be_absent else self._cursor.take()
        return _header_text(line) if 0 < len(line) <= _LONGEST_HEADER else None

    def _read_header(self, header: Header) -> bool:
        """Read a file's header into `header`, and return True if hunks should follow it."""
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
            self._skip_binary_data(line)
            return False
        count = len(self._cursor.taken)
        if line.startswith(b"--- ") and (below := self._take_header() or b"").startswith(b"+++ "):
            header.read_labels(line[4:], below[4:])
            return True
        self._cursor.keep(max(1, count - 1))
        return False

    def _skip_binary_data(self, line: bytes) -> None:
        """Consume git's encoded contents below `line`: two blocks, each ended by a blank line."""
        cursor = self._cursor
        blocks = 2 if line == b"GIT binary patch" else 0
        while blocks:
            data = self._take_header()
            if data is None or not re.fullmatch(_BINARY_DATA, data):
                cursor.keep(len(cursor.taken) - 1)
                return
            if not data:
                blocks -= 1
        is_summary = line.startswith(b"Binary")
        if is_summary and self._take_header(may_be_absent=True) != b"GIT binary patch omitted":
            cursor.keep(len(cursor.taken) - 1)

    def _hunks(self) -> Iterator[_Hunk]:
        """Yield a file's hunks, up to a pause or the first line that starts no readable hunk."""
        has_whole_hunk = False
        while not self._cursor.is_paused:
            count = len(self._cursor.taken)
            try:
                found = self._hunk(has_whole_hunk)
            except PausedError:
                if not has_whole_hunk:
                    raise
                found = None
            except MalformedHunkError as error:
                self._problem, found = str(error), None
            if not found:
                self._cursor.keep(count)
                return
            has_whole_hunk = True
            yield found

    def _hunk(self, follows_another: bool) -> _Hunk | None:
        """Read the hunk that starts at the next line, if one does. Raise MalformedHunkError."""
        line = self._cursor.take(follows_another)
        text = _header_text(line) if b"@@ " in line else b""
        if not (header := read_header(text)):
            if text.startswith(b"@@ -"):
                raise MalformedHunkError("a hunk's header is malformed")
            return None
        try:
            if self._for_display and sum(size for _, size in header.ranges) > MAX_HUNK_LINES:
                raise MalformedHunkError("it is too large")
            return self._hunk_below(header, line_cleaner(line), follows_another)
        except MalformedHunkError as error:
            raise MalformedHunkError(f"the hunk {header.text} is malformed: {error}") from None

    def _hunk_below(self, header: HunkHeader, clean: Cleaner | None, may_end_file: bool) -> _Hunk:
        """Read a hunk's lines by its counts; or for display, if those are wrong, by their form."""
        cursor = self._cursor
        first, room = len(cursor.taken), MAX_HUNK_SIZE

        def take() -> bytes:
            nonlocal room
            line = cursor.take(may_end_file)
            room -= len(line)
            if self._for_display and (room < 0 or len(line) >= MAX_LINE):
                raise MalformedHunkError("it is too large")
            return clean(line) if clean else line

        try:
            lines = read_lines(header, take)
        except MiscountedHunkError:
            cursor.keep(first)
            below = self._peek_signed_lines(lambda: cursor.take(may_end_file))
            if recounted := self._recounted(header, clean, [], below):
                return recounted
            raise
        next_line = uncolored(cursor.take_if_ready()[:20])
        if next_line.startswith(b"\\ ") and lines:
            lines.append((b"\\", b""))
        else:
            cursor.keep(len(cursor.taken) - 1)
        # The rows that a graph draws between commits could be mistaken for context.
        if could_be_in_hunk(next_line) and not cursor.margin:
            below = self._peek_signed_lines(cursor.take_if_ready)
            if not cursor.is_paused and (recounted := self._recounted(header, clean, lines, below)):
                return recounted
        return as_hunk(header, lines), HunkSource(first, lines)

    def _peek_signed_lines(self, take: Callable[[], bytes]) -> list[bytes]:
        """Return the coming signed or blank lines and the one after them, without consuming them.

        Return an empty list if they are too many for a hunk, or if we are not reading for display.
        """
        count, room = len(self._cursor.taken), MAX_HUNK_SIZE
        lines: list[bytes] = []
        while self._for_display and (not lines or could_be_in_hunk(uncolored(lines[-1][:40]))):
            lines.append(take())
            room -= len(lines[-1])
            if room < 0 or len(lines[-1]) >= MAX_LINE or len(lines) > MAX_HUNK_LINES:
                lines = []
                break
        self._cursor.keep(count)
        return lines

    def _recounted(
        self,
        header: HunkHeader,
        clean: Cleaner | None,
        counted: list[SignedLine],
        below: list[bytes],
    ) -> _Hunk | None:
        """Consume the lines of `below` that continue a hunk, note a remark, and return the hunk.

        `counted` are the hunk's lines so far. Return None, and consume nothing, unless some lines
        certainly continue it.
        """
        count = uncounted_lines(below, bool(counted), is_colored=bool(clean)) if below else 0
        if not count:
            return None
        lines = counted.copy()
        try:
            for line in below[:count]:
                add_line(lines, clean(line) if clean else line, len(header.ranges) - 1)
            is_cut = not below[count].endswith(b"\n") and is_within_counts(header, lines)
            hunk = as_hunk(header, lines, is_cut)
        except MalformedHunkError:
            return None
        source = HunkSource(len(self._cursor.taken) - len(counted), lines)
        for _ in range(count):
            self._cursor.take()
        self._remarks.append(CUT_SHORT if is_cut else f"the counts in {header.text} are wrong")
        return hunk, source
