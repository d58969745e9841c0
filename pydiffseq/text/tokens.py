"""Splitting text into lines and words."""

import re
from collections.abc import Sequence
from io import BytesIO
from itertools import accumulate
from typing import AnyStr

Lines = Sequence[str] | Sequence[bytes]

# White space as diff knows it. A no-break space is text: a change to one is not "only spacing".
SPACE = " \t\n\r\f\v"

# Where lines are only told apart, this many characters of each are read, which bounds the work.
TELLING_START = 1000

# Scripts written without spaces, in which each character is a word: Thai and Lao, Myanmar,
# Khmer, kana and Han.
_UNSPACED = (
    "\u0e00-\u0eff\u1000-\u109f\u1780-\u17ff\u2e80-\u31ff\u3400-\u9fff\uf900-\ufaff"
    "\uff66-\uff9f\U00020000-\U0003ffff"
)
# Stands for each code point of a cluster but the first, since `re` knows nothing of clusters.
_JOINED = "\ud800"
_ASCII_WORD = rf"\w+|[^{SPACE}]"
_WORD = rf"(?:[^\W{_UNSPACED}]{_JOINED}*)+|[{SPACE}]{_JOINED}+|[^{SPACE}]{_JOINED}*"
# To a reader, a colour is one word with its sign.
_COLOR = r"#(?:[0-9a-fA-F]{3,4}){1,2}\b|"

# A blob is encoded data, such as an image in base64, of at least this many characters: a dozen
# rows, and longer than any name or address that a person would read.
LEAST_BLOB = 1000
_IN_BLOB = r"[A-Za-z0-9+/=_%\\-]"
BLOB = rf"(?<!{_IN_BLOB}){_IN_BLOB}{{{LEAST_BLOB},}}"


def as_text(data: str | bytes) -> str:
    """Bytes as UTF-8, in a way that as_bytes undoes for any bytes."""
    return data if isinstance(data, str) else data.decode("utf-8", "surrogateescape")


def as_bytes(text: str) -> bytes:
    try:
        return text.encode("utf-8", "surrogateescape")
    except UnicodeEncodeError:
        return text.encode("utf-8", "surrogatepass")


def split_lines(text: AnyStr) -> list[AnyStr]:
    """Split after each LF and nowhere else. A missing final LF is part of the last line."""
    if isinstance(text, bytes):
        return BytesIO(text).readlines()
    lines = text.splitlines(keepends=True)
    if len(lines) == text.count("\n") + (not text.endswith("\n")):
        return lines
    *ended, last = text.split("\n")
    return [line + "\n" for line in ended] + ([last] if last else [])


def indentation(line: str) -> int:
    """How many spaces and tabs it starts with."""
    return len(line) - len(line.lstrip(" \t"))


def without_end(line: str) -> str:
    return line.removesuffix("\n").removesuffix("\r")


def is_trivial(line: str) -> bool:
    """Blank, or like a lone brace or `end`: a line that recurs everywhere, and so says nothing."""
    text = line.strip()
    return len(text) <= len("end") or not has_word(text)


def has_word(text: str) -> bool:
    return any(map(str.isalnum, text))


def split_spaced(text: str, as_read: bool = True) -> list[str]:
    """White space and words in turn, from white space to white space, which may be empty.

    A word is a run of letters and digits, or any other one character. `as_read` by a person, a
    colour and a blob are one word each too.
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
    outline = "".join(
        [part if part in ("\r\n", part[0]) else part[0].ljust(len(part), _JOINED) for part in parts]
    )
    edges = list(accumulate(map(len, re.split(f"({whole}{_WORD})", outline)), initial=0))
    return list(map(text.__getitem__, map(slice, edges, edges[1:])))


def word_traits(line: str) -> set[str]:
    """Features of a line, of which an edited one keeps most.

    Punctuation counts once. A word counts twice, by its first and its last four letters, so that
    `get_user` and `set_user` share one of two.
    """
    line = line[:TELLING_START]
    words = re.findall(r"\w+|\S", line) if line.isascii() else split_words(line)
    traits = {word[:4] for word in words}
    traits.update([word[-4:] + " " for word in words if word[0].isalnum()])
    return traits or {""}


def split_words(text: str) -> list[str]:
    return split_spaced(text, as_read=False)[1::2]


def is_unspaced(word: str) -> bool:
    """Whether a line can break next to this word with no space there."""
    return not word.isascii() and bool(re.match(f"[{_UNSPACED}\uff01-\uff65]", word))
