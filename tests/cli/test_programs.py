"""Programs are found on PATH, and never in the current directory."""

import os
from pathlib import Path

import pytest
from running import run, windows_only, write, write_program

from pydiffseq.cli.output.less import pager_command, pager_supports_links
from pydiffseq.cli.programs import resolve_command

LEAVES_A_TRACE = "open('ran', 'w').close()"


def test_the_first_directory_on_path_that_has_the_program_wins():
    write("a/tool/file", "a directory is no program")
    wanted, _ = write_program("b/tool", ""), write_program("c/tool", "")
    path = os.pathsep.join(map(os.path.abspath, "abc"))
    assert resolve_command(["tool", "-x"], {"PATH": path}) == [wanted, "-x"]


@pytest.mark.parametrize("entry", ["", ".", "bin"])
def test_a_relative_entry_on_path_is_ignored(entry):
    write_program("tool", "")
    write_program("bin/tool", "")
    with pytest.raises(FileNotFoundError):
        resolve_command(["tool"], {"PATH": entry})


def test_a_name_with_a_directory_is_taken_as_given():
    wanted = write_program("tool", "")
    assert resolve_command(["./tool"], {"PATH": ""}) == [wanted]


def test_a_git_in_the_current_directory_is_never_run():
    write_program("git", LEAVES_A_TRACE)
    write_program("bin/git", "open('asked', 'w').close()")
    patch = b"diff --git a/x b/x\nindex 1111111..2222222 100644\n--- a/x\n+++ b/x\n"
    patch += b"@@ -1 +1 @@\n-a\n+b\n"
    path = os.pathsep.join([".", os.path.abspath("bin"), os.environ["PATH"]])
    assert run("-y", "--hyperlinks", stdin=patch, PATH=path).status == 0
    assert Path("asked").exists() and not Path("ran").exists()


def test_a_less_in_the_current_directory_is_never_asked_for_its_version(monkeypatch):
    write_program("less", LEAVES_A_TRACE)
    write_program("bin/less", "print('less 551')")
    monkeypatch.setenv("PATH", os.pathsep.join([".", os.path.abspath("bin"), os.environ["PATH"]]))
    assert not pager_supports_links(os.environ) and not Path("ran").exists()


def test_a_less_that_is_named_by_its_path_is_the_one_asked():
    old, new = (write_program(f"my {n}/less", f"print('less {n}')") for n in (551, 590))
    assert not pager_supports_links({**os.environ, "PAGER": f'"{old}" -S'})
    assert pager_supports_links({**os.environ, "PAGER": f'"{new}" -S'})


@pytest.mark.parametrize(
    ("pager", "is_us"),
    [
        (r"C:\Python\Scripts\pydiffseq.exe", True),
        (r'"C:\Program Files\Scripts\PyDiffSeq.EXE" --fold', True),
        ("/usr/bin/pydiffseq -y", True),
        (r"C:\pydiffseq\less.exe", False),
    ],
)
def test_pydiffseq_is_never_its_own_pager(pager, is_us):
    assert pager_command({"PAGER": pager}) == ("less" if is_us else pager)


@windows_only
def test_pathext_supplies_the_extension():
    for name in "more", "more.com", "code", "code.cmd", "code.txt":
        write(f"my bin/{name}", "")
    environment = {"PATH": f'"{os.path.abspath("my bin")}"', "PATHEXT": ".COM;.EXE;.CMD;"}
    for name, found in ("more", "more.com"), ("code", "code.cmd"), ("more.com", "more.com"):
        assert resolve_command([name], environment) == [os.path.abspath(f"my bin/{found}")]


@windows_only
def test_a_batch_file_never_gets_an_argument_that_cmd_would_interpret():
    write("a/tool.cmd", "")
    write("b/tool.exe", "")
    first, second = map(os.path.abspath, "ab")
    with pytest.raises(OSError, match="safely"):
        resolve_command(["tool", "R&D.txt"], {"PATH": first})
    assert resolve_command(["tool", "R&D.txt"], {"PATH": f"{first};{second}"})[0].endswith(".exe")
