"""Naming the characters of a change that the eye cannot see."""

import unicodedata
from collections.abc import Sequence

from ...engine.runs import common_ends
from ...text.tokens import TELLING_START, split_words

# Cyrillic and Greek letters, and dashes, that common fonts draw as these.
_ALIKE = str.maketrans(
    "аеорсухіјѕԁһԛԝАВЕКМНОРСТХУІЈЅοΑΒΕΖΗΙΚΜΝΟΡΤΥΧ\u2010\u2011\u2012\u2013\u2212",
    "aeopcyxijsdhqwABEKMHOPCTXYIJSoABEZHIKMNOPTYX-----",
    "\u200c\u200d\u034f" + "".join(map(chr, range(0xFE00, 0xFE10))),
)
# So many phrases to an edit, and characters to a phrase: more would bury the change itself.
_MOST_NAMED = 3


def look_alikes(removed: Sequence[str], added: Sequence[str]) -> list[str]:
    """A phrase for each word that gave way to one drawn the same. Takes the changed stretches."""
    if len(removed) == len(added):
        pairs = list(zip(removed, added))
    else:
        by_looks = {_drawn(text): text for text in removed}
        pairs = [(by_looks[looks], text) for text in added if (looks := _drawn(text)) in by_looks]
    phrases: dict[str, None] = {}
    for was, now in pairs:
        if was.isascii() and now.isascii():
            continue
        old, new = split_words(was[:TELLING_START]), split_words(now[:TELLING_START])
        for twin, word in zip(old, new) if len(old) == len(new) else ():
            if twin != word and _drawn(twin) == _drawn(word):
                phrases[_phrase(twin, word)] = None
    return list(phrases)[:_MOST_NAMED]


def _phrase(old: str, new: str) -> str:
    head, tail = common_ends(old, new)
    # A mark is named with its letter.
    head -= bool(head) and head + tail == min(len(old), len(new))
    was, now = _names(old[head : len(old) - tail]), _names(new[head : len(new) - tail])
    return f"look-alike: {was} became {now}"


def _drawn(word: str) -> str:
    return word if word.isascii() else unicodedata.normalize("NFKD", word).translate(_ALIKE)


def _names(text: str) -> str:
    if len(text) > _MOST_NAMED:
        text = "".join(dict.fromkeys(letter for letter in text if not letter.isascii())) or text
    names = (f"U+{ord(c):04X} {unicodedata.name(c, '')}".rstrip() for c in text[:_MOST_NAMED])
    return " + ".join(names) or "nothing"
