"""What a reader takes for one character, and how many cells it fills.

wcwidth takes longer to import than the rest of the program, so ASCII text never loads it.
"""

from collections.abc import Sequence
from functools import lru_cache


def clusters(text: str) -> Sequence[str]:
    """The grapheme clusters: `text` itself if each is one code point."""
    if text.isascii() or not any(map(_can_join, set(text))):
        return text
    from wcwidth import iter_graphemes

    return list(iter_graphemes(text))


@lru_cache(maxsize=1 << 14)
def _can_join(character: str) -> bool:
    from wcwidth import iter_graphemes

    probe = f"a{character}{character}a"
    return len(list(iter_graphemes(probe))) < len(probe)


@lru_cache(maxsize=1 << 14)
def cluster_width(cluster: str) -> int:
    from wcwidth import wcswidth

    return max(0, wcswidth(cluster))


def text_width(text: str) -> int:
    """The cells that printable text fills."""
    return len(text) if text.isascii() else sum(map(cluster_width, clusters(text)))
