"""A patch's own lines in our colours, one for one, as `git add -p` needs them."""

import re
from collections.abc import Iterator

from ...detail.analysis import Story
from ...detail.files import Told
from ...detail.marks import Marks
from ...patch.colors import uncolored
from ...patch.read import ParsedFile
from ...text.tokens import as_bytes, as_text
from ..other_text import harmless
from ..rows import LineKind
from ..spans import Overlays, cut
from ..surroundings import RolesOf, Surroundings
from .screen import Screen


def color_only(parsed: ParsedFile, told: Told, screen: Screen) -> Iterator[bytes]:
    surroundings = Surroundings(told.change, screen.options) if told.stories else None
    done = 0
    for source, story in zip(parsed.sources, told.stories):
        assert surroundings
        for raw in parsed.raw[done : source.first - 1]:
            yield _header(raw, "title", screen)
        yield _header(parsed.raw[source.first - 1], "function", screen)
        done = source.first + len(source.lines)
        lines = _Painter(story, surroundings.roles(story.hunk), screen)
        for raw, (sign, text) in zip(parsed.raw[source.first : done], source.lines):
            margin = as_bytes(harmless(parsed.margin, screen.cells, bool(screen.options.theme)))
            if sign == b"\\":
                yield _header(raw, "faint", screen)
            else:
                yield margin + lines.paint(sign.decode(), text) + b"\n" * raw.endswith(b"\n")
    for raw in parsed.raw[done:]:
        yield _header(raw, "title", screen)


def _header(raw: bytes, role: str, screen: Screen) -> bytes:
    """Git reads its own colours back out of a hunk's header, so a coloured one keeps them."""
    text = harmless(raw, screen.cells, bool(screen.options.theme))
    if uncolored(raw) == raw:
        body = text.rstrip("\r\n")
        text = screen.paint([(body, role, False)]) + text[len(body) :]
    return as_bytes(text)


class _Painter:
    def __init__(self, story: Story, roles: tuple[RolesOf, RolesOf] | None, screen: Screen) -> None:
        self._story, self._roles, self._screen = story, roles, screen
        self._at = [0, 0]
        # For each side, by line: its marks, and whether its block keeps some words.
        self._marks: tuple[dict[int, tuple[Marks, bool]], ...] = {}, {}
        for edit in story.edits():
            for side, marks in enumerate((edit.old_marks, edit.new_marks)):
                for at, own in enumerate(marks, edit.change[2 * side]):
                    self._marks[side][at] = own, bool(edit.pairs)

    def paint(self, sign: str, data: bytes) -> bytes:
        side = 0 if "-" in sign else 1
        at = self._at[side]
        self._at[0] += "+" not in sign
        self._at[1] += "-" not in sign
        kind: LineKind = "context"
        if sign.strip():
            is_moved = at in (self._story.new_moves if side else self._story.old_moves)
            kinds: tuple[LineKind, ...] = "removed", "added", "moved-from", "moved-to"
            kind = kinds[side + 2 * is_moved]
        text = as_text(data).removesuffix("\n")
        end = "\r" * text.endswith("\r")
        text = text.removesuffix(end)
        marks, keeps = self._marks[side].get(at, ([], False))
        if marks is None:
            start = 0 if keeps else len(text.rstrip(" \t"))
            marks = [(start, len(text))]
        overlays: Overlays = [(start, min(stop, len(text)), "", True) for start, stop in marks]
        spans = cut(text, self._roles[side](at) if self._roles else [], overlays)
        if not text.replace("\t", "").isprintable():
            spans = [(self._safe(part), role, strong) for part, role, strong in spans]
        if marks and marks[-1][1] > len(text):
            end = ""
            spans.append(("^M", "symbol", True))
        painted = self._screen.paint([(sign, "sign" if sign.strip() else "", False), *spans], kind)
        return as_bytes(painted + end)

    def _safe(self, text: str) -> str:
        """Tabs, and the letters of other encodings, stay as they are."""
        parts = re.split("([\t\udca0-\udcff]+)", text)
        parts[::2] = map(self._screen.cells.safe, parts[::2])
        return "".join(parts)
