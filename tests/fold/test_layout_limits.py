"""When a file is parsed for layout folds, when the parser gives up, and what a view then shows."""

import random
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
from layout_cases import analysed, unproved
from running import compare, run

from pydiffseq import diff
from pydiffseq.fold import layout
from pydiffseq.fold.layout import ParsedFile, parsing, pieces
from pydiffseq.fold.layout.grammars import GRAMMARS

TIGHT = "".join(f"send({n},alpha,beta);\n" for n in range(12))
SPACED = TIGHT.replace(",", ", ")


def view(old, new, name="a.js"):
    return diff(old, new).one_column(fold=["layout"], old_name=name, new_name=name)


def test_a_reformatted_file_is_folded_and_its_one_real_edit_is_drawn():
    assert "send" not in view(TIGHT, SPACED)
    shown = view(TIGHT, SPACED.replace("(0, alpha, beta)", "((0, alpha), beta)"))
    assert "+send((0," in shown and "send(9" not in shown


def test_blank_lines_are_folded_alone_but_not_inside_new_code():
    assert "send" not in view(TIGHT, TIGHT.replace("\n", "\n\n"))
    shown = view(TIGHT, "\n" * 20 + "b();\n" + TIGHT)
    assert shown.splitlines().count("+") == 20
    shown = view("\n" * 20 + "b();\n" + TIGHT, TIGHT)
    assert shown.splitlines().count("-") == 20


@pytest.mark.parametrize("step", [1, -1])
def test_blank_lines_in_new_code_are_drawn_even_between_folds(step):
    shown = view(*(TIGHT + "a();\n" * 3, SPACED + "a();\n" * 3 + "\n" * 20 + "b();\n")[::step])
    assert "send(0" not in shown and shown.splitlines().count("+" if step > 0 else "-") == 20


def broken_anywhere(items, rng):
    """Return a JSON list of these items, with line breaks and blank lines at random places."""
    gaps = (rng.choice(["", "\n", "\n", "\n", "\n\n"]) for _ in items)
    return "[" + "".join(f"{item},{gap}" for item, gap in zip(items, gaps)) + "0]\n"


@pytest.mark.parametrize("seed", range(4))
def test_a_list_of_repetitive_items_is_proved_wherever_its_lines_break(seed):
    rng = random.Random(seed)
    for _ in range(10):
        items = rng.choices("12", k=12)
        old, new = broken_anywhere(items, rng), broken_anywhere(items, rng)
        assert unproved("a.json", old, new, context=30) == []


@pytest.mark.parametrize("step", [1, -1])
def test_the_search_resumes_at_the_line_after_a_real_edit(step):
    new = SPACED.replace("send(5, alpha", "send(5, gamma")
    for added in "", "other();\n":
        edited = new.replace("send(9", added + "send(9")
        left = unproved("a.js", *(TIGHT, edited)[::step])
        expected = {"send(5,alpha,beta);\n", "send(5, gamma, beta);\n", added} - {""}
        assert set(left) == expected


def test_lines_that_are_split_or_joined_are_folded():
    split = TIGHT.replace(",", ",\n  ")
    assert "send" not in view(TIGHT, split) and "send" not in view(split, TIGHT)


def test_a_piece_may_span_lines_that_the_diff_matched_with_another_statement():
    old = "f(a,\nb,\nc)\ng(d, e,\nb,\nc,\nh)\n"
    new = "f(a, b, c)\ng(d,\ne,\nb,\nc)\n"
    assert unproved("a.py", "f(a,\nb\n)\ng(c)\n", "f(a, b)\ng(c\n)\n") == []
    assert unproved("a.py", "f(a, b)\ng(c\n)\n", "f(a,\nb\n)\ng(c)\n") == []
    assert "h)\n" in unproved("a.py", old, new)


def test_the_language_that_the_user_names_is_used():
    file = analysed("a.unknown", TIGHT, SPACED)
    named = file._replace(change=file.change._replace(language="javascript"))
    assert ParsedFile(file).proof is None and ParsedFile(file).area(0, 0, is_new=True) is None
    assert ParsedFile(file).language is None and ParsedFile(named).language == "javascript"


def test_a_patch_without_its_files_is_not_folded():
    patch = compare(TIGHT, SPACED, suffix=".js").data
    assert "send(9" in run("--fold=layout", "-y", stdin=patch).out


def test_a_file_whose_lines_are_not_all_known_has_no_proof(monkeypatch):
    file = analysed("a.js", TIGHT, SPACED)
    monkeypatch.setattr(type(file.change.lines), "whole", lambda _: None)
    assert ParsedFile(file).proof is None


def test_a_file_past_the_size_limit_is_not_folded(monkeypatch):
    monkeypatch.setattr(layout, "LARGEST_FILE", len(SPACED) - 1)
    assert "send(9" in view(TIGHT, SPACED) and "send(9" in view(SPACED, TIGHT)
    monkeypatch.setattr(layout, "LARGEST_FILE", len(SPACED))
    assert "send(9" not in view(TIGHT, SPACED)


def test_a_file_whose_top_was_cut_off_is_not_parsed():
    file = analysed("a.js", TIGHT, SPACED)
    cut = file.change._replace(content=file.change.content._replace(start=1))
    assert ParsedFile(file).proof and not ParsedFile(file._replace(change=cut)).proof


def test_a_line_that_gains_a_byte_order_mark_in_a_patch_is_drawn():
    file = analysed("a.json", "{}\n", "{ }\n")
    marked = file.change._replace(content=file.change.content._replace(new=["\ufeff{ }\n"]))
    folds = layout.HunkFolds(file.hunks[0])
    assert list(ParsedFile(file).proof.pieces(folds.hunk, folds.edits))
    assert not list(ParsedFile(file._replace(change=marked)).proof.pieces(folds.hunk, folds.edits))


def test_an_error_in_one_function_leaves_the_others_foldable():
    broken = "void g(void) {\n  x = @ ] ;\n}\n"
    old, new = (broken + "void f(void) {\n" + body + "}\n" for body in (TIGHT, SPACED))
    assert unproved("a.c", old, new) == []


@pytest.mark.parametrize(("lines", "is_imported"), [(2, False), (12, True)])
def test_a_grammar_is_imported_only_when_something_is_worth_folding(lines, is_imported):
    new = TIGHT.replace(",", ", ", 2 * lines)
    script = (
        f"import sys, pydiffseq; pydiffseq.diff({TIGHT!r}, {new!r})"
        ".one_column(fold=['layout'], old_name='a.js', new_name='a.js');"
        "print(*sorted(m for m in sys.modules if m.startswith('tree_sitter') and '.' not in m))"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, check=True)
    assert done.stdout.split() == [b"tree_sitter", b"tree_sitter_javascript"] * is_imported


def test_a_stalled_parser_is_stopped_in_any_thread(monkeypatch):
    assert "send" not in view(TIGHT * 20, SPACED * 20)
    monkeypatch.setattr(parsing, "_ALLOWANCE_SECONDS", -1)
    with ThreadPoolExecutor(1) as pool:
        assert "send" in pool.submit(view, TIGHT * 20, SPACED * 20).result()


@pytest.mark.parametrize(
    ("language", "source"),
    [
        ("java", b"class A { boolean b = " + b"a < " * 600),
        ("yaml", b"- " * 200 + b"a\n"),
        ("yaml", b"a: [\n"),
        ("python", b"x = " + b"(" * 500 + b")" * 500),
        ("python", b"x = " + b"a + " * 200_000 + b"a"),
        ("c", b"int a;\0"),
        ("c", b"// a\rint b;"),
    ],
    ids=["angles", "deep-yaml", "broken-yaml", "deep-python", "long-python", "nul", "cr"],
)
def test_input_that_a_parser_mishandles_gives_no_tree(language, source):
    assert parsing.parse(source, GRAMMARS[language]) is None


def test_a_tree_deeper_than_the_recursion_limit_is_read():
    old = "[" * 3000 + "1,2" + "]" * 3000 + "\n"
    assert unproved("a.json", old, old.replace(",", ", ")) == []


def test_one_long_line_is_matched_with_thousands_of_short_ones():
    old = "[" + ",".join(map(str, range(3000))) + "]"
    assert unproved("a.json", old, old.replace(",", ",\n  ") + "\n") == []


def test_failed_attempts_on_repetitive_lines_take_linear_work(monkeypatch):
    steps = []
    real = pieces.PieceFinder._is_on_diff
    monkeypatch.setattr(pieces.PieceFinder, "_is_on_diff", lambda *a: steps.append(a) or real(*a))
    # Each attempt matches every remaining line, because the parentheses never balance.
    edits = layout.HunkFolds(analysed("a.js", "a\n" * 300, " a\n" * 300).hunks[0]).edits
    old, new = pieces.Side(["a"] * 300), pieces.Side(["a"] * 300, [1] * 300)
    assert list(pieces.PieceFinder(edits, old, new).pieces()) == []
    assert 300 < len(steps) < 300 * 120


@pytest.mark.parametrize(
    ("name", "text", "free"),
    [
        ("a.js", "a(\nb, `c\nd`,\ne);\n", [True, True, False, True]),
        ("a.c", 'char *a = "b\\\nc";\n', [True, False]),
        ("a.js", "a\0\n", [False]),
        ("a.c", "int a = @ ];\n", [True]),
        ("a.cc", "#if A \\\n  + B\n#endif\nint a = @ ];\n", [True, False, True, False]),
        ("a.py", "a(\nb)\n", [False, False]),
        ("a.md", "a\n", [False]),
        ("a.sh", "a\n", [False]),
    ],
)
def test_which_lines_of_a_move_may_be_reindented(name, text, free):
    parsed = ParsedFile(analysed(name, "", text))
    assert [parsed.may_reindent(line, is_new=True) for line in range(len(free))] == free
    parsed = ParsedFile(analysed(name, text, ""))
    assert [parsed.may_reindent(line, is_new=False) for line in range(len(free))] == free


def test_code_is_told_from_strings_and_comments():
    line = "f('éé', /r/, <p>t</p>, k) // c\n"
    parsed = ParsedFile(analysed("a.jsx", "@ ] x ]\n", line))
    areas = [parsed.area(0, line.index(letter), is_new=True) for letter in "fértkc"]
    assert areas == ["code", "string", "string", "string", "code", "comment"]
    assert parsed.area(0, 2, is_new=False) is None
    assert ParsedFile(analysed("a.c", "", '#define A "b"\n')).area(0, 11, is_new=True) is None
    assert ParsedFile(analysed("a.md", "", "a\n")).area(0, 0, is_new=True) is None


def test_a_byte_order_mark_shifts_the_columns_of_the_first_line_only():
    line = "f('a')\n"
    file = analysed("a.js", "", line * 2)
    content = file.change.content._replace(new=["\ufeff" + line, line])
    parsed = ParsedFile(file._replace(change=file.change._replace(content=content)))
    assert [parsed.area(0, column, is_new=True) for column in (2, 3)] == ["code", "string"]
    assert [parsed.area(1, column, is_new=True) for column in (1, 2)] == ["code", "string"]


@pytest.mark.parametrize("is_new", [True, False])
def test_a_blank_line_beside_a_real_edit_gets_no_reason_to_be_hidden(is_new):
    sides = TIGHT + "a();\n" * 9, SPACED + "a();\n" * 9 + "\nb();\n"
    file = analysed("a.js", *sides[:: 1 if is_new else -1])
    hunks = list(map(layout.HunkFolds, file.hunks))
    layout.fold_layout(hunks, ParsedFile(file))
    assert [len(folds.reasons[is_new]) for folds in hunks] == [12, 0]
