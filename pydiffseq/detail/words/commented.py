"""Words that enter or leave a comment, and leaders that are more than layout."""

from bisect import bisect_left
from collections.abc import Iterator
from itertools import groupby

from ...engine.runs import Change, Run, joined, mirrored
from .tokens import Links, Tokens, line_runs

# A block comment is code that was commented out if this percentage of its words were code.
_COMMENTED_OUT_PERCENT = 80


def without_crossings(runs: list[Run], old: Tokens, new: Tokens) -> list[Run]:
    """Unmatch the words that are in a comment on one side only, since they now mean something else.

    From `x = 1; // note` and `free(p);` to `x = 1; // note free(p);`, the call is not kept. Where a
    comment starts with such words and holds no older ones, it is code that was commented out. That
    is kept, and the comment's opener is the change.
    """
    comments = old.rules.comments
    if not comments or old.rules.delimiter:
        return runs
    if old.leaders or comments.may_follow_code(old.text):
        runs = _without_leaving(runs, old, new)
    if new.leaders or comments.may_follow_code(new.text):
        runs = mirrored(_without_leaving(mirrored(runs), new, old))
    if "/*" in old.text or "/*" in new.text:
        starts_inside = comments.is_in_block(old.lines[0]) and comments.is_in_block(new.lines[0])
        was, now = (_block_comments(side, starts_inside) for side in (old, new))
        runs = _without_leaving_blocks(runs, was, new, now)
        runs = mirrored(_without_leaving_blocks(mirrored(runs), now, old, was))
    return runs


def _block_comments(side: Tokens, starts_inside: bool) -> list[range]:
    """The words of each `/* ... */`, with its opener and its closer."""
    comments = side.rules.comments
    spans = comments.block_comments(side.text, starts_inside) if comments else []
    return [range(*(bisect_left(side.starts, at) for at in span)) for span in spans]


def _without_leaving_blocks(
    runs: list[Run], comments: list[range], other: Tokens, others_comments: list[range]
) -> list[Run]:
    """The runs without the words that are in one of these `comments`, and are code in `other`.

    A comment that holds little else is code that was commented out, and keeps them.
    """
    if not comments:
        return runs
    partners = {i + offset: j + offset for i, j, size in runs for offset in range(size)}
    commented = {word for comment in others_comments for word in comment}

    def is_code(word: int) -> bool:
        return word not in commented and word < _comment_in(other, other.line_of(word))[0]

    for comment in comments:
        crossing = [word for word in comment if word in partners and is_code(partners[word])]
        if 100 * len(crossing) < _COMMENTED_OUT_PERCENT * (len(comment) - len("/**/")):
            for word in crossing:
                del partners[word]
    return joined([(i, j, 1) for i, j in partners.items()])


def _without_leaving(runs: list[Run], one: Tokens, other: Tokens) -> list[Run]:
    """The runs without the words that are in a comment in `one`, and outside any in `other`."""
    kept: list[Run] = []
    for line, group in groupby(line_runs(one, other, runs), lambda run: run.old_line):
        opener, first_word = _comment_in(one, line)
        whole: list[Run] = []
        staying: list[Run] = []
        has_older_words = starts_with_code = False
        for _, other_line, i, j, size in group:
            whole.append((i, j, size))
            # Counted from the start of the run: where each side's comment starts.
            own = max(0, opener - i)
            if own >= size:
                staying.append((i, j, size))
                continue
            others = min(size, max(own, _comment_in(other, other_line)[0] - j))
            staying += (i, j, own), (i + others, j + others, size - others)
            has_older_words |= others < size
            starts_with_code |= i + own <= first_word < i + others
        kept += whole if starts_with_code and not has_older_words else staying
    return joined(kept)


def _comment_in(side: Tokens, line: int) -> tuple[int, int]:
    """The word at which the line's comment opens, and the first of its text; else its end."""
    first, stop = side.first_words[line], side.first_words[line + 1]
    if _leader(side, line) not in ("", "*"):
        return first, first
    found = side.rules.comments and side.rules.comments.after_code(side.lines[line])
    if not found:
        return stop, stop
    offset = side.line_starts[line]
    opener, text = (bisect_left(side.starts, offset + at, first, stop) for at in found)
    return opener, text


def _leader(side: Tokens, line: int) -> str:
    """The line that opens a block comment counts as led by a star, like those below it."""
    if line in side.leaders:
        return side.lines[line][slice(*side.leaders[line])].replace(" ", "")
    return "*" if "/*" in side.lines[line] else ""


def changed_leaders(old: Tokens, new: Tokens, links: Links) -> tuple[set[int], set[int]]:
    """The lines whose leader is no layout: their words are new, or were under another or none."""
    if not (old.leaders or new.leaders):
        return set(), set()
    odd = [(x, y) for x, y in links if _leader(old, x) != _leader(new, y)]
    old_plain = {x for x, _ in links} - {x for x, _ in odd}
    new_plain = {y for _, y in links} - {y for _, y in odd}
    return old.leaders.keys() - old_plain, new.leaders.keys() - new_plain


def changed_leader_gaps(old: Tokens, new: Tokens, runs: list[Run]) -> Iterator[Change]:
    """The space after a leader, as offsets, where it came or went: `###Title` to `### Title`."""
    if not (old.leaders and new.leaders) or old.rules.ignore.all_space:
        return
    for x, y, i, j, _ in line_runs(old, new, runs):
        starts_both = i == old.first_words[x] and j == new.first_words[y]
        if starts_both and x in old.leaders and y in new.leaders:
            was = old.line_starts[x] + old.leaders[x].stop
            now = new.line_starts[y] + new.leaders[y].stop
            gap = Change(was, old.starts[i], now, new.starts[j])
            is_space = (old.text[gap.old] + new.text[gap.new]).isspace()
            if is_space and not (gap.removed and gap.added):
                yield gap
