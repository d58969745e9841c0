"""The word view."""

import random
import re

import pytest
from running import compare, run

from pydiffseq import diff


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("rm -r build/x\n", "rm -r build/ x\n", "build/{+·+}x"),
        ("rm -r build/ x\n", "rm -r build/x\n", "build/[-·-]x"),
        ("if a:\n    b()\n    c()\n", "if a:\n    b()\nc()\n", "the indentation"),
        ("a b\n", "a  b\n", "spacing changed"),
        ("a\n", "a", "final newline"),
    ],
)
def test_words_drops_no_change_of_spacing(old, new, said):
    assert said in compare("one\n" + old, "two\n" + new, "--words").out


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


@pytest.mark.parametrize("lines", [" a\n", "-a\n+a\n c\n", "-a b\n+a\n+b\n c\n"])
def test_a_patch_that_is_cut_short_is_not_said_to_keep_its_words(lines):
    shown = run("--words", stdin=f"--- x\n+++ x\n@@ -1,5 +1,5 @@\n{lines}".encode()).out
    assert "cut short" in shown and "no change" not in shown and "the same" not in shown
    assert ("spacing differs" in shown) == ("b" in lines)


@pytest.mark.parametrize("kept", range(1, 6))
def test_a_cut_patch_marks_no_word_that_was_kept(kept):
    lines = ["-one two\n", "-three four\n", "+one 2\n", "+three 4\n", " five\n"][:kept]
    shown = run("--words", stdin="".join(["--- x\n+++ x\n@@ -1,4 +1,4 @@\n", *lines]).encode()).out
    assert "cut short" in shown
    if kept == 5:
        assert re.findall(r"\[-(.*?)-]", shown) == ["two", "four"]
    else:
        assert shown.endswith("".join(lines))
