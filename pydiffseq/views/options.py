"""The options that control how a view is drawn."""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from ..compare.model import FileChange
from .limits import DEFAULT_WIDTH, WHOLE_FILE


class ViewOptions(NamedTuple):
    """Everything that a view needs to know about the user's choices and the output.

    A field with the same name as one of the command's options is set from that option.
    """

    context: int = 3
    width: int = DEFAULT_WIDTH
    tabsize: int = 8
    theme: str | None = None  # None for no colour
    true_color: bool = True
    syntax: bool = False
    moved: bool = True
    encoding: str = "utf-8"  # The encoding of the output.
    ascii_glyphs: bool = False  # Draw rules and arrows in ASCII, whatever the encoding.
    fills_rows: bool = False  # Extend each line's background to the edge, by an escape sequence.
    on_terminal: bool = False  # Give one column titles and rules, not `---` and `@@` lines.
    emphasizes_commits: bool = False  # Make the first line of each commit in a log stand out.
    chooses_panes: bool = False  # Side by side, give one column to a file whose lines would wrap.
    wrap: bool = True  # Wrap long lines in one column. Two panes always wrap.
    marks: bool = False  # Put a row of ^ under what changed.
    suppress_common_lines: bool = False  # Leave context out of two panes.
    line_numbers: bool | None = None  # None leaves it to the renderer
    navigate: bool = False  # Start titles with "diff", so that less can search for them.
    # Returns the URL for a line of a file, if there are hyperlinks.
    address_of: Callable[[FileChange, int], str | None] | None = None
    fold: frozenset[str] = frozenset()  # The kinds of fold that are on.
    # Returns for each file whether git's attributes call it generated, or None if they do not say.
    attributes_of: Callable[[Sequence[FileChange]], list[bool | None]] | None = None
    unified: bool = False  # Give the HTML page one column, however wide it is.
    sought: re.Pattern[str] | None = None  # The viewer's search, whose matches are marked.
    is_redrawn: bool = False  # Lines are drawn repeatedly and in any order, as in the viewer.

    @property
    def elides_lines(self) -> bool:
        """Whether long unchanged stretches of a huge line are replaced by a count."""
        return self.wrap and self.context != WHOLE_FILE
