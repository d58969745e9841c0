"""Decide whether the lines below a complete hunk are really more of that hunk.

A hunk ends when the counts in its `@@` header are used up. If the counts are too small, the rest of
the hunk is left over as loose text, and ignoring it would apply half of a change. We call that an
overrun. Patches also arrive in mails and logs, where `- Ann` or `+1` below a hunk is only prose.

The "tail" of a hunk is the lines below it that start with a sign or are blank. A blank line may be
context from which a mailer stripped the leading space. `is_certain_overrun` judges a tail by its
form alone, and `overrun_in_text` also uses the text that is being patched.
"""

import re
from collections.abc import Sequence
from itertools import pairwise, takewhile

from ..text.tokens import as_text

# Where the text that mailers and version control systems append to a patch begins. These patterns
# are matched against several lines at once.
_TRAILERS = (
    rb"-- (?:\r?\n)+[^-+ \\\r\n]",  # a mail's signature
    rb"--+\r?\n[^-+ \\\r\n]",  # a rule with text directly below it
    rb"--\S+\r?\n\w[\w-]*: ",  # a MIME boundary, and the next part's first header
    rb"--\S*\w\S*--\r?\n(?![-+ ])",  # the last MIME boundary
    rb"-----[A-Z][A-Za-z ]+-----\r?\n",  # a PGP signature, or a quoted message
    rb"-{72}\r?\n(?![-+ ])",  # the rule between two entries of `svn log`
)
# Single lines that start with a sign but are common in mail: a rule or a MIME boundary, and then an
# item of a list, a vote such as `+1`, or the edge of a table.
_RULE = rb"--[- ]?\r?$|----|--[=_]|--[\w=+/.-]*[0-9][\w=+/.-]{9,}\r?$"
_PROSE = _RULE + rb"|[-+] \S|[-+][0-9]+(?![0-9.)])|\+[-=]{2}"
# A name of up to three words after a dash, such as `-Ann` or `-- Ann Lee`.
_SIGN_OFF = rb"(?:--?|-- )[A-Z\x80-\xff][\w.\x80-\xff]*(?: [\w.\x80-\xff]+){0,2}\r?$"


def could_be_in_hunk(line: bytes) -> bool:
    """Return True if the line is blank, or starts with a space, `+`, `-` or a backslash."""
    return line.startswith((b" ", b"+", b"-", b"\\", b"\n", b"\r\n"))


def is_change(line: bytes) -> bool:
    """Return True if the line starts with `+` or `-`."""
    return line.startswith((b"+", b"-"))


def starts_trailer(lines: Sequence[bytes]) -> bool:
    """Return True if these lines start with a signature, a MIME boundary or a closing rule."""
    if not lines[0].startswith(b"--"):
        return False
    text = b"".join(lines[:4]).rstrip(b"\r\n") + b"\n"
    return any(re.match(trailer, text) for trailer in _TRAILERS)


def tail_of(below: Sequence[bytes]) -> list[bytes]:
    """Return the first lines of `below` that could belong to a hunk, stopping at any trailer."""
    tail = []
    for at, line in enumerate(below):
        if not could_be_in_hunk(line) or starts_trailer(below[at : at + 4]):
            break
        tail.append(line)
    return tail


def looks_like_hunk(lines: Sequence[bytes]) -> bool:
    """Return True if a `+` or `-` line among these is not prose, or directly follows context."""
    return any(
        is_change(line) and (above.startswith(b" ") or not _is_prose(line))
        for above, line in pairwise([b"", *lines])
    )


def is_certain_overrun(tail: Sequence[bytes]) -> bool:
    """Return True if a hunk's tail is more of the hunk, whatever text it is applied to.

    That is so if a change comes before any blank line. After a blank line it takes two adjacent
    lines that are not prose: a change next to context, or a removal followed by an addition. So a
    blank line, `+three` and ` four` are an overrun, and a blank line and `- Thanks` are not.
    """
    lines = list(takewhile(lambda line: not re.match(_RULE, line), tail))
    before_blank = takewhile(lambda line: line.strip(b"\r\n"), lines)
    if any(not line.startswith(b" ") for line in before_blank):
        return True
    return any(
        above[:1] + line[:1] in (b"-+", b" -", b" +", b"- ", b"+ ")
        and not any(_is_prose(each) or each.isspace() for each in (above, line))
        for above, line in pairwise(lines)
    )


def overrun_in_text(
    tail: Sequence[bytes], following: Sequence[str], reverse: bool, has_context: bool
) -> bool:
    """Return True if a hunk's tail holds a change that fits the text below the hunk.

    `following` is the text's next lines: at least as many as the tail has, unless the text ends.
    `reverse` swaps the meaning of `+` and `-`, and `has_context` says whether the hunk has any.

    The tail's context must match the text up to the first change. A line to remove must match too.
    Lines to add would fit anywhere, so they always count, with one exception that keeps `- Ann` and
    `+1` usable: they read as prose, and stand where no diff with context could end, because neither
    the end of the text nor a matching line follows them.
    """
    adds = b"-" if reverse else b"+"
    first = next((at for at, line in enumerate(tail) if is_change(line)), None)
    if first is None:
        return False
    if _names_nearby_line(tail, first, following, adds):
        return True
    if not matches_text(tail[:first], following):
        return False
    added = list(takewhile(lambda line: line.startswith((adds, b"\\")), tail[first:]))
    next_line = tail[first + len(added) :][:1]
    if next_line and matches_text(next_line, following[first:]):
        return True
    if not added:
        return False
    could_end_here = len(following) == first or not (has_context or first)
    return could_end_here or not all(_is_prose(line) or re.match(_SIGN_OFF, line) for line in added)


def matches_text(signed: Sequence[bytes], text: Sequence[str]) -> bool:
    """Return True if `text` starts with these lines, apart from signs and trailing whitespace."""
    expected = [as_text(line[1:]).rstrip() for line in signed]
    return expected == [line.rstrip() for line in text[: len(signed)]]


def _names_nearby_line(
    tail: Sequence[bytes], first_change: int, following: Sequence[str], adds: bytes
) -> bool:
    """Return True if the text has the first non-blank line that the tail's change expects.

    The line may come sooner than the tail says, because a blank line in the tail may be a stray one
    that the text does not have.
    """
    expected = [(at, line) for at, line in enumerate(tail) if not line.startswith(adds)]
    for count, (at, line) in enumerate(expected, 1):
        if at >= first_change and line[1:].strip():
            return any(matches_text([line], [nearby]) for nearby in following[:count])
    return False


def _is_prose(line: bytes) -> bool:
    return bool(re.match(_PROSE, line))
