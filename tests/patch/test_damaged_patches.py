"""Patches that are cut short or have wrong counts: drawn with a remark, but never applied."""

import random
import re

import pytest
from oracles import edited
from running import uncolored, write
from shortening import outcomes, shortened

from pydiffseq import PatchError, apply_patch, diff, parse_patch
from pydiffseq.patch.read import ParsedFile, read_patch
from pydiffseq.text.tokens import split_lines

HEADER = "--- a/x\n+++ b/x\n"
# Lines that look like prose or like a mail's trailer once they have a sign.
POOL = [
    "\n",
    "\n",
    "\n",
    "text\n",
    "}\n",
    " item\n",
    "1\n",
    "Ann\n",
    "---\n",
    "- \n",
    "-\n",
    "-=\n",
]
TRAILERS = [
    "-- \n2.39.5\n\n",
    "-- \n\nAnn\n",
    "---\nSent from my phone\n",
    "\n--------------2.39.5--\n\n\n",
    "--frontier\nContent-Type: text/plain\n",
    "-----BEGIN PGP SIGNATURE-----\n\n",
    "\n" + "-" * 72 + "\n",
    "\nProperty changes on: x\n___\nAdded: svn:ignore\n## -0,0 +1 ##\n+*.o\n",
    "\ncommit 1234567\n",
]


def test_no_shortened_hunk_is_half_applied():
    rng = random.Random(38)
    seen = set()
    for _ in range(250):
        lines = rng.choices(POOL, k=rng.randint(1, 14))
        old, new = ("".join(each).encode() for each in (lines, edited(rng, lines, POOL, 3)))
        if old == new or not new:
            continue
        patch = diff(old, new).unified(context=rng.choice([0, 1, 3]))
        trailer = rng.choice([b"", b"-- \n2.39.5\n\n"])
        assert set(outcomes(patch + trailer, old, new)) == {"applied"}
        for damaged in shortened(patch):
            seen.update(outcomes(damaged + trailer, old, new))
            assert "half applied" not in seen, (damaged + trailer, old, new)
    assert seen == {"applied", "refused"}


@pytest.mark.parametrize(
    ("text", "hunk", "reverse", "line"),
    [
        ("one\ntwo\n\n", "@@ -1,2 +1,2 @@\n-one\n+One\n two\n\n+1. Install\n+2. Run\n", False, 7),
        ("one\ntwo\n\nend\n", "@@ -1,2 +1,2 @@\n-one\n+One\n two\n\n+1. Install\n", False, 7),
        ("a: 2\n", "@@ -1 +1 @@\n-a: 1\n+a: 2\n----\n-b: 1\n", True, 6),
        ("a: 1\n---\nb: 1\n", "@@ -1 +1 @@\n-a: 1\n+a: 2\n----\n-b: 1\n", False, 6),
        ("One\ntwo\n\n", "@@ -1,2 +1,2 @@\n-one\n+One\n two\n\n- Ann\n", True, 7),
    ],
)
def test_the_line_where_a_hunk_overruns_is_named(text, hunk, reverse, line):
    with pytest.raises(PatchError, match=f"^line {line} of the patch: hunk 1 has more lines"):
        apply_patch(text, HEADER + hunk, reverse=reverse)


@pytest.mark.parametrize(
    "tail", ["\n+three\n four\n", "\n-three\n four\n", "\n a\n+b\n", "\n a\n-b\n", "\n-a\n+b\n"]
)
def test_a_tail_in_the_form_of_a_hunk_is_not_parsed(tail):
    with pytest.raises(PatchError, match=r"^line 7 of the patch: the hunk above has more lines"):
        parse_patch(HEADER + "@@ -1,2 +1,2 @@\n-one\n+One\n two\n" + tail)


@pytest.mark.parametrize("trailer", TRAILERS)
@pytest.mark.parametrize("rest", ["", "\n", "- \n"])
@pytest.mark.parametrize("end", ["\n", "\r\n"])
def test_a_trailer_is_never_taken_for_more_of_the_hunk(trailer, rest, end):
    patch = (HEADER + "@@ -1 +1 @@\n-a\n+b\n" + trailer).replace("\n", end)
    assert apply_patch("a\n" + rest, patch) == "b\n" + rest
    assert apply_patch("b\n" + rest, patch, reverse=True) == "a\n" + rest


def read(patch):
    """Return the files in a patch, once it is shown that no line was lost."""
    items = list(read_patch(split_lines(patch)))
    parts = [b"".join(item.raw) if isinstance(item, ParsedFile) else item.data for item in items]
    assert b"".join(parts) == patch
    return [item for item in items if isinstance(item, ParsedFile)]


def signed_lines(files):
    return [line for file in files for source in file.sources for line in source.lines]


@pytest.fixture
def history(git):
    lines = [f"- item {number}\n" if number % 4 else "\n" for number in range(30)]
    for subject in "first", "- second", "+third":
        for name in "one.md", "two.md":
            write(name, "".join(lines))
        lines[5], lines[21] = f"- {subject}\n", f"  {subject}\n"
        git("add", "-A")
        git("commit", "-qm", subject)


@pytest.mark.parametrize("color", ["--color", "--no-color"])
def test_a_patch_that_is_cut_at_any_line_is_read(git, history, color):
    lines = split_lines(git("show", "--format=", color))
    whole = signed_lines(read(b"".join(lines)))
    for count in range(2, len(lines)):
        plain = [uncolored(line.decode()) for line in lines[: count + 1]]
        if plain[-2].startswith("diff "):
            continue
        files = read(b"".join(lines[:count]))
        is_whole = plain[-1].startswith(("diff ", "@@")) and not plain[-2].startswith("+++")
        assert files[-1].remarks == (() if is_whole else ("the patch seems to be cut short",))
        in_hunks = [line for line in plain[:-1] if not re.match(r"diff|index|--- |\+\+\+|@@", line)]
        assert signed_lines(files) == whole[: len(in_hunks)]
        if not is_whole:
            with pytest.raises(PatchError):
                parse_patch(b"".join(lines[:count]))


def test_a_patch_that_ends_within_an_added_line_has_a_remark():
    hunk = b"@@ -1 +1 @@\n-one\n+tw"
    assert read(HEADER.encode() + hunk)[0].remarks and not read(hunk)[0].remarks


@pytest.mark.parametrize("command", ["log -2 -p", "log -2 -p --color", "format-patch -2 --stdout"])
@pytest.mark.parametrize("counts", [b"4 +%b,4", b"6 +%b,6", b"7 +%b,2", b"20 +%b,20", b"7 +%b,12"])
def test_a_hunk_with_wrong_counts_is_read_whole(git, history, command, counts):
    patch = git(*command.split())
    expected = signed_lines(read(patch))
    for found in re.finditer(rb"7 \+(\d+),7", patch):
        files = read(patch[: found.start()] + counts % found[1] + patch[found.end() :])
        assert signed_lines(files) == expected
        assert sum(len(file.remarks) for file in files) == 1


@pytest.mark.parametrize(
    "command",
    [
        "log -p --format=%s",
        "log -p --format= --shortstat",
        "log -p --format= --stat",
        "log -p --graph --color",
        "format-patch -2 --stdout --attach",
    ],
)
def test_what_follows_a_whole_hunk_is_not_taken_into_it(git, history, command):
    assert not any(file.remarks for file in read(git(*command.split()) + git("show", "--stat")))


@pytest.mark.parametrize("flag", ["--word-diff", "--color-words", "--word-diff=porcelain"])
def test_a_word_diff_is_not_taken_for_a_damaged_patch(git, history, flag):
    assert not signed_lines(read(git("log", "-2", "-p", flag)))


def test_a_pause_at_any_line_of_a_damaged_patch_loses_nothing(git, history):
    lines = split_lines(git("log", "-2", "-p").replace(b",7 @@", b",9 @@", 1))[:-3]
    expected = signed_lines(read(b"".join(lines)))
    for at in range(len(lines)):
        items = list(read_patch([*lines[:at], None, *lines[at:]]))
        files = [item for item in items if isinstance(item, ParsedFile)]
        assert signed_lines(files) == expected


@pytest.mark.parametrize(
    "end", ["@", "@@", "@@ ", "diff --git a/y", "diff --git a/y b/y\nind", "diff -u y z\n--- y\n+"]
)
def test_a_patch_that_ends_within_a_header_is_refused(end):
    whole = "--- a/x\n+++ b/x\n@@ -1 +1 @@\n-a\n+b\n"
    with pytest.raises(PatchError, match="line 6 of the patch: it ends in the middle of a header"):
        apply_patch("a\n", whole + end)
    # Mercurial writes nothing more than this for an empty file.
    assert apply_patch("a\n", whole + "diff -r 0123456789ab empty\n") == "b\n"
