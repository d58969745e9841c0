"""Panes, wrapping, eliding and symbols."""

import json
import random
import re
from itertools import takewhile

import pytest
from looking import panes
from running import (
    ROOT,
    compare,
    picture,
    posix_only,
    run,
    uncolored,
)
from wcwidth import iter_graphemes, wcswidth

from pydiffseq import diff
from pydiffseq.views.terminal.wrapping import wrap

CLUSTERS = ["a", "bc", " ", ",", "語", "e\u0301", "👩\u200d💻", "🇯🇵", "❤\ufe0f", "한", "é", "कि"]
HOSTILE = "\x1b[2J\x1b]0;x\x07\x9b\u202e\u2066\u200b\x08\r\x7f\udcff\u2028"


def test_wrapped_rows_hang_and_keep_words_whole():
    rng = random.Random(1)
    for width in range(40, 90):
        words = ["w" * rng.randint(1, 14) for _ in range(40)]
        line = " " * 8 + "".join(word + rng.choice([" ", ", ", ".", "("]) for word in words)
        shown = picture(diff("", line + "\n").side_by_side(width=width)).splitlines()[2:]
        assert re.match(r"1 \+ {9}\S", shown[0])
        assert all(re.match(r"↪ \+ {12} ?\S", row) for row in shown[1:])
        assert re.findall("w+", "\n".join(shown)) == words


def test_no_wrap_leaves_lines_whole():
    line = "word " * 600 + "end"
    shown = compare(line + "\n", line + "s\n", "--color=always", "--no-wrap", "-W40").out
    assert f"\n+{line}s\n" in uncolored(shown)


@pytest.mark.parametrize("view", ["-y", "--color=always", "--words"])
def test_only_unchanged_text_is_elided(view):
    old = json.dumps([{"id": n, "price": 3 * n} for n in range(3000)], separators=(",", ":"))
    new = old.replace(":4500}", ":" + "7" * 300 + "}")
    shown = uncolored(compare(old, new, view).out)
    assert shown.count("\n") < 20 and "4500" in shown and shown.count("7") >= 300
    assert re.search(r"… 3\d,\d{3} ", shown)
    assert "elided" not in compare(old, new, view, "--whole-file").out


def test_our_own_glyphs_load_no_table_of_widths():
    text = "class A:\n    def f():\n" + "        x\n" * 5 + "        %s " + "word " * 40
    done = compare(text % 1, text % 2, "-y", suffix=".py", PYTHONPROFILEIMPORTTIME="1")
    assert "›" in done.out and "↪" in done.out
    assert "pydiffseq.views" in done.err and "wcwidth" not in done.err


def test_marks_make_a_redirected_patch_a_view_unless_they_are_a_default():
    assert "+x = 2\n     ^\n" in compare("x = 1\n", "x = 2\n", "--marks").out
    assert compare("x = 1\n", "x = 2\n", PYDIFFSEQ_OPTIONS="--marks").out.endswith("+x = 2\n")


def test_side_by_side(monkeypatch):
    monkeypatch.chdir(ROOT / "fixtures")
    assert (
        picture(run("-y", "-W93", "-U1", "old.py", "new.py").out)
        == r'''
━━ old.py → new.py +10 -9 ━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━
 5                                            │ 5
   \ moved to lines 20-22                     │
 6 - def backoff(attempt):                    │
 7 -     """Seconds to wait before the next   │
 ↪ -        try."""                           │
 8 -     return min(60, 2**attempt)           │
 9 -                                          │
10 -                                          │
11 - def connect(env):                        │ 6 + def connect(settings, env):
                                              │ 7 +     # Settings win over the environment.
12 -     port = lookup(env, 80)               │ 8 +     port = lookup(settings, env,
                                              │ ↪ +        default=8080)
13 -     host = lookup(env, 'h')              │ 9 +     host = lookup(settings, env,
                                              │ ↪ +        default='h')
14 -     link =                               │10 +     link =
 ↪ -        socket.create_connection((host,   │ ↪ +        socket.create_connection((host,
 ↪ -        port))                            │ ↪ +        port), timeout=settings.timeout)
15       link.sendall(b"HELLO\n")             │11       link.sendall(b"HELLO\n")
─────────────────────────────────────────────────────────────────────────────────────────────
21       link.close()                         │17       link.close()
                                              │18 +
                                              │19 +
                                              │   \ moved from lines 6-8
                                              │20 + def backoff(attempt):
                                              │21 +     """Seconds to wait before the next
                                              │ ↪ +        try."""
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
↪   more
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
        rows = [row.split("│") for row in uncolored(shown).splitlines() if "│" in row]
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


@posix_only("control characters in file names")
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
