"""Segments, and the choice among minimal diffs of characters and words."""

import random
import re
from functools import cache

import pytest
from oracles import checked_edits, edited, fewest_edits, random_pair
from running import write

from pydiffseq import diff, diff_files, difflib


def fewest_blocks(a, b):
    @cache
    def best(i, j, in_block):
        """(edits, blocks) from here on."""
        ways = [best(i + 1, j + 1, False)] if a[i : i + 1] == b[j : j + 1] != [] else []
        for x, y in (i + 1, j), (i, j + 1):
            if x <= len(a) and y <= len(b):
                edits, blocks = best(x, y, True)
                ways.append((edits + 1, blocks + (not in_block)))
        return min(ways, default=(0, 0))

    return best(0, 0, False)[1]


def marked(old, new, by="char", **options):
    return "".join(
        s.new if s.tag == "equal" else f"[-{s.old}-]{{+{s.new}+}}"
        for s in diff(old, new, by=by).segments(**options)
    ).replace("[--]", "").replace("{++}", "")  # fmt: skip


def test_items_fall_in_the_fewest_blocks():
    rng = random.Random(15)
    for _ in range(1500):
        a, b = random_pair(rng, 14, range(rng.choice([2, 3, 6])))
        codes = diff(a, b).opcodes()
        assert checked_edits(codes, a, b) == fewest_edits(a, b)
        tags = [code[0] for code in codes]
        is_contained = tags in (["insert", "equal", "insert"], ["delete", "equal", "delete"])
        assert is_contained or len(tags) - tags.count("equal") == fewest_blocks(a, b)


def test_an_exact_match_stays_whole():
    matcher = difflib.SequenceMatcher(None, "red", "a red car seems good")
    assert matcher.get_matching_blocks() == [(0, 2, 3), (3, 20, 0)]


def test_edges_fall_between_words():
    shown = marked("the report", "the revised annual report", absorb=False)
    assert shown == "the{+ revised annual+} report"


def test_chance_matches_are_absorbed():
    old, new = "Pay within thirty days, please.", "Pay immediately upon receipt, please."
    assert marked(old, new) == "Pay [-within thirty days-]{+immediately upon receipt+}, please."
    assert marked(old, new, "word") == marked(old, new)
    assert marked(old, new, absorb=False).count("+}") > 1


@pytest.mark.parametrize("absorb", [False, True])
def test_segments_join_to_both_texts(absorb):
    rng = random.Random(16)
    pool = ["a", "A", "word", " ", "  ", "\n", "\r\n", "\t", ".", "語", "e\u0301", "\xa0", "\n\n"]
    for _ in range(1500):
        parts = rng.choices(pool, k=rng.randrange(14))
        old, new = "".join(parts), "".join(edited(rng, parts, pool, 2))
        by = rng.choice(["line", "word", "char"])
        rules = ["ignore_case", "ignore_all_space", "ignore_blank_lines"]
        rules = rules[: {"char": 1, "word": 2, "line": 3}[by]]
        options = {rule: True for rule in rules if rng.random() < 0.3}
        if rng.random() < 0.3:
            old, new = old.encode(), new.encode()
        segments = diff(old, new, by=by, **options).segments(absorb=absorb)
        assert old[:0].join(s.old for s in segments) == old
        assert new[:0].join(s.new for s in segments) == new
        for s in segments:
            assert (old[s.old_start : s.old_stop], new[s.new_start : s.new_stop]) == s[1:3]
            assert options or (s.tag == "equal") == (s.old == s.new)


def test_segments_of_items_and_of_files():
    assert [s[:3] for s in diff([1, 2], [1, 3]).segments()] == [
        ("equal", [1], [1]),
        ("replace", [2], [3]),
    ]
    old, new = "a café\n".encode("utf-16"), "a thé\n".encode("utf-16")
    write("old", old)
    write("new", new)
    for by in "line", "word", "char":
        assert b"".join(s.new for s in diff_files("old", "new", by=by).segments()) == new


def test_a_fragment_has_only_scoped_styles():
    fragment = diff("a\n", "b\n").html(fragment=True)
    style = re.sub(
        r"@(?:media|container)[^{]*\{",
        "",
        fragment.partition("</style>")[0].removeprefix("<style>"),
    )
    selectors = ",".join(re.findall(r"([^{}]+)\{", re.sub(r"\(.*?\)", "", style))).split(",")
    assert all(selector.strip().startswith(".pydiffseq") for selector in selectors)
    assert "<body" not in fragment


def test_a_notebook_is_given_only_the_start():
    shown = diff("a\n" * 20_000, "b\n" * 20_000)._repr_html_()
    assert len(shown) < 250_000 and "Only the first" in shown


def test_a_key_for_words_keeps_the_lines():
    result = diff("The quick fox\n", "the slow fox\n", by="word", key=str.lower)
    assert result.words().endswith("\nthe [-quick-]{+slow+} fox\n")


def test_patterns_may_be_compiled():
    assert not diff("A1\n", "a2\n", ignore_matching_lines=re.compile("^a", re.IGNORECASE))
    assert not diff("a1\n", "a2\n", ignore_text=[re.compile(r"\d")])


def test_a_form_feed_does_not_cost_the_missing_newline():
    old, new = "a\fb\nc\n", "a\fb\nc"
    assert diff(old.splitlines(True), new.splitlines(True)).unified() == diff(old, new).unified()


def test_items_split_at_a_form_feed_differ_in_the_views_exactly_if_they_differ():
    changed = diff(["a\f", "bcd\n"], ["ab\f", "cd\n"], key=len)
    assert changed and changed.unified() and changed.to_dict()["status"] == "modified"
    same = diff(["a \f", "b\n"], ["a\f", "b\n"], ignore_trailing_space=True)
    assert not (same or same.unified() or same.side_by_side())


def test_the_dict_shows_a_change_of_line_ends():
    data = diff("a\r\nb\r\n", "a\nb\n").to_dict()
    assert (data["status"], data["notes"]) == ("modified", ["line ends changed from CRLF to LF"])
