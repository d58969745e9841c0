"""Edits of whitespace, punctuation and position, planted in real formatter output.

Each `new` file in layout_samples is its `old` file after black, prettier, clang-format or taplo.
An independent parser says whether a planted edit changed the meaning. If it did, some line must
be drawn. PYDIFFSEQ_PLANTED sets how many edits are tried in each language.
"""

import ast
import json
import os
import random
import re
import shutil
import subprocess
import sys
import warnings
from pathlib import Path

import pytest
import yaml
from layout_cases import unproved

if sys.version_info >= (3, 11):
    import tomllib
else:
    import tomli as tomllib

SAMPLES = Path(__file__).with_name("layout_samples")
EDITS = int(os.environ.get("PYDIFFSEQ_PLANTED", "80"))
SPACES = ["", "", " ", "  ", "\n", "\n", "\n\n", "\n  ", "\n    ", "\t", " \\\n"]


def planted(text, rng):
    """Return the text with one random edit that changes no word."""
    parts = re.split(r"(\s+|\b|(?<=\W)(?=\W))", text)
    gap = rng.randrange(1, len(parts), 2)
    lines = text.splitlines(keepends=True)
    line = rng.randrange(len(lines))
    match rng.randrange(9):
        case 0 | 1 | 2:
            parts[gap] = rng.choice(SPACES)
        case 3:
            parts[gap] = rng.choice(",,;") + parts[gap]
        case 4:
            parts[gap] += "("
            end = min(gap + 2 * rng.randint(1, 12), len(parts) - 2)
            parts[end] = ")" + parts[end]
        case 5:
            pattern = rng.choice([",", ";", r"\(([^()]*)\)", r"(?s)\((.*?\).*?)\)", '"(.*?)"'])
            if places := list(re.finditer(pattern, text)):
                found = rng.choice(places)
                quote = rng.choice(["'", ""]) if '"' in pattern else ""
                inner = quote + "".join(found.groups()) + quote
                return text[: found.start()] + inner + text[found.end() :]
        case 6 | 7:
            shift = rng.choice([-4, -2, -1, 1, 2, 4])
            for at in range(line, min(line + rng.randint(1, 3), len(lines))):
                lines[at] = " " * shift + lines[at].removeprefix(" " * -shift)
            return "".join(lines)
        case 8:
            lines[line : line + 2] = reversed(lines[line : line + 2])
            return "".join(lines)
    return "".join(parts)


def python_tree(text):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return ast.dump(ast.parse(text))


def output_of(program, *arguments):
    """Return an oracle that pipes the text through a program."""

    def oracle(text):
        command = [shutil.which(program), *arguments]
        return subprocess.run(command, input=text.encode(), capture_output=True, check=True).stdout

    return oracle


ORACLES = {
    "py": python_tree,
    "json": lambda text: repr(json.loads(text)),
    "yaml": lambda text: repr(yaml.safe_load(text)),
    "toml": lambda text: repr(tomllib.loads(text)),
    "js": output_of("esbuild", "--loader=jsx", "--minify-whitespace"),
    "c": output_of("gcc", "-xc", "-S", "-o-", "-"),
}
PROGRAMS = {"js": "esbuild", "c": "gcc"}
REFUSALS = (SyntaxError, ValueError, yaml.YAMLError, subprocess.CalledProcessError)


@pytest.mark.parametrize("suffix", ORACLES)
def test_a_file_that_is_folded_whole_means_the_same(suffix):
    if suffix in PROGRAMS and not shutil.which(PROGRAMS[suffix]):
        pytest.skip(f"needs {PROGRAMS[suffix]}")
    old, new = (
        (SAMPLES / f"{side}.{suffix}.txt").read_text(encoding="utf-8") for side in ("old", "new")
    )
    name, oracle, rng = f"a.{suffix}", ORACLES[suffix], random.Random(39)
    assert unproved(name, old, new) == []
    meaning, folded_whole = oracle(old), 0
    for _ in range(EDITS):
        edited = planted(new, rng)
        if not unproved(name, rng.choice([old, new]), edited):
            folded_whole += 1
            try:
                assert oracle(edited) == meaning, edited
            except REFUSALS as error:
                pytest.fail(f"{error}\n{edited}")
    assert EDITS / 20 < folded_whole < EDITS * 3 / 4
