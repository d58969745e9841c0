"""None"""

import random

import oracles
import pytest

from pydiffseq import diff, lcs, lcs_length
from pydiffseq.engine import choose, hunt_szymanski, myers, seeds, table
from pydiffseq.engine.align import align
from pydiffseq.engine.increasing import heaviest_increasing
from pydiffseq.engine.runs import matched

EXACT = ["auto", "hunt-szymanski", "table", "myers"]


@pytest.fixture
def small_strips(monkeypatch):
    """So that input which the textbook table can check crosses many strips and tiles."""
    monkeypatch.setattr(table, "STRIP_WIDTH", 7)
    monkeypatch.setattr(table, "TILE_HEIGHT", 3)


def checked_length(runs, a, b):
    end_i = end_j = 0
    for i, j, size in runs:
        assert i >= end_i and j >= end_j
        assert a[i : i + size] == b[j : j + size]
        end_i, end_j = i + size, j + size
    assert end_i <= len(a) and end_j <= len(b)
    return matched(runs)


@pytest.fixture
def no_budget(monkeypatch):
    monkeypatch.setattr(choose, "BUDGET", 0)
    monkeypatch.setattr(choose, "_BUDGET_PER_ITEM", 0)
    monkeypatch.setattr(choose, "_ANCHOR_COST", 0)
    monkeypatch.setattr(choose, "_DIAGONAL_TILE", 20)


@pytest.mark.parametrize("algorithm", EXACT)
@pytest.mark.parametrize(
    ("a", "b", "length"),
    [
        ("CGCAATCCAGG", "GATTACGA", 5),
        ("ABCBACCB", "BCDABCC", 5),
        ("blurry", "burger", 4),
        ("ABCBDAB", "BDCABA", 4),
        ("ABCBA", "ABACA", 4),
        ("", "abc", 0),
        ("", "", 0),
    ],
)
def test_known_lengths(algorithm, a, b, length):
    assert len(a) - diff(a, b, by="char", algorithm=algorithm).removed == length
    assert lcs_length(a, b) == len(lcs(a, b)) == length


def test_each_method_alone_matches_the_textbook(small_strips):
    rng = random.Random(1)
    for _ in range(600):
        a, b = oracles.random_pair(rng, 60)
        length = oracles.lcs_length(a, b)
        assert checked_length(hunt_szymanski.solve(a, b), a, b) == length
        assert checked_length(myers.solve(a, b, 10**9), a, b) == length
        assert checked_length(table.solve_whole(a, b), a, b) == length
        for at_least in 0, rng.randint(0, length), max(0, length - 1), length:
            assert checked_length(table.solve(a, b, at_least), a, b) == length


def test_each_algorithm_gives_the_fewest_edits(small_strips):
    rng = random.Random(2)
    for _ in range(300):
        a, b = oracles.random_pair(rng, 130)
        edits = oracles.fewest_edits(a, b)
        for algorithm in EXACT:
            result = diff(a, b, algorithm=algorithm)
            assert oracles.checked_edits(result.opcodes(), a, b) == edits
            assert result.minimal


@pytest.mark.parametrize("extra", [-1, 0, 1])
def test_the_edge_of_a_real_strip(extra):
    rng = random.Random(extra)
    a = rng.choices(range(600), k=table.TILE_HEIGHT + extra)
    b = rng.choices(range(600), k=2 * table.STRIP_WIDTH + extra)
    assert checked_length(table.solve(a, b), a, b) == oracles.lcs_length(a, b)


def test_the_methods_agree_on_input_too_large_for_the_textbook():
    rng = random.Random(3)
    a = rng.choices(range(900), k=12_000)
    b = oracles.edited(rng, a, range(900), 150)
    assert len({checked_length(align(a, b, name).runs, a, b) for name in EXACT}) == 1


def test_auto_suits_the_method_to_the_input():
    rng = random.Random(4)
    distinct = list(range(5000))
    dense = rng.choices("abcd", k=5000)
    assert align(distinct, rng.sample(distinct, 5000)).method == "hunt-szymanski"
    assert align(dense, rng.choices("abcd", k=5000)).method == "table"
    assert align(dense, oracles.edited(rng, dense, "abcd", 5)).method == "myers"


def test_past_the_budget_the_result_is_valid_and_claims_no_more(no_budget):
    rng = random.Random(5)
    longer = 0
    for _ in range(200):
        a, b = oracles.random_pair(rng, 150)
        fewest, result = oracles.fewest_edits(a, b), diff(a, b)
        edits = oracles.checked_edits(result.opcodes(), a, b)
        assert edits == fewest or not result.minimal
        longer += edits > fewest
        insisted = diff(a, b, minimal=True)
        assert (oracles.checked_edits(insisted.opcodes(), a, b), insisted.minimal) == (fewest, True)
        assert 2 * lcs_length(a, b) == len(a) + len(b) - fewest
    assert longer


def test_anchors_are_found_where_no_single_item_is_unique(no_budget):
    rng = random.Random(6)
    a = rng.choices(range(10), k=6000)
    b = oracles.edited(rng, a[2000:] + a[:2000], range(10), 40)
    result = align(a, b)
    assert result.method == "anchored"
    assert checked_length(result.runs, a, b) > 0.98 * matched(align(a, b, "table").runs)


def test_with_no_anchors_the_tiles_follow_a_path_that_drifts(no_budget, monkeypatch):
    monkeypatch.setattr(choose, "_DIAGONAL_TILE", 200)
    block = random.Random(10).choices(range(50), k=90)
    a = block * 30
    b = (block + block[:10]) * 15 + block[:80] * 15
    result = align(a, b)
    assert result.method == "anchored"
    assert checked_length(result.runs, a, b) > 0.99 * matched(align(a, b, "table").runs)


def test_patience_keeps_the_unique_line_at_the_cost_of_edits():
    a, b = ["once", "x", "x", "x"], ["x", "x", "x", "once"]
    result = diff(a, b, algorithm="patience")
    assert (result.added, result.minimal, diff(a, b).added) == (3, False, 1)


def test_patience_is_valid():
    rng = random.Random(7)
    for _ in range(200):
        a, b = oracles.random_pair(rng, 100)
        opcodes = diff(a, b, algorithm="patience").opcodes()
        assert oracles.checked_edits(opcodes, a, b) >= oracles.fewest_edits(a, b)


@pytest.mark.parametrize("algorithm", ["hunt-szymanski", "myers"])
def test_a_forced_method_refuses_input_that_would_exhaust_memory(algorithm):
    rng = random.Random(8)
    a, b = rng.choices(range(20), k=20_000), rng.choices(range(20), k=20_000)
    with pytest.raises(ValueError, match=f"{algorithm} would need too much memory"):
        diff(a, b, algorithm=algorithm)


def test_many_edits_need_no_recursion():
    a = list(range(20_000))
    b = [item ^ 1 for item in a]
    for algorithm in "auto", "table", "patience":
        assert diff(a, b, algorithm=algorithm).added == 10_000


def test_equal_lines_between_two_changes_stay_matched():
    result = diff("a\n" + "same\n" * 200 + "b\n", "c\n" + "same\n" * 200 + "d\n")
    assert result.added + result.removed == 4


@pytest.mark.parametrize("algorithm", EXACT)
@pytest.mark.parametrize("size", [3, 200])
def test_an_item_that_is_not_equal_to_itself_matches_as_in_a_list(algorithm, size):
    nan = float("nan")
    a = [nan, 1.0, nan] * size
    assert not diff(a, list(a), algorithm=algorithm)
    assert diff([0.0, *a], [*a, 2.0], algorithm=algorithm).added == 1


def test_heaviest_increasing_matches_the_quadratic_table():
    rng = random.Random(9)
    for _ in range(300):
        items = [(rng.randrange(12), rng.randint(1, 9)) for _ in range(rng.randrange(20))]
        best = []
        for value, weight in items:
            best.append(weight + max((t for t, (v, _) in zip(best, items) if v < value), default=0))
        chosen = [items[at] for at in heaviest_increasing(items)]
        assert sum(weight for _, weight in chosen) == max(best, default=0)
        assert [value for value, _ in chosen] == sorted({value for value, _ in chosen})


@pytest.mark.parametrize("size", [2, 3, 5, 8])
def test_cutting_at_seeds_loses_no_match(monkeypatch, size):
    monkeypatch.setattr(choose, "_SEEDED_FROM", 1)
    monkeypatch.setattr(myers, "solve_nearly_equal", lambda a, b: None)
    monkeypatch.setattr(seeds, "_seed_size", lambda a, b: size)
    monkeypatch.setattr(seeds, "_WIDEST_GAP", 30)
    rng = random.Random(size)
    seeded = 0
    for _ in range(600):
        a, b = oracles.random_pair(rng, 200, range(rng.choice([2, 4, 30])))
        runs, method, minimal = align(a, b)
        seeded += method == "seeds"
        assert minimal and checked_length(runs, a, b) == table.lcs_length(a, b)
    assert seeded > 30
