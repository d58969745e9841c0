"""What the terminal views draw."""

import random
import re
from itertools import takewhile

import pytest
from running import ROOT, compare, picture, run, uncolored
from wcwidth import iter_graphemes, wcswidth

from pydiffseq import diff
from pydiffseq.detail import matching
from pydiffseq.text.graphemes import SIMPLE_RANGES
from pydiffseq.views import syntax
from pydiffseq.views.themes import THEMES
from pydiffseq.views.wrapping import wrap

CLUSTERS = ["a", "bc", " ", ",", "語", "e\u0301", "👩\u200d💻", "🇯🇵", "❤\ufe0f", "한", "é", "कि"]
HOSTILE = "\x1b[2J\x1b]0;x\x07\x9b\u202e\u2066\u200b\x08\r\x7f\udcff\u2028"


def emphasised(old, new, **options):
    lines = diff(old + "\n", new + "\n", **options).to_dict()["hunks"][0]["lines"]
    return [[line["text"][start:stop] for start, stop in line["emphasis"]] for line in lines]


def panes(old, new, width=61, **options):
    """The picture, without its title."""
    return "\n" + picture(diff(old, new).side_by_side(width=width, **options)).split("\n", 2)[2]


def test_side_by_side(monkeypatch):
    monkeypatch.chdir(ROOT / "fixtures")
    assert (
        picture(run("-y", "-W93", "-U1", "old.py", "new.py").out)
        == r'''
━━ old.py → new.py ━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━
 5                                            │ 5
   \ moved to lines 20-22                     │
 6 - def backoff(attempt):                    │
 7 -     """Seconds to wait before the next   │
 ↪ -     try."""                              │
 8 -     return min(60, 2**attempt)           │
 9 -                                          │
10 -                                          │
11 - def connect(env):                        │ 6 + def connect(settings, env):
                                              │ 7 +     # Settings win over the environment.
12 -     port = lookup(env, 80)               │ 8 +     port = lookup(settings, env,
                                              │ ↪ +     default=8080)
13 -     host = lookup(env, 'h')              │ 9 +     host = lookup(settings, env,
                                              │ ↪ +     default='h')
14 -     link =                               │10 +     link =
 ↪ -     socket.create_connection((host,      │ ↪ +     socket.create_connection((host,
 ↪ -     port))                               │ ↪ +     port), timeout=settings.timeout)
15       link.sendall(b"HELLO\n")             │11       link.sendall(b"HELLO\n")
─────────────────────────────────────────────────────────────────────────────────────────────
21       link.close()                         │17       link.close()
                                              │18 +
                                              │19 +
                                              │   \ moved from lines 6-8
                                              │20 + def backoff(attempt):
                                              │21 +     """Seconds to wait before the next
                                              │ ↪ +     try."""
                                              │22 +     return min(60, 2**attempt)
'''
    )


def test_coloured_unified():
    assert (
        picture(compare("a\nb c\n", "a\nb c and some more\nd", "--color=always", "-W16").out)
        == """
--- old
+++ new
@@ -1,2 +1,3 @@
 a
-b c
+b c and some
↪more
+d
\\ No newline at
↪end of file
"""
    )


def test_a_file_on_one_side_has_the_full_width():
    assert panes("", "x" * 30 + "\n", 34) == f"\n1 + {'x' * 30}\n"
    assert panes("x" * 30 + "\n", "", 34) == f"\n1 - {'x' * 30}\n"


def test_context_and_whole_file():
    old = "".join(f"{number}\n" for number in range(100, 130))
    new = old.replace("115", "x")
    rows = [compare(old, new, "-y", flag).out.count("│") for flag in ("-U0", "-U2", "--whole-file")]
    assert rows == [1, 5, 30]


def test_words():
    old, new = "the quick brown fox\njumps over the dog", "the quick brown\nfox jumps over the cat"
    done = compare(old, new, "--words")
    assert done.out.split("\n", 1)[1] == "the quick brown\nfox jumps over the [-dog-]{+cat+}\n"
    assert "[-" not in compare(old, new, "--words", "--color=always").out
    assert "今日は[-晴れ-]{+曇り+}です" in diff("今日は晴れです", "今日は曇りです").words()
    done = compare("a b\n", "a\nb\n", "--words")
    assert done.status == 1 and "only spacing differs" in done.out


def test_the_word_view_holds_both_texts():
    rng = random.Random(1)
    for _ in range(300):
        old, new = (
            "".join(rng.choice("abcd") + rng.choice([" ", " ", "\n", "\n\n"]) for _ in range(size))
            for size in (rng.randrange(9), rng.randrange(9))
        )
        if old.split() != new.split() and old and new:
            shown = diff(old, new).words(context=None).split("\n", 1)[1]
            shown = re.sub(r"(?m)^\\ .*", "", shown)
            for text, other, own in (old, r"{\+.*?\+}", r"\[-|-]"), (new, r"\[-.*?-]", r"{\+|\+}"):
                assert re.sub(own, " ", re.sub(other, " ", shown)).split() == text.split()


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("x = f(a, b)", "x = f(a, count)", [["b"], ["count"]]),
        ("call(one.two) # note", "call(three.four) # note", [["one.two"], ["three.four"]]),
        ("import one, second", "import second, third", [["one, "], [", third"]]),
        ("import os, sys", "while (x, y) < limit: pass", [[], []]),
        ("see 👩\u200d💻 here", "see 👩\u200d🔬 here", [["👩\u200d💻"], ["👩\u200d🔬"]]),
        ("say 語\u0301 now", "say 語\u0300 now", [["語\u0301"], ["語\u0300"]]),
        (f"id {'a' * 20}1{'b' * 20}", f"id {'a' * 20}2{'b' * 20}", [["1"], ["2"]]),
    ],
)
def test_emphasis(old, new, expected):
    assert emphasised(old, new) == expected


def test_what_is_ignored_is_not_emphasised():
    rules = {"ignore_case": True, "ignore_space_change": True}
    assert emphasised("Total  is one", "total is two", **rules) == [["one"], ["two"]]


def test_changes_of_white_space_are_visible():
    assert (
        panes("\ta\nb\nc d\ne\n", "    a\nb \nc\u00a0d\ne", 71)
        == """
1 - →       a                      │1 + ····a
2 - b                              │2 + b·
3 - c·d                            │3 + c<U+00A0>d
4 - e                              │4 + e
                                   │  \\ No newline at end of file
"""
    )


def test_tabs_go_to_their_stops():
    assert panes("", "語\ta\tb\n", tabsize=4) == "\n1 + 語  a   b\n"


def test_a_rewritten_passage_is_one_block():
    old, new = "alpha beta\n\ngamma delta\n", "one two\nthree\n\nfour five\n"
    assert diff(old, new).removed == 2
    shown = picture(compare(old, new, "--color=always").out)
    assert shown.endswith("-alpha beta\n-\n-gamma delta\n+one two\n+three\n+\n+four five\n")


def test_moves_need_substance_and_can_be_turned_off():
    block, rest = "the first moved line\nthe second moved line\n", "1\n2\n3\n4\n"
    assert "moved to lines 5-6" in compare(block + rest, rest + block, "-y").out
    assert "moved to" not in compare(block + rest, rest + block, "-y", "--no-moved").out
    assert "moved" not in panes("}\n" + rest, rest + "}\n")


def test_wrapped_rows_rejoin_and_fit():
    rng = random.Random(2)
    for _ in range(500):
        parts = ["".join(rng.choices(CLUSTERS, k=rng.randint(1, 12))) for _ in range(3)]
        width = rng.randint(2, 30)
        rows = list(wrap([(part, "", False) for part in parts], width))
        texts = ["".join(span[0] for span in spans) for spans, _ in rows]
        assert [wcswidth(text) for text in texts] == [used for _, used in rows]
        assert max(map(wcswidth, texts)) <= width
        found = [cluster for text in texts for cluster in iter_graphemes(text)]
        assert found == list(iter_graphemes("".join(parts)))


def test_panes_stay_straight_and_drop_nothing_at_any_width():
    rng = random.Random(3)
    for width in range(17, 90):
        old, new = ("x" + "".join(rng.choices(CLUSTERS, k=40)) + "x" for _ in range(2))
        shown = diff(old + "\n", new + "\n").side_by_side(width=width, color=width % 2 == 0)
        rows = [row.split("│") for row in uncolored(shown).splitlines()[1:]]
        assert {wcswidth(left) for left, _ in rows} == {(width - 1) // 2}
        assert max(wcswidth(right) for _, right in rows) <= (width - 1) // 2
        rows = list(takewhile(lambda row: "\\" not in row[1], rows))  # a remark on look-alikes
        for side, text in enumerate((old, new)):
            assert "".join(row[side][4:] for row in rows).replace(" ", "") == text.replace(" ", "")


@pytest.mark.parametrize("width", range(3, 20))
def test_no_row_exceeds_a_tiny_width(width):
    result = diff(
        "def f():\n" + " 1\n" * 5 + " 語\t👩\u200d💻 a\n", "def f():\n" + " 1\n" * 5 + " \0"
    )
    for view in result.side_by_side, result.words:
        assert max(map(wcswidth, view(width=width).splitlines())) <= width


@pytest.mark.parametrize("view", ["-u", "-y", "--words", "--stat", "-q", "--html", "--json"])
def test_nothing_reaches_the_terminal_raw(view):
    text = HOSTILE.encode("utf-8", "surrogateescape")
    top = b"def f" + text + b":\n" + b" 1\n" * 5
    done = compare(
        top + b" a\n", top + b" b" + text + b"\n", view, "--color=always", suffix=HOSTILE
    )
    assert done.status == 1 and uncolored(done.out).replace("\n", "").isprintable()


def test_symbols():
    assert panes("", "\x1b\u202e\udcff\x7f\n") == "\n1 + ^[<U+202E><FF>^?\n"


def test_a_change_in_a_very_long_line_is_on_screen():
    line = " ".join(map(str, range(40_000)))
    assert emphasised(line, line.replace(" 20000 ", " here ")) == [["20000"], ["here"]]


def test_past_its_budget_emphasis_is_only_for_nearly_equal_lines(monkeypatch):
    monkeypatch.setattr(matching, "_MOST_WORDS", 100)
    line = "a b c d " * 100
    assert emphasised(line + "x", line + "y") == [["x"], ["y"]]
    assert emphasised(line, line.replace("d", "e")) == [[], []]


def ink(role):
    rgb = THEMES["dark"].on_tint[role][0]
    return "38;2;{};{};{}m".format(*rgb.to_bytes(3, "big"))


def test_a_string_that_opens_above_the_hunk_is_coloured_as_one():
    top = 'x = """\n' + "text\n" * 9
    result = diff(top + 'if a\n"""\nif b: pass\n', top + 'if c\n"""\nif b: pass\n')
    shown = result.side_by_side(color=True, theme="dark", language="python")
    assert shown.count(ink("string") + "if ") == shown.count(ink("keyword") + "if") == 2


def test_syntax_is_chosen_by_name_or_flag():
    def has_syntax(*flags, **options):
        flags = "--color=always", "--theme=dark", *flags
        return ink("keyword") in compare("def a\n", "def b\n", *flags, **options).out

    true_color = {"COLORTERM": "truecolor"}
    assert has_syntax(suffix=".py", **true_color) and has_syntax("--language=py", **true_color)
    assert not has_syntax(**true_color)
    assert not has_syntax("--no-syntax", suffix=".py", **true_color)


def test_past_the_limit_colour_is_dropped_and_text_is_not():
    result = diff("", "if " + "q" * syntax.MAX_LINE + "\n")
    shown = result.side_by_side(color=True, theme="dark", language="python")
    assert ink("keyword") not in shown and shown.count("q") == syntax.MAX_LINE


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


def test_the_characters_that_skip_wcwidth_are_as_it_says():
    for first, last in SIMPLE_RANGES:
        for character in map(chr, range(ord(first), ord(last) + 1)):
            assert wcswidth(character) == 1
            assert len(list(iter_graphemes(f"a{character}{character}a"))) == 4
