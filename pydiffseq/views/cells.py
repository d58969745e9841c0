"""Making text safe to show on a screen, before it is wrapped or coloured.

All text from a user's files passes through here. Control characters, invisible characters and
undecodable bytes are replaced by visible symbols, so that a file cannot send escape sequences to
the terminal or hide a change. A cell is one column of the screen.
"""

from functools import lru_cache
from operator import itemgetter
from typing import NamedTuple

from ..text.graphemes import cluster_width, clusters, text_width

# A span is (text, role, highlight): text that is drawn in one style. The role is a kind of token
# such as "keyword", one of the roles below, or "" for ordinary text. `highlight` is True for the
# changed part of a line. It is a bare tuple for speed, since nearly every token gets one.
Span = tuple[str, str, bool]
_TEXT = itemgetter(0)
# The role of a visible stand-in for something that cannot be shown as it is.
SYMBOL = "symbol"
# The roles of whitespace that is shown faintly, and of the count that replaces elided text.
QUIET, ELIDED = "quiet", "elided"
# The role of text that a search has found.
FOUND = "found"
_REVEALING = frozenset((SYMBOL, QUIET))

# Zero-width joiners are needed in emoji and in Persian and Indic words. Elsewhere they are shown as
# symbols.
_JOINERS = frozenset("\u200c\u200d")
_BLACK_FLAG = "\U0001f3f4"  # starts the flags that are spelled with tag characters
# Letters that draw nothing.
_FILLERS = frozenset("\u115f\u1160\u3164\uffa0")


class Glyphs(NamedTuple):
    """The characters with which a view draws its own rules and symbols."""

    divider: str
    rule: str
    heavy_rule: str
    double_rule: str
    wrapped: str
    arrow: str
    space: str
    tab: str
    within: str
    ellipsis: str


_UNICODE_GLYPHS = Glyphs("│", "─", "━", "═", "↪", "→", "·", "→", "›", "…")
_ASCII_GLYPHS = Glyphs("|", "-", "=", "#", ">", "->", ".", ">", ">", "...")


class Cells:
    """Converts text to what can be shown safely in one output encoding."""

    def __init__(
        self, tabsize: int, encoding: str, ascii_glyphs: bool = False, keeps_spacing: bool = False
    ) -> None:
        """Choose Unicode glyphs if the encoding has them and `ascii_glyphs` is False.

        With `keeps_spacing`, spaces and tabs are left as they are, for a browser to display.
        """
        self.tabsize, self._encoding, self._keeps_spacing = tabsize, encoding, keeps_spacing
        unicode = not ascii_glyphs and _can_encode("".join(_UNICODE_GLYPHS), encoding)
        self.glyphs = _UNICODE_GLYPHS if unicode else _ASCII_GLYPHS

    def safe(self, text: str) -> str:
        """Return a name or a message as one line of printable text. A tab becomes `^I`."""
        spans = self.visible([(text.replace("\t", self._symbol("\t")), "", False)])
        return text_of(spans)

    def heading(self, path: list[str], width: int | None = None) -> str:
        """Return the labels of nested scopes as one safe line, outermost first.

        If the line would be wider than `width` cells, outer labels are dropped first, and then
        words from the end of the innermost one. An ellipsis stands for what was dropped.
        """
        separator, ellipsis = f" {self.glyphs.within} ", self.glyphs.ellipsis
        labels = [self.safe(label.expandtabs(1)) for label in path]
        text = separator.join(labels)
        while width is not None and labels and text_width(text) > width:
            if len(labels) > 1:
                del labels[0]
                text = separator.join([ellipsis, *labels])
            elif text != labels[0] and text.endswith(labels[0]):
                text = labels[0]
            elif " " in labels[0]:
                labels[0] = labels[0].rpartition(" ")[0]
                text = f"{labels[0]} {ellipsis}"
            else:
                return ""
        return text

    def visible(self, spans: list[Span], column: int = 0) -> list[Span]:
        """Return the spans with tabs expanded and unprintable characters replaced by symbols.

        In a span whose role is SYMBOL or QUIET, spaces and tabs are drawn as dots and arrows.
        `column` is where the first span starts, which decides the tab stops.
        """
        reveals = not _REVEALING.isdisjoint([role for _, role, _ in spans])
        if not reveals and self._is_plain(text_of(spans)):
            return spans
        shown: list[Span] = []
        for span in spans:
            text, role, highlight = span
            revealing = role in _REVEALING
            if not revealing and text.isascii() and text.replace("\t", "").isprintable():
                if not self._keeps_spacing:
                    lead = column % self.tabsize
                    text = (" " * lead + text).expandtabs(self.tabsize)[lead:]
                shown.append((text, role, highlight))
                column += len(text)
                continue
            if not revealing and self._is_plain(text):
                shown.append(span)
                column += text_width(text)
                continue
            plain: list[str] = []
            for cluster in clusters(text):
                symbol = self._replacement(cluster, column, revealing)
                if symbol is None:
                    plain.append(cluster)
                elif revealing or symbol.isspace():
                    plain.append(symbol)
                else:
                    shown += ("".join(plain), role, highlight), (symbol, SYMBOL, highlight)
                    plain = []
                column += text_width(symbol or cluster)
            shown.append(("".join(plain), role, highlight))
        return shown

    def _is_plain(self, text: str) -> bool:
        """Return True if the text can be shown exactly as it is."""
        if text.isascii():
            return text.isprintable()
        return (
            text.isprintable()
            and _can_encode(text, self._encoding)
            and _FILLERS.isdisjoint(text)
            and all(map(cluster_width, clusters(text[:16])[:1]))
        )

    def _replacement(self, cluster: str, column: int, revealing: bool) -> str | None:
        """Return what to draw in place of a grapheme cluster, or None if it can stay.

        If `revealing`, whitespace is replaced by visible glyphs too.
        """
        if self._keeps_spacing and cluster in (" ", "\t"):
            return None
        if cluster == "\t":
            start = self.glyphs.tab if revealing else " "
            return start.ljust(self.tabsize - column % self.tabsize)
        if cluster == " " and revealing:
            return self.glyphs.space
        if _is_printable(cluster, revealing) and _can_encode(cluster, self._encoding):
            return None
        return "".join(map(self._symbol, cluster))

    def _symbol(self, character: str) -> str:
        """Return a character in ASCII: `^[` for a control, `<FF>` for a byte, or `<U+202E>`."""
        code = ord(character)
        if 32 <= code < 127:
            return character
        if code < 128:
            # Caret notation is used because common terminal fonts lack Unicode's control pictures.
            return "^" + chr(code ^ 64)
        if 0xDC80 <= code <= 0xDCFF:
            return f"<{code - 0xDC00:02X}>"
        return f"<U+{code:04X}>"


def text_of(spans: list[Span]) -> str:
    return "".join(map(_TEXT, spans))


def _can_encode(text: str, encoding: str) -> bool:
    try:
        text.encode(encoding)
    except UnicodeEncodeError:
        return False
    return True


@lru_cache(maxsize=1 << 12)
def _is_printable(cluster: str, strictly: bool) -> bool:
    """Return True if a grapheme cluster draws something that a reader can see and trust.

    With `strictly`, only a single printable code point passes, so a no-break space does not.
    """
    if cluster.isascii():
        return cluster.isprintable()
    if not cluster_width(cluster) or cluster[0] in _FILLERS:
        return False
    if strictly:
        return len(cluster) == 1 and cluster.isprintable()
    if cluster[0].isspace():
        return len(cluster) == 1 and cluster not in "\x85\u2028\u2029"
    return all(
        character.isprintable()
        or (character in _JOINERS and not cluster[0].isascii())
        or (cluster[0] == _BLACK_FLAG and "\U000e0020" <= character <= "\U000e007f")
        for character in cluster
    )
