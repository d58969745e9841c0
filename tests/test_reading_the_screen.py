"""Headings, wrapping, folding, and the choice of syntax and theme."""

import json
import os
import random
import re

import pytest
from pygments.lexers import get_lexer_by_name
from running import (
    BACKGROUND_QUESTION,
    ROOT,
    compare,
    picture,
    read_terminal,
    start_on_terminal,
    uncolored,
    write,
)

from pydiffseq import diff
from pydiffseq.views.joined_rules import can_join, joined_tokens
from pydiffseq.views.lexers import choose_lexer
from pydiffseq.views.themes import THEMES

# The line with @ changes.
HEADINGS = [
    ("a.py", "class A(B):\n    def f(self):\n        if x:\n            @\n", "class A › def f"),
    ("a.py", 'def f():\n    """\ndef g():\n    """\n    @\n', "def f"),
    ("a.py", "def f(\n    a,\n):\n    @\n", "def f"),
    ("a.c", "static int f(void)\n{\n\tgoto out;\nout:\n\t@;\n}\n", "static int f(void)"),
    ("a.c", "int f(void)\n{\nx();\n@;\n}\n", "int f(void)"),
    ("a.cpp", "class A : public B {\npublic:\n  int @;\n};\n", "class A : public B"),
    ("a.cpp", "namespace n {\nvoid A::f() const {\n  @;\n", "namespace n › void A::f() const"),
    ("A.java", "import a.B;\n\n/**\n * @\n */\nclass A {\n}\n", ""),
    ("A.java", "class A {\n  int f() {\n    if (x) {\n      @;\n", "class A › int f()"),
    ("a.go", "func (s *S) F() error {\n\tfor {\n\t\t@\n", "func (s *S) F() error"),
    ("a.rs", "impl A {\n    pub fn f(&self) {\n        @\n", "impl A › pub fn f(&self)"),
    ("a.js", "class A {\n  f(x) {\n    g(() => {\n      @\n", "class A › f(x)"),
    ("a.rb", "module M\n  class A\n    def f\n      @\n", "module M › class A › def f"),
    ("a.css", "p {\n  margin: 0;\n}\n#main {\n  color: @;\n}\n", "#main"),
    ("a.yaml", "jobs:\n  lint:\n    a: 1\n  ci:\n    steps:\n    - run: @\n", "jobs › ci › steps"),
    ("a.json", '{\n  "a": {\n    "b": [\n      "@"\n', "a › b"),
    ("a.toml", "[a]\nx = 1\n[b.c]\ny = @\n", "[b.c]"),
    ("a.md", "# One\n\n## Two\n\n```\n# code\n```\n@\n", "# One › ## Two"),
    ("a.sh", "f() {\necho\n@\n}\n", "f()"),
    ("a.lua", "function f()\nx()\n@\nend\n", "function f()"),
]  # fmt: skip


@pytest.mark.parametrize(("name", "text", "heading"), HEADINGS)
def test_a_hunk_is_headed_by_the_path_to_it(name, text, heading):
    result = diff(text.replace("@", "old"), text.replace("@", "new"))
    second_row = result.side_by_side(context=0, new_name=name).split("\n")[1]
    assert second_row.strip("─ ") == heading if heading else "│" in second_row


def test_wrapped_rows_hang_and_keep_words_whole():
    rng = random.Random(1)
    for width in range(40, 90):
        words = ["w" * rng.randint(1, 14) for _ in range(40)]
        line = " " * 8 + "".join(word + rng.choice([" ", ", ", ".", "("]) for word in words)
        shown = picture(diff("", line + "\n").side_by_side(width=width)).splitlines()[2:]
        assert all(re.match(r"[1↪] \+ {9} ?\S", row) for row in shown)
        assert re.findall("w+", "\n".join(shown)) == words


def test_no_wrap_leaves_lines_whole():
    line = "word " * 600 + "end"
    shown = compare(line + "\n", line + "s\n", "--color=always", "--no-wrap", "-W40").out
    assert f"\n+{line}s\n" in uncolored(shown)


@pytest.mark.parametrize("view", ["-y", "--color=always", "--words"])
def test_only_unchanged_text_is_folded(view):
    old = json.dumps([{"id": n, "price": 3 * n} for n in range(3000)], separators=(",", ":"))
    new = old.replace(":4500}", ":" + "7" * 300 + "}")
    shown = uncolored(compare(old, new, view).out)
    assert shown.count("\n") < 20 and "4500" in shown and shown.count("7") >= 300
    assert re.search(r"… 3\d,\d{3} ", shown)
    assert "folded" not in compare(old, new, view, "--whole-file").out


def test_the_page_has_totals_and_files_that_fold():
    page = compare("a\n", "b\nc\n", "--html").out
    assert re.search("<title>.*\\+2 −1</title>", page)
    assert "<details open" in page and "<script" not in page


@pytest.mark.parametrize(
    ("name", "first_line", "language"),
    [
        ("x.html.j2", "", "HTML"),
        ("x.rs.in", "", "Rust"),
        ("tool", "#!/usr/bin/env node\n", "JavaScript"),
        ("tool", "#!/usr/bin/env -S python3 -u\n", "Python"),
        ("Makefile.in", "", "Makefile"),
    ],
)
def test_the_syntax_of_a_file(name, first_line, language):
    assert choose_lexer([name], None, [first_line]).name.startswith(language)


@pytest.mark.parametrize(
    ("answer", "theme"),
    [
        (b"\x1b]11;rgb:ffff/ffff/f0f0\x1b\\\x1b[?62;c", "light"),
        (b"\x1b]11;rgb:10/10/10\x07\x1b[?6c", "dark"),
        (b"\x1b[?1;2c", "auto"),
        (b"", "auto"),
    ],
)
def test_the_terminal_is_asked_for_its_background(answer, theme):
    write("old", "a\n")
    write("new", "b\n")
    script = "pydiffseq old new; read typed; echo got $typed"
    process, terminal = start_on_terminal(script, SSH_TTY="the longer wait")
    read_terminal(terminal, until=BACKGROUND_QUESTION)
    os.write(terminal, answer + b"x\n")
    shown = read_terminal(terminal).decode()
    process.wait()
    assert f"1;38;5;{THEMES[theme].on_background['title'][1]}m" in shown and "got x\n" in shown


def test_keys_that_were_typed_ahead_are_left_alone():
    write("old", "a\n")
    write("new", "b\n")
    process, terminal = start_on_terminal("read go; pydiffseq old new; read typed; echo got $typed")
    os.write(terminal, b"\nnext command\n")
    shown = read_terminal(terminal)
    process.wait()
    assert b"got next command\n" in shown and BACKGROUND_QUESTION not in shown


def test_our_own_glyphs_load_no_table_of_widths():
    text = "class A:\n    def f():\n" + "        x\n" * 5 + "        %s " + "word " * 40
    done = compare(text % 1, text % 2, "-y", suffix=".py", PYTHONPROFILEIMPORTTIME="1")
    assert "›" in done.out and "↪" in done.out
    assert "pydiffseq.views" in done.err and "wcwidth" not in done.err


def test_marks_make_a_redirected_patch_a_view_unless_they_are_a_default():
    assert "+x = 2\n     ^\n" in compare("x = 1\n", "x = 2\n", "--marks").out
    assert compare("x = 1\n", "x = 2\n", PYDIFFSEQ_OPTIONS="--marks").out.endswith("+x = 2\n")


@pytest.mark.parametrize("language", ["python", "js", "pot", "css", "html", "rust", "bash", "toml"])
def test_joined_rules_give_pygments_own_tokens(language):
    lexer = get_lexer_by_name(language)
    assert can_join(lexer)
    for name in "README.md", "pyproject.toml", ".ci/run", "pydiffseq/text/languages.py":
        text = (ROOT / name).read_text(encoding="utf-8")
        assert list(joined_tokens(lexer, text)) == list(lexer.get_tokens_unprocessed(text))
