"""The plain patch, against real patch, git apply and GNU diff."""

import os
import random
import re
from itertools import pairwise
from pathlib import Path

import oracles
import pytest
from running import call, compare, run, write

from pydiffseq import diff

POOL = [b"\n", b"a\n", b"b\r\n", b"\r\n", b"\xe9\n", b"-- x\n", b"++ y\n", b"\\ z\n", b"c\rd\f\n"]
ODD_NAMES = ["a b", "tab\there", 'say "hi"', "back\\slash", "new\nline", "é", "\udcff", "end "]


def random_texts(rng, pool):
    return [
        b"".join(side)[: rng.choice([None, None, -1])]
        for side in oracles.random_pair(rng, 25, pool)
    ]


def body(patch):
    return patch.split(b"\n", 2)[2] if patch else b""


def hunks_touch(patch):
    ranges = [(int(at), int(size)) for at, size in re.findall(rb"@@ -(\d+),([1-9]\d*)", patch)]
    return any(at + size >= following for (at, size), (following, _) in pairwise(ranges))


@pytest.mark.parametrize("context", [0, 1, 3])
@pytest.mark.parametrize(
    "tool", [["patch", "-p1", "--binary", "-F0"], ["git", "apply", "--unidiff-zero"]]
)
def test_patches_round_trip(tool, context):
    rng = random.Random(context)
    wanted, patch = {}, b""
    for name in map(str, range(150)):
        old, wanted[name] = random_texts(rng, POOL)
        write(name, old)
        names = {"old_name": f"a/{name}", "new_name": f"b/{name}"}
        patch += diff(old, wanted[name]).unified(context=context, **names)
    assert call(*tool, stdin=patch).status == 0
    assert {name: Path(name).read_bytes() for name in wanted} == wanted


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (b"p", b"q"),
        (b"end", b"end\n"),
        (b"end\n", b"end"),
        (b"caf\xe9", b"caf\xe8"),
        (b"", b"a\n"),
        (b"a\nb\n", b""),
        (b"a\nz", b"b\nz"),
        (b"a\r\n", b"a\n"),
        (b"\xef\xbb\xbfa\n", b"a\n"),
        (b"\x1b[31m\n", b"\x1b[32m\n"),
        (b"1\n2\n3\n", b"1\n2\nx\n3\n"),
    ],
)
@pytest.mark.parametrize("context", ["-U0", "-U3"])
def test_the_command_writes_what_gnu_diff_writes(old, new, context):
    flags = context, "-L", "x", "-L", "y"
    assert compare(old, new, *flags) == call("diff", *flags, "old", "new")


def test_hunks_join_where_gnu_diff_joins_them():
    lines = [f"{number}\n" for number in range(30)]
    write("old", "".join(lines))
    for gap in range(1, 9):
        new = "".join([*lines[:5], "x\n", *lines[5 : 5 + gap], "y\n", *lines[5 + gap :]])
        write("new", new)
        for context in range(4):
            ours = diff("".join(lines), new).unified(context=context).encode()
            assert body(ours) == body(call("diff", f"-U{context}", "old", "new").data)


@pytest.mark.parametrize("tool", [["patch", "-p1"], ["git", "apply"]])
def test_odd_names_are_read_back(tool):
    for name in ODD_NAMES:
        for path, text in (f"a/{name}", "1\n"), (f"b/{name}", "2\n"), (name, "1\n"):
            write(path, text)
    assert call(*tool, stdin=run("a", "b").data).status == 0
    assert [Path(name).read_text() for name in ODD_NAMES] == ["2\n"] * len(ODD_NAMES)
    assert len(os.listdir()) == len(ODD_NAMES) + 2


def test_a_label_cannot_forge_a_line():
    assert compare("a\n", "b\n", "-L", "x\n+++ y").out.startswith('--- "x\\n+++ y"\n+++ new\n')


def test_show_function_is_gnu_diffs():
    filler = "".join(f"  {number};\n" for number in range(9))
    old = f"int one(char *a_long_name, char *a_longer_name)\n{filler}a\n$two  \n{filler} b\n"
    flags = "-p", "-U1", "-L", "x", "-L", "y"
    ours = compare(old, old.replace("4;", "four;").replace(" b", " c"), *flags)
    assert ours == call("diff", *flags, "old", "new")


@pytest.mark.parametrize(
    ("flags", "rules"),
    [
        ("-i", {"ignore_case": True}),
        ("-b", {"ignore_space_change": True}),
        ("-w", {"ignore_all_space": True}),
        ("-Z", {"ignore_trailing_space": True}),
        ("--strip-trailing-cr", {"strip_trailing_cr": True}),
        ("-iw", {"ignore_case": True, "ignore_all_space": True}),
    ],
)
def test_rules_within_lines_mean_what_gnu_diffs_do(flags, rules):
    forms = [b"a b\n", b"A b\n", b"a  b\n", b"ab\n", b" a b\n", b"a b \t\n", b"a b\r\n", b"a\tb\n"]
    forms += b"a b", b"a b\r", b"a b\r\r\n", b"\n", b" \n"
    for at, old in enumerate(forms):
        for new in forms[:at]:
            write("old", old)
            write("new", new)
            assert bool(diff(old, new, **rules)) == call("diff", flags, "old", "new").status, new


@pytest.mark.parametrize(
    ("flags", "rules"),
    [
        (["-B"], {"ignore_blank_lines": True}),
        (["-I", "^#"], {"ignore_matching_lines": "^#"}),
        (["-I", "[[:upper:]]"], {"ignore_matching_lines": "[[:upper:]]"}),
        (["-Bw"], {"ignore_blank_lines": True, "ignore_all_space": True}),
    ],
)
def test_rules_on_whole_lines_give_gnu_diffs_patches(flags, rules):
    rng = random.Random(1)
    for _ in range(60):
        old = [f"{number}\n" for number in range(30)]
        new = list(old)
        for at in sorted(rng.sample(range(30), rng.randint(1, 4)), reverse=True):
            new.insert(at, rng.choice(["\n", " \n", "# X\n", "real\n"]))
        write("old", "".join(old))
        write("new", "".join(new))
        context = rng.randrange(4)
        theirs = call("diff", f"-U{context}", *flags, "old", "new")
        result = diff(old, new, **rules)
        assert bool(result) == theirs.status
        ours = body(result.unified(context=context).encode())
        if hunks_touch(theirs.data):  # GNU diff leaves them so, and we join them
            assert not hunks_touch(ours) and ours.count(b"\n+") == theirs.data.count(b"\n+") - 1
        else:
            assert ours == body(theirs.data)


@pytest.mark.parametrize(
    "flag",
    [
        "--ignore-case",
        "--ignore-space-change",
        "--ignore-all-space",
        "--ignore-trailing-space",
        "--ignore-blank-lines",
        "--ignore-matching-lines=^#",
    ],
)
def test_each_flag_reaches_its_rule_and_leaves_the_text_alone(flag):
    pairs = ("A\n", "a\n"), ("b  b\n", "b b\n"), ("cc\n", "c c\n"), ("d \n", "d\n"), ("", "\n")
    old, new = (
        "".join(pair[side] + f"{at}\n" * 3 for at, pair in enumerate([*pairs, ("#1\n", "#2\n")]))
        for side in (0, 1)
    )
    flags = flag, "-U1", "-L", "x", "-L", "y"
    assert compare(old, new, *flags) == call("diff", *flags, "old", "new")
