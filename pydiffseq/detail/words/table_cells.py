"""Rows of a table, in which a whole cell is one word."""

import re
from collections.abc import Sequence

# In characters. A longer cell is prose, in which the eye needs the words.
_LONGEST_CELL = 40
# So many rows of each side show whether a block is a table.
SAMPLED_ROWS = 5


def table_delimiter(name: str, old: Sequence[str], new: Sequence[str]) -> str | None:
    """What separates the cells, if these lines are rows of a table.

    A `.tsv` takes tabs, and a `.csv` its commonest delimiter outside quotes. In any other file,
    every row must have about as many, and none of the brackets and spaces of code: `7,open,12.50`
    but not `f(a, b, c)`.
    """
    rows = [*old[:SAMPLED_ROWS], *new[:SAMPLED_ROWS]]
    if name.lower().endswith((".csv", ".tsv")):
        text = re.sub('"[^"\n]*"', "", "".join(rows))
        if name.lower().endswith(".tsv"):
            return "\t" if any("\t" in row for row in rows) else None
        commonest = max(",\t;", key=text.count)
        return commonest if commonest in text else None
    for delimiter in "\t,;":
        if all(row.strip().count(delimiter) >= 2 for row in rows):
            is_even = len({row.count(delimiter) for row in rows}) <= 2
            if is_even and not re.search(rf"(?m)[][(){{}}=]|{delimiter} |^\s", "".join(rows)):
                return delimiter
    return None


def split_cells(text: str, delimiter: str) -> list[str]:
    """White space and words in turn, where each short cell and each delimiter is a word."""
    plain = rf"[^{delimiter}\s]"
    quoted = rf'"[^"\n]{{0,{_LONGEST_CELL}}}"'
    unquoted = rf"{plain}(?:[^{delimiter}\n]{{0,{_LONGEST_CELL}}}{plain})?"
    whole_cell = rf"(?<!{plain})(?:{quoted}|{unquoted})(?= *(?:[{delimiter}\r\n]|\Z))"
    return re.split(rf"({whole_cell}|{delimiter}|{plain}+|[^\S \t\r\n])", text)
