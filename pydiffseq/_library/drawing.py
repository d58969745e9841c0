"""Validate the keyword arguments of Diff's views, and draw a terminal view as a string."""

from collections.abc import Iterable

from ..compare.model import FileChange
from ..views.limits import MAX_TABSIZE, MAX_WIDTH, MIN_WIDTH, WHOLE_FILE, chosen_kinds
from ..views.options import ViewOptions

# The `fold` argument: True for every kind of fold, False for none, or the names of some kinds.
Kinds = bool | str | Iterable[str]


def on_screen(change: FileChange, view: str, options: ViewOptions) -> str:
    """Return the change drawn in the named terminal view, or "" if nothing differs."""
    from ..syntax.watchdog import watching
    from ..views.terminal.stream import draw_files

    with watching():
        return "".join(draw_files([change], view, options)) if change.differs else ""


def named(change: FileChange, old_name: str | None, new_name: str | None) -> FileChange:
    """Return the change with its files renamed. A name that is None or empty is left as it was."""
    return change._replace(
        old=change.old._replace(name=old_name or change.old.name),
        new=change.new._replace(name=new_name or change.new.name),
    )


def checked_context(context: int | None) -> int:
    """Return the number of context lines, where None means all. Raise an error for a bad one."""
    return WHOLE_FILE if context is None else _in_range("context", context, 0, WHOLE_FILE)


def _in_range(name: str, value: int, least: int, most: int) -> int:
    """Return the argument's value. Raise TypeError or ValueError unless it is an int in range."""
    if not isinstance(value, int):
        raise TypeError(f"{name} must be a whole number, not {value!r}")
    if not least <= value <= most:
        bound = f"at least {least}" if value < least else f"at most {most}"
        raise ValueError(f"{name} must be {bound}, not {value}")
    return value


def in_language(change: FileChange, language: str | None) -> FileChange:
    """Return the change with its language set, if one is given. Raise ValueError if unknown."""
    from ..syntax.lexers import check_language

    return change._replace(language=check_language(language)) if language else change


def view_options(
    context: int | None, width: int, color: bool, theme: str, tabsize: int, fold: Kinds = False
) -> ViewOptions:
    """Return the options for a view. Raise ValueError or TypeError for an invalid argument."""
    from ..views.themes.choice import check_theme, theme_names

    try:
        theme = check_theme(str(theme))
    except ValueError:
        names = ", ".join(theme_names())
        raise ValueError(f"theme must be one of {names}, not {theme!r}") from None
    return ViewOptions(
        context=checked_context(context),
        width=_in_range("width", width, MIN_WIDTH, MAX_WIDTH),
        tabsize=_in_range("tabsize", tabsize, 1, MAX_TABSIZE),
        theme=theme if color else None,
        syntax=color,
        fold=chosen_kinds(fold),
    )
