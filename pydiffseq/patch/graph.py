"""The margin that `git log --graph`, `hg log -G` and `jj log` draw to the left of a patch."""

import re

from ..text.escapes import SGR_BYTES, uncolored
from ..text.tokens import as_text

# The second choice is a character for drawing boxes, in UTF-8.
_EDGE = rb"(?:[|\\/ _.:~-]|\xe2[\x94\x95][\x80-\xbf])"
_GITS_COMMIT = re.compile(r"([|\\/ _.:~-]*)\*[|\\/ _.:~-]* ").match
# Mercurial and Jujutsu put two spaces between the graph and a commit's text.
_OTHERS_COMMIT = r"((?:[|:+│╷├-][ ─-])*)[@ox_%○◆×◉●◌][ |:│╷]*  (?=\S)"
# In bytes. No graph is wider.
_WIDEST = 400


class Graph:
    """The margin is as wide as the row of the last commit shows."""

    def __init__(self) -> None:
        self._width = 0  # in characters

    def read(self, line: bytes) -> None:
        """Take note of a line of other text, which may be a commit's row."""
        start = line[:_WIDEST]
        found = _GITS_COMMIT(as_text(uncolored(start))) if b"*" in start else None
        if not found and start[:1] in b"@ox_%|:+\x1b\xe2\xc3" and b"  " in start:
            found = re.match(_OTHERS_COMMIT, as_text(uncolored(start)))
        # A star further right is a bullet in a commit's message.
        if found and len(found[1]) < self._width + 2:
            self._width = found.end()

    def margin_of(self, line: bytes) -> bytes:
        found = re.match(rb"(?:(?:%b)*%b){%d}" % (SGR_BYTES, _EDGE, self._width), line)
        return found[0] if found else b""

    def without_margin(self, line: bytes) -> bytes:
        """The line without the graph's margin; nothing if it has no margin."""
        if margin := self.margin_of(line):
            return line[len(margin) :]
        # Mercurial strips the spaces from the end of a row, and so shortens a blank line's margin.
        is_blank = line.endswith(b"\n") and re.fullmatch(rb"%b*\n" % _EDGE, line)
        return b"\n" if is_blank else b""
