"""The lines of a patch that lie outside its hunks. Some are comments, and some are lost changes."""

import os
import re

from ..patch.apply import PatchError
from ..patch.read import ParsedFile
from ..text.escapes import uncolored

# Lines that stand for a change which the patch does not hold.
_UNHELD = (
    rb"Files .* and .* differ|Symbolic links .* differ|Binary file .* has changed|Cannot display: "
)
_OTHER_FORMATS = {
    "a context diff": rb"\*{15}(?: .*)?\r?\n\*\*\* \d+(?:,\d+)? \*{4}",
    "a normal diff": rb"\d+(?:,\d+)?[acd]\d+(?:,\d+)?\r?\n[<>](?: |\r?\n)",
    "an ed script": rb"\d+(?:,\d+)?[acd]\r?\n",
}
_STARTS_MESSAGE = rb"From [0-9a-f]{40}|From: |commit [0-9a-f]{7}|# HG changeset patch"
_ONE_SIDED = rb"Only in (.+?): (.+?)\r?\n?"
_UNLIKE_KINDS = rb"File (.+) is a .+ while file (.+) is a .+\n?"


class UnreadLines:
    """Is shown a patch's files and other lines in order, and raises where a change would be lost.

    A commit's message may say anything. So a line that only might be a change is held in doubt,
    and let go if it proves to be part of a message.
    """

    def __init__(self) -> None:
        self._above = b""
        self._follows_hunk = False  # with nothing but context between
        self._follows_file = self._is_in_message = False
        self._doubt: PatchError | None = None

    def see_file(self, file: ParsedFile) -> None:
        # What stands above git's first file is a message, even with no mail's header.
        if self._doubt and not (self._is_in_message or file.header.has_gits_prefix):
            raise self._doubt
        self._doubt, self._above, self._is_in_message = None, b"", False
        self._follows_file, self._follows_hunk = True, bool(file.hunks)

    def see_line(self, raw: bytes, number: int) -> None:
        line = uncolored(raw)
        if re.match(_STARTS_MESSAGE, line):
            self._is_in_message = True
        if problem := self._certain_problem(line):
            raise PatchError(f"line {number} of the patch: {problem}")
        if not self._doubt and (problem := self._possible_problem(line)):
            self._doubt = PatchError(f"line {number} of the patch: {problem}")
            if self._follows_file and not self._is_in_message:
                raise self._doubt
        self._follows_hunk &= line.startswith(b" ") or line.isspace()
        self._above = line

    def finish(self) -> None:
        if self._doubt:
            raise self._doubt

    def _certain_problem(self, line: bytes) -> str | None:
        if re.match(rb"@@ -[0-9]+(?:,[0-9]+)? \+[0-9]", line):
            return "a hunk has no file header"
        # "-- " starts a mail's signature, and "---" alone is a rule below the text.
        if self._follows_hunk and re.match(rb"[+\\]|-(?!(?:- ?|--)\r?$)", line):
            return "the hunk above has more lines than its header says"
        return None

    def _possible_problem(self, line: bytes) -> str | None:
        if line.startswith(b"@@"):
            return "a hunk's header is malformed"
        if line.startswith(b"+++ ") and self._above.startswith(b"--- "):
            return "a file's header has no hunk below it"
        for name, pattern in _OTHER_FORMATS.items():
            if re.match(pattern, self._above + line) or re.match(pattern, line):
                return f"this is {name}; only the unified format is read, as `diff -u` writes it"
        return "it tells of a change that it does not hold" if re.match(_UNHELD, line) else None

    def names_in(self, raw: bytes) -> tuple[str, str] | None:
        """The two names, if the line is diff's report of a file that it did not compare."""
        if self._is_in_message:
            return None
        if found := re.fullmatch(_UNLIKE_KINDS, raw):
            return os.fsdecode(found[1]), os.fsdecode(found[2])
        if found := re.fullmatch(_ONE_SIDED, raw):
            path = os.fsdecode(found[1].removesuffix(b"/") + b"/" + found[2])
            return path, path
        return None
