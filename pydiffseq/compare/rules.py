"""How to compare: the method, and what does not count."""

from collections.abc import Callable, Hashable, Sequence
from typing import Any, NamedTuple

from ..engine.runs import Items
from ..text.ignore import NOTHING, Ignore


class Rules(NamedTuple):
    algorithm: str = "auto"
    minimal: bool = False
    ignore: Ignore = NOTHING
    key: Callable[[Any], Hashable] | None = None

    def keys(self, items: Sequence[Any]) -> Items:
        keys = items
        if self.key:
            keys = list(map(self.key, items))
            if self.ignore.within_lines and not all(isinstance(key, str | bytes) for key in keys):
                raise TypeError("the ignore rules work on text; have key= return str or bytes")
        return self.ignore.keys(keys) if self.ignore.within_lines else keys


DEFAULT_RULES = Rules()
