"""The viewer's loop of read, edit, next."""

import os
from pathlib import Path

import pytest
from browsing import HINT, LINES
from emulator import Emulator
from running import write

CONFLICT = "<<<<<<< HEAD\nf(1)\n=======\nf(2)\n>>>>>>> topic\n"


def edit(terminal, keys="e"):
    times = terminal.data.count(b"1049h")
    terminal.press(keys, lambda: terminal.data.count(b"1049h") > times and HINT in terminal.text)


def script(body):
    """Return an editor that notes its line, and then runs `body` on the file."""
    write("editor", f'#!/bin/sh\necho "$1" >> lines\n{body}\n')
    os.chmod("editor", 0o755)
    return "./editor"


def test_named_files_are_read_again_after_the_editor():
    write("a.py", (CONFLICT + "".join(LINES[:20])) * 3 + "".join(LINES))
    resolve = 'line=${1#+}; sed -i "$line,$((line + 4))d" "$2"'
    with Emulator("pydiffseq --browse --conflicts -U9 a.py", EDITOR=script(resolve)) as terminal:
        terminal.wait("3 conflicts")
        terminal.press("t", "> " + "3 conflicts".rjust(13))
        terminal.press("\r.", "line 1  file 1 of 1")
        edit(terminal)
        terminal.press(".", lambda: "conflict 1 of 2, lines 21-25" in terminal.rows[2])
        edit(terminal)
        terminal.press(".", "conflict 1 of 1")
        edit(terminal)
        terminal.wait("nothing is left")
        terminal.press("q", lambda: terminal.is_restored)
        assert terminal.status() == 0 and Path("lines").read_text().split() == ["+1", "+21", "+41"]


def test_r_keeps_the_place(pair):
    with Emulator(pair) as terminal:
        terminal.wait(HINT)
        terminal.press("....", lambda: "value_70" in terminal.rows[2])
        write("new.py", Path("new.py").read_text().replace("revise(70", "rework(70"))
        terminal.press("r", "rework(70")
        assert "value_70" in terminal.rows[2]


def test_piped_input_says_that_the_file_changed_and_follows_the_line(pair):
    editor = script('test -t 0 && sed -i "1i one\\ntwo" "$2"')
    with Emulator("diff -u old.py new.py | pydiffseq --browse", EDITOR=editor) as terminal:
        terminal.wait(HINT)
        terminal.press("..", "line 31")
        edit(terminal)
        terminal.wait("the file has changed")
        edit(terminal)
        assert Path("lines").read_text().split() == ["+31", "+33"]


@pytest.mark.parametrize("first", range(4))
def test_gits_order_of_editors(git, pair, first):
    names = ["GIT_EDITOR", "core.editor", "VISUAL", "EDITOR"][first:]
    editors = {name: f"echo {name} > chosen; true" for name in names}
    if configured := editors.pop("core.editor", None):
        git("config", "core.editor", configured)
    with Emulator(pair, **editors) as terminal:
        terminal.wait(HINT)
        edit(terminal)
        assert Path("chosen").read_text() == names[0] + "\n"


def test_input_that_ctrl_c_cut_is_not_called_whole(pair):
    command = "trap : INT; (diff -u old.py new.py; sleep 100) | pydiffseq --browse"
    with Emulator(command, EDITOR="echo waiting now; sleep 100; true") as terminal:
        terminal.wait(HINT)
        terminal.press("e", lambda: b"waiting now" in terminal.data)
        edit(terminal, "\x03")
        terminal.press("G", "may have cut the input short")
        assert "(END)" not in terminal.text
