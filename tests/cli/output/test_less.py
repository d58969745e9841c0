"""--navigate and --hyperlinks, in real less and under real git."""

import os
import re
import shutil
import socket
from pathlib import Path

import pytest
from emulator import Emulator
from running import WINDOWS, compare, on_terminal, run, shell, write

LINK = r"\x1b\]8;;([!-~]+?)\x1b\\(.*?)\x1b\]8;;\x1b\\"
TEXT = "".join(f"line {number}\n" for number in range(60))


def links(shown):
    found = re.findall(LINK, shown)
    return [(re.sub(r"\x1b\[[\d;]*m", "", text).strip(), address) for address, text in found]


@pytest.fixture
def history(git):
    for word in "line", "row", "entry":
        for name in "a.txt", "sub dir/é%.txt":
            write(name, TEXT.replace("line", word))
        git("add", ".")
        git("commit", "-qm", word)


@pytest.mark.skipif(not shutil.which("less"), reason="needs less")
@pytest.mark.parametrize("flags", ["", "--graph"])
def test_n_jumps_between_files_and_commits(history, flags):
    own = '.less-history-file:\n.search\n"mine\n'
    write(Path.home() / ".lesshst", own)
    script = (
        f"unset PAGER; mkdir t; TMPDIR=t git -c core.pager='pydiffseq --navigate' log -p {flags}"
    )
    with Emulator(script, LESS="R") as terminal:
        terminal.wait("a.txt")
        assert "commit " in terminal.rows[0]
        for key, top in ("n", "a.txt"), ("n", "é%.txt"), ("n", "commit "), ("N", "é%.txt"):
            terminal.press(key, lambda top=top: top in terminal.rows[0])
        if not flags:
            terminal.press("/^diff\nn", lambda: "a.txt" in terminal.rows[0])
        terminal.press("q", lambda: terminal.process.poll() is not None)
    assert (Path.home() / ".lesshst").read_text() == own and not os.listdir("t")


@pytest.mark.parametrize(
    "command",
    [
        "git show | pydiffseq -y {}",
        'git -c diff.external="pydiffseq -y {}" diff HEAD^',
        "git show --relative | pydiffseq -y {}",
    ],
)
def test_links_are_right_from_a_subdirectory(history, command):
    command = "cd sub*; " + command
    shown = shell(command.format("--hyperlinks=ed://{path}:{line}")).out
    address = f"ed://{os.getcwd()}/sub%20dir/%C3%A9%25.txt"
    assert ("7", f"{address}:7") in links(shown)
    assert any(text.endswith("é%.txt") and to == f"{address}:1" for text, to in links(shown))
    assert re.sub(LINK, r"\2", shown) == shell(command.format("")).out


@pytest.mark.parametrize("view", ["-y", "--words", "--marks"])
def test_each_view_links_to_the_file_and_not_to_its_label(view):
    shown = compare(TEXT, TEXT + "x\n", view, "--hyperlinks", "-La", "-Lb").out
    host = "" if WINDOWS else socket.gethostname()
    address = Path("new").absolute().as_uri().replace("//", f"//{host}", 1)
    assert len(links(shown)) > 1 and {to for _, to in links(shown)} == {address}


def test_no_link_enters_a_patch():
    patch = compare("a\n", "b\n", "--hyperlinks").data
    for flags in [], ["--color-only", "--color=never"]:
        assert run("--hyperlinks", *flags, stdin=patch).data == patch == run("old", "new").data
    for wrong in "x", "{path}{file}", "\x1b{path}":
        assert run(f"--hyperlinks={wrong}", "old", "new").status == 2


@pytest.mark.parametrize(("version", "has_links"), [(551, False), (590, True)])
def test_an_old_less_gets_no_links(version, has_links):
    write("bin/less", f'#!/bin/sh\n[ "$1" = --version ] && echo less {version} || cat\n')
    os.chmod("bin/less", 0o755)
    compare("a\n", "b\n")
    shown = on_terminal("PAGER=bin/less pydiffseq --hyperlinks old new").out
    assert "+b" in re.sub(r"\x1b\[[\d;]*[mK]", "", shown) and bool(links(shown)) == has_links
