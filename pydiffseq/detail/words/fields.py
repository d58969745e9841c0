"""Detect the delimiter of CSV-like lines, and split such lines into one token per field."""

import re
from collections import Counter
from collections.abc import Sequence

# A field with more characters than this is prose, and is split into words like other text.
_LONGEST_FIELD = 40
# This many lines of each side are examined to decide whether a block is part of a table.
SAMPLED_ROWS = 5
_QUOTED_FIELD = r'(?<![^,;\t\n]) *"[^"]*(?:""[^"]*)*"(?![^,;\t\r\n ])'


def detect_delimiter(*samples: Sequence[str]) -> str | None:
    """Return the comma, tab or semicolon that separates the fields, or None if none occurs.

    Each sample is some consecutive lines of one file, with their line ends. Quoted fields are
    skipped. The winner is the delimiter that occurs equally often in the most rows of each sample,
    and after that the most frequent one. For example, `item;price` above `tea;1,50` gives `;`.
    """
    tables = [re.sub(_QUOTED_FIELD, "", "".join(lines)).split("\n") for lines in samples]

    def score(delimiter: str) -> tuple[int, int]:
        regular_rows = occurrences = 0
        for rows in tables:
            counts = [row.count(delimiter) for row in rows if delimiter in row]
            regular_rows += max(Counter(counts).values(), default=0)
            occurrences += sum(counts)
        return regular_rows, occurrences

    best = max(",\t;", key=score)
    return best if any(score(best)) else None


def table_delimiter(name: str, old: Sequence[str], new: Sequence[str]) -> str | None:
    """Return the delimiter if these changed lines are rows of a table, or else None.

    `name` is the file's name. A `.tsv` file is delimited by tabs, and a `.csv` file by whatever
    `detect_delimiter` finds. In any other file, every sampled line must have the delimiter at least
    twice and about equally often, and must not look like code: `7,open,12.50` qualifies, but
    `f(a, b, c)` does not.
    """
    old, new = old[:SAMPLED_ROWS], new[:SAMPLED_ROWS]
    rows = [*old, *new]
    if name.lower().endswith(".tsv"):
        return "\t" if any("\t" in row for row in rows) else None
    if name.lower().endswith(".csv"):
        return detect_delimiter(old, new)
    for delimiter in "\t,;":
        if all(row.strip().count(delimiter) >= 2 for row in rows):
            is_even = len({row.count(delimiter) for row in rows}) <= 2
            if is_even and not re.search(rf"(?m)[][(){{}}=]|{delimiter} |^\s", "".join(rows)):
                return delimiter
    return None


def split_fields(text: str, delimiter: str) -> list[str]:
    """Split table rows into a list that alternates between whitespace and tokens.

    The list starts and ends with whitespace, which may be empty. Each delimiter is a token, and so
    is each field of up to about 40 characters. A longer field is split at its whitespace.
    """
    ordinary = rf"[^{delimiter}\s]"
    quoted = rf'"[^"\n]{{0,{_LONGEST_FIELD}}}"'
    unquoted = rf"{ordinary}(?:[^{delimiter}\n]{{0,{_LONGEST_FIELD}}}{ordinary})?"
    whole_field = rf"(?<!{ordinary})(?:{quoted}|{unquoted})(?= *(?:[{delimiter}\r\n]|\Z))"
    return re.split(rf"({whole_field}|{delimiter}|{ordinary}+|[^\S \t\r\n])", text)
