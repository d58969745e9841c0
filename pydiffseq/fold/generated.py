"""Files that no person wrote in this change: lock files, vendored code and a tool's output."""

import re
from collections.abc import Sequence

from ..compare.model import FileChange
from ..syntax.languages import split_label

_LOCK_FILES = re.compile(
    r"(?:Cargo|Gemfile|Pipfile|Podfile|Gopkg|Berksfile|composer|poetry|uv|pdm|pixi|yarn|bun|deno"
    r"|flake|glide|mix|pubspec|renv|conan)\.lock|package-lock\.json|npm-shrinkwrap\.json|go\.sum"
    r"|go\.work\.sum|pnpm-lock\.yaml|packages\.lock\.json|Package\.resolved|gradle\.lockfile"
    r"|\.terraform\.lock\.hcl|MODULE\.bazel\.lock"
).fullmatch
_MINIFIED = re.compile(r".*(?:[.-]min\.(?:js|mjs|css|map)|\.(?:js|mjs|cjs|css)\.map)").fullmatch
_VENDOR_FOLDERS = {"vendor", "node_modules"}
# A licence often stands above the header.
_HEADER_LINES = 40
_COMMENT = re.compile(r"\s*(?:[#*;%!]|/[/*]|--|<!--|\(\*|\{-|\"\"\")").match
_HEADER = re.compile(
    r"(?is)@generated\b|generated\b.{0,200}\bdo not (?:edit|modify)"
    r"|\bdo not (?:edit|modify).{0,200}generated\b"
).search
# In characters. No person writes code whose lines are this long on average.
_MINIFIED_LINE = 500


def why_generated(change: FileChange, attribute: bool | None) -> str | None:
    """Why the file counts as generated, as a phrase; None if it is to be drawn.

    A change cannot hide itself, so a name or a header counts only if both sides have it. The
    `attribute` is git's word on the file, which goes before all else.
    """
    if attribute is not None:
        return "named in git's attributes" if attribute else None
    sides = [is_new for is_new, file in enumerate((change.old, change.new)) if file.exists]
    names = [change.path or (change.old, change.new)[side].name for side in sides]
    if all(reasons := [_by_name(split_label(name)[0]) for name in names]):
        return reasons[-1]
    # Most files are ruled out by the first side, before the other is read.
    reason = None
    for side in sides:
        if not (reason := _by_start(names[-1], _first_lines(change, bool(side)))):
            return None
    return reason


def _by_name(path: str) -> str | None:
    *folders, name = path.replace("\\", "/").split("/")
    if _LOCK_FILES(name):
        return "a lock file"
    if _MINIFIED(name):
        return "minified"
    return "vendored" if _VENDOR_FOLDERS.intersection(folders) else None


def _by_start(name: str, lines: Sequence[str]) -> str | None:
    if _HEADER("".join([line[:_MINIFIED_LINE] for line in lines if _COMMENT(line)])):
        return "its header says that it is generated"
    is_long = sum(map(len, lines)) > _MINIFIED_LINE * len(lines)
    return "minified" if is_long and name.endswith((".js", ".mjs", ".cjs", ".css")) else None


def _first_lines(change: FileChange, is_new: bool) -> Sequence[str]:
    """The top of one side, as far as it is at hand."""
    if (whole := change.lines.whole()) and not whole.start:
        return (whole.new if is_new else whole.old)[:_HEADER_LINES]
    hunk = next(change.lines.hunks(0))
    return () if hunk.start(is_new) else hunk.lines(is_new)[:_HEADER_LINES]
