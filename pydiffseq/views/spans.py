"""One line as spans: syntax roles and marks laid over each other, and long stretches folded."""

import sys
from collections.abc import Callable, Sequence
from itertools import accumulate
from typing import NamedTuple

from ..detail.marks import Ranges
from ..syntax.highlighting import Roles
from ..text.graphemes import clusters
from ..text.tokens import indentation
from .cells import FOLD, Cells, Glyphs, Span

# In characters. Lines longer than any paragraph are folded, with so much text kept on each side of
# a change, wherever that saves a few rows.
FOLDED_FROM = 2000
_KEPT = 40
_LEAST_FOLD = 200

# The roles of a line, by its index in a hunk's side.
RolesOf = Callable[[int], Roles]


class Overlay(NamedTuple):
    """How a stretch of a line is drawn. A role replaces the syntax's."""

    start: int
    stop: int
    role: str = ""
    strong: bool = True


class Content(NamedTuple):
    """A line's text with what is to be laid over it. Making one costs no lexing."""

    text: str
    overlays: Sequence[Overlay] = ()
    roles_of: RolesOf | None = None
    at: int = 0  # the index that `roles_of` knows the line by
    may_fold: bool = False


def styled(content: Content, cells: Cells) -> tuple[list[Span], int]:
    """The spans, safe to show, and the cells of their indentation."""
    text, overlays, roles_of, at, may_fold = content
    roles = roles_of(at) if roles_of else []
    if may_fold and len(text) > FOLDED_FROM:
        spans = _folded(text, roles, overlays, cells.glyphs)
    else:
        spans = cut(text, roles, overlays)
    indent = indentation(text)
    reveals_space = overlays and any(overlay.role for overlay in overlays)
    if text.isascii() and text.isprintable() and not reveals_space:
        return spans, indent
    return cells.visible(spans), len(text[:indent].expandtabs(cells.tabsize))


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
    for start, stop, own_role, strong in *overlays, (len(text), len(text), "", False):
        # First the text up to the overlay, and then the text under it.
        for limit, forced_role, is_strong in (start, "", False), (stop, own_role, strong):
            while done < limit:
                while role_end <= done:
                    role_end, role = next(next_role, (sys.maxsize, ""))
                edge = limit if forced_role or limit < role_end else role_end
                spans.append((text[done:edge], forced_role or role, is_strong))
                done = edge
    return spans


def _folded(text: str, roles: Roles, overlays: Sequence[Overlay], glyphs: Glyphs) -> list[Span]:
    shown = [(overlay.start, overlay.stop) for overlay in overlays]
    hidden = [Overlay(start, stop, FOLD, False) for start, stop in folds(text, shown)]
    return [
        (fold_label(len(part), glyphs) if role == FOLD else part, role, strong)
        for part, role, strong in cut(text, roles, sorted([*overlays, *hidden]))
    ]


def folds(text: str, shown: Ranges) -> Ranges:
    """The long stretches of a line between those that must be shown, to be drawn as a count."""
    found: Ranges = []
    done = 0
    for start, stop in *shown, (len(text), len(text)):
        if start - done >= 2 * _KEPT + _LEAST_FOLD:
            found.append((_cluster_start(text, done + _KEPT), _cluster_start(text, start - _KEPT)))
        done = stop
    return found


def fold_label(size: int, glyphs: Glyphs) -> str:
    return f" {glyphs.ellipsis} {size:,} characters folded {glyphs.ellipsis} "


def _cluster_start(text: str, near: int) -> int:
    half = _KEPT // 2
    edges = accumulate(map(len, clusters(text[near - half : near + half])), initial=near - half)
    return max(edge for edge in edges if edge <= near)
