"""Text is legible in every theme."""

import pytest
from pygments.styles import get_all_styles
from running import compare, write

from pydiffseq import diff
from pydiffseq.views.themes.choice import load_theme
from pydiffseq.views.themes.palettes import THEMES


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


@pytest.mark.parametrize("name", [*THEMES, *get_all_styles()])
def test_text_is_legible_on_every_tint(name):
    theme = load_theme(name)
    assert len({color.rgb for tint in theme.tints.values() for color in tint[:2]}) == 8
    for role, (rgb, _) in theme.on_tint.items():
        for tint in theme.tints.values() if role not in ("faint", "title") else ():
            assert contrast(rgb, tint.line[0]) >= 4.5 and contrast(rgb, tint.emphasis[0]) >= 3


def test_a_style_gives_its_own_colours_everywhere():
    pink = "38;2;255;121;198m"  # Dracula's keywords
    old, new = "if a:\n    b()\n", "if a:\n    c()\n"
    flags = "--theme=dracula", "--color=always"
    assert pink + "if" in compare(old, new, *flags, suffix=".py", COLORTERM="truecolor").out
    assert pink in diff(old, new).side_by_side(color=True, theme="dracula", language="python")
    for page in compare(old, new, "--html", *flags).out, diff(old, new).html(theme="dracula"):
        assert "color-scheme:dark;--page:#282a36" in page


def test_a_plug_ins_style_is_found_and_an_unknown_name_lists_the_choices():
    style = "from pygments.style import Style\nclass Grey(Style):\n    background_color = '#777'\n"
    write("plug/grey_style.py", style)
    write("plug/grey-1.dist-info/METADATA", "Name: grey\nVersion: 1\n")
    write("plug/grey-1.dist-info/entry_points.txt", "[pygments.styles]\ngrey = grey_style:Grey\n")
    assert "--page:#777777" in compare("a", "b", "--html", "--theme=grey", PYTHONPATH="plug").out
    done = compare("a", "b", "--theme=gray", PYTHONPATH="plug")
    assert done.status == 2 and all(name in done.err for name in ("dark,", "nord,", "grey"))
