"""Make sure that text which enters or leaves a comment is highlighted.

Tokens are matched across line breaks, and without the comment prefixes that start lines. That alone
would hide changes of meaning, such as a statement that was joined to the end of a comment.
"""

from bisect import bisect_left
from collections.abc import Iterator
from itertools import groupby

from ...engine.runs import Change, Run, joined, mirrored
from .tokens import Links, Tokens, line_runs

# A block comment is commented-out code if this percentage of its tokens are code on the other side.
_COMMENTED_OUT_PERCENT = 80


def without_crossings(runs: list[Run], old: Tokens, new: Tokens) -> list[Run]:
    """Return the runs without the tokens that are inside a comment on one side only.

    From `x = 1; // note` and `free(p);` to `x = 1; // note free(p);`, the call loses its match, and
    so is highlighted. The exception is code that was commented out: a comment that starts with
    former code and has no text from an older comment. Its tokens stay matched, so that only the
    comment's opener is highlighted.
    """
    comments = old.rules.comments
    if not comments or old.rules.delimiter:
        return runs
    if old.prefixes or comments.may_follow_code(old.text):
        runs = _without_leaving(runs, old, new)
    if new.prefixes or comments.may_follow_code(new.text):
        runs = mirrored(_without_leaving(mirrored(runs), new, old))
    if "/*" in old.text or "/*" in new.text:
        starts_inside = comments.is_in_block(old.lines[0]) and comments.is_in_block(new.lines[0])
        was, now = (_block_comments(side, starts_inside) for side in (old, new))
        runs = _without_leaving_blocks(runs, was, new, now)
        runs = mirrored(_without_leaving_blocks(mirrored(runs), now, old, was))
    return runs


def _block_comments(side: Tokens, starts_inside: bool) -> list[range]:
    """Return the range of token indexes of each `/* ... */` comment, including its delimiters."""
    comments = side.rules.comments
    spans = comments.block_comments(side.text, starts_inside) if comments else []
    return [range(*(bisect_left(side.starts, at) for at in span)) for span in spans]


def _without_leaving_blocks(
    runs: list[Run], comments: list[range], other: Tokens, others_comments: list[range]
) -> list[Run]:
    """Return the runs without the tokens that are in one of `comments` but are code in `other`.

    `comments` are the block comments of the runs' first side, and `other` is their second side. A
    comment that consists almost entirely of such tokens is commented-out code, and keeps its
    matches.
    """
    if not comments:
        return runs
    partners = {i + offset: j + offset for i, j, size in runs for offset in range(size)}
    commented = {token for comment in others_comments for token in comment}

    def is_code(token: int) -> bool:
        return token not in commented and token < _comment_in(other, other.line_of(token))[0]

    for comment in comments:
        crossing = [token for token in comment if token in partners and is_code(partners[token])]
        if 100 * len(crossing) < _COMMENTED_OUT_PERCENT * (len(comment) - len("/**/")):
            for token in crossing:
                del partners[token]
    return joined([(i, j, 1) for i, j in partners.items()])


def _without_leaving(runs: list[Run], one: Tokens, other: Tokens) -> list[Run]:
    """Return the runs without the tokens that are in a line comment in `one` but not in `other`.

    `one` is the runs' first side. A line that is commented-out code keeps all its matches.
    """
    kept: list[Run] = []
    for line, group in groupby(line_runs(one, other, runs), lambda run: run.old_line):
        opener, first_token = _comment_in(one, line)
        whole: list[Run] = []
        staying: list[Run] = []
        has_older_text = starts_with_code = False
        for _, other_line, i, j, size in group:
            whole.append((i, j, size))
            # `own` and `others` are where each side's comment starts, counted from the start of the
            # run.
            own = max(0, opener - i)
            if own >= size:
                staying.append((i, j, size))
                continue
            others = min(size, max(own, _comment_in(other, other_line)[0] - j))
            staying += (i, j, own), (i + others, j + others, size - others)
            has_older_text |= others < size
            starts_with_code |= i + own <= first_token < i + others
        kept += whole if starts_with_code and not has_older_text else staying
    return joined(kept)


def _comment_in(side: Tokens, line: int) -> tuple[int, int]:
    """Return the token indexes of the opener of a line's comment, and of the text after that.

    If the line starts with a comment prefix, which is not a token, both are the line's first token.
    If it has no line comment, both are the index after its last token.
    """
    first, stop = side.first_tokens[line], side.first_tokens[line + 1]
    if _prefix(side, line) not in ("", "*"):
        return first, first
    found = side.rules.comments and side.rules.comments.after_code(side.lines[line])
    if not found:
        return stop, stop
    offset = side.line_starts[line]
    opener, text = (bisect_left(side.starts, offset + at, first, stop) for at in found)
    return opener, text


def _prefix(side: Tokens, line: int) -> str:
    """Return a line's comment prefix without spaces, or an empty string if it has none.

    A line that opens a block comment is given `*`, like the lines that continue it.
    """
    if line in side.prefixes:
        return side.lines[line][slice(*side.prefixes[line])].replace(" ", "")
    return "*" if "/*" in side.lines[line] else ""


def changed_prefixes(old: Tokens, new: Tokens, links: Links) -> tuple[set[int], set[int]]:
    """Return the old and new lines whose comment prefix should be highlighted as changed.

    Those are the lines with a prefix that either share no tokens with the other side, or share some
    with a line that has a different prefix or none.
    """
    if not (old.prefixes or new.prefixes):
        return set(), set()
    odd = [(x, y) for x, y in links if _prefix(old, x) != _prefix(new, y)]
    old_unchanged = {x for x, _ in links} - {x for x, _ in odd}
    new_unchanged = {y for _, y in links} - {y for _, y in odd}
    return old.prefixes.keys() - old_unchanged, new.prefixes.keys() - new_unchanged


def changed_prefix_gaps(old: Tokens, new: Tokens, runs: list[Run]) -> Iterator[Change]:
    """Yield the offsets of each space that was added or removed after a comment prefix.

    An example is the change from `###Title` to `### Title`.
    """
    if not (old.prefixes and new.prefixes) or old.rules.ignore.all_space:
        return
    for x, y, i, j, _ in line_runs(old, new, runs):
        starts_both = i == old.first_tokens[x] and j == new.first_tokens[y]
        if starts_both and x in old.prefixes and y in new.prefixes:
            was = old.line_starts[x] + old.prefixes[x].stop
            now = new.line_starts[y] + new.prefixes[y].stop
            gap = Change(was, old.starts[i], now, new.starts[j])
            is_space = (old.text[gap.old] + new.text[gap.new]).isspace()
            if is_space and not (gap.removed and gap.added):
                yield gap
