"""parse_patch() and apply_patch(), beside real patch and git."""

import os
import pickle
import random
from pathlib import Path

import pytest
from oracles import edited
from running import ROOT, call, posix_only, run, write

import pydiffseq
from pydiffseq import FilePatch, PatchError, apply_patch, diff, diff_files, parse_patch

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
        lambda patch: patch.replace("@@ -18,7 +18,7 @@", "@@"),
        lambda patch: patch.replace("@@ -18,7 +18,7 @@", "@@ 18 +18 @@"),
        lambda patch: patch.replace("@@ -18,7 +18,7 @@\n", ""),
        lambda patch: patch + "\n-line 25\n",
        lambda patch: "Files a and b differ\n" + patch,
        lambda patch: "not a patch\n",
        lambda patch: "Binary files a and b differ\n",
    ],
)
def test_nothing_is_half_applied(damage):
    with pytest.raises(PatchError):
        apply_patch(TEXT, damage(diff(TEXT, CHANGED).unified()))


@posix_only("file modes")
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
    text, binary, empty = parse_patch(patch.replace("Only in new: c\n", ""))
    assert apply_patch("1\n", text) == "2" and binary.binary and empty.status == "added"
    # The third release lists the file that is only on one side, among the same three.
    one_sided = FilePatch("new/c", "new/c", None, None, "modified", True, [])
    assert parse_patch(patch) == [text, binary, one_sided, empty]


def test_a_byte_order_mark_hides_no_file():
    patch = diff(TEXT, CHANGED).unified()
    assert apply_patch(TEXT, "\ufeff" + patch) == CHANGED
    assert apply_patch(TEXT.encode(), patch.encode("utf-8-sig")) == CHANGED.encode()
    with pytest.raises(PatchError, match="UTF-16"):
        parse_patch(patch.encode("utf-16"))


@pytest.mark.parametrize(
    "patch",
    [
        "--- a\n+++ b\n@@ -1,3 +1,3 @@\n a\n-b\n+B\n c\n d\n-e\n+E\n",
        "--- a\n+++ b\n@@\n-a\n+b\n",
        "@@\n-a\n+b\n",
        "--- a\n+++ b\n",
        "diff --git a/x b/x\nnew file mode 100644\nindex 0000000..7898192\n",
        "diff --git a/x b/y\nsimilarity index 90%\nrename from x\nrename to y\n",
    ],
)
def test_a_patch_that_has_lost_a_change_is_not_parsed(patch):
    with pytest.raises(PatchError, match=r"line \d+ of the patch"):
        parse_patch(patch)


def test_a_deletion_without_its_lines_is_refused(git):
    write("gone", TEXT)
    git("add", "-A")
    os.remove("gone")
    (file,) = parse_patch(git("diff", "-D"))
    with pytest.raises(PatchError, match="does not hold"):
        apply_patch(b"", file, reverse=True)


@pytest.mark.parametrize(
    ("flag", "name"), [("-c", "context"), ("--normal", "normal"), ("-e", "ed")]
)
def test_other_formats_are_refused_by_name(flag, name):
    write("old", TEXT)
    write("new", CHANGED)
    for tool in ["diff"] if flag == "-e" else ["diff", "pydiffseq"]:
        with pytest.raises(PatchError, match=f"this is an? {name} "):
            parse_patch(call(tool, flag, "old", "new").data)


@pytest.mark.parametrize("end", ["\n", "\r\n"])
@pytest.mark.parametrize("cut", [None, -1])
def test_a_patch_that_is_crlf_throughout(end, cut):
    old, new = TEXT[:cut], CHANGED.replace("line 29", "last")[:cut]
    patch = diff(old, new).unified().replace("\n", "\r\n")
    (file,) = pickle.loads(pickle.dumps(parse_patch(patch)))
    for given in patch, file:
        assert apply_patch(old.replace("\n", end), given) == new.replace("\n", end)


def test_a_commits_message_may_say_anything(git):
    message = "Subject\n\nFiles a.out and b.out differ\nOnly in x: y\n@@\n3d\n- an item\n"
    for text in TEXT, CHANGED, TEXT:
        write("file", text)
        git("add", "-A")
        git("commit", "-qm", message)
    first, second = parse_patch(git("format-patch", "--stdout", "-2").decode())
    assert apply_patch(apply_patch(TEXT, first), second) == TEXT
    assert len(parse_patch(b"Files a.out and b.out differ\n" + git("diff", "HEAD^"))) == 1


def test_bare_hunks_with_no_final_newline():
    patch = "@@ -1,3 +1,3 @@ heading\n a\n-b\n+B\n c\n@@ -4 +4 @@\n-d\n+D"
    assert apply_patch("a\nb\nc\nd\n", parse_patch(patch)[0]) == "a\nB\nc\nD\n"
    shown = run("-yW40", stdin=patch.encode()).out
    assert "4 - d" in shown and "4 + D" in shown and "newline" not in shown


def test_a_binary_files_name_may_hold_and():
    (file,) = parse_patch("Binary files o/Q and A.pdf and n/Q and A.pdf differ\n")
    assert (file.old_name, file.new_name) == ("o/Q and A.pdf", "n/Q and A.pdf")


@pytest.mark.parametrize(
    "failing",
    [
        lambda: diff_files("old", "new", max_size=10),
        lambda: diff_files("old", "new", max_lines=2),
        lambda: diff_files("old", "absent"),
        lambda: diff("a" * 200_000, "b", ignore_text="("),
        lambda: apply_patch("", "no patch"),
    ],
)
def test_every_error_survives_pickling(failing):
    write("old", TEXT)
    write("new", CHANGED)
    with pytest.raises((ValueError, OSError)) as caught:
        failing()
    copy = pickle.loads(pickle.dumps(caught.value))
    assert (type(copy), str(copy)) == (type(caught.value), str(caught.value))


@pytest.mark.parametrize(
    "path", sorted(ROOT.glob("fixtures/patches/*.patch")), ids=lambda p: p.stem
)
def test_patches_as_tools_and_releases_wrote_them(path):
    old, new = ((path.parent / name).read_bytes() for name in ("old.txt", "new.txt"))
    assert apply_patch(old, path.read_bytes()) == new
    assert apply_patch(new, path.read_bytes(), reverse=True) == old


@pytest.mark.parametrize("below", ["line 24\n", "\n"])
@pytest.mark.parametrize(
    "prose",
    [
        "\n- Ann\n",
        "\n-Ann\n",
        "\n- one\n- two\n  more\n+ three\n",
        "\n+1\n",
        "\n+1, looks right\n\n- Ann\n",
        "\n" + "-" * 72 + "\n",
        "-" * 72 + "\n",
        "\n--frontier--\n",
        "--------------2.39.5--\n",
        "-----BEGIN PGP SIGNATURE-----\n\n+abc\n-----END PGP SIGNATURE-----\n",
        "-- \nAnn\n+1 555 0100\n",
        "\n@@ marks a hunk\nas you know\n",
        "@@ marks a hunk\n- as you know\n",
        "\nSee item\n1a\nof the list\n",
        "Only in new: added\n",
    ],
)
def test_prose_may_surround_a_patch(prose, below):
    old, new = (text.replace("line 24\n", below) for text in (TEXT, CHANGED))
    patch = diff(old, new).unified()
    for mail in patch + prose, prose + patch:
        assert apply_patch(old, mail) == new and apply_patch(new, mail, reverse=True) == old


@pytest.mark.parametrize("rest", ["\n-line 25\n", "\n+more()\n", "\n+ more\n line 25\n"])
def test_lines_that_fit_the_text_are_no_prose(rest):
    old, new = (text.replace("line 24\n", "\n") for text in (TEXT, CHANGED))
    patch = diff(old, new).unified() + rest
    for given in patch, pickle.loads(pickle.dumps(parse_patch(patch)[0])):
        with pytest.raises(PatchError, match="hunk 2 has more lines"):
            apply_patch(old, given)


def test_public_names_are_pickled_by_their_public_module():
    assert {getattr(pydiffseq, name).__module__ for name in pydiffseq.__all__} == {"pydiffseq"}
    assert b"_library" not in pickle.dumps(parse_patch(diff(TEXT, CHANGED).unified()))
