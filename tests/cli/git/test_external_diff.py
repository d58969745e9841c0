"""As the external diff of real git."""

import json
import os
import re
import shutil
from pathlib import Path

import pytest
from running import call, on_terminal, picture, shell, uncolored, write

TEXT = "".join(f"line {number} of a file that is long enough to follow\n" for number in range(20))
NAMES = ["-y", "--help", "-", "a b", 'q"\\', "tab\t", "new\nline", "é", "\udcff", "$(x);'"]


@pytest.fixture
def history(git):
    """Two commits, with a change of every kind between them."""
    git("config", "diff.external", "pydiffseq")
    for name in "edit.py", "gone", "mode", "to-link", *NAMES:
        write(name, f"{name!a}\n")
    for name in "moved", "moved and edited", "source":
        write(name, TEXT.replace("file", name * 4))
    write("empty-gone", "")
    write("binary", b"\0one")
    os.symlink("edit.py", "link")
    git("add", "-A")
    git("update-index", "--add", "--cacheinfo", f"160000,{'1' * 40},module")
    git("commit", "-qm", "one")
    for name in "edit.py", *NAMES:
        write(name, "def changed(): pass")
    for name in "gone", "empty-gone", "link", "to-link":
        os.remove(name)
    os.renames("moved", "into/place")
    os.rename("moved and edited", "édited")
    write("édited", Path("édited").read_text() + "more\n")
    shutil.copy("source", "copy")
    write("source", Path("source").read_text() + "more\n")
    write("added", "new\n")
    write("empty/added", "")
    write("binary", b"\0two")
    os.chmod("mode", 0o755)
    os.symlink("mode", "link")
    os.symlink("mode", "to-link")
    git("add", "-A")
    git("update-index", "--add", "--cacheinfo", f"160000,{'2' * 40},module")
    git("commit", "-qm", "two")


def through(command, *arguments):
    return call("git", "-c", f"diff.external={command}", "diff", *arguments)


@pytest.fixture
def change(git):
    write("src/a.py", "def f():\n    return 1\n")
    git("add", "-A")
    git("commit", "-qm", "one")
    write("src/a.py", "def f():\n    return 2\n")
    git("config", "diff.external", "pydiffseq")


@pytest.mark.parametrize("detection", ["-C", "--no-renames"])
def test_the_patch_rebuilds_the_same_tree(git, history, detection):
    patch = git("diff", detection, "HEAD~", "HEAD")
    assert patch != git("diff", "--no-ext-diff", detection, "HEAD~", "HEAD")
    git("read-tree", "HEAD~")
    git("apply", "--cached", input=patch)
    assert git("write-tree") == git("rev-parse", "HEAD^{tree}")


def test_a_patch_of_the_work_tree_rebuilds_it(git, history):
    write("added", "newer\n")
    os.chmod("added", 0o755)
    os.remove("link")
    os.symlink("added", "link")
    git("apply", "--cached", input=git("diff"))
    assert git("diff", "--no-ext-diff") == b""


def test_the_views_show_every_kind_of_change(history):
    done = through("pydiffseq -y -W 120", "-C", "HEAD~", "HEAD")
    assert (done.status, done.err) == (0, "")
    apart = through("pydiffseq -y -W 120", "--no-renames", "HEAD~", "HEAD")
    without_counts = re.sub(r" \+\d+ -\d+ ━", " ", done.out + apart.out)
    shown = " ".join(without_counts.replace("━", "").split())
    for words in [
        "added file added",
        "gone file deleted",
        "empty/added empty file added",
        "empty-gone empty file deleted",
        "moved → into/place renamed",
        "source → copy copied",
        "mode mode changed from 100644 to 100755",
        "to-link type changed from file to symbolic link",
        "binary binary files differ",
        "link symbolic link changed 1 - edit.py",
        "module submodule changed 1 - Subproject commit",
        "--help 1 - '--help'",
        "new^Jline",
    ]:
        assert words in shown
    assert "/tmp/" not in shown


def test_json_is_one_object_for_each_call(git, history):
    lines = through("pydiffseq --json", "-C", "HEAD~", "HEAD").out.splitlines()
    letters = git("diff", "--name-status", "-C", "HEAD~", "HEAD").decode().splitlines()
    names = {"A": "added", "D": "deleted", "R": "renamed", "C": "copied"}
    statuses = [names.get(line[0], "modified") for line in letters]
    assert [json.loads(line)["status"] for line in lines] == statuses


def test_no_index(git):
    write("one", "a\n")
    write("two", "b\n")
    done = through("pydiffseq", "--no-index", "one", "two")
    assert done.out == call("git", "diff", "--no-index", "one", "two").out


def test_an_unmerged_path(git, change):
    git("stash", "-q")
    write("src/a.py", "other\n")
    git("commit", "-qam", "two")
    call("git", "stash", "pop")
    for command in "pydiffseq", "pydiffseq -y -W 80":
        assert through(command, "--cached") == (0, b"* unmerged path src/a.py\n", "")


def test_exit_code_is_for_a_git_that_trusts_it(change):
    arguments = "a", "src/a.py", "1" * 40, "100644", "/dev/null", ".", "."
    assert call("pydiffseq", *arguments).status == 0
    assert call("pydiffseq", "--exit-code", *arguments).status == 1


def test_an_ignored_change_prints_nothing(change):
    assert through("pydiffseq -I return") == (0, b"", "")


def test_under_gits_pager_we_draw_and_do_not_page(change):
    done = on_terminal("git diff", 130, GIT_PAGER="sed s/^/git:/", PAGER="sed s/^/ours:/")
    assert "ours:" not in done.out
    assert len(uncolored(done.out).splitlines()[0]) == len("git:") + 130
    assert "│" in done.out and "src/a.py" in done.out
    assert "mdef\x1b" in done.out  # Python, by the repository's name for the file
    assert "ours:" not in on_terminal("git -P diff", PAGER="sed s/^/ours:/").out


def test_show_and_log(git, change):
    git("commit", "-qam", "two")
    git("config", "diff.external", "pydiffseq --words")
    assert b"[-1-]{+2+}" in git("show", "--ext-diff")
    assert b"[-1-]{+2+}" in git("log", "-p", "--ext-diff")


def test_git_forwards_neither_context_nor_white_space_flags(git, change):
    assert git("diff", "-U0", "-w") == git("diff")


def test_a_driver_for_one_file_type(git, change):
    write(".gitattributes", "*.py diff=prose\n")
    git("config", "diff.prose.command", "pydiffseq --words")
    assert b"[-1-]{+2+}" in git("diff")


def test_difftool(git, change):
    git("config", "difftool.one.cmd", 'pydiffseq -L "a/$MERGED" -L "b/$MERGED" "$LOCAL" "$REMOTE"')
    git("config", "difftool.all.cmd", 'pydiffseq -rN "$LOCAL" "$REMOTE"')
    assert git("difftool", "-y", "-t", "one").startswith(b"--- a/src/a.py\n+++ b/src/a.py\n")
    assert "\n+    return 2\n" in picture(shell("git difftool --dir-diff -t all").out)
