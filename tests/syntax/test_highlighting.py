"""Choosing a lexer, and starting it near a hunk."""

from itertools import pairwise

import pytest
from pygments.lexers import get_lexer_for_filename
from running import ROOT, compare, run, uncolored

from pydiffseq import diff
from pydiffseq.syntax import highlighting as syntax
from pydiffseq.syntax.lexers import choose_lexer
from pydiffseq.views.themes.palettes import THEMES


def ink(role):
    rgb = THEMES["dark"].on_tint[role][0]
    return "38;2;{};{};{}m".format(*rgb.to_bytes(3, "big"))


def roles_of_characters(tokens):
    roles = []
    for (_, kind, text), (_, _, following) in pairwise([*tokens, (0, None, "")]):
        role = syntax._role(kind)
        if role == "name":
            role = "function" if following.startswith("(") else ""
        roles += [role] * len(text)
    return roles


@pytest.mark.parametrize(
    ("name", "first_line", "language"),
    [
        ("x.html.j2", "", "HTML"),
        ("x.rs.in", "", "Rust"),
        ("tool", "#!/usr/bin/env node\n", "JavaScript"),
        ("tool", "#!/usr/bin/env -S python3 -u\n", "Python"),
        ("Makefile.in", "", "Makefile"),
        ("git.1", "", "Groff"),
        ("nginx.conf", "", "Nginx"),
        ("redis.conf", "", "INI"),
        ("home/.gitconfig", "", "INI"),
        ("Cargo.lock", "", "TOML"),
        ("uv.lock", "", "TOML"),
        ("x.mts", "", "TypeScript"),
        ("x.svelte", "", "HTML"),
        ("x.html.erb", "", "RHTML"),
        ("x.ipynb", "", "JSON"),
        ("ci/Jenkinsfile", "", "Groovy"),
        ("go.mod", "module example.com/a", "Go"),
        ("values.yaml.tmpl", "", "YAML"),
        ("x.r", "library(stats)", "S"),
    ],
)
def test_the_syntax_of_a_file(name, first_line, language):
    assert choose_lexer([name], None, [first_line]).name.startswith(language)


def test_a_suffix_of_many_languages_gets_no_colour():
    assert choose_lexer(["article.cls"], None, ["\\ProvidesClass{article}\n"]) is None


def test_a_string_that_opens_above_the_hunk_is_coloured_as_one():
    top = 'x = """\n' + "text\n" * 9
    result = diff(top + 'if a\n"""\nif b: pass\n', top + 'if c\n"""\nif b: pass\n')
    shown = result.side_by_side(color=True, theme="dark", language="python")
    assert shown.count(ink("string") + "if ") == shown.count(ink("keyword") + "if") == 2


@pytest.mark.parametrize("name", ["a.py", "a.c", "a.go", "a.rs", "a.js"])
def test_the_name_of_a_called_function_is_coloured(name):
    roles = syntax.Syntax(["x = a.call(b);\n"], [name], None).roles(0)
    assert roles == [(6, ""), (10, "function"), (15, "")]


def test_syntax_is_chosen_by_name_or_flag():
    def has_syntax(*flags, **options):
        flags = "--color=always", "--theme=dark", *flags
        return ink("keyword") in compare("def a\n", "def b\n", *flags, **options).out

    true_color = {"COLORTERM": "truecolor"}
    assert has_syntax(suffix=".py", **true_color) and has_syntax("--language=py", **true_color)
    assert not has_syntax(**true_color)
    assert not has_syntax("--no-syntax", suffix=".py", **true_color)


def test_past_the_limit_colour_is_dropped_and_text_is_not():
    result = diff("", "if " + "q." * syntax.MAX_LINE + "\n")
    shown = result.side_by_side(color=True, theme="dark", language="python")
    assert ink("keyword") not in shown and shown.count("q") == syntax.MAX_LINE


# Each has something open across lines, inside which a fresh lexer would go wrong.
SPANNING = {
    "a.c": 'int f(void) {\n  /* if;\n  else;\n  */\n#define X \\\n  while;\n  return "a";\n}\n',
    "A.java": 'class A {\n  /** if;\n   * new;\n   */\n  String s = """\n  for;\n  """;\n}\n',
    "a.js": "function f() {\n  const s = `if;\n  else;\n  `;\n  /* for;\n  do; */\n}\n",
    "a.rs": 'fn f() {\n    let s = r#"if;\n    "else";\n    "#;\n    let t = "for;\n    in";\n}\n',
    "a.yaml": "job:\n  run: |\n    key: true\n    # text\n  list: [1,\n    2]\nother: 3\n",
}


@pytest.mark.parametrize("name", SPANNING)
def test_a_lexer_that_starts_near_a_line_reads_it_as_one_from_the_top(name):
    lines = SPANNING[name].splitlines(True) * 3
    tokens = get_lexer_for_filename(name).get_tokens_unprocessed("".join(lines))
    expected = iter(roles_of_characters(tokens))
    for index, line in enumerate(lines):
        found = []
        for end, role in syntax.Syntax(lines, [name], None).roles(index):
            found += [role] * (end - len(found))
        for character, role, right in zip(line, found, expected):
            assert role == right or character.isspace(), (index, line)
        assert len(found) == len(line)


@pytest.mark.parametrize(("name", "language"), [("a.s", "GAS"), ("a.feature", "Gherkin")])
def test_a_shared_suffix_gets_the_lexer_that_people_mean(name, language):
    assert choose_lexer([name], None, ["x\n"]).name == language


def test_a_hunk_that_starts_on_a_closing_quote():
    patch = b'--- a.py\n+++ a.py\n@@ -9,3 +9,3 @@\n     """\n \n-    return 1\n+    return 2\n'
    shown = run("--color=always", "--theme=dark", stdin=patch, COLORTERM="truecolor").out
    assert ink("keyword") + "return" in shown


@pytest.mark.parametrize(
    ("suffix", "line"),
    [(".fish", 'echo "' + r"\033[1m" * 30), (".scala", 'val a = "' + r"\\" * 40)],
)
def test_a_lexer_that_stalls_loses_only_its_colour(suffix, line):
    done = compare("x\n", line + "\n", "--color=always", "-W400", suffix=suffix)
    assert done.status == 1 and "+" + line in uncolored(done.out)


C_SAMPLE = """\
#include <stdio.h>
  # define N 3
namespace n { class A : public B<int> { enum class E { x }; }; }
static int f(struct log *log, size_t n) {
    [[maybe_unused]] uint8_t a$b = -1 + x->y[-.5] % 0x1F; /* if */
    union u v = {L"a", u8'b', NULL}; // else
  #if 0
    gone();
  #endif
    switch (n) {
    case ONE: return sizeof(int) > g(true);
    default:
        goto out;
    }
out:
    while (n--) call(R"(a)");
}
"""
PYTHON_SAMPLE = """\
from . import a as b
@wraps(f)
async def f(self, *x: int):
    r\'''Doc %s.\'''
    match x.match:
        case [1.5e3, _] if not x != .5: yield from len(x.len, ...)
    async for é in f"{a!r:>{n}} b" + rb'\\d' + x.__init__(None): pass  # def
class A(ValueError): import os.path
"""


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.c", C_SAMPLE),
        ("a.cpp", C_SAMPLE),
        ("a.py", PYTHON_SAMPLE),
        ("b.py", (ROOT / "pydiffseq/syntax/labels.py").read_text(encoding="utf-8")),
    ],
    ids=["c", "cpp", "python", "our own source"],
)
def test_a_lexer_with_shortcuts_gives_the_colours_of_pygments_own(name, text):
    def colors(lexer):
        roles = roles_of_characters(lexer.get_tokens_unprocessed(text))
        return [pair for pair in zip(text, roles, strict=True) if not pair[0].isspace()]

    assert colors(choose_lexer([name], None, [text])) == colors(get_lexer_for_filename(name))


@pytest.mark.parametrize(
    ("name", "block"),
    [("a.tcl", "test a {\n    set x 1\n}\n"), ("a.rst", "Text.\n\n"), ("Makefile", "a:\n\tb\n")],
)
def test_a_line_far_down_is_not_lexed_from_the_top(name, block):
    lines = block.splitlines(True) * 500
    assert syntax.Syntax(lines, [name], None)._start_for(900) > 890
