"""The viewer on terminals and with producers that get in its way."""

import os
import shutil

import pytest
from browsing import HINT
from emulator import Emulator
from running import on_terminal, picture, run, write

# As kqueue does on macOS, this refuses to watch /dev/tty, or with ALL any terminal.
REFUSING = """
import errno, os, selectors, sys
from pydiffseq.__main__ import main

register = selectors.DefaultSelector.register

def refusing(self, descriptor, *rest):
    if isinstance(descriptor, int) and os.isatty(descriptor):
        if "ALL" in os.environ or os.fstat(descriptor).st_rdev == os.stat("/dev/tty").st_rdev:
            raise OSError(errno.EINVAL, "Invalid argument")
    return register(self, descriptor, *rest)

selectors.DefaultSelector.register = refusing
sys.exit(main())
"""


def test_keys_come_from_the_terminals_own_device(pair):
    write("main.py", REFUSING)
    with Emulator("diff -u old.py new.py | python main.py --browse") as terminal:
        terminal.wait(HINT)
        terminal.press("G", "(END)")


@pytest.mark.parametrize("way", ["diff -u old.py new.py | {}", "{} old.py new.py"])
def test_a_viewer_that_cannot_start_leaves_all_to_the_pager(pair, way):
    write("main.py", REFUSING)
    settings = {"PAGER": "sed s/^/paged:/", "NO_COLOR": "1"}
    done = on_terminal(way.format("python main.py --browse"), ALL="1", **settings)
    expected = on_terminal(way.format("pydiffseq"), **settings)
    assert done.status == expected.status and done.out.endswith(expected.out)


def test_a_late_answer_about_the_colour_is_no_keys(pair):
    with Emulator(pair, EDITOR="touch opened") as terminal:
        terminal.wait(HINT)
        first = terminal.rows
        terminal.press("\x1b]11;rgb:1e1e/1e", HINT)
        terminal.press("1e/1e1e\x1b\\\x1b[?62;4cj", lambda: terminal.rows[0] == first[1])
        assert not os.path.exists("opened")


def test_a_producers_errors_do_not_stay_on_the_screen(pair):
    producer = "diff -u old.py new.py; until [ -e go ]; do sleep 0.05; done; echo oops >&2"
    with Emulator(f"({producer}) | pydiffseq --browse") as terminal:
        terminal.wait(HINT)
        write("go", "")
        terminal.wait(lambda: b"oops" in terminal.data)
        terminal.press("j", lambda: "oops" not in terminal.text and "value_7 " in terminal.rows[0])


def test_gits_last_words_stay_on_the_screen(pair):
    with Emulator(
        "(diff -u old.py new.py; echo fatal: bad object) | pydiffseq --browse"
    ) as terminal:
        terminal.wait(HINT)
        terminal.press("G", "(END)")
        terminal.press("q", lambda: b"fatal: bad object" in terminal.data.rpartition(b"1049l")[2])


def test_the_help_scrolls_and_the_prompt_suspends(pair):
    script = f"stty rows 10; set -m; {pair.removeprefix('exec')}; echo suspended; read"
    with Emulator(script) as terminal:
        terminal.wait(HINT)
        terminal.press("h", "Keys.")
        terminal.press("  ", "Ctrl-L")
        terminal.press("q/\x1a", "suspended")


@pytest.mark.skipif(not shutil.which("busybox"), reason="needs BusyBox")
def test_busyboxs_less_gets_no_colour(pair):
    os.symlink(shutil.which("busybox"), "less")
    with Emulator("pydiffseq old.py new.py", PAGER="./less") as terminal:
        terminal.wait(HINT)
    with Emulator("pydiffseq --no-browse old.py new.py", PAGER="./less") as terminal:
        terminal.wait("\n+value_10 = revise(10)")


def test_jujutsus_graph():
    hunk = (
        "diff --git a/a.py b/a.py\nindex 1..2 100644\n--- a/a.py\n+++ b/a.py\n@@ -1 +1 @@\n-a\n+b\n"
    )
    nodes = {"\x1b[1m\x1b[38;5;2m@\x1b[0m  ": "│  ", "│ ○  ": "│ │  ", "◆  ": "   "}
    log = "".join(
        f"{node}kxqzvwnm test 0123abcd\n" + "".join(margin + line for line in hunk.splitlines(True))
        for node, margin in nodes.items()
    )
    rows = picture(run("-yW40", stdin=log.encode()).out).split("\n")
    assert [row.partition("━━ a.py")[0] for row in rows if "a.py" in row] == list(nodes.values())
