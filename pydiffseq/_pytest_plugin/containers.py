"""The values that have parts: sequences, mappings, sets, and classes with named fields."""

import dataclasses
from collections import deque
from collections.abc import Hashable, Mapping
from typing import Any, NamedTuple


class Part(NamedTuple):
    label: str  # what stands before it on its line, such as `'name': `
    step: str  # what leads to it in a path, such as `['name']`
    value: Any


class Container(NamedTuple):
    opener: str
    closer: str
    parts: dict[Hashable, Part]  # by key, field or index
    is_ordered: bool = False  # its parts are known by their order, and not by a name


def as_container(value: Any) -> Container | None:
    """The value taken apart; None if it is of no kind that we know to have parts."""
    name = type(value).__name__
    if (fields := _field_names(value)) is not None:
        named = (Part(f"{field}=", f".{field}", getattr(value, field)) for field in fields)
        return Container(f"{name}(", ")", dict(zip(fields, named)))
    if isinstance(value, Mapping):
        entries = (Part(f"{key!r}: ", f"[{key!r}]", each) for key, each in value.items())
        return Container("{", "}", dict(zip(value, entries)))
    if isinstance(value, set | frozenset):
        return Container("{", "}", {each: Part("", "", each) for each in sorted(value, key=repr)})
    for kind, opener, closer in (list, "[", "]"), (tuple, "(", ")"), (deque, "deque([", "])"):
        if isinstance(value, kind):
            items = (Part("", f"[{at}]", each) for at, each in enumerate(value))
            return Container(opener, closer, dict(enumerate(items)), is_ordered=True)
    return None


def _field_names(value: Any) -> list[str] | None:
    """The fields that `==` compares: of a dataclass, a named tuple, or attrs or pydantic."""
    kind = type(value)
    if dataclasses.is_dataclass(kind):
        return [field.name for field in dataclasses.fields(kind) if field.compare]
    if hasattr(kind, "__attrs_attrs__"):
        return [field.name for field in kind.__attrs_attrs__ if field.eq]
    if isinstance(value, tuple) and hasattr(kind, "_fields"):
        return list(kind._fields)
    if any(
        base.__module__.startswith("pydantic.") and base.__name__ == "BaseModel"
        for base in kind.__mro__
    ):
        return [name for name, _ in value]
    return None


def key_of(value: Any) -> Hashable:
    """A key that equal values mostly share, by which the items of two sequences are aligned."""
    if isinstance(value, str | bytes | int | float):
        return value
    if not (container := as_container(value)):
        return repr(value)
    return frozenset((name, key_of(part.value)) for name, part in container.parts.items())
