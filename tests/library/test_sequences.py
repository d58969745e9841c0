"""None"""

import operator
import random

import oracles
import pytest

from pydiffseq import edit_distance, edit_script, lcs, lcs_length, lis
from pydiffseq.engine import levenshtein


def test_lcs_is_common_and_longest():
    rng = random.Random(1)
    for _ in range(200):
        a, b = oracles.random_pair(rng, 70)
        common = lcs(a, b)
        assert len(common) == lcs_length(iter(a), tuple(b)) == oracles.lcs_length(a, b)
        assert oracles.is_subsequence(common, a) and oracles.is_subsequence(common, b)


def test_lis_examples():
    assert lis([5, 3, 4, 9, 6, 2, 1, 8]) == [3, 4, 6, 8]
    assert len(lis([8, 3, 4, 9, 6, 2, 1, 5, 7, 6])) == 4
    assert len(lis([7, 1, 3, 10, 11, 5, 19])) == 5
    assert len(lis([2, 8, 10, 11, 1, 3, 5])) == 4
    assert len(lis([2, 8, 10, 11, 1, 3, 15])) == 5
    assert lis(iter(["ccc", "a", "bb"]), key=len) == ["a", "bb"]
    assert lis([]) == []


@pytest.mark.parametrize(("strict", "follows"), [(True, operator.lt), (False, operator.le)])
def test_lis_matches_the_quadratic_table_and_the_lcs(strict, follows):
    rng = random.Random(2)
    for _ in range(300):
        items = rng.choices(range(rng.choice([3, 50])), k=rng.randrange(40))
        found = lis(items, strict=strict)
        assert oracles.is_subsequence(found, items) and all(map(follows, found, found[1:]))
        assert len(found) == oracles.lis_length(items, follows)
        assert len(found) == lcs_length(items, sorted(set(items) if strict else items))


def test_edit_distance_examples():
    assert edit_distance("snowy", "sunny") == 3
    assert edit_distance("", "abc") == edit_distance(b"abc", b"") == 3


@pytest.mark.parametrize("strip", [1, 7, levenshtein.STRIP_WIDTH])
def test_the_script_is_as_short_as_the_textbook_distance_and_works(monkeypatch, strip):
    monkeypatch.setattr(levenshtein, "STRIP_WIDTH", strip)
    monkeypatch.setattr(levenshtein, "TILE_HEIGHT", 5)
    rng = random.Random(strip)
    for _ in range(300):
        a, b = oracles.random_pair(rng, 45)
        script = edit_script(a, b)
        assert len(script) == edit_distance(a, b) == oracles.edit_distance(a, b)
        result = list(a)
        for operation, i, j in reversed(script):
            result[i : i + (operation != "insert")] = b[j : j + (operation != "delete")]
        assert result == b


@pytest.mark.parametrize("function", [lcs, lcs_length, edit_distance, edit_script])
def test_mistakes_say_what_to_do(function):
    with pytest.raises(TypeError, match="decode the bytes"):
        function("a", b"a")
    with pytest.raises(TypeError, match="hashable values"):
        function([[1]], [[1]])
