"""The colours of the built-in themes."""

from typing import NamedTuple


class Color(NamedTuple):
    """A colour as 0xRRGGBB, and its substitute on a terminal that has only 256 colours."""

    rgb: int
    # The nearest palette entry to a dark or pale tint is a grey, so each is chosen separately.
    index_256: int


class Tint(NamedTuple):
    """The colours of one kind of changed line."""

    line: Color  # its background
    emphasis: Color  # the background of its highlighted words
    sign: Color  # the colour of its line number and its + or -


# What a web page needs in place of a terminal's own colours, as CSS values: the colour scheme
# ("light" or "dark"), and the colours of the background, of title bars and of borders.
Page = tuple[str, str, str, str]


class Theme(NamedTuple):
    """All the colours of a view. A role is what a piece of text is, such as "keyword"."""

    tints: dict[str, Tint]  # by kind of line
    on_tint: dict[str, Color]  # by role; "" is text with no role
    on_background: dict[str, Color]  # by role; text with no role keeps the terminal's
    page: Page | None  # None to follow the reader's light or dark setting


_LIGHT_PAGE = ("light", "#fff", "#f4f6f8", "#d3d9e0")
_DARK_PAGE = ("dark", "#14171c", "#1d2128", "#363c46")

_BRIGHT = {
    "": Color(0xE8EAED, 255),
    "comment": Color(0xA9B1BC, 249),
    "keyword": Color(0xD9B0FF, 183),
    "string": Color(0xE8CE94, 222),
    "number": Color(0xFFB68A, 216),
    "function": Color(0x96C8FF, 153),
    "type": Color(0x86DDE4, 116),
    "symbol": Color(0xFFE066, 227),
    "faint": Color(0x7D8590, 244),
    "title": Color(0x79B8FF, 111),
}
_DEEP = {
    "": Color(0x1C2026, 234),
    "comment": Color(0x565E69, 240),
    "keyword": Color(0x7526B3, 54),
    "string": Color(0x754A00, 94),
    "number": Color(0x9C3A00, 88),
    "function": Color(0x0A4FAE, 25),
    "type": Color(0x00616B, 23),
    "symbol": Color(0x9E0070, 89),
    "faint": Color(0x767E89, 243),
    "title": Color(0x0A58C2, 26),
}
# Each has a contrast of at least 3.5 against both black and white.
_MIDDLE = {
    "comment": Color(0x7C848F, 244),
    "keyword": Color(0xA366DB, 134),
    "string": Color(0xA87D22, 130),
    "number": Color(0xCC6A2E, 166),
    "function": Color(0x3D84E0, 32),
    "type": Color(0x1F909C, 30),
    "symbol": Color(0xD94FA0, 168),
    "faint": Color(0x7C848F, 244),
    "title": Color(0x3D84E0, 32),
}

_DARK_TINTS = {
    "removed": Tint(Color(0x3F1B20, 52), Color(0x802833, 88), Color(0xFF8D94, 210)),
    "added": Tint(Color(0x14321E, 22), Color(0x1A5C31, 28), Color(0x7EE299, 120)),
    "moved-from": Tint(Color(0x33224D, 53), Color(0x533480, 90), Color(0xCDA8FF, 183)),
    "moved-to": Tint(Color(0x12324A, 17), Color(0x1B517A, 19), Color(0x86CBFF, 117)),
}
_LIGHT_TINTS = {
    "removed": Tint(Color(0xFFE9E8, 224), Color(0xFFB9B9, 217), Color(0xB3202C, 124)),
    "added": Tint(Color(0xE2F9E6, 194), Color(0xA4E8B2, 157), Color(0x146C2E, 22)),
    "moved-from": Tint(Color(0xF1E8FF, 225), Color(0xD9C2FF, 183), Color(0x6B32B8, 55)),
    "moved-to": Tint(Color(0xE0F1FF, 195), Color(0xB0DAFF, 153), Color(0x0A58A8, 25)),
}
# Orange against blue, which every common kind of colour blindness tells apart. Moves are grey.
_DARK_COLORBLIND_TINTS = {
    "removed": Tint(Color(0x40280C, 58), Color(0x75460C, 94), Color(0xFFB257, 215)),
    "added": Tint(Color(0x122B4D, 17), Color(0x1A4C91, 20), Color(0x86BFFF, 111)),
    "moved-from": Tint(Color(0x38342F, 237), Color(0x55504A, 240), Color(0xFFB257, 215)),
    "moved-to": Tint(Color(0x2F353D, 236), Color(0x4A515C, 240), Color(0x86BFFF, 111)),
}
_LIGHT_COLORBLIND_TINTS = {
    "removed": Tint(Color(0xFFEFD9, 230), Color(0xFFC98A, 222), Color(0x964A00, 94)),
    "added": Tint(Color(0xE0EEFF, 195), Color(0xA8CEFF, 153), Color(0x0A50B0, 25)),
    "moved-from": Tint(Color(0xEDE9E4, 254), Color(0xD4CEC6, 252), Color(0x964A00, 94)),
    "moved-to": Tint(Color(0xE4E8ED, 255), Color(0xC6CDD6, 252), Color(0x0A50B0, 25)),
}

THEMES = {
    # Changed lines set both foreground and background, and other text suits any background.
    "auto": Theme(_DARK_TINTS, _BRIGHT, _MIDDLE, None),
    "dark": Theme(_DARK_TINTS, _BRIGHT, _BRIGHT, _DARK_PAGE),
    "light": Theme(_LIGHT_TINTS, _DEEP, _DEEP, _LIGHT_PAGE),
    "colorblind-dark": Theme(_DARK_COLORBLIND_TINTS, _BRIGHT, _BRIGHT, _DARK_PAGE),
    "colorblind-light": Theme(_LIGHT_COLORBLIND_TINTS, _DEEP, _DEEP, _LIGHT_PAGE),
}

# With 16 colours there are no tints: a changed line is one colour, and emphasis is inverse.
ANSI = "ansi"
ANSI_LINES = {"removed": "31", "added": "32", "moved-from": "35", "moved-to": "36"}
ANSI_ROLES = {
    "comment": "2",
    "keyword": "34",
    "string": "33",
    "function": "1",
    "symbol": "7",
    "faint": "2",
    "title": "1;34",
}
