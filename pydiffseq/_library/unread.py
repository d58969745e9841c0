"""Check the lines of a patch that lie outside its hunks for changes that would be lost.

Most such lines are harmless: a commit's message or a mail may say anything. But they may also be a
hunk with a damaged header, a diff in another format, or a report such as `Files a and b differ`.
Skipping those would apply only part of the patch.
"""

import os
import re
from collections.abc import Iterator

from ..patch.apply import PatchError, Tail
from ..patch.names import COMMIT_START
from ..patch.overrun import is_certain_overrun, looks_like_hunk, tail_of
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
# The start of a hunk's or a file's header, with which a patch that was cut short may end.
_CUT_HEADER = rb"@@? ?|(?:diff --git .*|diff -.*\n--- .*)(?:\n.*)?"
_STARTS_MESSAGE = COMMIT_START.encode() + b"|From: "
_ONE_SIDED = rb"Only in (.+?): (.+?)\r?\n?"
_UNLIKE_KINDS = rb"File (.+) is a .+ while file (.+) is a .+\n?"


class UnreadText:
    """The lines between two files of a patch, or above the first, or below the last."""

    def __init__(self, above: ParsedFile | None, first_number: int) -> None:
        """Start collecting below the file `above`, at line `first_number` of the patch."""
        self._above, self._first_number = above, first_number
        self.lines: list[bytes] = []

    @property
    def next_number(self) -> int:
        """Return the line number, in the patch, of the line below these."""
        return self._first_number + len(self.lines)

    @property
    def tail(self) -> Tail:
        """Return the first of these lines, as far as they could belong to the hunk above."""
        return Tail(tail_of(self.lines), self._first_number)

    def add(self, raw: bytes) -> None:
        self.lines.append(uncolored(raw))

    def check(self, below: ParsedFile | None) -> None:
        """Raise PatchError if these lines hold a change. `below` is the next file, if any."""
        # What stands above git's first file is a message, even with no mail's header.
        is_message = bool(below and below.header.has_gits_prefix and not self._above)
        message_start = 0 if is_message else self._message_start() if below else len(self.lines)
        if self._above and self._above.hunks and is_certain_overrun(self.tail.lines):
            raise self._error(0, "the hunk above has more lines than its header says")
        if self._above and not below and re.fullmatch(_CUT_HEADER, b"".join(self.lines)):
            raise self._error(0, "it ends in the middle of a header")
        for at, line in enumerate(self.lines):
            if re.match(rb"@@ -[0-9]+(?:,[0-9]+)? \+[0-9]", line):
                raise self._error(at, "a hunk has no file header")
            if at < message_start and (problem := self._problem(at, not (self._above or below))):
                raise self._error(at, problem)

    def uncompared_files(self) -> Iterator[tuple[str, str]]:
        """Yield the old and new name of each file that diff reports here without comparing it."""
        for line in self.lines[: self._message_start()]:
            if found := re.fullmatch(_UNLIKE_KINDS, line):
                yield os.fsdecode(found[1]), os.fsdecode(found[2])
            elif found := re.fullmatch(_ONE_SIDED, line):
                path = os.fsdecode(found[1].removesuffix(b"/") + b"/" + found[2])
                yield path, path

    def _message_start(self) -> int:
        """Return the index of the line that starts a commit or a mail, or the number of lines."""
        starts = (at for at, line in enumerate(self.lines) if re.match(_STARTS_MESSAGE, line))
        return next(starts, len(self.lines))

    def _error(self, at: int, problem: str) -> PatchError:
        return PatchError(f"line {self._first_number + at} of the patch: {problem}")

    def _problem(self, at: int, is_whole_patch: bool) -> str | None:
        """Return an error message if a change starts at index `at`; otherwise None.

        `is_whole_patch` says that the input has no unified diff at all. A line such as `3d` is then
        taken for an ed script without further evidence.
        """
        lines, line = self.lines, self.lines[at]
        if line.startswith(b"@@") and looks_like_hunk(tail_of(lines[at + 1 :])):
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
