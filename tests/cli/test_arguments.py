"""Parsing, help and completion."""

import random
import re

import pytest
from running import run, uncolored

from pydiffseq.cli.arguments.options import OPTIONS
from pydiffseq.cli.arguments.parse import parse
from pydiffseq.cli.arguments.typer_app import parse_with_typer
from pydiffseq.cli.settings import UsageError


def test_help_lists_every_option():
    done = run("-h", COLUMNS="200")
    assert done.status == 0 and "git config diff.external pydiffseq" in done.out
    listed = set(
        re.findall(r"(?<![\w-])--?[A-Za-z][\w-]*", uncolored(done.out).split("Examples")[0])
    )
    assert {flag for option in OPTIONS for flag in option.flags.split()} - listed == set()


def test_completion():
    asked = {"_PYDIFFSEQ_COMPLETE": "complete_bash"}
    assert run(COMP_WORDS="pydiffseq --sid", COMP_CWORD="1", **asked).out == "--side-by-side\n"
    assert run(COMP_WORDS="pydiffseq --theme dar", COMP_CWORD="2", **asked).out == "dark\n"


def test_the_two_parsers_agree():
    rng = random.Random(1)
    words = [flag for option in OPTIONS for flag in option.flags.split()]
    words += ["a", "b", "-", "--", "3", "always", "--no-moved", "--no-pager", "--color=never"] * 2
    words += ["-U3", "-ruN", "-yW80", "-uL", "--label=", "--unified=2", "--json=1", "-u-", "-k"]
    for _ in range(150):
        arguments = rng.choices(words, k=rng.randint(0, 5))
        try:
            expected = parse_with_typer(arguments)
        except UsageError:
            expected = None
        assert parse(arguments) == expected, arguments


def test_help_names_no_python_types():
    assert not re.search(r"bool|list\[|<str>", run("--help", COLUMNS="100").out)


@pytest.mark.parametrize("words", ["--theme=l", "--theme = l", "--theme l"])
def test_a_value_completes(words):
    words = f"pydiffseq {words}"
    asked = {"COMP_WORDS": words, "COMP_CWORD": str(words.count(" "))}
    assert run(_PYDIFFSEQ_COMPLETE="complete_bash", **asked).out.split()[0].endswith("light")
