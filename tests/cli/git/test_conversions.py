"""As the external diff, we compare what git stores or would store, and follow its settings."""

import os
import re
import shutil
from pathlib import Path

import pytest
from running import call, on_terminal, posix_only, run, shell, uncolored, write

LINES = [f"line {number} é\n" for number in range(12)]
OLD = "".join(["token=local\n", "$Id$\n", *LINES])
NEW = OLD.replace("line 1 ", "LINE 1 ")
SECRET = {
    "filter.secret.clean": "sed s/^token=.*/token=X/",
    "filter.secret.smudge": "sed s/^token=X/token=local/",
}
# As in LFS, git stores a pointer, and the contents are kept elsewhere.
POINTER = {
    "filter.big.clean": "cat >../last; n=$(git hash-object ../last); cp ../last ../$n; echo $n",
    "filter.big.smudge": "read n; cat ../$n",
}


def crlf(text):
    return text.replace("\n", "\r\n").encode()


def utf16(text):
    return text.encode("utf-16")


# (attributes, settings, the work tree's form of a text)
CONVERSIONS = {
    "none": ("", {}, str.encode),
    "text=auto": ("text=auto", {}, crlf),
    "autocrlf": ("", {"core.autocrlf": "true"}, crlf),
    "autocrlf=input": ("", {"core.autocrlf": "input"}, crlf),
    "eol": ("text eol=crlf", {}, crlf),
    "-text": ("-text", {"core.autocrlf": "true"}, crlf),
    "ident": ("ident", {}, lambda text: text.replace("$Id$", "$Id: 1234 $").encode()),
    "encoding": ("working-tree-encoding=UTF-16", {}, utf16),
    "latin-1": ("working-tree-encoding=ISO-8859-1", {}, lambda text: text.encode("latin-1")),
    "clean": ("filter=secret", SECRET, str.encode),
    "pointer": ("filter=big -text", POINTER, str.encode),
    "utf-16": ("", {}, utf16),
    "binary": ("", {}, lambda text: b"\0" + text.encode()),
    "-diff": ("-diff", {}, str.encode),
    "diff": ("diff", {}, lambda text: b"\0" + text.encode()),
    "no newline": ("text=auto", {}, lambda text: crlf(text)[:-2]),
}


def ours(*arguments, flags="", **environment):
    return call("git", "-c", f"diff.external=pydiffseq {flags}", "diff", *arguments, **environment)


def prepare(git, attributes, settings, form):
    """Edit, delete and add a file, and stage none of them."""
    write(".gitattributes", f"*.txt {attributes}\n")
    for name, value in settings.items():
        git("config", name, value)
    write("sub/edited.txt", form(OLD))
    write("gone.txt", form("gone\n"))
    git("add", "-A")
    git("commit", "-qm", "one")
    write("sub/edited.txt", form(NEW))
    os.remove("gone.txt")
    write("new.txt", form("token=local\nnew\n"))
    git("add", "-N", "new.txt")


def tree_after(patch):
    """Return what the patch makes of HEAD in an index of its own; None if it is refused."""
    index = {"GIT_INDEX_FILE": str(Path("../index").resolve())}
    call("git", "read-tree", "HEAD", **index)
    if call("git", "apply", "--cached", stdin=patch, **index).status == 0:
        return call("git", "write-tree", **index).out


def repository():
    return {path: path.read_bytes() for path in Path(".git").rglob("*") if path.is_file()}


@pytest.mark.parametrize("staged", [False, True], ids=["unstaged", "staged"])
@pytest.mark.parametrize("conversion", CONVERSIONS)
def test_our_patch_does_what_gits_does(git, conversion, staged):
    prepare(git, *CONVERSIONS[conversion])
    which = ["--cached"] * staged
    if staged:
        git("add", "-A")
    theirs, before = git("diff", *which), repository()
    done = ours(*which)
    assert repository() == before and done.status == 0
    assert tree_after(done.data) == tree_after(theirs)
    assert done.data == re.sub(rb"(?m)^(@@ .* @@).*", rb"\1", theirs)


@pytest.mark.parametrize("conversion", ["text=auto", "eol", "ident", "encoding", "clean"])
def test_the_view_agrees_with_the_patch(git, conversion):
    prepare(git, *CONVERSIONS[conversion])
    shown = ours("sub", flags="-y").out
    assert re.findall(r"\d ([-+] \w+ \d)", shown) == ["- line 1", "+ LINE 1"]
    assert "changed" not in shown


def test_what_a_filter_removes_appears_nowhere(git):
    prepare(git, *CONVERSIONS["clean"])
    for flags in "", "-y", "--json", "--words", "--html":
        for revisions in [], ["HEAD"], ["-R"]:
            shown = ours(*revisions, flags=flags).out
            assert "local" not in shown and "token" in shown


def test_a_file_that_was_stored_with_crlf_is_not_converted(git):
    prepare(git, "", {}, crlf)
    write(".gitattributes", "* text=auto\n")
    assert ours("sub").data == git("diff", "sub")


@pytest.mark.parametrize("image", ["0.png", "z.png"])
def test_a_patch_without_its_binary_is_refused(git, image):
    write(image, b"\0one")
    prepare(git, *CONVERSIONS["none"])
    write(image, b"\0two")
    patch = ours("sub", image).data
    git("checkout", "sub", image)
    assert call("git", "apply", stdin=patch).status != 0
    git("apply", f"--exclude={image}", input=patch)
    assert Path("sub/edited.txt").read_text(encoding="utf-8") == NEW


def test_a_three_way_apply(git):
    prepare(git, *CONVERSIONS["none"])
    patch = ours("sub").data
    write("sub/edited.txt", OLD.replace("line 3", "other"))
    git("commit", "-qam", "two")
    git("apply", "-3", input=patch)
    assert Path("sub/edited.txt").read_text(encoding="utf-8") == NEW.replace("line 3", "other")


def test_a_new_utf16_file_outside_git_is_exact_or_refused():
    write("new/a.txt", utf16("one\ntwo\n"))
    os.mkdir("old")
    patch = run("-ruN", "old", "new").data
    if call("patch", "-p1", "-d", "old", stdin=patch).status == 0:
        assert Path("old/a.txt").read_bytes() == utf16("one\ntwo\n")
    else:
        assert not Path("old/a.txt").exists()


def test_the_diff_attribute_reaches_the_views(git):
    prepare(git, *CONVERSIONS["-diff"])
    assert "LINE" not in ours(flags="-y").out and "binary files differ" in ours(flags="-y").out
    write(".gitattributes", "*.txt diff\n")
    write("sub/edited.txt", "\0" + NEW)
    assert "+ ^@token" in ours("sub", flags="-y").out


@pytest.mark.parametrize("staged", [False, True])
def test_the_views_show_textconv_and_a_patch_still_applies(git, staged):
    settings = {"diff.spelled.textconv": "sed s/1/one/", "diff.spelled.cachetextconv": "true"}
    prepare(git, "diff=spelled", settings, str.encode)
    if staged:
        git("add", "-A")
    before, which = repository(), ["--cached"] * staged
    assert "+ LINE one" in ours(*which, flags="-y").out
    assert repository() == before
    assert tree_after(ours(*which).data) == tree_after(git("diff", "--no-textconv", *which))


@pytest.mark.parametrize(
    ("setting", "flags", "coloured"),
    [
        ("a.b=c", "", True),
        ("color.ui=never", "", False),
        ("color.ui=false", "", False),
        ("color.diff=never", "", False),
        ("color.pager=false", "", False),
        ("color.ui=never -c color.diff=auto", "", True),
        ("color.ui=never", "--color=always", True),
        ("color.ui=always", "--color=never", False),
    ],
)
def test_gits_colour_settings(git, setting, flags, coloured):
    prepare(git, *CONVERSIONS["none"])
    script = f"git -c {setting} -c diff.external='pydiffseq {flags}' diff sub"
    shown = on_terminal(script, GIT_PAGER="sed s/x/x/").out
    assert ("\x1b[" in shown) == coloured and "LINE 1" in uncolored(shown)


def test_only_git_or_a_flag_colours_a_saved_patch(git):
    prepare(git, *CONVERSIONS["none"])
    assert ours(FORCE_COLOR="1") == ours()
    git("config", "color.ui", "always")
    assert "\x1b[" in ours().out


def test_prefix_and_context(git):
    prepare(git, "", {"diff.noprefix": "true", "diff.context": "1"}, str.encode)
    assert ours("sub").data == re.sub(rb"(@@ .* @@).*", rb"\1", git("diff", "sub"))
    assert "@@ -4 +4 @@" in ours("sub", flags="-U0").out


def test_git_stops_when_no_one_reads(git):
    for content in "a\n", "b\n":
        git("add", "-A")
        for number in range(30):
            write(f"{number}.txt", content)
    git("config", "diff.external", "echo >>../calls; pydiffseq")
    assert shell("git diff | true").err == ""
    assert len(Path("../calls").read_text()) <= 2


def test_one_file_past_the_limit_does_not_end_the_diff(git):
    prepare(git, *CONVERSIONS["none"])
    write("z.txt", "last\n")
    git("add", "-N", "z.txt")
    view, patch = ours(flags="-y --max-size 50"), ours(flags="--max-size 50")
    assert view.status == patch.status == 0
    assert "+ last" in view.out and "sub/edited.txt: more than 50 bytes" in view.out
    assert "+last" in patch.out and "sub/edited.txt" in patch.err
    assert tree_after(patch.data) is None


@posix_only("symbolic links")
def test_a_links_target_needs_no_newline(git):
    os.symlink("one", "link")
    git("add", "-A")
    os.remove("link")
    os.symlink("two", "link")
    for flags in "-y", "--color=always", "--words":
        shown = ours(flags=flags).out
        assert "two" in shown and "newline" not in shown


@pytest.mark.parametrize("has_git", [True, False])
def test_without_a_repository_the_files_are_compared_as_given(has_git):
    write("old", "a\r\n")
    write("new", "b\r\n")
    arguments = "x", "old", "1" * 40, "100644", "new", "0" * 40, "100644"
    environment = {"GIT_DIFF_PATH_COUNTER": "1", **({} if has_git else {"PATH": "/nowhere"})}
    done = call(shutil.which("pydiffseq"), *arguments, **environment)
    assert done.status == 0 and done.data.endswith(b"-a\r\n+b\r\n")
