"""One line as spans: syntax roles and marks laid over each other, and long stretches folded."""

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

# In characters. Lines longer than any paragraph are folded, with so much text kept on each side of
# a change, wherever that saves a few rows.
ELIDED_FROM = 2000
_KEPT = 40
_LEAST_ELIDED = 200
_ELIDED_CHANGE = "elided change"

# The roles of a line, by its index in a hunk's side.
RolesOf = Callable[[int], Roles]


class Overlay(NamedTuple):
    """How a stretch of a line is drawn. A role replaces the syntax's."""

    start: int
    stop: int
    role: str = ""
    highlight: bool = True


class Content(NamedTuple):
    """A line's text with what is to be laid over it. Making one costs no lexing."""

    text: str
    overlays: Sequence[Overlay] = ()
    roles_of: RolesOf | None = None
    at: int = 0  # the index that `roles_of` knows the line by
    may_elide: bool = False
    needs_carets: bool = True  # under what is highlight; not if its sign says that all of it is


def joined_content(spans: Sequence[Span]) -> Content:
    """A line of our own making, from its pieces in their roles."""
    edges = list(accumulate((len(text) for text, _, _ in spans), initial=0))
    overlays = [
        Overlay(*edge, role, highlight)
        for edge, (_, role, highlight) in zip(pairwise(edges), spans)
    ]
    return Content(text_of(list(spans)), overlays)


def styled(content: Content, cells: Cells, sought: re.Pattern[str] | None = None) -> list[Span]:
    """The spans, safe to show."""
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
    """The cells of a line's indentation, at which its wrapped rows start."""
    return len(content.text[: indentation(content.text)].expandtabs(cells.tabsize))


def cut(text: str, roles: Roles, overlays: Sequence[Overlay]) -> list[Span]:
    """Cut a line wherever its role or its strength changes, but never inside a cluster."""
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
    """The same text, with whatever matches in the role FOUND. A hit may run across spans."""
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
    """The overlays are what changed. All of that is shown, but for the middle of a blob."""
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
    """With a count in place of each folded stretch."""
    return [_labelled(span, glyphs) for span in spans]


def _labelled(span: Span, glyphs: Glyphs) -> Span:
    text, role, highlight = span
    if role not in (ELIDED, _ELIDED_CHANGE):
        return span
    what = "characters" if role == ELIDED else "changed characters"
    label = f" {glyphs.ellipsis} {len(text):,} {what} elided {glyphs.ellipsis} "
    return label, ELIDED if role == ELIDED else "", highlight


def _cluster_start(text: str, near: int) -> int:
    half = _KEPT // 2
    edges = accumulate(map(len, clusters(text[near - half : near + half])), initial=near - half)
    return max(edge for edge in edges if edge <= near)
