"""parse_patch() and apply_patch(), beside real patch and git."""

import os
import random
from pathlib import Path

import pytest
from oracles import edited
from running import call, run, write

from pydiffseq import PatchError, apply_patch, diff, parse_patch

POOL = ["a\n", "b\n", "\n", "c\r\n", "-- a\n", "++ b\n", "@@ -1 +1 @@\n", "\\ x\n", "é\f\r.\n"]
TEXT = "".join(f"line {number}\n" for number in range(30))
CHANGED = TEXT.replace("line 5\n", "five\n").replace("line 20\n", "twenty\n")


def text_pair(rng):
    lines = rng.choices(POOL, k=rng.choice([0, 1, 5, 25]))
    texts = "".join(lines), "".join(edited(rng, lines, POOL, 3))
    return [text[:-1] if rng.random() < 0.3 else text for text in texts]


def test_a_patch_applies_both_ways():
    rng = random.Random(1)
    for _ in range(2000):
        old, new = text_pair(rng)
        if rng.random() < 0.5:
            old, new = old.encode("latin-1"), new.encode("latin-1")
        patch = diff(old, new).unified(context=rng.choice([0, 1, 3, None]))
        assert apply_patch(old, patch) == new
        assert apply_patch(new, patch, reverse=True) == old


def test_patches_that_git_wrote(git):
    rng = random.Random(2)
    pairs = {f"file {number}": text_pair(rng) for number in range(60)}
    for side in 0, 1:
        git("add", "-A")
        for name, texts in pairs.items():
            write(name, texts[side])
    for flag in "-U0", "-U3", "--color":
        files = parse_patch(git("diff", flag))
        assert {file.new_name for file in files} == {n for n, (a, b) in pairs.items() if a != b}
        for file in files:
            old, new = (text.encode() for text in pairs[file.new_name])
            assert apply_patch(old, file) == new and apply_patch(new, file, reverse=True) == old


def test_shifted_hunks_are_found_as_patch_finds_them():
    rng = random.Random(3)
    patch, outcomes = diff(TEXT, CHANGED).unified(), set()
    for _ in range(60):
        text = "".join(edited(rng, TEXT.splitlines(True), ["x\n"], 2))
        write("file", text)
        done = call("patch", "-fF0", "file", stdin=patch.encode())
        outcomes.add(done.status)
        if done.status == 0:
            assert apply_patch(text, patch) == Path("file").read_text()
        else:
            with pytest.raises(PatchError):
                apply_patch(text, patch)
    assert outcomes == {0, 1}


def test_the_error_names_the_hunk_and_the_line():
    with pytest.raises(ValueError, match=r"hunk 2 .* line 20 should be 'line 19\\n', but is 'x"):
        apply_patch(TEXT.replace("line 19", "x"), diff(TEXT, CHANGED).unified())


@pytest.mark.parametrize(
    "damage",
    [
        lambda patch: patch[:-9],
        lambda patch: patch + patch,
        lambda patch: patch + "+more\n",
        lambda patch: patch.replace("@@ -18", "text\n@@ -18"),
        lambda patch: patch.replace("@@ -18", "@@ -x"),
        lambda patch: "not a patch\n",
        lambda patch: "Binary files a and b differ\n",
    ],
)
def test_nothing_is_half_applied(damage):
    with pytest.raises(PatchError):
        apply_patch(TEXT, damage(diff(TEXT, CHANGED).unified()))


def test_names_modes_and_statuses(git):
    write("moved", TEXT)
    write("gone", "x\n")
    write("mode", "y\n")
    git("add", "-A")
    git("commit", "-qm", "one")
    os.rename("moved", "a é")
    os.remove("gone")
    os.chmod("mode", 0o755)
    write("new", b"\0")
    git("add", "-A")
    assert [file[:6] for file in parse_patch(git("diff", "--cached").decode())] == [
        ("moved", "a é", None, None, "renamed", False),
        ("gone", None, "100644", None, "deleted", False),
        ("mode", "mode", "100644", "100755", "modified", False),
        (None, "new", None, "100644", "added", True),
    ]


def test_the_commands_patch_of_two_trees():
    files = {"old/a b": "1\n", "new/a b": "2", "new/empty": "", "old/gone": "3\n", "new/z": b"\0"}
    for name, text in files.items():
        write(name, text)
    parsed = parse_patch(run("-ruN", "old", "new").data)
    assert [file.status for file in parsed] == ["modified", "added", "deleted", "added"]
    assert apply_patch(b"1\n", parsed[0]) == b"2" and parsed[3].binary


def test_a_patch_that_the_first_release_wrote():
    patch = (
        'diff -u "old/a b" "new/a b"\n--- "old/a b"\n+++ "new/a b"\n@@ -1 +1 @@\n-1\n+2\n'
        "\\ No newline at end of file\nBinary files old/b and new/b differ\nOnly in new: c\n"
        "diff --git old/e new/e\nnew file mode 100644\nindex 0000000..e69de29\n"
    )
    text, binary, empty = parse_patch(patch)
    assert apply_patch("1\n", text) == "2" and binary.binary and empty.status == "added"


def test_a_byte_order_mark_hides_no_file():
    patch = diff(TEXT, CHANGED).unified()
    assert apply_patch(TEXT, "\ufeff" + patch) == CHANGED
    assert apply_patch(TEXT.encode(), patch.encode("utf-8-sig")) == CHANGED.encode()
    with pytest.raises(PatchError, match="UTF-16"):
        parse_patch(patch.encode("utf-16"))
