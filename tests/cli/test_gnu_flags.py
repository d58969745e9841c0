"""The flags that scripts pass, beside GNU diff."""

import os
import random
import re

import pytest
from running import call, compare, posix_only, run, write

OLD = "int f()\n{\n\ta;\n\tb;\n\tc;\n\td;\n\te;\n}\nsub g\n" + "".join(f"{n}\n" for n in range(20))
NEW = OLD.replace("\te;", "\tE;\tx").replace("\n3\n", "\n").replace("\n15\n", "\n15\nnew\n")[:-1]
NAMES = ["a", "ab", "b", "1", "*", "^", "!", "]", "-", ".x", "a.c", "\\", "["]


def beside_gnu(*arguments):
    labels = () if "-rq" in arguments else ("-L", "old", "-L", "new")
    assert run(*labels, *arguments)[:2] == call("diff", *labels, *arguments)[:2], arguments


@pytest.mark.parametrize(
    "flags",
    [
        *("-c", "-C0", "-C 1", "-cp", "--normal", "-u0", "-u1", "-ut", "-ct", "--normal -t"),
        *("-ut --tabsize=3", "-uF ^sub", r"-u -F ^\(int\|sub\)", "-c -F ^[[:alpha:]] -F {"),
    ],
)
def test_formats(flags):
    for old, new in (OLD, NEW), (NEW, OLD), ("", OLD):
        write("old", old)
        write("new", new)
        beside_gnu(*flags.split(), "old", "new")


@pytest.mark.parametrize("new", ["a       b\n", "a b\n", "a   \tb\n", "a\tb \n"])
def test_tab_expansion(new):
    write("old", "a\tb\n")
    write("new", new)
    beside_gnu("-uE", "old", "new")


def test_globs():
    for name in NAMES:
        write(f"old/{name}", "1")
        write(f"new/{name}", "2")
    rng = random.Random(1)
    parts = ["*", "?", "a", "[^a]", "[!a]", "[[:digit:]]", "\\*", "[]-]", "[a-b]", "[", "."]
    for glob in ["[^a]*", *parts, *("".join(rng.choices(parts, k=2)) for _ in range(10))]:
        beside_gnu("-rq", "-x", glob, "old", "new")
    write("globs", "a*\n\n[[:digit:]]\n")
    beside_gnu("-rq", "-X", "globs", "old", "new")


@posix_only("symbolic links")
def test_no_dereference():
    for side in "old", "new":
        write(f"{side}/file", "same\n")
        os.symlink("nowhere", f"{side}/equal")
        os.symlink(side, f"{side}/changed")
    os.symlink("file", "old/retyped")
    write("new/retyped", "same\n")
    beside_gnu("-rq", "--no-dereference", "old", "new")
    assert re.search(r"- old +│1 \+ new", run("-ry", "--no-dereference", "old", "new").out)
    assert "+ new" in run("-Ny", "--no-dereference", "/dev/null", "new/changed").out


def test_the_null_device_stands_for_an_absent_tree():
    write("dir/sub/a", "x\n")
    done = run("-rN", "/dev/null", "dir")
    assert done.out.endswith("--- /dev/null\n+++ dir/sub/a\n@@ -0,0 +1 @@\n+x\n")
    assert "dir/null" not in done.out


def test_suppress_common_lines():
    assert compare(OLD, NEW, "-y", "--suppress-common-lines").out.count("│") == 5


@pytest.mark.parametrize("flag", ["-e", "-Dx", "--ifdef=x", "-rT", "--left-column", "--from-file"])
def test_other_flags_are_refused_by_name(flag):
    done = compare("a", "b", flag)
    assert (done.status, done.data) == (2, b"")
    assert re.fullmatch(r"pydiffseq: GNU diff's -\S+ is not supported; .+\n", done.err)


def test_ignored_text_is_still_shown():
    old, new = "10:01 start\n10:02 stop\n", "11:15 start\n11:16 disk full\n11:17 stop\n"
    flag = "--ignore-text", r"^\d\d:\d\d"
    assert compare(old, new, *flag).out.endswith(" 10:01 start\n+11:16 disk full\n 10:02 stop\n")
    assert re.search("10:01 start +│1   11:15 start", compare(old, new, "-y", *flag).out)
    assert compare(old, old.replace("10", "12"), *flag) == (0, b"", "")


def test_lines_that_end_in_cr_count():
    assert compare("a\r" * 9, "b\r" * 9, "--max-lines", "5").status == 2


def test_gnus_alternation_gets_a_warning():
    assert "Python's syntax" in compare("foo\n", "bar\n", "-I", r"foo\|bar").err
    assert compare("foo\n", "bar\n", "-I", "foo|bar") == (0, b"", "")


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"], ids=["LF", "CRLF", "CR"])
def test_an_exclude_list_may_have_any_line_ends(end):
    for name in "a/x.o", "a/y.tmp", "a/same", "b/same":
        write(name, "1\n")
    write("list", f"*.o{end}*.tmp{end}")
    assert run("-r", "-X", "list", "a", "b").status == 0
