"""Telling from a hunk alone that it starts inside a long string or a block comment."""

import re
from collections.abc import Sequence

from .languages import Language

_TRIPLE_QUOTE = "\"\"\"|'''"
# What stands before a quote that opens a string, and what stands after one that closes it.
_BEFORE_OPENER = r"(?:^|[=(\[{,+%]|\breturn)\s*[rbfuRBFU]{0,2}$"
_AFTER_CLOSER = r"[)\]},;%#+]|\.\w+\("
_CODE = r"$|[@#]|(?:def|class|if|for|return|import|from|try|with|pass|raise)\b|[\w.]+(?:\(| =)"


def missing_opener(lines: Sequence[str], language: Language) -> str | None:
    """The quote or comment opener that must have stood above these lines, if one must."""
    text = "".join(lines)
    first = '"""' in language.opaque and re.search(_TRIPLE_QUOTE, text)
    if first and _first_quote_closes(lines, first[0]):
        return first[0]
    if r"/\*" in language.opaque:
        above, closer, _ = text.partition("*/")
        is_in_string = above.rpartition("\n")[2].count('"') % 2
        if closer and "/*" not in above + closer and not is_in_string:
            return "/*"
    return None


def _first_quote_closes(lines: Sequence[str], quote: str) -> bool:
    '''Quotes open and close in turn, so the first one whose part is plain tells that of all.

    In `x = """` it opens, and in `the end."""` it closes. If every quote is alone on its line, the
    first opens after a line that ends in a colon, and closes before a blank line or code.
    '''
    places = [
        (index, line[: found.start()].strip(), line[found.end() :].strip())
        for index, line in enumerate(lines)
        for found in re.finditer(quote, line)
    ]
    for count, (_, before, after) in enumerate(places):
        if before or after:
            closes = bool(re.match(_AFTER_CLOSER, after) or not re.search(_BEFORE_OPENER, before))
            return closes == (count % 2 == 0)
    index, _, _ = places[0]
    if above := "".join(lines[:index]).strip():
        return not above.endswith((":", "(", "\\")) and not above.rpartition("\n")[2].startswith(
            "#"
        )
    return bool(re.match(_CODE, "".join(lines[index + 1 : index + 2]).strip()))
