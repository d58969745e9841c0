"""Which columns become the key, and which records are paired without one."""

import pytest

from pydiffseq.tables.columns import match_by_name
from pydiffseq.tables.keys import find_key, is_renumbered, shared_column, unique_positions
from pydiffseq.tables.pairing import pair_records
from pydiffseq.tables.reading import read_table


def shared(header, old, new):
    """Return the columns of two tables whose records are separated by `|`."""
    tables = [
        read_table(f"{header}|{side}|".replace("|", "\n").splitlines(True)) for side in (old, new)
    ]
    return [shared_column(*tables, at, at) for at in range(len(header.split(",")))]


FIVE = "x,1.5,{}|x,1.5,{}|x,1.5,{}|x,1.5,{}|x,1.5,{}"
KEYS = {
    "text under the name of a measurement": ("n,place", "1,Oslo|2,Rome", "2,Oslo|1,Rome", "place"),
    "years under any name": ("n,t", "1,2001|2,2002", "2,2001|1,2002", "t"),
    "fractions under the name of an id": ("a,day,b", "x,0.5,p|x,0.7,q", "x,0.7,p|x,0.5,q", "b"),
    "a few shared values": (
        "a,b",
        "k,p|l,q|m,r|n,s|o,t",
        "K,p|L,q|M,u|N,v|O,w",
        "a",
    ),
    "two flawed columns": (
        "a,b",
        "k,p|l,q|m,r|n,s|n,t|o,",
        "l,p|k,q|m,r|n,s|n,t|o,",
        "a",
    ),
    "a flawless column that pairs no more": (
        "a,b",
        "k,p|l,q|m,r|n,s|,t",
        "l,p|k,q|m,r|n,u|,v",
        "a",
    ),
    "two columns of numbers": ("x,y,z", "1,1,5|1,2,5|2,1,5", "1,1,6|1,2,5|2,1,5", "x y"),
    "never all of the columns": ("x,y", "1,1|1,2|2,1", "1,1|1,2|2,1", ""),
    "two columns that are not shared": ("a,b", "x,p|x,q|y,p", "v,r|v,s|w,r", ""),
    "whole numbers on the right": ("a,b,c", FIVE.format(*"73916"), FIVE.format(*"73916"), "c"),
    "too few of them": ("a,b,c", "x,1,7|x,1,3", "x,1,7|x,1,3", ""),
    "fractions on the right": ("a,b,c", *[FIVE.format(0.7, 0.3, 0.9, 0.1, 0.6)] * 2, ""),
    "duplicates before": ("a,score", "k,1|k,2|l,3", "k,1|m,2|l,3", ""),
    "duplicates after": ("a,score", "k,1|m,2|l,3", "k,1|k,2|l,3", ""),
}


@pytest.mark.parametrize("case", KEYS)
def test_the_key(case):
    *tables, wanted = KEYS[case]
    columns = shared(*tables)
    key = find_key(columns)
    assert [columns[at].name for at in (key.columns if key else ())] == wanted.split()


@pytest.mark.parametrize(
    ("old", "new", "wanted"),
    [
        ("1,p,5,x|2,q,6,x", "1,q,6,x|2,p,5,x", True),
        ("1,p,5,x|2,q,6,x", "2,q,6,x|1,p,5,x", False),  # The ids moved with their records.
        ("1,p,5,x|2,q,6,x", "1,q,5,x|2,p,6,x", False),  # The ids kept most of their fields.
        ("1,p,5,x|2,q,6,y", "1,q,5,x", False),  # One value passed from a removed record.
    ],
)
def test_only_row_numbers_that_left_their_records_are_renumbered(old, new, wanted):
    assert is_renumbered(shared("id,a,b,c", old, new)) == wanted
    assert is_renumbered(shared("id,a,b,c", new, old)) == wanted


def test_blank_and_duplicate_values_identify_no_record():
    assert unique_positions([["a", "", "b", "b"]]) == {("a",): 0}


PAIRS = {
    "a new key and two unique numbers": ("a,x,y", "k,1,2|l,3,4", "m,1,2|l,3,4", {0: 0, 1: 1}),
    "a new key and one unique text": ("a,b,y", "k,p,2|l,q,2", "m,p,2|L,Q,2", {0: 0}),
    "a duplicate key and other text": (
        "a,b,score,rank",
        "k,p,1,1|k,p,2,2|l,p,3,3|m,p,4,4|n,p,5,5",
        "k,p,1,1|k,q,8,9|l,p,3,3|m,p,4,4|n,p,5,5",
        {0: 0, 2: 2, 3: 3, 4: 4},
    ),
    "no key, and too few equal fields": (
        "a,score,rank",
        "k,1,1|z,1,1|z,1,1",
        "k,2,3|z,2,3|z,2,3",
        {},
    ),
    "no key, and only common values equal": (
        "a,score",
        "k,1|k,2|k,3",
        "k,1|k,2|k,4",
        {0: 0, 1: 1},
    ),
    "two similar new records": (
        "a,score,rank",
        "k,1,1|z,0,0|z,0,0",
        "k,1,2|k,1,3|z,0,0|z,0,0",
        {0: 0, 2: 1, 3: 2},
    ),
    "two similar old records": (
        "a,score,rank",
        "k,1,2|k,1,3|y,0,0|z,0,0",
        "k,1,1|y,0,0|z,0,0",
        {0: 0, 1: 2, 2: 3},
    ),
    "a duplicate that was removed above": ("a,score", "k,1|l,2|k,1", "l,2|k,1", {0: 1, 1: 2}),
    "a duplicate that was added above": (
        "a,score",
        "k,1|l,2",
        "l,2|k,1|l,2",
        {1: 0, 2: 1},
    ),
}


@pytest.mark.parametrize("case", PAIRS)
def test_records_that_no_key_pairs(case):
    *tables, wanted = PAIRS[case]
    columns = shared(*tables)
    assert pair_records(columns, find_key(columns)) == wanted


def test_an_exact_name_is_not_replaced_by_a_similar_one():
    assert match_by_name(["V", "v"], ["v"]) == {0: 1}


@pytest.mark.parametrize("text", ["a,,,,\n,b,,,\n", "title\n" * 10 + "a,b,c\n1,2,3\n"])
def test_a_table_needs_a_full_row_near_the_top(text):
    assert read_table(text.splitlines(True)) is None


def test_line_ends_inside_a_field_are_normalized():
    assert read_table(["a,b\r\n", '1,"x\r\n', 'y"\r\n']).values(1) == ["x\ny"]
