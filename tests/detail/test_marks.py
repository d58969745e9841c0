"""What the views count as changed."""

import json
import random
import re
import textwrap
from collections import Counter

import pytest
from looking import BODY, FILLER, indented, lines_of, rows, strong
from oracles import edited
from running import compare, picture

from pydiffseq import diff
from pydiffseq.detail.words import matching


def emphasised(old, new, **options):
    lines = diff(old + "\n", new + "\n", **options).to_dict()["hunks"][0]["lines"]
    return [[line["text"][start:stop] for start, stop in line["emphasis"]] for line in lines]


def test_a_call_that_is_split_over_lines():
    old = 'total = price(basket, discount=0.10, currency="EUR")\n'
    new = 'total = price(\n    basket,\n    discount=0.15,\n    currency="EUR",\n)\n'
    assert strong(old, new) == (["10"], ["15", ","])
    assert strong(new, old) == (["15", ","], ["10"])
    assert strong(old, new + "if total:\n") == (["10"], ["15", ",", "if total:"])
    new = new.replace('"EUR"', "home") + "if total:\n"
    assert strong(old, new) == (["10", '"EUR"'], ["15", "home,", "if total:"])


@pytest.mark.parametrize("prefix", ["#", "    //", " *", ">", "--", "///", "> >"])
def test_a_rewrapped_comment(prefix):
    old = "The cache is never flushed while a reader holds\nthe lock, so that it sees one state\nall along.\n"  # noqa: E501
    new = "The cache is always flushed while\na reader holds the lock, so\nthat it sees one state all\nalong.\n"  # noqa: E501
    old, new = (re.sub("(?m)^(?=.)", prefix + " ", text) for text in (old, new))
    assert strong(old, new) == (["never"], ["always"])
    assert re.findall(r"\[-.*?-]|{\+.*?\+}", diff(old, new).words()) == ["[-never-]", "{+always+}"]


@pytest.mark.parametrize("above", ["", "# A comment.\n"])
def test_commenting_out_is_strong(above):
    old, new = above + "check(row)\nsave(row)\n", above + "# check(row)\n# save(row)\n"
    assert strong(old, new) == ([], ["#", "#"])
    assert diff(new, old).words().count("[-#") == 2


def test_code_that_joins_a_comment_is_strong():
    assert strong("# Not yet.\nlaunch(rocket)\n", "# Not yet. launch(rocket)\n") != ([], [])


def test_lines_that_are_indented_sit_opposite_themselves():
    old, new = "if done:\n    stop()\n" + BODY, "if done:\n    stop()\nelse:\n" + indented(BODY)
    assert strong(old, new) == ([], ["else:"])
    for left, right in rows(old, new)[3:]:
        assert left[1:].strip() == right[1:].strip(" ·") and "····" in right


def test_a_closing_brace_stays_with_its_block():
    loop = "for (row : rows) {\n    check(row);\n}\n"
    shown = rows(f"start();\n{loop}end();\n", f"start();\nif (ok) {{\n{indented(loop)}}}\nend();\n")
    assert shown[4:6] == [("- }", "+ ····}"), ("", "+ }")]


def test_a_lock_file():
    def locked(**versions):
        entry = '[[package]]\nname = "{}"\nversion = "{}"\nsource = "registry"\n\n'
        return "".join(entry.format(*item) for item in versions.items())

    old = locked(alpha="1.0", beta="2.0", delta="3.0", omega="5.0")
    new = locked(alpha="1.0", delta="3.1", gamma="4.0", omega="5.0")
    shown = rows(old, new)
    assert ('- name = "beta"', "") in shown and ("", '+ name = "gamma"') in shown
    assert ('- version = "3.0"', '+ version = "3.1"') in shown


@pytest.mark.parametrize(
    ("old", "new", "suffix", "expected"),
    [
        ("x = f(a)\n", "x = f(b)\nprint(x)\n", None, (["a"], ["b", "print(x)"])),
        ("color: #1a2b3c;\n", "color: #1a2b4d;\n", None, (["#1a2b3c"], ["#1a2b4d"])),
        ("7,2025-01-31,open\n", "7,2025-02-28,open\n", ".csv", (["2025-01-31"], ["2025-02-28"])),
        ("7,New York,1.25\n", "7,New Delhi,1.25\n", ".csv", (["New York"], ["New Delhi"])),
    ],
)
def test_what_is_strong(old, new, suffix, expected):
    assert strong(old, new, suffix) == expected


def test_a_change_of_order_is_marked():
    assert all(strong("x = a - b\n", "x = b - a\n"))


@pytest.mark.parametrize("view", ["-y", "--color=always", "--words", "--html", "--json"])
@pytest.mark.parametrize(
    ("old", "new", "name"),
    [
        ("pay(user)\n", "p\u0430y(user)\n", "CYRILLIC SMALL LETTER A"),
        ("pay\n", "p\u0430y\n", "CYRILLIC SMALL LETTER A"),
        ("a caf\xe9 here\n", "a cafe\u0301 here\n", "COMBINING ACUTE ACCENT"),
    ],
)
def test_look_alikes_are_named(view, old, new, name):
    assert name in compare(old, new, view, "-W300").out


def test_every_word_that_is_not_strong_has_a_counterpart():
    rng = random.Random(13)
    pool = (BODY + indented(BODY) + FILLER + "\n}\n").splitlines(True)
    for _ in range(300):
        old = rng.choices(pool, k=rng.randint(1, 25))
        texts = "".join(old), "".join(edited(rng, old, pool, 4)).replace(", ", ",\n", 1)
        shown = picture(diff(*texts).side_by_side(width=200, context=None)).splitlines()[2:]
        for side, text in enumerate(texts if all(texts) and shown else ()):
            halves = (row.split("│")[side].lstrip() for row in shown if "│" in row)
            numbers = [int(half.split()[0]) for half in halves if half[:1].isdigit()]
            assert numbers == list(range(1, text.count("\n") + 1))
        pale = {"removed": Counter(), "added": Counter(), "context": Counter()}
        for line in lines_of(diff(*texts).to_dict()):
            text = line["text"]
            for start, stop in line.get("changed", ()):
                text = text[:start] + " " * (stop - start) + text[stop:]
            pale[line["kind"]].update(re.findall(r"[^\W_]+", text))
        for kind, other in ("removed", texts[1]), ("added", texts[0]):
            assert pale[kind] <= Counter(re.findall(r"[^\W_]+", other))


def test_ranges_ascend_within_their_line_whatever_the_white_space():
    rng = random.Random(5)
    pool = ["a", "word ", "(", " ", "\n", "\n    ", "\t", "\r\n", "\xa0", "\f", "\u200d", "# "]
    for _ in range(1500):
        parts = rng.choices(pool, k=12)
        for line in lines_of(diff("".join(parts), "".join(edited(rng, parts, pool, 2))).to_dict()):
            for ranges in line["emphasis"], line.get("changed", []):
                edges = [0, *(edge for both in ranges for edge in both), len(line["text"])]
                assert edges == sorted(edges) and all(start < stop for start, stop in ranges)


@pytest.mark.parametrize("old_width", [72, 10_000])
@pytest.mark.parametrize("between", [" ", "\n\n"])
def test_rewrapping_a_long_document_changes_only_its_edited_words(old_width, between):
    rng = random.Random(3)
    pool = ["the", "of", "a"] * 300 + ["".join(rng.choices("abcdefg", k=6)) for _ in range(2000)]
    paragraphs = [rng.choices(pool, k=90) for _ in range(200)]

    def document(word, width):
        for words in paragraphs[10::60]:
            words[45] = word
        parts = between.join(map(" ".join, paragraphs)).split("\n")
        return "".join(textwrap.fill(part, width) + "\n" for part in parts)

    old, new = document("NEVER", old_width), document("ALWAYS", 90)
    assert strong(old, new) == (["NEVER"] * 4, ["ALWAYS"] * 4)
    marked = re.findall(r"\[-.*?-\]|\{\+.*?\+\}", diff(old, new).words())
    assert marked == ["[-NEVER-]", "{+ALWAYS+}"] * 4


def test_indenting_minified_data_changes_only_its_edited_value():
    items = [{"id": number, "price": 7} for number in range(3000)]
    old = json.dumps(items) + "\n"
    items[2000]["price"] = 8
    assert strong(old, json.dumps(items, indent=2) + "\n") == (["7"], ["8"])


@pytest.mark.parametrize(
    ("suffix", "old", "new", "removed", "added"),
    [
        (".csv", '{},"a, b","May",x,y', '{},"a, b","June",x,y', ['"May"'], ['"June"']),
        (".csv", '{},"a, b",x,y,z', '{},"a, c",x,y,z', ['"a, b"'], ['"a, c"']),
        (".csv", "{},10,x", "{},EUR,10,x", [], ["EUR,"]),
        (".csv", "{},10,x,EUR", "{},10,x", [",EUR"], []),
        (".log", "request {} is done", "[job] request {} is done", [], ["[job]"]),
        (".log", "1 job[2] got {} in 3 ms ok", "4 job[5] got {} in 6 ms ok", [*"123"], [*"456"]),
        (".log", "job {} is red hot now", "job {} is very red now", ["hot"], ["very"]),
    ],
)
def test_the_same_edit_in_each_of_many_lines(suffix, old, new, removed, added):
    old, new = ("".join(row.format(f"n{n}") + "\n" for n in range(500)) for row in (old, new))
    assert strong(old, new, suffix) == (removed * 500, added * 500)
    shown = compare(old, new, "--words", suffix=suffix).out
    assert (shown.count("[-"), shown.count("{+")) == (500 * len(removed), 500 * len(added))


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("x = f(a, b)", "x = f(a, count)", [["b"], ["count"]]),
        ("call(one.two) # note", "call(three.four) # note", [["one.two"], ["three.four"]]),
        ("import one, second", "import second, third", [["one, "], [", third"]]),
        ("import os, sys", "while (x, y) < limit: pass", [[], []]),
        ("see 👩\u200d💻 here", "see 👩\u200d🔬 here", [["👩\u200d💻"], ["👩\u200d🔬"]]),
        ("say 語\u0301 now", "say 語\u0300 now", [["語\u0301"], ["語\u0300"]]),
        (f"id {'a' * 20}1{'b' * 20}", f"id {'a' * 20}2{'b' * 20}", [["1"], ["2"]]),
    ],
)
def test_emphasis(old, new, expected):
    assert emphasised(old, new) == expected


def test_what_is_ignored_is_not_emphasised():
    rules = {"ignore_case": True, "ignore_space_change": True}
    assert emphasised("Total  is one", "total is two", **rules) == [["one"], ["two"]]


def test_a_change_in_a_very_long_line_is_on_screen():
    line = " ".join(map(str, range(40_000)))
    assert emphasised(line, line.replace(" 20000 ", " here ")) == [["20000"], ["here"]]


def test_past_its_budget_emphasis_is_only_for_nearly_equal_lines(monkeypatch):
    monkeypatch.setattr(matching, "_MOST_TOKENS", 100)
    line = "a b c d " * 100
    assert emphasised(line + "x", line + "y") == [["x"], ["y"]]
    assert emphasised(line, line.replace("d", "e") + "f") == [[], []]
