"""Step through the lines of a patch, with look-ahead, graph margins and pauses in the input.

The margin is the drawing that `git log --graph`, `hg log -G` and `jj log` put to the left of every
line. A pause is a moment when the producer has nothing more for us yet, as when `git log -S`
searches for the next commit. Whatever is complete should then be shown without waiting.
"""

import re
from collections.abc import Iterator

from ..text.escapes import SGR_BYTES, uncolored
from ..text.tokens import as_text

# One character of a graph. The second alternative is a box-drawing character in UTF-8.
_EDGE = rb"(?:[|\\/ _.:~-]|\xe2[\x94\x95][\x80-\xbf])"
_GIT_COMMIT_ROW = re.compile(r"([|\\/ _.:~-]*)\*[|\\/ _.:~-]* ").match
# Mercurial and Jujutsu put two spaces between the graph and a commit's text.
_OTHER_COMMIT_ROW = r"((?:[|:+│╷├-][ ─-])*)[@ox_%○◆×◉●◌][ |:│╷]*  (?=\S)"
# In bytes. Only this much of a line is searched for a graph.
_WIDEST_GRAPH = 400


class PausedError(Exception):
    """The next line has not arrived yet, and there is something to show in the meantime."""


class Cursor:
    """A position in the input. Lines can be taken tentatively, and then put back.

    The input yields None for a pause. All methods use b"" to mean that there is no line.
    """

    def __init__(self, lines: Iterator[bytes | None]) -> None:
        self._lines = lines
        self._put_back: list[bytes] = []  # A stack: the next line is last.
        self.taken: list[bytes] = []  # The lines of the current file, exactly as they came.
        self.graph = Graph()
        self.margin = b""  # The graph's margin on the first line of the current file.
        self.is_paused = False
        self.has_unshown = False  # Whether the reader has yielded anything since the last pause.

    def next_raw(self, may_end_file: bool = False) -> bytes:
        """Return the next line as it came, without adding it to `taken`.

        At a pause, raise PausedError if something can be shown: either earlier output, or with
        `may_end_file` the current file. Otherwise wait for the line.
        """
        if self._put_back:
            return self._put_back.pop()
        while (line := next(self._lines, b"")) is None:
            if self.has_unshown or may_end_file:
                self.is_paused = True
                raise PausedError
        return line

    def take(self, may_end_file: bool = False) -> bytes:
        """Add the next line to `taken`, and return it without the graph's margin.

        Return b"" if a margin is expected and the line has none. Pauses are as for `next_raw`.
        """
        raw = self.next_raw(may_end_file)
        self.taken.append(raw)
        if not self.margin:
            return raw
        if raw.startswith(self.margin):
            return raw[len(self.margin) :]
        return self.graph.without_margin(raw)

    def take_if_ready(self) -> bytes:
        """Take the next line, or b"" at a pause. Use this where the file may be complete."""
        try:
            if not self.is_paused:
                return self.take(may_end_file=True)
        except PausedError:
            pass
        self.taken.append(b"")
        return b""

    def keep(self, count: int) -> None:
        """Keep the first `count` taken lines, and put the others back."""
        self._put_back += filter(None, reversed(self.taken[count:]))
        del self.taken[count:]

    def put_back(self, line: bytes) -> None:
        """Make `line` the next line."""
        self._put_back.append(line)


class Graph:
    """Tracks the width of a log's graph, which the row of the most recent commit shows."""

    def __init__(self) -> None:
        self._width = 0  # In characters.

    def read(self, line: bytes) -> None:
        """Update the width if this line, which is not part of a diff, is a commit's row."""
        start = line[:_WIDEST_GRAPH]
        found = _GIT_COMMIT_ROW(as_text(uncolored(start))) if b"*" in start else None
        if not found and start[:1] in b"@ox_%|:+\x1b\xe2\xc3" and b"  " in start:
            found = re.match(_OTHER_COMMIT_ROW, as_text(uncolored(start)))
        # A star further right is a bullet in a commit's message.
        if found and len(found[1]) < self._width + 2:
            self._width = found.end()

    def margin_of(self, line: bytes) -> bytes:
        """Return the line's margin with its colours, or b"" if it has none of the right width."""
        found = re.match(rb"(?:(?:%b)*%b){%d}" % (SGR_BYTES, _EDGE, self._width), line)
        return found[0] if found else b""

    def without_margin(self, line: bytes) -> bytes:
        """Return the rest of the line after its margin, or b"" if it has no margin."""
        if margin := self.margin_of(line):
            return line[len(margin) :]
        # Mercurial strips trailing spaces, and so shortens the margin of a blank line.
        is_blank = line.endswith(b"\n") and re.fullmatch(rb"%b*\n" % _EDGE, line)
        return b"\n" if is_blank else b""
