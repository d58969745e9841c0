"""Seeded tables whose true changes are known."""

import csv
import io
import random
import re

import pytest
from running import compare

from pydiffseq.compare.files import compare_files
from pydiffseq.compare.model import File
from pydiffseq.compare.rules import DEFAULT_RULES
from pydiffseq.tables import columns
from pydiffseq.tables.changes import compare_tables


def saved(rows):
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    return text.getvalue()


def changes(old, new):
    texts = saved(old), saved(new)
    return compare_tables(compare_files(File("a"), File("a"), *texts, DEFAULT_RULES, "text"))


def word(number):
    return "".join(chr(ord("a") + int(digit)) for digit in f"{number:03}").title()


KEYS = {
    "name": lambda n: [word(n)],
    "id": lambda n: [str(3 * n + 100)],
    "when": lambda n: [f"2020-{1 + n // 28:02}-{1 + n % 28:02}"],
    "ref": lambda n: [f"A-{n}"],
    "land year": lambda n: [word(n // 4), str(2000 + n % 4)],
    "land year month": lambda n: [word(n // 6), str(2000 + n % 2), str(1 + n // 2 % 3)],
}


@pytest.mark.parametrize("key", KEYS)
def test_the_pairing_is_the_true_one_when_numbers_are_revised(key):
    rng = random.Random(40)

    def table(numbers, order):
        """Return a table with new random measurements, which often look like a key too."""
        ranks, scores = (rng.sample(range(len(numbers) + 1), len(numbers)) for _ in "ab")
        rows = [[*key.split(), "rank", "wins", "mean"]]
        for n, rank, score in zip(numbers, ranks, scores):
            rows.append([*KEYS[key](n), str(rank), str(score), f"{rng.random():.3f}"])
        return [[row[at] for at in order] for row in rows]

    for _ in range(40):
        size, width = rng.randint(12, 60), len(key.split()) + 3
        old = list(range(size))
        new = [n for n in old if rng.random() < 0.9] + list(range(size, size + rng.randrange(3)))
        order = list(range(width))
        for shuffled in old, new, order:
            if rng.random() < 0.5:
                rng.shuffle(shuffled)
        found = changes(table(old, order), table(new, order))
        assert found.partners == {j: old.index(n) for j, n in enumerate(new) if n in old}


@pytest.mark.parametrize("name", ["", "id"])
def test_the_pairing_is_the_true_one_when_rows_are_renumbered(name):
    rng = random.Random(42)
    for _ in range(40):
        old = [[f"{rng.random():.6f}" for _ in "xyz"] for _ in range(rng.randint(12, 60))]
        kept = [n for n in range(len(old)) if n != 2 and rng.random() < 0.9]
        if rng.random() < 0.5:
            rng.shuffle(kept)
        new = [list(old[n]) for n in kept]
        rng.choice(new)[2] = "0.5"
        sides = (
            [[name, *"xyz"], *([n, *row] for n, row in enumerate(rows))] for rows in (old, new)
        )
        assert changes(*sides).partners == dict(enumerate(kept))


def test_the_changes_turn_the_old_table_into_the_new():
    rng = random.Random(32)
    values = ["", "1", "1.0", "a,b", 'say "x"', "two\nlines", " pad", "pad", *"abcdefgA"]
    as_tables = 0
    for _ in range(300):
        names = ["id", *rng.sample(["name", "city", "note", "type", "role"], 4)]
        size = rng.randint(3, 15)
        old = [[f"k{rng.randrange(40)}", *rng.choices(values, k=4)] for _ in range(size)]
        old += rng.choices(old, k=rng.randrange(3))
        new = [list(row) for row in old if rng.random() < 0.9]
        new += [["new", *rng.choices(values, k=4)] for _ in range(rng.randint(1, 3))]
        for _ in range(rng.randrange(5)):
            rng.choice(new)[rng.randrange(1, 5)] = rng.choice(values)
        if rng.random() < 0.3:
            rng.shuffle(new)
        order = [0, *rng.sample(range(1, 6), rng.randint(3, 5))]
        wanted = [[(*row, "extra")[at] for at in order] for row in [names, *new]]
        found = changes([names, *old], wanted)
        if not found:
            continue
        as_tables += 1
        edits = {record.start: old_values for record, _, old_values in found.changed_records}
        rebuilt = {record.start: record.fields for record in found.added_records}
        for j, i in found.partners.items():
            target = found.new.records[j]
            row = [
                old[i][found.columns[column]] if column in found.columns else value
                for column, value in enumerate(target.fields)
            ]
            for column, was in edits.get(target.start, {}).items():
                assert row[column] == was != target.fields[column]
                row[column] = target.fields[column]
            rebuilt[target.start] = row
        assert [rebuilt[start] for start in sorted(rebuilt)] == wanted[1:]
        kept = [found.partners[j] for j in sorted(found.partners)]
        assert len(set(kept)) == len(kept) == len(old) - len(found.removed_records)
        assert bool(found.moved_records) == (kept != sorted(kept))
    assert as_tables > 250


def test_the_screen_alone_turns_the_old_table_into_the_new():
    rng = random.Random(41)
    header = ["name", "score", "rank"]
    for _ in range(6):
        old = {word(n): [str(rng.randrange(99)) for _ in "ab"] for n in range(12)}
        new = {name: [rng.choice([v, str(rng.randrange(99))]) for v in old[name]] for name in old}
        new["Zed"] = [new.pop(rng.choice(list(old)))[0], "100"]
        texts = (saved([header, *([name, *side[name]] for name in side)]) for side in (old, new))
        screen = compare(*texts, "--fold", "-y", suffix=".csv").out
        name = None
        for label, column, was, now in re.findall(r"~ (\w*) *› (\w+): (\d+) → (\d+)", screen):
            name, at = label or name, header.index(column) - 1
            assert old[name][at] == was != now
            old[name][at] = now
        for sign, name, *values in re.findall(r"\d ([-+]) (\w+),(\d+),(\d+)", screen):
            if sign == "+":
                old[name] = values
            else:
                assert old.pop(name) == values
        assert old == new


@pytest.mark.parametrize("distinct", [2, 10**6])
def test_renamed_columns_are_found_without_comparing_every_two(distinct, monkeypatch):
    rng, count, calls = random.Random(1), 150, []
    is_renamed = columns._is_renamed
    monkeypatch.setattr(columns, "_is_renamed", lambda *two: calls.append(1) or is_renamed(*two))
    old = [[f"k{n}", *(str(rng.randrange(distinct)) for _ in range(2 * count))] for n in range(120)]
    new = [old[0][: count + 1] + ["9"] * count, *old[1:]]
    kept = ["id", *(f"kept_{n}" for n in range(count))]
    names = ([*kept, *(f"{side}_{n}" for n in range(count))] for side in ("old", "new"))
    found = changes(*([header, *rows] for header, rows in zip(names, (old, new))))
    assert found.columns == {at: at for at in range(2 * count + 1)}
    assert len(calls) <= 3 * count


def test_a_key_that_pairs_more_records_replaces_one_further_left():
    old = [[word(n // 6), f"C{n // 6}", str(2000 + n % 6), str(n)] for n in range(30)]
    new = [[land.replace(word(0), "New"), *rest, f"{n}.5"] for land, *rest, n in old]
    header = ["land", "code", "year", "people"]
    assert changes([header, *old], [header, *new]).partners == {n: n for n in range(30)}


def test_a_first_row_that_is_a_record_on_the_other_side_is_no_header():
    """The row lies where the sample of a long table does not show that its values recur."""
    first, rest = ["ann", "name", "city"], [[word(n), "x", "y"] for n in range(300)]
    old, new = [first, *rest], [["aaron", "name", "city"], rest[0], first, *rest[1:]]
    assert changes(old, new) is None and changes(new, old) is None
