"""The pager under the programs that call it, and on the terminals that they give it."""

import os
import signal

import pytest
from running import (
    on_terminal,
    picture,
    read_terminal,
    run,
    shell,
    start_on_terminal,
    uncolored,
    write,
)

PATCH = (
    "diff --git a/x b/x\nindex 1111111..2222222 100644\n--- a/x\n+++ b/x\n@@ -1 +1 @@\n-one\n+two\n"
)


@pytest.fixture(autouse=True)
def patch_file(clean_room):
    write("patch", PATCH)


@pytest.mark.parametrize("locale", [{"LC_ALL": "C"}, {"LC_ALL": "", "LANG": "xx_XX.UTF-8"}])
def test_without_a_utf8_locale_rules_are_ascii(locale):
    shown = on_terminal("pydiffseq --theme=dark <patch", 130, **locale).out
    assert shown.isascii() and "== x +1 -1 ==" in uncolored(shown)


def test_when_input_pauses_what_was_read_is_drawn():
    process, terminal = start_on_terminal("(cat patch; read go </dev/tty) | pydiffseq --theme=dark")
    shown = read_terminal(terminal, until=b"two")
    os.write(terminal, b"\n")
    assert b"two" not in read_terminal(terminal) and process.wait() == 0
    assert "━━ x" in uncolored(shown.decode())


def test_a_hunk_after_a_pause_still_belongs_to_its_file():
    write("more", "@@ -9 +9 @@\n-nine\n+ten\n")
    script = "(cat patch; read go </dev/tty; cat more) | pydiffseq -y --theme=dark"
    process, terminal = start_on_terminal(script)
    read_terminal(terminal, until=b"two")
    os.write(terminal, b"\n")
    assert "9 - nine" in uncolored(read_terminal(terminal).decode()) and process.wait() == 0


def test_ctrl_c_loses_nothing_that_was_read():
    write("cut", PATCH + "@@ -8,2 +8,2 @@\n-half a hunk\n")
    script = "exec pydiffseq --theme=dark < <(cat cut; read never </dev/tty)"
    process, terminal = start_on_terminal(script)
    read_terminal(terminal, until=b"two")
    process.send_signal(signal.SIGINT)
    assert b"half a hunk" in read_terminal(terminal) and process.wait() == 130


def test_tinted_rows_are_filled_and_not_padded():
    shown = on_terminal("pydiffseq -u --theme=dark <patch").out
    assert "\x1b[K" in shown and "\n-one\n+two\n" in uncolored(shown)


@pytest.mark.parametrize("style", ["8", "1;8", "5", "08"])
def test_a_message_cannot_conceal_what_follows(style):
    text = f"commit 1\n\n    \x1b[31mred \x1b[{style}mhidden\n\n".encode()
    shown = run("--color=always", stdin=text + PATCH.encode()).out
    assert f"\x1b[31mred ^[[{style}mhidden\x1b[0m\n" in shown


def test_coloured_input_stays_coloured_on_a_dumb_terminal():
    write("coloured", PATCH.replace("diff --git a/x b/x", "\x1b[1mdiff --git a/x b/x\x1b[m"))
    assert "\x1b[0;48;" in on_terminal("pydiffseq <coloured", TERM="dumb").out
    assert "\x1b" not in on_terminal("pydiffseq <patch", TERM="dumb").out


def test_one_operand_is_drawn_on_a_terminal_only_if_it_is_a_patch():
    assert "\n-one\n+two\n" in picture(on_terminal("pydiffseq --theme=dark patch").out)
    write("prose", "no patch\n")
    assert on_terminal("pydiffseq prose").status == run("patch").status == 2


def test_a_patch_inside_a_difftool_is_not_taken_for_gits_call():
    assert "1 - one" in shell("pydiffseq -y <patch", GIT_DIFF_PATH_COUNTER="1").out


def test_mercurials_graph():
    lines = ["@  changeset:   1:ab12", "|  summary:     two", "|"]
    lines += ["|  " + line for line in PATCH.splitlines()] + ["|", "o  changeset:   0:cd34"]
    shown = picture(run("-y", "-W40", stdin="\n".join(lines).encode() + b"\n").out)
    assert "\n|  1 - one" in shown and "@@" not in shown


def test_subversions_labels_have_no_tab():
    write("a", "one\n")
    write("b", "two\n")
    labels = "-L", "x\t(revision 1)", "-L", "x\t(working copy)"
    shown = picture(run("-u", "--color=always", *labels, "a", "b").out)
    assert shown.startswith("\n--- x (revision 1)\n+++ x (working copy)\n")
