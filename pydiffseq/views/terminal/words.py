"""The word view: the new text, with removed and added words marked in place."""

from collections import deque
from collections.abc import Iterator
from itertools import chain, islice

from ...compare.hunks import TextHunk
from ...compare.model import FileChange
from ...detail.words import WordLine, word_lines
from ...text.graphemes import text_width
from ..cells import FOLD, SYMBOL
from ..limits import WHOLE_FILE
from ..spans import FOLDED_FROM, Overlay, cut, highlighted, labelled, with_folds
from ..surroundings import Surroundings
from .screen import Screen, TintedSpan

# Lines are compared with at least this much around them, since re-wrapping crosses blank ones.
_LEAST_CONTEXT = 6

_BRACKETS = {"removed": ("[-", "-]"), "added": ("{+", "+}")}
# The title says whether line breaks differ, if that is known within this many lines.
_LOOK_AHEAD = 500
_REWRAPPED = "spacing also differs: line breaks"
ONLY_SPACING = "only spacing differs; the words are the same"


def words(change: FileChange, screen: Screen) -> Iterator[str]:
    context = screen.options.context
    lines = (
        (hunk, line)
        for hunk in change.lines.hunks(max(context, _LEAST_CONTEXT))
        for line in word_lines(hunk, change)
    )
    first = list(islice(lines, _LOOK_AHEAD))
    is_said = any(line.is_rewrapped for _, line in first) and any(
        line.is_marked for _, line in first
    )
    yield from screen.header(change, _REWRAPPED if is_said else "")
    if not change.lines.differs:
        return
    surroundings = Surroundings(change, screen.options._replace(syntax=False))
    is_marked = is_rewrapped = follows_shown = False
    above: deque[WordLine] = deque()  # the context that a change below would show
    context_left, current = 0, None
    for hunk, line in chain(first, lines):
        if hunk is not current:
            above.clear()
            context_left, current, follows_shown = 0, hunk, hunk.new_start == 0
        is_rewrapped |= line.is_rewrapped
        if line.is_marked or line.remarks:
            is_marked |= line.is_marked
            if not follows_shown:
                yield from place_of(hunk, (above or [line])[0], line, surroundings, screen)
            for shown in *above, line:
                yield from draw_word_line(shown, screen)
            above.clear()
            context_left, follows_shown = context, True
        elif context_left:
            context_left -= 1
            yield from draw_word_line(line, screen)
        else:
            above.append(line)
            if len(above) > context:
                above.popleft()
                follows_shown = False
    if not is_marked and all(hunk.old == hunk.new for hunk in change.lines.hunks(0)):
        yield from screen.say("no change to the text", "symbol")
    elif not is_marked:
        yield from screen.say(ONLY_SPACING, "symbol")
    elif is_rewrapped and not is_said:
        yield from screen.say(_REWRAPPED, "symbol")


def place_of(
    hunk: TextHunk, top: WordLine, changed: WordLine, surroundings: Surroundings, screen: Screen
) -> Iterator[str]:
    place = f"line {hunk.new_start + top.at + 1}"
    heading = screen.cells.heading(surroundings.path(hunk, changed.at))
    text = f"{place}: {heading}" if heading else place
    address = screen.address(surroundings.change, hunk.new_start + top.at + 1)
    return screen.ruled(text, screen.glyphs.rule, "function", address)


def draw_word_line(line: WordLine, screen: Screen) -> Iterator[str]:
    options = screen.options
    is_long = sum(len(text) for text, _ in line.parts) > FOLDED_FROM
    is_folded = is_long and options.context != WHOLE_FILE
    spans: list[TintedSpan] = []
    column = 0
    for text, kind in line.parts:
        is_changed = kind != "context"
        before, after = _BRACKETS[kind] if is_changed and not options.theme else ("", "")
        role = SYMBOL if is_changed and text.isspace() else ""
        folds = with_folds(text, [Overlay(0, len(text))] * is_changed) if is_folded else []
        own = [(text, role, False)] if role else cut(text, [], folds)
        own = labelled(highlighted(own, options.sought), screen.glyphs)
        own = [(before, "", False), *own, (after, "", False)]
        for part, role, _ in screen.cells.visible(own, column):
            spans.append(TintedSpan(part, kind, SYMBOL if role == FOLD else role, is_changed))
            column += text_width(part)
    first = spans[0].text if spans else ""
    yield from screen.mixed_rows(spans, len(first) - len(first.lstrip(" ")))
    for remark in line.remarks:
        yield from screen.say("\\ " + remark, "faint")
