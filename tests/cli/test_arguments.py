"""Parsing, help and completion."""

import random
import re

import pytest
from running import run, uncolored, write

from pydiffseq.cli.arguments.options import OPTIONS
from pydiffseq.cli.arguments.parse import parse
from pydiffseq.cli.arguments.typer_app import parse_with_typer
from pydiffseq.cli.settings import Settings, UsageError
from pydiffseq.views.limits import FOLD_KINDS


@pytest.mark.parametrize("columns", [80, 200])
def test_help_lists_every_option(columns):
    done = run("-h", COLUMNS=str(columns))
    assert max(map(len, done.out.splitlines())) < columns
    assert all(option.help in " ".join(done.out.split()) for option in OPTIONS)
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


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        ("--fold =", " ".join(FOLD_KINDS)),
        ("--fold = m", "moves"),
        ("--fold=moves,l", "moves,layout"),
        ("--fold m", ""),  # The shell then completes a file name.
    ],
)
def test_the_kinds_of_fold_complete_after_an_equals_sign(words, expected):
    asked = {"COMP_WORDS": f"pydiffseq {words}", "COMP_CWORD": str(len(words.split()))}
    assert run(_PYDIFFSEQ_COMPLETE="complete_bash", **asked).out.split() == expected.split()


@pytest.mark.parametrize(
    ("arguments", "advice"),
    [
        ("--dark", "--theme dark"),
        ("--light", "--theme light"),
        ("--paging=never", "--no-pager"),
        ("--paging never", "--no-pager"),
        ("--pager=less", "PYDIFFSEQ_PAGER"),
        ("--syntax-theme Nord", "--theme NAME"),
        ("--side", "write --side-by-side in full"),
        ("--no-pag", "write --no-pager in full"),
        ("-n", "--line-numbers"),
        ("-s", "use -y"),
        ("-w 100", "use -W 100"),
        ("--pager less", "PYDIFFSEQ_PAGER"),
        ("--max-line-length=0", "leave it out"),
        ("--line-numbers-zero-style=dim", "--theme chooses"),
        ("--list-syntax-themes", "an unknown name prints"),
        ("--no-color", "--color=never"),
        ("--word-diff", "use --words"),
        ("--fold moves", "--fold=moves"),
        ("--fold moves,layout a b", "--fold=moves,layout"),
        ("--hyperlinks x://{path}", "--hyperlinks=x://{path}"),
        ("--theme", "requires an argument"),
    ],
)
def test_a_habit_from_delta_is_answered_with_the_right_flag(arguments, advice):
    done = run(*arguments.split(), stdin=b"")
    assert (done.status, done.out, done.err.count("\n")) == (2, "", 1) and advice in done.err


def test_a_file_may_be_named_like_a_kind_of_fold():
    write("moves", "a\n")
    assert parse(["--fold", "moves", "b"]).operands == ["moves", "b"]


@pytest.mark.parametrize("name", ["Dark", "DRACULA", "Ansi"])
def test_a_themes_name_may_be_in_any_case(name):
    assert Settings({"theme": name}, {}).values["theme"] == name.lower()
