"""Comparing directories."""

import os
import random
import socket
import sys
from pathlib import Path

import pytest
from running import call, picture, posix_only, run, write


@pytest.fixture
def trees():
    for name, old, new in [
        ("same", "1\n", "1\n"),
        ("Edited", "1\n2\n", "1\n3\n4\n"),
        ("gone", "1\n", None),
        ("come.log", None, "1\n"),
        ("sub/deep", "1\n", "2\n"),
        ("fresh/file", None, "1\n"),
        ("binary", "\0a", "\0b"),
        (".hidden", "1\n", "2\n"),
    ]:
        for side, text in ("a", old), ("b", new):
            if text is not None:
                write(f"{side}/{name}", text)


def contents(root):
    files = (path for path in Path(root).rglob("*") if path.is_file())
    return {path.relative_to(root): path.read_bytes() for path in files}


@pytest.mark.parametrize(
    "arguments",
    [
        "-q a b",
        "-rq a b",
        "-rqs a b",
        "-rqN a b/",
        "-rq -x *.log --exclude=s* a b",
        "-q a/Edited b",
        "-q a b/Edited",
        "-qN a/gone b/gone",
        "-rqN a absent",
        "-rq a a",
    ],
)
def test_the_walk_is_gnu_diffs(trees, arguments):
    assert run(*arguments.split()) == call("diff", *arguments.split(), LC_ALL="C")


@pytest.mark.parametrize("tool", [["patch", "-p1"], ["git", "apply"]])
@pytest.mark.parametrize("seed", range(3))
def test_the_patch_of_two_trees_applies(tool, seed, monkeypatch):
    rng = random.Random(seed)
    for number in range(60):
        name = f"{rng.choice(['', 'x/', 'x/y z/'])}{number}"
        texts = rng.choices([None, "", "1\n", "2\n", "1\n2"], k=2)
        for side, text in zip("ab", texts):
            if text is not None:
                write(f"{side}/{name}", text)
    patch, wanted = run("-ruN", "a", "b").data, contents("b")
    monkeypatch.chdir("a")
    assert call(*tool, stdin=patch).status == 0
    assert contents(".") == wanted


def test_stat(trees):
    assert (
        picture(run("--stat", "-rN", "a", "b").out)
        == """
 .hidden    | 2 +-
 Edited     | 3 ++-
 binary     | binary files differ
 come.log   | 1 +
 fresh/file | 1 +
 gone       | 1 -
 sub/deep   | 2 +-
 7 files changed, 6 insertions(+), 4 deletions(-)
"""
    )


def test_stat_names_files_that_it_was_not_asked_to_read(trees):
    assert " gone     | only in the old tree\n" in run("--stat", "a", "b").out


def test_a_histogram_is_scaled_to_the_width():
    write("a/x", "")
    write("b/x", "1\n" * 500)
    assert 30 < len(run("--stat", "-W40", "a", "b").out.splitlines()[0]) <= 40


@posix_only("fifos and sockets")
def test_special_files_are_named_and_never_opened():
    write("a/mixed/file", "")
    write("b/mixed", "")
    for side in "ab":
        os.mkfifo(f"{side}/pipe")
        os.symlink("/dev/zero", f"{side}/zero")
        with socket.socket(socket.AF_UNIX) as server:
            server.bind(f"{side}/socket")
    done = run("-r", "a", "b")
    assert (done.status, len(done.out.splitlines())) == (1, 4)
    assert "File a/pipe is a fifo while file b/pipe is a fifo\n" in done.out


@posix_only("symbolic links")
def test_trouble_with_one_entry_does_not_stop_the_walk():
    for side in "ab":
        write(f"{side}/z", side)
        os.symlink(".", f"{side}/loop")
        os.symlink("self", f"{side}/self")
        os.symlink(f"nowhere-{side}", f"{side}/dangling")
    done = run("-rq", "a", "b")
    assert (done.status, done.out) == (2, "Files a/z and b/z differ\n")
    assert [line.split(": ")[1] for line in done.err.splitlines()] == [
        "a/dangling",
        "a/loop",
        "a/self",
    ]


@pytest.mark.parametrize("view", ["-u", "-y", "-q", "--words", "--stat", "--json", "--html"])
def test_no_view_hides_an_entry(trees, view):
    write("b/empty", "")
    os.mkdir("b/hollow")
    for flags in "-r", "-rN":
        done = run(view, flags, "a", "b")
        assert (done.status, done.err) == (1, "")
        names = "Edited gone come.log deep fresh binary .hidden empty hollow"
        assert [name for name in names.split() if name not in done.out] == []


@pytest.mark.skipif(sys.platform != "linux", reason="needs a working memory cap")
def test_lack_of_memory_costs_one_file():
    for side in "old", "new":
        write(f"{side}/a", f"{side[0]}\n" * 20_000_000)
        write(f"{side}/b", f"{side}\n")
    done = call("bash", "-c", "ulimit -v 300000; pydiffseq -r old new")
    assert done.status == 2 and done.err == "pydiffseq: old/a and new/a: out of memory\n"
    assert done.out.endswith("-old\n+new\n")
