"""Mixes colours and measures their contrast. A colour is an integer, 0xRRGGBB."""

import re
from collections.abc import Iterable
from functools import cache

# The number of steps in which a colour is moved toward black or white.
_STEPS = 40


def toward(rgb: int, goal: int) -> Iterable[int]:
    """Return the colours from `rgb` to `goal` in small steps, including both ends."""
    return (mixed(rgb, goal, step / _STEPS) for step in range(_STEPS + 1))


def parsed(color: str | None, default: int) -> int:
    """Return the colour written as `#rgb` or `#rrggbb` (`#` is optional), or else `default`."""
    if not (found := re.fullmatch(r"#?((?:[0-9a-fA-F]{3}){1,2})", color or "")):
        return default
    digits = found[1]
    return int(digits if len(digits) == 6 else "".join(digit * 2 for digit in digits), 16)


def mixed(rgb: int, other: int, share: float) -> int:
    """Return the colour that lies `share` (0 to 1) of the way from `rgb` to `other`."""
    channels = zip(rgb.to_bytes(3, "big"), other.to_bytes(3, "big"))
    return int.from_bytes(bytes(round(a + (b - a) * share) for a, b in channels), "big")


def contrast(one: int, other: int) -> float:
    """Return the contrast ratio of two colours, from 1 to 21, as WCAG 2 defines it."""
    darker, lighter = sorted([_luminance(one), _luminance(other)])
    return (lighter + 0.05) / (darker + 0.05)


@cache
def _luminance(rgb: int) -> float:
    """Return a colour's relative luminance, from 0 to 1, as WCAG 2 defines it."""
    shares = (channel / 255 for channel in rgb.to_bytes(3, "big"))
    red, green, blue = (c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in shares)
    return float(0.2126 * red + 0.7152 * green + 0.0722 * blue)
