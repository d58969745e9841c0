"""The choices that shape a view."""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from ..compare.model import FileChange
from .limits import DEFAULT_WIDTH, WHOLE_FILE


class ViewOptions(NamedTuple):
    """A field that has the name of one of the command's options is set by that option."""

    context: int = 3
    width: int = DEFAULT_WIDTH
    tabsize: int = 8
    theme: str | None = None  # None for no colour
    true_color: bool = True
    syntax: bool = False
    moved: bool = True
    encoding: str = "utf-8"  # of the output
    ascii_glyphs: bool = False  # for rules and arrows, even if the encoding has better ones
    fills_rows: bool = False  # a tint reaches the edge, by an escape that only terminals know
    on_terminal: bool = False  # one column then has titles and rules, not `---` and `@@` lines
    emphasizes_commits: bool = False  # the first line of each commit in a log is made to stand out
    chooses_panes: bool = False  # side by side, a file whose lines would wrap gets one column
    wrap: bool = True  # the unified view's long lines
    marks: bool = False  # a row of ^ under what changed
    suppress_common_lines: bool = False  # side by side
    line_numbers: bool | None = None  # None leaves it to the renderer
    navigate: bool = False  # titles start with a word that can be searched for
    address_of: Callable[[FileChange, int], str | None] | None = None  # of a line, for links
    fold: frozenset[str] = frozenset()  # the kinds
    # For the files of a commit, whether git's attributes call each generated, if they say.
    attributes_of: Callable[[Sequence[FileChange]], list[bool | None]] | None = None
    unified: bool = False  # the page has one column, however wide it is
    sought: re.Pattern[str] | None = None  # what a search has found, to be with_hits
    is_redrawn: bool = False  # lines are drawn again and again, and in any order

    @property
    def elides_lines(self) -> bool:
        """Whether the dull stretches of a huge line are drawn as a count."""
        return self.wrap and self.context != WHOLE_FILE
