"""The function, class or heading that a line belongs to."""

import re
from bisect import bisect_left
from collections.abc import Iterator, Sequence

_PROSE = (".md", ".markdown", ".rst", ".adoc", ".txt")
# How far up to look, which keeps a file of many deep hunks linear.
_REACH = 1000
_LONGEST = 200

_DEFINITION = (
    r"(?:[a-z()]+ +){0,4}?"
    r"(?:def|class|fn|func|fun|function|sub|struct|enum|trait|impl|interface|module)\b[ <(*]"
    # A method in the C family: words, then a parameter list, and no statement's semicolon.
    r"|(?!(?:if|elif|else|for|foreach|while|switch|catch|return|with|raise|new|await|assert|yield"
    r"|case|throw|except|using|lock|match|when|not|and|or|in|lambda|del|go|defer)\b)"
    r"(?:(?:[\w:<>,\[\]*&~]+ +)+[*&]*[\w:~]+\([^;]*|\w+\([^;()]*\) *\{)$"
)


class Headings:
    def __init__(self, lines: Sequence[str], name: str) -> None:
        self._lines = lines
        self._titles = list(_titles(lines)) if name.lower().endswith(_PROSE) else []

    def above(self, at: int, changed: Sequence[str]) -> str:
        """What encloses the lines `changed`, which stand at line `at`."""
        if self._titles:
            index = bisect_left(self._titles, at)
            return self._lines[self._titles[index - 1]].strip()[:_LONGEST] if index else ""
        first = next((line for line in changed if line.strip()), None)
        depth = _REACH if first is None else _indent(first)
        if not depth:
            return self._section(at) if first and "=" in first else ""
        key, as_deep = "", " " * depth
        for line in reversed(self._lines[max(0, at - _REACH) : at]):
            if line.startswith(as_deep):
                continue
            text = line.strip()[:_LONGEST]
            if not text or text[0] in ")]}{#/*@" or _indent(line) >= depth:
                continue
            depth = _indent(line)
            as_deep = " " * depth
            if re.match(_DEFINITION, text):
                return text
            if not depth:
                return key or text
            if text[0] == '"' and text.endswith(("{", "[")):
                key = key or text
        return key

    def _section(self, at: int) -> str:
        """The [section] of a settings file."""
        for line in reversed(self._lines[max(0, at - _REACH // 10) : at]):
            if line.startswith("[") and line.rstrip().endswith("]"):
                return line.rstrip()[:_LONGEST]
        return ""


def _indent(line: str) -> int:
    return len(line[: len(line) - len(line.lstrip(" \t"))].expandtabs())


def _titles(lines: Sequence[str]) -> Iterator[int]:
    is_title, is_underline = re.compile("(#+|=+) ").match, re.compile(r"([-=~^*])\1\1+\s*$").match
    fenced = False
    for at, line in enumerate(lines):
        if line.startswith("```"):
            fenced = not fenced
        elif fenced:
            continue
        elif is_title(line):
            yield at
        elif at and is_underline(line) and lines[at - 1].strip():
            yield at - 1
