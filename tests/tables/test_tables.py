"""How --fold shows the changes to a table."""

import csv
import io
from types import SimpleNamespace

import pytest
from running import compare, run, write

from pydiffseq.compare.files import compare_files
from pydiffseq.compare.model import File
from pydiffseq.compare.rules import DEFAULT_RULES
from pydiffseq.detail.words.fields import detect_delimiter
from pydiffseq.tables.changes import compare_tables
from pydiffseq.text.ignore import NOTHING
from pydiffseq.views.cells import Cells
from pydiffseq.views.rows.tables import table_lines

HEADER = ["id", "name", "city", "price"]
RECORDS = [[f"k{n}", f"Item é {n}", ["Oslo", "Lima"][n % 2], f"{n},5"] for n in range(20)]
TABLE = [HEADER, *RECORDS]


def saved(rows, **options):
    text = io.StringIO()
    csv.writer(text, **{"lineterminator": "\n"} | options).writerows(rows)
    return text.getvalue()


def with_field(rows, record, column, value):
    rows = [list(row) for row in rows]
    rows[record + 1][column] = value
    return rows


def by_field(old, new):
    """Return the rows that stand for two tables, or None if they are to be shown by lines."""
    texts = (saved(side) if isinstance(side, list) else side for side in (old, new))
    changes = compare_tables(compare_files(File("a"), File("a"), *texts, DEFAULT_RULES, "text"))
    if not changes:
        return None
    lines = table_lines(changes, Cells(8, "utf-8").glyphs)
    rows = (f"{line.number or ''} {line.sign} {line.content.text}" for line in lines)
    return [" ".join(row.split()) for row in rows]


def test_the_screen(golden):
    new = [[*row, "x"] for row in with_field(TABLE, 3, 1, "Item 3 new")[:-1]]
    flags = "--fold", "-yW70", "--color=always", "--theme=dark"
    golden(
        "table.txt",
        compare(saved(TABLE), saved(new), *flags, suffix=".csv", COLORTERM="truecolor").out,
    )


def test_a_field_is_one_row_whatever_the_order():
    header, *records = with_field(TABLE, 3, 3, "3,50")
    assert by_field(TABLE, [header, *records]) == ["5 ~ Item é 3 › price: 3,5 → 3,50"]
    assert by_field(TABLE, [header, *reversed(records)]) == [
        "\\ the order changed: 19 records moved",
        "18 ~ Item é 3 › price: 3,5 → 3,50",
    ]


def test_the_label_tells_the_record_apart():
    old = [row[2:] + row[:2] for row in TABLE]
    assert by_field(old, with_field(old, 3, 1, "9")) == ["5 ~ Item é 3 › price: 3,5 → 9"]


def test_each_change_of_a_column_is_said_once():
    new = [[price, key, name, f"n{key}"] for key, name, _, price in TABLE]
    new[0] = ["price", "id", "title", "note"]
    removed, renamed, moved, added = by_field(TABLE, new)
    assert (removed, renamed) == ("\\ column removed: city", "\\ column renamed: name → title")
    assert moved == "\\ 1 column moved: price to place 1"
    assert added.startswith("\\ column added: note, with nk0, nk1") and added.endswith(" more")


def test_a_record_with_no_partner_is_drawn_whole():
    new = [*with_field(TABLE, 0, 3, "1")[:-1], ["z", "Other", "Lima", "7"]]
    assert by_field(TABLE, new)[1:] == ['21 - k19,Item é 19,Lima,"19,5"', "21 + z,Other,Lima,7"]


def test_the_same_change_in_many_records_is_a_repeat():
    assert by_field(TABLE, saved(TABLE).replace("Oslo", "Bergen")) == [
        "2 ~ Item é 0 › city: Oslo → Bergen",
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
    (remark,) = by_field(TABLE, saved(TABLE, **options))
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
        lambda rows: saved(with_field(rows, 1, 1, "two\nlines")),
        lambda rows: saved(with_field(rows, 1, 1, "two\nlines"), delimiter="\t"),
        lambda rows: saved([["", "name", "name", "price"], *rows[1:], ["short"]]),
    ],
)
def test_as_spreadsheets_save_them(save):
    old, new = save(TABLE), save(with_field(TABLE, 3, 3, "4"))
    screen = compare(old, new, "--fold", "-y", suffix=".csv").out
    assert screen.count(" ~ ") == 1 and "~ Item é 3 › price: 3,5 → 4" in screen


@pytest.mark.parametrize(
    "text", ["a,b\n1,2,3\n4,5\n", 'a,b\n"1,2\n', "1,2\n3,4\n", "one\ntwo\n", "\n"]
)
def test_what_is_no_table_is_drawn_by_lines(text):
    assert by_field(text, text + "6,7\n") is None


def test_the_pager_takes_the_table_from_git(git, monkeypatch):
    write("a.csv", saved(TABLE))
    git("add", ".")
    write("a.csv", saved(with_field(TABLE, 12, 2, "Rome")))
    patch = git("diff")
    assert "14 ~ Item é 12 › city: Oslo → Rome" in run("--fold", "-y", stdin=patch).out
    monkeypatch.chdir("..")
    assert run("--fold", "-y", stdin=patch) == run("-y", stdin=patch)


def shown(old, new):
    """Return `by_field` for two tables whose lines are separated by `|`."""
    return by_field(*(side.replace("|", "\n") + "\n" for side in (old, new)))


@pytest.mark.parametrize("order", [(0, 1, 2), (2, 0, 1), (1, 2, 0)])
def test_revised_numbers_stay_with_their_key(order):
    old = [["name", "score", "rank"], ["Ann", "90", "1"], ["Bob", "80", "2"]]
    new = [["name", "score", "rank"], ["Ann", "80", "2"], ["Bob", "95", "1"]]
    rows = by_field(*([[row[at] for at in order] for row in side] for side in (old, new)))
    assert [row.split(" ›")[0] for row in rows] == ["2 ~ Ann", "2 ~", "3 ~ Bob", "3 ~"]
    changes = {row.split("› ")[1] for row in rows}
    assert changes == {"score: 90 → 80", "rank: 1 → 2", "score: 80 → 95", "rank: 2 → 1"}


def numbered(template, numbers=range(20)):
    return "|".join(template.format(n=n, letter=chr(ord("a") + n)) for n in numbers)


CASES = {
    "spaces in a value": ("id,v|a,1|b,x", "id,v|a,1|b,x ", ['3 ~ b › v: x → "x "']),
    "spaces in a key": (
        "id,v|a,1|b,2",
        "id,v|a,3| b,2",
        ["2 ~ a › v: 1 → 3", "3 - b,2", "3 + b,2"],
    ),
    "the case of a value": ("id,v|a,x", "id,v|a,X", ["2 ~ a › v: x → X"]),
    "an equal number": ("id,v|a,1", "id,v|a,1.0", ["2 ~ a › v: 1 → 1.0"]),
    "only additions": ("id,v|a,1", "id,v|a,1|b,2|c,3", ["3 + b,2", "4 + c,3"]),
    "a new title": (
        "May|id,v,w|a,1,2",
        "June|id,v,w|a,1,2",
        ["1 - May", "1 + June"],
    ),
    "a blank row": ("id,v|a,1", "id,v||a,1", ["\\ blank rows: 0 before, and 1 now"]),
    "a header of years": (
        "country,2019,2020|Peru,5,6|Chad,7,8",
        "country,2019,2020|Peru,5,7|Chad,7,8",
        ["2 ~ Peru › 2020: 6 → 7"],
    ),
    "one more year": (
        "country,2019,2020|Peru,5,6|Chad,7,8",
        "country,2019,2020,2021|Peru,5,6,1|Chad,7,8,2",
        ["\\ column added: 2021, with 1, 2"],
    ),
    "restyled names": (
        "Pet Kind,Home Town|cat,Oslo|dog,Lima",
        "pet-kind,homeTown|cat,Rome|dog,Lima",
        [
            "\\ column renamed: Pet Kind → pet-kind",
            "\\ column renamed: Home Town → homeTown",
            "2 ~ cat › homeTown: Oslo → Rome",
        ],
    ),
    "one name in snake case": (
        "Pet Kind,Town|cat,Oslo",
        "pet_kind,Town|cat,Oslo",
        ["\\ column renamed: Pet Kind → pet_kind"],
    ),
    "names that differ only in case": (
        "id,v,V|a,1,2",
        "id,V,v|a,2,1",
        ["\\ 1 column moved: V to place 2"],
    ),
    "a renamed column of text": (
        "name,email,city|Ann,a,Oslo|Bob,b,Lima",
        "name,email,town|Ann,a,Oslo|Bob,b,Lima",
        ["\\ column renamed: city → town"],
    ),
    "a renamed key": (
        "name,score,rank|Ann,90,1|Bob,80,2",
        "player,score,rank|Ann,80,2|Bob,80,2",
        ["\\ column renamed: name → player", "2 ~ Ann › score: 90 → 80", "2 ~ › rank: 1 → 2"],
    ),
    "a renamed and edited column": (
        "id,old|" + numbered("{letter},{n}"),
        "id,new|" + numbered("{letter},{n}").replace("a,0", "a,7"),
        ["\\ column renamed: old → new", "2 ~ a › new: 0 → 7"],
    ),
    "constant columns": (
        "id,n,old|a,1,x|b,2,x",
        "id,n,new|a,1,x|b,2,x",
        ["\\ column removed: old", "\\ column added: new, with x in every record"],
    ),
    "blank columns": (
        "id,n,old|a,1,|b,2,|c,3,z",
        "id,n,new|a,1,|b,2,|c,3,z",
        ["\\ column removed: old", "\\ column added: new, with z"],
    ),
    "blank values in a sample": (
        "id,n|a,1|b,2|c,3",
        "id,n,new|a,1,|b,2,x|c,3,x",
        ["\\ column added: new, with x, x"],
    ),
    "the first of two duplicates": (
        "id,n,m|a,1,1|a,1,1|b,2,2",
        "id,n,m|a,1,5|a,1,1|b,2,2",
        ["2 ~ m: 1 → 5"],
    ),
    "the second of two duplicates": (
        "id,n,m|b,2,2|a,1,1|a,1,1",
        "id,n,m|b,2,2|a,1,1|a,1,5",
        ["4 ~ m: 1 → 5"],
    ),
    "a key of two columns": (
        "land,year,n|Peru,2019,1|Peru,2020,2|Chad,2019,3|Chad,2020,4",
        "land,year,n|Peru,2019,2|Peru,2020,1|Chad,2019,3|Chad,2020,4",
        ["2 ~ Peru, 2019 › n: 1 → 2", "3 ~ Peru, 2020 › n: 2 → 1"],
    ),
    "a new key on the same record": (
        "symbol,name,kind|FB,Meta Inc,web|GE,General,mixed",
        "symbol,name,kind|META,Meta Inc,web|GE,General,mixed",
        ["2 ~ Meta Inc › symbol: FB → META"],
    ),
    "a code and a name": (
        "dial,name,n|599,Curaçao,1|45,Denmark,2",
        "dial,name,n|599,Curaçao,3|45,Denmark,2",
        ["2 ~ Curaçao › n: 1 → 3"],
    ),
    "a code and a changed name": (
        "dial,name,n|90,Turkey,1|45,Denmark,2",
        "dial,name,n|90,Türkiye,3|45,Denmark,2",
        ["2 ~ 90 › name: Turkey → Türkiye", "2 ~ › n: 1 → 3"],
    ),
    "a code and a name that recurs": (
        "id,name,n|k1,Ann,1|k2,Ann,2|k3,Bob,3",
        "id,name,n|k1,Ann,5|k2,Ann,2|k3,Bob,3",
        ["2 ~ k1 › n: 1 → 5"],
    ),
    "a date and a name": (
        "date,name,n|2020-01-02,Ann,1",
        "date,name,n|2020-01-02,Ann,2",
        ["2 ~ 2020-01-02 › n: 1 → 2"],
    ),
    "an id to the right of a name": (
        "name,id,n|Ann,7,1|Bob,9,2",
        "name,id,n|Anna,7,3|Bob,9,2",
        ["2 ~ 7 › name: Ann → Anna", "2 ~ › n: 1 → 3"],
    ),
    "a timestamp to the left of the key": (
        "seen,pet,n|9:00,cat,1|9:01,dog,2",
        "seen,pet,n|9:05,cat,3|9:06,dog,2",
        ["2 ~ cat › seen: 9:00 → 9:05", "2 ~ › n: 1 → 3", "3 ~ dog › seen: 9:01 → 9:06"],
    ),
    "ids that are row numbers": (
        "id,pet,n|1,cat,7|2,dog,8",
        "id,pet,n|1,ant,6|2,cat,7|3,dog,8",
        ["3 ~ cat › id: 1 → 2", "4 ~ dog › id: 2 → 3", "2 + 1,ant,6"],
    ),
    "exchanged desks": (
        "who,desk,floor|Ann,east,1|Bob,west,2",
        "who,desk,floor|Ann,west,2|Bob,east,1",
        [
            "2 ~ Ann › desk: east → west",
            "2 ~ › floor: 1 → 2",
            "3 ~ Bob › desk: west → east",
            "3 ~ › floor: 2 → 1",
        ],
    ),
    "a key with one duplicate": (
        "who,n,m|a,1,1|b,2,2|c,3,3|d,4,4|d,5,5",
        "who,n,m|a,2,2|b,2,2|c,3,3|d,4,4|d,6,7",
        ["2 ~ a › n: 1 → 2", "2 ~ › m: 1 → 2", "6 ~ d › n: 5 → 6", "6 ~ › m: 5 → 7"],
    ),
    "a nearly unique column to the left of the key": (
        "town,who|a,Ann|b,Bob|c,Cy|d,Dee|d,Eve",
        "town,who|b,Ann|a,Bob|c,Cy|d,Dee|d,Eve",
        ["2 ~ Ann › town: a → b", "3 ~ Bob › town: b → a"],
    ),
    "numbers to the left of the key": (
        "stock,pet,n|5,cat,1|9,dog,2",
        "stock,pet,n|5,cat,3|9,dog,2",
        ["2 ~ cat › n: 1 → 3"],
    ),
    "one year": ("country,2020|Peru,5", "country,2020|Peru,6", ["2 ~ Peru › 2020: 5 → 6"]),
    "a year in a name": (
        "who,x,2020 GDP|a,b,5",
        "who,x,2020 GDP|a,b,6",
        ["2 ~ a › 2020 GDP: 5 → 6"],
    ),
    "ranks as text": (
        "rank,who|1st,Ann|2nd,Bob",
        "rank,who|2nd,Ann|1st,Bob",
        ["2 ~ Ann › rank: 1st → 2nd", "3 ~ Bob › rank: 2nd → 1st"],
    ),
    "places as text": ("place,n|Oslo,1", "place,n|Oslo,2", ["2 ~ Oslo › n: 1 → 2"]),
    "the id of a price": ("price_id,n|7,1", "price_id,n|7,2", ["2 ~ 7 › n: 1 → 2"]),
    "only removals": ("id,v|a,1|b,2|c,3", "id,v|a,1", ["3 - b,2", "4 - c,3"]),
    "a code in capitals": (
        "code,name,n|CUW,Curaçao,1",
        "code,name,n|CUW,Curaçao,2",
        ["2 ~ Curaçao › n: 1 → 2"],
    ),
    "a word and a name": (
        "pet,name,n|cat,Tom,1",
        "pet,name,n|cat,Tom,2",
        ["2 ~ cat › n: 1 → 2"],
    ),
    "two kinds of name": (
        "name_fr,name,n|Pérou,Peru,1",
        "name_fr,name,n|Pérou,Peru,2",
        ["2 ~ Peru › n: 1 → 2"],
    ),
    "names that are codes or recur": (
        "id,name,company,full title,n|k1,X1,Acme,Tea,1|k2,X2,Acme,Jam,2",
        "id,name,company,full title,n|k1,X1,Acme,Tea,3|k2,X2,Acme,Jam,2",
        ["2 ~ Tea › n: 1 → 3"],
    ),
    "a new key and no name": (
        "ref,n,what|a1,5,tea|a2,6,jam",
        "ref,n,what|b1,5,tea|a2,6,jam",
        ["2 ~ tea › ref: a1 → b1"],
    ),
    "a new key and a name further right": (
        "who,what,name|ann,tea,Ann|bob,jam,Bob",
        "who,what,name|anna,tea,Ann|bob,jam,Bob",
        ["2 ~ Ann › who: ann → anna"],
    ),
    "another column in place of the first": (
        "old,who,n|a,Ann,1|b,Bob,2",
        "new,who,n|c,Ann,3|d,Bob,2",
        ["\\ column removed: old", "\\ column added: new, with c, d", "2 ~ Ann › n: 1 → 3"],
    ),
    "names that are clear on one side": (
        "who,what|Ann,tea",
        "who,what,n|Ann,tea,1",
        ["\\ column added: n, with 1"],
    ),
    "a timestamp and a key of two columns": (
        "seen,a,b,n|t1,x,p,1|t2,x,q,2|t3,y,p,3",
        "seen,a,b,n|t4,x,p,1|t5,x,q,2|t6,y,p,3",
        ["2 ~ x, p › seen: t1 → t4", "3 ~ x, q › seen: t2 → t5", "4 ~ y, p › seen: t3 → t6"],
    ),
    "names that were clear before": (
        "who,what,n|Ann,tea,1",
        "who,what|Ann,tea",
        ["\\ column removed: n"],
    ),
    "a renamed measurement is no key": (
        "old,a,b|1,x,p|2,x,p",
        "new,a,b|2,x,p|1,x,p",
        ["\\ column removed: old", "\\ column added: new, with 2, 1"],
    ),
    "names above dates": (
        "who,when|Ann,2020-01-02|Bob,2020-01-03",
        "who,joined|Ann,2020-01-02|Bob,2020-01-03",
        ["\\ column renamed: when → joined"],
    ),
    "unrelated columns are no renamed key": (
        "x,y,old|0.5,1,a|0.7,2,b",
        "x,y,new|0.5,3,c|0.7,2,d",
        ["\\ column removed: old", "\\ column added: new, with c, d", "2 ~ 0.5 › y: 1 → 3"],
    ),
    "an index written by pandas": (
        ",x,y|0,1.5,2.5|1,1.7,2.9|2,1.1,2.2",
        ",x,y|0,1.7,2.9|1,1.1,2.2",
        ["2 ~ 1.7 › column 1: 1 → 0", "3 ~ 1.1 › column 1: 2 → 1", "2 - 0,1.5,2.5"],
    ),
    "row numbers and one name": (
        "id,name|1,Bob|2,Cy",
        "id,name|1,Ann|2,Bob|3,Cy",
        ["3 ~ Bob › id: 1 → 2", "4 ~ Cy › id: 2 → 3", "2 + 1,Ann"],
    ),
    "ids in order and exchanged measurements": (
        "id,wins|1,5|2,7",
        "id,wins|1,7|2,5",
        ["2 ~ 1 › wins: 5 → 7", "3 ~ 2 › wins: 7 → 5"],
    ),
    "ids in order and a desk that is passed on": (
        "id,desk,a,b|1,east,x,5|2,west,x,5",
        "id,desk,a,b|1,north,x,5|2,west,x,5|3,east,y,6",
        ["2 ~ 1 › desk: east → north", "4 + 3,east,y,6"],
    ),
    "ids in order and one coincidence": (
        "id,x,y|1,1,1|2,2,2|3,3,3",
        "id,x,y|1,2,2|2,7,2|3,3,3",
        ["2 ~ 1 › x: 1 → 2", "2 ~ › y: 1 → 2", "3 ~ 2 › x: 2 → 7"],
    ),
    "a moved blank row": (
        "id,v|a,1||b,2|c,3",
        "id,v|a,1|b,2||c,4",
        ["\\ blank rows moved", "5 ~ c › v: 3 → 4"],
    ),
    "a record above a blank row": ("id,v|a,1||b,2", "id,v|a,1|c,3||b,2", ["3 + c,3"]),
    "a record that passes a blank row": (
        "id,v|a,1|b,2||c,3",
        "id,v|b,2||c,3|a,1",
        ["\\ the order changed: 1 record moved"],
    ),
    "groups with headings and gaps": (
        "id,v|a,1||Fruit|1,2||b,n/a|c,3||d,..|e,4",
        "id,v|a,5||Fruit|1,2||b,n/a|c,3||d,..|e,4",
        ["2 ~ a › v: 1 → 5"],
    ),
    "a record below a blank row": (
        "id,v|a,1||pet,3 kg|cat,4",
        "id,v|a,1||pet,3 kg|cat,5",
        ["5 ~ cat › v: 4 → 5"],
    ),
    "a tab in a field of two lines": (
        'id,v|a,"x\ty|z"|b,1',
        'id,v|a,"x\ty|z"|b,2',
        ["4 ~ b › v: 1 → 2"],
    ),
    "quotes in a value": ("id,v|a,x ", 'id,v|a,"""x """', ['2 ~ a › v: "x " → """x """']),
    "an arrow in a value": ("id,v|a,x", "id,v|a,x → y", ['2 ~ a › v: x → "x → y"']),
    "a space in a name": ("id, v|a,1", "id, v|a,2", ['2 ~ a › " v": 1 → 2']),
    "names in other capitals than the values": (
        "who,town|Ann,Oslo",
        "who,town|Ann,Lima",
        ["2 ~ Ann › town: Oslo → Lima"],
    ),
    "a delimiter after each row": (
        ",v|a,1",
        ",v,|a,1,",
        ["\\ column added: column 3, with no values"],
    ),
    "a setting above a number": (
        "key,value|name,Ann|age,30",
        "key,value|name,Ann|age,31",
        ["3 ~ age › value: 30 → 31"],
    ),
    "a category that passes to a new id": (
        "id,status|1,done|2,new|3,held|4,held",
        "id,status|1,done|2,done|3,held|4,held|5,new",
        ["3 ~ 2 › status: new → done", "6 + 5,new"],
    ),
    "a series written by pandas": (
        ",x|0,1.5|1,1.7|2,1.1",
        ",x|0,1.7|1,1.1",
        ["2 ~ 1.7 › column 1: 1 → 0", "3 ~ 1.1 › column 1: 2 → 1", "2 - 0,1.5"],
    ),
    "a first record": ("who,what", "who,what|Ann,Tea", ["2 + Ann,Tea"]),
    "only numbers": (
        "x,y,z|0.5,1,2|1.5,3,4",
        "x,y,z|0.5,3,4|1.5,3,4",
        ["2 ~ 0.5 › y: 1 → 3", "2 ~ › z: 2 → 4"],
    ),
}


@pytest.mark.parametrize("case", CASES)
def test_what_is_reported(case):
    old, new, rows = CASES[case]
    assert shown(old, new) == rows


@pytest.mark.parametrize(
    "table",
    [
        "question,answer|who,me|why,because",
        "from,to|/a,/b|/c,/d",
        "feature,enabled|dark,true|beta,false",
        "task,start|cook,9:00|eat,10:00",
        "site,depth|a,NA|b,3.2|c,NA",
        "Person,Party|Ann,Red|Bob,Red|Cy,Blue|Dee,Blue",
    ],
)
def test_an_unchanged_header_of_ordinary_words_is_recognized(table):
    last = table.split("|")[-1]
    assert shown(table, f"{table}|x{last}") == [f"{table.count('|') + 2} + x{last}"]


BY_LINES = {
    "a record above the first": (
        "alice,user,London|bob,user,Paris",
        "aaron,user,London|alice,user,London|bob,user,Paris",
    ),
    "the same, with no value that recurs": (
        "alice,name,city|bob,x,y",
        "aaron,name,city|alice,name,city|bob,x,y",
    ),
    "a ledger": ("rent,1200|food,300", "rent,1250|food,320"),
    "a ledger with an unchanged first row": ("rent,$12.50|food,3", "rent,$12.50|food,4"),
    "an amount like a year": ("rent,2000|food,300", "rent,2000|food,320"),
    "amounts like years": ("rent,2000,2010|food,3,4", "rent,2000,2020|food,3,5"),
    "dates in the first row": ("a,2020-01-02,x|b,2020-01-03,y", "a,2020-01-02,x|b,2020-01-03,z"),
    "a first row that recurs": ("ann,user,Oslo|bob,user,Rome", "ann,user,Oslo|bob,user,Lima"),
    "a first row with a code": ("A-17,Oslo|A-9,Rome", "A-17,Oslo|A-9,Lima"),
    "a first row with an address": ("a@b.org,Oslo|bob,Rome", "a@b.org,Oslo|bob,Lima"),
    "an edited first row of text": ("ann,Oslo|bob,Rome|cy,Bonn", "ann,Lima|bob,Rome|cy,Bonn"),
    "a capital in the first row": ("ann,Oslo|bob,Rome", "Ann,Oslo|bob,Rome"),
    "settings": ("name,Ann|town,Rome|pet,cat", "name,Bob|town,Rome|pet,cat"),
    "one side with no header": ("id,n|a,1|b,2", "id,n,5|a,1,6|b,2,7"),
    "one side that is irregular": ("id,n|a,1", "id,n|a,1,2"),
    "a column more, and no clear names": ("ann,Oslo|bob,Rome", "ann,Oslo,cat|bob,Rome,dog"),
    "years in every row": ("ann,1990,Oslo|bob,1985,Rome", "ann,1990,Oslo|bob,1985,Lima"),
    "a blank above numbers": ("ann,,Oslo|bob,1,Rome", "ann,,Lima|bob,1,Rome"),
    "underscores in every row": ("a_x,Oslo|b_y,Rome", "a_x,Lima|b_y,Rome"),
    "an underscore above blanks": ("a_x,p,Oslo|,q,Rome", "a_x,p,Lima|,q,Rome"),
    "one shared value on the right": ("who,role|Ann,user", "who,role|Bob,user"),
    "a score on the left": ("score,who|9,Ann|7,Bob", "score,who|9,Ann|7,Cy"),
    "a fraction on the left": ("x,who|0.5,Ann|0.7,Bob", "x,who|0.5,Ann|0.7,Cy"),
    "text like the text below": ("ann,Oslo|bob,Rome", "ann,Oslo|bob,Lima"),
    "a first row above blanks": ("ann,Oslo,x|bob,Rome,", "ann,Oslo,x|bob,Lima,"),
    "a few values that recur": ("ann,Oslo|bob,Rome|cy,Rome", "ann,Oslo|bo,Rome|cy,Rome"),
    "digits in every row": ("ann,a1|bob,b2", "ann,a1|bob,c2"),
    "digits in some rows": ("ann,a|bob,b2|cy,c", "ann,a|bob,b3|cy,c"),
    "codes and names": ("AD,Andorra|AE,Emirates", "AD,Andorra|AE,The Emirates"),
    "a short first record": ("ann|bob,Lima|cy,Rome", "ann|bob,Lima|cy,Roma"),
    "a blank that is filled in": ("ann,,Oslo|bob,5,Lima", "ann,x,Oslo|bob,5,Lima"),
    "a missing number": ("ann,NA|bob,5", "ann,NA|bob,7"),
    "a title as wide as the table": ("By,Ann|name,n|a,1", "By,Ann|name,n|a,2"),
    "two tables": ("id,n|a,1||pet,age|cat,5", "id,n|a,1||pet,age|cat,6"),
    "one of two columns with one name": ("id,x,x|a,1,5|b,2,6", "id,x|a,5|b,6"),
    "exchanged names": ("id,lat,lon|a,1,5|b,2,6", "id,lon,lat|a,1,5|b,2,6"),
    "stray quotes": ('id\tv\tn|a\t"5\t1|b\t6"\t2', 'id\tv\tn|a\t"5\t9|b\t6"\t2'),
    "other columns": ("id,a,b|k,1,2", "id,c,d|k,1,2"),
    "mostly unpaired": ("id,n|a,1|b,2|c,3", "id,n|a,5|d,6|e,7"),
    "the same price on another day": (
        "day,price|2020-01-01,5|2020-01-02,6",
        "day,price|2020-01-02,6|2020-01-03,5",
    ),
    "one equal text": ("year,winner|2001,Peru|2002,Chad", "year,winner|2002,Chad|2003,Peru"),
    "one equal number": (
        "day,unit,n|mon,kg,5|tue,kg,6",
        "day,unit,n|tue,kg,6|wed,kg,5",
    ),
    "common values": ("who,role,town|a,x,y|b,x,y", "who,role,town|a,x,y|c,x,y"),
    "another player of the same rank": (
        "rank,who,club,n|1,Ann,Ajax,9|2,Bob,Roma,8",
        "rank,who,club,n|1,Ann,Ajax,9|2,Cy,Roma,7",
    ),
    "all new players": ("n,who|1,Ann|2,Bob", "n,who|1,Cy|2,Dee"),
    "no key and equal numbers": (
        "team,score,rank|a,1,1|a,2,2|b,3,3|b,4,4",
        "team,score,rank|a,1,1|a,2,2|c,3,3|b,4,4",
    ),
}


@pytest.mark.parametrize("case", BY_LINES)
def test_doubtful_tables_are_drawn_by_lines(case):
    old, new = BY_LINES[case]
    assert shown(old, new) is None
    assert shown(new, old) is None


@pytest.mark.parametrize("flag", ["-i", "-w", "-B"])
def test_an_ignore_rule_draws_the_table_by_lines(flag):
    old, new = "id,v\na,x y\nb,1\n", "id,v\na,X  y\nb,2\n"
    assert by_field(old, new)
    folded = compare(old, new, "-y", "--fold=tables", flag, suffix=".csv")
    assert folded == run("-y", flag, "old.csv", "new.csv")


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("0" * 17 + "123", "0" * 13 + "456" + "0123"),  # mostly constant
        ("0" * 18 + "12", "0" * 18 + "12"),  # too few other values
        ("0011" * 5, "0011" * 2 + "0101" * 3),  # equal at first, and then unrelated
        ("abcdefghijklmnopqrst", "abcdefghijklmno" + "z" * 5),  # 75% agree
        ("01" * 10, "01" * 7 + "10" * 3),  # too little agreement
    ],
)
def test_a_rename_needs_agreement_on_varied_values(old, new):
    old, new = (
        [["id", name], *([f"k{n}", value] for n, value in enumerate(values))]
        for name, values in (("note", old), ("comment", new))
    )
    assert by_field(old, new)[0] == "\\ column removed: note"


def test_an_ignore_rule_or_a_part_of_a_file_is_refused():
    old, new = "id,v\na,x\n", "id,v\na,y\n"
    change = compare_files(File("a"), File("a"), old, new, DEFAULT_RULES, "text")
    assert compare_tables(change)
    ignoring = DEFAULT_RULES._replace(ignore=NOTHING._replace(all_space=True))
    assert compare_tables(change._replace(rules=ignoring)) is None
    for whole in None, change.lines.whole()._replace(start=3):
        lines = SimpleNamespace(whole=lambda whole=whole: whole)
        assert compare_tables(change._replace(content=lines)) is None


@pytest.mark.parametrize(
    ("lines", "delimiter"),
    [
        (["item;price\n", "tea;1,50\n", "a,b,c,d,e;2\n"], ";"),
        (['"a,b,c"\t1\n', '"d,e,f"\t2\n'], "\t"),
        (['5" nail,"a;b;c",7" nail\n'], ","),
        (["one\n", '"a,b"\n'], None),
    ],
)
def test_the_delimiter_is_the_most_regular_one_outside_quotes(lines, delimiter):
    assert detect_delimiter(lines) == delimiter


def test_only_records_with_a_changed_field_are_listed_as_changed():
    texts = saved(TABLE), saved(with_field(TABLE, 3, 2, "Rome"))
    changes = compare_tables(compare_files(File("a"), File("a"), *texts, DEFAULT_RULES, "text"))
    assert [each.old_values for each in changes.changed_records] == [{2: "Lima"}]


@pytest.mark.parametrize("at", range(3))
def test_row_numbers_in_any_column_do_not_pair_records(at):
    def numbered(records):
        rows = [["city", "temp"], *records]
        return [[*row[:at], n or "row", *row[at:]] for n, row in enumerate(rows)]

    records = [[["Oslo", "Lima"][n // 3], f"{n}.5"] for n in range(6)]
    rows = by_field(numbered(records), numbered(records[1:]))
    assert not any("temp:" in row for row in rows)
    assert [row for row in rows if " - " in row] == ["2 - " + saved(numbered(records)[1:2]).strip()]
