"""Decide the encodings of two files.

The files are judged together, so that bytes which they share are decoded alike and do not show up
as a change. An encoding is certain if it follows from a byte-order mark, valid UTF-8, the user's
choice or a declaration in the file. Otherwise it is guessed (see guessing.py). A "high byte" is one
above 127.
"""

import codecs
import re
from itertools import islice
from typing import NamedTuple

from .encodings import WIDE_NAMES, check_encoding, decode, decodes, wide_encoding

# The approximate size, in bytes, of the sample of non-ASCII text from which an encoding is judged.
_SAMPLE = 16_384
# A sample takes up to 80 bytes of the line before a high byte, and up to 400 after it. It then goes
# on to the next space, so as not to cut a character in half.
_BEFORE, _AFTER = 80, 400
_DECLARATION = (
    rb"(?i)\A\s*<\?xml[^>]*?encoding\s*=\s*[\"']([\w.:-]+)"
    rb"|<meta\b[^>]*?charset\s*=\s*[\"']?([\w.:-]+)"
    rb"|\A(?:.*\n)?[ \t]*(?:#|//|/\*|;|%|--).*?coding[:=][ \t]*([\w.-]+?)(?:-unix|-dos)?(?![\w.-])"
    rb"|\A@charset \"([\w.:-]+)"
    rb"|\"Content-Type: text/plain; charset=([\w.:-]+)"
)
# In bytes. HTML requires its declaration within the first 1,024, and the other kinds come sooner.
_DECLARED_WITHIN = 2048


class Encoding(NamedTuple):
    """A codec's name, and whether it was guessed."""

    name: str | None  # None for text that was never bytes
    guessed: bool = False


_UTF8 = Encoding("utf-8")


def detect(
    old: str | bytes, new: str | bytes, named: str | None, guess: bool = True
) -> tuple[Encoding, Encoding]:
    """Return the encodings of the old and the new file.

    `named` is the encoding that the user gave, if any. If `guess` is False, a file whose encoding
    would have to be guessed is reported as guessed UTF-8. Strings have no encoding.
    """
    if isinstance(old, str) or isinstance(new, str):
        return Encoding(None), Encoding(None)
    of_old, of_new = _certain(old, named), _certain(new, named)
    if named and not named.startswith(WIDE_NAMES) and _fits_better(named, old, new, of_old, of_new):
        return Encoding(named), Encoding(named)
    if of_old and of_new:
        return _agreed(old, new, of_old, of_new)
    if not guess:
        unknown = Encoding("utf-8", guessed=True)
        return of_old or unknown, of_new or unknown
    if of_old:
        return _beside_certain(old, of_old, new)
    if of_new:
        return _beside_certain(new, of_new, old)[::-1]
    return _both_unknown(old, new)


def _certain(data: bytes, named: str | None) -> Encoding | None:
    """Return the file's encoding if it can be known without guessing, or else None."""
    if wide := wide_encoding(data, named):
        return Encoding(wide)
    if named and named.startswith(WIDE_NAMES):
        named = None
    if data.isascii():
        return Encoding(named or "utf-8")  # A 7-bit encoding such as ISO-2022-JP looks like ASCII.
    if data.startswith(codecs.BOM_UTF8) or decodes(data, "utf-8"):
        return _UTF8
    name = named or _declared(data)
    return Encoding(name) if name else None


def _declared(data: bytes) -> str | None:
    """Return the encoding that the file declares, or None if it declares none that decodes it.

    XML, HTML, CSS and gettext declarations are recognised, and `coding:` comments.
    """
    found = re.search(_DECLARATION, data[:_DECLARED_WITHIN])
    try:
        name = check_encoding(found[found.lastindex or 0].decode()) if found else None
    except ValueError:
        return None
    # The declaration was readable as ASCII, so it is wrong if it names an incompatible encoding.
    if not name or decode(b"<a\\n>\n", name) != "<a\\n>\n":
        return None
    # Files that claim one of these are nearly always in its superset, and browsers assume so.
    wider = {"iso8859-1": "cp1252", "gb2312": "gbk", "shift_jis": "cp932"}.get(name, name)
    return next((choice for choice in (wider, name) if decodes(data, choice)), None)


def _fits_better(
    named: str, old: bytes, new: bytes, of_old: Encoding | None, of_new: Encoding | None
) -> bool:
    """Return True if the user's encoding should be used although a file is also valid UTF-8.

    Short files in encodings such as GBK can be valid UTF-8 by accident. The named encoding wins if
    it gives the two files more words in common, or else if the UTF-8 reading looks like nonsense.
    """
    encodings = of_old, of_new
    passing = [data for data, found in zip((old, new), encodings) if found == _UTF8]
    if not passing or not set(encodings) <= {_UTF8, Encoding(named)}:
        return False
    if any(data.startswith(codecs.BOM_UTF8) or not decodes(data, named) for data in passing):
        return False
    if len(passing) == 1:
        apart = _shared(old, new, *(found.name if found else None for found in encodings))
        together = _shared(old, new, named, named)
        if together != apart:
            return together > apart
    return not all(map(_is_likely_utf8, passing))


def _agreed(
    old: bytes, new: bytes, of_old: Encoding, of_new: Encoding
) -> tuple[Encoding, Encoding]:
    """Return one encoding for both files if that gives them more words in common than their own.

    This handles a file in which only the declaration changed: its other bytes are still the same
    text. Otherwise return the two encodings as given.
    """
    if of_old.name and of_new.name and of_old != of_new and _shared(old, new, "latin-1", "latin-1"):
        utf8_last = sorted((of_new.name, of_old.name), key=lambda name: name == "utf-8")
        for name in utf8_last:
            fits = not name.startswith(WIDE_NAMES) and decodes(old, name) and decodes(new, name)
            if fits and _shared(old, new, name, name) > _shared(old, new, of_old.name, of_new.name):
                return Encoding(name), Encoding(name)
    return of_old, of_new


def _beside_certain(known: bytes, encoding: Encoding, unknown: bytes) -> tuple[Encoding, Encoding]:
    """Return the encodings of `known` and `unknown`, using the first file to guess the second's.

    If they share non-ASCII words byte for byte, they have one encoding. Otherwise the file may have
    been converted, so the encoding that gives them the most words in common is chosen.
    """
    name = encoding.name or "utf-8"
    if not name.startswith(WIDE_NAMES) and _shared(known, unknown, "latin-1", "latin-1"):
        if name != "utf-8" or _is_likely_utf8(known):
            return encoding, Encoding(name, guessed=True)
        return _both_unknown(known, unknown)
    if _is_damaged_utf8(unknown):
        return encoding, Encoding("utf-8", guessed=True)
    # If the file was converted, the known file shows which words it should contain.
    from .guessing import CANDIDATES, round_trips

    likely = _guess(unknown)
    choices = [likely] if known.isascii() else [likely, *CANDIDATES]
    best = max(choices, key=lambda choice: _shared(known, unknown, name, choice))
    return encoding, Encoding(best if round_trips(unknown, best) else likely, guessed=True)


def _both_unknown(old: bytes, new: bytes) -> tuple[Encoding, Encoding]:
    """Return guesses for two files: the same for both, unless one seems to be a conversion."""
    if _is_damaged_utf8(old + new) and _is_likely_utf8(old + new):
        names = "utf-8", "utf-8"
    else:
        joint = _guess(old, new)
        names = joint, joint
        if not _shared(old, new, "latin-1", "latin-1"):
            apart = _guess(old), _guess(new)
            names = apart if _shared(old, new, *apart) else names
    return Encoding(names[0], guessed=True), Encoding(names[1], guessed=True)


def _sample(data: bytes) -> bytes:
    """Return the text around the file's first high bytes, as lines, or b"" if it is all ASCII."""
    if data.isascii():
        return b""
    sample = b""
    for found in re.finditer(rb"[\x80-\xff][^\n]{0,%d}[^\n ]{0,%d}" % (_AFTER, _AFTER), data):
        reach = max(0, found.start() - _BEFORE)
        start = max(data.rfind(b"\n", reach, found.start()) + 1, reach)
        sample += data[start : found.end()] + b"\n"
        if len(sample) > _SAMPLE:
            break
    return sample


def _shared(old: bytes, new: bytes, old_encoding: str | None, new_encoding: str | None) -> int:
    """Return how many distinct non-ASCII words the files' samples share in these encodings.

    Passing "latin-1" for both compares the raw bytes.
    """
    words = []
    for data, encoding in (old, old_encoding), (new, new_encoding):
        is_wide = encoding and encoding.startswith(WIDE_NAMES)
        text = decode(data[: 4 * _SAMPLE] if is_wide else _sample(data), encoding)
        words.append({word for word in re.findall(r"[^\0-/:-@]+", text) if not word.isascii()})
    return len(words[0] & words[1])


def _is_damaged_utf8(data: bytes) -> bool:
    """Return True if the data is best read as UTF-8 with some invalid bytes.

    Much of a short Japanese or Thai phrase can be valid UTF-8 by accident, so data that reads
    cleanly in a non-Latin script does not count.
    """
    if not _is_mostly_utf8(data):
        return False
    from .guessing import is_another_script

    return not is_another_script(_sample(data), _guess(data))


def _is_mostly_utf8(data: bytes) -> bool:
    """Return True if the sample has enough valid multi-byte UTF-8 to outweigh its invalid bytes.

    Without this, one stray byte would turn every accented letter into two wrong ones.
    """
    sample = _sample(data)
    valid = sample.decode("utf-8", "ignore")
    stray_bytes = len(sample) - len(valid.encode())
    if len(valid) - len(valid.encode("ascii", "ignore")) >= stray_bytes:
        return True
    # An accented UTF-8 letter right after an ASCII one is strong evidence, worth eight invalid
    # bytes.
    lone = re.findall(rb"[a-z]\xc3[\xa0-\xbc](?![\x80-\xff])", sample)
    return 8 * len(lone) >= stray_bytes


def _is_likely_utf8(data: bytes) -> bool:
    """Return True if the data looks like real text when it is decoded as UTF-8.

    Text in another encoding that is valid UTF-8 by accident decodes to words that mix scripts, or
    contain unassigned or control characters. At most half of the sampled words may be like that.
    """
    from unicodedata import category, name

    runs = re.finditer(r"(?<![^\0-\x7f])[\x80-\u07ff]+(?![^\0-\x7f])", decode(_sample(data), None))
    jumbled = total = 0
    for run in islice(runs, 100):
        scripts = {name(letter, "?").split()[0] for letter in run[0] if letter > "\u024f"}
        total += 1
        jumbled += len(scripts) > 1 or "?" in scripts or category(run[0][0]) == "Cc"
    return 2 * jumbled <= total


def _guess(*files: bytes) -> str:
    """Return the most likely legacy encoding for all of these files together."""
    from .guessing import guess

    # A line that is in both files counts only once as evidence.
    lines = dict.fromkeys(line for data in files for line in _sample(data).split(b"\n"))
    return guess(b"\n".join(lines), *files)
