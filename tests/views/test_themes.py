"""Text is legible in every theme."""

import pytest

from pydiffseq.views.themes import THEMES


def contrast(*colors):
    """WCAG 2's ratio."""

    def luminance(rgb):
        parts = [byte / 255 for byte in rgb.to_bytes(3, "big")]
        linear = [c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in parts]
        return 0.05 + sum(map(float.__mul__, linear, (0.2126, 0.7152, 0.0722)))

    darker, lighter = sorted(map(luminance, colors))
    return lighter / darker


def test_the_default_theme_is_legible_on_black_and_on_white():
    for rgb, _ in THEMES["auto"].on_background.values():
        assert min(contrast(rgb, 0), contrast(rgb, 0xFFFFFF)) >= 3.5


@pytest.mark.parametrize("name", THEMES)
def test_text_is_legible_on_every_tint(name):
    theme = THEMES[name]
    for role, (rgb, _) in theme.on_tint.items():
        for tint in theme.tints.values() if role not in ("faint", "title") else ():
            assert contrast(rgb, tint.line[0]) >= 4.5 and contrast(rgb, tint.emphasis[0]) >= 3
