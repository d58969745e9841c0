"""Makes a theme from a Pygments style, deriving the changed lines' colours from its background."""

from functools import cache

from pygments.styles import get_style_by_name
from pygments.token import string_to_tokentype

from .contrast import contrast, mixed, parsed, toward
from .palettes import THEMES, Color, Theme, Tint

_TOKENS = {
    "": "Text",
    "comment": "Comment",
    "keyword": "Keyword",
    "string": "Literal.String",
    "number": "Literal.Number",
    "function": "Name.Function",
    "type": "Name.Builtin",
}
_BLACK, _WHITE = 0, 0xFFFFFF
_HUES = {"removed": 0xE5303C, "added": 0x1FB84A, "moved-from": 0x9455F0, "moved-to": 0x2B8FF0}
# How much of a hue is mixed into the background, for a line and for its highlighted words.
_LINE_SHARE, _HIGHLIGHT_SHARE = 0.16, 0.42
# WCAG 2's contrast ratios for text and for large text. Highlighted words are short and already
# stand out, so the lower one is enough for them.
_ON_LINE, _ON_HIGHLIGHT = 4.5, 3.0
_CUBE_LEVELS = 0, 95, 135, 175, 215, 255


@cache
def theme_from_style(name: str) -> Theme:
    """Return the style as a theme, with each colour changed only as far as legibility needs."""
    style = get_style_by_name(name)
    background = parsed(style.background_color, default=_WHITE)
    is_dark = contrast(background, _WHITE) > contrast(background, _BLACK)
    model, ink = (THEMES["dark"], _WHITE) if is_dark else (THEMES["light"], _BLACK)
    wanted = {role: color.rgb for role, color in model.on_tint.items()}
    for role, token in _TOKENS.items():
        found = style.style_for_token(string_to_tokentype(token))["color"]
        wanted[role] = parsed(found, default=wanted[""])
    wanted |= {"title": wanted["function"], "faint": mixed(wanted[""], background, 0.4)}
    tints = {kind: _tint(hue, background, ink, model.tints[kind]) for kind, hue in _HUES.items()}
    behind = [(tint.line, _ON_LINE) for tint in tints.values()]
    behind += [(tint.emphasis, _ON_HIGHLIGHT) for tint in tints.values()]
    untinted = [(Color(background, _nearest_index(background)), _ON_HIGHLIGHT)]
    bar, edge = (f"#{mixed(background, ink, share):06x}" for share in (0.05, 0.18))
    return Theme(
        tints,
        {role: _legible(rgb, behind, ink) for role, rgb in wanted.items()},
        {role: _legible(rgb, untinted, ink) for role, rgb in wanted.items()},
        ("dark" if is_dark else "light", f"#{background:06x}", bar, edge),
    )


def _tint(hue: int, background: int, ink: int, model: Tint) -> Tint:
    """Return the colours of one kind of changed line, made by mixing `hue` into the background.

    `ink` is black or white, whichever text is closer to. With 256 colours, the backgrounds of
    `model` are used, since that palette has too few dark and pale colours to derive others.
    """

    def behind_text(share: float) -> int:
        choices = toward(mixed(background, hue, share), ink ^ _WHITE)
        return next(rgb for rgb in choices if contrast(rgb, ink) >= _ON_LINE)

    line = model.line._replace(rgb=behind_text(_LINE_SHARE))
    emphasis = model.emphasis._replace(rgb=behind_text(_HIGHLIGHT_SHARE))
    return Tint(line, emphasis, _legible(hue, [(line, _ON_LINE)], ink))


def _legible(rgb: int, behind: list[tuple[Color, float]], ink: int) -> Color:
    """Return the first colour on the way from `rgb` to `ink` that has enough contrast.

    `behind` has each background that the colour is drawn on, with the lowest acceptable ratio.
    """
    exact = [(color.rgb, least) for color, least in behind]
    coarse = [(_palette(color.index_256), _ON_HIGHLIGHT) for color, _ in behind]

    def stands_out(choice: int, others: list[tuple[int, float]]) -> bool:
        return all(contrast(choice, other) >= least for other, least in others)

    found = next((choice for choice in toward(rgb, ink) if stands_out(choice, exact)), ink)
    indexes = map(_nearest_index, toward(found, ink))
    index = next((i for i in indexes if stands_out(_palette(i), coarse)), _nearest_index(ink))
    return Color(found, index)


def _palette(index: int) -> int:
    """Return the RGB colour of an entry, from 16 to 255, of the 256-colour palette.

    Entries 16 to 231 are a cube with six levels for each channel, and the rest are greys.
    """
    if index >= 232:
        return (8 + 10 * (index - 232)) * 0x010101
    return int.from_bytes(bytes(_CUBE_LEVELS[(index - 16) // by % 6] for by in (36, 6, 1)), "big")


def _nearest_index(rgb: int) -> int:
    """Return the entry of the 256-colour palette, from 16 up, that is nearest to this colour."""
    channels = rgb.to_bytes(3, "big")
    red, green, blue = (min(range(6), key=lambda at: abs(_CUBE_LEVELS[at] - c)) for c in channels)
    grey = 232 + min(23, max(0, (sum(channels) // 3 - 3) // 10))

    def distance(index: int) -> int:
        return sum((a - b) ** 2 for a, b in zip(channels, _palette(index).to_bytes(3, "big")))

    return min(16 + 36 * red + 6 * green + blue, grey, key=distance)
