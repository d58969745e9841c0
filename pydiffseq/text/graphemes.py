"""Split text into grapheme clusters, and measure it in screen cells.

A grapheme cluster is what a reader sees as one character, such as a letter with its combining
accents. The wcwidth package knows these rules but is slow to import, so common characters are
handled without it.
"""

from collections.abc import Sequence
from functools import lru_cache

# Characters that fill one cell and never combine with a neighbour: Latin (including Vietnamese),
# Greek, Cyrillic, punctuation, common symbols and box drawing. A test checks them against wcwidth.
SIMPLE_RANGES = (
    (" ", "~"),
    ("\xa0", "\xac"),
    ("\xae", "\u02ff"),
    ("\u0370", "\u0482"),
    ("\u048a", "\u052f"),
    ("\u1e00", "\u1ffe"),
    ("\u2010", "\u2027"),
    ("\u202f", "\u205e"),
    ("\u20a0", "\u20bf"),
    ("\u2100", "\u22ff"),
    ("\u2500", "\u257f"),
)
# A cache of the characters seen so far that never combine with a neighbour.
_NON_JOINING: set[str] = set()


def _is_simple(cluster: str) -> bool:
    """Return True for a single character in SIMPLE_RANGES."""
    return len(cluster) == 1 and any(first <= cluster <= last for first, last in SIMPLE_RANGES)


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
    if character.isascii() or _is_simple(character):
        return False
    from wcwidth import iter_graphemes

    probe = f"a{character}{character}a"
    return len(list(iter_graphemes(probe))) < len(probe)


@lru_cache(maxsize=1 << 14)
def cluster_width(cluster: str) -> int:
    """Return the number of cells that a grapheme cluster fills: 0 for a control character."""
    if _is_simple(cluster):
        return 1
    from wcwidth import wcswidth

    return max(0, wcswidth(cluster))


def text_width(text: str) -> int:
    """Return the number of cells that printable text fills."""
    return len(text) if text.isascii() else sum(map(cluster_width, clusters(text)))
