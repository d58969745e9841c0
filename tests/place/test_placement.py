"""Among the minimal diffs, the one that a person would choose."""

import itertools
import random

import oracles
import pytest
from running import ROOT

from pydiffseq import diff

ALGORITHMS = ["auto", "hunt-szymanski", "table", "myers", "patience"]
CASES = dict(
    case.split("\n", 1) for case in (ROOT / "fixtures/sliders.txt").read_text().split("== ")[1:]
)


def drawn(old, new, **options):
    return diff(old, new, **options).unified(context=None).split("\n", 3)[3]


def side(case, sign):
    return "".join(line[1:] + "\n" for line in case.splitlines() if line[:1] in ("", " ", sign))


class Counted(str):
    comparisons = 0
    __hash__ = str.__hash__

    def __eq__(self, other):
        Counted.comparisons += 1
        return str.__eq__(self, other)


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@pytest.mark.parametrize("title", CASES)
def test_classic_cases(title, algorithm):
    case = CASES[title]
    old, new = side(case, "-"), side(case, "+")
    assert drawn(old, new, algorithm=algorithm).replace("\n \n", "\n\n") == case


@pytest.mark.parametrize("title", CASES)
def test_a_removal_is_placed_like_the_addition_that_undoes_it(title):
    old, new = side(CASES[title], "-"), side(CASES[title], "+")
    forth, back = diff(old, new).opcodes(), diff(new, old).opcodes()
    assert [code[1:] for code in forth] == [(*code[3:], *code[1:3]) for code in back]


def test_placing_never_adds_an_edit():
    rng = random.Random(1)
    pool = ["\n", "\n", "}\n", "f() {\n", "  a\n", "  b\n", "# c\n"]
    for _ in range(700):
        a, b = oracles.random_pair(rng, 50, pool[: rng.randint(2, 7)])
        opcodes = diff(a, b, algorithm=rng.choice(ALGORITHMS[:4])).opcodes()
        assert oracles.checked_edits(opcodes, a, b) == oracles.fewest_edits(a, b)


@pytest.mark.parametrize("algorithm", ALGORITHMS[:4])
def test_one_inserted_block_is_one_block(algorithm):
    for size in range(1, 7):
        for new in itertools.product(["a\n", "b\n"], repeat=size):
            for start, stop in itertools.combinations(range(size + 1), 2):
                result = diff(new[:start] + new[stop:], new, algorithm=algorithm)
                assert len(result.hunks(0)) == 1


def test_lines_that_stand_together_are_matched_before_stray_ones():
    old = ["a", "", "b", "", "c", "x", "y", "d"]
    new = ["e", "x", "y", "f", "", "g", "", "h"]
    for algorithm in ALGORITHMS[:4]:
        assert diff(old, new, algorithm=algorithm).opcodes()[1] == ("equal", 5, 7, 1, 3)


def test_long_runs_of_equal_lines_cost_linear_work():
    def comparisons(size):
        old = [*"a", *"x" * size, *"b"] * 4
        new = [*"c", *"x" * (size + size // 10), *"d"] * 4
        Counted.comparisons = 0
        diff(map(Counted, old), map(Counted, new))
        return Counted.comparisons

    assert comparisons(4000) < 6 * comparisons(1000)
