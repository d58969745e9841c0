"""The widths that are known without wcwidth."""

from wcwidth import iter_graphemes, wcswidth

from pydiffseq.text.graphemes import SIMPLE_RANGES


def test_the_characters_that_skip_wcwidth_are_as_it_says():
    for first, last in SIMPLE_RANGES:
        for character in map(chr, range(ord(first), ord(last) + 1)):
            assert wcswidth(character) == 1
            assert len(list(iter_graphemes(f"a{character}{character}a"))) == 4
