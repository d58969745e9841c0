"""The colours of each theme, as RGB and as the entry of the 256-colour palette that stands in."""

from typing import NamedTuple

# The nearest palette entry to a dark or pale tint is a grey, so each is picked by eye.
Color = tuple[int, int]


class Tint(NamedTuple):
    line: Color
    emphasis: Color
    sign: Color


class Theme(NamedTuple):
    tints: dict[str, Tint]  # by kind of line
    on_tint: dict[str, Color]  # by role; "" is plain text
    on_background: dict[str, Color]  # by role; plain text keeps the terminal's colour


_BRIGHT = {
    "": (0xE8EAED, 255),
    "comment": (0xA9B1BC, 249),
    "keyword": (0xD9B0FF, 183),
    "string": (0xE8CE94, 222),
    "number": (0xFFB68A, 216),
    "function": (0x96C8FF, 153),
    "type": (0x86DDE4, 116),
    "symbol": (0xFFE066, 227),
    "faint": (0x7D8590, 244),
    "title": (0x79B8FF, 111),
}
_DEEP = {
    "": (0x1C2026, 234),
    "comment": (0x565E69, 240),
    "keyword": (0x7526B3, 54),
    "string": (0x754A00, 94),
    "number": (0x9C3A00, 88),
    "function": (0x0A4FAE, 25),
    "type": (0x00616B, 23),
    "symbol": (0x9E0070, 89),
    "faint": (0x767E89, 243),
    "title": (0x0A58C2, 26),
}
# Each has a contrast of at least 3.5 against both black and white.
_MIDDLE = {
    "comment": (0x7C848F, 244),
    "keyword": (0xA366DB, 134),
    "string": (0xA87D22, 130),
    "number": (0xCC6A2E, 166),
    "function": (0x3D84E0, 32),
    "type": (0x1F909C, 30),
    "symbol": (0xD94FA0, 168),
    "faint": (0x7C848F, 244),
    "title": (0x3D84E0, 32),
}

_DARK_TINTS = {
    "removed": Tint((0x3F1B20, 52), (0x802833, 88), (0xFF8D94, 210)),
    "added": Tint((0x14321E, 22), (0x1A5C31, 28), (0x7EE299, 120)),
    "moved-from": Tint((0x33224D, 53), (0x533480, 90), (0xCDA8FF, 183)),
    "moved-to": Tint((0x12324A, 17), (0x1B517A, 19), (0x86CBFF, 117)),
}
_LIGHT_TINTS = {
    "removed": Tint((0xFFE9E8, 224), (0xFFB9B9, 217), (0xB3202C, 124)),
    "added": Tint((0xE2F9E6, 194), (0xA4E8B2, 157), (0x146C2E, 22)),
    "moved-from": Tint((0xF1E8FF, 225), (0xD9C2FF, 183), (0x6B32B8, 55)),
    "moved-to": Tint((0xE0F1FF, 195), (0xB0DAFF, 153), (0x0A58A8, 25)),
}
# Orange against blue, which every common kind of colour blindness tells apart. Moves are grey.
_DARK_COLORBLIND_TINTS = {
    "removed": Tint((0x40280C, 58), (0x75460C, 94), (0xFFB257, 215)),
    "added": Tint((0x122B4D, 17), (0x1A4C91, 20), (0x86BFFF, 111)),
    "moved-from": Tint((0x38342F, 237), (0x55504A, 240), (0xFFB257, 215)),
    "moved-to": Tint((0x2F353D, 236), (0x4A515C, 240), (0x86BFFF, 111)),
}
_LIGHT_COLORBLIND_TINTS = {
    "removed": Tint((0xFFEFD9, 230), (0xFFC98A, 222), (0x964A00, 94)),
    "added": Tint((0xE0EEFF, 195), (0xA8CEFF, 153), (0x0A50B0, 25)),
    "moved-from": Tint((0xEDE9E4, 254), (0xD4CEC6, 252), (0x964A00, 94)),
    "moved-to": Tint((0xE4E8ED, 255), (0xC6CDD6, 252), (0x0A50B0, 25)),
}

THEMES = {
    # Changed lines set both their colours, and the rest suit any background.
    "auto": Theme(_DARK_TINTS, _BRIGHT, _MIDDLE),
    "dark": Theme(_DARK_TINTS, _BRIGHT, _BRIGHT),
    "light": Theme(_LIGHT_TINTS, _DEEP, _DEEP),
    "colorblind-dark": Theme(_DARK_COLORBLIND_TINTS, _BRIGHT, _BRIGHT),
    "colorblind-light": Theme(_LIGHT_COLORBLIND_TINTS, _DEEP, _DEEP),
}

# With 16 colours there are no tints: a changed line is one colour, and emphasis is inverse.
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
