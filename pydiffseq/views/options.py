"""The choices that shape a view."""

import re
import sys
from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from ..compare.model import FileChange

# As much context as there is.
WHOLE_FILE = sys.maxsize
# In columns. The least is a sign and one wide character; more than the most is a mistake.
MIN_WIDTH = 3
MAX_WIDTH = 10_000
MAX_TABSIZE = 100
# GNU diff's width for side-by-side output.
DEFAULT_WIDTH = 130


class ViewOptions(NamedTuple):
    context: int = 3
    width: int = DEFAULT_WIDTH
    tabsize: int = 8
    theme: str | None = None  # None for no colour
    true_color: bool = True
    syntax: bool = False
    moves: bool = True
    encoding: str = "utf-8"  # of the output
    ascii_glyphs: bool = False  # for rules and arrows, even if the encoding has better ones
    fills_rows: bool = False  # a tint reaches the edge, by an escape that only terminals know
    wrap: bool = True  # the unified view's long lines
    marks: bool = False  # a row of ^ under what changed
    common_lines: bool = True  # side by side
    navigate: bool = False  # titles start with a word that can be searched for
    address_of: "Callable[[FileChange, int], str | None] | None" = None  # of a line, for links
    sought: re.Pattern[str] | None = None  # what a search has found, to be highlighted
    is_redrawn: bool = False  # lines are drawn again and again, and in any order

    @property
    def folds(self) -> bool:
        """Whether the dull stretches of a huge line are drawn as a count."""
        return self.wrap and self.context != WHOLE_FILE
