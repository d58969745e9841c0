"""Tables by cell, under --fold."""

import csv
import io
import random

import pytest
from running import compare, picture, run, write

from pydiffseq.compare.files import compare_files
from pydiffseq.compare.model import File
from pydiffseq.compare.rules import DEFAULT_RULES
from pydiffseq.tables.changes import compare_tables

HEADER = ["id", "name", "city", "price"]
RECORDS = [[f"k{n}", f"Item é {n}", ["Oslo", "Lima"][n % 2], f"{n},5"] for n in range(20)]
TABLE = [HEADER, *RECORDS]


def saved(rows, **options):
    text = io.StringIO()
    csv.writer(text, **{"lineterminator": "\n"} | options).writerows(rows)
    return text.getvalue()


def with_cell(rows, record, column, value):
    rows = [list(row) for row in rows]
    rows[record + 1][column] = value
    return rows


def by_cell(old, new):
    """The rows between the title and the totals."""
    old, new = (saved(side) if isinstance(side, list) else side for side in (old, new))
    _, *rows, totals = (
        picture(compare(old, new, "--fold", "-y", suffix=".csv").out).strip().split("\n")
    )
    assert totals.endswith("in tables")
    return [" ".join(row.split()) for row in rows if not row.startswith("read as")]


def test_the_screen(golden):
    new = [[*row, "x"] for row in with_cell(TABLE, 3, 1, "Item 3 new")[:-1]]
    flags = "--fold", "-yW70", "--color=always", "--theme=dark"
    golden(
        "table.txt",
        compare(saved(TABLE), saved(new), *flags, suffix=".csv", COLORTERM="truecolor").out,
    )


def test_a_cell_is_one_row_whatever_the_order():
    header, *records = with_cell(TABLE, 3, 3, "3,50")
    assert by_cell(TABLE, [header, *records]) == ["5 ~ k3 › price: 3,5 → 3,50"]
    assert by_cell(TABLE, [header, *reversed(records)]) == [
        "\\ the order changed: 19 records moved",
        "18 ~ k3 › price: 3,5 → 3,50",
    ]


def test_the_label_tells_the_record_apart():
    old = [row[2:] + row[:2] for row in TABLE]
    assert by_cell(old, with_cell(old, 3, 1, "9")) == ["5 ~ k3 › price: 3,5 → 9"]


def test_each_change_of_a_column_is_said_once():
    new = [[price, key, name, f"n{key}"] for key, name, _, price in TABLE]
    new[0] = ["price", "id", "title", "note"]
    removed, renamed, moved, added = by_cell(TABLE, new)
    assert (removed, renamed) == ("\\ column removed: city", "\\ column renamed: name → title")
    assert moved == "\\ 1 column moved: price to place 1"
    assert added.startswith("\\ column added: note, with nk0, nk1") and added.endswith(" more")


def test_a_record_with_no_partner_is_drawn_whole():
    new = [*TABLE[:-1], ["z", "Other", "Lima", "7"]]
    assert by_cell(TABLE, new) == ['21 - k19,Item é 19,Lima,"19,5"', "21 + z,Other,Lima,7"]


def test_the_same_change_in_many_records_is_a_repeat():
    assert by_cell(TABLE, saved(TABLE).replace("Oslo", "Bergen")) == [
        "2 ~ k0 › city: Oslo → Bergen",
        "\\ repeated 10 times, on lines 2, 4, 6, 8, 10, 12, 14, 16, 18, 20",
    ]


@pytest.mark.parametrize(
    ("options", "said"),
    [
        ({"delimiter": ";"}, "commas to semicolons"),
        ({"quoting": csv.QUOTE_ALL}, "only the quoting"),
    ],
)
def test_another_way_to_write_it_is_one_remark(options, said):
    (remark,) = by_cell(TABLE, saved(TABLE, **options))
    assert said in remark


@pytest.mark.parametrize(
    "save",
    [
        lambda rows: saved(rows, delimiter=";"),
        lambda rows: saved(rows, delimiter="\t").encode("utf-16"),
        lambda rows: saved(rows, lineterminator="\r\n").encode("utf-8-sig"),
        lambda rows: saved(rows).encode("cp1252"),
        lambda rows: saved([["Prices", "", "", ""], [], *rows, ["", "", "", ""]]),
        lambda rows: saved([["Prices of 2024"], *rows]),
        lambda rows: saved(with_cell(rows, 1, 1, "two\nlines")),
        lambda rows: saved([["", "name", "name", "price"], *rows[1:], ["short"]]),
    ],
)
def test_as_spreadsheets_save_them(save):
    (row,) = by_cell(save(TABLE), save(with_cell(TABLE, 3, 3, "4")))
    assert row.endswith(" ~ k3 › price: 3,5 → 4")


@pytest.mark.parametrize(
    "text", ["a,b\n1,2,3\n4,5\n", 'a,b\n"1,2\n', "1,2\n3,4\n", "one\ntwo\n", "\n"]
)
def test_what_is_no_table_is_drawn_by_lines(text):
    flags = "-y", "--fold=tables"
    assert compare(text, text + "6,7\n", *flags, suffix=".csv") == run("-y", "old.csv", "new.csv")


def test_the_pager_takes_the_table_from_git(git, monkeypatch):
    write("a.csv", saved(TABLE))
    git("add", ".")
    write("a.csv", saved(with_cell(TABLE, 12, 2, "Rome")))
    patch = git("diff")
    assert "14 ~ k12 › city: Oslo → Rome" in run("--fold", "-y", stdin=patch).out
    monkeypatch.chdir("..")
    assert run("--fold", "-y", stdin=patch) == run("-y", stdin=patch)


def test_what_is_reported_turns_the_old_table_into_the_new():
    rng = random.Random(32)
    values = ["", "1", "1.0", "a,b", 'say "x"', "two\nlines", " pad", *"abcdefgh"]
    for _ in range(300):
        names = rng.sample("uvwxyz", 5)
        old = [
            [f"k{rng.randrange(40)}", *rng.choices(values, k=4)] for _ in range(rng.randint(3, 15))
        ]
        new = [list(row) for row in old if rng.random() < 0.9]
        new += [["new", *rng.choices(values, k=4)] for _ in range(rng.randint(1, 3))]
        for _ in range(rng.randrange(5)):
            rng.choice(new)[rng.randrange(1, 5)] = rng.choice(values)
        if rng.random() < 0.3:
            rng.shuffle(new)
        order = [0, *rng.sample(range(1, 6), rng.randint(3, 5))]
        wanted = [[(*row, "extra")[at] for at in order] for row in [names, *new]]
        texts = saved([names, *old]), saved(wanted)
        found = compare_tables(
            compare_files(File("a.csv"), File("a.csv"), *texts, DEFAULT_RULES, "text")
        )

        kept = sorted(found.partners, key=None if found.moved_records else found.partners.get)
        cells = {(cell.record.start, cell.column): cell.new for cell in found.cells}
        rebuilt = {record.start: record.cells for record in found.added_records}
        for j in kept:
            source, target = old[found.partners[j]], found.new.records[j]
            rebuilt[target.start] = [
                cells.get((target.start, column), source[found.columns[column]])
                if column in found.columns
                else target.cells[column]
                for column in range(len(order))
            ]
        assert [rebuilt[start] for start in sorted(rebuilt)] == wanted[1:]
        assert len(kept) + len(found.removed_records) == len(old)
        assert found.moved_records or kept == sorted(kept)
