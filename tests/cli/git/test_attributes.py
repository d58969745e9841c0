"""As the external diff, we find a file's attributes and contents however git names it."""

import pytest
from running import call, shell, write

# A plain patch is never converted, so this asks for a view.
DIFF = "git -c diff.external='pydiffseq --marks' diff"


@pytest.mark.parametrize("flag", ["--skip-worktree", "--assume-unchanged"])
def test_a_file_that_git_does_not_look_at_is_still_compared(git, flag):
    write(".gitattributes", "* text=auto\n")
    write("conf", "port=1\n")
    write("conf.example", "port=1\n")
    git("add", "-A")
    git("commit", "-qm", "one")
    git("update-index", flag, "conf")
    write("conf", "port=2\n")
    assert "\n+port=2\n" in shell(f"{DIFF} --no-index conf.example conf").out


@pytest.mark.parametrize("revisions", ["HEAD~", "HEAD~ HEAD", "--cached HEAD~"])
@pytest.mark.parametrize("command", [f"cd d && {DIFF} --relative", f"{DIFF} --relative=d"])
def test_attributes_with_a_folder_hold_under_relative(git, command, revisions):
    write(".gitattributes", "d/*.lock -diff\nd/*.txt diff=upper\n")
    git("config", "diff.upper.textconv", "tr a-z A-Z <")
    for text in "one\n", "two\n":
        write("d/a.lock", text)
        write("d/b.txt", text)
        git("add", "-A")
        git("commit", "-qm", text)
    shown = shell(f"{command} {revisions}").out
    assert "binary files" in shown and "-ONE\n ^^^\n+TWO\n" in shown and "+two" not in shown


def test_a_path_outside_the_repository_keeps_both_sides_attributes(git):
    write(".gitattributes", "*.txt diff=upper\n")
    git("config", "diff.upper.textconv", "tr a-z A-Z <")
    write("a.txt", "one\n")
    write("../b.txt", "two\n")
    assert "-ONE\n+TWO\n" in call("git", "diff", "--no-index", "a.txt", "../b.txt").out
    assert "-ONE\n ^^^\n+TWO\n" in shell(f"{DIFF} --no-index a.txt ../b.txt").out
