"""Write hunks in diff's two older formats: context (`diff -c`) and normal."""

from collections.abc import Iterator, Sequence
from typing import Any

from ..compare.comparison import Comparison, opcodes
from ..compare.hunks import TextHunk
from ..text.tokens import as_bytes
from .unified import NO_NEWLINE, PatchOptions, headed_hunks

_SIGNS = {"equal": "  ", "replace": "! ", "delete": "- ", "insert": "+ "}


def _span(start: int, stop: int) -> str:
    """Return a range of line indexes as `first,last`, counted from 1.

    One line is a single number, and an empty range is the number of the line before it.
    """
    return f"{start + 1},{stop}" if stop - start > 1 else str(stop)


def context_halves(hunk: TextHunk) -> Iterator[tuple[str, list[tuple[str, Sequence[Any]]]]]:
    """Yield the old and then the new half of a hunk in the context format.

    A half is its header and a list of (sign, lines). The list is empty if that side has no changed
    lines.
    """
    codes = opcodes(hunk.changes, 0, 0, len(hunk.old))
    old_runs = [(tag, i1, i2) for tag, i1, i2, _, _ in codes]
    new_runs = [(tag, j1, j2) for tag, _, _, j1, j2 in codes]
    for header, start, lines, runs in (
        ("*** {} ****", hunk.old_start, hunk.old, old_runs),
        ("--- {} ----", hunk.new_start, hunk.new, new_runs),
    ):
        signed = [(_SIGNS[tag], lines[first:stop]) for tag, first, stop in runs]
        is_changed = any(sign.strip() and run for sign, run in signed)
        yield header.format(_span(start, start + len(lines))), signed if is_changed else []


def context_hunks(lines: Comparison, options: PatchOptions) -> Iterator[bytes]:
    """Yield the hunks of a comparison of byte lines in the context format, in pieces."""
    for hunk, function in headed_hunks(lines, options):
        yield as_bytes(f"{'*' * 15}{function}\n")
        for span, runs in context_halves(hunk):
            yield as_bytes(span + "\n") + b"".join(_signed(sign, run) for sign, run in runs)


def normal_hunks(lines: Comparison, options: PatchOptions) -> Iterator[bytes]:
    """Yield the hunks of a comparison of byte lines in the normal format, in pieces."""
    for hunk, _ in headed_hunks(lines, options._replace(context=0, functions=())):
        old, new = hunk.old, hunk.new
        old_span = _span(hunk.old_start, hunk.old_start + len(old))
        new_span = _span(hunk.new_start, hunk.new_start + len(new))
        yield as_bytes(f"{old_span}{'c' if old and new else 'd' if old else 'a'}{new_span}\n")
        yield _signed("< ", old) + (b"---\n" if old and new else b"") + _signed("> ", new)


def _signed(sign: str, lines: Sequence[bytes]) -> bytes:
    """Return the lines with `sign` before each, and a "No newline" marker if one is due."""
    text = b"".join(map(sign.encode().__add__, lines))
    return text + as_bytes(f"\n{NO_NEWLINE}\n") if text and not text.endswith(b"\n") else text
