"""What the pager says of git's rarer kinds of output."""

from running import call, picture, run, write


def shown(patch, *flags):
    return picture(run("-y", *flags, stdin=patch).out)


def commit(git, name, text):
    write(name, text)
    git("add", "-A")
    git("commit", "-qm", "change")


def test_a_deletion_without_its_lines_is_not_called_empty(git):
    commit(git, "x", "one\n")
    git("rm", "-q", "x")
    assert "\nfile deleted; its lines are left out" in shown(git("diff", "-D", "HEAD"))


def test_two_files_of_one_name_keep_their_folders():
    write("prod/app.yml", "a\n")
    write("test/app.yml", "b\n")
    patch = call("git", "diff", "--no-index", "prod/app.yml", "test/app.yml").data
    assert "prod/app.yml → test/app.yml" in shown(patch)


def test_a_remerge_note_stands_below_the_title():
    patch = (
        b"diff --git a/x b/x\nremerge CONFLICT (content): Merge conflict in x\n"
        b"index 1111111..2222222 100644\n--- a/x\n+++ b/x\n@@ -1 +1 @@\n-one\n+two\n"
    )
    title, note = shown(patch).splitlines()[1:3]
    assert title.startswith("━━ x") and note == "CONFLICT (content): Merge conflict in x"


def test_gits_white_space_warnings_are_kept(git):
    commit(git, "x", "one\n")
    write("x", "one\n \ttwo\n\n")
    screen = shown(git("diff"))
    assert "2 + ·→      two" in screen and "blank line at end of file" in screen


def test_a_named_language_reaches_the_headings():
    patch = b"--- a\n+++ a\n@@ -1,3 +1,3 @@\n server:\n   tls:\n-    port: 1\n+    port: 2\n"
    assert "server › tls" in shown(patch, "--language=yaml")
