"""Guessing a legacy encoding, from as little as one word.

A statistical detector needs sentences. So the sample is first read in each common encoding, and the
readings with the fewest oddities are kept (oddities.py). Windows-1252 wins if it is among them,
since it is the commonest by far. Chardet chooses among the rest.
"""

import codecs
import re

from .oddities import ODDITIES, has_kana

WESTERN = "cp1252"
# In the order in which they win a tie. Chardet's fifty other encodings are rarer than its mistakes.
CANDIDATES = list(ODDITIES)
# Chardet's names, where they differ. We take each family's wider codec, since we judge a sample.
_CHARDET_NAMES = {"euc_jp": "euc_jis_2004", "cp950": "big5hkscs"}
# Readings whose oddities differ by no more than one in this many high bytes are as good as each
# other: a long text has some names and symbols that no rule foresees.
_BYTES_PER_ODDITY = 25
# To displace an equally good Western reading, another needs so many high bytes. To displace the
# usual encoding of a script, it needs this many times chardet's confidence. benchmarks/guesses.py
# set both.
_FAVOURED = WESTERN, "cp1250", "cp1251"
_LEAST_HIGH_BYTES, _LEAST_LEAD = 3, 1.45


def is_plainly_another_script(sample: bytes, encoding: str) -> bool:
    """Whether nothing is odd in this reading, which is then better than UTF-8 with stray bytes."""
    text = sample.decode(encoding, "replace")
    return bool(re.search("[\u0370-\u1fff\u3000-\ud7ff]{2}", text)) and not ODDITIES[encoding](text)


def guess(sample: bytes, *files: bytes) -> str:
    """The likeliest encoding of the sample that can read the whole files without loss."""
    oddities = {
        name: count(sample.decode(name, "replace"))
        for name, count in ODDITIES.items()
        if round_trips(sample, name)
    }
    high_bytes = len(re.findall(rb"[\x80-\xff]", sample))
    tolerated = min(oddities.values(), default=0) + high_bytes // _BYTES_PER_ODDITY
    best = [name for name, count in oddities.items() if count <= tolerated]
    if WESTERN in best and high_bytes < _LEAST_HIGH_BYTES:
        return WESTERN
    if len({sample.decode(name, "replace") for name in best}) > 1:
        best = _ranked(best, sample)
    return next((name for name in best if all(round_trips(data, name) for data in files)), WESTERN)


def _ranked(names: list[str], sample: bytes) -> list[str]:
    from chardet import detect_all

    ours = {_CHARDET_NAMES.get(name, name): name for name in names}
    included = [*ours, WESTERN]  # chardet warns if it cannot fall back on that
    answers = detect_all(
        sample, ignore_threshold=True, compat_names=False, include_encodings=included
    )
    confidence = dict.fromkeys(names, 0.0)
    for answer in reversed(answers):
        if answer["encoding"] and (name := ours.get(codecs.lookup(answer["encoding"]).name)):
            confidence[name] = answer["confidence"] * (_LEAST_LEAD if name in _FAVOURED else 1)
    return sorted(names, key=lambda name: (not _is_japanese(sample, name), -confidence[name]))


def _is_japanese(sample: bytes, name: str) -> bool:
    """Kana take two rows of about ninety, so other text seldom reads as much of them by chance."""
    return name in ("cp932", "euc_jp") and has_kana(sample.decode(name, "replace"))


def round_trips(data: bytes, encoding: str) -> bool:
    """An encoding that reads two spellings as one letter could hide a change."""
    try:
        return data.decode(encoding, "surrogateescape").encode(encoding, "surrogateescape") == data
    except UnicodeError:
        return False
