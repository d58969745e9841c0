"""What a reader takes for one character, and how many cells it fills.

wcwidth takes longer to import than the rest of the program, so everyday text never loads it.
"""

from collections.abc import Sequence
from functools import lru_cache

# Characters that fill one cell and join nothing: Latin, Greek, Cyrillic, punctuation, arrows and
# box drawing. A test holds these to wcwidth's answers.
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
# The characters met so far that join nothing.
_LONERS: set[str] = set()


def _is_simple(cluster: str) -> bool:
    return len(cluster) == 1 and any(first <= cluster <= last for first, last in SIMPLE_RANGES)


def clusters(text: str) -> Sequence[str]:
    """The grapheme clusters: `text` itself if each is one code point."""
    if text.isascii() or _LONERS.issuperset(text):
        return text
    if not any(map(_can_join, characters := set(text))):
        _LONERS.update(characters)
        return text
    from wcwidth import iter_graphemes

    return list(iter_graphemes(text))


@lru_cache(maxsize=1 << 14)
def _can_join(character: str) -> bool:
    if character.isascii() or _is_simple(character):
        return False
    from wcwidth import iter_graphemes

    probe = f"a{character}{character}a"
    return len(list(iter_graphemes(probe))) < len(probe)


@lru_cache(maxsize=1 << 14)
def cluster_width(cluster: str) -> int:
    if _is_simple(cluster):
        return 1
    from wcwidth import wcswidth

    return max(0, wcswidth(cluster))


def text_width(text: str) -> int:
    """The cells that printable text fills."""
    return len(text) if text.isascii() else sum(map(cluster_width, clusters(text)))
