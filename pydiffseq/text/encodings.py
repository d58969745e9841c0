"""Telling text from binary data, and decoding it in a given encoding."""

import codecs
import re

# How much of a file decides whether it is binary. Git looks as far, so the two agree.
SNIFFED = 8000
WIDE_NAMES = ("utf-16", "utf-32")
BOM = "\ufeff"

# UTF-32LE's mark starts with UTF-16LE's, so it comes first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
# One in 32 random pairs of bytes is a surrogate, so binary data has more lone ones than this.
_CHARACTERS_PER_FLAW = 200
_CHUNK = 1 << 20
_DISPLAY_NAMES = {"cp932": "Shift_JIS", "euc_jp": "EUC-JP", "cp949": "EUC-KR", "cp950": "Big5"}


def check_encoding(name: str) -> str:
    """Python's own name for a text encoding."""
    try:
        b"\xff".decode(name, "backslashreplace")
    except (LookupError, ValueError):
        raise ValueError(f"unknown text encoding {name!r}; try cp1251 or shift_jis") from None
    return codecs.lookup(name).name.removesuffix("-sig")


def describe(encoding: str | None, bom: bool = False) -> str:
    name = encoding or "utf-8"
    name = _DISPLAY_NAMES.get(name) or name.upper().replace("-LE", "LE").replace("-BE", "BE")
    name = name.replace("CP125", "Windows-125").replace("ISO8859", "ISO-8859")
    return name + " with BOM" if bom else name


def has_nul(data: bytes) -> bool:
    """Git's test for a binary file."""
    return data.find(0, 0, SNIFFED) >= 0


def is_binary(data: bytes, named: str | None) -> bool:
    return has_nul(data) and not wide_encoding(data, named)


def wide_encoding(data: bytes, named: str | None) -> str | None:
    """The form of UTF-16 or UTF-32 in which data that starts like this is text, if any."""
    head = data[:SNIFFED]
    if 0 not in head and not head.startswith((b"\xff\xfe", b"\xfe\xff")) and not named:
        return None
    if marked := marked_wide_encoding(head):
        return marked
    if named and named.startswith(WIDE_NAMES) and (0 in head or b"\n" not in head):
        # Left to itself, Python would take the byte order from the machine.
        orders = (named + "-le", named + "-be") if named in WIDE_NAMES else (named,)
        texts = {encoding: _decode_head(head, encoding) for encoding in orders}
        best = max(texts, key=lambda encoding: texts[encoding].count("\n"))
        return best if texts[best] else None
    if 0 in head and len(head) % 2 == 0:
        for encoding in "utf-16-le", "utf-16-be":
            if _is_plainly_text(_decode_head(head, encoding), head):
                return encoding
    return None


def marked_wide_encoding(head: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if head.startswith(mark) and _decode_head(head[:SNIFFED], encoding):
            return encoding
    return None


def _decode_head(head: bytes, encoding: str) -> str:
    try:
        text = codecs.getincrementaldecoder(encoding)("surrogatepass").decode(head)
    except UnicodeDecodeError:
        return ""
    flaws = len(re.findall("[\ud800-\udfff]", text))
    return "" if "\0" in text or flaws > 3 + len(text) // _CHARACTERS_PER_FLAW else text


def _is_plainly_text(text: str, head: bytes) -> bool:
    if not "".join(text.split()).replace("\u200d", "").isprintable():
        return False
    if 2 * sum(character < "\u0800" for character in text) > len(text):
        return "\n" in text or len(text) >= 8
    # Any two ASCII bytes make a Han character, but real ones often have a byte that is no UTF-8.
    stray_bytes = len(head) - len(head.decode("utf-8", "ignore").encode())
    return "\n" in text and len(text) >= 16 and 10 * stray_bytes >= len(text)


def decodes(data: bytes, encoding: str) -> bool:
    """Whether every byte fits. The text is never held whole."""
    decoder = codecs.getincrementaldecoder(encoding)()
    try:
        for start in range(0, len(data), _CHUNK):
            decoder.decode(data[start : start + _CHUNK])
        decoder.decode(b"", final=True)
    except UnicodeError:
        return False
    return True


def decode(data: str | bytes, encoding: str | None) -> str:
    """The text, with its byte-order mark. Bytes that do not decode become lone surrogates."""
    if isinstance(data, str):
        return data
    encoding = encoding or "utf-8"
    try:
        return data.decode(encoding, error_handler(encoding))
    except UnicodeDecodeError:  # only bytes from 0x80 up have a surrogate
        return data.decode(encoding, "backslashreplace")


def error_handler(encoding: str) -> str:
    return "surrogatepass" if encoding.startswith(WIDE_NAMES) else "surrogateescape"
