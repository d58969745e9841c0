"""Telling text from binary data, and decoding it. Each file is judged on its own."""

import codecs
from typing import NamedTuple

# How much of a file decides whether it is binary. Git looks as far, so the two agree.
SNIFFED = 8000

# UTF-32LE's mark starts with UTF-16LE's, so it comes first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
_WIDE_NAMES = ("utf-16", "utf-32")
_DISPLAY_NAMES = {"cp1252": "Windows-1252", "iso8859-1": "ISO-8859-1"}


class Decoded(NamedTuple):
    text: str
    encoding: str | None  # None for text that was never bytes
    bom: bool = False

    @property
    def is_narrow(self) -> bool:
        """Whether ASCII text would be the same bytes in this form."""
        return not self.bom and not (self.encoding or "").startswith(_WIDE_NAMES)


def check_encoding(name: str) -> str:
    """Python's own name for a text encoding."""
    try:
        b"\xff".decode(name, "backslashreplace")
    except (LookupError, ValueError):
        raise ValueError(f"unknown text encoding {name!r}; try cp1251 or shift_jis") from None
    return codecs.lookup(name).name.removesuffix("-sig")


def describe(decoded: Decoded) -> str:
    name = decoded.encoding or "utf-8"
    name = _DISPLAY_NAMES.get(name) or name.upper().replace("-LE", "LE").replace("-BE", "BE")
    return name + " with BOM" if decoded.bom else name


def is_binary(data: bytes, named: str | None) -> bool:
    return data.find(0, 0, SNIFFED) >= 0 and not wide_encoding(data, named)


def wide_encoding(data: bytes, named: str | None) -> str | None:
    """The form of UTF-16 or UTF-32 in which data that starts like this is text, if any."""
    head = data[:SNIFFED]
    if 0 not in head and not head.startswith((b"\xff\xfe", b"\xfe\xff")) and not named:
        return None
    for mark, encoding in _MARKS.items():
        if head.startswith(mark) and _decode_head(head, encoding):
            return encoding
    if named and named.startswith(_WIDE_NAMES) and (0 in head or b"\n" not in head):
        # Left to itself, Python would take the byte order from the machine.
        orders = (named + "-le", named + "-be") if named in _WIDE_NAMES else (named,)
        texts = {encoding: _decode_head(head, encoding) for encoding in orders}
        best = max(texts, key=lambda encoding: texts[encoding].count("\n"))
        return best if texts[best] else None
    if 0 in head and len(head) % 2 == 0:
        for encoding in "utf-16-le", "utf-16-be":
            if _is_plainly_text(_decode_head(head, encoding), head):
                return encoding
    return None


def _decode_head(head: bytes, encoding: str) -> str:
    try:
        text = codecs.getincrementaldecoder(encoding)().decode(head)
    except UnicodeDecodeError:
        return ""
    return "" if "\0" in text else text


def _is_plainly_text(text: str, head: bytes) -> bool:
    if not "".join(text.split()).replace("\u200d", "").isprintable():
        return False
    if 2 * sum(character < "\u0800" for character in text) > len(text):
        return "\n" in text or len(text) >= 8
    # Any two ASCII bytes make a Han character, but real ones often have a byte that is no UTF-8.
    stray_bytes = len(head) - len(head.decode("utf-8", "ignore").encode())
    return "\n" in text and len(text) >= 16 and 10 * stray_bytes >= len(text)


def decode(data: str | bytes, named: str | None) -> Decoded:
    """Decode by the byte-order mark, else as UTF-8, else as `named` or Windows-1252.

    Bytes that do not decode are kept, as lone surrogates.
    """
    if isinstance(data, str):
        return _without_mark(data, None)
    if wide := wide_encoding(data, named):
        return _without_mark(_decode_keeping_bytes(data, wide), wide)
    if named and named.startswith(_WIDE_NAMES):
        named = None
    # Seven-bit encodings such as ISO-2022-JP pass for UTF-8.
    if not (named and data.isascii()):
        try:
            return _without_mark(data.decode(), "utf-8")
        except UnicodeDecodeError:
            if data.startswith(codecs.BOM_UTF8) or (not named and _is_mostly_utf8(data)):
                named = "utf-8"
    encoding = named or "cp1252"
    return _without_mark(_decode_keeping_bytes(data, encoding), encoding)


def _is_mostly_utf8(data: bytes) -> bool:
    """One stray byte should not turn every other accented letter into two wrong ones."""
    valid = data.decode("utf-8", "ignore")
    stray_bytes = len(data) - len(valid.encode())
    return len(valid) - len(valid.encode("ascii", "ignore")) >= stray_bytes


def _decode_keeping_bytes(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding, "surrogateescape")
    except UnicodeDecodeError:  # only bytes from 0x80 up have a surrogate
        return data.decode(encoding, "backslashreplace")


def _without_mark(text: str, encoding: str | None) -> Decoded:
    return Decoded(text.removeprefix("\ufeff"), encoding, text.startswith("\ufeff"))
