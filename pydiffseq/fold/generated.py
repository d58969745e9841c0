"""Recognise files that nobody wrote by hand: lock files, vendored code and the output of tools."""

import re
from collections.abc import Iterator, Sequence

from ..compare.model import FileChange
from ..syntax.languages import base_names, language_of, split_label
from ..text.encodings import BOM

_LOCK_FILE = re.compile(
    r"(?:Cargo|Gemfile|Pipfile|Podfile|Gopkg|Berksfile|composer|poetry|uv|pdm|pixi|yarn|bun|deno"
    r"|flake|glide|mix|pubspec|renv|conan)\.lock|package-lock\.json|npm-shrinkwrap\.json|go\.sum"
    r"|go\.work\.sum|pnpm-lock\.yaml|packages\.lock\.json|Package\.resolved|gradle\.lockfile"
    r"|\.terraform\.lock\.hcl|MODULE\.bazel\.lock"
)
# Go vendors a module under its host's name, in whichever directory has the go.mod.
_VENDORED = re.compile(r"^vendor/|/vendor/(?:[\w-]+\.)+[a-z]{2,}/[^/]+/|(?:^|/)node_modules/")
_MINIFIED_NAME = r"[.-]min\.(?:js|mjs|css|map)$|\.(?:js|mjs|cjs|css)\.map$"
_MINIFIABLE = ".js", ".mjs", ".cjs", ".css", ".map"
# In characters. People do not write lines of code this long.
_MINIFIED_LINE = 300
# A file that is named as minified may have this share of its text in short lines, for its licence.
_SHORT_SHARE = 0.2

# A licence often stands above the header.
_HEADER_LINES = 40
# A template contains the header of the file that is generated from it.
_TEMPLATE_NAME = r"(?:^|/)templates?/|\.(?:erb|ejs|hbs|mustache|mako|tt|gotmpl|liquid|vm|ftl)$"
_TEMPLATE_SYNTAX = r"\{\{[-\s.]*\w[^{};,]*\}\}|\{%|<%"
# One comment: a block, or consecutive lines with the same prefix. `#include` is not a comment.
_COMMENT = (
    r"\s*(?:<\?(?:php|xml.*))?\s*(/\*[\s\S]*?\*/|<!--[\s\S]*?-->|\(\*[\s\S]*?\*\)|\{-[\s\S]*?-\}"
    r"|(//|--|[;%!]|#(?![a-z\[])).*\n(?:[ \t]*\2.*\n)*)"
)
# Both phrases must start a sentence and be about the file. "Keys are generated at start-up" and
# "Callers do not modify the result" are not a header.
_SENTENCE_START = r"(?im)(?:^|[.!:;,(-])[^\w\n]*"
_THE_FILE = r"(?:(?:this|the)(?: \w+)? (?:file|code|module|class)|code|file|this)"
_IS = r"(?: is| was| has been)?(?: an?)?"
_AUTO = r"(?:(?:automatically|auto|machine)[- ]?)?"
_TAGGED = rf"{_SENTENCE_START}(?:{_THE_FILE}{_IS} )?{_AUTO}@generated\b"
_GENERATED = (
    rf"{_SENTENCE_START}(?:{_THE_FILE}{_IS} {_AUTO}generated\b|{_AUTO}generated"
    r"(?: (?:by|from|with|using|via|file|code|automatically|do)\b|\s*(?:[^\w\s]|$)))"
)
_DO_NOT_EDIT = (
    rf"{_SENTENCE_START}(?:please )?(?:do not|don't) (?:edit|modify)"
    r"(?: (?:it|this|by hand|manually|directly)\b|\s*(?:[^\w\s]|$))|(?-i:DO NOT (?:EDIT|MODIFY))"
)


def why_generated(change: FileChange, attribute: bool | None) -> str | None:
    """Return a phrase that says why the file counts as generated, or None if it does not.

    `attribute` is what git's attributes say, and overrides everything else. A name or a header
    counts only if the old and the new file both have it, so that a change cannot hide itself.
    """
    if attribute is not None:
        return "named in git's attributes" if attribute else None
    sides = [is_new for is_new in (False, True) if (change.new if is_new else change.old).exists]
    labels = [change.path or (change.new if is_new else change.old).name for is_new in sides]
    paths = [split_label(label)[0].replace("\\", "/") for label in labels]
    if all(_LOCK_FILE.fullmatch(path.rpartition("/")[2]) for path in paths):
        return "a lock file"
    if all(map(is_vendored, paths)):
        return "vendored"
    if all(_is_minified(change, is_new, path) for is_new, path in zip(sides, paths)):
        return "minified"
    if all(_has_header(_first_lines(change, is_new), path) for is_new, path in zip(sides, paths)):
        return "its header says that it is generated"
    return None


def is_vendored(path: str) -> bool:
    """Return True if this path, from the top of its tree, lies in a directory of others' code."""
    return bool(_VENDORED.search(path))


def _is_minified(change: FileChange, is_new: bool, path: str) -> bool:
    """Return True if one side of a script, style sheet or source map changed in very long lines.

    A name such as `app.min.js` allows a few short lines among them. Without such a name, every
    changed line must be long, and so must the first lines of the file on average.
    """
    if not path.endswith(_MINIFIABLE):
        return False
    is_named = re.search(_MINIFIED_NAME, path)
    if not is_named:
        top = _first_lines(change, is_new)
        if sum(map(len, top)) <= _MINIFIED_LINE * len(top):
            return False
    sizes = [
        len(line)
        for hunk in change.lines.hunks(0)
        for each in hunk.changes
        for line in hunk.lines(is_new)[each.new if is_new else each.old]
    ]
    in_short_lines = sum(size for size in sizes if size < _MINIFIED_LINE)
    return bool(sizes) and in_short_lines <= (_SHORT_SHARE * sum(sizes) if is_named else 0)


def _has_header(lines: Sequence[str], path: str) -> bool:
    """Return True if one comment above all the code says that this file is generated.

    It must have the tag `@generated`, or say both "generated" and "do not edit". Prose and
    templates have no header, because they quote those of other files.
    """
    text = "".join(line[:_MINIFIED_LINE].rstrip("\r\n") + "\n" for line in lines)
    if "generated" not in text.lower() or language_of(path).nesting == "titles":
        return False
    has_wrapper_suffix = len(list(base_names(path))) > 1  # as in `config.h.in`
    if has_wrapper_suffix or re.search(_TEMPLATE_NAME, path) or re.search(_TEMPLATE_SYNTAX, text):
        return False
    return any(
        re.search(_TAGGED, comment)
        or (re.search(_GENERATED, comment) and re.search(_DO_NOT_EDIT, comment))
        for comment in _leading_comments(text.removeprefix(BOM))
    )


def _leading_comments(text: str) -> Iterator[str]:
    """Yield each comment that comes before the first code of the text."""
    while found := re.match(_COMMENT, text):
        yield found[1]
        text = text[found.end() :]


def _first_lines(change: FileChange, is_new: bool) -> Sequence[str]:
    """Return the first lines of one side, or none if a patch does not include them."""
    whole = change.lines.whole()
    if whole and not whole.start:
        return (whole.new if is_new else whole.old)[:_HEADER_LINES]
    hunk = next(change.lines.hunks(0))
    return () if hunk.start(is_new) else hunk.lines(is_new)[:_HEADER_LINES]
