"""The lines of a patch that lie outside its hunks. Some are comments, and some are lost changes.

A commit's message or a mail may say anything, so no single line is taken for a lost change. The
evidence is further lines of a hunk's own form.
"""

import os
import re
from collections.abc import Iterator, Sequence
from itertools import pairwise, takewhile

from ..patch.apply import PatchError
from ..patch.commits import COMMIT_START
from ..patch.read import ParsedFile
from ..text.escapes import uncolored

# Lines that stand for a change which the patch does not hold.
_UNHELD = (
    rb"Files .* and .* differ|Symbolic links .* differ|Binary file .* has changed|Cannot display: "
)
_OTHER_FORMATS = {
    "a context diff": rb"\*{15}(?: .*)?\r?\n\*\*\* \d+(?:,\d+)? \*{4}",
    "a normal diff": rb"\d+(?:,\d+)?[acd]\d+(?:,\d+)?\r?\n[<>](?: |\r?\n)",
}
_ED_COMMAND = rb"\d+(?:,\d+)?[acd]\r?\n"
_STARTS_MESSAGE = COMMIT_START.encode() + b"|From: "
_ONE_SIDED = rb"Only in (.+?): (.+?)\r?\n?"
_UNLIKE_KINDS = rb"File (.+) is a .+ while file (.+) is a .+\n?"
# A rule, the start of a signature, or a MIME boundary.
_RULE = rb"--[- ]?\r?$|----|--[=_]|--[\w=+/.-]*[0-9][\w=+/.-]{9,}\r?$"
# Besides those: an item of a list, a vote such as `+1`, or the edge of a table.
_PROSE = _RULE + rb"|[-+] \S|[-+][0-9]|\+[-=]{2}"


class UnreadText:
    """The lines between two files of a patch, or above the first, or below the last."""

    def __init__(self, above: ParsedFile | None, first_number: int) -> None:
        self._above, self._first_number = above, first_number
        self.lines: list[bytes] = []

    @property
    def next_number(self) -> int:
        """The number, in the patch, of the line below these."""
        return self._first_number + len(self.lines)

    def add(self, raw: bytes) -> None:
        self.lines.append(uncolored(raw))

    def check(self, below: ParsedFile | None) -> None:
        """Raise PatchError if these lines hold a change, which applying the files would lose."""
        # What stands above git's first file is a message, even with no mail's header.
        is_message = bool(below and below.header.has_gits_prefix and not self._above)
        message_start = 0 if is_message else self._message_start() if below else len(self.lines)
        if self._above and self._above.hunks and _continues_hunk(self.lines):
            raise self._error(0, "the hunk above has more lines than its header says")
        for at, line in enumerate(self.lines):
            if re.match(rb"@@ -[0-9]+(?:,[0-9]+)? \+[0-9]", line):
                raise self._error(at, "a hunk has no file header")
            if at < message_start and (problem := self._problem(at, not (self._above or below))):
                raise self._error(at, problem)

    def uncompared_files(self) -> Iterator[tuple[str, str]]:
        """The two names from each of diff's reports of a file that it did not compare."""
        for line in self.lines[: self._message_start()]:
            if found := re.fullmatch(_UNLIKE_KINDS, line):
                yield os.fsdecode(found[1]), os.fsdecode(found[2])
            elif found := re.fullmatch(_ONE_SIDED, line):
                path = os.fsdecode(found[1].removesuffix(b"/") + b"/" + found[2])
                yield path, path

    def _message_start(self) -> int:
        starts = (at for at, line in enumerate(self.lines) if re.match(_STARTS_MESSAGE, line))
        return next(starts, len(self.lines))

    def _error(self, at: int, problem: str) -> PatchError:
        return PatchError(f"line {self._first_number + at} of the patch: {problem}")

    def _problem(self, at: int, is_whole_patch: bool) -> str | None:
        """What is wrong if the line at this index starts a change; otherwise None."""
        lines, line = self.lines, self.lines[at]
        if line.startswith(b"@@") and _looks_like_hunk(hunk_like_start(lines[at + 1 :])):
            return "a hunk's header is malformed"
        if line.startswith(b"+++ ") and at and lines[at - 1].startswith(b"--- "):
            # Subversion writes such a header above a change of properties alone.
            is_property = b"".join(lines[at + 1 : at + 3]).lstrip().startswith(b"Property changes")
            return None if is_property else "a file's header has no hunk below it"
        two_lines = b"".join(lines[at : at + 2])
        formats = [name for name, start in _OTHER_FORMATS.items() if re.match(start, two_lines)]
        # Ed ends the text of a command with a full stop on a line of its own.
        if re.fullmatch(_ED_COMMAND, line) and (is_whole_patch or b".\n" in lines[at:]):
            formats.append("an ed script")
        if formats:
            return f"this is {formats[0]}; only the unified format is read, as `diff -u` writes it"
        return "it tells of a change that it does not hold" if re.match(_UNHELD, line) else None


def hunk_like_start(lines: Sequence[bytes]) -> list[bytes]:
    """The first of these lines that could be a hunk's: they are signed, or blank."""
    return list(takewhile(lambda line: line[:1] in b" +-\\\r\n", lines))


def reads_as_prose(line: bytes) -> bool:
    """Whether a line that starts with `+` or `-` is one that people write in a mail."""
    return bool(re.match(_PROSE, line))


def _is_change(line: bytes) -> bool:
    return line.startswith((b"+", b"-"))


def _looks_like_hunk(lines: list[bytes]) -> bool:
    """Whether a change among them is no prose, or stands right below a line of context."""
    return any(
        _is_change(line) and (above.startswith(b" ") or not reads_as_prose(line))
        for above, line in pairwise([b"", *lines])
    )


def _continues_hunk(lines: list[bytes]) -> bool:
    """Whether the lines below a hunk are plainly more of it, whatever the text to be patched.

    They are if a change follows with no blank line between, or if a removed line is followed by an
    added one. A blank line and then `- Thanks` is neither.
    """
    signed = list(takewhile(lambda line: not re.match(_RULE, line), hunk_like_start(lines)))
    unbroken = takewhile(lambda line: line.strip(b"\r\n"), signed)
    if any(line.startswith((b"+", b"-", b"\\")) for line in unbroken):
        return True
    return any(
        (above[:1], line[:1]) == (b"-", b"+")
        and not (reads_as_prose(above) or reads_as_prose(line))
        for above, line in pairwise(signed)
    )
