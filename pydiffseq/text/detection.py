"""Which encoding each of two files is in. They are judged together, so equal bytes read alike."""

import codecs
import re
from itertools import islice
from typing import NamedTuple

from .encodings import WIDE_NAMES, check_encoding, decode, decodes, wide_encoding

_WESTERN = "cp1252"
# What chardet may answer, and the codec that reads it. Its other fifty or so are rarer than its
# mistakes. The wider codec of each family is taken, since only a sample is judged.
_CANDIDATES = {
    **{f"cp125{digit}": f"cp125{digit}" for digit in range(8)},
    **{f"iso8859-{part}": f"iso8859-{part}" for part in (2, 5, 7)},
    **{name: name for name in ("koi8-r", "koi8-u", "cp866", "cp874", "cp932", "cp949", "gb18030")},
    "euc_jis_2004": "euc_jp",
    "big5hkscs": "cp950",
}
# On 84 one-line samples of Western languages, chardet's wrong answers had less confidence than
# this, or led Windows-1252 by less than this ratio.
_LEAST_CONFIDENCE = 0.05
_LEAST_LEAD = 1.45
_SAMPLE = 16_384
_DECLARATION = (
    rb"(?i)\A\s*<\?xml[^>]*?encoding\s*=\s*[\"']([\w.:-]+)"
    rb"|<meta\b[^>]*?charset\s*=\s*[\"']?([\w.:-]+)"
    rb"|\A(?:.*\n)?[ \t]*(?:#|//|/\*|;|%|--).*?coding[:=][ \t]*([\w.-]+?)(?:-unix|-dos)?(?![\w.-])"
    rb"|\A@charset \"([\w.:-]+)"
    rb"|\"Content-Type: text/plain; charset=([\w.:-]+)"
)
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
    wider = {"iso8859-1": _WESTERN, "gb2312": "gbk", "shift_jis": "cp932"}.get(name, name)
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
    if _is_mostly_utf8(unknown):
        return encoding, Encoding("utf-8", guessed=True)
    # If the file was converted, the other one tells what it should say.
    likely = _guess(unknown)
    choices = [likely] if known.isascii() else [likely, _WESTERN, *_CANDIDATES.values()]
    best = max(choices, key=lambda choice: _shared(known, unknown, name, choice))
    return encoding, Encoding(best if _round_trips(unknown, best) else likely, guessed=True)


def _both_unknown(old: bytes, new: bytes) -> tuple[Encoding, Encoding]:
    if _is_mostly_utf8(old + new) and _is_likely_utf8(old + new):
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
    for found in re.finditer(rb"[\x80-\xff][^\n]{0,400}[^\n ]{0,400}", data):
        start = max(
            data.rfind(b"\n", max(0, found.start() - 80), found.start()), found.start() - 80
        )
        sample += data[max(0, start + 1) : found.end()] + b"\n"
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
    from chardet import detect_all

    sample = b"".join(map(_sample, files))
    found = detect_all(
        sample, ignore_threshold=True, compat_names=False, include_encodings=list(_CANDIDATES)
    )
    confidence = {
        _CANDIDATES[name]: answer["confidence"]
        for answer in reversed(found)
        if answer["encoding"] and (name := codecs.lookup(answer["encoding"]).name) in _CANDIDATES
    }
    western = confidence.get(_WESTERN, 0)
    # Western text has its accented letters one or two at a time.
    in_runs = sum(map(len, re.findall(rb"[\x80-\xff]{3,}", sample)))
    is_foreign = 2 * in_runs > len(re.findall(rb"[\x80-\xff]", sample))
    for name in sorted(confidence, key=lambda name: (-confidence[name], name)):
        is_clear = confidence[name] >= max(_LEAST_CONFIDENCE, _LEAST_LEAD * western)
        if (is_foreign or is_clear) and all(_round_trips(data, name) for data in files):
            return name
    return _WESTERN


def _round_trips(data: bytes, encoding: str) -> bool:
    """An encoding that reads two spellings as one letter could hide a change."""
    try:
        return data.decode(encoding, "surrogateescape").encode(encoding, "surrogateescape") == data
    except UnicodeError:
        return False
