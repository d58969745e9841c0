"""Minimal, readable diffs. The names here and in pydiffseq.difflib are public; nothing else is."""

from ._diff import Diff, Hunk
from ._inputs import diff, diff_files
from ._sequences import edit_distance, edit_script, lcs, lcs_length, lis

__version__ = "0.1.0"
__all__ = [
    "Diff",
    "Hunk",
    "diff",
    "diff_files",
    "edit_distance",
    "edit_script",
    "lcs",
    "lcs_length",
    "lis",
]
