"""Options, operands, exit status and trouble."""

import os
import random
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from running import WINDOWS, call, compare, posix_only, run, shell, write

import pydiffseq

needs_memory_cap = pytest.mark.skipif(sys.platform != "linux", reason="needs a working memory cap")
HUNK = "@@ -1 +1 @@\n-a\n+b\n"


@pytest.fixture(autouse=True)
def pair(clean_room):
    write("old", "a\n")
    write("new", "b\n")


def assert_trouble(done, *words):
    assert (done.status, done.data, done.err.count("\n")) == (2, b"", 1), done
    assert done.err.startswith("pydiffseq: ") and all(word in done.err for word in words), done


def test_status_and_brief_answers():
    assert run("old", "new") == (1, f"--- old\n+++ new\n{HUNK}".encode(), "")
    assert run("old", "old") == (0, b"", "")
    assert run("-q", "old", "new") == (1, b"Files old and new differ\n", "")
    assert run("-s", "old", "old") == (0, b"Files old and old are identical\n", "")
    assert call(sys.executable, "-m", "pydiffseq", "old", "new") == run("old", "new")
    assert run("--version").out == f"pydiffseq {pydiffseq.__version__}\n"


def test_flags_bundle_and_a_double_dash_ends_them():
    write("-u", "b\n")
    assert run("-duU0", "-Lx", "--label=y", "old", "--", "-u").out == f"--- x\n+++ y\n{HUNK}"


@pytest.mark.parametrize(
    "script",
    [
        "echo a | pydiffseq - new",
        "pydiffseq old - <new",
        "pydiffseq <(echo a) <(printf b; sleep 0.1; echo)",
        "mkfifo p q; (echo a >p; echo b >q) & pydiffseq p q",
        "(echo skipped; echo a) >two; (read; pydiffseq - new) <two",
    ],
)
def test_streams_are_read_to_the_end(script):
    done = shell(script)
    assert done.status == 1 and done.out.endswith(HUNK)


def test_one_stream_named_twice_equals_itself():
    assert (
        shell("echo a | pydiffseq - -") == shell("echo a | pydiffseq /dev/stdin -") == (0, b"", "")
    )


def test_the_null_device_is_an_empty_file():
    assert run("/dev/null", "new").out.endswith("@@ -0,0 +1 @@\n+b\n")


def test_explain():
    done = compare("a\nb\nb\n", "b\nc\n", "--explain")
    assert done.err == (
        "pydiffseq: old and new: 3 and 2 lines, 2 match pairs, method table, 3 edits, minimal\n"
    )
    assert "method myers" in run("--explain", "--algorithm=myers", "old", "new").err
    assert "3 and 3 lines" in run("--explain", "old", "old").err


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("old absent", ["absent", "No such file"]),
        ("old old/x", ["old/x", "No such file" if WINDOWS else "Not a directory"]),
        ("old", ["two operands"]),
        ("--frob old new", ["--frob"]),
        ("old new -U", ["-U"]),
        ("-U x old new", ["-U", "whole number"]),
        ("-W 0 old new", ["--width"]),
        ("--theme pink old new", ["pink", "colorblind-dark"]),
        ("--language nonesuch old new", ["nonesuch"]),
        ("--encoding rot13 old new", ["rot13"]),
        ("-I ( old new", ["regular expression"]),
        ("-y --words old new", ["choose one"]),
        ("-La -Lb -Lc old new", ["twice"]),
        ("-d --algorithm patience old new", ["not minimal"]),
        ("--max-size 1 old new", ["old", "--max-size"]),
        ("- .", ["standard input"]),
    ],
)
def test_trouble_is_one_line(arguments, words):
    assert_trouble(run(*arguments.split()), *words)


def test_a_pattern_that_python_warns_about_is_quiet():
    assert run("-I", "[[a]", "old", "new").err == ""


def test_a_name_in_a_message_stays_text():
    assert_trouble(run("old", "a\nb\x1b[31m"), "a^Jb^[[31m")


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
@pytest.mark.parametrize("arguments", ["old new", "-y old new", "--version", "--help"])
def test_a_full_disk_is_trouble(arguments):
    assert_trouble(shell(f"pydiffseq {arguments} >/dev/full"), "No space left")


@pytest.mark.parametrize("redirection", ["- new <&-", "old new >&-", "-y old new >&-"])
def test_a_closed_descriptor_is_trouble(redirection):
    assert_trouble(shell(f"pydiffseq {redirection}"), "Bad file descriptor")


@pytest.mark.parametrize("view", ["-u", "-y", "--json"])
def test_a_closed_pipe_is_quiet(view):
    write("new", "line\n" * 50_000)
    done = shell(f"pydiffseq {view} old new | head -c 5; exit ${{PIPESTATUS[0]}}")
    assert (done.status, done.err) == (1, "")


@posix_only("fifos and signals")
def test_ctrl_c_is_quiet():
    os.mkfifo("pipe")
    process = subprocess.Popen(["pydiffseq", "pipe", "new"], stderr=subprocess.PIPE)
    with open("pipe", "w"):  # returns once the command is reading
        process.send_signal(signal.SIGINT)
        assert (process.communicate()[1], process.returncode) == (b"", 130)


def test_endless_streams_are_refused():
    assert_trouble(shell("yes | pydiffseq - new"), "-: more than 50,000,000 lines", "--max-lines")
    assert_trouble(run("-a", "--max-size=1M", "/dev/zero", "new"), "/dev/zero", "--max-size")
    assert_trouble(shell("pydiffseq --max-size=1M /dev/zero <(cat /dev/zero)"), "--max-size")


@needs_memory_cap
def test_a_file_past_the_limit_is_refused_unread():
    write("huge", "text\n" * 2000)
    os.truncate("huge", 2 << 30)
    assert_trouble(shell("ulimit -v 400000; pydiffseq huge new"), "huge", "1,073,741,824 bytes")


@needs_memory_cap
@pytest.mark.parametrize("view", ["-u", "-y"])
def test_running_out_of_memory_is_one_line(view):
    write("old", "ab\n" * 5_000_000)
    assert_trouble(
        shell(f"ulimit -v 150000; pydiffseq {view} old new"), "old and new: out of memory"
    )


@needs_memory_cap
def test_binary_files_are_compared_in_constant_memory():
    for name in "old", "new":
        write(name, "")
        os.truncate(name, 300 << 20)
    assert shell("ulimit -v 150000; pydiffseq old new") == (0, b"", "")


def test_default_options_yield_to_the_command_line():
    defaults = {"PYDIFFSEQ_OPTIONS": "-y -W 40 -L 'my old'"}
    assert run("old", "new", **defaults) == run("-yW40", "-Lmy old", "old", "new")
    assert run("-u", "-Lx", "old", "new", **defaults).out == f"--- x\n+++ new\n{HUNK}"
    for wrong in "--frob", "'", "-W x", "operand":
        assert_trouble(run("old", "new", PYDIFFSEQ_OPTIONS=wrong), "PYDIFFSEQ_OPTIONS")


@pytest.mark.parametrize("flags", [[], ["-y", "--color=always", "--no-syntax"]])
def test_an_everyday_call_loads_no_dependency(flags):
    done = run(*flags, "old", "new", PYTHONPROFILEIMPORTTIME="1")
    loaded = {line.rpartition(" ")[2] for line in done.err.splitlines()}
    assert "pydiffseq" in loaded and not loaded & {"typer", "pygments", "wcwidth"}


@posix_only("modules to take away")
def test_nothing_that_windows_lacks_is_needed():
    script = """
import signal, sys
del signal.SIGPIPE
sys.modules.update(termios=None, fcntl=None, resource=None, pwd=None)
from pydiffseq.__main__ import main
sys.platform = "win32"
sys.exit(main())
"""
    assert call(sys.executable, "-c", script, "old", "new") == run("old", "new")


def test_the_output_does_not_depend_on_hash_order():
    rng = random.Random(2)
    for name in "old", "new":
        lines = (" ".join(f"w{rng.randrange(400)}" for _ in range(3)) for _ in range(300))
        Path(name).write_text("\n".join(lines))
    assert len({run("--json", "old", "new", PYTHONHASHSEED=seed) for seed in "123"}) == 1
