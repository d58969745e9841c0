"""Whole screens, colours included. To regenerate them: pytest --update-screens"""

import pytest
from running import ROOT, call, on_terminal, run

PAIR = "shop/old.py", "shop/new.py"
PROSE = "old.md", "new.md"
# By the name of the file in tests/screens/.
OF_FILES = {
    "side-by-side-dark": ("-y", "-W110", "--theme=dark", *PAIR),
    "side-by-side-light": ("-y", "-W110", "--theme=light", *PAIR),
    "side-by-side-wrapped": ("-y", "-W60", "--theme=dark", "old.py", "new.py"),
    "unified-dark": ("-u", "-W70", "--theme=dark", *PAIR),
    "unified-light-wrapped": ("-u", "-W30", "--theme=light", *PAIR),
    "unified-numbered": ("-u", "-W70", "--theme=dark", "--line-numbers", *PAIR),
    "side-by-side-unnumbered": ("-yW70", "--theme=dark", "--no-line-numbers", *PAIR),
    "words-numbered": ("--words", "-W40", "--theme=dark", "--line-numbers", *PROSE),
    "unified-auto": ("-u", "-W70", *PAIR),
    "unified-ansi": ("-u", "-W70", "--theme=ansi", *PAIR),
    "unified-colorblind-dark": ("-u", "-W70", "--theme=colorblind-dark", *PAIR),
    "unified-colorblind-light": ("-u", "-W70", "--theme=colorblind-light", *PAIR),
    "unified-marks": ("--marks", "-W70", "--color=never", *PAIR),
    "words-dark": ("--words", "-W60", "--theme=dark", *PROSE),
    "words-light": ("--words", "-W30", "--theme=light", *PROSE),
    "stat": ("--stat", "-W50", "--theme=dark", *PAIR),
}


@pytest.fixture(autouse=True)
def among_the_fixtures(clean_room, monkeypatch):
    monkeypatch.chdir(ROOT / "fixtures")
    monkeypatch.setenv("COLORTERM", "truecolor")


@pytest.mark.parametrize("name", OF_FILES)
def test_a_view_of_two_files(golden, name):
    golden(f"{name}.txt", run("--color=always", *OF_FILES[name]).out)


def test_256_colours(golden):
    shown = run("--color=always", "-W70", "--theme=dark", *PAIR, COLORTERM="")
    golden("unified-256.txt", shown.out)


@pytest.fixture
def with_blobs(among_the_fixtures, monkeypatch, tmp_path):
    """Make a repository that has the patch's blobs, like the one that it came from."""
    monkeypatch.setenv("GIT_DIR", str(tmp_path / "repository"))
    assert call("git", "init", "--bare").status == 0
    assert call("git", "hash-object", "-w", *PAIR, *PROSE).status == 0


@pytest.mark.parametrize("theme", ["dark", "light"])
def test_the_pager(golden, with_blobs, theme):
    golden(f"pager-{theme}.txt", on_terminal(f"pydiffseq --theme={theme} <commit.patch", 120).out)


def test_color_only(golden, with_blobs):
    patch = (ROOT / "fixtures/commit.patch").read_bytes()
    golden("color-only.txt", run("--color-only", "--theme=dark", stdin=patch).out)


@pytest.mark.parametrize("theme", ["auto", "colorblind-dark"])
def test_the_page(golden, theme):
    golden(f"page-{theme}.html", run("--html", f"--theme={theme}", *PAIR).out)
