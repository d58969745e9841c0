"""A replacement for the standard library's difflib: `from pydiffseq import difflib`.

docs/difflib.md lists where the two behave differently.
"""

import difflib as _standard
import re as _re
import sys
from collections.abc import Callable as _Callable
from collections.abc import Iterator as _Iterator
from collections.abc import Sequence as _Sequence
from difflib import IS_CHARACTER_JUNK, HtmlDiff, Match, diff_bytes, get_close_matches, restore
from typing import Any as _Any
from typing import TypeVar as _TypeVar

from ._library import difflib_formats as _formats
from .compare import comparison as _comparison
from .compare.rules import DEFAULT_RULES as _DEFAULT_RULES
from .engine.table import lcs_length as _lcs_length

__all__ = [
    "IS_CHARACTER_JUNK",
    "IS_LINE_JUNK",
    "Differ",
    "HtmlDiff",
    "Match",
    "SequenceMatcher",
    "context_diff",
    "diff_bytes",
    "get_close_matches",
    "ndiff",
    "restore",
    "unified_diff",
]

_T = _TypeVar("_T")
_IsJunk = _Callable[[str], bool] | None


# Up to this length, ratio() is faster with the whole LCS table than with choosing a method.
_SHORT = 4000


def __getattr__(name: str) -> _Any:
    """Return any other name from the standard module, such as the `_mdiff` that icdiff calls."""
    if name.startswith("__") or not hasattr(_standard, name):
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(_standard, name)


def _compare(a: _Sequence[_Any], b: _Sequence[_Any]) -> _comparison.Comparison:
    """Compare two sequences, placing the changes as for lines if the items are all text."""
    old, new = list(a), list(b)
    lines = not isinstance(a, str) and set(map(type, old + new)) in ({str}, {bytes})
    return _comparison.compare(old, new, _DEFAULT_RULES, lines)


class SequenceMatcher(_standard.SequenceMatcher[_T]):
    """A SequenceMatcher that matches a longest common subsequence.

    Junk affects only find_longest_match().
    """

    a: _Sequence[_T]
    b: _Sequence[_T]
    isjunk: _Callable[[_T], bool] | None
    matching_blocks: list[Match] | None

    def __init__(
        self,
        isjunk: _Callable[[_T], bool] | None = None,
        a: _Sequence[_T] = "",  # type: ignore[assignment]
        b: _Sequence[_T] = "",  # type: ignore[assignment]
        autojunk: bool = True,
    ) -> None:
        self.isjunk, self.autojunk = isjunk, autojunk
        self.a = self.b = None  # type: ignore[assignment]
        if type(self) is SequenceMatcher:
            self.a, self.b = a, b
            self.matching_blocks = self.opcodes = self.fullbcount = None
        else:
            self.set_seqs(a, b)  # A subclass may have overridden this.

    def set_seq2(self, b: _Sequence[_T]) -> None:
        """Set the second sequence, without indexing it until find_longest_match() needs that."""
        if b is not self.b:
            self.b = b
            self.matching_blocks = self.opcodes = self.fullbcount = None
            for name in "b2j", "bjunk", "bpopular":
                self.__dict__.pop(name, None)

    def __getattr__(self, name: str) -> _Any:
        # The standard index of `b` is built on first use.
        if name not in ("b2j", "bjunk", "bpopular"):
            raise AttributeError(f"{type(self).__name__!r} object has no attribute {name!r}")
        indexed: _Any = _standard.SequenceMatcher(self.isjunk, (), self.b, autojunk=False)
        self.b2j, self.bjunk, self.bpopular = indexed.b2j, indexed.bjunk, indexed.bpopular
        return getattr(self, name)

    def ratio(self) -> float:
        """Return the similarity from 0 to 1: twice the matched items, divided by all the items."""
        a, b = self.a, self.b
        is_ours = type(self).get_matching_blocks is SequenceMatcher.get_matching_blocks
        if not is_ours or self.matching_blocks or len(a) > _SHORT or len(b) > _SHORT:
            return super().ratio()
        total = len(a) + len(b)
        return 2.0 * _lcs_length(a, b) / total if total else 1.0

    def get_matching_blocks(self) -> list[Match]:
        """Return the runs of equal items as Match(a, b, size), ending with one of size 0."""
        if self.matching_blocks is None:
            codes = _comparison.opcodes(_compare(self.a, self.b).changes, 0, 0, len(self.a))
            blocks = [Match(i1, j1, i2 - i1) for tag, i1, i2, j1, _ in codes if tag == "equal"]
            self.matching_blocks = [*blocks, Match(len(self.a), len(self.b), 0)]
        return self.matching_blocks


class Differ(_standard.Differ):
    """A Differ that starts from a minimal diff. It does not use the junk functions."""

    def compare(self, a: _Sequence[str], b: _Sequence[str]) -> _Iterator[str]:
        """Yield the delta of two lists of lines."""
        yield from _formats.delta(_compare(a, b))


def ndiff(
    a: _Sequence[str],
    b: _Sequence[str],
    linejunk: _IsJunk = None,
    charjunk: _IsJunk = IS_CHARACTER_JUNK,
) -> _Iterator[str]:
    """Return an iterator over the Differ-style delta of two lists of lines."""
    return Differ(linejunk, charjunk).compare(a, b)


if sys.version_info >= (3, 15):

    def unified_diff(
        a: _Sequence[str],
        b: _Sequence[str],
        fromfile: str = "",
        tofile: str = "",
        fromfiledate: str = "",
        tofiledate: str = "",
        n: int = 3,
        lineterm: str = "\n",
        *,
        color: bool = False,
    ) -> _Iterator[str]:
        """Yield a unified diff of two lists of lines, coloured like the standard one if `color`."""
        labels = fromfile, tofile, fromfiledate, tofiledate, lineterm
        header = _header(_standard.unified_diff, a, b, *labels)
        lines = _formats.unified(_compare(a, b), header, n, lineterm)
        if color:
            sample = _standard.unified_diff(["", "old"], ["", "new"], lineterm="", color=True)
            lines = _formats.colored_like(list(sample), lines)
        yield from lines

else:

    def unified_diff(
        a: _Sequence[str],
        b: _Sequence[str],
        fromfile: str = "",
        tofile: str = "",
        fromfiledate: str = "",
        tofiledate: str = "",
        n: int = 3,
        lineterm: str = "\n",
    ) -> _Iterator[str]:
        """Yield a unified diff of two lists of lines."""
        labels = fromfile, tofile, fromfiledate, tofiledate, lineterm
        header = _header(_standard.unified_diff, a, b, *labels)
        yield from _formats.unified(_compare(a, b), header, n, lineterm)


if sys.version_info >= (3, 14):
    # The standard function no longer has a pattern as the default of `pat`. This module was
    # released with one, so it keeps that signature and accepts the new default too.
    def IS_LINE_JUNK(
        line: str, pat: _Callable[[str], object] | None = _re.compile(r"\s*(#\s*)?$").match
    ) -> bool:
        """Return True if the line is blank or a lone `#`. `pat` replaces that test."""
        return _standard.IS_LINE_JUNK(line, pat)

else:
    IS_LINE_JUNK = _standard.IS_LINE_JUNK

del sys  # Type checkers need this exact name, but it is not one of the module's.


def context_diff(
    a: _Sequence[str],
    b: _Sequence[str],
    fromfile: str = "",
    tofile: str = "",
    fromfiledate: str = "",
    tofiledate: str = "",
    n: int = 3,
    lineterm: str = "\n",
) -> _Iterator[str]:
    """Yield a context diff of two lists of lines."""
    header = _header(
        _standard.context_diff, a, b, fromfile, tofile, fromfiledate, tofiledate, lineterm
    )
    yield from _formats.context(_compare(a, b), header, n, lineterm)


def _header(
    standard: _Callable[..., _Iterator[str]], a: _Sequence[str], b: _Sequence[str], *labels: str
) -> list[str]:
    """Return the two header lines that the standard function writes for these labels.

    It is first called on the real input's first lines, so that it raises its usual TypeError.
    """
    *names, lineterm = labels
    next(standard(a[:1], b[:1], *names, lineterm=lineterm), None)
    return list(standard([""], [], *names, lineterm=lineterm))[:2]
