"""The path that heads a hunk."""

import re

import pytest
from running import compare

from pydiffseq import diff
from pydiffseq.syntax.headings import Headings, path_from_patch

# The line with @ changes.
HEADINGS = [
    ("a.py", "class A(B):\n    def f(self):\n        if x:\n            @\n", "class A › def f"),
    ("a.py", 'def f():\n    """\ndef g():\n    """\n    @\n', "def f"),
    ("a.py", "def f(\n    a,\n):\n    @\n", "def f"),
    ("a.c", "static int f(void)\n{\n\tgoto out;\nout:\n\t@;\n}\n", "static int f"),
    ("a.c", "int f(void)\n{\nx();\n@;\n}\n", "int f"),
    ("a.cpp", "class A : public B {\npublic:\n  int @;\n};\n", "class A"),
    ("a.cpp", "namespace n {\nvoid A::f() const {\n  @;\n", "namespace n › void A::f"),
    ("A.java", "import a.B;\n\n/**\n * @\n */\nclass A {\n}\n", ""),
    ("A.java", "class A {\n  int f() {\n    if (x) {\n      @;\n", "class A › int f"),
    ("a.go", "func (s *S) F() error {\n\tfor {\n\t\t@\n", "func (s *S) F"),
    ("a.rs", "impl A {\n    pub fn f(&self) {\n        @\n", "impl A › pub fn f"),
    ("a.js", "class A {\n  f(x) {\n    g(() => {\n      @\n", "class A › f"),
    ("a.rb", "module M\n  class A\n    def f\n      @\n", "module M › class A › def f"),
    ("a.css", "p {\n  margin: 0;\n}\n#main {\n  color: @;\n}\n", "#main"),
    ("a.yaml", "jobs:\n  lint:\n    a: 1\n  ci:\n    steps:\n    - run: @\n", "jobs › ci › steps"),
    ("a.json", '{\n  "a": {\n    "b": [\n      "@"\n', "a › b"),
    ("a.toml", "[a]\nx = 1\n[b.c]\ny = @\n", "[b.c]"),
    ("a.md", "# One\n\n## Two\n\n```\n# code\n```\n@\n", "# One › ## Two"),
    ("a.sh", "f() {\necho\n@\n}\n", "f"),
    ("a.lua", "function f()\nx()\n@\nend\n", "function f"),
    ("a.rst", "One\n===\n\nOld\n---\n\nTwo\n---\n\n@\n", "One › Two"),
    ("a.tex", "\\section{A}\n\\subsection{B}\n\\subsection*{C}\n@\n", "\\section{A} › \\subsection*{C}"),  # noqa: E501
    ("a.c", "#if A\nint f(int a) {\n#else\nint f(void) {\n#endif\n}\nint g(void) {\n@\n", "int g"),
    # A signature gives its name, however many lines it has.
    ("a.rs", "fn show<P>(p: P)\nwhere\n    P: Debug,\n{\n    @\n", "fn show"),
    ("a.rs", "impl<T: Fn() -> u8> A for B<T>\nwhere T: C,\n    U: D\n{\n    @\n", "impl A for B"),
    ("a.rs", "pub(crate) fn f(\n" + "    a: u8, // :)\n" * 20 + ") -> u8 {\n    @\n", "pub(crate) fn f"),  # noqa: E501
    ("a.c", "static int add(struct log *log,\n    const char *note)\n{\n    @\n", "static int add"),
    ("a.rs", "fn f<A, B>(\n    a: A,\n) where\n    A: C,\n    B: Fn(u8),\n{\n    @\n", "fn f"),
    ("a.rs", "fn f<'a, 'b, P>(\n    p: &'a P,\n) -> &'b P {\n    @\n", "fn f"),
    ("a.go", "func Map[T any, U any](a []T) {\n\tg := func() {\n\t\t@\n", "func Map › g"),
    ("a.go", f"func {'long' * 15}() {{\n\t@\n", "long" * 15),
    ("a.c", "/* The place where\n * it ends. */\nint f(void) {\n    @\n", "int f"),
    ("a.c", "struct log *make(void) {\n    struct {\n    @\n", "struct log *make"),
    ("a.c", f"static inline unsigned int {'long' * 14}(void) {{\n    @\n", "long" * 14),
    ("a.c", "char *names[] = {\n    @\n", "char *names[]"),
    ("a.cc", "A::A(int a)\n    : a_(a),\n      b_(2) {\n  @\n", "A::A"),
    ("a.cc", "A::A(int a) :\n    a_(a),\n    b_(2)\n{\n  @\n", "A::A"),
    ("a.cc", "template <class T> bool operator==(T a) {\n  @\n", "bool operator=="),
    ("a.cc", "TEST(Suite, Name) {\n  @\n", "TEST(Suite, Name)"),
    ("a.cc", "namespace n {\nint f() {\n}\nint g() {\n  @\n", "namespace n › int g"),
    ("A.java", "class A\n  implements B,\n    C {\n  List<D> f()\n    throws E {\n@\n", "class A › List<D> f"),  # noqa: E501
    ("a.ts", "export function F({\n  a,\n}: P) {\n  @\n", "export function F"),
    ("a.js", "export const f = async (x) => {\n  @\n", "export const f"),
    ("a.tcl", "proc p {a} {\n  foreach x $a {\n    test {it works} {\n@\n", "proc p › test {it works}"),  # noqa: E501
    ("a.c", "void (*handler(int a))(void) {\n  @\n", "void (*handler"),
    ("a.r", "f <- function(a) {\n  @\n", "f"),
    ("Jenkinsfile", "pipeline {\n  stage('Build') {\n    steps {\n@\n", "stage('Build')"),
    # A callback is named by its call's first argument, or not at all.
    ("a.js", "describe('req', function () {\n  it('a :)', async () => {\n@\n", "describe('req') › it('a :)')"),  # noqa: E501
    ("a.js", "function f() {\n  g(function () {\n  }).listen(80, function () {\n@\n", "function f"),
    ("a.js", "(function () {\n  @\n", ""),
    ("a.go", 'func T(t *T) {\n\tt.Run("x", func(t *T) {\n\t\t@\n', 'func T › t.Run("x")'),
    # These blocks are not definitions.
    ("a.c", "int f() {\n  if (a) {\n  } else if (b &&\n      c(d)) {\n@\n", "int f"),
    ("a.c", "int f() {\n  for (i = 0;\n    i < 1; g(i)) {\n@\n", "int f"),
    ("a.rs", "fn f() {\n  match x {\n    Some(y) => match y {\n@\n", "fn f"),
    ("a.rs", "fn f() {\n  if a &&\n    g(b) {\n@\n", "fn f"),
    ("a.rs", "fn f() {\n  match x {\n    Kind::One => {\n@\n", "fn f"),
    ("a.rs", "fn f() {\n  if let Some(i) =\n    g(b)\n  {\n@\n", "fn f"),
    ("a.rs", "fn f() {\n  let Some(a) = b else {\n@\n", "fn f"),
    ("a.rs", "fn f() {\n  #[cfg(unix)]\n  {\n@\n", "fn f"),
    ("a.c", 'int f() {\n  puts("a"); {\n@\n', "int f"),
    ("a.rs", "fn f() {\n  let (a, b) = match g() {\n@\n", "fn f"),
    ("a.rs", "pub use crate::{\n    @\n", ""),
    ("a.py", "try:\n    @\n", ""),
    ("a.py", "def f():\n  for record in a:\n    if message and b:\n      @\n", "def f"),
    ("a.py", "async def f():\n  while func is None:\n    message += (\n      @\n", "async def f"),
    ("a.py", "def f():\n  if (\n    type in (\n      @\n", "def f"),
    ("a.rb", "private def f\n  unless record\n    @\n", "private def f"),
    ("a.rb", "class A\n  def <=>(b)\n    @\n", "class A › def <=>(b)"),
    # These braces are not code.
    ("a.rs", "fn f<'a>() {\n  g('}');\n  @\n", "fn f"),
    ("a.go", "func f() {\n\tg(`{\n}\n`)\n\t@\n", "func f"),
    ("a.js", "class A {\n  f() { return /[`{]/ }\n  g() {\n    @ `\n", "class A › g"),
    # These lines are not titles.
    ("a.adoc", "== Build\n\n----\n= no\n$ make all\n----\n\n@\n", "== Build"),
    ("a.adoc", "Build\n-----\n\n[source]\n----\nmake\n----\n\nTest\n----\n@\n", "Test"),
    ("a.adoc", "== Build\n\n[NOTE]\n====\nCare\n====\n@\n", "== Build"),
    ("a.txt", "Build\n-----\n\n------------\n$ make all\n------------\n@\n", "Build"),
    ("a.rst", "API\n===\n\n=== ===\na   b\n=== ===\n@\n", "API"),
    ("a.rst", "=====\n Top\n=====\n\nA\n===\n\nB\n~~~\n\nC\n~~~\n\n@\n", "Top › A › C"),
    ("a.rst", "API\n===\n\n::\n\n  code\n---\n# note\n@\n", "API"),
    ("a.md", "# [1.0](http://x)\n\n- one\n- two\n---\n@\n", "# 1.0"),
    ("a.md", "# One\nTwo\n---\n@\n", "# One › Two"),
    ("a.md", "One\n===\n\nTwo\n---\n@\n", "One › Two"),
    ("a.md", "# " + "word " * 20 + "\n@\n", "# " + "word " * 11 + "word..."),
    ("requirements.txt", "# For the docs.\nsphinx\n@\n", ""),
    ("a.md", "# A\n<!--\n# no\n-->\n@\n", "# A"),
    ("a.md", "# A\n```x``` y\n\n# B\n@\n", "# B"),
    ("a.md", "# A\n- ```\n  x\n  ```\n\n# B\n@\n", "# B"),
    ("a.md", "# A\n```\n```sh\n# no\n```\n@\n", "# A"),
    ("a.md", "---\r\n# no\r\n---\r\n@\r\n", ""),
    ("a.toml", '[a]\ns = """\n[no]\n"""\nx = [\n  [true, false]\n]\n@\n', "[a]"),
    ("a.toml", "[a]\n[b] # c\n@\n", "[b] # c"),
    ("a.toml", "[a]\n  [a.b]\n  @\n", "[a.b]"),
    # A title is not part of the section before it.
    ("a.md", "# A\n## B\n\n## @\n", "# A"),
    ("a.md", "# A\n## B\n\n### @\n", "# A › ## B"),
    ("a.md", "# A\n```\n# @\n```\n", "# A"),
    ("a.rst", "A\n===\n\nB\n---\n\nC@\n---\n", "A"),
    ("a.toml", "[a]\n[@]\n", ""),
    # Here-documents, long strings, comments and documentation are not code.
    ("a.rb", "class A\n  def f\n    <<~X\ndef no\n    X\n    @\n", "class A › def f"),
    ("a.rb", "class << self\n  def f\n    @\n    self\n", "class << self › def f"),
    ("a.sh", "f() {\n  cat << 'E'\n}\nno() {\nE\n  @\n", "f"),
    ("a.sh", "f() {\n  : $((1<<N))\n}\ng() {\n  @\n", "g"),
    ("a.sh", "# if so\nf() {\n  # else not\n  @\n", "f"),
    ("a.php", "function f() {\n  echo <<<X\n}\n  X;\n  @\n", "function f"),
    ("a.pl", "=pod\n\nsub no {\n  @\n\n=cut\n", ""),
    ("a.pl", "sub f {\n  if (a) {\n  }\n  elsif (b) {\n    @\n", "sub f"),
    ("a.ps1", "<#\nfunction no {\n#>\n@\n", ""),
    ("a.lua", "function f()\n-- note\n  s = [[\nfunction no()\n]]\n  @\n", "function f"),
    ("a.el", '(defun f ()\n  "Doc\nmore"\n;; note\n  @\n', "(defun f ()"),
    ("a.cmake", "#[[\nResult\n  @\n#]]\n", ""),
    ("a.py", 'class A:\n  def f():\n    s = """\n@\n"""\n', "class A › def f"),
    ("a.yml", "a:\n  run: |\n    else:\n      @\n", "a › run"),
    ("a.tcl", 'proc p {} {\n  puts "a {"; puts \\{ }\n  @\n', "proc p"),
    ("a.sql", "CREATE FUNCTION f()\nBEGIN\n  @\n", "CREATE FUNCTION f"),
    ("a.lua", "function M:f()\n  @\n", "function M:f"),
    ("a.lua", "function f() return 1 end\n@\n", ""),
    # Only a file of no known language is judged by its braces.
    ("a.lua", "t = {\n}\nfunction f()\n  @\nend\n", "function f"),
    ("tool", "#!/bin/sh\nf() {\n  rm /*.o\n}\ng() {\n  @\n", "g"),
]  # fmt: skip


@pytest.mark.parametrize(("name", "text", "heading"), HEADINGS, ids=range(len(HEADINGS)))
def test_a_hunk_is_headed_by_the_path_to_it(name, text, heading):
    lines = text.splitlines(True)
    (at,) = (at for at, line in enumerate(lines) if "@" in line)
    assert " › ".join(Headings(lines, name).path(at, [lines[at]])) == heading
    # The answer is the same after other questions, from above and from below.
    asked = Headings(lines, name)
    for other in [*range(len(lines) + 1), *range(at)]:
        asked.path(other, [])
    assert " › ".join(asked.path(at, [lines[at]])) == heading


def test_the_heading_is_drawn_above_the_hunk():
    text = "fn show<P>(p: P)\nwhere\n    P: Debug,\n{\n    old();\n}\n"
    shown = diff(text, text.replace("old", "new")).side_by_side(context=0, new_name="a.rs")
    assert shown.split("\n")[1].strip("─ ") == "fn show"


@pytest.mark.parametrize(
    ("name", "from_git", "changed", "path"),
    [
        ("a.c", "static int add(struct log *log, const ch", "\tx();\n", ["static int add"]),
        ("a.c", "int f(void) {", "int g;\n", []),
        ("a.c", "int f(void);", "\tx();\n", []),
        ("a.c", "int f(void) {", " * A comment.\n", []),
        ("a.rs", "where", "    x();\n", []),
        ("a.py", "import os", "    x()\n", []),
        ("a.py", "def f(a):", "    x()\n", ["def f"]),
        ("a.md", "Some prose.", "more\n", []),
    ],
)
def test_a_patchs_own_heading_is_used_only_if_it_names_something(name, from_git, changed, path):
    assert path_from_patch(from_git, ["\n", changed], name, 1, [changed]) == path


@pytest.mark.parametrize(("indent", "path"), [(2, ["jobs", "with"]), (6, ["jobs"])])
def test_a_patchs_path_of_keys_has_no_gap(indent, path):
    lines = [" " * indent + "with:\n", " " * indent + "  a: 1\n"]
    assert path_from_patch("jobs:", lines, "a.yml", 1, lines[1:]) == path


def test_a_removed_section_is_not_headed_by_the_one_before_it():
    lines = ["# A\n", "## B\n", "text\n"]
    assert Headings(lines, "a.md").path(3, ["\n", "## C\n", "more\n"]) == ["# A"]
    assert Headings(["===\n", "A\n", "===\n"], "a.rst").path(3, ["===\n", "B\n", "===\n"]) == []


@pytest.mark.parametrize("name", ["Cargo.lock", "uv.lock", "poetry.lock"])
def test_a_lock_file_is_headed_by_its_package(name):
    one, two, three = (f'[[package]]\nname = "{n}"\nversion = "1"\n\n' for n in ("a", "bb", "c"))
    for new in one + two.replace("1", "2") + three, one + three:
        shown = compare(one + two + three, new, "-yU0", "-L", name, "-L", name).out
        assert re.findall("── (.+?) ─", shown) == ["bb"]
