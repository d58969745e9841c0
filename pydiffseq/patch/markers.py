"""Find conflicts by their markers, as git, Mercurial, Subversion and Jujutsu write them.

Git and Subversion separate the versions by `|||||||` and `=======`. Jujutsu, and Mercurial's
`:mergediff`, write one side whole and the other as a diff from the base:

    <<<<<<< Conflict 1 of 1        <<<<<<<
    %%%%%%% Changes to side #1     ------- base
    -old                           +++++++ one side
    +ours                          -old
    +++++++ Contents of side #2    +ours
    theirs                         ======= the other side
    >>>>>>> Conflict 1 of 1 ends   theirs
                                   >>>>>>>
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from ..compare.conflicts import Conflict, Section

USUAL_SIZE = 7
_MARKER = re.compile(r"(([<|=>%+\\-])\2*)(?: (.*?))?\s*").fullmatch
# Subversion puts no line end between a last line that has none and the marker after it.
_GLUED = re.compile(r"(.+?)(?:([|>])\2{6} (\.\S+)|={7})\r?\n?").fullmatch


class Marker(NamedTuple):
    """A line that could be a conflict marker, such as `<<<<<<< HEAD`."""

    at: int  # The index of its line.
    sign: str  # The character that it repeats.
    size: int
    label: str
    glued_to: str = ""  # Any text before it on its line, as Subversion can leave.


class MarkedBlock(NamedTuple):
    """An opening marker, its closing marker, and those of the same size between them."""

    opening: Marker
    inner: list[Marker]
    closing: Marker

    @property
    def is_diff_style(self) -> bool:
        """Return True if Jujutsu or Mercurial's `:mergediff` wrote this block.

        Those put a second marker directly below the opening one, where git puts the first side's
        text.
        """
        if len(self.inner) < 2 or self.inner[0].at != self.opening.at + 1:
            return False
        first = self.inner[0]
        has_separator = any(marker.sign == "=" and not marker.label for marker in self.inner)
        if has_separator and not (first.label and first.sign in "%+-="):
            return first.sign == "%"
        return first.sign in "%+-="

    @property
    def is_banner(self) -> bool:
        """Return True if the markers are long and unlabelled, like the rows of a banner."""
        return self.opening.size > USUAL_SIZE and not (self.opening.label or self.closing.label)

    @property
    def separators(self) -> list[Marker]:
        """Return the `=======` lines that could separate the two sides.

        Only unlabelled ones below the base's marker can. One that shares its line with text counts
        only if there is no other.
        """
        base = self.base_marker
        below = [each for each in self.inner if not base or each.at > base.at]
        found = [each for each in below if each.sign == "=" and not each.label]
        return [each for each in found if not each.glued_to] or found

    @property
    def base_marker(self) -> Marker | None:
        """Return the `|||||||` marker, or None if the block has no base."""
        return next((marker for marker in self.inner if marker.sign == "|"), None)


class FoundMarkers(NamedTuple):
    """The result of `find_markers`."""

    blocks: list[MarkedBlock]
    strays: list[Marker]  # Opening and closing markers that belong to no block.


def find_markers(
    lines: Iterable[tuple[int, str]], size: int | None = None, is_unmerged: bool = True
) -> FoundMarkers:
    """Return the outermost conflicts among these (index, line) pairs, and the leftover markers.

    The markers of one conflict all have the same length: `size` if it is given, or else any length
    from seven up. Markers of another length, and a whole conflict inside another, are text of the
    outer conflict. A criss-cross merge leaves such a conflict in the base.

    Pass False for `is_unmerged` if nothing says that the file is in conflict. Long markers with no
    label are then taken for banners.
    """
    markers = list(_markers(lines, size))
    stacks: dict[int, list[list[Marker]]] = {}  # The open conflicts of each size, innermost last.
    closed: list[MarkedBlock] = []
    for marker in markers:
        stack = stacks.setdefault(marker.size, [])
        if marker.sign == "<":
            stack.append([marker])
        elif stack and marker.sign != ">":
            stack[-1].append(marker)
        elif stack:
            block = MarkedBlock(stack[-1][0], stack[-1][1:], marker)
            is_banner = not (is_unmerged or size) and block.is_banner
            if (block.is_diff_style or block.separators) and not is_banner:
                stack.pop()
                closed.append(block)
    blocks: list[MarkedBlock] = []
    for block in sorted(closed):
        if not blocks or block.opening.at > blocks[-1].closing.at:
            blocks.append(block)
    inside = {at for block in blocks for at in range(block.opening.at, block.closing.at + 1)}
    # A longer marker counts only in an unmerged file that also has a separator of that length.
    sizes = {size or USUAL_SIZE}
    if is_unmerged:
        sizes |= {marker.size for marker in markers if marker.sign == "="}
    ends = (marker for marker in markers if marker.sign in "<>" and marker.size in sizes)
    return FoundMarkers(blocks, [marker for marker in ends if marker.at not in inside])


def is_title_rule(marker: Marker, lines: Sequence[str]) -> bool:
    """Return True if an unlabelled marker reads as a reStructuredText underline or overline.

    An underline is directly below a line of text that is no longer than itself. That also covers a
    quality line in a FASTQ file, which follows a lone `+`.
    """
    if marker.label:
        return False
    above = lines[marker.at - 1].strip() if marker.at else ""
    two_below = lines[marker.at + 2 : marker.at + 3]
    is_overline = [line.strip() for line in two_below] == [marker.sign * marker.size]
    return is_overline or 0 < len(above) <= marker.size


def _markers(lines: Iterable[tuple[int, str]], size: int | None) -> Iterator[Marker]:
    """Yield each line that has the form of a marker, of length `size` or else of seven or more."""
    is_in_subversions = False
    for at, line in lines:
        found = _MARKER(line)
        length = len(found[1]) if found else 0
        has_marker_size = length == size if size else length >= USUAL_SIZE
        if found and has_marker_size:
            marker = Marker(at, found[2], length, (found[3] or "").strip())
        elif is_in_subversions and (found := _GLUED(line)):
            marker = Marker(at, found[2] or "=", USUAL_SIZE, found[3] or "", found[1])
        else:
            continue
        if marker.sign in "<>":
            is_in_subversions = marker.sign == "<" and marker.label in (".mine", ".working")
        yield marker


def readings(block: MarkedBlock, lines: Sequence[str]) -> list[Conflict]:
    """Return the conflicts that a block could be, the likeliest first.

    `lines` run from the opening marker to the closing one. There are several readings if a side has
    a line of `=======` of its own, and none if the conflict has more than two sides.
    """
    reader = _SectionReader(block, lines)
    if block.is_diff_style:
        sides, bases = reader.diff_style()
        if len(sides) != 2 or len(bases) > 1:
            return []
        return [Conflict(block.opening.at, lines, sides[0], sides[1], next(iter(bases), None))]
    base = block.base_marker
    return [
        Conflict(
            block.opening.at,
            lines,
            reader.between(block.opening, base or separator),
            reader.between(separator, block.closing)._replace(label=block.closing.label),
            reader.between(base, separator) if base else None,
        )
        for separator in sorted(block.separators, key=reader.is_underline)
    ]


def count_sides(block: MarkedBlock, lines: Sequence[str]) -> int:
    """Return the number of sides in a block that Jujutsu or `:mergediff` wrote."""
    return len(_SectionReader(block, lines).diff_style()[0])


class _SectionReader:
    """Cuts the lines of one block into its sides and bases."""

    def __init__(self, block: MarkedBlock, lines: Sequence[str]) -> None:
        self._block, self._lines, self._start = block, lines, block.opening.at

    def between(self, above: Marker, below: Marker) -> Section:
        """Return the lines between two markers, with the label of the upper one."""
        lines = self._lines[above.at + 1 - self._start : below.at - self._start]
        return Section(above.label, above.at + 1, [*lines, *filter(None, [below.glued_to])])

    def is_underline(self, separator: Marker) -> bool:
        """Return True if this `=======` underlines or overlines a title of its own length."""
        at = separator.at - self._start
        above, rule, *below = (line.rstrip() for line in self._lines[at - 1 : at + 3])
        if len(above) == len(rule) and not _MARKER(above):
            return True
        return below[1:] == [rule] and len(below[0]) == len(rule) and not above

    def diff_style(self) -> tuple[list[Section], list[Section]]:
        """Return the sides and the bases of a conflict that Jujutsu or `:mergediff` wrote."""
        block = self._block
        is_mercurials = not block.opening.label and any(
            marker.sign == "=" and marker.label for marker in block.inner
        )
        signs = "-+=" if is_mercurials else "%\\+-"
        # Where markers have labels, a bare row of dashes is a rule in the text.
        is_labelled = bool(block.inner[0].label)
        markers = [m for m in block.inner if m.sign in signs and (m.label or not is_labelled)]
        sides: list[Section] = []
        bases: list[Section] = []
        base_label = ""
        for marker, below in pairwise([*markers, block.closing]):
            section = self.between(marker, below)
            if below.sign == "\\" or (is_mercurials and marker.sign == "-"):
                base_label = marker.label  # The next marker names the diff's other side.
            elif marker.sign in "%\\" or (is_mercurials and marker.sign == "+"):
                bases.append(_side_of_diff(section, "+", base_label.removeprefix("diff from: ")))
                label = re.sub("^(?:to: |Changes from base to )", "", marker.label)
                sides.append(_side_of_diff(section, "-", label))
            else:
                label = marker.label.removeprefix("Contents of ")
                (bases if marker.sign == "-" else sides).append(section._replace(label=label))
        return sides, bases


def _side_of_diff(diff: Section, other_sign: str, label: str) -> Section:
    """Return one side of a diff: the lines that lack `other_sign`, with their own signs removed."""
    kept = [(n, line) for n, line in zip(diff.line_numbers, diff.lines) if line[0] != other_sign]
    lines = [line[1:] if line[0] in " +-" else line for _, line in kept]
    return Section(label, diff.start, lines, [number for number, _ in kept])
