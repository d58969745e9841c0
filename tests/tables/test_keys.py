"""Which columns become the key, and which records are paired without one."""

import pytest

from pydiffseq.tables.columns import have_headers, match_by_name, match_by_values
from pydiffseq.tables.keys import find_key, is_renumbered, shared_column, unique_positions
from pydiffseq.tables.pairing import pair_records
from pydiffseq.tables.reading import Record, read_table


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
    "numbers that are not shared": ("x,y", "1,1|2,1|3,1", "4,1|5,1|6,1", ""),
    "a later column that pairs more, but otherwise": (
        "a_id,id",
        "k,p|l,q|m,r|n,s",
        "l,p|k,q|m,r|o,s",
        "a_id",
    ),
    "two tickets swap owners": ("who,id,title", "k,1,x|l,2,y", "l,1,x|k,2,y", "id"),
    "a deletion renumbers ids, and revised scores line up": (
        "who,score,id",
        "k,9,1|l,8,2|m,7,3|n,6,4|o,5,5|p,4,6",
        "k,10,1|m,8,2|n,7,3|o,6,4|p,5,5",
        "who",
    ),
    "an insertion and a deletion renumber ids": (
        "who,city,id",
        "k,x,1|l,x,2|m,x,3|n,x,4",
        "k,x,1|l,x,2|z,x,3|m,x,4",
        "who",
    ),
    "tickets swap owners, and one is closed": (
        "who,id,title",
        "k,7,x|l,9,y|m,4,z",
        "l,7,x|k,9,y",
        "id",
    ),
    "two people swap desks": ("who,desk_id,title", "k,1,x|l,2,y", "k,2,x|l,1,y", "who"),
    "the same, with nothing else to go by": ("who,desk_id", "k,1|l,2", "k,2|l,1", "who"),
    "two people swap two fields": ("who,desk,room", "k,p,x|l,q,y", "k,q,y|l,p,x", "who"),
    "an id that confirms nine in ten pairs and finds one more": (
        "a,id",
        "a,k|b,l|c,m|d,n|e,o|f,p|g,q|h,r|i,s|j,t|u,v|w,x",
        "a,k|b,l|c,m|d,n|e,o|f,p|g,q|h,r|i,s|j,T|U,v|W,x",
        "id",
    ),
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
    assert is_renumbered(shared("id,a,b,c", old, new), 0) == wanted
    assert is_renumbered(shared("id,a,b,c", new, old), 0) == wanted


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
    "no key, and half of the fields equal": (
        "a,b,score,rank",
        "k,p,1,1|k,p,2,2|l,q,1,1|l,q,2,2",
        "k,p,3,3|k,p,2,2|l,q,1,1|l,q,2,2",
        {0: 0, 1: 1, 2: 2, 3: 3},
    ),
    "no key, and half of the identifiers equal": (
        "a,b,score,rank",
        "k,p,1,1|z,z,0,0|z,z,0,0",
        "k,z,1,1|z,z,0,0|z,z,0,0",
        {0: 0, 1: 1, 2: 2},
    ),
    "a new key, and only blanks equal": (
        "a,b,c,d,e,f",
        "k,p,,,,|l,q,,,,",
        "m,p,,,,|l,q,,,,",
        {1: 1},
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


def table(text):
    return read_table((text.replace("|", "\n") + "\n").splitlines(True))


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ("ab,cd|ef,gh|ij,kl", False),
        ("ab,cd|e1,gh|i2,kl", True),  # Only the first row has no digit.
        ("ab,cd|Ef,gh|n/a,kl", True),  # Only the first row and a placeholder are in lower case.
        ("ab,cd|ef,gh|ef,kl|ef,mn", False),  # Three values are too few to be categories.
        ("ab,cd|ef,gh|ef,kl|ef,mn|ef,op", True),
        ("ab,cd|ef,gh|ij,kl|qr,mn|st,op", False),
        (",cd|ef,gh|ij,kl", False),
        (",cd|1,gh|2,kl", False),  # A blank above numbers is not a name.
        ("ab,cd|1,gh|2,kl", True),
        ("ab,cd|2020-01-01,gh|2020-01-02,kl", True),
    ],
)
def test_whether_an_unchanged_first_row_is_a_header(text, wanted):
    assert have_headers(table(text), table(text), {0: 0, 1: 1}) == wanted


def test_each_side_needs_evidence_for_its_header():
    clear, doubtful = table("ab,cd|e1,gh|i2,kl"), table("ab,cd|ef,gh|ij,kl")
    assert not have_headers(clear, doubtful, {0: 0, 1: 1})
    assert not have_headers(doubtful, clear, {0: 0, 1: 1})


@pytest.mark.parametrize(("first_row", "wanted"), [("aB,cd,x", False), ("aB,cD,x", True)])
def test_one_field_in_another_case_needs_strong_evidence_for_a_header(first_row, wanted):
    records = "|e1,gh,y|i2,kl,z"
    old, new = table("ab,cd,x" + records), table(first_row + records)
    assert have_headers(old, new, match_by_name(old.names, new.names)) == wanted


def renamed(old_columns, new_columns):
    """Return the matching of two lists of columns, each a string with one letter per record."""
    sides = ([Record(0, 0, list(row)) for row in zip(*side)] for side in (old_columns, new_columns))
    return match_by_values(range(len(old_columns)), range(len(new_columns)), list(zip(*sides)))


def test_a_renamed_column_agrees_in_four_of_five_records():
    assert renamed(["abcdefghij"], ["abcdefghXY"]) == {0: 0}
    assert renamed(["abcdefghij"], ["abcdefgXYZ"]) == {}


def test_an_identical_column_is_matched_before_a_similar_one():
    assert renamed(["abcdefghij"], ["abcdefghiX", "abcdefghij"]) == {1: 0}


def test_a_row_that_fills_half_of_the_columns_is_a_title():
    assert table("a,b,,|c,d,e,f|1,2,3,4").names == ["c", "d", "e", "f"]


def test_a_quoted_field_of_a_tsv_file_may_have_a_tab_or_a_line_break():
    assert table('a\tb|1\t"x\ty"|2\tz').values(1) == ["x\ty", "z"]
    assert table('a\tb|1\t"x|y"|2\tz').values(1) == ["x\ny", "z"]
