"""The widths that are known without wcwidth."""

import subprocess
import sys

from wcwidth import iter_graphemes, wcswidth

from pydiffseq.text.graphemes import SIMPLE_RANGES


def test_the_characters_that_skip_wcwidth_are_as_it_says():
    for first, last, width in SIMPLE_RANGES:
        for character in map(chr, range(ord(first), ord(last) + 1)):
            assert wcswidth(character) == width
            assert len(list(iter_graphemes(f"a{character}{character}a"))) == 4


def test_ordinary_text_does_not_load_wcwidth():
    text = "Tiếng Việt Łódź ǎǹ ἄνθρωπος Ελλάδα Қазақ ґїў €5 №1 “quoted”… 日本語です。한글 ✓ 🚀"
    program = (
        f"import sys, pydiffseq; change = pydiffseq.diff({text!a}, {text + ' x'!a})\n"
        "change.side_by_side(), change.one_column(), change.words()\n"
        "sys.exit('wcwidth' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", program]).returncode == 0
