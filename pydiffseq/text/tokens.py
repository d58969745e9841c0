"""Splitting text into lines and words."""

import re
from io import BytesIO
from typing import AnyStr

from .graphemes import clusters

# White space as diff knows it. A no-break space is text: a change to one is not "only spacing".
SPACE = " \t\n\r\f\v"

# Scripts written without spaces, in which each character is a word: Thai and Lao, Myanmar,
# Khmer, kana and Han.
_UNSPACED = (
    "\u0e00-\u0eff\u1000-\u109f\u1780-\u17ff\u2e80-\u31ff\u3400-\u9fff\uf900-\ufaff"
    "\uff66-\uff9f\U00020000-\U0003ffff"
)
# Stands for each code point of a cluster but the first, since `re` knows nothing of clusters.
_JOINED = "\ud800"
_ASCII_TOKEN = rf"\w+|[{SPACE}]+|."
_TOKEN = rf"(?:[^\W{_UNSPACED}]{_JOINED}*)+|(?:[{SPACE}](?!{_JOINED}))+|(?s:.){_JOINED}*"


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


def split_tokens(text: str) -> list[str]:
    """Words, runs of white space and single other characters, which join up to `text`."""
    if text.isascii():
        return re.findall(_ASCII_TOKEN, text)
    parts = clusters(text)
    if parts is text:
        return re.findall(_TOKEN, text)
    outline = "".join(part[0] + _JOINED * (len(part) - 1) for part in parts)
    return [text[found.start() : found.end()] for found in re.finditer(_TOKEN, outline)]


def split_words(text: str) -> list[str]:
    """The tokens that are not white space."""
    return [token for token in split_tokens(text) if token.strip(SPACE)]
