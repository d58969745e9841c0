"""Finds a theme by name: one of ours, or one made from a Pygments style."""

from collections.abc import Iterator

from .palettes import ANSI, THEMES, Theme


def theme_names() -> Iterator[str]:
    """Yield every theme's name. Ours come first, so finding one does not load Pygments."""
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
    """Return the theme with this exact name, or None for "ansi", which has no RGB colours."""
    if name in THEMES or name == ANSI:
        return THEMES.get(name)
    from .styles import theme_from_style

    return theme_from_style(name)
