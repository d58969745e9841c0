"""Our coloured rows as one of prompt_toolkit's controls."""

import re
from collections.abc import Callable
from functools import lru_cache

from prompt_toolkit.formatted_text import ANSI, StyleAndTextTuples, to_formatted_text
from prompt_toolkit.layout import UIContent, UIControl
from prompt_toolkit.mouse_events import MouseEvent, MouseEventType

from ...text.escapes import FILL_ROW, RESET, SGR
from ...text.graphemes import text_width

_WHEEL_ROWS = {MouseEventType.SCROLL_UP: -3, MouseEventType.SCROLL_DOWN: 3}
_ESCAPES = re.compile(f"({SGR}|{re.escape(FILL_ROW)})").split


class Rows(UIControl):
    def __init__(
        self, rows: Callable[[int, int], list[str]], scroll: Callable[[int], None] | None = None
    ) -> None:
        """`rows` is given the width and the height."""
        self._rows, self._scroll = rows, scroll

    def create_content(self, width: int, height: int) -> UIContent:
        lines = [_fragments(row, width) for row in self._rows(width, height)[:height]]
        return UIContent(lines.__getitem__, len(lines), show_cursor=False)

    def mouse_handler(self, mouse_event: MouseEvent) -> None:
        if self._scroll and (rows := _WHEEL_ROWS.get(mouse_event.event_type)):
            self._scroll(rows)


@lru_cache(maxsize=256)
def _fragments(row: str, width: int) -> StyleAndTextTuples:
    """The toolkit's own reader of escapes goes by characters, and takes ten times as long."""
    first, *rest = _ESCAPES(row)
    fragments: StyleAndTextTuples = [("", first)]
    in_force, fill, shown = "", None, first
    for escape, text in zip(rest[::2], rest[1::2]):
        if escape == FILL_ROW:
            fill = _style(in_force)
        else:
            in_force = escape if escape.startswith((RESET, "\x1b[0;")) else in_force + escape
        if text:
            fragments.append((_style(in_force), text))
            shown += text
    if fill is not None:
        fragments.append((fill, " " * (width - text_width(shown))))
    return fragments


@lru_cache(maxsize=1024)
def _style(escapes: str) -> str:
    # The toolkit does not know the forms with colons, and would draw them as text.
    known = re.sub(r"\x1b\[[\d;]*:[\d;:]*m", "", escapes)
    style, *_ = to_formatted_text(ANSI(known + " "))[-1]
    return style
