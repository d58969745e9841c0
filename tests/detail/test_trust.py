"""The rules that let a reader trust the marks: what is not strong has not changed its meaning."""

import base64
import random
import re

import pytest
from looking import BODY, FILLER, changed_data, indented, lines_of, strong
from oracles import edited
from running import compare

from pydiffseq import diff

CODE = [
    *(BODY + indented(BODY)).splitlines(True),
    *("\n", "}\n", ")\n", "call(alpha, beta, gamma)\n", "call(alpha, beta,\n", "    gamma)\n"),
]


def marked(old, new, suffix=".py", field="changed"):
    """Each changed line, with its ranges in «»."""
    shown = []
    for line in lines_of(changed_data(old, new, suffix)):
        text = line["text"]
        for start, stop in reversed(line.get(field, [])):
            text = f"{text[:start]}«{text[start:stop]}»{text[stop:]}"
        if line["kind"] != "context":
            shown.append(text)
    return shown


def outside(line, field):
    text = line["text"]
    for start, stop in reversed(line.get(field, [])):
        text = text[:start] + text[stop:]
    return "".join(text.split())


def random_edits(seed, count):
    rng = random.Random(seed)
    for _ in range(count):
        old = rng.choices(CODE, k=rng.randint(1, 20))
        parts = re.findall(r"\w+|\W", "".join(edited(rng, old, CODE, 3)))
        yield "".join(old), "".join(edited(rng, parts, ["x", "\n", " ", "rows", "("], 3))


def test_what_is_unmarked_is_the_same_text_once_moves_are_put_back():
    for old, new in random_edits(21, 600):
        data = diff(old, new).to_dict(context=None)
        texts = []
        for side in "old", "new":
            moved = {
                move[f"{side}_start"] + offset
                for move in data["moves"] + data["edited_moves"]
                for offset in range(move.get("count") or move[f"{side}_count"])
            }
            lines = [line for line in lines_of(data) if line[side] and line[side] not in moved]
            texts.append("".join(outside(line, "changed") for line in lines))
        assert texts[0] == texts[1], (old, new)


def test_outside_their_emphasis_partners_are_equal():
    for old, new in random_edits(22, 400):
        lines = lines_of(diff(old, new).to_dict())
        added = {line["new"]: line for line in lines if line["kind"] == "added"}
        for line in lines:
            if line["kind"] == "removed" and line["partner"]:
                assert outside(line, "emphasis") == outside(added[line["partner"]], "emphasis")


def test_emphasis_is_against_the_partner_and_changed_is_against_the_block():
    old, new = "call(alpha, beta, gamma)\n", "call(alpha, beta,\n     gamma)\n"
    assert marked(old, new, field="emphasis")[0] == "call(alpha, beta,« gamma)»"
    assert strong(old, new) == ([], [])


def test_a_line_keeps_its_own_edit():
    old = "    # compression.codecs on old versions\n    import compat as codecs\n"
    old += "for it in codecs.registered_names(strict=True):\n"
    new = "for it in compression.codecs.registered_names(strict=True):\n"
    assert marked(old, new)[2:] == [
        "for it in codecs.registered_names(strict=True):",
        "for it in «compression.»codecs.registered_names(strict=True):",
    ]
    assert marked("run(build(step), label)\n", "action = build(step)\nrun(action, label)\n") == [
        "run(«build(step)», label)",
        "«action = build(step)»",
        "run(«action», label)",
    ]
    new = 'version = "3.1"\n\nname = "added"\nversion = "2.0"\n'
    assert marked('version = "3.0"\n', new)[:2] == ['version = "3.«0»"', 'version = "3.«1»"']


@pytest.mark.parametrize(
    ("suffix", "old", "new", "expected"),
    [
        (".py", "     * qty\n     * (1 + tax))\n", "     * qty (1 + tax))\n", (["*"], [])),
        (
            ".js",
            "x = (a\n   * qty\n   * (1 + tax))\n",
            "x = (a\n   * qty (1 + tax))\n",
            (["*"], []),
        ),
        (".py", "x = (a\n  > low\n  > high)\n", "x = (a\n  > low high)\n", ([">"], [])),
        (".md", "  * milk\n  * eggs\n", "  * milk eggs\n", (["*"], [])),
        (".text", "  * milk\n  * eggs\n", "  * milk eggs\n", (["*"], [])),
        (".md", "# Milk\n# Eggs\n", "# Milk Eggs\n", (["#"], [])),
        (".c", "#if A\n#endif\n", "#if A endif\n", (["#"], [])),
        (".c", "/* one two\n * three four\n */\n", "/* one\n * two three four\n */\n", ([], [])),
        (".md", "###Security\n", "### Security\n", ([], [""])),
        (".py", "###Security\n", "### Security\n", ([], [""])),
        (".tsv", "7\ta, b, c, d\tok\n", "7\ta, b, c, e\tok\n", (["a, b, c, d"], ["a, b, c, e"])),
    ],
)
def test_only_a_true_leader_is_layout(suffix, old, new, expected):
    assert strong(old, new, suffix) == expected


@pytest.mark.parametrize("suffix", [".csv", None])
def test_each_changed_cell_is_marked(suffix):
    old, new = "7,12.50,New York,ok\n", "7,12.75,New Jersey,ok\n"
    assert strong(old, new, suffix) == (["12.50", "New York"], ["12.75", "New Jersey"])


@pytest.mark.parametrize(
    ("suffix", "opener"), [(".c", "//"), (".py", "#"), (".sql", "--"), (None, "//"), (None, "#")]
)
def test_a_word_that_enters_or_leaves_a_comment_is_strong(suffix, opener):
    rng = random.Random(23)
    statements = [line.strip() for line in BODY.splitlines()]
    for _ in range(30):
        first, second = rng.sample(statements, 2)
        comment = f"{rng.choice(['', first + ' '])}{opener} a note"
        apart, joined = f"{comment}\n{second}\n", f"{comment} {second}\n"
        for old, new in (apart, joined), (joined, apart):
            for stretches in strong(old, new, suffix):
                assert second in stretches[-1]


def test_an_opener_inside_a_string_opens_no_comment():
    assert strong('f("a # b",\n  rest)\n', 'f("a # b", rest)\n', ".py") == ([], [])


def marked_indentation(old, new):
    return {line.strip("«» ") for line in marked(old, new) if re.match(" *« +»", line)}


@pytest.mark.parametrize("has_moved", [False, True])
def test_only_a_line_that_shifts_unlike_its_neighbours_has_its_indentation_marked(has_moved):
    rng = random.Random(24)
    for _ in range(40):
        lines = [f"{' ' * rng.choice([4, 8])}step_{number}(argument)\n" for number in range(7)]
        shift = rng.choice([0, 4, 8] if has_moved else [0, 8, 12])
        shifted = [" " * shift + line for line in lines]
        odd = rng.randrange(1, 7)
        with_odd = [*shifted]
        with_odd[odd] = rng.choice(["    " + shifted[odd], shifted[odd][4:]])
        for block, expected in (shifted, set()), (with_odd, {lines[odd].strip()}):
            new = FILLER + "".join(block) if has_moved else "".join(block) + FILLER
            found = marked_indentation("".join(lines) + FILLER, new)
            assert {text.replace("»", "").strip() for text in found} == expected


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("start()\nstop()\n", "start()\nif done:\n    stop()\n"),
        ("a:\n  b:\n    c: 1\n  d: 2\n", "a:\n    b:\n        c: 1\n    d: 2\n"),
        ("if a:\n  one()\n\n  two()\n", "if a:\n    one()\n\n    two()\n"),
        ("call(first,\n     second)\n", "recall(first,\n       second)\n"),
    ],
)
def test_indentation_that_has_an_explanation_stays_quiet(old, new):
    assert not marked_indentation(old, new)


def test_a_key_that_leaves_its_parent_in_a_move():
    block = "server:\n  options:\n    timeout_seconds: 30\n{}retries_allowed: 5\n"
    shown = marked(block.format("    ") + FILLER, FILLER + block.format("  "), ".yml")
    assert [line for line in shown if "«" in line] == ["  «  »retries_allowed: 5"]


@pytest.mark.parametrize("view", ["-y", "--color=always", "--words", "--html"])
def test_the_middle_of_a_replaced_image_is_folded(view):
    images = (base64.b64encode(random.Random(seed).randbytes(30_000)).decode() for seed in (1, 2))
    old, new = (f'  "image/png": "{image}",\n' for image in images)
    shown = compare(old, new, view, "-W400").out
    assert shown.count("39,920 changed characters elided") == 2 and len(shown) < 10_000
    assert len(compare(old, new, view, "--whole-file").out) > 80_000
    assert "39,920 changed" in compare("{\n", "{\n" + new, view, "-W200").out


@pytest.mark.parametrize(
    ("suffix", "old", "new"),
    [
        (".js", "expect«True»(«isLocked»);", "expect«False»(«wasForced»);"),
        (".py", "«return total»", "«raise Stop(why)»"),
        (".py", "f(retry_upload_on_«4xx»_status)", "f(retry_upload_on_«5xx»_status)"),
        (".js", "f(retryUploadOn«Client»Error)", "f(retryUploadOn«Server»Error)"),
        (".py", "f(default_upload_retry_«limit»)", "f(default_upload_retry_«time_limit»)"),
        (".py", "f(«retry_upload», 1)", "f(«retry_download», 1)"),
        (".py", "f(«get_id», 1)", "f(«set_id», 1)"),
        (".json", '{"cpu":  4, "ram": «8»}', '{"cpu":     4, "ram": «9»}'),
        (".py", 'x = "a« »b"', 'x = "a«  »b"'),
        (".py", 'x = """\na« »b\n"""', 'x = """\na«  »b\n"""'),
        (".c", "free(rows); // «now»", "«/* »free(rows); «*/ »// «later»"),
    ],
)
def test_what_is_strong(suffix, old, new):
    bare = (re.sub("[«»]", "", text) + "\n" for text in (old, new))
    expected = [
        line for text in (old, new) for line in text.split("\n") if "«" in line or "\n" not in text
    ]
    assert marked(*bare, suffix) == expected


def test_only_a_long_rewritten_block_is_all_pale():
    short = compare("a\nreturn total\n", "a\nraise Stop(why)\n", "--marks").out
    assert "-return total\n ^^^^^^^^^^^^\n" in short
    assert "^" not in compare("a\n" + BODY, "a\n" + FILLER, "--marks").out


def test_code_is_not_matched_into_a_new_block_comment():
    new = "/* Doubling pool->capacity overflowed. */\nsize = next_size(pool) * 2;\n"
    old_line, *_ = marked("size = pool->capacity * 2;\n", new, ".c")
    assert re.search("«[^»]*capacity»", old_line)


def test_a_line_dropped_from_a_moved_block_has_carets():
    moved = BODY.replace("return", "require_login(order)\nreturn")
    shown = compare(moved + FILLER, FILLER + BODY, "--marks").out
    assert "moved to" in shown and "-require_login(order)\n " + "^" * 20 in shown


def test_harmless_spacing_is_faint():
    shown = compare('"cpu":  4,\n', '"cpu":    4,\n', "--marks", suffix=".json").out
    assert '+"cpu":····4,' in shown and "^" not in shown
    old = "def f():\n    return 1\n\ndef g():\n    if a:\n        b()\n    c()\n"
    new = old.replace("    ", "  ")
    assert "«" not in "".join(marked(old, new))
    assert "«" in "".join(marked(old, new.replace("  c()", "c()")))
    assert marked("if a:\n    b()\n", "if a:\nb()\n")[0] == "«    »b()"


def test_a_brace_is_not_both_context_and_moved():
    block = "first_call(alpha, beta, gamma);\n},\nsecond_call(delta, epsilon, zeta);\n"
    data = diff(block + FILLER, "},\n" + FILLER + block).to_dict()
    context = {line["old"] for line in lines_of(data) if line["kind"] == "context"}
    for move in data["moves"]:
        assert context.isdisjoint(range(move["old_start"], move["old_start"] + move["count"]))
    assert len(data["moves"]) == 2
