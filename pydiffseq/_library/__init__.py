"""The implementation of the names that `pydiffseq` exports. This package is private."""

from typing import TypeVar

_Named = TypeVar("_Named")


def exported(named: _Named) -> _Named:
    """Set a class's or function's module to `pydiffseq`, so that pickles name no private one."""
    named.__module__ = "pydiffseq"
    return named
