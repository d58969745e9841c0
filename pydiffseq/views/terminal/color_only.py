"""Colouring a patch without adding or removing any line, as `git add -p` requires."""

import re
from collections.abc import Iterator

from ...detail.analysis import HunkAnalysis
from ...detail.edits import find_edits
from ...detail.files import FileAnalysis
from ...detail.words.marks import Ranges
from ...patch.read import ParsedFile
from ...text.escapes import uncolored
from ...text.tokens import as_bytes, as_text, without_end
from ..cells import SYMBOL
from ..other_text import sanitize
from ..rows.lines import LineKind, changed_kind
from ..rows.overlays import space_before_tab
from ..rows.spans import Overlay, cut
from ..rows.surroundings import Surroundings
from .painter import Painter
from .screen import Screen


def color_only(parsed: ParsedFile, file: FileAnalysis, screen: Screen) -> Iterator[bytes]:
    """Yield each line of one file's patch in colour, with the changed words highlighted."""
    surroundings = Surroundings(file.change, screen.options)
    margin = as_bytes(sanitize(parsed.margin, screen.cells, bool(screen.options.theme)))
    done = 0
    for source, analysis in zip(parsed.sources, file.hunks):
        for raw in parsed.raw[done : source.first - 1]:
            yield _header(raw, "title", screen)
        yield _header(parsed.raw[source.first - 1], "function", screen)
        done = source.first + len(source.lines)
        painter = _HunkPainter(analysis, surroundings, screen)
        for raw, (sign, text) in zip(parsed.raw[source.first : done], source.lines):
            if sign == b"\\":
                yield _header(raw, "faint", screen)
            else:
                yield margin + painter.next_line(sign.decode(), text) + b"\n" * raw.endswith(b"\n")
    for raw in parsed.raw[done:]:
        yield _header(raw, "title", screen)


def _header(raw: bytes, role: str, screen: Screen) -> bytes:
    """Return a header line in colour.

    A line that git has already coloured keeps those colours, because git parses them back out of a
    hunk's header.
    """
    text = sanitize(raw, screen.cells, bool(screen.options.theme))
    if uncolored(raw) == raw:
        body = text.rstrip("\r\n")
        text = Painter(screen.options).paint([(body, role, False)]) + text[len(body) :]
    return as_bytes(text)


class _HunkPainter:
    """Paints a hunk's lines in the order of the patch. Its dictionaries are keyed by `is_new`."""

    def __init__(self, analysis: HunkAnalysis, surroundings: Surroundings, screen: Screen) -> None:
        self._analysis, self._screen, self._painter = analysis, screen, Painter(screen.options)
        self._roles = {
            is_new: surroundings.roles(analysis.hunk, is_new) for is_new in (False, True)
        }
        self._next = {False: 0, True: 0}
        # The index of the first of the blank lines that end the file. Git warns if they are added.
        self._blank_end = len(new := analysis.hunk.new)
        while self._blank_end and not new[self._blank_end - 1].strip():
            self._blank_end -= 1
        if not surroundings.ends_file(analysis.hunk):
            self._blank_end = len(new)
        self._highlights: dict[bool, dict[int, Ranges]] = {False: {}, True: {}}
        for edit in find_edits(analysis):
            for is_new, all_marks in (False, edit.old_marks), (True, edit.new_marks):
                for at, marks in zip(edit.change.side(is_new), all_marks):
                    if marks is None:
                        marks = _whole(analysis.hunk.lines(is_new)[at], bool(edit.pairs))
                    self._highlights[is_new][at] = marks

    def next_line(self, sign: str, data: bytes) -> bytes:
        """Return the hunk's next line in colour, without its LF, given its signs and its text."""
        is_new = "-" not in sign
        at = self._next[is_new]
        self._next[False] += "+" not in sign
        self._next[True] += is_new
        kind: LineKind = "context"
        if sign.strip():
            kind = changed_kind(is_new, at in self._analysis.moves(is_new))
        text = as_text(data).removesuffix("\n")
        end = "\r" if text.endswith("\r") else ""
        text = text.removesuffix(end)
        highlight, roles_of = self._highlights[is_new].get(at, []), self._roles[is_new]
        overlays = [Overlay(start, min(stop, len(text))) for start, stop in highlight]
        if "+" in sign and (stop := space_before_tab(text)):
            overlays = [Overlay(0, stop), *(each for each in overlays if each.start >= stop)]
        spans = cut(text, roles_of(at) if roles_of else [], overlays)
        if not text.replace("\t", "").isprintable():
            spans = [
                (self._safe(part), role, is_highlighted) for part, role, is_highlighted in spans
            ]
        if any(stop > len(text) for _, stop in highlight):  # the CR itself is the change
            end = ""
            spans.append(("^M", SYMBOL, True))
        is_blank_end = "+" in sign and at >= self._blank_end
        sign_span = sign, "sign" if sign.strip() else "", is_blank_end
        painted = self._painter.paint([sign_span, *spans], kind)
        return as_bytes(painted + end)

    def _safe(self, text: str) -> str:
        """Return the text made safe, but keeping tabs and the letters of other encodings."""
        parts = re.split("([\t\udca0-\udcff]+)", text)
        parts[::2] = map(self._screen.cells.safe, parts[::2])
        return "".join(parts)


def _whole(line: str, stands_out: bool) -> Ranges:
    """Return the range to highlight in a line that changed entirely.

    That is all of it if it `stands_out` among partly kept lines, and otherwise only its trailing
    whitespace.
    """
    text = without_end(line)
    return [(0 if stands_out else len(text.rstrip(" \t")), len(text))]
