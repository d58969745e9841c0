"""The bounds of a view's options, which the command checks before it knows of any view."""

import sys

# As much context as there is.
WHOLE_FILE = sys.maxsize
# In columns. The least is a sign and one wide character; more than the most is a mistake.
MIN_WIDTH = 3
MAX_WIDTH = 10_000
MAX_TABSIZE = 100
# GNU diff's width for side-by-side output.
DEFAULT_WIDTH = 130
# Two panes of about 52 columns of text each, below which most code would wrap.
SIDE_BY_SIDE_FROM = 120
