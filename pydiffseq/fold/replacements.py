"""Describe an edited line as replacements of whole words, and name those that say too little."""

import re
from collections.abc import Sequence
from itertools import takewhile

from ..detail.words.marks import Ranges
from ..engine.runs import Change, common_ends
from ..text.tokens import has_word, indentation

# In characters. A longer line is data rather than code, and is always drawn.
_LONGEST_LINE = 2000
# Matches at an offset that lies inside a word. A dotted number such as 1.4.3 is one word.
_INSIDE_WORD = r"(?<=\w)\w|(?<=\d)\.\d|(?<=\d\.)\d"
# Values and keywords, which occur everywhere and so do not identify what was edited.
_NOT_NAMES = (
    "true|false|none|null|nil|nullptr|undefined|yes|no|on|off|enabled|disabled"
    "|not|and|or|is|in|if|elif|else|while|return|yield|assert|break|continue|eq|ne|lt|le|gt|ge"
)
_NAME = rf"(?i)\b(?!(?:{_NOT_NAMES})\b)[^\W\d]\w*"
_PARENTHESIS = r'[()]|"(?:[^"\\]|\\.)*"'
_OPENERS, _CLOSERS = ("(", "[", "{"), (")", "]", "}")
_TOKEN = r""""(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|\w+|!\.|[\s\S]"""
# A whole name such as `cfg["tls"].on`, `tls->on` or `--tls-level` contains none of these terms.
_BEFORE_NAME = r"[\s({,;=!&|<+*]"
_OPERAND = r" ?(?:(?:->|[-.:?$@])*\w+|\[[^][]*\]|\([^()]*\)(?=\.|->))+"
_VERSION = r"\d\.\d+\.\d"
# A single letter, or the digits of a colour such as `#fff`.
_LETTER_OR_COLOUR = r"(?i)\w|[\da-f]{3,8}"
# The sign that gives a value to a name or a key, as opposed to `==`, `<=` and `::`.
_ASSIGNMENT = r"(?<![=!<>])=(?!=)|(?<!:):(?!:)"


def find_replacements(old: str, new: str, old_marks: Ranges, new_marks: Ranges) -> list[Change]:
    """Return the character ranges whose replacement turns line `old` exactly into line `new`.

    The marks (the highlighted ranges of each line) propose the ranges, which are then widened to
    whole words. Return an empty list if the indentation or the line ending changed, or if some
    replacement changes only whitespace: a repeat must not hide a change of block or of spacing.
    """
    if max(len(old), len(new)) > _LONGEST_LINE or _margins(old) != _margins(new):
        return []
    spans = _pair_marks(old, new, old_marks, new_marks)
    if spans is None:
        head, tail = common_ends(old, new)
        spans = [Change(head, len(old) - tail, head, len(new) - tail)]
    spans = [_normalised(span, old, new) for span in _join_within_words(spans, old)]
    spans = [_widened_to_words(span, old, new) for span in spans]
    # Widening can make spans overlap, so check that they still produce the new line.
    rebuilt, done = "", 0
    for span in spans:
        if old[span.old].split() == new[span.new].split():
            return []
        rebuilt += old[done : span.old_start] + new[span.new]
        done = span.old_stop
    return spans if rebuilt + old[done:] == new else []


def texts_of(span: Change, old: str, new: str) -> tuple[str, str]:
    """Return the old and new text of a replacement.

    Text that is removed from or added to the end of a line takes the space before it along. That
    space is dropped, so that the edit is counted with the same one in the middle of a line.
    """
    was, now = old[span.old], new[span.new]
    is_at_end = not old[span.old_stop :].strip()
    return (was.lstrip(), now.lstrip()) if is_at_end and not (was and now) else (was, now)


def is_descriptive(*texts: str) -> bool:
    """Return True if the texts of a replacement identify it, wherever it occurs.

    At least one must have a word, and each that does must contain a name or a version. So
    `cli → client` and `1.4.3 → 1.4.4` are descriptive, but not `3 → 4`, `None → user` or `) → ?`.
    Two single letters or two hexadecimal colours, such as `fff → eee`, count as values.
    """
    if len(texts) == 2 and all(re.fullmatch(_LETTER_OR_COLOUR, text) for text in texts):
        return False
    worded = list(filter(has_word, texts))
    return bool(worded) and all(re.search(f"{_NAME}|{_VERSION}", text) for text in worded)


def with_nearest_name(line: str, part: slice) -> str | None:
    """Return a part of a line with the name before it and the operand that directly follows it.

    That is `tls.verify=True` for a `True`, and `check(!quiet` for a `!`. If no name comes before
    the part, it is extended to the first one after it. Return None if there is no name.
    """
    before, stop = name_before(line, part.start), part.stop
    if not before:
        later = re.compile(_NAME).search(line, part.start)
        if not later:
            return None
        stop = max(stop, later.start())
    return before + line[part.start : stop] + operand_after(line, stop)


def name_before(line: str, offset: int) -> str:
    """Return the text from the last whole name before an offset up to it, or "" if there is none.

    A whole name includes its qualifiers and subscripts, as in `servers[i].tls = `. The last word
    of a declaration may be only its type, and a cast is no name either. So in those two cases the
    text starts at the previous comma, semicolon or open bracket, as in `verify: bool = ` and
    `level = (byte) `.
    """
    terms = _terms(line[:offset])
    named = [at for at, term in enumerate(terms) if re.search(_NAME, term)]
    if not named:
        return ""
    start = named[-1]
    while start and not re.fullmatch(_BEFORE_NAME, terms[start - 1]):
        start -= 1
    if terms[start].startswith("(") or re.search(_ASSIGNMENT, "".join(terms[start:])):
        while start and terms[start - 1] not in (",", ";", *_OPENERS):
            start -= 1
    return "".join(terms[start:]).lstrip()


def names_in(text: str) -> list[str]:
    """Return the words of the text that are names, leaving out values and common keywords."""
    return re.findall(_NAME, text)


def target_before(line: str, offset: int) -> str:
    """Return what the line assigns to before an offset, or "" if it assigns nothing there.

    That is `timeout` for the `3` in `timeout = seconds(3)` or in `timeout: seconds(3)`.
    """
    found = re.search(_ASSIGNMENT, line[:offset])
    return line[: found.start()].strip() if found else ""


def operand_after(line: str, offset: int) -> str:
    """Return the whole name or value at an offset, with any one space before it; "" if none."""
    found = re.compile(_OPERAND).match(line, offset)
    return found[0] if found else ""


def commas_before(line: str, offset: int) -> int:
    """Count the commas between an offset and the bracket around it, or the start of the line."""
    terms = reversed(_terms(line[:offset]))
    return list(takewhile(lambda term: term not in _OPENERS, terms)).count(",")


def find_closer(lines: Sequence[str], column: int) -> tuple[int, int] | None:
    """Return the line and column of the `)` that closes the `(` at `column` of the first line.

    Parentheses in double-quoted strings are skipped. Return None if these lines do not close it.
    """
    depth = 0
    for at, line in enumerate(lines):
        for found in re.compile(_PARENTHESIS).finditer(line, 0 if at else column):
            depth += {"(": 1, ")": -1}.get(found[0], 0)
            if not depth:
                return at, found.start()
    return None


def _terms(text: str) -> list[str]:
    """Split text into words, strings, closed brackets with their contents, and other characters."""
    terms: list[str] = []
    opened: list[int] = []
    for token in re.findall(_TOKEN, text):
        terms.append(token)
        if token in _OPENERS:
            opened.append(len(terms) - 1)
        elif token in _CLOSERS and opened:
            start = opened.pop()
            terms[start:] = ["".join(terms[start:])]
    return terms


def _margins(line: str) -> tuple[str, str]:
    """Return a line's indentation and its line ending."""
    return line[: indentation(line)], line[len(line.rstrip("\r\n")) :]


def _pair_marks(old: str, new: str, old_marks: Ranges, new_marks: Ranges) -> list[Change] | None:
    """Pair each marked range with the range, possibly empty, at the same place in the other line.

    Return None if the text outside the marks is not the same in both lines.
    """
    # Both are stacks, with an empty range at the end of the line as a sentinel.
    olds, news = [(len(old), len(old)), *old_marks[::-1]], [(len(new), len(new)), *new_marks[::-1]]
    spans = []
    i = j = 0
    while len(olds) > 1 or len(news) > 1:
        same = min(olds[-1][0] - i, news[-1][0] - j)
        if old[i : i + same] != new[j : j + same]:
            return None
        x, y = i + same, j + same
        i = olds.pop()[1] if len(olds) > 1 and olds[-1][0] == x else x
        j = news.pop()[1] if len(news) > 1 and news[-1][0] == y else y
        if (i, j) == (x, y):
            return None
        spans.append(Change(x, i, y, j))
    return spans if old[i:] == new[j:] else None


def _splits_word(line: str, offset: int) -> bool:
    """Return True if cutting the line at this offset would cut a word in two."""
    return bool(re.compile(_INSIDE_WORD).match(line, offset))


def _join_within_words(spans: list[Change], old: str) -> list[Change]:
    """Return the spans, with those that lie in the same word of the old line joined into one."""
    joined = spans[:1]
    for span in spans[1:]:
        if all(_splits_word(old, at) for at in range(joined[-1].old_stop, span.old_start + 1)):
            joined[-1] = joined[-1].through(span)
        else:
            joined.append(span)
    return joined


def _normalised(span: Change, old: str, new: str) -> Change:
    """Return the span in a standard position, so that one edit looks the same in every line.

    Text that both sides share is trimmed off, so `);` to `?;` becomes `)` to `?`. A pure insertion
    or deletion then slides right over punctuation, so that deleting `(try!` before a parenthesis
    becomes deleting `try!(`.
    """
    head, tail = common_ends(old[span.old], new[span.new])
    i1, i2, j1, j2 = span
    i1, i2, j1, j2 = i1 + head, i2 - tail, j1 + head, j2 - tail
    is_one_sided = (i1 == i2) != (j1 == j2)
    while is_one_sided and i2 < len(old) and j2 < len(new):
        # Sliding keeps the result only if the character that leaves the span also enters it.
        can_slide = len({old[i1], old[i2], new[j1], new[j2]}) == 1
        if not can_slide or old[i1].isalnum() or old[i1] in "_\n":
            break
        i1, i2, j1, j2 = i1 + 1, i2 + 1, j1 + 1, j2 + 1
    return Change(i1, i2, j1, j2)


def _widened_to_words(span: Change, old: str, new: str) -> Change:
    """Return the span widened to whole words, so that `cli → client` is not "added `ent`"."""
    i1, i2, j1, j2 = span
    while i1 and j1 and (_splits_word(old, i1) or _splits_word(new, j1)):
        i1, j1 = i1 - 1, j1 - 1
    while _splits_word(old, i2) or _splits_word(new, j2):
        i2, j2 = i2 + 1, j2 + 1
    return Change(i1, i2, j1, j2)
