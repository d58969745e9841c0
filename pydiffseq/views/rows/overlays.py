"""Choosing which ranges of a changed line are highlighted, and which whitespace is made visible."""

from bisect import bisect_left

from ...detail.words.indentation import changed_indentation
from ...detail.words.marks import Marks, Ranges
from ...detail.words.padding import changed_padding
from ...text.ignore import Ignore
from ...text.tokens import indentation
from ..cells import QUIET, SYMBOL
from .spans import Overlay


def overlays_of(text: str, marks: Marks, highlights_whole: bool, quiet: Ranges) -> list[Overlay]:
    """Return the overlays for a changed line, in order.

    They highlight its `marks`, and make visible any trailing whitespace and the `quiet` ranges. If
    `marks` is None, the whole line changed, and its text is highlighted only if `highlights_whole`.
    """
    overlays = []
    text_end = len(text.rstrip(" \t\r"))
    if marks:
        for start, stop in marks:
            overlays.append(Overlay(start, stop, SYMBOL if text[start:stop].isspace() else ""))
    elif marks is None and highlights_whole and text_end:
        overlays.append(Overlay(indentation(text), text_end))
    if text[text_end:] not in ("", "\r") and (not overlays or overlays[-1].stop <= text_end):
        is_new_space = marks is None
        overlays.append(
            Overlay(text_end, len(text), SYMBOL if is_new_space else QUIET, is_new_space)
        )
    for start, stop in quiet:
        at = bisect_left(overlays, (start,))
        is_clear_above = not at or overlays[at - 1].stop <= start
        if is_clear_above and (at == len(overlays) or stop <= overlays[at].start):
            overlays.insert(at, Overlay(start, stop, QUIET, highlight=False))
    return overlays


def space_before_tab(text: str) -> int:
    """Return the offset after the last space-then-tab in the indentation, or 0 if it has none.

    Git warns about such indentation.
    """
    found = text.rfind(" \t", 0, indentation(text)) if " \t" in text else -1
    return found + 2 if found >= 0 else 0


def with_space_before_tab(text: str, overlays: list[Overlay]) -> list[Overlay]:
    """Return the overlays, with the indentation highlighted up to its last space-then-tab."""
    stop = space_before_tab(text)
    if not stop:
        return overlays
    rest = [each._replace(start=max(each.start, stop)) for each in overlays if each.stop > stop]
    return [Overlay(0, stop, SYMBOL), *rest]


def quiet_ranges(
    old: str, new: str, marks: tuple[Marks, Marks], ignore: Ignore
) -> tuple[Ranges, Ranges]:
    """Return the old and the new line's ranges of changed indentation and alignment."""
    was, now = changed_indentation(old, new, ignore)
    has_padding = "  " in old.strip() or "  " in new.strip()
    if not has_padding or ignore.all_space or ignore.space_change:
        return was, now
    old_padding, new_padding = changed_padding(old, new, marks[0] or (), marks[1] or ())
    return was + old_padding, now + new_padding
