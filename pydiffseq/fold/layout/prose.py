"""Recognise running text, in documents and in comments, and tell a re-flow from an edit."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

_COMMENT_PREFIX = re.compile(r"[ \t]*(#+:?|//[/!]?|/\*\*?|\*)(?: |$)").match
_LIST_MARKER = re.compile(r" *(?:[-*+]|\d+[.)]) +").match
# Markup, a table, a quotation, a prompt, a label such as `type:`, an escape or a hard line break.
_NOT_PROSE = re.compile(r"[#<>:$%@!/+.]|\[.*\]:|[\w-]+:(?: |$)|\W+$|.*(?:[|\t\\]|  $|>>>)").match
_UNDERLINE = re.compile(r"\s*([-=~^*+#])\1*\s*$").match
# The starts of verbatim text, which may contain blank lines. The third kind has no closing line.
_FENCE = re.compile(r"(?:[-*+>\s]|\d+[.)])*(`{3,}(?=[^`]*$)|~{3,}|\$\$(?!.*\$))").match
_DELIMITER = re.compile(r"(-{3,}|\.{4,}|\+{3,})\s*$").match
_VERBATIM_TAG = re.compile(
    r"\s*(?:[@\\](?:code|example|verbatim)|/// \w|(?i:(?:unordered )?output:))"
).match
_VERBATIM_HTML = re.compile(r"(?i)<(/?)(?:pre|script|style|textarea)\b").findall
_WORD = re.compile(r"""[("'*_\[]*[^\W\d_]+(?:[-'\u2019][^\W\d_]+)*[)"'*_\].,;:!?]*""").fullmatch
# No one wraps text to fewer columns than this, so a shorter line was not broken for being full.
_NARROWEST_WIDTH = 50
# Text that was wrapped by hand is ragged: a line is full if it reaches this share of the longest.
_FULL_SHARE = 0.85


class Prose(NamedTuple):
    """A line of running text."""

    opener: str  # a list item's marker or the start of a block comment; "" on other lines
    margin: str  # the comment prefix and the indentation that the whole paragraph shares
    words: list[str]


def prose_in_comment(lines: Sequence[str], line: int) -> dict[int, Prose | None]:
    """Return the prose of each line of the comment that `line` lies in, keyed by line number.

    A comment is a run of lines with the same comment prefix. This goes by the text alone, so the
    caller must check that the line is not inside a string.
    """
    prefix = _prefix_of(lines[line])
    if not prefix:
        return {line: None}
    start, stop = line, line + 1
    while start > 0 and _prefix_of(lines[start - 1]) == prefix:
        start -= 1
    while stop < len(lines) and _prefix_of(lines[stop]) == prefix:
        stop += 1
    matches = [found for found in map(_COMMENT_PREFIX, lines[start:stop]) if found]
    texts = [found.string[found.end() :] for found in matches]
    comment = {}
    for at, found, prose in zip(range(start, stop), matches, prose_in_document(texts)):
        opener = found[1] if found[1].startswith("/*") else ""
        comment[at] = prose and Prose(opener + prose.opener, prefix + prose.margin, prose.words)
    return comment


def _prefix_of(line: str) -> str:
    """Return a line's comment prefix, which is `*` anywhere in a block comment, or ""."""
    found = _COMMENT_PREFIX(line)
    if not found:
        return ""
    return "*" if "*" in found[1] else found[1]


def prose_in_document(lines: Sequence[str]) -> Iterator[Prose | None]:
    """Yield for each line its prose, or None if it is blank, markup, a title or verbatim text.

    After markup or a line that ends in a colon, the rest of a paragraph is not prose either.
    """
    margin: int | None = 0  # the indentation at which the paragraph may go on
    below = [*lines[1:], ""]
    for line, next_line, is_verbatim in zip(lines, below, _verbatim(lines)):
        marker = _LIST_MARKER(line)
        opener = marker[0] if marker else ""
        if marker:
            margin = len(opener)
        text = line[len(opener) :].lstrip(" ")
        is_aligned = len(line) - len(text) == margin
        if is_verbatim or not text or not is_aligned or _NOT_PROSE(text) or _UNDERLINE(next_line):
            yield None
            margin = 0 if not text or re.match("#+ ", line) else None
        else:
            words = re.split(r"(?<=[.!?]) +| ", text.rstrip(" "))
            yield Prose(opener, " " * (margin or 0), words)
            margin = None if text.rstrip().endswith(":") else margin


def _verbatim(lines: Iterable[str]) -> Iterator[bool]:
    """Yield for each line whether it is in a verbatim block, counting the block's delimiters.

    The blocks are Markdown's fences, AsciiDoc's delimited blocks and front matter, HTML elements
    such as `<pre>`, and everything after a tag such as `@example` or Go's `Output:`. Each kind is
    followed on its own, so that a line mistaken for one kind cannot close another.
    """
    fence = delimiter = above = ""
    in_html = is_tagged = False
    for line in lines:
        was_inside = fence or delimiter or in_html
        text = line.strip(" \t>")
        if fence:
            fence = "" if text.startswith(fence) and not text.strip(fence[0]) else fence
        elif found := _FENCE(line):
            is_underline = found[1].startswith("~") and len(found[1]) >= len(above) > 3
            fence = "" if is_underline else found[1]
        if delimiter:
            delimiter = "" if text == delimiter else delimiter
        elif _DELIMITER(line) and not fence and (not above or above.startswith(("[", "."))):
            delimiter = text
        if slashes := _VERBATIM_HTML(line):
            in_html = not slashes[-1]
        is_tagged = is_tagged or bool(_VERBATIM_TAG(line))
        yield bool(was_inside or fence or delimiter or in_html or is_tagged)
        above = line


def is_wrapped(lines: Sequence[str], prose: Sequence[Prose]) -> bool:
    """Return True if the lines are sentences, and each but the last ends because it was full.

    A line is full if the next line's first word would have taken it to about the width of the
    longest. Sentences are mostly dictionary-like words, and no line of them ends as code does.
    """
    words = [word for each in prose for word in each.words]
    if 3 * sum(bool(_WORD(word)) for word in words) < 2 * len(words) or "=" in words:
        return False
    if any(line.rstrip().endswith((";", "{", "}")) for line in lines):
        return False
    widths = [len(line.rstrip().expandtabs()) for line in lines]
    full = max(_NARROWEST_WIDTH, _FULL_SHARE * max(widths))
    return all(width + 1 + len(below.words[0]) > full for width, below in zip(widths, prose[1:]))
