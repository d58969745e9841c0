"""The manual's examples run, and its tables are complete."""

import doctest
import gzip
import json
import re

import pytest
from running import ROOT, shell, write
from surface import json_objects

import pydiffseq
from pydiffseq.cli.arguments.options import OPTIONS

PAGES = {path.name: path for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]}


def text(page):
    return PAGES[page].read_text(encoding="utf-8")


def blocks(language, page):
    return re.findall(rf"^```{language}\n(.*?)^```", text(page), re.MULTILINE | re.DOTALL)


@pytest.fixture(autouse=True)
def in_the_checkout(clean_room, monkeypatch):
    monkeypatch.chdir(ROOT)


@pytest.mark.parametrize("page", [page for page in PAGES if blocks("python", page)])
def test_python_examples(page):
    examples = doctest.DocTestParser().get_doctest(
        "\n".join(blocks("python", page)), {}, page, page, 0
    )
    failed, attempted = doctest.DocTestRunner().run(examples)
    assert attempted and not failed


def test_docstring_examples():
    public = {name: getattr(pydiffseq, name) for name in pydiffseq.__all__}
    failed, attempted = doctest.testmod(pydiffseq, extraglobs=public)
    assert attempted and not failed


@pytest.mark.parametrize("page", [page for page in PAGES if blocks("console", page)])
def test_shell_examples(page):
    for block in blocks("console", page):
        command, expected = block.removeprefix("$ ").split("\n", 1)
        assert shell(command).out == expected


def test_links_lead_somewhere():
    for page, path in PAGES.items():
        for name, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", text(page)):
            target = (path.parent / name if name else path).read_text(encoding="utf-8")
            titles = re.findall("^#+ (.*)", target.lower(), re.MULTILINE)
            assert not anchor or anchor.replace("-", " ") in titles, (page, anchor)


def test_every_option_is_documented():
    manual = text("command.md") + text("files.md") + text("git.md")
    documented = set(re.findall(r"`(?:pydiffseq )?(--?[A-Za-z][\w-]*)", manual))
    assert {flag for option in OPTIONS for flag in option.flags.split()} - documented == set()


def test_the_json_page_lists_the_fields_that_are_written():
    written = set()
    json.loads(json.dumps(json_objects()), object_hook=written.update)
    first_cells = " ".join(re.findall(r"^\| (`.*?) \|", text("json.md"), re.MULTILINE))
    assert set(re.findall(r"\w+", first_cells)) == written


def test_the_recipes_for_other_formats(monkeypatch, tmp_path, request):
    monkeypatch.chdir(tmp_path / "work")
    git = request.getfixturevalue("git")
    (recipes,) = blocks("sh", "fold.md")
    assert shell(recipes).status == 0
    for value, keys in ("old", "ab"), ("new", "ba"):
        git("add", ".")
        cell = {"source": ["x = 1\n", f"y = {value}"], "outputs": [value * 2]}
        write("a.json", json.dumps({key: value if key == "a" else 1 for key in keys}))
        write("b.gz", gzip.compress(f"same\n{value}\n".encode()))
        write("c.ipynb", json.dumps({"cells": [cell]}))
    shown = shell("git diff a.json b.gz c.ipynb | pydiffseq --marks").out
    assert re.findall(r"(?m)^\+ *(.*)", shown) == ['"a": "new",', "new", "y = new"]
