"""One line as spans: syntax roles and marks laid over each other, and long stretches folded."""

from itertools import accumulate

from ..detail.marks import Ranges
from ..syntax.highlighting import Roles
from ..text.graphemes import clusters
from .cells import FOLD, Glyphs, Span

# (start, stop, role, strong). A role replaces the syntax's.
Overlays = list[tuple[int, int, str, bool]]

# Lines longer than any paragraph are folded, to this much text on each side of a change.
FOLDED_FROM = 2000
_KEPT = 40
_LEAST_FOLD = 200


def cut(text: str, roles: Roles, overlays: Overlays) -> list[Span]:
    """Cut a line wherever its role or its strength changes, but never inside a cluster."""
    spans: list[Span] = []
    done = 0
    if not roles:
        for start, stop, role, strong in overlays:
            spans += (text[done:start], "", False), (text[start:stop], role, strong)
            done = stop
        spans.append((text[done:], "", False))
        return spans
    if not text.isascii() and len(roles) > 1 and (parts := clusters(text)) is not text:
        edges = set(accumulate(map(len, parts)))
        roles = [(end, role) for end, role in roles if end in edges or end > len(text)]
    if not overlays:
        for end, role in roles:
            spans.append((text[done:end], role, False))
            done = end
        if done < len(text):
            spans.append((text[done:], "", False))
        return spans
    next_role = iter(roles)
    end, role = 0, ""
    for start, stop, own_role, strong in *overlays, (len(text), len(text), "", False):
        for limit, forced, is_strong in (start, "", False), (stop, own_role, strong):
            while done < limit:
                while end <= done:
                    end, role = next(next_role, (len(text), ""))
                edge = limit if forced or limit < end else end
                spans.append((text[done:edge], forced or role, is_strong))
                done = edge
    return spans


def folds(text: str, changed: Ranges) -> Overlays:
    """The long unchanged stretches of a line, to be drawn as a count."""
    found: Overlays = []
    done = 0
    for start, stop in *changed, (len(text), len(text)):
        if start - done >= 2 * _KEPT + _LEAST_FOLD:
            left, right = _cluster_start(text, done + _KEPT), _cluster_start(text, start - _KEPT)
            found.append((left, right, FOLD, False))
        done = stop
    return found


def fold_label(size: int, glyphs: Glyphs) -> str:
    return f" {glyphs.ellipsis} {size:,} characters folded {glyphs.ellipsis} "


def _cluster_start(text: str, near: int) -> int:
    half = _KEPT // 2
    edges = accumulate(map(len, clusters(text[near - half : near + half])), initial=near - half)
    return max(edge for edge in edges if edge <= near)
