"""Guess a legacy encoding from as little as one word.

A statistical detector needs whole sentences. So the sample is first decoded in each common
encoding, and only the encodings that give the fewest oddities are kept (see oddities.py). Chardet
then ranks those. Windows-1252 is by far the most common, so it is favoured, and wins outright if
the sample has very few non-ASCII bytes.
"""

import codecs
import re

from .oddities import ODDITIES, has_kana

WESTERN = "cp1252"
# An earlier encoding wins a tie. Chardet's other encodings are left out, because a guess of one of
# them is more often wrong than right.
CANDIDATES = list(ODDITIES)
# Chardet's names, where they differ. These are the supersets that it reports for each family.
_CHARDET_NAMES = {"euc_jp": "euc_jis_2004", "cp950": "big5hkscs"}
# One extra oddity is tolerated for this many non-ASCII bytes, because a long text has some names
# and symbols that no rule foresees.
_BYTES_PER_ODDITY = 25
# An encoding needs _LEAST_HIGH_BYTES non-ASCII bytes to beat an equally plausible Windows-1252, and
# _LEAST_LEAD times chardet's confidence to beat any favoured encoding. Both were tuned with
# benchmarks/guesses.py.
_FAVOURED = WESTERN, "cp1250", "cp1251"
_LEAST_HIGH_BYTES, _LEAST_LEAD = 3, 1.45


def is_another_script(sample: bytes, encoding: str) -> bool:
    """Return True if the sample decodes to text in a non-Latin script with no oddities."""
    text = sample.decode(encoding, "replace")
    return bool(re.search("[\u0370-\u1fff\u3000-\ud7ff]{2}", text)) and not ODDITIES[encoding](text)


def guess(sample: bytes, *files: bytes) -> str:
    """Return the sample's most likely encoding among those that decode `files` without loss.

    Return Windows-1252 if there is none.
    """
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
    """Return the encodings from most to least likely, judged by kana and then by chardet."""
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
    """Return True if this is a Japanese encoding in which the sample has plenty of kana.

    Kana occupy only two of the encoding's ninety or so rows, so other text rarely decodes to many.
    """
    return name in ("cp932", "euc_jp") and has_kana(sample.decode(name, "replace"))


def round_trips(data: bytes, encoding: str) -> bool:
    """Return True if decoding and encoding the data gives back the same bytes.

    An encoding that decodes two different byte sequences to one character could hide a change.
    """
    try:
        return data.decode(encoding, "surrogateescape").encode(encoding, "surrogateescape") == data
    except UnicodeError:
        return False
