"""The path that heads a hunk."""

import re

import pytest
from running import compare

from pydiffseq import diff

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
    ("a.rst", "One\n===\n\nOld\n---\n\nTwo\n---\n\n@\n", "One › Two"),
    ("a.tex", "\\section{A}\n\\subsection{B}\n\\subsection*{C}\n@\n", "\\section{A} › \\subsection*{C}"),  # noqa: E501
    ("a.c", "#if A\nint f(int a) {\n#else\nint f(void) {\n#endif\n}\nint g(void) {\n@\n", "int g(void)"),  # noqa: E501
]  # fmt: skip


@pytest.mark.parametrize(("name", "text", "heading"), HEADINGS)
def test_a_hunk_is_headed_by_the_path_to_it(name, text, heading):
    result = diff(text.replace("@", "old"), text.replace("@", "new"))
    second_row = result.side_by_side(context=0, new_name=name).split("\n")[1]
    assert second_row.strip("─ ") == heading if heading else "│" in second_row


def test_a_signature_whose_last_line_starts_with_const():
    text = "static int add(struct log *log,\n    const char *note, int count)\n{\n    old();\n}\n"
    shown = compare(text, text.replace("old", "new"), "-yU0", suffix=".c").out
    assert "── static int add(struct log *log, const char *note, int count) " in shown


@pytest.mark.parametrize("name", ["Cargo.lock", "uv.lock", "poetry.lock"])
def test_a_lock_file_is_headed_by_its_package(name):
    one, two, three = (f'[[package]]\nname = "{n}"\nversion = "1"\n\n' for n in ("a", "bb", "c"))
    for new in one + two.replace("1", "2") + three, one + three:
        shown = compare(one + two + three, new, "-yU0", "-L", name, "-L", name).out
        assert re.findall("── (.+?) ─", shown) == ["bb"]
