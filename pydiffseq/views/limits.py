"""The bounds of a view's options, which the command checks before it knows of any view."""

import sys
from collections.abc import Iterable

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

FOLD_KINDS = ("repeats", "moves", "layout", "generated", "deleted", "tables")


def chosen_kinds(choice: bool | str | Iterable[str]) -> frozenset[str]:
    """All kinds or none, or those that are named. Raises ValueError for an unknown name."""
    if isinstance(choice, bool):
        return frozenset(FOLD_KINDS if choice else ())
    names = (
        [name.strip() for name in choice.split(",") if name]
        if isinstance(choice, str)
        else [*choice]
    )
    for name in names:
        if name not in FOLD_KINDS:
            raise ValueError(f"{name!r} is not a kind of fold; choose from {', '.join(FOLD_KINDS)}")
    return frozenset(names)
