"""Which encoding each of two files is in. They are judged together, so equal bytes read alike."""

import codecs
import re
from itertools import islice
from typing import NamedTuple

from .encodings import WIDE_NAMES, check_encoding, decode, decodes, wide_encoding

# In bytes: about so much of the text beyond ASCII is judged.
_SAMPLE = 16_384
# A sample takes so many bytes before a high byte, and so many after it up to the next space.
_BEFORE, _AFTER = 80, 400
_DECLARATION = (
    rb"(?i)\A\s*<\?xml[^>]*?encoding\s*=\s*[\"']([\w.:-]+)"
    rb"|<meta\b[^>]*?charset\s*=\s*[\"']?([\w.:-]+)"
    rb"|\A(?:.*\n)?[ \t]*(?:#|//|/\*|;|%|--).*?coding[:=][ \t]*([\w.-]+?)(?:-unix|-dos)?(?![\w.-])"
    rb"|\A@charset \"([\w.:-]+)"
    rb"|\"Content-Type: text/plain; charset=([\w.:-]+)"
)
# In bytes. HTML allows its declaration half as far down, and the others come sooner.
_DECLARED_WITHIN = 2048


class Encoding(NamedTuple):
    name: str | None  # None for text that was never bytes
    guessed: bool = False


_UTF8 = Encoding("utf-8")


def detect(
    old: str | bytes, new: str | bytes, named: str | None, guess: bool = True
) -> tuple[Encoding, Encoding]:
    """Without `guess`, what would have been guessed is read as UTF-8 with stray bytes."""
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
    if wide := wide_encoding(data, named):
        return Encoding(wide)
    if named and named.startswith(WIDE_NAMES):
        named = None
    if data.isascii():
        return Encoding(named or "utf-8")  # seven-bit encodings such as ISO-2022-JP look the same
    if data.startswith(codecs.BOM_UTF8) or decodes(data, "utf-8"):
        return _UTF8
    name = named or _declared(data)
    return Encoding(name) if name else None


def _declared(data: bytes) -> str | None:
    found = re.search(_DECLARATION, data[:_DECLARED_WITHIN])
    try:
        name = check_encoding(found[found.lastindex or 0].decode()) if found else None
    except ValueError:
        return None
    # The declaration was read as ASCII, so an encoding in which it is not is a mistake.
    if not name or decode(b"<a\\n>\n", name) != "<a\\n>\n":
        return None
    # Files that claim one of these are nearly always in its superset, and browsers assume so.
    wider = {"iso8859-1": "cp1252", "gb2312": "gbk", "shift_jis": "cp932"}.get(name, name)
    return next((choice for choice in (wider, name) if decodes(data, choice)), None)


def _fits_better(
    named: str, old: bytes, new: bytes, of_old: Encoding | None, of_new: Encoding | None
) -> bool:
    """Whether files that pass for UTF-8 do so by chance, as short ones in GBK can."""
    encodings = of_old, of_new
    passing = [data for data, found in zip((old, new), encodings) if found == _UTF8]
    if not passing or not set(encodings) <= {_UTF8, Encoding(named)}:
        return False
    if any(data.startswith(codecs.BOM_UTF8) or not decodes(data, named) for data in passing):
        return False
    if len(passing) == 1:
        apart = _shared(old, new, *(found.name if found else None for found in encodings))
        if (together := _shared(old, new, named, named)) != apart:
            return together > apart
    return not all(map(_is_likely_utf8, passing))


def _agreed(
    old: bytes, new: bytes, of_old: Encoding, of_new: Encoding
) -> tuple[Encoding, Encoding]:
    """Where only a declaration changed, the bytes that stayed are still the same text."""
    if of_old.name and of_new.name and of_old != of_new and _shared(old, new, "latin-1", "latin-1"):
        for name in sorted((of_new.name, of_old.name), key="utf-8".__eq__):
            fits = not name.startswith(WIDE_NAMES) and decodes(old, name) and decodes(new, name)
            if fits and _shared(old, new, name, name) > _shared(old, new, of_old.name, of_new.name):
                return Encoding(name), Encoding(name)
    return of_old, of_new


def _beside_certain(known: bytes, encoding: Encoding, unknown: bytes) -> tuple[Encoding, Encoding]:
    name = encoding.name or "utf-8"
    if not name.startswith(WIDE_NAMES) and _shared(known, unknown, "latin-1", "latin-1"):
        if name != "utf-8" or _is_likely_utf8(known):
            return encoding, Encoding(name, guessed=True)
        return _both_unknown(known, unknown)
    if _is_damaged_utf8(unknown):
        return encoding, Encoding("utf-8", guessed=True)
    # If the file was converted, the other one tells what it should say.
    from .guessing import CANDIDATES, round_trips

    likely = _guess(unknown)
    choices = [likely] if known.isascii() else [likely, *CANDIDATES]
    best = max(choices, key=lambda choice: _shared(known, unknown, name, choice))
    return encoding, Encoding(best if round_trips(unknown, best) else likely, guessed=True)


def _both_unknown(old: bytes, new: bytes) -> tuple[Encoding, Encoding]:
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
    """The first lines that say something about the encoding."""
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
    """How many words beyond ASCII the two have in common, when read so."""
    words = []
    for data, encoding in (old, old_encoding), (new, new_encoding):
        is_wide = encoding and encoding.startswith(WIDE_NAMES)
        text = decode(data[: 4 * _SAMPLE] if is_wide else _sample(data), encoding)
        words.append({word for word in re.findall(r"[^\0-/:-@]+", text) if not word.isascii()})
    return len(words[0] & words[1])


def _is_damaged_utf8(data: bytes) -> bool:
    """Much of a short Japanese or Thai phrase can pass for UTF-8 by chance."""
    if not _is_mostly_utf8(data):
        return False
    from .guessing import is_plainly_another_script

    return not is_plainly_another_script(_sample(data), _guess(data))


def _is_mostly_utf8(data: bytes) -> bool:
    """One stray byte should not turn every other accented letter into two wrong ones."""
    sample = _sample(data)
    valid = sample.decode("utf-8", "ignore")
    stray_bytes = len(sample) - len(valid.encode())
    if len(valid) - len(valid.encode("ascii", "ignore")) >= stray_bytes:
        return True
    # A Latin letter in UTF-8 amid ASCII is no accident, however many bytes stray elsewhere.
    lone = re.findall(rb"[a-z]\xc3[\xa0-\xbc](?![\x80-\xff])", sample)
    return 8 * len(lone) >= stray_bytes


def _is_likely_utf8(data: bytes) -> bool:
    """Other text that passes for UTF-8 reads as a jumble of scripts and stray accents."""
    from unicodedata import category, name

    runs = re.finditer(r"(?<![^\0-\x7f])[\x80-\u07ff]+(?![^\0-\x7f])", decode(_sample(data), None))
    jumbled = total = 0
    for run in islice(runs, 100):
        scripts = {name(letter, "?").split()[0] for letter in run[0] if letter > "\u024f"}
        total += 1
        jumbled += len(scripts) > 1 or "?" in scripts or category(run[0][0]) == "Cc"
    return 2 * jumbled <= total


def _guess(*files: bytes) -> str:
    from .guessing import guess

    # A line that both files have is no more evidence than if one had it.
    lines = dict.fromkeys(line for data in files for line in _sample(data).split(b"\n"))
    return guess(b"\n".join(lines), *files)
