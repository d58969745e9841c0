"""Two panes of equal text width, or one for a file that is only added or only removed."""

from collections.abc import Iterator
from itertools import zip_longest

from ...detail.files import Told
from ..rows import Line, is_one_sided, last_number, sections
from .screen import Screen
from .unified import unified

# With less room for text than this, the unified layout is all that can be read.
_NARROWEST_PANE = 4


def side_by_side(told: Told, screen: Screen) -> Iterator[str]:
    change, stories = told
    options = screen.options
    digits = len(str(last_number(stories)))
    gutter = digits + 3
    both = not stories or not is_one_sided(stories)
    width = (options.width - 1) // 2 - gutter if both else options.width - gutter
    # A merge has more than two sides.
    if width < _NARROWEST_PANE or any(story.hunk.merge for story in stories):
        yield from unified(told, screen)
        return
    yield from screen.header(change)
    divider = screen.paint([(screen.glyphs.divider, "faint", False)])
    blank, wrapped = " " * (gutter + width), screen.glyphs.wrapped.rjust(digits)

    def pane(line: Line | None, pad: bool) -> list[str]:
        if line is None:
            return []
        sign = f" {line.sign} "
        return screen.rows(
            line, str(line.number or "").rjust(digits) + sign, wrapped + sign, width, pad
        )

    for number, (_, heading, blocks) in enumerate(sections(change, stories, options, screen.cells)):
        if number or heading:
            yield from screen.ruled(heading, screen.glyphs.rule, "function")
        for block in blocks:
            for left, right in block:
                if not options.common_lines and left and left.kind == "context":
                    continue
                if not both:
                    yield "\n".join(pane(right or left, False)) + "\n"
                    continue
                old_rows, new_rows = pane(left, True), pane(right, False)
                if len(old_rows) == len(new_rows) == 1:
                    yield f"{old_rows[0]}{divider}{new_rows[0]}\n"
                    continue
                for old, new in zip_longest(old_rows, new_rows):
                    yield f"{old or blank}{divider}{new or ''}\n"
