"""Describe changes that are invisible because the old and new characters look the same."""

import unicodedata
from collections.abc import Sequence

from ...engine.runs import common_ends
from ...text.tokens import SCANNED_CHARACTERS, split_words

# This maps Cyrillic and Greek letters and dashes to their ASCII look-alikes, and deletes invisible
# joiners and variation selectors.
_ALIKE = str.maketrans(
    "аеорсухіјѕԁһԛԝАВЕКМНОРСТХУІЈЅοΑΒΕΖΗΙΚΜΝΟΡΤΥΧ\u2010\u2011\u2012\u2013\u2212",
    "aeopcyxijsdhqwABEKMHOPCTXYIJSoABEZHIKMNOPTYX-----",
    "\u200c\u200d\u034f" + "".join(map(chr, range(0xFE00, 0xFE10))),
)
# This limits the notes for an edit, and the characters in a note. More would bury the change.
_MOST_NAMED = 3


def look_alikes(removed: Sequence[str], added: Sequence[str]) -> list[str]:
    """Return up to three notes that name the characters which were replaced by look-alikes.

    `removed` and `added` are the changed substrings. A note reads like `look-alike: U+0061 LATIN
    SMALL LETTER A became U+0430 CYRILLIC SMALL LETTER A`.
    """
    if len(removed) == len(added):
        pairs = list(zip(removed, added))
    else:
        by_looks = {_drawn(text): text for text in removed}
        pairs = [(by_looks[looks], text) for text in added if (looks := _drawn(text)) in by_looks]
    phrases: dict[str, None] = {}
    for was, now in pairs:
        if was.isascii() and now.isascii():
            continue
        old, new = split_words(was[:SCANNED_CHARACTERS]), split_words(now[:SCANNED_CHARACTERS])
        if len(old) != len(new):
            continue
        for twin, word in zip(old, new):
            if twin != word and _drawn(twin) == _drawn(word):
                phrases[_phrase(twin, word)] = None
    return list(phrases)[:_MOST_NAMED]


def _phrase(old: str, new: str) -> str:
    """Return `look-alike: X became Y` for two words that look the same.

    X and Y are the code points and Unicode names of the characters that differ.
    """
    head, tail = common_ends(old, new)
    # If a character was only added or removed, such as an accent, the one before it is named too.
    if head and head + tail == min(len(old), len(new)):
        head -= 1
    was, now = _names(old[head : len(old) - tail]), _names(new[head : len(new) - tail])
    return f"look-alike: {was} became {now}"


def _drawn(word: str) -> str:
    """Return a form of the text that is equal for strings that look the same on screen."""
    return word if word.isascii() else unicodedata.normalize("NFKD", word).translate(_ALIKE)


def _names(text: str) -> str:
    """Return the code points and Unicode names of the first few characters, or `nothing`.

    In a longer text, the characters outside ASCII are the ones that are named.
    """
    if len(text) > _MOST_NAMED:
        text = "".join(dict.fromkeys(letter for letter in text if not letter.isascii())) or text
    names = (f"U+{ord(c):04X} {unicodedata.name(c, '')}".rstrip() for c in text[:_MOST_NAMED])
    return " + ".join(names) or "nothing"
