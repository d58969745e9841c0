"""Recover a hunk whose `@@` counts do not match its lines, so that the command can draw it.

That happens when a patch is cut short, as by `git show | head`, or is edited by hand. The hunk is
then taken to run up to the next hunk, file or commit. Only the command does this, and it says so in
a remark. The library refuses such a patch.

Text that merely resembles a hunk must not be drawn as a change. The main example is
`git diff --word-diff`, which has real `@@` headers above lines that have no signs.
"""

import re
from collections.abc import Sequence

from ..text.escapes import uncolored
from .names import COMMIT_START
from .overrun import is_certain_overrun, is_change, tail_of

_STARTS_FILE = b"diff ", b"--- ", b"Index: ", b"Only in ", b"Binary files "
# The brackets of `--word-diff`, and the last line of a diffstat.
_NOT_IN_A_HUNK = rb"\[-.*-\]|\{\+.*\+\}|^ [0-9]+ files? changed"


def uncounted_lines(below: Sequence[bytes], is_complete: bool, is_colored: bool) -> int:
    """Return how many of the lines in `below` belong to a hunk, or 0 if that is uncertain.

    `below` is a run of signed or blank lines, and then the line that ended the run, which is empty
    at the end of the input. If `is_complete`, they follow a hunk whose counts were used up.
    Otherwise they follow the header of a hunk that could not be read by its counts.
    """
    plain = list(map(uncolored, below))
    count = len(tail_of(plain))
    has_trailer = count < len(plain) - 1
    if plain[-1].startswith(b"@@") and [line[:4] for line in plain[-3:-1]] == [b"--- ", b"+++ "]:
        count = min(count, len(plain) - 3)
    end = plain[count]
    starts_file, starts_hunk = end.startswith(_STARTS_FILE), end.startswith(b"@@")
    while count and not starts_hunk and plain[count - 1] in (b"\n", b"\r\n"):
        count -= 1
        # In `git log -p --format=%s`, a subject such as `- fix` has a blank line below it.
        if is_complete and starts_file:
            return 0
    lines = plain[:count]
    if not lines or any(re.search(_NOT_IN_A_HUNK, line) for line in lines):
        return 0
    if is_colored and not all(map(_is_colored_by_sign, below[:count])):
        return 0
    if is_complete and not starts_hunk:
        is_more_context = all(line.startswith(b" ") for line in lines)
        if not (is_more_context or is_certain_overrun(lines)):
            return 0
    is_last = not end.endswith(b"\n") or re.match(COMMIT_START.encode(), end)
    return count if starts_hunk or starts_file or has_trailer or is_last else 0


def _is_colored_by_sign(line: bytes) -> bool:
    """Return True if the line is coloured as in a patch, and not as by `--color-words`.

    A patch colours a changed line from its sign on, and puts no colour inside a context line.
    """
    if line.startswith(b"\x1b"):
        signs = uncolored(line)[:2]  # A merge's combined diff has a sign for each parent.
        return is_change(signs.lstrip(b" "))
    return not (is_change(line) or re.search(rb"\x1b\[0*[1-9]", line))
