"""Minimal, readable diffs. The names here and in pydiffseq.difflib are public; nothing else is.

Pytest rewrites the assertions of any package that has a plug-in, or warns if it cannot. This marker
tells it not to: PYTEST_DONT_REWRITE
"""

from typing import TYPE_CHECKING

__version__ = "1.0.0"
__all__ = [
    "Diff",
    "FilePatch",
    "Hunk",
    "PatchError",
    "PatchHunk",
    "Segment",
    "apply_patch",
    "diff",
    "diff_files",
    "edit_distance",
    "edit_script",
    "lcs",
    "lcs_length",
    "lis",
    "parse_patch",
]

if TYPE_CHECKING:
    from ._library.inputs import diff, diff_files
    from ._library.patches import FilePatch, PatchHunk, apply_patch, parse_patch
    from ._library.result import Diff, Hunk
    from ._library.segments import Segment
    from ._library.sequences import edit_distance, edit_script, lcs, lcs_length, lis
    from .patch.apply import PatchError
else:
    # The public names are imported on first use, because the command needs none of them.
    def __getattr__(name: str) -> object:
        if name in __all__:
            from importlib import import_module

            for home in "result", "inputs", "sequences", "segments", "patches":
                module = import_module(f"{__name__}._library.{home}")
                if hasattr(module, name):
                    return globals().setdefault(name, getattr(module, name))
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
