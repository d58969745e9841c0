"""pydiffseq.difflib, against the standard module."""

import difflib as standard
import inspect
import random
import re
import sys

import oracles
import pytest

from pydiffseq import difflib
from pydiffseq._library import line_pairing as pairing

POOL = ["\n", "}\n", "alpha beta\n", "alpha betta\n", "\tgamma = 1\n", "\tgamma = 2\n", "z\n"]


def parameters(function):
    return [(p.name, p.kind, p.default) for p in inspect.signature(function).parameters.values()]


@pytest.mark.parametrize("name", sorted({*standard.__all__} - {"IS_LINE_JUNK"}))
def test_every_name_has_the_standard_signature(name):
    ours, theirs = getattr(difflib, name), getattr(standard, name)
    assert name in difflib.__all__
    assert parameters(ours) == parameters(theirs)
    for method, function in inspect.getmembers(theirs, inspect.isfunction):
        assert parameters(getattr(ours, method)) == parameters(function)


def test_is_line_junk_takes_every_call_that_the_standard_one_or_a_release_took():
    assert "IS_LINE_JUNK" in difflib.__all__
    for line in "", "\n", " # \n", "##\n", "# a\n", "a\n":
        assert difflib.IS_LINE_JUNK(line) == standard.IS_LINE_JUNK(line)
        assert difflib.IS_LINE_JUNK(line, pat=re.compile("a").match) == (line == "a\n")
        default = parameters(standard.IS_LINE_JUNK)[1][2]
        assert difflib.IS_LINE_JUNK(line, default) == standard.IS_LINE_JUNK(line)


@pytest.mark.skipif(sys.version_info < (3, 15), reason="Python 3.15 added color=")
@pytest.mark.parametrize("setting", ["FORCE_COLOR", "NO_COLOR"])
def test_colour_is_the_standard_one(monkeypatch, setting):
    monkeypatch.setenv(setting, "1")
    a, b = ["same\n", "-- old\n"], ["same\n", "++ new\n"]
    for color in True, False:
        ours = list(difflib.unified_diff(a, b, "x", "y", color=color))
        assert ours == list(standard.unified_diff(a, b, "x", "y", color=color))
        assert ("\x1b" in ours[0]) == (color and setting == "FORCE_COLOR")


def test_there_is_no_autojunk_cliff():
    a, b = "<" + "ab" * 100, ">" + "ab" * 100
    assert standard.SequenceMatcher(None, a, b).ratio() == 0
    assert difflib.SequenceMatcher(None, a, b).ratio() > 0.99


def test_the_matcher_is_minimal_and_can_be_reused():
    rng = random.Random(1)
    matcher = difflib.SequenceMatcher()
    for _ in range(200):
        a, b = oracles.random_pair(rng, 50)
        matcher.set_seqs(a, b)
        assert oracles.checked_edits(matcher.get_opcodes(), a, b) == oracles.fewest_edits(a, b)
        assert matcher.get_matching_blocks()[-1] == difflib.Match(len(a), len(b), 0)
        assert matcher.ratio() <= matcher.quick_ratio() <= matcher.real_quick_ratio()
        reference = standard.SequenceMatcher(None, a, b)
        assert matcher.find_longest_match() == reference.find_longest_match()


@pytest.mark.parametrize("name", ["unified_diff", "context_diff"])
def test_with_the_same_alignment_the_formats_are_the_standard_ones(name, monkeypatch):
    monkeypatch.setattr(standard, "SequenceMatcher", difflib.SequenceMatcher)
    rng = random.Random(2)
    for _ in range(300):
        a, b = oracles.random_pair(rng, 30, POOL)
        arguments = a, b, "x", "y", rng.choice(["", "then"]), "now", rng.randrange(4)
        end = rng.choice(["", "\n"])
        ours = list(getattr(difflib, name)(*arguments, lineterm=end))
        assert ours == list(getattr(standard, name)(*arguments, lineterm=end))


def test_the_standard_restore_reads_ndiff():
    rng = random.Random(3)
    for _ in range(200):
        a, b = oracles.random_pair(rng, 25, POOL)
        delta = list(difflib.ndiff(a, b))
        assert (list(standard.restore(delta, 1)), list(standard.restore(delta, 2))) == (a, b)


def test_ndiff_hints_like_the_standard():
    a, b = ["\tcolour = 1\n", "gone\n"], ["\tcolor = 2\n", "something else\n"]
    assert list(difflib.ndiff(a, b)) == list(standard.ndiff(a, b))


def test_ndiff_weighs_a_linear_number_of_pairs(monkeypatch):
    weighed = []
    heaviest = pairing.heaviest_increasing
    monkeypatch.setattr(pairing, "heaviest_increasing", lambda w: weighed.extend(w) or heaviest(w))
    delta = list(difflib.ndiff(["k=1;pad\n"] * 1000, ["k=2;pad\n"] * 1000))
    assert delta == ["- k=1;pad\n", "?   ^\n", "+ k=2;pad\n", "?   ^\n"] * 1000
    assert len(weighed) < 30 * 1000


def test_diff_bytes_runs_on_the_function_it_is_given():
    old, new = [b"a\n", *[b"\xff\n"] * 200, b"b\n"], [b"c\n", *[b"\xff\n"] * 200, b"d\n"]
    lines = list(difflib.diff_bytes(difflib.unified_diff, old, new, n=0))
    assert [line for line in lines[2:] if line[:1] != b"@"] == [b"-a\n", b"+c\n", b"-b\n", b"+d\n"]


def test_bytes_are_refused_as_the_standard_refuses_them():
    with pytest.raises(TypeError, match="lines to compare must be str"):
        list(difflib.unified_diff([b"a"], [b"b"]))


@pytest.mark.parametrize(("a", "b"), [("spameggs", "spmaeggs"), ([1, 2, 3, 10], [1, 3, 2])])
def test_a_swap_is_told_as_the_standard_tells_it(a, b):
    ours, theirs = (module.SequenceMatcher(None, a, b) for module in (difflib, standard))
    assert ours.get_opcodes() == theirs.get_opcodes()


def test_other_names_come_from_the_standard_module():
    assert difflib._mdiff is standard._mdiff
    assert not hasattr(difflib, "no_such_name")


def test_the_ratio_is_that_of_a_longest_common_subsequence():
    rng = random.Random(4)
    for _ in range(300):
        a, b = oracles.random_pair(rng, 40)
        expected = 2 * oracles.lcs_length(a, b) / len(a + b) if a or b else 1
        assert difflib.SequenceMatcher(None, a, b).ratio() == expected
