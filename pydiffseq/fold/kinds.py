"""The kinds of fold, by the names that users give them."""

from collections.abc import Iterable

KINDS = ("repeats", "moves", "layout", "generated", "deleted", "tables")


def chosen_kinds(choice: bool | str | Iterable[str]) -> frozenset[str]:
    """All kinds or none, or those that are named. Raises ValueError for an unknown name."""
    if isinstance(choice, bool):
        return frozenset(KINDS if choice else ())
    names = (
        [name.strip() for name in choice.split(",") if name]
        if isinstance(choice, str)
        else [*choice]
    )
    for name in names:
        if name not in KINDS:
            raise ValueError(f"{name!r} is not a kind of fold; choose from {', '.join(KINDS)}")
    return frozenset(names)
