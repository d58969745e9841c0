"""The valid ranges and the defaults of the view options.

They are apart from `options.py` so that the command can check its arguments without importing any
view.
"""

import sys
from collections.abc import Iterable

# The amount of context that shows every line.
WHOLE_FILE = sys.maxsize
# The narrowest screen holds a sign and one wide character. Values above the maximums are mistakes.
MIN_WIDTH = 3
MAX_WIDTH = 10_000
MAX_TABSIZE = 100
# GNU diff's width for side-by-side output.
DEFAULT_WIDTH = 130
# A narrower terminal never gets two panes by default: each would hold under about 52 columns of
# text.
SIDE_BY_SIDE_FROM = 120

FOLD_KINDS = ("repeats", "moves", "layout", "generated", "deleted", "tables")


def chosen_kinds(choice: bool | str | Iterable[str]) -> frozenset[str]:
    """Return the kinds of fold that a flag or an argument selects.

    True selects all kinds and False none. A string is a comma-separated list of names. Raises
    ValueError for an unknown name.
    """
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
