"""Split text into grapheme clusters, and measure it in screen cells.

A grapheme cluster is what a reader sees as one character, such as a letter with its combining
accents. The wcwidth package knows these rules but is slow to import, so common characters are
handled without it.
"""

from collections.abc import Sequence
from functools import lru_cache

# Common characters that never combine with a neighbour: the first and last of each range, and the
# cells that each fills. A test checks them against wcwidth.
SIMPLE_RANGES = (
    # Latin (including Vietnamese), Greek and Cyrillic
    (" ", "~", 1),
    ("\xa0", "\xac", 1),
    ("\xae", "\u02ff", 1),
    ("\u0370", "\u0482", 1),
    ("\u048a", "\u052f", 1),
    ("\u1e00", "\u1ffe", 1),
    # Punctuation, symbols, box drawing and check marks
    ("\u2010", "\u2027", 1),
    ("\u202f", "\u205e", 1),
    ("\u20a0", "\u20bf", 1),
    ("\u2100", "\u22ff", 1),
    ("\u2460", "\u25fc", 1),
    ("\u270e", "\u2727", 1),
    # Chinese, Japanese and Korean
    ("\u3000", "\u3029", 2),
    ("\u3041", "\u3096", 2),
    ("\u309b", "\u30ff", 2),
    ("\u4e00", "\u9fff", 2),
    ("\uac00", "\ud7a3", 2),
    ("\uff01", "\uff60", 2),
    # Emoji
    ("\u2705", "\u2705", 2),
    ("\u274c", "\u274c", 2),
    ("\U0001f300", "\U0001f320", 2),
    ("\U0001f337", "\U0001f37c", 2),
    ("\U0001f37e", "\U0001f393", 2),
    ("\U0001f442", "\U0001f4fc", 2),
    ("\U0001f4ff", "\U0001f53d", 2),
    ("\U0001f5fb", "\U0001f64f", 2),
    ("\U0001f680", "\U0001f6c5", 2),
)
# A cache of the characters seen so far that never combine with a neighbour.
_NON_JOINING: set[str] = set()


def _simple_width(cluster: str) -> int | None:
    """Return the width of a single character in SIMPLE_RANGES, or None for anything else."""
    widths = (width for first, last, width in SIMPLE_RANGES if first <= cluster <= last)
    return next(widths, None) if len(cluster) == 1 else None


def clusters(text: str) -> Sequence[str]:
    """Return the text's grapheme clusters. If each is one code point, this may be `text` itself."""
    if text.isascii() or _NON_JOINING.issuperset(text):
        return text
    characters = set(text)
    if not any(map(_can_join, characters)):
        _NON_JOINING.update(characters)
        return text
    from wcwidth import iter_graphemes

    return list(iter_graphemes(text))


@lru_cache(maxsize=1 << 14)
def _can_join(character: str) -> bool:
    """Return True if the character can form a cluster with a neighbouring letter or with itself."""
    if character.isascii() or _simple_width(character):
        return False
    from wcwidth import iter_graphemes

    probe = f"a{character}{character}a"
    return len(list(iter_graphemes(probe))) < len(probe)


@lru_cache(maxsize=1 << 14)
def cluster_width(cluster: str) -> int:
    """Return the number of cells that a grapheme cluster fills: 0 for a control character."""
    if width := _simple_width(cluster):
        return width
    from wcwidth import wcswidth

    return max(0, wcswidth(cluster))


def text_width(text: str) -> int:
    """Return the number of cells that printable text fills."""
    return len(text) if text.isascii() else sum(map(cluster_width, clusters(text)))
