"""--fold: what each kind folds, what it must not, and that the counts add up."""

import ast
import random
import re

import pytest
from looking import BODY, FILLER
from running import ROOT, compare, picture, run, shell, write

from pydiffseq import diff

CALLS = "".join(f"value_{n} = cli.get({n}, limit)\n" for n in range(12))
RENAMED = CALLS.replace("cli.", "client.")


def folded(old, new, name="a.py", kinds=True):
    """The one-column view, whose totals are checked against the patch."""
    change = diff(old, new)
    shown = change.one_column(fold=kinds, old_name=name, new_name=name, width=500)
    if totals := re.search(r"(?m)^(\d+) changed lines? shown; folded: (.*)", shown):
        counts = int(totals[1]), *map(int, re.findall(r"\d+", totals[2]))
        assert sum(counts) == change.added + change.removed
        in_rows = re.findall(r"(\d+) lines? (?:with|that)", shown)
        assert sum(map(int, in_rows)) == sum(counts[1:])
    return shown


def drawn(shown):
    """The changed lines that are on the screen, without their spacing."""
    lines = re.findall(r"(?m)^(?!--- |\+\+\+ )[-+](.*)", shown)
    return [re.sub(r"[\s·→]", "", line) for line in lines]


def commit(git, files):
    for name, text in files.items():
        write(name, text)
    git("add", "-A")
    git("commit", "-qm", "change")


def test_the_screen(golden):
    for name, layout in ("wide", "-yW110"), ("narrow", "-uW60"):
        patch = (ROOT / "fixtures/rename.patch").read_bytes()
        flags = "--fold", layout, "--color=always", "--theme=dark"
        golden(f"fold-{name}.txt", run(*flags, stdin=patch, COLORTERM="truecolor").out)


def test_a_repeat_is_listed_and_its_first_place_and_its_exception_are_drawn():
    shown = folded(CALLS, RENAMED.replace("(7, limit", "(7, None"))
    assert shown.startswith("repeated 12 times in 1 file:  cli → client\n")
    assert [line[:7] for line in drawn(shown)] == ["value_0", "value_0", "value_7", "value_7"]
    assert shown.endswith("4 changed lines shown; folded: 20 repeated\n")


def test_four_times_is_no_repeat_and_nothing_is_said():
    old, new = ("".join(text.splitlines(True)[:4]) for text in (CALLS, RENAMED))
    assert compare(old, new, "-y", "--fold") == compare(old, new, "-y")


def test_a_whole_line_that_is_added_again_and_again():
    old = "".join(f"def test_{n}():\n    check({n})\n\n\n" for n in range(6))
    shown = folded(old, old.replace("():\n", "():\n    prepare()\n"))
    assert "added prepare()" in shown and drawn(shown) == ["prepare()"]


def test_a_move_keeps_its_first_line_and_its_edits():
    shown = folded(BODY + FILLER, FILLER + BODY.replace("target", "backup"))
    assert "moved to" in shown and "moved from" in shown
    first = "rows=fetch(table,limit)"
    assert drawn(shown) == [first, "store(row,target)", first, "store(row,backup)"]


PROSE = "The quick brown fox jumps over\nthe lazy dog and sits down.\n"
REWRAPPED = "The quick brown fox jumps\nover the lazy dog and sits down.\n"


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("a.py", "x = f(a, b)\n", "x = f(\n    a,\n    b\n)\n"),
        (
            "a.py",
            "def f():\n    if a:\n        b()\n    c()\n",
            "def f():\n  if a:\n    b()\n  c()\n",
        ),
        ("a.py", "# one two\n# three four\n", "# one\n# two three four\n"),
        ("a.c", "/* one two\n * three */\nint a;\n", "/* one\n * two three */\nint a;\n"),
        ("a.c", "void f() {\n  g(a, b);\n}\n", "void f()\n{\n\tg(a,\n\t  b);\n}\n"),
        ("a.js", "f(a, b + c);\n", "f(a,\n  b +\n  c);\n"),
        ("a.go", "f(a, b)\n", "f(a,\n\tb)\n"),
        ("a.json", '{"a": [1, 2]}\n', '{\n  "a": [\n    1,\n    2\n  ]\n}\n'),
        ("a.yaml", "a:\n    b:\n        c: 1\n", "a:\n  b:\n    c: 1\n"),
        ("a.md", PROSE, REWRAPPED),
        ("a.txt", PROSE, REWRAPPED),
    ],
)
def test_layout_that_folds(name, old, new):
    shown = folded(old, new, name)
    assert "with new layout" in shown and not drawn(shown)


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("a.py", 'x = "a b"\n', 'x = "a  b"\n'),
        ("a.py", 'x = """\na\nb\n"""\n', 'x = """\n  a\n  b\n"""\n'),
        ("a.py", "if a:\n    b()\nc()\n", "if a:\n    b()\n    c()\n"),
        ("a.py", "if a:\n    b()\n" + CALLS, "if a:\n    b()\n" + re.sub("(?m)^v", "    v", CALLS)),
        ("a.py", "x = a + b\n", "x = a\n+ b\n"),
        ("a.py", "f()  # why\ng()\n", "f()  # why g()\n"),
        ("a.py", "# why\ng(a, b)\n", "# why g(a, b)\n"),
        ("a.py", "f(a,  # noqa\n  b)\n", "f(a,\n  # noqa\n  b)\n"),
        ("a.yaml", "a:\n  b: 1\nc: 2\n", "a:\n  b: 1\n  c: 2\n"),
        ("a.yaml", "a:\n    b:\n    c: 2\n", "a:\n  b:\n    c: 2\n"),
        ("a.yaml", "- a:\n  b: 2\n", "- a:\n    b: 2\n"),
        ("a.yaml", "run: |\n  if a:\n    b\n", "run: |\n  if a:\n      b\n"),
        ("Makefile", "all:\n\techo a\n", "all:\n    echo a\n"),
        (
            "a.js",
            "function f() {\n  return a + b;\n}\n",
            "function f() {\n  return\n    a + b;\n}\n",
        ),
        ("a.js", "g(() => {\n  return a;\n});\n", "g(() => {\n  return\n  a;\n});\n"),
        ("a.js", "x = `a\nb`;\n", "x = `a\n  b`;\n"),
        ("a.js", "x = /a b/;\n", "x = /a  b/;\n"),
        ("a.go", "var (\n\ta\n\tb\n)\n", "var (\n\ta b\n)\n"),
        ("a.c", "#define A 1\nint b;\n", "#define A 1 int b;\n"),
        ("a.c", "#define F(x) x\n", "#define F (x) x\n"),
        ("a.c", "x = a + +b;\n", "x = a ++b;\n"),
        ("a.css", "a .b { top: 0 }\n", "a.b { top: 0 }\n"),
        ("a.md", "- one two\n- three\n", "- one two - three\n"),
        ("a.md", "# Title\ntext here\n", "# Title text here\n"),
        ("a.md", PROSE, PROSE.replace("over\n", "over\n\n")),
        ("a.md", "```\na b\n```\n", "```\na\nb\n```\n"),
        ("requirements.txt", "flask\nrequests\n", "flask requests\n"),
        ("a.sh", "rm a\nb\n", "rm a b\n"),
        ("a.unknown", "a\n  b\n", "a\n    b\n"),
    ],
)
def test_layout_that_can_carry_meaning_is_drawn(name, old, new):
    assert "folded" not in folded(old, new, name)


def test_a_hunk_that_may_start_in_a_string_is_drawn():
    old = "x = `\n" + FILLER + "a b\n" + FILLER + "`;\n"
    patch = compare(old, old.replace("a b", "  a b"), suffix=".js").data
    assert "folded" not in run("--fold", "-y", stdin=patch).out


@pytest.mark.parametrize(("above", "folds"), [("#define A \\\n", False), ("int z;\n", True)])
def test_a_macro_that_starts_above_the_hunk_is_seen(above, folds):
    start = "int y;\n\n" + above
    done = compare(start + "a;\nb;\n", start + "a; b;\n", "--fold", "-yU0", suffix=".c")
    assert ("folded" in done.out) == folds


def test_a_line_that_shifts_inside_a_move_is_drawn():
    shown = folded(BODY + FILLER, FILLER + BODY.replace("log.info", "    log.info"))
    assert "log.info('copied%drows',len(rows))" in drawn(shown)


FUNCTIONS = "".join(
    f"def step_{n}(cli, rows):\n    if rows == {n}:\n        cli.send('a b', rows)\n"
    f"    total = combine(rows, {n})\n    return total\n\n"
    for n in range(8)
)
MECHANICAL = {
    "repeats": lambda text: text.replace("cli", "client"),
    "moves": lambda text: "".join(text.partition("def step_5")[i] for i in (1, 2, 0)),
    "layout": lambda text: text.replace("    ", "  "),
}
NEEDLES = [
    ("==", "!="),
    ("a b", "a  b"),
    ("rows", "cols"),
    (r"\d", "99"),
    (r"\)", ", 1)"),
    ("return ", "return -"),
    (r"^( +)total =", r"\1\1total ="),
    (r"^ +return", "return"),
]


@pytest.mark.parametrize("kind", MECHANICAL)
def test_one_different_edit_in_a_mechanical_change_is_always_drawn(kind):
    rng = random.Random(31)
    lines = MECHANICAL[kind](FUNCTIONS).splitlines(True)
    assert len(drawn(folded(FUNCTIONS, "".join(lines)))) < 8
    for _ in range(150):
        pattern, replacement = rng.choice(NEEDLES)
        at = rng.choice([at for at, line in enumerate(lines) if re.search(pattern, line)])
        needle = re.sub(pattern, replacement, lines[at], count=1)
        new = "".join([*lines[:at], needle, *lines[at + 1 :]])
        shown = folded(FUNCTIONS, new)
        # The diff may match the needle with a line that the old text has, and draw that instead.
        assert "".join(needle.split()) in drawn(shown) or needle in FUNCTIONS, (needle, shown)


HEADER = "// Code generated by a tool. DO NOT EDIT.\n"


@pytest.mark.parametrize("way", ["git show | pydiffseq", "git -c diff.external=pydiffseq diff @^"])
def test_whole_files(git, way, monkeypatch):
    monkeypatch.setenv("PYDIFFSEQ_OPTIONS", "--fold -y")
    reasons = {
        "go.sum": "a lock file",
        "app.min.js": "minified",
        "lib/vendor/a.go": "vendored",
        "made.go": "its header says that it is generated",
        "named.pb": "named in git's attributes",
    }
    shown_files = ["exempt/yarn.lock", "gains.go", "newly.dat"]
    attributes = "*.pb linguist-generated\nexempt/* -linguist-generated\n"
    tops = dict.fromkeys([*reasons, *shown_files], "") | {"made.go": HEADER}
    commit(
        git,
        {n: f"{top}{FILLER}old\n" for n, top in tops.items()}
        | {".gitattributes": attributes, "gone": BODY},
    )
    git("rm", "-q", "gone")
    tops["gains.go"] = HEADER
    new = {name: f"{top}{FILLER}new in {name}\n" for name, top in tops.items()}
    commit(git, new | {".gitattributes": attributes + "*.dat linguist-vendored\n"})
    shown = shell(way).out
    for name, reason in reasons.items():
        assert f"{name} +1 -1: {reason} " in shown and f"new in {name}" not in shown
    assert all(f"new in {name}" in shown for name in shown_files)
    assert "gone +0 -6: file deleted" in shown and "fetch" not in shown


def test_a_file_that_moves_into_vendor_is_drawn(git):
    commit(git, {"a.go": FILLER})
    git("rm", "-q", "a.go")
    commit(git, {"vendor/a.go": FILLER + "evil()\n"})
    assert "evil()" in run("--fold", "-y", stdin=git("show")).out


def test_each_commit_is_counted_on_its_own(git):
    for text in CALLS, RENAMED, RENAMED + "more\n":
        commit(git, {"a.py": text, "b.py": text})
    shown = run("--fold", "-y", stdin=git("log", "-p", "-2")).out
    assert shown.count("folded") == 1 and "repeated 24 times in 2 files" in shown
    assert picture(shown).endswith("2 changed lines shown; folded: 46 repeated\n")


@pytest.mark.parametrize("flags", [[], ["--json"], ["--stat"], ["-q"], ["-y", "--no-fold"]])
def test_what_it_has_no_effect_on(flags):
    plain = compare(CALLS, RENAMED, *flags)
    assert compare(CALLS, RENAMED, *flags, PYDIFFSEQ_OPTIONS="--fold") == plain
    patch = compare(CALLS, RENAMED).data
    assert run("--color-only", "--fold", stdin=patch) == run("--color-only", stdin=patch)


def test_kinds_are_chosen_by_name():
    assert "folded" not in compare(CALLS, RENAMED, "-y", "--fold=moves,layout").out
    assert "folded" in compare(CALLS, RENAMED, "-y", "--fold=repeats").out
    done = compare(CALLS, RENAMED, "--fold=all")
    assert done.status == 2 and "choose from repeats, moves" in done.err
    with pytest.raises(ValueError, match="not a kind of fold"):
        diff("a", "b").html(fold=["move"])


def test_conflicts_are_never_folded():
    write("go.sum", f"<<<<<<< a\n{CALLS}=======\n{RENAMED}>>>>>>> b\n")
    assert run("--conflicts", "--fold", "go.sum") == run("--conflicts", "go.sum")


def test_python_that_is_folded_whole_has_the_same_syntax_tree():
    rng = random.Random(32)
    old = FUNCTIONS[:400].rpartition("def ")[0] + 'x = f(a, [b, c],  # why\n      """d\n  e""")\n'
    folded_whole = 0
    for _ in range(600):
        parts = re.split(r"(\s+|\b)", rng.choice([old, old.replace("    ", "  ")]))
        at = rng.randrange(1, len(parts), 2)
        parts[at] = rng.choice(["", " ", "  ", "\n", "\n  ", "\n    ", "\n\t", "\n\n", " \\\n"])
        new = "".join(parts)
        if "\n0 changed lines shown" in folded(old, new):
            folded_whole += 1
            assert ast.dump(ast.parse(new)) == ast.dump(ast.parse(old)), new
    assert folded_whole > 50
