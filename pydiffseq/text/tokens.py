"""Split text into lines and words, and convert between text and bytes without loss."""

import re
from collections.abc import Sequence
from io import BytesIO
from itertools import accumulate
from typing import AnyStr

Lines = Sequence[str] | Sequence[bytes]

# Whitespace as GNU diff defines it. It excludes the no-break space, so a change to one is never
# ignored.
SPACE = " \t\n\r\f\v"

# Heuristics read only this many characters at the start of a line, which bounds their work.
SCANNED_CHARACTERS = 1000

# Scripts written without spaces, in which each character is a word: Thai and Lao, Myanmar,
# Khmer, kana and Han.
_UNSPACED = (
    "\u0e00-\u0eff\u1000-\u109f\u1780-\u17ff\u2e80-\u31ff\u3400-\u9fff\uf900-\ufaff"
    "\uff66-\uff9f\U00020000-\U0003ffff"
)
# A placeholder for every code point of a grapheme cluster after its first, since `re` has no
# clusters.
_JOINED = "\ud800"
_ASCII_WORD = rf"\w+|[^{SPACE}]"
_WORD = rf"(?:[^\W{_UNSPACED}]{_JOINED}*)+|[{SPACE}]{_JOINED}+|[^{SPACE}]{_JOINED}*"
# A reader sees a hex colour, with its `#`, as one word.
_COLOR = r"#(?:[0-9a-fA-F]{3,4}){1,2}\b|"

# A blob is encoded data, such as an image in base64, of at least this many characters: a dozen
# rows, and longer than any name or address that a person would read.
LEAST_BLOB = 1000
_IN_BLOB = r"[A-Za-z0-9+/=_%\\-]"
BLOB = rf"(?<!{_IN_BLOB}){_IN_BLOB}{{{LEAST_BLOB},}}"


def as_text(data: str | bytes) -> str:
    """Decode bytes as UTF-8, keeping invalid bytes as surrogates. Return a string unchanged."""
    return data if isinstance(data, str) else data.decode("utf-8", "surrogateescape")


def as_bytes(text: str) -> bytes:
    """Encode text as UTF-8, restoring the invalid bytes that `as_text` kept."""
    try:
        return text.encode("utf-8", "surrogateescape")
    except UnicodeEncodeError:
        return text.encode("utf-8", "surrogatepass")


def split_lines(text: AnyStr) -> list[AnyStr]:
    """Split the text after each LF and nowhere else, keeping the line endings."""
    if isinstance(text, bytes):
        return BytesIO(text).readlines()
    lines = text.splitlines(keepends=True)
    if len(lines) == text.count("\n") + (not text.endswith("\n")):
        return lines
    *ended, last = text.split("\n")
    return [line + "\n" for line in ended] + ([last] if last else [])


def indentation(line: str) -> int:
    """Return the number of spaces and tabs at the start of the line."""
    return len(line) - len(line.lstrip(" \t"))


def without_end(line: str) -> str:
    """Return the line without its final LF, CRLF or CR."""
    return line.removesuffix("\n").removesuffix("\r")


def is_trivial(line: str) -> bool:
    """Return True if a line is too common for a match to mean anything, such as `}` or `end`.

    Such a line has at most three characters once stripped, or has no letters or digits.
    """
    text = line.strip()
    return len(text) <= len("end") or not has_word(text)


def has_word(text: str) -> bool:
    """Return True if the text contains a letter or a digit."""
    return any(map(str.isalnum, text))


def split_spaced(text: str, as_read: bool = True) -> list[str]:
    """Split text into alternating whitespace and words, so that joining them gives the text.

    The list starts and ends with whitespace, which may be empty: `"f(x) "` gives `["", "f", "",
    "(", "", "x", "", ")", " "]`. A word is a run of letters, digits and underscores, or any other
    single character. With `as_read`, a colour such as `#ffcc00` and a blob are each one word too.
    """
    whole = _COLOR if as_read and "#" in text else ""
    if as_read and len(text) >= LEAST_BLOB and re.search(BLOB, text):
        whole += BLOB + "|"
    if text.isascii():
        return re.split(f"({whole}{_ASCII_WORD})", text)
    from .graphemes import clusters

    parts = clusters(text)
    if parts is text:
        return re.split(f"({whole}{_WORD})", text)
    # Split a copy of the same length in which clusters are masked, and cut the text at its offsets.
    outline = "".join(
        [part if part in ("\r\n", part[0]) else part[0].ljust(len(part), _JOINED) for part in parts]
    )
    edges = list(accumulate(map(len, re.split(f"({whole}{_WORD})", outline)), initial=0))
    return list(map(text.__getitem__, map(slice, edges, edges[1:])))


def word_features(line: str) -> set[str]:
    """Return a non-empty set of features for estimating how similar two lines are.

    A punctuation character is one feature. A word is two, its first and its last four letters, so
    that `get_user` and `set_user` have one in common.
    """
    line = line[:SCANNED_CHARACTERS]
    words = re.findall(r"\w+|\S", line) if line.isascii() else split_words(line)
    features = {word[:4] for word in words}
    features.update([word[-4:] + " " for word in words if word[0].isalnum()])
    return features or {""}


def split_words(text: str) -> list[str]:
    """Return the text's words and punctuation characters, without the whitespace."""
    return split_spaced(text, as_read=False)[1::2]


def is_unspaced(word: str) -> bool:
    """Return True if the word is in a script written without spaces, such as Chinese or Thai."""
    return not word.isascii() and bool(re.match(f"[{_UNSPACED}\uff01-\uff65]", word))
