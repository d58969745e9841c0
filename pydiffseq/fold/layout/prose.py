"""Recognise running text, in documents and in comments, and tell a re-flow from an edit."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

_COMMENT_PREFIX = re.compile(r"[ \t]*(?P<sign>#+:?|//[/!]?|/\*\*?|\*(?!/))(?P<space> |$)?").match
# In Markdown, the text after a marker and five spaces is code.
_LIST_MARKER = re.compile(r" *(?:[-*+]|\d+[.)]) {1,4}").match
# Markup, a table, a quotation, a prompt, a label such as `type:`, an escape or a hard line break.
_NOT_PROSE = re.compile(
    r"[#<>:$%@!/+.=]|\[.*\]:|\[[^][]*\]$|[\w-]+:(?: |$)|\W+$|.*(?:[|\t\\]| [ +]$|>>>)"
).match
# A list may be indented this much more than the text around it. Any deeper, it is a block of code.
_LIST_INDENT = 3
# In reStructuredText, whatever is indented below this may be code.
_LITERAL_BLOCK = re.compile(r"::(?: |$)").search
_HEADING = re.compile(r"#+ ").match
_UNDERLINE = re.compile(r"\s*([-=~^*+#])\1*\s*$").match
# The starts of verbatim text, which may contain blank lines. The third kind has no closing line.
_FENCE = re.compile(r"(?:[-*+>\s]|\d+[.)])*(`{3,}(?=[^`]*$)|~{3,}|\$\$(?!.*\$))").match
_DELIMITER = re.compile(r"(-{3,}|\.{4,}|\+{3,}|_{4,}|[,:]={3,})\s*$").match
_VERBATIM_TAG = re.compile(
    r"\s*(?:[@\\](?:code|example|verbatim)|/// \w|(?i:(?:unordered )?output:)"
    r"|\{@(?:code$|snippet)|<code>$|\{(?:%|\{[<%]) *(?:highlight|code)|\\begin\{)"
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

    A comment is a run of lines that have the same comment prefix or are blank. This goes by the
    text alone, so the caller must check that the line is not inside a string.
    """
    prefix = _prefix_of(lines[line])
    if not prefix:
        return {line: None}
    start, stop = line, line + 1
    while start > 0 and _is_in_comment(lines[start - 1], prefix):
        start -= 1
    while stop < len(lines) and _is_in_comment(lines[stop], prefix):
        stop += 1
    matches = list(map(_COMMENT_PREFIX, lines[start:stop]))
    texts = [found.string[found.end() :] if found else "" for found in matches]
    comment: dict[int, Prose | None] = dict.fromkeys(range(start, stop))
    for at, found, prose in zip(range(start, stop), matches, prose_in_document(texts)):
        # Text with no space after the prefix is often meant for a tool.
        if prose and found and found["space"]:
            opener = found["sign"] if found["sign"].startswith("/*") else ""
            comment[at] = Prose(opener + prose.opener, prefix + prose.margin, prose.words)
    return comment


def _is_in_comment(line: str, prefix: str) -> bool:
    """Return True if the line has this comment prefix or is blank."""
    return _prefix_of(line) == prefix or not line.strip()


def _prefix_of(line: str) -> str:
    """Return a line's comment prefix, which is `*` anywhere in a block comment, or ""."""
    found = _COMMENT_PREFIX(line)
    if not found:
        return ""
    return "*" if "*" in found["sign"] else found["sign"]


def prose_in_document(lines: Sequence[str]) -> Iterator[Prose | None]:
    """Yield for each line its prose, or None if it is blank, markup, a title or verbatim text.

    After markup or a line that ends in a colon, the rest of a paragraph is not prose either.
    """
    margin: int | None = 0  # the indentation at which the paragraph may go on
    deepest_list = _LIST_INDENT
    below = [*lines[1:], ""]
    for line, next_line, is_verbatim in zip(lines, below, _verbatim(lines)):
        marker = None if line.startswith(" " * (deepest_list + 1)) else _LIST_MARKER(line)
        opener = marker[0] if marker else ""
        text = line[len(opener) :].lstrip(" ")
        indent = len(line) - len(text)
        if marker:
            margin = len(opener)
        if _LITERAL_BLOCK(line):
            deepest_list = 0
        elif text and (marker or not indent):
            deepest_list = indent + _LIST_INDENT
        if is_verbatim or not text or indent != margin or _NOT_PROSE(text) or _UNDERLINE(next_line):
            yield None
            margin = 0 if not text or _HEADING(line) else None
        else:
            yield Prose(opener, " " * indent, _words(text))
            margin = None if text.rstrip().endswith(":") else margin


def _words(text: str) -> list[str]:
    """Return the words of a line, with an empty word for each extra space between two of them.

    Extra spaces after the end of a sentence are only style, and give no empty word. In a line with
    quotes or backticks they do, because they may be part of a quoted literal.
    """
    has_quotes = "`" in text or '"' in text
    return re.split(" " if has_quotes else r"(?<=[.!?]) +| ", text.rstrip(" "))


def _verbatim(lines: Iterable[str]) -> Iterator[bool]:
    """Yield for each line whether it is in a verbatim block, counting its opening line.

    The blocks are Markdown's fences, AsciiDoc's delimited blocks and front matter, HTML elements
    such as `<pre>`, and everything after a tag such as `@example` or Go's `Output:`. Each kind is
    followed on its own, so that a line mistaken for one kind cannot close another.
    """
    fence: re.Match[str] | None = None
    delimiter = above = ""
    in_html = is_endless = False
    for line in lines:
        text = line.rstrip()
        if fence:
            marks = text.lstrip(" \t>")
            if marks.startswith(fence[1]) and not marks.strip(marks[0]):
                # A fence in another column may be part of the code, or may open the next block.
                is_endless |= len(text) - len(marks) != fence.start(1)
                fence = None
        elif not (text.startswith("~") and _is_underline(text, above)):
            fence = _FENCE(line)
        if delimiter:
            delimiter = "" if text == delimiter else delimiter
        elif _DELIMITER(line) and not fence and not _is_underline(text, above):
            delimiter = text
        if slashes := _VERBATIM_HTML(line):
            in_html = not slashes[-1]
        is_endless |= bool(_VERBATIM_TAG(text))
        yield bool(fence or delimiter or in_html or is_endless)
        above = text


def _is_underline(line: str, above: str) -> bool:
    """Return True if a line of dashes or tildes underlines a title rather than opening a block.

    Markdown's `---` underlines a title of any length. In AsciiDoc, `[source]` and `.Caption` are
    not titles.
    """
    is_title = len(above) > 1 and not above.startswith(("[", "."))
    return is_title and (line == "---" or (len(line) >= len(above) and line != "~~~"))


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
