"""Which renderer each file gets on a terminal, and its titles, rules and commit headers."""

import re

import pytest
from running import compare, on_terminal, picture, run, uncolored, write

from pydiffseq.views.cells import Cells

SHORT, LONG = "x = 1\n", "x = " + "1 + " * 18 + "1\n"
# Git sets this for an external diff whose output goes to its pager, so that a person reads it.
WATCHED = {"GIT_PAGER_IN_USE": "true", "LC_ALL": "C.UTF-8", "PYTHONUTF8": "1"}
LOG = """commit 0123456789abcdef (HEAD -> main)
Author: A

    The subject

    The body

diff --git a/x b/x
--- a/x
+++ b/x
@@ -1 +1 @@
-one
+two
"""


def watched(lines, *flags, width=125):
    """Return the screen for a file whose last line changes, below these lines of context."""
    old, new = ("".join(lines) + last for last in ("a\n", "b\n"))
    return picture(compare(old, new, f"-W{width}", "-U9999", *flags, **WATCHED).out)


@pytest.mark.parametrize(
    ("lines", "has_panes"),
    [
        ([SHORT] * 18 + [LONG], True),
        ([SHORT] * 16 + [LONG] * 3, False),
        (["\t" * 7 + SHORT], False),
        (["語" * 30 + "\n"], False),
        (["x" * 58 + "\r\n"], True),
        (["x" * 59 + "\n"], False),
        ([SHORT] * 500 + [LONG] * 500, True),
    ],
    ids=["few long", "many long", "tabs", "wide", "just fits", "just too long", "long at the end"],
)
def test_a_file_gets_two_panes_if_nine_lines_in_ten_fit(lines, has_panes):
    assert ("│" in watched(lines)) == has_panes


def test_flags_force_a_renderer():
    assert "│" in watched([LONG], "-y") and "│" in watched([LONG], "--suppress-common-lines")
    assert "│" not in watched([SHORT], "-u")


def test_removed_lines_count_and_context_counts_once():
    assert "│" not in compare(SHORT * 6 + LONG, SHORT * 6, "-U6", "-W125", **WATCHED).out


def test_folded_lines_do_not_count():
    calls = "".join(f"%s({'argument, ' * 6}{number})\n" for number in range(200))
    old, new = (calls.replace("%s", name) + SHORT * 9 for name in ("legacy", "modern"))
    for flags in [], ["--fold"]:
        shown = compare(old + "a\n" * 150, new, "-W125", *flags, suffix=".py", **WATCHED).out
        assert ("│" in shown) == bool(flags)


def test_each_file_is_judged_alone():
    for side in "old", "new":
        write(f"{side}/long", LONG + side + "\n")
        write(f"{side}/short", SHORT + side + "\n")
    long, short = run("-W125", "-r", "old", "new", **WATCHED).out.split("short")
    assert "│" not in long and "│" in short


@pytest.mark.parametrize(("line", "has_panes"), [(SHORT, True), (LONG, False)])
def test_conflicts_are_judged_too(line, has_panes):
    write("a.py", f"<<<<<<< HEAD\n{line}=======\ny{line}>>>>>>> topic\n")
    assert ("│" in run("-W125", "--conflicts", "a.py", **WATCHED).out) == has_panes


def test_one_column_has_numbers_only_in_place_of_two_panes():
    assert watched([LONG]).endswith(f"━\n1 1   {LONG}2   - a\n  2 + b\n")
    assert watched([LONG], "--no-line-numbers").endswith(f"─\n {LONG}-a\n+b\n")


def test_one_column_has_a_title_and_rules():
    body = "def f():\n" + "    pass\n" * 3 + "    %s(alpha, beta, gamma, delta, epsilon)\n"
    shown = compare(body % "old", body % "new", "-U0", "-W36", suffix=".py", **WATCHED).out
    assert (
        picture(shown)
        == """
━━ old.py → new.py +1 -1 ━━━━━━━━━━━
── line 5: def f ───────────────────
-    old(alpha, beta, gamma, delta,
↪       epsilon)
+    new(alpha, beta, gamma, delta,
↪       epsilon)
"""
    )


@pytest.mark.parametrize(
    ("old", "new", "title"),
    [
        ("h/v1/export.go", "h/v2/export.go", "h/{v1 → v2}/export.go"),
        ("src/a.py", "src/b.py", "src/{a.py → b.py}"),
        ("a/x.py", "b/c/x.py", "{a → b/c}/x.py"),
        ("a/x.py", "a/b/x.py", "a/{x.py → b/x.py}"),
        ("a/a", "a/a/a", "a/{a → a/a}"),
        ("x.py", "src/x.py", "x.py → src/x.py"),
    ],
)
def test_a_rename_is_written_once_and_has_no_counts_without_lines(old, new, title):
    patch = f"diff --git a/{old} b/{new}\nrename from {old}\nrename to {new}\n"
    assert f"━━ {title} ━━" in run("-y", stdin=patch.encode(), **WATCHED).out


@pytest.mark.parametrize(
    ("width", "heading"),
    [
        (40, "class Cart › def total › def a long name"),
        (39, "… › def total › def a long name"),
        (19, "… › def a long name"),
        (18, "def a long name"),
        (12, "def a long …"),
        (11, "def a …"),
        (4, ""),
    ],
)
def test_a_heading_loses_outer_labels_and_then_whole_words(width, heading):
    path = ["class Cart", "def total", "def a long name"]
    assert Cells(8, "utf-8").heading(path, width) == heading


def test_a_commits_first_line_and_subject_stand_out():
    write("log", LOG * 2)
    shown = on_terminal("pydiffseq --no-pager --theme=dark <log", 60).out
    assert uncolored(shown).count("commit 0123456789abcdef (HEAD -> main) " + "═" * 21 + "\n") == 2
    assert re.findall(r"\x1b\[7m([^\x1b]*)", shown) == ["commit 0123456789abcdef"] * 2
    assert re.findall(r"\x1b\[1m([^\x1b]*)", shown) == ["The subject"] * 2


def test_a_log_without_diffs_or_off_a_terminal_keeps_its_text():
    header = LOG.partition("diff")[0]
    write("log", header)
    assert on_terminal("pydiffseq --no-pager <log").out == header
    assert run("-y", stdin=LOG.encode()).out.startswith(header)


def test_the_rule_does_not_interrupt_a_title_that_wraps():
    name = "folder/" + "a_long_name" * 2
    rows = compare("a\n", "b\n", "-y", "-W30", "-L", name, "-L", name).out.splitlines()
    assert [row.endswith("━") for row in rows[:3]] == [False, False, True]
    assert name in rows[0] + rows[1]


def test_stat_keeps_its_columns_beside_a_long_name_and_reports_a_cut():
    long = "a_long_name/" * 3 + "x"
    patch = "".join(f"--- {name}\n+++ {name}\n@@ -1 +1 @@\n-a\n+b\n" for name in ("short", long))
    patch += "--- cut\n+++ cut\n@@ -1,5 +1,5 @@\n-a\n+b\n"
    assert picture(run("--stat", "-W40", stdin=patch.encode()).out).splitlines()[1:6] == [
        " short | 2 +-",
        f" {long}",
        "       | 2 +-",
        " cut   | 2 +- the patch seems to be cut",
        "         short",
    ]


def test_a_plain_patch_is_never_numbered():
    patch = compare("a\n", "b\n").data
    assert run("--line-numbers", "old", "new").data == patch
    assert run("--line-numbers", "-u", "old", "new").data == patch


def test_one_column_shows_the_new_context_where_whitespace_is_ignored():
    shown = compare("a()\n", "if x:\n    a()\n", "-uw", "--color=always").out
    assert uncolored(shown).splitlines()[-2:] == ["+if x:", "     a()"]
