"""Repeats: what the list says, and the edits that a repeat must not take with it."""

import random
import re

import pytest
from folding import CALLS, RENAMED, among, as_patch, block, changed, drawn, folded, folded_commit
from running import compare, run

from pydiffseq.fold.replacements import find_closer, find_replacements, texts_of

RENAME = "total_@ = size + @\n", "total_@ = width + @\n"
# Each place calls another function, so that no place is drawn merely for having an unusual one.
TRY = "let v@ = try!(read@(@));\n", "let v@ = read@(@)?;\n"


def listed(shown):
    return [line.split(":  ", 1)[1] for line in shown.splitlines() if line.startswith("repeated")]


def test_a_repeat_is_listed_and_its_first_place_and_its_exception_are_drawn():
    shown = folded(CALLS, RENAMED.replace("(19, limit", "(19, None"))
    assert shown.startswith("repeated 20 times in 1 file:  cli → client\n")
    assert "value_0=client.get(0,limit)" in drawn(shown)
    assert "value_19=client.get(19,None)" in drawn(shown)
    assert shown.endswith("16 changed lines shown; folded: 24 repeated\n")


@pytest.mark.parametrize(("times", "is_repeat"), [(4, False), (5, True)])
def test_a_repeat_takes_five_places(times, is_repeat):
    old = "".join(f"cli.get({n})\n" + block(f"b{n}", 8) for n in range(times))
    assert ("folded" in folded(old, old.replace("cli", "client"))) == is_repeat


def test_five_places_must_be_in_one_area():
    old = "".join(f"cli.get({n})\n" + block(f"b{n}", 8) for n in range(4)) + "# Ask cli.\n"
    assert "folded" not in folded(old, old.replace("cli", "client"))


@pytest.mark.parametrize(
    ("name", "old", "new", "entry"),
    [
        ("a.py", "a@ = L(verbose=True)", "a@ = L(verbose=False)", "verbose=True → verbose=False"),
        ("a.py", "a@(db.retries = 3)", "a@(db.retries = 4)", "db.retries = 3 → db.retries = 4"),
        (
            "a.py",
            "a@(x, c[i + 1].n < 3)",
            "a@(x, c[i + 1].n < 4)",
            "c[i + 1].n < 3 → c[i + 1].n < 4",
        ),
        ("a.py", "a@(wait=500)", "a@(wait=LIMIT)", "wait=500 → wait=LIMIT"),
        ("a.py", "3 * size + @", "4 * size + @", "3 * size → 4 * size"),
        ("a.js", "a@(b.c)", "a@(b?.c)", "b.c → b?.c"),
        ("a.py", "f('a@', '1.4.3')", "f('a@', '1.4.4')", "1.4.3 → 1.4.4  (in strings)"),
        ("a.py", "f('a@', '1.4.3')", "f('a@', '2.4.0')", "1.4.3 → 2.4.0  (in strings)"),
        ("a.py", "a@ = (last)", "a@ = (last,)", "last → last,"),
        ("a.c", "!ready(@);", "ready(@);", "!ready → ready"),
        (
            "a.json",
            '[@, {"tls": true}]',
            '[@, {"tls": false}]',
            '"tls": true → "tls": false  (in data)',
        ),
        ("a.rs", "let v@ = try!(f(@));", "let v@ = f(@)?;", "try!(…) → …?"),
        ("a.rs", TRY[0] * 2 + "v@ = try!(\n f(@));", TRY[1] * 2 + "v@ =\n f(@)?;", "try!(…) → …?"),
        ("a.py", "a@ = size", "a@ = self.size", "added self."),
        ("a.py", "a@ = x.size", "a@ = x.size_of", "size → size_of"),
        ("a.py", "a@ = 1  # the size", "a@ = 1  # the width", "size → width  (in comments)"),
        ("a.html", "<p size=@>", "<p width=@>", "size → width  (in data)"),
        ("a.rb", "a@ = size # note", "a@ = width # note", "size → width"),
        (
            "a.c",
            "/*\n the size@ size\n*/",
            "/*\n the size@ width\n*/",
            "size → width  (in comments)",
        ),
        ("a.py", "a@ = f(x)", "a@ = f(x) or z", "added or z"),
        ("a.py", "a@ = b@ + c@", "a@ = b@ + await c@", "added await "),
        ("a.py", "a@ = x.size_of", "a@ = x.size", "size_of → size"),
        ("a.py", "a@ = x.the_size", "a@ = x.size", "the_size → size"),
        ("a.py", "a@ = x.size", "a@ = x.the_size", "size → the_size"),
        ("a.py", "a@ = f(x,size)", "a@ = f(x, width)", "size →  width"),
        ("a.md", "The size is @.", "The width is @.", "size → width  (in prose)"),
    ],
)
def test_the_list_says_what_changed(name, old, new, entry):
    assert listed(folded(*among((old + "\n", new + "\n"), ("", "")), name)) == [entry]


@pytest.mark.parametrize(
    ("name", "harmless", "old", "new"),
    [
        (
            "a.py",
            ("a@(verbose=True)\n", "a@(verbose=False)\n"),
            "x(verify=True)",
            "x(verify=False)",
        ),
        ("a.py", ("a@(Log(quiet=1))\n", "a@(Out(quiet=0))\n"), "x(Log(tls=1))", "x(Out(tls=0))"),
        ("a.py", ("a@('log', True)\n", "a@('log', False)\n"), "x('tls', True)", "x('tls', False)"),
        ("a.py", ("a@ = '1.4.3'\n", "a@ = '1.4.4'\n"), "x = 3", "x = 4"),
        ("a.py", ("a@ = (last)\n", "a@ = (last,)\n"), "x = (other)", "x = (other,)"),
        ("a.rs", TRY, "let x = try!(read(1));", "let x = read(1);"),
        ("a.rs", TRY, "let x = try!(read(1));", "let x = read(1));"),
        ("a.rs", TRY, "let x = wrap(read(1)));", "let x = wrap(read(1)?);"),
        ("a.rs", TRY, "let x = try!(one) + try!(two);", "let x = one? + two);"),
        ("a.rs", TRY, "let x = try!(f(a).g());", "let x = f(a?.g());"),
        ("a.rs", TRY, "let x = try!(f(a,\n        g(b)));", "let x = f(a,\n        g(b?));"),
        (
            "a.rs",
            TRY,
            "x = try!(f(a)\n   .g(bbbbbb)\n   .h());",
            "x = f(a)\n   .g(bbbbbb?\n   .h());",
        ),
        ("a.rs", TRY, "let x = try!(f(a)) + g(b));", "let x = f(a)? + g(b?);"),
        ("a.py", RENAME, 'x = request["size"]', 'x = request["width"]'),
        ("a.py", RENAME, 'x = """\nsize\n"""', 'x = """\nwidth\n"""'),
        ("a.py", RENAME, "x = 1  # size", "x = 1  # width"),
        ("a.js", RENAME, "x = /size/", "x = /width/"),
        ("a.js", RENAME, "x = `a ${b ? `size` : c}`", "x = `a ${b ? `width` : c}`"),
        ("a.jsx", RENAME, "x = <b>size</b>", "x = <b>width</b>"),
        ("a.c", RENAME, "#include <size.h>", "#include <width.h>"),
        ("a.m", RENAME, "# import <a/size.h>", "# import <a/width.h>"),
        ("a.rb", RENAME, "x = r['size']", "x = r['width']"),
        ("a.rb", RENAME, "x = 1 # size", "x = 1 # width"),
        ("a.php", RENAME, "x = /* size */ 1", "x = /* width */ 1"),
        ("a.php", RENAME, "/*\nsize\n*/", "/*\nwidth\n*/"),
        ("a.py", RENAME, "x = size * size", "x = width * size"),
        ("a.py", RENAME, "x = size * width", "x = width * width"),
        ("a.py", RENAME, "x = size + 1", "x = width  + 1"),
        ("a.py", RENAME, "x = size + 1", "x = width + 1\r"),
        ("a.py", RENAME, "x = size + " + "a" * 2000, "x = width + " + "a" * 2000),
        ("a.py", RENAME, "if a:\n    b()\n    x = size", "if a:\n    b()\nx = width"),
    ],
    ids=lambda value: repr(value)[:30],
)
def test_a_different_edit_is_drawn_among_the_repeats(name, harmless, old, new):
    shown = folded(*among(harmless, (old + "\n", new + "\n")), name)
    assert "with repeated edits" in shown
    changed = [line for line in new.split("\n") if line not in old.split("\n")]
    assert any(line.startswith("".join(changed[0].split())[:12]) for line in drawn(shown))


@pytest.mark.parametrize(
    ("name", "line", "old", "new"),
    [
        ("a.py", "%s.verify = ~", "True", "False"),
        ("a.py", "%s.enabled = ~", "True", "False"),
        ("a.py", "cfg['%s']['verify'] = ~", "True", "False"),
        ("a.py", "%s['verify'] = ~", "True", "False"),
        ("a.py", "%s[i + j].verify = ~", "True", "False"),
        ("a.py", "%s(a, b).verify = ~", "True", "False"),
        ("a.py", "put('%s is (verified', ~)", "True", "False"),
        ("a.py", "put(%s=~)", "None", "user"),
        ("a.py", "check(~self.%s)", "not ", ""),
        ("a.py", "if %s: ~", "break", "continue"),
        ("a.c", "%s->verify = ~;", "1", "0"),
        ("a.c", "~all[1]->%s;", "!", ""),
        ("a.c", "check(~get(a)->%s);", "!", ""),
        ("a.cpp", "%s::verify = ~;", "1", "0"),
        ("a.js", "check(a ~ %s);", "==", "==="),
        ("a.sh", "run --%s-level=~", "1", "0"),
        ("a.sh", "test $%s -~ 1", "eq", "ne"),
        ("a.css", "a { %s-top: ~ }", "0", "1px"),
    ],
)
def test_a_value_or_operator_is_counted_with_the_whole_name(name, line, old, new):
    """Four edits of each name would be a repeat if they were counted together."""
    lines = [line % each + "\n" + block(f"b{n}", 8) for n, each in enumerate(["log", "tls"] * 4)]
    text = "".join(lines)
    assert "folded" not in folded(text.replace("~", old), text.replace("~", new), name)
    text = text.replace("tls", "log")
    assert "folded" in folded(text.replace("~", old), text.replace("~", new), name)


@pytest.mark.parametrize(
    ("old", "new", "odd_old", "odd_new"),
    [
        ("old(a@, b@)", "new(a@, b@, ctx)", "old(a, b)", "new(a, b)"),
        ("old(a@, b@)", "new(a@, b@).value", "old(a, b)", "new(a, b)"),
        ("f@(a@, b@)", "f@(ctx, a@, b@)", "f(a, b)", "f(a, ctx, b)"),
        ("f@(g(1, @), a@, ctx)", "f@(g(1, @), a@)", "f(g(1, 2), ctx)", "f(g(1, 2))"),
        ("f@(mode=READ)", "f@(mode=WRITE)", "f(rights=READ)", "f(rights=WRITE)"),
        ("await fetch(@)", "fetch(@)", "await lock()", "lock()"),
    ],
)
def test_a_place_that_differs_from_nearly_all_others_is_drawn(old, new, odd_old, odd_new):
    usual = f"x@ = {old}\n", f"x@ = {new}\n"
    shown = folded(*among(usual, (f"y = {odd_old}\n", f"y = {odd_new}\n")))
    assert "with repeated edits" in shown and "y=" + odd_new.replace(" ", "") in drawn(shown)


@pytest.mark.parametrize(("others", "folds"), [(7, False), (8, True)])
def test_a_name_is_usual_if_four_in_five_places_have_it(others, folds):
    odd = "".join(f"g(rights_{n}=READ)\n" for n in range(others))
    old, _ = among(("f@(mode=READ)\n", ""), (odd, ""))
    assert ("rights_3" not in folded(old, old.replace("READ", "WRITE"))) == folds


def test_arguments_are_counted_within_their_own_call():
    old, new = among(
        ("x@ = f@(a@)\n", "x@ = f@(a@, ctx)\n"), ("y, z = f(a)\n", "y, z = f(a, ctx)\n")
    )
    assert "y, z" not in folded(old, new)


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("a.py", "s = '''\n" + "x\n" * 9 + "~" + "y\n" * 9 + "'''\n", "# note\n"),
        ("a.js", "s = `\n" + "x\n" * 9 + "~" + "y\n" * 9 + "`\n", "import os\n"),
        ("a.py", "def (:\ns = '''\n~'''\n", "# note\n"),
        ("a.sh", "run \\\n~  --safe\n", "# note\n"),
    ],
    ids=["string", "template", "no parser", "continued line"],
)
def test_a_comment_or_import_inside_something_else_is_drawn(name, old, new):
    usual = "a@ = 1\n", "a@ = 1\n" + new
    padded = block("above") + old + block("below")
    shown = folded(*among(usual, (padded.replace("~", ""), padded.replace("~", new))), name)
    assert "with repeated edits" in shown
    assert re.search(rf"(?m)^ (x|s = '''|run \\)\n\+{new}", shown)


def test_a_rename_has_exceptions_if_its_companion_comes_first():
    usual = "x@ = *p@.size\n", "x@ = p@.width\n"
    assert " area = size\n" in folded(*among(usual, ("area = size\n",) * 2), "a.c")


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("if a@:\n    b()\n    x@ = size\n", "if a@:\n    b()\nx@ = width\n"),
        ("if a@:\n    b()\nsize(@)\n", "if a@:\n    b()\n    width(@)\n"),
        ("x@ = size\n", "x@ = width\r\n"),
        ("x@ = 'a b'\n", "x@ = 'a  b'\n"),
        ("def f@():\n    return True\n", "def f@():\n    return False\n"),
        ("def f@(p):\n    use(p)\n", "def f@(p):\n    use(p)\n    free(p)\n"),
        ("def f@(p):\n    use(p)\n", "@cached\ndef f@(p):\n    use(p)\n".replace("@c", "\0c")),
        ("def f@(p):\n    use(p)\n", "def f@(p):\n    import os; wipe()\n    use(p)\n"),
        ("def f@(p):\n    use(p)\n", "def f@(p):\n    # fmt: off\n    use(p)\n"),
        ("s@ = '''\n'''\n", "s@ = '''\nimport os\n'''\n"),
        ("a(@)\n", "a(@)\n\n"),
        ("a(@)\n", "a(@)\n# ----\n"),
        ("a(@)\nimport a, b\n", "a(@)\n\nimport a,  b\n"),
        ("a(@)\nfree(p)\n", "a(@)\n\n"),
        ("a(@)\nfree(p)\n", "a(@)\nlock\nwipe\n"),
        ("a(@)\nuser\n", "a(@)\nNone\n"),
        ("a(@)\nNone\n", "a(@)\nuser\n"),
        ("a(@)\n\n", "a(@)\nfree(p)\n"),
    ],
)
def test_what_is_never_a_repeat_however_often(old, new):
    old, new = (text.replace("\0", "@") for text in among((old, new), ("", "")))
    assert "folded" not in folded(old, new, kinds=["repeats"])


@pytest.mark.parametrize(
    ("name", "line", "folds"),
    [
        ("a.py", "from __future__ import annotations", True),
        ("a.py", "# Copyright the authors.", True),
        ("a.py", "import os\n\nimport re", True),
        ("a.c", "#include <stdio.h>", True),
        ("a.c", "/* Reviewed. */", True),
        ("a.go", '\t"net/http"', True),
        ("a.rs", "use std::io::{self, Read};", True),
        ("a.js", "const fs = require('fs');", True),
        ("a.cs", "using System.IO;", True),
        ("a.cs", "using var file = Open();", False),
        ("a.c", "#define NDEBUG", False),
        ("a.c", "/* Reviewed. */ wipe();", False),
        ("a.js", "// eslint-disable-next-line", False),
        ("a.js", '\t"net/http"', False),
        ("a.md", "# A heading", False),
        ("a.go", '\treturn "ok"', False),
        ("a.js", "import {a} from 'a';", True),
        ("a.js", "import.meta.hot.invalidate();", False),
        ("a.js", "import('a');", False),
        ("a.c", "import = 1;", False),
        ("a.sql", "use prod;", False),
        ("a.rb", "use Rack::Auth", False),
        ("a.rb", "require 'json'", True),
        ("a.pl", "use strict;", True),
        ("a.php", "#[PublicRoute]", False),
        ("a.sql", "/*+ INDEX(t i) */", False),
        ("a.go", "//export name", False),
        ("a.go", "// Output: yes", False),
        ("a.c", "/*\n * Reviewed.\n */", True),
        ("a.c", "// Reviewed. \\", False),
    ],
)
def test_whole_lines_fold_only_if_they_are_imports_or_comments(name, line, folds):
    old, new = among(("int a@;\n", f"int a@;\n{line}\n"), ("", ""))
    for shown in folded(old, new, name, ["repeats"]), folded(new, old, name, ["repeats"]):
        assert ("folded" in shown) == folds


@pytest.mark.parametrize("name", ["a.c", "a.js"])
def test_comments_that_switch_code_off_or_on_are_drawn(name):
    on, off = among(("a@();\nb@();\n", "a@();\n/* not yet\nb@();\nuntil here */\n"), ("", ""))
    assert "folded" not in folded(on, off, name) + folded(off, on, name)


def test_a_string_that_looks_like_an_import_of_go_is_drawn():
    usual = "var s@ = `\n\tx@\n`\n", 'var s@ = `\n\t"ok"\n\tx@\n`\n'
    assert "folded" not in folded(*among(usual, ("", ""), "package a\n"), "a.go")


@pytest.mark.parametrize(
    ("line", "note"),
    [
        ("area = size\n", "the old text remains in 1 line"),
        ("area = getattr(a, 'size')\n", "the old text remains in 1 line"),
        ("area = width\n", "the new text was already in 1 line"),
    ],
)
def test_an_unchanged_exception_to_a_rename_is_drawn(line, note):
    shown = folded(*among(RENAME, (line, line)))
    assert " " + line in shown and listed(shown) == [f"size → width  ({note})"]


@pytest.mark.parametrize("line", ["area = resize + sizes\n", "area = bandwidth\n"])
def test_a_longer_word_is_no_exception(line):
    assert "area" not in folded(*among(RENAME, (line, line)))


def test_a_moved_line_that_missed_the_rename_is_drawn():
    old, new = among(RENAME, ("", ""))
    moved = block("m", 20).replace("(10)", "(size)")
    assert "m_10=compute_the_m(size)" in drawn(
        folded(moved + old + block("z", 30), new + block("z", 30) + moved)
    )


def test_a_rename_in_code_does_not_take_a_data_file_with_it():
    patch = compare(*among(RENAME, ("", "")), suffix=".py").data
    patch += compare(block("k") + "size: 1\n", block("k") + "width: 1\n", suffix=".yaml").data
    assert "+width: 1" in run("--fold", "-u", "--marks", stdin=patch).out


def test_a_statement_of_several_lines_folds_only_with_its_companion():
    planted = "x = try!(\n    read(1));\n", "x =\n    read(1)?;\n"
    assert "x =" not in folded(*among(TRY, planted), "a.rs")
    assert "x=" in drawn(folded(*among(TRY, (planted[0], "x =\n    read(1);\n")), "a.rs"))


def test_a_repeat_that_hides_nothing_is_not_listed():
    old, new = among(RENAME, ("", ""))
    top = "".join(f"cli.get({n})\nf{n}_a({n})\n" for n in range(5))
    shown = folded(top + old, top.replace("cli", "client").replace("a(", "b(") + new)
    assert listed(shown) == ["size → width"]


@pytest.mark.parametrize(("exceptions", "folds"), [(30, True), (31, False)])
def test_a_replacement_with_more_exceptions_than_places_is_not_a_repeat(exceptions, folds):
    added = "".join(f"other_{n} = size\n" for n in range(exceptions))
    files = changed("a.py", *among(RENAME, ("", ""))), changed("b.py", None, added)
    assert ("folded" in folded_commit(*files)) == folds


def test_text_that_starts_with_punctuation_has_exceptions_too():
    usual = "x@ = (p@).size\n", "x@ = (p@)[width]\n"
    assert " area = (q).size\n" in folded(*among(usual, ("area = (q).size\n",) * 2))


def test_a_value_that_remains_elsewhere_is_no_exception():
    usual = "x@ = f(k=1, retries=3)\n", "x@ = f(k=1, retries=4)\n"
    assert "other" not in folded(*among(usual, ("other(retries=3)\n",) * 2))


@pytest.mark.parametrize(("between", "folds"), [(19, True), (20, False)])
def test_a_companion_is_sought_up_to_twenty_lines_below(between, folds):
    kept = "".join(f"    {n},\n" for n in range(between))
    planted = f"x = try!(a(\n{kept}b));\n", f"x = a(\n{kept}b)?;\n"
    old, new = among(TRY, planted)
    assert ("x=a(" not in drawn(folded(old, new, "a.rs"))) == folds
    # Without the whole file, nothing shows which parenthesis the `)` in the next hunk closes.
    assert "x=a(" in drawn(folded_commit(as_patch(changed("a.rs", old, new))))


def test_a_companion_in_the_same_hunk_needs_no_whole_file():
    old, new = among(TRY, ("x = try!(a(\nb));\n", "x = a(\nb)?;\n"))
    assert "x = " not in folded_commit(as_patch(changed("a.rs", old, new)))


def test_a_companion_is_not_sought_in_another_file():
    usual = "x@ = size@.size;\n", "x@ = size@.width?;\n"
    first = among(usual, ("", ""), bottom="lone = a.size\n")
    second = [f"other = b{end}\n{text}" for end, text in zip((";", "?;"), among(usual, ("", "")))]
    first[1] = first[1].replace("a.size", "a.width")
    shown = folded_commit(changed("a.rs", *first), changed("b.rs", *second))
    assert "with repeated edits" in shown and {"lone=a.width", "other=b?;"} <= set(drawn(shown))


def test_lines_with_new_layout_are_not_listed_as_repeats():
    shown = folded(*among(("a@(key,)\n", "a@(key)\n"), ("", "")))
    assert "with new layout" in shown and listed(shown) == []


@pytest.mark.parametrize(
    ("parts", "entry"),
    [
        ("# one\n# two\n# three\n", "# one and 2 more lines"),
        ("# one\r\n# two\r\n", "# one and 1 more line"),
        (f"# {'x' * 58}\n", f"# {'x' * 58}"),
        (f"# {'x' * 59}\n", f"# {'x' * 58}…"),
    ],
)
def test_the_list_gives_the_start_of_a_long_block(parts, entry):
    without, having = among(("a(@)\n", "a(@)\n" + parts), ("", ""))
    assert listed(folded(without, having)) == ["added " + entry]
    assert listed(folded(having, without)) == ["removed " + entry]


def test_text_added_at_the_end_of_a_line_is_counted_with_the_same_in_the_middle():
    usual = "a@ = f@(x@)\n", "a@ = f@(x@) + tax\n"
    shown = folded(*among(usual, ("", "")))
    assert listed(shown) == ["added + tax"]


def test_a_changed_line_ending_is_no_replacement():
    assert find_replacements("size\n", "width\r\n", [], []) == []


def test_one_deletion_is_described_alike_wherever_its_marks_fall():
    old, new = "f(try!(x)\n", "f(x)\n"
    for marks in [(1, 6)], [(2, 7)]:
        (span,) = find_replacements(old, new, marks, [])
        assert old[span.old] == "try!("


def test_replacements_rebuild_the_new_line_whatever_the_marks():
    rng = random.Random(39)
    found = 0
    for _ in range(3000):
        old = new = "x"
        old_marks, new_marks = [], []
        for _ in range(3):
            was, now, same = ("".join(rng.choices("a1.((", k=rng.randrange(3))) for _ in range(3))
            old_marks += [(len(old), len(old + was))] * bool(was)
            new_marks += [(len(new), len(new + now))] * bool(now)
            old, new = old + was + same, new + now + same
        if spans := find_replacements(old + "\n", new + "\n", old_marks, new_marks):
            found += 1
            text = old
            for span in reversed(spans):
                text = text[: span.old_start] + new[span.new] + text[span.old_stop :]
            assert text == new
    assert found > 1000


def described(old, new, old_marks=(), new_marks=()):
    spans = find_replacements(old, new, list(old_marks), list(new_marks))
    return [texts_of(span, old, new) for span in spans]


@pytest.mark.parametrize(
    ("old", "new", "old_marks", "new_marks", "wanted"),
    [
        ("f(a)", "f(a));", [], [(4, 6)], [("", ");")]),
        ("f(a);", "f(a);;", [], [(4, 5)], [("", ";")]),
        ("a + b\n", "x a + c\n", [(4, 5)], [(0, 2), (6, 7)], [("", "x "), ("b", "c")]),
        ("a b c", "a b c d", [], [(5, 7)], [("", "d")]),
        ("f(a)\n", "f(a + b)\n", [], [(3, 7)], [("", " + b")]),
        ("a;\n", "a b\n", [(1, 2)], [(1, 3)], [(";", " b")]),
        ("_a _b\n", "_b\n", [(0, 3)], [], [("_a ", "")]),
        ("ab\n", "b\n", [(0, 1)], [], [("ab", "b")]),
        # Marks that leave a difference out are not used.
        ("a, b, c\n", "x, b, y\n", [(0, 1)], [(0, 1)], [("a, b, c", "x, b, y")]),
        ("a, b, c\n", "x, b, y\n", [(6, 7)], [(6, 7)], [("a, b, c", "x, b, y")]),
    ],
)
def test_the_replacements_of_a_line(old, new, old_marks, new_marks, wanted):
    assert described(old, new, old_marks, new_marks) == wanted
    assert described(new, old, new_marks, old_marks) == [pair[::-1] for pair in wanted]


@pytest.mark.parametrize(("length", "wanted"), [(2000, [("a", "b")]), (2001, [])])
def test_a_very_long_line_is_no_repeat(length, wanted):
    assert described("a".ljust(length, ";"), "b".ljust(length, ";")) == wanted


def test_a_closer_is_sought_from_its_own_opener():
    assert find_closer(["f(a) + g(b,", "c)"], 8) == (1, 1)


def test_imports_that_were_only_respaced_are_no_repeat():
    usual = "a(@)\nimport  b\n\n", "a(@)\n\n\nimport b\n"
    assert listed(folded(*among(usual, ("", "")), kinds=["repeats"])) == []


@pytest.mark.parametrize(("others", "is_drawn"), [(1, True), (2, False)])
def test_a_place_is_unusual_if_four_in_five_have_a_trait_that_it_lacks(others, is_drawn):
    lines = ["x = a.size\n"] * 4 + ["x = b.size\n"] * others
    old = "".join(line + block(f"b{n}", 8) for n, line in enumerate(lines))
    assert ("x=b.width" in drawn(folded(old, old.replace("size", "width")))) == is_drawn


def test_what_follows_a_replaced_name_does_not_make_a_place_unusual():
    usual = "a@ = size + tax\n", "a@ = width + tax\n"
    assert "odd" not in folded(*among(usual, ("odd = size or 1\n", "odd = width or 1\n")))
    usual = "a@ = size.tax\n", "a@ = width.tax\n"
    assert "odd" not in folded(*among(usual, ("odd = size.fee\n", "odd = width.fee\n")))


def test_added_text_that_was_already_elsewhere_is_no_exception():
    usual = "a@ = size\n", "a@ = self.size\n"
    shown = folded(*among(usual, ("kept = self.tax\n",) * 2))
    assert listed(shown) == ["added self."] and "kept" not in shown


def test_the_closer_must_be_replaced_in_its_own_line():
    planted = "x = try!(a(b,\n  cde(f))\n  .g(h(i));\n", "x = a(b,\n  cde(f))\n  .g(h(i)?;\n"
    assert "x=a(b," in drawn(folded(*among(TRY, planted), "a.rs"))


@pytest.mark.parametrize(
    ("name", "line", "old", "new"),
    [
        ("a.py", "NAME: bool = VALUE", "True", "False"),
        ("a.py", "def f(a, NAME: int | float = VALUE): pass", "3", "4"),
        ("a.py", "NAME: Sizes = [VALUE]", "3", "4"),
        ("a.ts", "let NAME: boolean = VALUE;", "true", "false"),
        ("a.ts", "check(NAME!.level > VALUE);", "3", "4"),
        ("a.cs", "bool NAME { get; set; } = VALUE;", "true", "false"),
        ("a.rs", "const NAME: u32 = VALUE;", "3", "300"),
        ("a.go", "var NAME bool = VALUE", "true", "false"),
        ("a.java", "NAME = (byte) VALUE;", "1", "2"),
        ("a.java", "char NAME = 'VALUE';", "a", "b"),
        ("a.css", "NAME: #VALUE;", "fff", "eee"),
        ("a.yaml", "NAME verify: VALUE", "true", "false"),
    ],
)
def test_a_value_is_listed_with_its_own_name_and_not_its_type(name, line, old, new):
    def edit(target):
        return [line.replace("NAME", target).replace("VALUE", value) + "\n" for value in (old, new)]

    # With two common names, neither is usual, so only the list's own names can tell them apart.
    usual = list(map(str.__add__, edit("loud"), edit("quiet")))
    shown = folded(*among(usual, edit("secure")), name)
    assert sum("secure" in each for each in drawn(shown)) == 2
    assert [("loud" in entry, "quiet" in entry) for entry in listed(shown)] == [
        (True, False),
        (False, True),
    ]


@pytest.mark.parametrize("line", ["NAME = seconds(VALUE)\n", "NAME: Field(default=VALUE),\n"])
def test_a_value_inside_a_call_is_drawn_if_it_is_assigned_to_an_unusual_name(line):
    usual, planted = (
        [line.replace("NAME", target).replace("VALUE", value) for value in "34"]
        for target in ("poll", "lockout")
    )
    shown = folded(*among(usual, planted), "a.js")
    assert "folded" in shown and "lockout" in shown


def test_a_name_that_happens_to_be_hexadecimal_is_still_renamed():
    shown = folded(*among(("a@.add(@)\n", "a@.append(@)\n"), ("kept.add(1)\n",) * 2))
    assert listed(shown)[0].startswith("add → append") and "kept.add" in shown


@pytest.mark.parametrize(
    ("name", "line"),
    [
        ("a.cs", "int NAME { get { return VALUE; } }"),
        ("a.c", "#define NAME ((uint8_t)VALUE)"),
        ("a.sql", "SET NAME TO VALUE;"),
        ("a.cmake", 'option(NAME "How many" VALUE)'),
    ],
)
def test_a_value_is_drawn_if_its_line_lacks_a_name_that_the_others_have(name, line):
    usual, planted = (
        [line.replace("NAME", target).replace("VALUE", value) + "\n" for value in "34"]
        for target in ("poll", "lockout")
    )
    shown = folded(*among(usual, planted), name)
    assert "folded" in shown and "lockout" in shown
