"""No view or guess changes whether two files differ."""

import random

import pytest
from oracles import edited
from running import compare

from pydiffseq.compare.files import compare_files
from pydiffseq.compare.model import File
from pydiffseq.compare.rules import Rules
from pydiffseq.text.ignore import Ignore
from pydiffseq.text.patterns import compile_pattern

VIEWS = ["-u", "-q", "-y", "--words", "--stat", "--json", "--html", "-c"]


@pytest.mark.parametrize(
    ("old", "new", "flags"),
    [
        (b"a\r\nb\r\n", b"a\r\n\r\nb\r\n", ["-B"]),
        (b"ver 1\r\na\r\n", b"ver 2\r\na\r\n", ["-I", "^ver [0-9]$"]),
        (b"\xc9t\xe9\n", b"\xe9t\xe9\n", ["-i"]),
    ],
)
def test_each_view_has_the_same_status(old, new, flags):
    assert len({compare(old, new, view, *flags).status for view in VIEWS}) == 1


def test_the_verdict_does_not_depend_on_the_form():
    rng = random.Random(14)
    patterns = (compile_pattern("^ver [0-9]$"),), (compile_pattern("[0-9]"),)
    lines = ["", " ", "a", "A", "a  b", "a\tb", "ver 1", "ver 2", "É", "é", "a ", "a\r"]
    for _ in range(3000):
        flags = (rng.random() < 0.25 for _ in range(6))
        rules = Rules(ignore=Ignore(*flags, *(p if rng.random() < 0.2 else () for p in patterns)))
        end, encoding = "\n", "utf-8"
        own, sides = rng.choices(lines, k=3), []
        for _ in range(2):
            end = rng.choice([end, end, end, "\n", "\r\n", "\r"])
            encoding = rng.choice([encoding] * 5 + ["cp1252", "utf-16", "utf-8-sig"])
            sides.append((end.join(own) + rng.choice([end, end, ""])).encode(encoding))
            own = edited(rng, own, lines, 1)
        verdicts = {
            compare_files(File("old"), File("new"), *sides, rules, form).differs
            for form in ("text", "raw", "bytes", "patch")
        }
        assert len(verdicts) == 1, (sides, rules)
        assert rules.ignore != Ignore() or verdicts == {sides[0] != sides[1]}
