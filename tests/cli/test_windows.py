"""The command on Windows: its paths, shells and console. What can run elsewhere too, does."""

import os
import subprocess
from pathlib import Path

import pytest
from console import in_console
from running import WINDOWS, compare, run, uncolored, windows_only, write, write_program

import pydiffseq

HUNK = "@@ -1 +1 @@\n-a\n+b\n"
LONG = "".join(f"line {number} of a text that fills the console\n" for number in range(600))


@pytest.fixture(autouse=True)
def trees(clean_room):
    write("old/sub/a.py", "a\n")
    write("new/sub/a.py", "b\n")


def with_path(directory):
    return os.path.abspath(directory) + os.pathsep + os.environ["PATH"]


@windows_only
@pytest.mark.parametrize("view", ["-u", "-y", "--stat", "--json", "-q"])
def test_backslashes_become_slashes(view):
    write("old/only", "a\n")
    done = run(view, "-r", "old\\", ".\\new\\")
    assert done == run(view, "-r", "old/", "./new/") and done.status == 1
    assert "sub/a.py" in done.out and "\\\\" not in done.out


@windows_only
def test_the_library_writes_slashes_too():
    patch = pydiffseq.diff_files(Path("old/sub/a.py"), r"new\sub\a.py").unified()
    assert patch == f"--- old/sub/a.py\n+++ new/sub/a.py\n{HUNK}".encode()


@windows_only
def test_a_bare_drive_is_its_current_directory(monkeypatch):
    monkeypatch.chdir("old")
    assert run("-r", Path.cwd().drive, "..\\new").out.endswith(HUNK)


@windows_only
@pytest.mark.parametrize("name", ["NUL", "nul", "Nul:", r"\\.\NUL", "/dev/null"])
def test_the_null_device_in_any_spelling(name):
    added = "--- /dev/null\n+++ new/sub/a.py\n@@ -0,0 +1 @@\n+b\n"
    for done in run("-rN", name, "new"), run(name, "new/sub/a.py"):
        assert done.status == 1 and done.out.endswith(added)
    assert run("-r", name, "new").status == 2


@windows_only
def test_wildcards_are_expanded_in_operands_only():
    assert run(r"old\sub\*.py", r"new\s?b").out == f"--- old/sub/a.py\n+++ new/sub/a.py\n{HUNK}"
    write("b.py", "")
    assert run("-r", "-x", "*.py", "old", "new") == (0, b"", "")
    done = run(r"old\*.txt", "b.py")
    assert done.status == 2 and "old/*.txt" in done.err


@windows_only
def test_brackets_are_no_wildcards_and_a_tilde_is_the_home_directory():
    write("[id]/page.tsx", "a\n")
    write("i/page.tsx", "other\n")
    write(Path.home() / "page.tsx", "b\n")
    assert run(r"[id]\*.tsx", "~\\").out.endswith(HUNK)


@pytest.mark.parametrize("encoding", ["utf-16", "utf-16-le", "utf-8-sig"])
def test_an_exclude_list_that_powershell_wrote(encoding):
    write("old/é.log", "")
    write("list", "*.py\r\né*\r\n".encode(encoding))
    assert run("-r", "-X", "list", "old", "new") == (0, b"", "")


@windows_only
def test_an_exclude_list_in_a_legacy_encoding_is_one_clear_line():
    write("list", "é*\r\n".encode("cp1252"))
    done = run("-r", "-X", "list", "old", "new")
    assert done.status == 2 and "list: save this list as UTF-8" in done.err


@pytest.mark.parametrize("flag", ["--help", "--version"])
def test_help_into_a_closed_pipe_is_quiet(flag):
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run(["pydiffseq", flag], stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert done.returncode != 2 and done.stderr == b""


def test_messages_are_utf8():
    assert "日本.txt" in run("日本.txt", "old/sub/a.py").err


@pytest.mark.parametrize("environment", [{"WT_SESSION": "1"}, *([{}] if WINDOWS else [])])
def test_a_link_for_windows_terminal_names_no_host(environment):
    shown = run("-y", "--hyperlinks", "old/sub/a.py", "new/sub", **environment).out
    assert f"\x1b]8;;{Path('new/sub/a.py').absolute().as_uri()}\x1b" in shown


@windows_only
def test_a_named_patch_is_read_as_bytes():
    write("fix.patch", "--- a\n+++ b\n@@ -1,2 +1,2 @@\n-one\r\n+two\n-\x1a\n+past the end\n")
    write_program("bin/keep", "import sys; open('kept', 'wb').write(sys.stdin.buffer.read())")
    status, _ = in_console("pydiffseq --color-only --color=never fix.patch", PAGER="bin/keep")
    kept = Path("kept").read_bytes()
    assert status == 0 and b"past the end" in kept and (b"one\r" in kept or b"one^M" in kept)


@windows_only
def test_an_unbuffered_console_gets_every_line():
    write("long", LONG)
    status, shown = in_console("pydiffseq --normal NUL long", PYTHONUNBUFFERED="1", PAGER="")
    assert status == 1 and "line 599 of" in shown


@windows_only
def test_output_to_nul_starts_no_pager():
    write_program("bin/less", "open('ran', 'w').close()")
    assert in_console("pydiffseq -r old new > NUL", PATH=with_path("bin"))[0] == 1
    assert not Path("ran").exists()


@windows_only
@pytest.mark.parametrize(("pager", "file"), [("less", "less.exe"), ("more", "more.com")])
def test_the_pager_comes_from_path_and_never_from_the_current_directory(pager, file):
    write_program(pager, "open('ran', 'w').close()")
    source = "import sys; open('kept', 'wb').write(sys.stdin.buffer.read())"
    os.rename(write_program("bin/pager", source), f"bin/{file}")
    assert in_console("pydiffseq -r old new", PAGER=pager, PATH=with_path("bin"))[0] == 1
    assert "a.py" in uncolored(Path("kept").read_text("utf-8")) and not Path("ran").exists()


@windows_only
@pytest.mark.parametrize("command", ["pydiffseq --browse old.txt new.txt", "pydiffseq --browse <p"])
def test_the_viewer_starts_and_opens_an_editor_from_path(command):
    write("p", compare("", LONG, suffix=".txt").data)
    write_program("ed", "open('ran', 'w').close()")
    write_program("bin/ed", "import sys; print('editing', sys.argv[1]); input()")
    steps = [("line 3 of", "e"), ("editing +", "\r"), ("line 3 of", "q")]
    status, _ = in_console(command, steps, EDITOR="ed", PAGER="", PATH=with_path("bin"))
    assert status == (0 if "<" in command else 1) and not Path("ran").exists()
