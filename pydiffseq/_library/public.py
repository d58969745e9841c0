"""Giving the library's names the module that callers import them from."""

from typing import TypeVar

_Named = TypeVar("_Named")


def public(named: _Named) -> _Named:
    """Mark a class or function as `pydiffseq`'s own, so that pickles name no private file."""
    named.__module__ = "pydiffseq"
    return named
