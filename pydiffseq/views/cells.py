"""Text as cells on a screen: made safe to show. Wrapping and colour come later."""

from functools import lru_cache
from operator import itemgetter
from typing import NamedTuple

from ..text.graphemes import cluster_width, clusters, text_width

# (text, role, highlight). The role is a kind of syntax, one of those below, or "" for plain text. A
# span is a bare tuple because the pager makes and paints one for nearly every token.
Span = tuple[str, str, bool]
_TEXT = itemgetter(0)
# The role of what we draw in place of something that cannot be shown as it is.
SYMBOL = "symbol"
# White space that is shown without drawing the eye, and the count that stands for folded text.
QUIET, ELIDED = "quiet", "elided"
# The role of text that a search has found.
FOUND = "found"
_REVEALING = frozenset((SYMBOL, QUIET))

# Needed inside emoji and in Persian and Indic words; a symbol anywhere else.
_JOINERS = frozenset("\u200c\u200d")
_BLACK_FLAG = "\U0001f3f4"  # starts the flags that are spelled with tag characters
# Letters that draw nothing.
_FILLERS = frozenset("\u115f\u1160\u3164\uffa0")


class Glyphs(NamedTuple):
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
    """Lays text out for output in the given encoding."""

    def __init__(
        self, tabsize: int, encoding: str, ascii_glyphs: bool = False, keeps_spacing: bool = False
    ) -> None:
        """If it `keeps_spacing`, spaces and tabs stay as they are, for a browser to lay out."""
        self.tabsize, self._encoding, self._keeps_spacing = tabsize, encoding, keeps_spacing
        unicode = not ascii_glyphs and _can_encode("".join(_UNICODE_GLYPHS), encoding)
        self.glyphs = _UNICODE_GLYPHS if unicode else _ASCII_GLYPHS

    def safe(self, text: str) -> str:
        """A name or a message as printable text on one line."""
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
        """The spans with tabs expanded, and symbols for whatever is not printable.

        White space is spelled out too where its role is SYMBOL or QUIET.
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
        if text.isascii():
            return text.isprintable()
        return (
            text.isprintable()
            and _can_encode(text, self._encoding)
            and _FILLERS.isdisjoint(text)
            and all(map(cluster_width, clusters(text[:16])[:1]))
        )

    def _replacement(self, cluster: str, column: int, revealing: bool) -> str | None:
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
        code = ord(character)
        if 32 <= code < 127:
            return character
        if code < 128:
            # Not Unicode's control pictures: common terminal fonts lack them.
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
