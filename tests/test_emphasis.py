"""What the views count as changed, and which lines they show as moved."""

import json
import random
import re
import textwrap
from collections import Counter

import pytest
from oracles import edited, fewest_edits
from running import compare, picture, run, write

from pydiffseq import diff

BODY = (
    "rows = fetch(table, limit)\n"
    "for row in rows:\n"
    "    check(row, schema)\n"
    "    store(row, target)\n"
    "log.info('copied %d rows', len(rows))\n"
    "return summary(rows)\n"
)
FILLER = "".join(f"setting_{number} = {number}\n" for number in range(12))


def indented(text):
    return re.sub("(?m)^(?=.)", "    ", text)


def lines_of(data):
    return [line for hunk in data["hunks"] for line in hunk["lines"]]


def strong(old, new, suffix=None):
    """The changed stretches of each side."""
    if suffix:
        data = json.loads(compare(old, new, "--json", suffix=suffix).out)
    else:
        data = diff(old, new).to_dict()
    return tuple(
        [
            line["text"][start:stop].strip()
            for line in lines_of(data)
            if line["kind"] == kind
            for start, stop in line["changed"]
        ]
        for kind in ("removed", "added")
    )


def rows(old, new, width=101):
    """Each row's two texts, with their signs."""
    shown = picture(diff(old, new).side_by_side(width=width, context=None)).splitlines()[2:]
    return [
        tuple(re.sub(r"^ *\d* ", "", half).rstrip() for half in row.split("│")) for row in shown
    ]


def test_a_call_that_is_split_over_lines():
    old = 'total = price(basket, discount=0.10, currency="EUR")\n'
    new = 'total = price(\n    basket,\n    discount=0.15,\n    currency="EUR",\n)\n'
    assert strong(old, new) == (["10"], ["15", ","])
    assert strong(new, old) == (["15", ","], ["10"])
    assert strong(old, new + "if total:\n") == (["10"], ["15", ",", "if total:"])
    new = new.replace('"EUR"', "home") + "if total:\n"
    assert strong(old, new) == (["10", '"EUR"'], ["15", "home,", "if total:"])


@pytest.mark.parametrize("leader", ["#", "    //", " *", ">", "--", "///", "> >"])
def test_a_rewrapped_comment(leader):
    old = "The cache is never flushed while a reader holds\nthe lock, so that it sees one state\nall along.\n"  # noqa: E501
    new = "The cache is always flushed while\na reader holds the lock, so\nthat it sees one state all\nalong.\n"  # noqa: E501
    old, new = (re.sub("(?m)^(?=.)", leader + " ", text) for text in (old, new))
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


def test_the_near_explanation_wins():
    old = BODY + FILLER + indented(BODY)
    new = "else:\n" + indented(BODY) + FILLER
    assert "moved" not in diff(old, new).side_by_side()


def test_a_closing_brace_stays_with_its_block():
    loop = "for (row : rows) {\n    check(row);\n}\n"
    shown = rows(f"start();\n{loop}end();\n", f"start();\nif (ok) {{\n{indented(loop)}}}\nend();\n")
    assert shown[4:6] == [("- }", "+ ····}"), ("", "+ }")]


def test_a_block_that_moves_and_is_indented_and_edited():
    old, new = BODY + FILLER, FILLER + indented(BODY.replace("schema", "layout"))
    assert strong(old, new) == (["schema"], ["layout"])
    data = diff(old, new).to_dict()
    assert data["moves"] == []
    assert data["edited_moves"] == [
        {"old_start": 1, "new_start": 13, "old_count": 6, "new_count": 6}
    ]
    assert diff(old, new).side_by_side().count("moved from lines 1-6") == 1


def test_short_lines_move_by_the_text_of_their_block():
    block = "".join(f"{fruit},\n" for fruit in ["fig", "kiwi", "lime", "pear", "plum", "date"])
    assert diff(block + FILLER, FILLER + block).to_dict()["moves"][0]["count"] == 6


def test_a_block_that_moves_and_is_copied_has_one_source():
    block = "a comment that is rather long\n\n"
    old = FILLER + "another line that was moved\n" + block
    new = block + "another line that was moved\n" + block + FILLER
    assert diff(old, new).to_dict()["moves"] == [{"old_start": 13, "new_start": 3, "count": 2}]


def test_a_move_between_files():
    for name, text in {"old/a": BODY, "new/a": "", "old/b": "", "new/b": BODY}.items():
        write(name, FILLER + text)
    for shown in run("-ry", "old", "new"), run("-y", stdin=run("-ru", "old", "new").data):
        assert "moved to b, lines 13-18" in shown.out and "moved from a, lines 13-18" in shown.out
        assert shown.out.startswith("━━ a ━━")


def test_similar_functions_that_swap_places():
    loop = "def {}(values):\n    result = {}\n    for value in values:\n        result {}= value\n    return result\n"  # noqa: E501
    total, product = loop.format("total", 0, "+"), loop.format("product", 1, "*")
    old, new = f"{total}\n\n{product}", f"{product}\n\n{total}"
    result = diff(old, new)
    assert strong(old, new) == ([], []) and "moved from" in result.side_by_side()
    data = result.to_dict()
    assert data["added"] + data["removed"] == fewest_edits(old.split("\n"), new.split("\n"))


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
            pale[line["kind"]].update(re.findall(r"\w+", text))
        for kind, other in ("removed", texts[1]), ("added", texts[0]):
            assert pale[kind] <= Counter(re.findall(r"\w+", other))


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
