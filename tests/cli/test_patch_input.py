"""A patch on standard input: as the pager of real git, and from other programs."""

import json
import os
import random
import re
import shutil
import subprocess
from pathlib import Path

import pytest
from running import (
    call,
    on_terminal,
    picture,
    posix_only,
    read_terminal,
    run,
    shell,
    start_on_terminal,
    uncolored,
    write,
)

from pydiffseq import parse_patch
from pydiffseq.compare.model import OtherText
from pydiffseq.patch import read
from pydiffseq.text.tokens import split_lines
from pydiffseq.views.themes.palettes import THEMES

BLOCK = "".join(f"line {number} of a block that is long enough to follow\n" for number in range(9))
AWKWARD = "-- a\n++ b\n@@ -1 +1 @@\ndiff --git a/x b/x\n\\ c\n\x1b[31mred\x1b[m\n \tmixed \n\n"
PATCH = b"--- a/x.py\n+++ b/x.py\n@@ -7,2 +7,2 @@\n def f():\n-    return 1\n+    return 2\n"


def files_of(patch):
    done = run("--json", stdin=patch)
    assert (done.status, done.err) == (0, "")
    return [json.loads(line) for line in done.out.splitlines()]


def changed_lines(file):
    lines = (line for hunk in file["hunks"] for line in hunk["lines"])
    return [(line["kind"], line["text"]) for line in lines if line["kind"] != "context"]


@pytest.fixture
def history(git):
    for name in "edit.py", "gone", "mode", "a b", 'q"é', "crlf":
        write(name, f"{name}\r\n" if name == "crlf" else f"{name}\n")
    write("moved", BLOCK)
    write("shuffled", BLOCK.upper())
    write("awkward", AWKWARD)
    write("binary", b"\0one")
    git("add", "-A")
    git("update-index", "--add", "--cacheinfo", f"160000,{'1' * 40},module")
    git("commit", "-qm", "The first subject")
    for name in "edit.py", "a b", 'q"é', "added":
        write(name, "def changed(): pass")
    write("crlf", "crlf\r\nmore\r\n")
    write("awkward", AWKWARD.replace("\n", " \n"))
    write("shuffled", "".join(sorted(split_lines(BLOCK.upper()), key=lambda line: line < "LINE 4")))
    write("binary", b"\0two")
    write("empty", "")
    os.remove("gone")
    os.renames("moved", "into/place")
    os.chmod("mode", 0o755)
    git("add", "-A")
    git("update-index", "--add", "--cacheinfo", f"160000,{'2' * 40},module")
    git("commit", "-qm", "The second subject\n\n* a bullet\n--- a/quoted\n+++ b/quoted")


@pytest.fixture
def merge(git):
    write("f", "top\nmiddle\nend\n")
    git("add", "-A")
    git("commit", "-qm", "base")
    for branch in "one", "two":
        git("checkout", "-qb", branch, "main")
        write("f", f"top\nfrom {branch}\nend\n")
        git("commit", "-qam", branch)
    call("git", "merge", "one")
    write("f", "top\nfrom both\nend\n")
    git("commit", "-qam", "merge")


def mangled(rng, lines):
    lines = lines[rng.randrange(len(lines)) :][:60]
    for _ in range(rng.randrange(6)):
        at = rng.randrange(len(lines))
        line, cut = lines[at], rng.randrange(len(lines[at]) + 1)
        choices = b"", line * 2, line[:cut], line[cut:], rng.choice(lines), line.replace(b"1", b"0")
        lines[at] = rng.choice([*choices, line[:cut] + rng.randbytes(2) + line[cut:]])
    return b"".join(lines)


def test_every_kind_of_change_is_read(git, history):
    found = {(f["new"] or f["old"])["name"]: f for f in files_of(git("show"))}
    listed = git("show", "--format=", "--name-status", "-z").decode()
    names = {"A": "added", "D": "deleted", "R": "renamed", "M": "modified"}
    expected = re.findall(r"([ADM]|R\d+\0[^\0]+)\0([^\0]+)\0", listed)
    assert {name: f["status"] for name, f in found.items()} == {
        name: names[letter[0]] for letter, name in expected
    }
    assert found["binary"]["binary"] and found["mode"]["new"]["mode"] == "100755"
    removed = [text for kind, text in changed_lines(found["awkward"]) if kind == "removed"]
    assert removed == AWKWARD.split("\n")[:-1]


@pytest.mark.parametrize(
    "options",
    [
        "show --color",
        "show --color --color-moved=dimmed-zebra",
        "show --color --ws-error-highlight=all",
        "-c color.diff.context=blue -c 'color.diff.new=bold #00ff00' show --color",
        "show --no-prefix",
        "show --binary",
        "-c core.quotePath=false show",
        "-c diff.mnemonicPrefix diff --cached HEAD~",
        "log -1 -p --graph --color",
        "log -1 -p --stat --oneline",
        "format-patch -1 --stdout",
    ],
)
def test_gits_options_do_not_change_what_is_read(git, history, options):
    def gist(files):
        return [(f["status"], f["old"], f["new"], f["hunks"]) for f in files]

    assert gist(files_of(shell(f"git {options}").data)) == gist(files_of(git("show")))


def test_redirected_with_no_view_the_input_passes_through(git, history):
    log = git("log", "-p", "--color") + b"\xff\0\x1b]0;x\x07"
    assert run(stdin=log, FORCE_COLOR="1") == (0, log, "")


@pytest.mark.parametrize("view", ["-y", "--words", "--stat", "--html", "--json", "--color=always"])
def test_each_view_keeps_the_message(git, history, view):
    done = run(view, stdin=git("show", "--color"))
    assert (done.status, done.err) == (0, "")
    assert done.out.index("+++ b/quoted") < done.out.rindex("shuffled")
    assert view != "--html" or 'href="#file-2"' in done.out


def test_the_patchs_own_lines_and_numbers_are_kept():
    assert picture(run("-y", "-W41", stdin=PATCH).out) == (
        """
━━ x.py +1 -1 ━━━━━━━━━━━━━━━━━━━━━━━━━━━
── def f ────────────────────────────────
7   def f():        │7   def f():
8 -     return 1    │8 +     return 2
"""
    )


def test_a_files_own_escape_stays_visible(git, history):
    assert run("-y", stdin=git("show", "--color")).out.count("^[[31mred^[[m") == 2


def test_a_merge_in_a_graph(git, merge):
    shown = picture(run("-y", stdin=git("log", "--graph", "--cc", "--color", "--oneline")).out)
    rows = re.findall(r"(?m)^\| \| [ \d]*?(- | -|\+\+) ?from (\w+)$", shown)
    assert rows[:3] == [("- ", "two"), (" -", "one"), ("++", "both")]
    assert shown.count("━━ f +") == 4 and "diff --" not in shown


@pytest.mark.parametrize(
    "command",
    [
        "blame edit.py",
        "grep --color -n changed",
        "show --stat --color",
        "show --word-diff edit.py",
        "show --color-words shuffled",
        "log --graph --color",
        "-c diff.external='pydiffseq --color=always' diff HEAD~ edit.py",
        "-c diff.external='pydiffseq -y --color=always' diff HEAD~ edit.py",
    ],
)
def test_what_is_no_patch_passes_through_with_its_colours(history, command):
    text = shell(f"git {command}").data
    assert text and run("-y", "--color=always", stdin=text).data == text


def test_nothing_more_dangerous_than_colour_passes():
    shown = run("--color=always", stdin=b"\x1b[1ma\x1b[m\x1b]0;x\x07\x1b[2J\xc2\x9b\rb\n").out
    assert shown == "\x1b[1ma\x1b[m^[]0;x^G^[[2J<U+009B>^Mb\n"


def test_a_hunk_with_a_malformed_header_is_shown_as_it_came():
    patch = PATCH.replace(b"-7,2", b"-x")
    assert run("-y", stdin=patch) == (0, patch, "")


@pytest.mark.parametrize(
    "view", ["-y", "-u --color=always", "--words", "--html", "--json", "-y --fold", "--stat"]
)
@pytest.mark.parametrize(
    ("patch", "kept", "remark"),
    [
        (PATCH[:-14], "return", "cut short"),
        (PATCH[:-28], "def", "cut short"),
        (PATCH.replace(b"-7,2", b"-7,1"), "return", "@@ -7,1 +7,2 @@ are wrong"),
    ],
    ids=["cut in the change", "cut in the context", "wrong count"],
)
def test_a_damaged_hunk_is_drawn_with_a_remark(patch, kept, remark, view):
    done = run(*view.split(), stdin=patch)
    assert (done.status, done.err) == (0, "") and "x.py" in done.out and "+++" not in done.out
    assert view == "--stat" or remark in uncolored(done.out)
    assert view in ("--stat", "--words") or kept in done.out


@pytest.mark.parametrize("flag", ["-w", "-b", "--ignore-space-at-eol"])
@pytest.mark.parametrize("is_staged", [False, True])
def test_old_context_comes_from_the_old_file_when_git_ignores_whitespace(git, flag, is_staged):
    old = "if a:\n  one()\n  two() \nend = 1\n"
    new = "if a:\n    one()\n    two()\nend = 2\n"
    write("a.py", old if flag != "--ignore-space-at-eol" else old.replace("  ", "    "))
    git("add", "-A")
    git("commit", "-qm", "one")
    write("a.py", new)
    if is_staged:
        git("add", "-A")
    patch = git("diff", "HEAD", flag)
    ((hunk,),) = [file["hunks"] for file in files_of(patch)]
    assert [line["text"] for line in hunk["lines"] if line["new"]] == new.splitlines()
    (row,) = (row for row in run("-yW60", stdin=patch).out.splitlines() if "one()" in row)
    left, right = row.split("│")
    assert right.index("one") - left.index("one") == (2 if flag != "--ignore-space-at-eol" else 0)
    assert uncolored(run("--color-only", stdin=patch).out) == patch.decode()


@pytest.mark.parametrize("edit", [(b" one()", b" other()"), (b"-end = 1", b"-end  =  1")])
def test_a_blob_that_disagrees_with_the_patch_supplies_no_context(git, edit):
    write("a.py", "one()\n  two()\nend = 1\n")
    git("add", "-A")
    write("a.py", "one()\n    two()\nend = 2\n")
    patch = git("diff", "-w").replace(*edit)
    assert run("-yW60", stdin=patch).out.count("     two()") == 2


@pytest.mark.parametrize("view", ["--json", "--stat", "-y"])
def test_git_is_asked_for_blobs_only_by_a_view_that_draws_lines(git, view):
    write("a.py", "one()\nend = 1\n")
    git("add", "-A")
    write("a.py", "one()\nend = 2\n")
    write("trace", "")
    assert run(view, stdin=git("diff"), GIT_TRACE=os.path.abspath("trace")).status == 0
    assert (b"cat-file" in Path("trace").read_bytes()) == (view == "-y")


@pytest.mark.parametrize(
    ("old", "new"), [("old/", "new/"), ("SRC:", "DST:"), ("", "b/"), ("a/", "my copy/of it/")]
)
def test_prefixes_are_not_renames(git, history, old, new):
    patch = git("show", f"--src-prefix={old}", f"--dst-prefix={new}")
    for view in "-y", "--stat":
        assert run(view, stdin=patch) == run(view, stdin=git("show"))


@pytest.mark.parametrize("flags", [(), ("--no-prefix",)])
def test_two_files_outside_the_index_keep_their_names(git, flags):
    write("v1/x", "1\n")
    write("v2/x", "2\n")
    patch = call("git", "diff", "--no-index", *flags, "v1/x", "v2/x").data
    assert "v1/x → v2/x" in run("-y", stdin=patch).out
    shutil.rmtree("v1")
    assert ("v1/x → v2/x" in run("-y", stdin=patch).out) == (not flags)
    (file,) = files_of(patch)
    assert (file["old"]["name"], file["new"]["name"]) == ("v1/x", "v2/x")
    assert parse_patch(patch)[0][:2] == ("v1/x", "v2/x")


@pytest.mark.parametrize("flags", ["-M", "--no-prefix", "--src-prefix=old/ --dst-prefix=new/"])
@pytest.mark.parametrize("edit", ["", "more\n"])
def test_a_rename_never_loses_its_directories(git, flags, edit):
    write("v1/x", BLOCK)
    git("add", "-A")
    git("commit", "-qm", "one")
    git("mv", "v1", "v2")
    write("v2/x", BLOCK + edit)
    patch = git("diff", "HEAD", *flags.split())
    assert "{v1 → v2}/x" in run("-y", stdin=patch).out
    assert parse_patch(patch)[0][:2] == ("v1/x", "v2/x")


def test_gnu_diff_and_mail():
    write("old/a b", "one\n-- \n")
    write("new/a b", "two\n")
    write("new/added", "three\n")
    patch = call("diff", "-ruN", "old", "new").data
    for text in patch, patch + b"-- \n2.39.5\n", patch.replace(b"\n", b"\r\n"):
        first, second = files_of(text)
        assert changed_lines(first) == [("removed", "one"), ("removed", "-- "), ("added", "two")]
        assert (first["new"]["name"], second["status"]) == ("new/a b", "added")
    assert files_of(call("diff", "-ruN", "--color=always", "old", "new").data) == files_of(patch)


@pytest.mark.parametrize(
    "header",
    [
        "diff -r 0123456789ab x\n--- a/x\tThu Jan 01 00:00:00 1970 +0000\n+++ b/x\tSun Dec 20\n",
        f"Index: x\n{'=' * 67}\n--- x\t(revision 1)\n+++ x\t(working copy)\n",
    ],
    ids=["hg", "svn"],
)
def test_other_systems(header):
    (file,) = files_of(f"{header}@@ -1 +1 @@\n-a\n+b\n".encode())
    assert (file["new"]["name"], file["status"], "before" in file) == ("x", "modified", False)


def test_a_legacy_encoding():
    text = "--- x\n+++ x\n@@ -1 +1 @@\n-Сегодня хорошая погода\n+Сегодня плохая погода\n"
    assert "Сегодня плохая погода" in run("-y", stdin=text.encode("cp1251")).out


@pytest.mark.parametrize("committed", [False, True])
def test_syntax_and_headings_come_from_the_blobs(git, committed):
    text = 'class A:\n    def f(self):\n        """\n' + "        text\n" * 9 + "        if a\n"
    write("a.py", text + '        """\n')
    git("add", "-A")
    git("commit", "-qm", "one")
    write("a.py", text + '        if b\n        """\n')
    if committed:
        git("add", "-A")
    patch = git("diff", "HEAD")
    keyword = f"38;5;{THEMES['dark'].on_tint['keyword'][1]}m"
    flags = "-y", "--color=always", "--theme=dark"
    shown = run(*flags, stdin=patch).out
    assert keyword not in shown and "class A › def f" in shown
    assert "def f" not in run(*flags, stdin=patch.replace(b"if a", b"if c")).out


def test_flags_that_need_the_files():
    for flag in "-w", "-U5", "-r", "--whole-file", "-q":
        done = run(flag, stdin=PATCH)
        assert (done.status, done.data) == (2, b"") and "finished patch" in done.err
        assert run("-y", stdin=PATCH, PYDIFFSEQ_OPTIONS=flag) == run("-y", stdin=PATCH)


@pytest.mark.parametrize("script", ["pydiffseq", "pydiffseq </dev/null", "echo | pydiffseq x"])
def test_no_patch_is_a_usage_error(script):
    done = on_terminal(script)
    assert done.status == 2 and "git diff | pydiffseq" in done.out


def test_as_gits_pager_we_page_but_never_with_ourselves(history):
    shown = on_terminal("git -c core.pager=pydiffseq show", 130, PAGER="sed s/^/paged:/").out
    assert re.search("(?m)^paged:.*│", shown)
    write("patch", PATCH)
    write("bin/less", "#!/bin/sh\nsed s/^/less:/\n")
    os.chmod("bin/less", 0o755)
    assert on_terminal("PATH=$PWD/bin:$PATH pydiffseq <patch", PAGER="pydiffseq").out.startswith(
        "less:"
    )


def test_color_only_keeps_each_line(git, history):
    patch = git("show", "--color", "--", ":!awkward")
    shown = run("--color-only", stdin=patch)
    assert uncolored(shown.out) == uncolored(patch.decode()) and "\x1b[0;48;" in shown.out


def test_git_add_patch(git):
    write("a.py", "x = 1\n" + BLOCK + "y = 1\n")
    git("add", "-A")
    write("a.py", "x = 2\n" + BLOCK + "y = 2")
    git("config", "interactive.diffFilter", "pydiffseq --color-only")
    process, terminal = start_on_terminal("git add -p")
    for answer in b"y\n", b"n\n":
        assert b"\x1b[0;48;" in read_terminal(terminal, until=b"Stage this hunk")
        os.write(terminal, answer)
    read_terminal(terminal)
    assert process.wait() == 0
    assert git("show", ":a.py").decode() == "x = 2\n" + BLOCK + "y = 1\n"


@posix_only("poll() on pipes")
def test_a_file_is_drawn_while_more_is_to_come_and_leaving_stops_the_work():
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "bufsize": 0}
    with subprocess.Popen([shutil.which("pydiffseq"), "-y"], **pipes) as process:
        process.stdin.write(PATCH + b"\ncommit 1234\n")
        assert b"x.py" in process.stdout.readline()
        process.stdout.close()
        assert process.wait(timeout=60) == 0


def test_past_a_limit_a_hunk_is_other_text(monkeypatch):
    for limit in "MAX_LINE", "MAX_HUNK_LINES", "MAX_HUNK_SIZE":
        with monkeypatch.context() as patched:
            patched.setattr(read, limit, 3)
            assert b"".join(item.data for item in read.read_patch(split_lines(PATCH))) == PATCH


def test_no_damage_to_a_patch_loses_text(git, history):
    rng = random.Random(12)
    logs = [git("log", "-p", "--binary"), git("log", "-p", "--graph", "--color")]
    patches = [mangled(rng, split_lines(rng.choice(logs))) for _ in range(400)]
    for patch in patches:
        items = read.read_patch(split_lines(patch))
        parts = (item.data if isinstance(item, OtherText) else b"".join(item.raw) for item in items)
        assert b"".join(parts) == patch
    Path("all").write_bytes(b"".join(patches))
    for view in "-y", "--color=always", "--words", "--stat", "--json", "--html", "--color-only":
        done = shell(f"pydiffseq {view} <all")
        assert (done.status, done.err) == (0, "")
    assert done.data.count(b"\n") == b"".join(patches).count(b"\n")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-32"])
def test_a_patch_that_was_saved_with_a_byte_order_mark(encoding):
    mode = "diff --git a/m b/m\nold mode 100644\nnew mode 100755\n"
    for text in PATCH.decode().replace("2\n", "'é'\n"), mode:
        saved = text.encode(encoding)
        assert files_of(saved) == files_of(text.encode()) != []
        assert run(stdin=saved).data == saved
    mail = "commit 1234567\n\n" + PATCH.decode()
    assert run("-y", stdin=mail.encode(encoding)) == run("-y", stdin=mail.encode())


def test_colours_that_are_reset_singly_and_mark_words():
    coloured = (
        PATCH.replace(b"@@ -7,2 +7,2 @@", b"\x1b[38;5;6m@@ -7,2 +7,2 @@\x1b[39m")
        .replace(b"-    return 1", b"\x1b[38;5;1m-    return \x1b[4m1\x1b[24m\x1b[39m")
        .replace(b"+    return 2", b"\x1b[38;5;2m+    return \x1b[4m2\x1b[24m\x1b[39m")
    )
    assert files_of(coloured) == files_of(PATCH)


@pytest.mark.parametrize(
    "removed",
    [b"\x1b[31m-\ta\tb\x1b[0m\n", b"\x1b[0;31m-\x1b[0m\t\x1b[0;31ma\x1b[0m\t\x1b[0;31mb\x1b[0m\n"],
    ids=["GNU diff", "Mercurial"],
)
def test_other_programs_colours_are_taken_off(removed):
    header = b"\x1b[1m--- a/x\x1b[0m\n\x1b[1m+++ b/x\x1b[0m\n\x1b[36m@@ -1,2 +1,2 @@\x1b[0m\n"
    (file,) = files_of(header + b" same\n" + removed + b"\x1b[32m+own \x1b[1mescape\x1b[0m\n")
    assert changed_lines(file) == [("removed", "\ta\tb"), ("added", "own \x1b[1mescape")]
