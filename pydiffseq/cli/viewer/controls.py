"""Copying styled rows into prompt_toolkit's screen buffer."""

import re
from collections.abc import Callable, Iterator
from functools import lru_cache

from prompt_toolkit.formatted_text import ANSI, to_formatted_text
from prompt_toolkit.layout import Container, Dimension
from prompt_toolkit.layout.mouse_handlers import MouseHandlers
from prompt_toolkit.layout.screen import Char, Screen, WritePosition
from prompt_toolkit.mouse_events import MouseEvent, MouseEventType

from ...text.graphemes import cluster_width, clusters
from ...views.terminal.painter import Painter
from ...views.terminal.screen import StyledRow

_WHEEL_ROWS = {MouseEventType.SCROLL_UP: -3, MouseEventType.SCROLL_DOWN: 3}
# prompt_toolkit expects this in the second cell of a wide character.
_COVERED = Char("", "")


class Rows(Container):
    """A container that sets the screen's cells itself, one grapheme cluster at a time.

    prompt_toolkit's own windows measure text by code point. They take a family emoji to be six
    cells wide, and would cut off the end of a row that fits.
    """

    def __init__(
        self,
        rows: Callable[[int, int], list[StyledRow]],
        painter: Callable[[], Painter],
        scroll: Callable[[int], None],
    ) -> None:
        """Store the callbacks. `rows` is called with the width and the height to fill."""
        self._rows, self._painter, self._scroll = rows, painter, scroll

    def reset(self) -> None:
        """Do nothing, since the container has no state of its own."""

    def get_children(self) -> list[Container]:
        return []

    def preferred_width(self, max_available_width: int) -> Dimension:
        return Dimension()

    def preferred_height(self, width: int, max_available_height: int) -> Dimension:
        return Dimension()

    def write_to_screen(
        self,
        screen: Screen,
        mouse_handlers: MouseHandlers,
        write_position: WritePosition,
        parent_style: str,
        erase_bg: bool,
        z_index: int | None,
    ) -> None:
        width, height = write_position.width, write_position.height
        for y, row in enumerate(self._rows(width, height)[:height]):
            _write_row(list(_fragments(row, self._painter(), width)), screen, y, width)
        screen.height, screen.show_cursor = max(screen.height, height), False
        mouse_handlers.set_mouse_handler_for_range(0, width, 0, height, self._on_mouse)

    def _on_mouse(self, event: MouseEvent) -> None:
        self._scroll(_WHEEL_ROWS.get(event.event_type, 0))


def _fragments(row: StyledRow, painter: Painter, width: int) -> Iterator[tuple[str, str]]:
    """Yield the row as pairs of a prompt_toolkit style string and text."""
    for strip in row:
        kind = strip.kind
        yield _style(painter.escape(kind, strip.gutter_role)), strip.number + strip.sign
        for text, role, highlight in strip.spans:
            yield _style(painter.escape(kind, role, highlight)), text
        padding = width if strip.fills and kind in painter.filled else strip.padding
        yield _style(painter.escape(kind, "")), " " * padding


def _write_row(fragments: list[tuple[str, str]], screen: Screen, y: int, width: int) -> None:
    """Set the cells of one row, as far as the screen's edge.

    Terminals disagree about the width of a grapheme cluster of several code points. So the cursor
    is moved to the right column after each one, and such a row gets a unique style name, which
    makes prompt_toolkit redraw all of it.
    """
    has_joined = any(len(clusters(text)) < len(text) for _, text in fragments)
    own_name = f" class:row{abs(hash(tuple(fragments)))}" if has_joined else ""
    cells, x = screen.data_buffer[y], 0
    for style, text in fragments:
        for cluster in clusters(text[: width - x] if text.isascii() else text):
            cell = _cell(cluster, style + own_name)
            if x + cell.width > width:
                return
            cells[x] = cell
            for covered in range(x + 1, x + cell.width):
                cells[covered] = _COVERED
            x += cell.width
            if len(cluster) > 1:
                screen.zero_width_escapes[y][x] = f"\x1b[{x + 1}G"


@lru_cache(maxsize=1 << 14)
def _cell(cluster: str, style: str) -> Char:
    cell = Char(cluster, style)
    cell.width = max(1, cluster_width(cluster))
    return cell


@lru_cache(maxsize=1024)
def _style(escapes: str) -> str:
    """Return the prompt_toolkit style string that corresponds to these escape sequences."""
    # prompt_toolkit does not parse parameters with colons, and would draw them as text.
    known = re.sub(r"\x1b\[[\d;]*:[\d;:]*m", "", escapes)
    style, *_ = to_formatted_text(ANSI(known + " "))[-1]
    return style
