"""The plain unified patch: the one format that passes every byte through."""

import re
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from ..compare.comparison import Comparison, Group
from ..compare.model import Binary, FileChange
from ..text.tokens import as_bytes, as_text

NO_NEWLINE = "\\ No newline at end of file"
# GNU diff -p cuts the function line to this many bytes.
_FUNCTION_WIDTH = 40


def file_header(old_name: str, new_name: str) -> str:
    return f"--- {old_name}\n+++ {new_name}\n"


def hunk_header(group: Group) -> str:
    return f"@@ -{line_range(group.i1, group.i2)} +{line_range(group.j1, group.j2)} @@"


def line_range(start: int, stop: int) -> str:
    # An empty range names the line before it.
    if stop - start == 1:
        return str(stop)
    return f"{start + 1},{stop - start}" if start < stop else f"{start},0"


def file_patch(
    change: FileChange, old_name: str, new_name: str, context: int, functions: bool
) -> Iterator[bytes]:
    """The patch for lines of bytes, or the one line that stands for it. Names come quoted."""
    if change.lines.differs:
        yield as_bytes(file_header(old_name, new_name))
        yield from hunks(change.lines, context, functions)
    elif change.content == Binary(differs=True):
        yield as_bytes(f"Binary files {old_name} and {new_name} differ\n")
    elif change.transcoded and change.notes:
        yield as_bytes(f"Files {old_name} and {new_name} differ: {change.notes[0]}\n")


def hunks(comparison: Comparison, context: int, functions: bool) -> Iterator[Any]:
    """The hunks, a piece each, as str or bytes like the lines."""
    old, new = comparison.old, comparison.new
    if not comparison.changes:
        return
    like: Callable[[str], Any] = as_bytes if isinstance((old or new)[0], bytes) else str
    empty, space, minus, plus, newline = map(like, ("", " ", "-", "+", "\n"))
    marker = like(f"\n{NO_NEWLINE}\n")
    function, searched = "", 0
    for group in comparison.groups(context):
        if functions:
            function = _last_function(old[searched : group.i1]) or function
            searched = group.i1
        runs: list[tuple[Any, Sequence[Any]]] = []
        done = group.i1
        for i1, i2, j1, j2 in group.changes:
            runs += (space, old[done:i1]), (minus, old[i1:i2]), (plus, new[j1:j2])
            done = i2
        runs.append((space, old[done : group.i2]))
        parts = [like(f"{hunk_header(group)}{function}\n")]
        for sign, lines in runs:
            if lines:
                parts += sign, sign.join(lines)
                if not lines[-1].endswith(newline):
                    parts.append(marker)
        yield empty.join(parts)


def _last_function(lines: Sequence[str | bytes]) -> str:
    """GNU diff's rule: the last line that starts with a letter, _ or $."""
    starts_function = re.compile("[A-Za-z_$]").match
    for line in reversed(lines):
        if starts_function(as_text(line[:1])):
            return " " + as_text(line[:_FUNCTION_WIDTH]).rstrip()
    return ""
