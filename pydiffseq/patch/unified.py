"""Write hunks in the unified format, with every byte of their lines unchanged."""

import re
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

from ..compare.comparison import Comparison
from ..compare.hunks import TextHunk
from ..text.tokens import as_bytes, as_text

NO_NEWLINE = "\\ No newline at end of file"
C_FUNCTION = "^[A-Za-z_$]"

# GNU diff -p cuts the function line to this many bytes.
_FUNCTION_WIDTH = 40


class PatchOptions(NamedTuple):
    """The options that shape a written patch: diff's `-U`, `-p` or `-F`, and `-t`."""

    context: int = 3
    # A hunk is headed by the last line above it that matches one of these.
    functions: tuple[re.Pattern[str], ...] = ()
    expand_tabs: int = 0  # If not 0, tabs become spaces, with tab stops this far apart.


def file_header(old_name: str, new_name: str) -> str:
    """Return the `---` and `+++` lines for two names that are already quoted."""
    return f"--- {old_name}\n+++ {new_name}\n"


def hunk_header(hunk: TextHunk) -> str:
    """Return a hunk's `@@ -1,2 +1,3 @@` line, without a heading or a line end."""
    if hunk.merge:
        return hunk.merge.ranges
    lines = hunk.in_files
    old, new = _range(lines.old_start, lines.removed), _range(lines.new_start, lines.added)
    return f"@@ -{old} +{new} @@"


def _range(start: int, size: int) -> str:
    """Return one range of a hunk's header, given the index of its first line and its length."""
    # An empty range names the line before it.
    if size == 1:
        return str(start + 1)
    return f"{start + 1},{size}" if size else f"{start},0"


def unified_hunks(lines: Comparison, options: PatchOptions) -> Iterator[Any]:
    """Yield the text of each hunk, as str or bytes to match the compared lines."""
    if not lines.changes:
        return
    like: Callable[[str], Any] = as_bytes if isinstance((lines.old or lines.new)[0], bytes) else str
    empty, space, minus, plus, newline = map(like, ("", " ", "-", "+", "\n"))
    marker = like(f"\n{NO_NEWLINE}\n")
    for hunk, function in headed_hunks(lines, options):
        old, new = hunk.old, hunk.new
        parts = [like(f"{hunk_header(hunk)}{function}\n")]
        done = 0
        for i1, i2, j1, j2 in *hunk.changes, (len(old), 0, 0, 0):
            for sign, run in (space, old[done:i1]), (minus, old[i1:i2]), (plus, new[j1:j2]):
                if run:
                    parts += sign, sign.join(run)
                    if run[-1][-1:] != newline:
                        parts.append(marker)
            done = i2
        yield empty.join(parts)


def headed_hunks(lines: Comparison, options: PatchOptions) -> Iterator[tuple[TextHunk, str]]:
    """Yield each hunk with the text that follows its header: a space and a function line, or "".

    Tabs in the hunk are expanded if the options ask for that.
    """
    function, searched = "", 0
    for hunk in lines.hunks(options.context):
        if options.functions:
            above = lines.old[searched : hunk.old_start]
            function, searched = _last_function(above, options) or function, hunk.old_start
        if size := options.expand_tabs:
            hunk = hunk._replace(
                old=[as_bytes(as_text(line).expandtabs(size)) for line in hunk.old],
                new=[as_bytes(as_text(line).expandtabs(size)) for line in hunk.new],
            )
        yield hunk, function


def _last_function(lines: Sequence[str | bytes], options: PatchOptions) -> str:
    """Return a space and the start of the last line that matches a function pattern, or ""."""
    for line in reversed(lines):
        text = as_text(line).removesuffix("\n")
        if any(pattern.search(text) for pattern in options.functions):
            return " " + as_text(line.lstrip()[:_FUNCTION_WIDTH]).rstrip()
    return ""
