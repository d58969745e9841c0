"""Themes by name: our own, and one for each of Pygments' styles."""

from collections.abc import Iterator

from .palettes import ANSI, THEMES, Theme


def theme_names() -> Iterator[str]:
    """Our own come first, so that choosing one of them does not load Pygments."""
    yield from THEMES
    yield ANSI
    from pygments.styles import get_all_styles

    yield from (name for name in get_all_styles() if name not in THEMES and name != ANSI)


def check_theme(name: str) -> str:
    """Return the theme's name in its proper case. Raise ValueError if there is no such theme."""
    for known in theme_names():
        if known.lower() == name.lower():
            return known
    raise ValueError(f"{name!r} is not one of {', '.join(theme_names())}")


def load_theme(name: str) -> Theme | None:
    """The theme of this name; None for that of 16 colours, which has no table of tints."""
    if name in THEMES or name == ANSI:
        return THEMES.get(name)
    from .styles import theme_from_style

    return theme_from_style(name)
