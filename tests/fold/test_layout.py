"""Layout folds: the formatting that is proved harmless, and the edits that are not."""

import textwrap

import pytest
from layout_cases import unproved

SENTENCE = (
    "This paragraph says at some length how the tool reads its settings, and which of them wins "
    "when two of them disagree about the same thing."
)


def wrapped(prefix="", first=None, text=SENTENCE, above="", below=""):
    """Return the same text filled to two widths."""
    indents = {"initial_indent": prefix if first is None else first, "subsequent_indent": prefix}
    return [above + textwrap.fill(text, width, **indents) + "\n" + below for width in (60, 76)]


def in_function(suffix, code):
    """Return statements as a whole file. Code that starts with ^ is one already."""
    opening, closing = {
        "c": ("void f(void) {\n", "}\n"),
        "cc": ("void f() {\n", "}\n"),
        "cs": ("class A { void F() {\n", "} }\n"),
        "go": ("package a\nfunc f() {\n", "}\n"),
        "java": ("class A { void f() {\n", "} }\n"),
        "rs": ("fn f() {\n", "}\n"),
        **dict.fromkeys(["js", "jsx", "ts", "tsx"], ("function* f() {\n", "}\n")),
    }.get(suffix, ("", ""))
    code = code if code.endswith("\n") else code + "\n"
    return code[1:] if code.startswith("^") else opening + code + closing


SAME = [
    ("py", "x=f(a,b)", "x = f(\n    a,\n    b,\n)"),
    ("py", "x = a + \\\n  b", "x = (\n    a\n    + b\n)"),
    ("py", "x = ('it\\'s', b'a', r'\\d', f'{a}')", 'x = ("it\'s", b"a", r"\\d", f"{a}")'),
    ("py", "def f():\n    '''a\n    b'''", 'def f():\n    """a\n    b"""'),
    ("py", "def f():\n    if a:\n        b()\n    c()", "def f():\n  if a:\n    b()\n  c()"),
    ("py", "if (a): b()", "if a:\n    b()"),
    ("py", "from a import b, c", "from a import (\n    b,\n    c,\n)"),
    ("py", "for (a, b) in c: x = (a, b)", "for a, b in c: x = a, b"),
    ("py", "with a as b, c: pass", "with (\n    a as b,\n    c,\n): pass"),
    ("py", "x = f((1, 2), y[a, b])", "x = f((1, 2,), y[a, b,])"),
    ("py", "a = 1 # why\nb = 2", "a = 1  # why\n\n\nb = 2"),
    ("py", "# why\nf(a, b)", "# why\nf(\n    a, b\n)"),
    ("py", "\ufeffx=1", "\ufeffx = 1"),
    ("py", "x='\\d'\r\ny=2\r\n", "x = '\\d'\r\ny = 2\r\n"),
    ("py", *wrapped("# ")),
    ("c", "if(a){g(a,b);}", "if (a)\n{\n\tg(a,\n\t  b);\n}"),
    ("c", "int a[] = {1, 2};", "int a[] = {\n  1,\n  2,\n};"),
    ("c", "LOG(a, b + c);", "LOG(\n  a,\n  b + c\n);"),
    ("c", "^#define A   1", "^#define A 1"),
    ("c", "/*\n * a\n */\n/* b\n   c */", "  /*\n   * a\n   */\n  /* b\n     c */"),
    ("c", *wrapped(" * ", "/* ", SENTENCE + " */")),
    ("h", "template<class T> T *f(T&a);", "template <class T>\nT* f(T& a);"),
    ("cc", "std::vector<int> a{1,2};", "std::vector<int> a{1, 2,};"),
    ("cs", "var a=(new[]{1,2});", "var a = new[]\n{\n  1,\n  2,\n};"),
    ("java", "int[] a={1,2};return (b);", "int[] a = {\n  1, 2,\n};\nreturn b;"),
    ("go", "if (a) { g(a,b) }", "if a {\n\tg(\n\t\ta,\n\t\tb,\n\t)\n}"),
    ("go", *wrapped("// ")),
    ("rs", "let a=S{b,c}.d(e);", "let a = S {\n    b,\n    c,\n}\n.d(e,);"),
    ("rs", "match a { b => c, d => e }", "match a {\n    b => c,\n    d => e,\n}"),
    ("rs", "let a = vec![b.c(),d];", "let a = vec![\n    b\n    .c(),\n    d,\n];"),
    ("rs", "match a { b => c, d => if e {}, }", "match a { b => { c } d => { if e {} } }"),
    ("rs", "g(|a| b + c);", "g(|a| {\n    b + c\n});"),
    ("rs", "own!(a, b);", "own!(\n    a,\n    b\n);"),
    ("rs", *wrapped("/// ", below="fn g() {}\n")),
    ("js", "g('a', b => c)\nx = {a}", 'g("a", (b) => c);\nx = {\n  a,\n};'),
    ("js", "return a && b || c;", "return (\n  (a && b) ||\n  c\n);"),
    ("js", "^'use strict'", '^"use strict";'),
    ("js", "x = (a) => ({b}), y = ({c})", "x = a => ({b}), y = {c}"),
    ("ts", "function g<A>() {}", "function g<A,>() {}"),
    ("tsx", "function g<A, B>(c) {}", "function g<A, B,>(c,) {}"),
    ("css", "@media (a:1) { b { c:d(1,2) } }", "@media (a: 1) { b { c: d(1, 2) } }"),
    ("rs", '#[cfg(a="b")]\nlet c;', '#[cfg(a = "b")]\nlet c;'),
    ("java", "G(a+b);", "G(a + b);"),
    ("js", "g(...a)", "g(...a,)"),
    ("py", "a: b[c, ...] = d[e, ...]", "a: b[c, ...,] = d[e, ...,]"),
    ("jsx", "x = <p a='b'>one two <b/></p>;", 'x = (\n<p a="b">\n  one\n  two <b />\n</p>\n);'),
    ("ts", "let a:B<C> =d=>e", "let a: B<C> = (d) => e;"),
    ("tsx", "x = <p>{a}</p>;", "x = <p>\n  {a}\n</p>;"),
    ("json", '{"a":[1,2]}', '{\n  "a": [\n    1,\n    2\n  ]\n}'),
    ("css", "a>b,c{top:0;content:'x'}", 'a > b,\nc {\n  top: 0;\n  content: "x";\n}'),
    ("css", "a{--x: 1  2;b:f(1,2)!important;}", "a {\n  --x: 1  2;\n  b: f(1, 2) !important;\n}"),
    ("yaml", "a:\n    b:\n        c: 1", "a:\n  b:\n    c: 1"),
    ("yaml", "a:\n- 'b'\n- [c,d]", 'a:\n  - "b"\n  - [c, d,]'),
    ("yaml", "a: |\n    b\n\n      c\nd: 1", "a: |\n  b\n\n    c\nd: 1"),
    ("toml", "a=['b',1]", 'a = [\n  "b",\n  1,\n]'),
    ("md", *wrapped()),
    ("md", *wrapped("  ", "- ", above="# Title\n```\ncode\n```\n\n")),
    ("md", SENTENCE, wrapped()[0]),
    ("rst", *wrapped(above="Title\n~~~~~\n\n")),
    ("txt", *wrapped()),
    ("rst", *wrapped(above="Title\n-----\n\n")),
    ("md", *wrapped(above="# Title\n")),
    ("md", *wrapped(above="---\na: 1\n---\n\n<pre>\n</pre>\n\n```\n\n---\n```\n\n")),
    ("py", *wrapped("# ", above="#: ```\n", below="x = 1\n")),
    ("py", "#!/bin/a\nx=1", "#!/bin/a\nx = 1"),
    ("md", *wrapped("      ", "    - ", above="- a\n\n")),
    ("rst", *wrapped("    ", "  - ", above="a::\n\n  b\n\nc\n\n")),
    ("md", *wrapped(above="A long title\n---\n\n> ```\n> ```\n\n- ```\n  ```\n\n")),
    ("c", "g(a,b); // c\n\nh();", "g(a, b); // c\nh();"),
    ("py", "a  # noqa\nf(b, c)", "a  # noqa\nf(b,\n  c)"),
    ("c", "// a\ng(b, c);", "// a\ng(b,\nc);"),
    ("c", "/*\n* a\n*/", "/*\n * a\n */"),
    ("c", "g(a,/* b */c);", "g(a, /* b */ c);"),
    ("go", "g((a)); if (b) {}", "g(a); if b {}"),
    ("js", "x = () => (a), y = (b < c);", "x = () => a, y = b < c;"),
    ("ts", "x = (a + b);", "x = a + b;"),
    ("yaml", "a: |\n\nb:  1", "a: |\n\nb: 1"),
    ("md", "It ends.  It starts.", "It ends. It starts."),
    ("c", "/* a */ g(b,c);", "/* a */ g(b,\nc);"),
    ("c", *wrapped(" * ", "/* ", above="/* a\n */\n", below=" */\n")),
    ("yaml", "a:   b {{ c }}", "a: b {{ c }}"),
    ("js", "  // eslint-disable-next-line\ng();", "    // eslint-disable-next-line\ng();"),
    ("js", "g(a, b // c\n);", "g(a, b, // c\n);"),
    ("js", "x = ( /* a */ b + c);", "x = /* a */ b + c;"),
    ("css", "a { b: c; -webkit-d: e }", "a { b: c;\n-webkit-d: e; }"),
    ("yaml", "a: [[b]]", "a: [ [ b ] ]"),
    ("yaml", "a: [b,c]", "a: [b, c]"),
    ("py", "x = (a,\n  b)  ", "x = (a, b)"),
]

LONG = "first_result = compute_the_first_result(alpha, beta, gamma)"
DIFFERENT = [
    # Strings
    ("py", 'x = "a b"', 'x = "a  b"'),
    ("py", 'def f():\n    """a\n    b"""', 'def f():\n    """a\n  b"""'),
    ("py", 'x = """a\nb"""', 'x = """a\n\nb"""'),
    ("py", 'x = f"{a=}"', 'x = f"{a = }"'),
    ("py", "x = r'a\\'b'", 'x = r"a\'b"'),
    ("py", "x = 'a\\\\'", 'x = "a\\\\\\""'),
    ("js", "x = `a${ok ? `x y` : ''}`;", "x = `a${ok ? `x  y` : ''}`;"),
    ("js", "if (x) /a b/.test(y);", "if (x) /a  b/.test(y);"),
    ("jsx", "x = <p a='\\\"'/>;", "x = <p a='\"'/>;"),
    ("c", "g('a');", 'g("a");'),
    ("cc", 'g(R"(a\nb)");', 'g(R"(a\n b)");'),
    ("cs", 'G($"{a} b");', 'G($"{a}  b");'),
    ("go", "g(`a\nb`)", "g(`a\n\tb`)"),
    ("java", 'g("""\n a\n b""");', 'g("""\n a\n  b""");'),
    ("rs", 'g(r#" a"#);', 'g(r#"a"#);'),
    ("toml", "a = 'b\\n'", 'a = "b\\n"'),
    ("yaml", "a: 'b\\n'", 'a: "b\\n"'),
    ("toml", "a = '''\nb'''", 'a = "\nb"'),
    ("toml", "a = '''b\nc'''", 'a = "b\nc"'),
    ("yaml", "a: b c", "a: b  c"),
    ("yaml", "a: &b c", "a: & b c"),
    ("cc", 'g("a"_b);', 'g("a" _b);'),
    ("yaml", "a: '1'", "a: 1"),
    # Blocks and statements
    ("py", "if a:\n    b()\nc()", "if a:\n    b()\n    c()"),
    ("py", "if a:\n    b()\n    c()", "if a:\n    b()\n      c()"),
    ("py", "if a:\n    b()\n      c()", "if a:\n    b()\n    c()"),
    ("py", "x = a + b", "x = a\n+ b"),
    (
        "py",
        "if a:\n    if b:\n        if c:\n            x\n    y",
        "if a:\n  if b:\n    if c:\n            x\n    y",
    ),
    ("c", "if (ok) { show(); wipe(); }", "if (ok) { show(); } wipe();"),
    ("yaml", "a:\n  b: 1\nc: 2", "a:\n  b: 1\n  c: 2"),
    ("yaml", "a:\n    b:\n    c: 2", "a:\n  b:\n    c: 2"),
    ("yaml", "- a:\n  b: 2", "- a:\n    b: 2"),
    ("yaml", "a: |\n  b\n    c", "a: |\n  b\n      c"),
    ("yaml", "a: |\n    b\n    c", "a: |\n  b\n    c"),
    ("yaml", "a: |\n  b\nc: 1", "a: |\n  b \nc: 1"),
    ("yaml", "a: |\n  b\nc: 1", "a: |\n  b\n    \nc: 1"),
    ("yaml", "a: |2\n  b\n  c", "a: |2\n   b\n   c"),
    ("yaml", "a: |+\n  b\nc: 1", "a: |+\n  b\n\nc: 1"),
    ("yaml", "a: {{ b }}", "a: { { b } }"),
    ("yaml", "a: [b, c]", "a: [b,\tc]"),
    # Commas and parentheses
    ("py", "x = (a)", "x = (a,)"),
    ("py", "x = y[a]", "x = y[a,]"),
    ("py", "x = (a + b) * c", "x = a + b * c"),
    ("py", "f((a, b))", "f(a, b)"),
    ("py", "(a): int = 1", "a: int = 1"),
    ("py", "assert (a, b)", "assert a, b"),
    ("js", "x = [a,];", "x = [a,,];"),
    ("js", "x = [];", "x = [,];"),
    ("js", "x = [,];", "x = [,,];"),
    ("py", "def f(): return ()", "def f(): return"),
    ("go", "for (a == B{}) {}", "for a == B{} {}"),
    ("js", "g((a, b));", "g(a, b);"),
    ("js", "x = (a || b) ?? c;", "x = a || b ?? c;"),
    ("js", "x = a ?? (b || c);", "x = a ?? b || c;"),
    ("js", "for (let a;\nb; c) {}", "for (let a\nb; c) {}"),
    ("go", "if (a == B{1}) {}", "if a == B{1} {}"),
    ("ts", "x = a > (b < c);", "x = a > b < c;"),
    ("ts", "g(a < b, c > (d + e));", "g(a < b, c > d + e);"),
    ("js", "g(1, (a, b));", "g(1, a, b);"),
    ("js", "x = (a, b);", "x = a, b;"),
    ("js", "x = () => ({});", "x = () => {};"),
    ("js", "x = (a, b) => c;", "x = a, b => c;"),
    ("js", "x = ({a}) => c;", "x = {a} => c;"),
    ("js", "x = [a,,b,,];", "x = [a,,b,];"),
    ("js", "x = a;\n`b`;", "x = a\n`b`;"),
    ("js", "x = a;\n/b/g;", "x = a\n/b/g;"),
    ("js", "if (a) b;\nelse;", "if (a) b;\nelse"),
    ("py", "x = [(a, b), c]", "x = [a, b, c]"),
    ("py", "x = (yield), b", "x = yield, b"),
    ("rs", "g(|a| { b; c });", "g(|a| b; c);"),
    ("rs", "g(a, |b| {});", "g(a, |b|);"),
    ("js", "x = (a?.b).c;", "x = a?.b.c;"),
    ("js", "x = c *\n(\na + b\n);", "x = c *\na + b\n;"),
    ("js", "x = () => ({a: 1});", "x = () => {a: 1};"),
    ("js", "(a) = () => {};", "a = () => {};"),
    ("js", "x = /** @type {A} */ (a);", "x = /** @type {A} */ a;"),
    ("js", "('use strict');", "'use strict';"),
    ("cs", "var a = stackalloc int[1];", "var a = (stackalloc int[1]);"),
    ("cs", "return ref a;", "return (ref a);"),
    ("jsx", "x = <p>{(a, b)}</p>;", "x = <p>{a, b}</p>;"),
    ("rs", "let a = S { ..b };", "let a = S { ..b, };"),
    ("js", "function g(...a) {}", "function g(...a,) {}"),
    ("tsx", "x = <T,>(a) => a;", "x = <T>(a) => a;"),
    ("c", "x = (A) * 2;", "x = A * 2;"),
    ("rs", "g(|a| b);", "g(|a| { b; });"),
    ("rs", "g(|a| { b(); });", "g(|a| b(););"),
    ("rs", "g(|a| { b } + c);", "g(|a| { b + c });"),
    ("rs", "(a.b)();", "a.b();"),
    ("rs", "let (a) = b;", "let (a,) = b;"),
    ("rs", "let a: (B) = c;", "let a: (B,) = c;"),
    ("json", "[1]", "[1,]"),
    ("go", "if (a == T{}) {\n}", "if a == T{} {\n}"),
    ("go", "defer (g())", "defer g()"),
    ("c", "x = (A * b) + c;", "x = A * b + c;"),
    ("rs", "own!{a};", "own!{a}"),
    ("js", "if (a);\nelse b;", "if (a)\nelse b;"),
    ("js", "class A { a; *b() {} }", "class A { a *b() {} }"),
    ("py", "x = [(a, b) for c in d]", "x = [a, b for c in d]"),
    ("py", "x = y[(*a, b), c]", "x = y[*a, b, c]"),
    # Line breaks that end a statement
    ("js", "return a;", "return\na;"),
    ("js", "throw a;", "throw\na;"),
    ("js", "throw (a);", "throw\n(a);"),
    ("js", "yield a;", "yield\na;"),
    ("js", "g(a); b\nc;", "g(a); b c;"),
    ("js", "a++\nb", "a\n++\nb"),
    ("js", "x = a => b;", "x = a\n=> b;"),
    ("js", "a;\n(b);", "a\n(b);"),
    ("js", "async function g() {}", "async\nfunction g() {}"),
    ("ts", "type A = B;", "type\nA = B;"),
    ("ts", "let a: B<C>;", "let a: B\n<C>;"),
    ("ts", "let a: B[];", "let a: B\n[];"),
    ("go", "var (\n\ta\n\tb\n)", "var (\n\ta b\n)"),
    ("go", "g(a, b)", "g(a, b\n)"),
    ("toml", "a = 1", "a\n= 1"),
    ("toml", "a = 1\nb = 2", "a = 1 b = 2"),
    ("go", "x = []int{1}", "x = []int{1\n}"),
    ("go", "if a {\n}", "if a\n{\n}"),
    # Whitespace that something can see
    ("c", "x = a + +b;", "x = a ++b;"),
    ("c", "x = a - -1;", "x = a --1;"),
    ("c", "x = a & &b;", "x = a &&b;"),
    ("c", "g(a, b);", "g(a,\u00a0b);"),
    ("c", "g(a, b);", "g(a,\fb);"),
    ("c", "^#define A 1\nint b;", "^#define A 1 int b;"),
    ("c", "^#define F(x) x", "^#define F (x) x"),
    ("c", '^#define A "a b"', '^#define A "a  b"'),
    ("c", "^#define A \\\nint a;\nint b;", "^#define A \\\nint a; int b;"),
    ("c", "^#define A \\\nint a;", "^#define A \\\n\nint a;"),
    ("c", "^int a;\n#if B\n#endif", "^int a; #if B\n#endif"),
    ("c", "^/* a */ #define B 1\nint c;", "^/* a */ #define B\n1\nint c;"),
    ("c", "^#if A /* b\n*/ && C\n#endif", "^#if A /* b\n*/ &&\nC\n#endif"),
    ("c", "return\\\na;", "return \\\na;"),
    ("c", "x = a +\\\n+b;", "x = a +\\\n +b;"),
    ("c", "// a\\\ng();", "// a\\ \ng();"),
    ("c", "// a \\\n// Some words", "// a \\\n  // Some words"),
    ("yaml", "a: [{ {b} }]", "a: [{{b}}]"),
    ("css", "a { b: c(d:e) }", "a { b: c(d :e) }"),
    ("c", "STR(a+/**/b);", "STR(a+ /**/b);"),
    ("c", "^#define A b \\\n+ c\nint d;", "^#define A b \\\n+\nc\nint d;"),
    ("c", *wrapped("// ", above="^// a \\\n")),
    ("c", "STR(a/**/b);", "STR(a /**/b);"),
    ("c", "^int a;", "^int a;\f"),
    ("c", "g(a, b);", "g(a, \\\nb);"),
    ("cc", "^import a;", "^import\na;"),
    ("c", "STR(a+b);", "STR(a + b);"),
    ("c", "assert(a+b);", "assert(a + b);"),
    ("c", "^#define str(x) #x\nchar *s = str(a+b);", "^#define str(x) #x\nchar *s = str(a + b);"),
    ("cc", "COUNT({1});", "COUNT({1,});"),
    ("cs", "^#region a\nclass A {}\n#endregion", "^#region a\nclass A {} #endregion"),
    ("rs", "stringify!(a+b);", "stringify!(a + b);"),
    ("rs", "vec![stringify!(a+b)];", "vec![stringify!(a + b)];"),
    ("rs", "own!(a);", "own!(a,);"),
    ("rs", "vec![(a)];", "vec![(a,)];"),
    ("rs", "macro_rules! vec { () => {} }\nvec![a];", "macro_rules! vec { () => {} }\nvec![a,];"),
    ("rs", "^macro_rules! m { () => { ' a } }", "^macro_rules! m { () => { 'a } }"),
    ("jsx", "x = <p>{a} {b}</p>;", "x = <p>{a}\n{b}</p>;"),
    ("jsx", "x = <p>a <b/></p>;", "x = <p>a\n<b/></p>;"),
    ("jsx", "x = <p><b/> a</p>;", "x = <p><b/>\na</p>;"),
    ("jsx", "x = <p>a b</p>;", "x = <p>a  b</p>;"),
    ("jsx", "x = <p>a&amp;</p>;", "x = <p>a\n&amp;</p>;"),
    ("jsx", "x = <p>a\u00a0 b</p>;", "x = <p>a\u00a0\nb</p>;"),
    ("yaml", "a:\n  {{ toYaml .b | indent 2 }}", "a:\n    {{ toYaml .b | indent 2 }}"),
    ("yaml", "#cloud-config\na: 1", "\n#cloud-config\na: 1"),
    ("css", '@charset "a";', '\n@charset "a";'),
    ("css", "a { b: c;\n// d\n}", "a { b: c\n// d\n}"),
    ("css", "a .b { top: 0 }", "a.b { top: 0 }"),
    ("css", "a { &:b c { d: e } }", "a { & :b c { d: e } }"),
    ("css", "@page :first {}", "@page: first {}"),
    ("css", "a :hover { top: 0 }", "a:hover { top: 0 }"),
    ("css", "a { top: calc(1px + 2px) }", "a { top: calc(1px+ 2px) }"),
    ("css", "a { b: c/**/d }", "a { b: c /**/d }"),
    ("c", "STR(a/**/ b);", "STR(a /**/ b);"),
    ("css", "a { b: 1px -2px }", "a { b: 1px-2px }"),
    ("css", "a { --x: a b; }", "a { --x: a  b; }"),
    ("css", "a { b: url(c,d) }", "a { b: url(c, d) }"),
    ("css", "@media a and (b: 1) {}", "@media a and(b: 1) {}"),
    ("css", '@charset "a";', "@charset 'a';"),
    ("py", "x = 1\ny = 2\n", "x = 1\r\ny = 2\n"),
    ("c", "// a\rg();", "// a\r g();"),
    # Comments
    ("py", "f()  # why\ng()", "f()  # why g()"),
    ("py", "f(a, b)  # why b", "f(a,\n  b)  # why b"),
    ("py", "f(a,  # noqa\n  b)", "f(a,\n  # noqa\n  b)"),
    ("py", "f(a, b)  # noqa", "f(a,\n  b)  # noqa"),
    ("py", "#!/bin/python\nx = 1", "\n#!/bin/python\nx = 1"),
    ("py", "# a\n# coding: latin-1", "\n# a\n# coding: latin-1"),
    ("js", "// eslint-disable-next-line\ng(a, b);", "// eslint-disable-next-line\ng(a,\nb);"),
    ("tsx", "<p>\n{/* @ts-ignore */}\n<a b />\n</p>", "<p>\n{/* @ts-ignore */}\n<a\nb />\n</p>"),
    ("js", "g(a, b /* eslint-disable-line */);", "g(a,\nb /* eslint-disable-line */);"),
    ("rs", *wrapped("/// ", above="///```\n\n", below="///```\nfn g() {}\n")),
    ("py", *wrapped("#")),
    ("java", *wrapped(" * ", above="/**\n * {@snippet :\n *\n", below=" * }\n */\n")),
    ("cs", *wrapped("/// ", above="/// <code>\n///\n")),
    ("go", '// want "a.  b"', '// want "a. b"'),
    ("ts", "// @ts-ignore\ng(a, b);", "// @ts-ignore\n\ng(a, b);"),
    ("go", "^// Package a is.\npackage a", "^// Package a is.\n\npackage a"),
    ("go", "//go:generate a\ng()", "\t//go:generate a\ng()"),
    ("go", "// Output:\n// one\n// two", "// Output:\n// one two"),
    ("go", *wrapped("// ", above="// Output:\n//\n")),
    ("py", "# one two\n# three four", "# one\n# two three four"),
    ("py", f"# {LONG}\n# {LONG}", f"# {LONG} {LONG}"),
    ("py", *wrapped("# ", above="# >>> f()\n")),
    ("py", *wrapped("#     ")),
    ("py", f"# {SENTENCE}\n\n# {SENTENCE}", f"# {SENTENCE} {SENTENCE}"),
    ("py", f"# {SENTENCE}\n# noqa", f"# {SENTENCE} noqa"),
    ("py", *wrapped("# ", above='x = """\n', below='"""\n')),
    ("c", f"// {SENTENCE} stop;\n// go", f"// {SENTENCE} stop; go"),
    ("c", 'x = a\n* g("b. c") // d\n;', 'x = a\n* g("b.  c") // d\n;'),
    ("c", "/* a\n * b */\n/* c\n */", "/* a\n * b */\n/** c\n */"),
    ("c", "/* a\n   b */", "/* a\n     b */"),
    ("rs", *wrapped("/// ", above="/// ```\n///\n", below="/// ```\nfn g() {}\n")),
    ("rs", wrapped("// ")[0] + "fn g() {}", wrapped("/// ")[0] + "fn g() {}"),
    # Prose
    ("md", "one two\nthree", "one two three"),
    ("md", f"- {SENTENCE}\n- three", f"- {SENTENCE} - three"),
    ("md", f"# {SENTENCE}\ntext", f"# {SENTENCE} text"),
    ("md", f"{SENTENCE}\nmore\n===", f"{SENTENCE} more\n==="),
    ("md", f"{SENTENCE}  \nmore", f"{SENTENCE} more"),
    ("md", f"{SENTENCE}\nmore", f"{SENTENCE}\n\nmore"),
    ("md", f"{SENTENCE}\nand a short line\nmore", f"{SENTENCE} and a short line more"),
    ("md", "Run `a b` now.", "Run `a  b` now."),
    ("md", *wrapped("   ", above="1. ```sh\n", below="   ```\n")),
    ("md", *wrapped(above="````\n```\n\n")),
    ("md", *wrapped(above="<pre>\n\n")),
    ("md", *wrapped(above="It prints:\n")),
    ("md", *wrapped("    ")),
    ("md", *wrapped(above="---\n\n```\n---\n\n")),
    ("md", *wrapped(above="```\n````\n\n```\n\n")),
    ("js", *wrapped(" * ", above="/**\n * @example\n *\n * @example\n *\n", below=" */\n")),
    ("rst", *wrapped(above="=== ===\n")),
    ("py", "# /// script\n# ///", "# /// script\n\n\n# ///"),
    ("md", *wrapped(above="```\n```sh\n\n")),
    ("md", *wrapped(above="Run\n```\n\n")),
    ("md", *wrapped(above="Run it\n~~~\n\n")),
    ("md", *wrapped(above="Runs\n````\n\n")),
    ("adoc", *wrapped(above="[source]\n----\na\n\n")),
    ("txt", *wrapped(text=SENTENCE.replace(" how ", " = "))),
    ("adoc", *wrapped(above="----\n\n")),
    ("adoc", *wrapped(above="Run this\n----\n\n")),
    ("adoc", *wrapped(above="+\n----\n\n")),
    ("adoc", *wrapped(above=".Run\n----\n\n")),
    ("adoc", *wrapped(above="[source]\n")),
    ("adoc", *wrapped("", "== ")),
    ("adoc", f"{SENTENCE} +\nmore", f"{SENTENCE} + more"),
    ("md", "Run `a.  b` now.", "Run `a. b` now."),
    ("md", *wrapped("      ", "    - ", above="Text\n\n")),
    ("md", *wrapped("        ", "      - ", above="- a\n\n      b\n")),
    ("rst", *wrapped("     ", "   - ", above=".. code-block:: yaml\n\n")),
    ("md", *wrapped(above="```\n    ```\n\n")),
    ("md", *wrapped(above="```\n> ```\n\n")),
    ("md", *wrapped("      ", "-     ")),
    ("md", *wrapped(above="    ```\n\n```\n\n")),
    ("md", *wrapped(above="Go\n~~~\n\n")),
    ("md", *wrapped(above="{% highlight text %}\n\n")),
    ("txt", "--a=1 " * 12 + "\nb==2", "--a=1 " * 12 + "b==2"),
    # Other languages, templates, and syntax errors
    ("sh", "a\n  b", "a\n    b"),
    ("kt", "f(a,b)", "f(a, b)"),
    ("py.in", "f(a,b)", "f(a, b)"),
    ("c", "g(a,b) @ ] ;", "g(a, b) @ ] ;"),
    ("c", "g(a,b)", "g(a, b)"),
    ("js", "x = `\ng(a,b);\n", "x = `\ng(a, b);\n"),
]


def cases(table):
    ids = [f"{at}-{suffix}" for at, (suffix, _, _) in enumerate(table)]
    return pytest.mark.parametrize(("suffix", "old", "new"), table, ids=ids)


@cases(SAME)
def test_formatting_is_proved_harmless(suffix, old, new):
    old, new = in_function(suffix, old), in_function(suffix, new)
    assert old != new
    assert unproved(f"a.{suffix}", old, new) == []
    assert unproved(f"a.{suffix}", new, old) == []


@cases(DIFFERENT)
@pytest.mark.parametrize("context", [0, 3])
def test_an_edit_that_can_change_the_meaning_is_drawn(suffix, old, new, context):
    old, new = in_function(suffix, old), in_function(suffix, new)
    assert unproved(f"a.{suffix}", old, new, context)
    assert unproved(f"a.{suffix}", new, old, context)


def test_a_line_is_drawn_if_it_changes_how_the_unchanged_code_below_is_read():
    assert unproved("a.js", "a;\nb\n(c)\n", "a;\nb;\n(c)\n") == ["b\n", "b;\n"]
    assert unproved("a.go", "package a\nvar b = c(d,\n)\n", "package a\nvar b = c(d\n)\n")


def test_a_pair_of_optional_parentheses_is_never_half_folded():
    assert len(unproved("a.js", "x = a +\nb;\n", "x = (a +\nc);\n")) == 4


def test_a_last_line_break_is_part_of_a_block_scalar():
    assert unproved("a.yaml", "a: |\n  b\n", "a: |\n  b")
    assert unproved("a.js", "a();\n", "a();") == []


def test_nothing_is_proved_if_only_one_version_compiles():
    assert len(unproved("a.py", "a\n\nb = (\n", "a\nb = 1\n")) == 3
    assert len(unproved("a.py", "a\nb = 1\n", "a\n\nb = (\n")) == 3


def test_code_after_a_quote_that_the_parser_could_not_match_is_drawn():
    old = "let a = `;\nlet b = 1;\nfunction f() {\n  g(a,b);\n}\n"
    assert unproved("a.js", old, old.replace("a,b", "a, b"))


def test_a_new_first_line_does_not_stop_the_proof_further_down():
    old, new = "#!/bin/a\nkept()\nf(a,b)\n", "#!/bin/b\nkept()\nf(a, b)\n"
    assert unproved("a.py", old, new) == ["#!/bin/a\n", "#!/bin/b\n"]


@pytest.mark.parametrize("step", [1, -1])
def test_new_nesting_in_one_place_does_not_stop_the_proof_of_another(step):
    old = "f(a,b)\nkept()\nalso()\nif a:\n    pass\n    b()\n    c()\n"
    new = "f(a, b)\nkept()\n\nalso()\nif a:\n    pass\nif b:\n    c()\n"
    assert set(unproved("a.py", *(old, new)[::step])) == {"    b()\n", "if b:\n"}


def test_reindenting_is_proved_when_a_comma_on_an_unchanged_line_becomes_optional():
    old = "if a:\n  f(\n    b,\n  )\ng(\n    c,\n)\n"
    new = "if a:\n    f(\n    b,\n  )\ng(\n    c,\n    d\n)\n"
    assert unproved("a.py", old, new) == ["    d\n"]


def test_braces_alone_decide_nesting_in_a_language_that_has_them():
    old, new = "  f(a);\nkept();\n/* b\nc();\n*/\n", "f(a);\nkept();\n// b\nc();\n// e\n"
    assert "f(a);\n" not in unproved("a.js", old, new)


def test_code_far_from_the_hunks_does_not_stop_a_proof():
    above = "def g():\n    pass\n\n\nx = 'a'\n" + "kept()\n" * 9
    assert unproved("a.py", above + "if a:\n  f(a,b)\n", above + "if a:\n    f(a, b)\n") == []


def test_quotes_that_the_parser_matched_do_not_stop_a_proof():
    kept = '#include "a.h"\nvoid f(void) {\n'
    assert unproved("a.c", kept + "g(a,b);\n}\n", kept + "g(a, b);\n}\n") == []
    kept = "fn f<'a>() {\n"
    assert unproved("a.rs", kept + "g(a,b);\n}\n", kept + "g(a, b);\n}\n") == []
