"""Each guard of `apply_patch` and `parse_patch`: what it refuses, and what it must let through."""

import pickle
import re

import pytest

from pydiffseq import FilePatch, PatchError, PatchHunk, apply_patch, parse_patch

HEADER = "--- a/x\n+++ b/x\n"
GIT = "diff --git a/x b/x\n"
NO_END = "\\ No newline at end of file\n"
HUNK = "@@ -1,2 +1,2 @@\n-a\n+A\n b\n"
PATCH = HEADER + HUNK
CREATES = "--- /dev/null\n+++ b/x\n@@ -0,0 +1 @@\n+a\n"
DELETES = "--- a/x\n+++ /dev/null\n@@ -1 +0,0 @@\n-a\n"
OVERRUN = "hunk 1 has more lines than its header says"


def lines(letters):
    return "".join(letter.strip() + "\n" for letter in letters)


@pytest.mark.parametrize("size", [5, 90])
def test_the_nearest_match_wins_and_on_a_tie_the_later(size):
    places = [at for at in (0, 1, 2, 4, 24, 25, 39, 40, 41, 55, 56, 57, 89) if at < size]
    for expected in 0, 2, size // 2 - 2, size - 1, size + 3:
        patch = HEADER + f"@@ -{expected + 1} +{expected + 1} @@\n-a\n+A\n"
        for matches in [{one, other} for one in places for other in places if one <= other]:
            best = min(matches, key=lambda at: (abs(at - expected), -at))
            text = ["a\n" if at in matches else "not a\n" for at in range(size)]
            result = [*text[:best], "A\n", *text[best + 1 :]]
            assert apply_patch("".join(text), patch) == "".join(result)


@pytest.mark.parametrize(
    ("text", "hunks", "result"),
    [
        # A later hunk is expected to have shifted as much as the one above it.
        ("xxxabxxb", "@@ -1 +1 @@\n-a\n+A\n@@ -5 +5 @@\n-b\n+B\n", "xxxAbxxB"),
        ("abxa", "@@ -1,2 +0,0 @@\n-a\n-b\n@@ -1 +1 @@\n-a\n+A\n", "xA"),
        ("xxabc", "@@ -1,3 +1,3 @@\n a\n-b\n+B\n c\n", "xxaBc"),
        ("abxx", "@@ -2,2 +2,2 @@\n-a\n-b\n+A\n+B\n", "ABxx"),
        ("xxxab", "@@ -2,2 +2,2 @@\n-a\n+A\n b\n", "xxxAb"),
        ("abab", "@@ -1,2 +1,2 @@\n a\n-b\n+B\n", "abaB"),
        ("abx", HUNK, "Abx"),
        ("ab", "@@ -0,0 +1 @@\n+x\n@@ -1,0 +3 @@\n+y\n@@ -2,0 +5 @@\n+z\n", "xaybz"),
        ("", "@@ -0,0 +1 @@\n+x\n", "x"),
    ],
)
def test_where_hunks_apply(text, hunks, result):
    assert apply_patch(lines(text), HEADER + hunks) == lines(result)


def test_a_missing_final_newline_matters_only_at_the_end():
    assert apply_patch("a\nb", HEADER + "@@ -1,0 +2 @@\n+x\n") == "a\nx\nb"
    assert apply_patch("ab\nx\na", HEADER + f"@@ -1 +1 @@\n-a\n{NO_END}+A\n") == "ab\nx\nA\n"


@pytest.mark.parametrize(
    ("text", "patch", "message"),
    [
        ("x\na\nb\n", PATCH, r"line 1 should be 'a\n', but is 'x\n'"),
        ("a\n", PATCH, r"line 2 should be 'b\n', but the text has ended"),
        ("a\nb\nc\n", HEADER + "@@ -1,2 +1,2 @@\n a\n-b\n+B\n", "the text should end at line 2"),
        ("a\nb\nc\n", HEADER + "@@ -1,2 +1,2 @@\n a\n-b\n+B\n\n+1\n", "the text should end"),
        ("a\nb\n", PATCH + HUNK, "hunk 2 does not apply: line 1 lies within or above the hunk"),
        ("a\nb\n", PATCH + "@@ -1,0 +2 @@\n+x\n", "line 2 lies within or above the hunk before"),
        ("a\n", HEADER + "@@ -2,0 +3 @@\n+x\n", "it adds to line 2, which is missing"),
        ("a\nb", HEADER + "@@ -2,0 +3 @@\n+x\n", "it adds to line 2, which is missing"),
        ("a\nb\n", HEADER + f"@@ -1 +1 @@\n-a\n+A\n{NO_END}", "ends the text, but line 2 follows"),
        ("b\n", CREATES, "hunk 1 creates x, but the text already has a line 1"),
        ("a\nb\n", DELETES, "hunk 1 deletes x, but leaves the line 'b'"),
        ("a\r\nb\r\n", PATCH, r"line 1 should be 'a\n', but is 'a\r\n'"),
        ("a\nb\n", PATCH + PATCH, "but found 2; pass one from parse_patch()"),
        ("", "Only in new: x\n", "new/x: the patch does not hold this file's change"),
        ("", "diff --git a/x b/x\ndeleted file mode 100644\nindex 7898192..0000000\n", "not hold"),
    ],
)
def test_why_a_patch_does_not_apply(text, patch, message):
    with pytest.raises(PatchError, match=re.escape(message)):
        apply_patch(text, patch)


def test_creating_and_deleting():
    assert apply_patch("", CREATES) == apply_patch("", DELETES, reverse=True) == "a\n"
    assert apply_patch("a\n", DELETES) == apply_patch("a\n", CREATES, reverse=True) == ""
    with pytest.raises(PatchError, match="creates x"):
        apply_patch("b\n", DELETES, reverse=True)
    with pytest.raises(PatchError, match="creates x"):
        apply_patch("b\n", CREATES)


def test_what_is_not_a_patch():
    assert apply_patch("a\n", " \n") == "a\n"
    with pytest.raises(PatchError, match=r"but found 0$"):
        apply_patch("a\n", "words\n")
    with pytest.raises(TypeError, match="the text must be str or bytes, not list"):
        apply_patch([], PATCH)
    with pytest.raises(TypeError, match="a patch must be str or bytes, not list"):
        parse_patch([])


@pytest.mark.parametrize(
    ("text", "hunk", "is_refused"),
    [
        # A line to add fits anywhere, but the context above it must match.
        ("ab c", HUNK + "\n+new\n", True),
        ("abxc", HUNK + "\n+new\n", False),
        ("ab c", HUNK + "\n\n+new\n", False),
        # A line to remove must be there, though a blank line above it may be a stray.
        ("ab c", HUNK + "\n-c\n", True),
        ("abc", HUNK + "\n-c\n", True),
        ("ab  ", HUNK + "\n-\n", True),
        ("ab x", HUNK + "\n-c\n", False),
        ("abxyc", HUNK + "\n-c\n", False),
        ("ab ", HUNK + "\n-c\n", False),
        ("ab c", HUNK + "\n c\n\n- Ann\n", False),
        # Prose counts only where a hunk could end: above a matching line, or at the text's end.
        ("ab c", HUNK + "\n+1\n", False),
        ("ab ", HUNK + "\n+1\n", True),
        ("ab ", HUNK + "\n+1\n" + NO_END, True),
        ("ab  c", HUNK + "\n+1\n\n- Ann\n", True),
        ("a c", "@@ -1 +1 @@\n-a\n+A\n\n+1\n", False),
        # A hunk that lost its trailing context must not move to the end of the text.
        ("abcab", "@@ -1,2 +1,2 @@\n a\n-b\n+B\n c\n\nThanks\n", True),
        ("abc", "@@ -1,2 +1,2 @@\n a\n-b\n+B\n c\n", True),
        ("abxab", "@@ -1,2 +1,2 @@\n a\n-b\n+B\n c\n", False),
        ("xycab", "@@ -1,2 +1,2 @@\n a\n-b\n+B\n c\n", False),
    ],
)
@pytest.mark.parametrize("end", ["\n", "\r\n"])
def test_when_a_tail_fits_the_text(text, hunk, is_refused, end):
    text, patch = (each.replace("\n", end) for each in (lines(text), HEADER + hunk))
    (file,) = pickle.loads(pickle.dumps(parse_patch(patch)))
    if is_refused:
        with pytest.raises(PatchError, match=OVERRUN):
            apply_patch(text, file)
    else:
        assert apply_patch(text, file).lower() == text != apply_patch(text, file)


def test_a_rule_directly_below_a_hunk_counts_only_if_the_hunk_has_no_context():
    with pytest.raises(PatchError, match=OVERRUN):
        apply_patch("b\n", HEADER + "@@ -1 +0,0 @@\n-a\n----\n", reverse=True)
    assert apply_patch("A\nb\nc\n", PATCH + "----\n", reverse=True) == "a\nb\nc\n"
    with pytest.raises(PatchError, match="the text should end"):
        apply_patch("a\nB\nc\n", HEADER + "@@ -1,2 +1,2 @@\n a\n-b\n+B\n----\n", reverse=True)


@pytest.mark.parametrize("name", ["-Ann", "- Ann", "-- Ann Lee", "--Ann", "-Émile"])
def test_a_sign_off_is_not_a_line_to_restore(name):
    assert apply_patch("A\nb\n\nc\n", f"{PATCH}\n{name}\n", reverse=True) == "a\nb\n\nc\n"
    with pytest.raises(PatchError, match=OVERRUN):
        apply_patch("A\nb\n\nc\n", f"{PATCH}\n{name}\n-run()\n", reverse=True)


@pytest.mark.parametrize(
    ("patch", "message"),
    [
        (PATCH + "+more\n", "line 7 of the patch: the hunk above has more lines"),
        (PATCH + " c\n" + NO_END, "line 7 of the patch: the hunk above has more lines"),
        (PATCH + "words\nwords\n" + HUNK, "line 9 of the patch: a hunk has no file header"),
        ("words\n" + PATCH + "+more\n", "line 8 of the patch: the hunk above has more lines"),
        (PATCH[:-3], "line 1 of the patch: the hunk @@ -1,2 +1,2 @@ is malformed: it has fewer"),
        (PATCH + "@@ -3 +3 @@\n-c\n+C", "line 9 of the patch: it ends in the middle of a line"),
        (PATCH + "@@\n+c\n", "line 7 of the patch: a hunk's header is malformed"),
        (PATCH + "@@\n c\n- d\n", "line 7 of the patch: a hunk's header is malformed"),
        ("words\n" + HEADER, "line 3 of the patch: a file's header has no hunk"),
        (GIT + "new file mode 100644\nindex 0000000..7898192\n", "line 3 of the patch: a file's"),
        ("diff --cc x\n" + HEADER + "@@@ -1 -1 +1 @@@\n- a\n -b\n++c\n", "combined diff"),
        ("1c1\n< a\n---\n> b\n", "this is a normal diff"),
        ("1d\n", "this is an ed script"),
        (PATCH + "1a\ntext\n.\n", "this is an ed script"),
        (PATCH + "Files a and b differ\n" + GIT + PATCH, "line 7 of the patch: it tells of a"),
        (PATCH + "From: Ann\nFiles a and b differ\n", "line 8 of the patch: it tells of a"),
    ],
)
def test_why_a_patch_is_not_parsed(patch, message):
    with pytest.raises(PatchError, match=re.escape(message)):
        parse_patch(patch)


@pytest.mark.parametrize(
    "patch",
    [
        "Files a and b differ\n" + GIT + PATCH,
        "From: Ann\nFiles a and b differ\n" + PATCH,
        "From: Files a and b differ\n" + PATCH,
        "words\n.\n" + PATCH,
        "words\n+++ b\n--- a\nwords\n" + PATCH,
        "+++ b\nwords\n--- a\n" + PATCH,
        PATCH + "@@ marks a hunk\n  indented\n",
        PATCH + "\n-Ann\n \n",
        PATCH + "Index: x\n" + HEADER + "Property changes on: x\n",
        PATCH[:-1],
        "@@ -1 +1 @@\n-a\n+A",
        GIT + "old mode 100644\nnew mode 100755\n+1 from me\n",
        GIT + "old mode 100644\nnew mode 100755",
        GIT + "index 7898192..6178079 100644\nBinary files a/x and b/x differ\n",
    ],
)
def test_what_loses_no_change_is_parsed(patch):
    assert len(parse_patch(patch)) == 1


def test_the_records_of_a_parsed_patch():
    renames = "diff --git a/x b/y\nsimilarity index 100%\nrename from x\nrename to y\n"
    unlike = "File a/x is a directory while file b/x is a regular file\n"
    changed = [("-", "a\r\n"), ("+", "A\n"), (" ", "b\n")]
    patch = PATCH.replace("-a\n", "-a\r\n") + CREATES + DELETES + renames + unlike
    assert parse_patch(patch) == [
        FilePatch("x", "x", None, None, "modified", False, [PatchHunk(1, 2, 1, 2, changed)]),
        FilePatch(None, "x", None, None, "added", False, [PatchHunk(0, 0, 1, 1, [("+", "a\n")])]),
        FilePatch("x", None, None, None, "deleted", False, [PatchHunk(1, 1, 0, 0, [("-", "a\n")])]),
        FilePatch("x", "y", None, None, "renamed", False, []),
        FilePatch("a/x", "b/x", None, None, "modified", True, []),
    ]
    assert parse_patch(CREATES.encode())[0].hunks[0].lines == [("+", b"a\n")]


@pytest.mark.parametrize("patch", [PATCH + "\ncommit 1234567\n", CREATES])
def test_a_hunks_lines_are_an_ordinary_list_unless_its_tail_is_in_doubt(patch):
    assert type(parse_patch(patch)[0].hunks[0].lines) is list
