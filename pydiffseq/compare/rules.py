"""The options that decide how two sequences are compared."""

from collections.abc import Callable, Hashable, Sequence
from typing import Any, NamedTuple

from ..engine.runs import Items
from ..text.ignore import NOTHING, Ignore


class Rules(NamedTuple):
    """The algorithm, whether the diff must be minimal, what to ignore, and a key function."""

    algorithm: str = "auto"
    minimal: bool = False
    ignore: Ignore = NOTHING
    key: Callable[[Any], Hashable] | None = None

    def keys(self, items: Sequence[Any]) -> Items:
        """Return the values by which the items are compared: `key` first, then the ignore rules."""
        keys = items
        if self.key:
            keys = list(map(self.key, items))
            if self.ignore.within_lines and not all(isinstance(key, str | bytes) for key in keys):
                raise TypeError("the ignore rules work on text; have key= return str or bytes")
        return self.ignore.keys(keys) if self.ignore.within_lines else keys


DEFAULT_RULES = Rules()
