"""Taking a diff tool's colours off a patch, and leaving the escapes that are a file's own."""

import re
from collections.abc import Callable

from ..text.escapes import SGR_BYTES, uncolored

Cleaner = Callable[[bytes], bytes]

_GIT_RESET = b"\x1b[m"
# Where git looks for white-space errors, it colours the sign, then the indentation, the text and
# the trailing space each on its own. Elsewhere it colours the line in one piece.
_GIT_IN_PARTS = re.compile(
    rb"((?:%b)?)([-+ ])\x1b\[m" % SGR_BYTES
    + rb"((?:%b[ \t]+\x1b\[m|[ \t])*)" % SGR_BYTES
    + rb"(?:\1(.*?)\x1b\[m)??"
    + rb"(?:%b(\s+)\x1b\[m)?(\r?\n?)" % SGR_BYTES
).fullmatch
_GIT_WHOLE = re.compile(rb"(?:%b)*(.*)\x1b\[m(\r?\n?)" % SGR_BYTES).fullmatch


def line_cleaner(hunk_header: bytes) -> Cleaner | None:
    """What takes the colours off this hunk's lines; None if they have none."""
    if b"@@" + _GIT_RESET in hunk_header:
        return _without_gits_colors
    # Jujutsu resets the foreground alone, and styles the words within a line.
    if b"@@\x1b[39m" in hunk_header:
        return uncolored
    return _without_other_colors if hunk_header.startswith(b"\x1b") else None


def _without_gits_colors(line: bytes) -> bytes:
    if line.count(b"\x1b") == 1 and line.endswith(b"\x1b[m\n"):
        return line[:-4] + b"\n"
    if found := _GIT_IN_PARTS(line):
        _, sign, indent, text, space, end = found.groups(b"")
        return sign + uncolored(indent) + text + space + end
    found = _GIT_WHOLE(line)
    return found[1] + found[2] if found else line


def _without_other_colors(line: bytes) -> bytes:
    """GNU diff colours a line in one piece, and Mercurial each stretch between tabs."""
    if not line.startswith(b"\x1b"):
        return line
    if re.fullmatch(rb"(?:%b[^\x1b]*\x1b\[0m|\t)*\r?\n?" % SGR_BYTES, line):
        return uncolored(line)
    return re.sub(rb"\A(?:%b)+|\x1b\[0*m(?=\r?\n?\Z)" % SGR_BYTES, b"", line)
