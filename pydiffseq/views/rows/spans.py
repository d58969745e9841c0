"""Cutting one line into spans, each of which is drawn in a single style.

Two things decide the style. The lexer gives each token a role, such as "keyword". Overlays then
highlight what changed, make whitespace visible, or elide a long stretch of a huge line.
"""

import re
import sys
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from ...syntax.highlighting import Roles
from ...text.graphemes import clusters
from ...text.tokens import BLOB, indentation
from ..cells import ELIDED, FOUND, Cells, Glyphs, Span, text_of

# Only lines of more than ELIDED_FROM characters are elided. _KEPT characters stay on each side of a
# change, and an elision must save at least _LEAST_ELIDED.
ELIDED_FROM = 2000
_KEPT = 40
_LEAST_ELIDED = 200
_ELIDED_CHANGE = "elided change"

# A function that returns a line's syntax roles, given its index in one side of a hunk.
RolesOf = Callable[[int], Roles]


class Overlay(NamedTuple):
    """A range of a line that is drawn specially. A non-empty role replaces the lexer's."""

    start: int
    stop: int
    role: str = ""
    highlight: bool = True


class Content(NamedTuple):
    """A line's text and everything needed to style it. Creating one does not run the lexer."""

    text: str
    overlays: Sequence[Overlay] = ()
    roles_of: RolesOf | None = None
    at: int = 0  # The index to pass to `roles_of`.
    may_elide: bool = False
    needs_carets: bool = True  # False if the whole line changed, which its sign already shows.


def joined_content(spans: Sequence[Span]) -> Content:
    """Return the content of a line that the view composes itself from ready-made spans."""
    edges = list(accumulate((len(text) for text, _, _ in spans), initial=0))
    overlays = [
        Overlay(*edge, role, highlight)
        for edge, (_, role, highlight) in zip(pairwise(edges), spans)
    ]
    return Content(text_of(list(spans)), overlays)


def styled(content: Content, cells: Cells, sought: re.Pattern[str] | None = None) -> list[Span]:
    """Return the line as spans that are safe to show, with any matches of `sought` marked."""
    text, overlays, roles_of, at, may_elide, _ = content
    roles = roles_of(at) if roles_of else []
    if may_elide and len(text) > ELIDED_FROM:
        spans = with_hits(cut(text, roles, with_elisions(text, overlays)), sought)
        spans = labelled(spans, cells.glyphs)
    else:
        spans = cut(text, roles, overlays) if roles or overlays else [(text, "", False)]
        if sought:
            spans = with_hits(spans, sought)
    reveals_space = overlays and any(overlay.role for overlay in overlays)
    is_plain = text.isascii() and text.isprintable() and not reveals_space
    return spans if is_plain else cells.visible(spans)


def hang_of(content: Content, cells: Cells) -> int:
    """Return the width in cells of the line's indentation."""
    return len(content.text[: indentation(content.text)].expandtabs(cells.tabsize))


def cut(text: str, roles: Roles, overlays: Sequence[Overlay]) -> list[Span]:
    """Return the line cut into spans wherever its role or its highlighting changes.

    A boundary between roles that falls inside a grapheme cluster is dropped.
    """
    if not overlays and not roles:
        return [(text, "", False)]
    if not text.isascii() and len(roles) > 1 and (parts := clusters(text)) is not text:
        edges = set(accumulate(map(len, parts)))
        roles = [(end, role) for end, role in roles if end in edges or end > len(text)]
    return _overlaid(text, roles, overlays) if overlays else _by_roles(text, roles)


def _by_roles(text: str, roles: Roles) -> list[Span]:
    spans: list[Span] = []
    done = 0
    for end, role in roles:
        spans.append((text[done:end], role, False))
        done = end
    if done < len(text):
        spans.append((text[done:], "", False))
    return spans


def _overlaid(text: str, roles: Roles, overlays: Sequence[Overlay]) -> list[Span]:
    """Return the spans of a line that has overlays, which must be sorted and must not overlap."""
    spans: list[Span] = []
    next_role = iter(roles)
    done, role_end, role = 0, 0, ""
    for start, stop, own_role, highlight in *overlays, (len(text), len(text), "", False):
        # First the text up to the overlay, and then the text under it.
        for limit, forced_role, is_highlighted in (start, "", False), (stop, own_role, highlight):
            while done < limit:
                while role_end <= done:
                    role_end, role = next(next_role, (sys.maxsize, ""))
                edge = limit if forced_role or limit < role_end else role_end
                spans.append((text[done:edge], forced_role or role, is_highlighted))
                done = edge
    return spans


def with_hits(spans: list[Span], sought: re.Pattern[str] | None) -> list[Span]:
    """Return the spans with every match of `sought` in the role FOUND. A match may cross spans."""
    hits = [found.span() for found in sought.finditer(text_of(spans))] if sought else []
    if not hits:
        return spans
    edges = [edge for hit in hits for edge in hit]
    result: list[Span] = []
    start = 0
    for text, role, highlight in spans:
        stop = start + len(text)
        inner = edges[bisect_right(edges, start) : bisect_left(edges, stop)]
        for left, right in pairwise([start, *inner, stop]):
            is_hit = bisect_right(edges, left) % 2
            result.append(
                (text[left - start : right - start], FOUND if is_hit else role, highlight)
            )
        start = stop
    return result


def with_elisions(text: str, overlays: Sequence[Overlay]) -> list[Overlay]:
    """Return the overlays of a huge line, with more added for the ranges to elide.

    The given overlays are what changed. Long unchanged ranges between them are elided. Changed text
    is elided only in the middle of an unbroken blob, such as an image in base64.
    """
    laid: list[Overlay] = []
    done = 0
    for overlay in *overlays, Overlay(len(text), len(text)):
        if overlay.start - done >= 2 * _KEPT + _LEAST_ELIDED:
            start, stop = done + _KEPT, overlay.start - _KEPT
            laid.append(
                Overlay(_cluster_start(text, start), _cluster_start(text, stop), ELIDED, False)
            )
        done = overlay.start
        for blob in re.finditer(BLOB, text[overlay.start : overlay.stop]):
            start, stop = overlay.start + blob.start() + _KEPT, overlay.start + blob.end() - _KEPT
            laid += overlay._replace(start=done, stop=start), Overlay(start, stop, _ELIDED_CHANGE)
            done = stop
        laid.append(overlay._replace(start=done))
        done = overlay.stop
    return laid


def labelled(spans: list[Span], glyphs: Glyphs) -> list[Span]:
    """Return the spans with each elided one replaced by a count of its characters."""
    return [_labelled(span, glyphs) for span in spans]


def _labelled(span: Span, glyphs: Glyphs) -> Span:
    text, role, highlight = span
    if role not in (ELIDED, _ELIDED_CHANGE):
        return span
    what = "characters" if role == ELIDED else "changed characters"
    label = f" {glyphs.ellipsis} {len(text):,} {what} elided {glyphs.ellipsis} "
    return label, ELIDED if role == ELIDED else "", highlight


def _cluster_start(text: str, near: int) -> int:
    """Return the offset of the last grapheme cluster that starts at or before `near`."""
    half = _KEPT // 2
    edges = accumulate(map(len, clusters(text[near - half : near + half])), initial=near - half)
    return max(edge for edge in edges if edge <= near)
