"""Tell text from binary data, and decode it in a given encoding.

A "wide" encoding is UTF-16 or UTF-32, whose text contains NUL bytes as binary data does.
"""

import codecs
import re

# The number of leading bytes that decide whether a file is binary. Git examines the same number.
SNIFFED = 8000
WIDE_NAMES = ("utf-16", "utf-32")
BOM = "\ufeff"

# UTF-32LE's mark starts with UTF-16LE's, so it comes first.
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
# Text may have one lone surrogate in this many characters. Random data has about one in 32.
_CHARACTERS_PER_FLAW = 200
_CHUNK = 1 << 20
_DISPLAY_NAMES = {"cp932": "Shift_JIS", "euc_jp": "EUC-JP", "cp949": "EUC-KR", "cp950": "Big5"}


def check_encoding(name: str) -> str:
    """Return Python's canonical name for a text encoding. Raise ValueError if it is unknown."""
    try:
        b"\xff".decode(name, "backslashreplace")
    except (LookupError, ValueError):
        raise ValueError(f"unknown text encoding {name!r}; try cp1251 or shift_jis") from None
    return codecs.lookup(name).name.removesuffix("-sig")


def describe(encoding: str | None, bom: bool = False) -> str:
    """Return the name by which users know an encoding, such as "Windows-1252". None is UTF-8."""
    name = encoding or "utf-8"
    name = _DISPLAY_NAMES.get(name) or name.upper().replace("-LE", "LE").replace("-BE", "BE")
    name = name.replace("CP125", "Windows-125").replace("ISO8859", "ISO-8859")
    return name + " with BOM" if bom else name


def has_nul(data: bytes) -> bool:
    """Return True if there is a NUL byte near the start, which is git's test for a binary file."""
    return data.find(0, 0, SNIFFED) >= 0


def is_binary(data: bytes, named: str | None) -> bool:
    """Return True if the data has a NUL byte near its start and is not UTF-16 or UTF-32 text."""
    return has_nul(data) and not wide_encoding(data, named)


def wide_encoding(data: bytes, named: str | None) -> str | None:
    """Return the form of UTF-16 or UTF-32 that the data is in, or None if it is in neither.

    Only the start of the data is examined. A byte-order mark decides first, then the encoding that
    the user `named`, and then whether the data looks like text when it is read as UTF-16.
    """
    head = data[:SNIFFED]
    if 0 not in head and not head.startswith((b"\xff\xfe", b"\xfe\xff")) and not named:
        return None
    if marked := marked_wide_encoding(head):
        return marked
    if named and named.startswith(WIDE_NAMES) and (0 in head or b"\n" not in head):
        # Try both byte orders, because Python would otherwise use the machine's.
        orders = (named + "-le", named + "-be") if named in WIDE_NAMES else (named,)
        texts = {encoding: _decode_head(head, encoding) for encoding in orders}
        best = max(texts, key=lambda encoding: texts[encoding].count("\n"))
        return best if texts[best] else None
    if 0 in head and len(head) % 2 == 0:
        for encoding in "utf-16-le", "utf-16-be":
            if _looks_like_text(_decode_head(head, encoding), head):
                return encoding
    return None


def marked_wide_encoding(head: bytes) -> str | None:
    """Return the wide encoding that a byte-order mark names, if text follows it, or else None."""
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if head.startswith(mark) and _decode_head(head[:SNIFFED], encoding):
            return encoding
    return None


def _decode_head(head: bytes, encoding: str) -> str:
    """Return the start of a file decoded from a wide encoding, or "" if it is not text."""
    try:
        text = codecs.getincrementaldecoder(encoding)("surrogatepass").decode(head)
    except UnicodeDecodeError:
        return ""
    flaws = len(re.findall("[\ud800-\udfff]", text))
    return "" if "\0" in text or flaws > 3 + len(text) // _CHARACTERS_PER_FLAW else text


def _looks_like_text(text: str, head: bytes) -> bool:
    """Return True if `head`, which has no byte-order mark, is convincing as the UTF-16 `text`."""
    if not "".join(text.split()).replace("\u200d", "").isprintable():
        return False
    if 2 * sum(character < "\u0800" for character in text) > len(text):
        return "\n" in text or len(text) >= 8
    # Any two ASCII bytes make a Han character, but real Han text also has bytes that are
    # invalid in UTF-8.
    stray_bytes = len(head) - len(head.decode("utf-8", "ignore").encode())
    return "\n" in text and len(text) >= 16 and 10 * stray_bytes >= len(text)


def decodes(data: bytes, encoding: str) -> bool:
    """Return True if all of the data is valid in the encoding. Memory use stays constant."""
    decoder = codecs.getincrementaldecoder(encoding)()
    try:
        for start in range(0, len(data), _CHUNK):
            decoder.decode(data[start : start + _CHUNK])
        decoder.decode(b"", final=True)
    except UnicodeError:
        return False
    return True


def decode(data: str | bytes, encoding: str | None) -> str:
    """Return the data as text, keeping any byte-order mark. An encoding of None is UTF-8.

    Invalid bytes become lone surrogates, or backslash escapes where that is impossible.
    """
    if isinstance(data, str):
        return data
    encoding = encoding or "utf-8"
    try:
        return data.decode(encoding, error_handler(encoding))
    except UnicodeDecodeError:  # Only bytes from 0x80 up can be escaped as surrogates.
        return data.decode(encoding, "backslashreplace")


def error_handler(encoding: str) -> str:
    """Return the name of the codec error handler that lets invalid data make a round trip."""
    return "surrogatepass" if encoding.startswith(WIDE_NAMES) else "surrogateescape"
