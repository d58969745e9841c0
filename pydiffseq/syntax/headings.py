"""The path to a line: the classes, functions, keys or titles that it lies within."""

import re
from collections.abc import Iterator, Sequence
from itertools import chain
from typing import NamedTuple

from .languages import UNKNOWN, OpaqueSpans, base_names, language_of

# In characters: a label that is longer would crowd out the rest of the path.
_LONGEST = 100
# How many lines up a definition can be whose body is not indented, or a signature start.
_FLAT_REACH, _SIGNATURE_REACH = 300, 12

_DEFINITION = (
    r"(?:[a-z]+(?:\([a-z ]+\))? +){0,4}?(?:def|defp|defmodule|class|fn|func|fun|function|sub|struct"
    r"|enum|union|trait|impl|interface|module|mod|namespace|object|record|type|extension|protocol"
    r"|message|service)(?=[ <(*!]|$)"
)
_CONTROL = (
    r"(?:if|elif|else|for|foreach|while|do|loop|switch|select|try|catch|finally|return|with|raise"
    r"|await|assert|yield|case|default|throw|except|using|lock|synchronized|match|when|unless"
    r"|unsafe *$|not|and|or|in|lambda|del|go|defer|guard)\b"
)
_PREAMBLE = r"(?:import|from|using|use|package|require)\b|.*;$"
_CONTINUATION = r"$|[):,<>]|->|(?:where|throws|extends|implements|const|noexcept|override)\b"
_FLAT_START = (
    r"(?i)(?:(?:local|public|private|recursive|create(?: or replace)?) +)?"
    r"(?:function!?|sub|def|subroutine|procedure|program|macro)[ (]"
)
_FLAT_END = r"(?i)\}|end(?! ?(?:if|do|for|while|loop|select))"
_KEY = r"""(?:- +)?("[^"]*"|'[^']*'|[^\s#][^#]*?) *:(?: *[\[{]| +[|>&!]\S*| +#.*)?$"""
_LOCKS_OF_PACKAGES = ("Cargo.lock", "uv.lock", "poetry.lock", "pdm.lock")
_TEX_LEVELS = ("part", "chapter", "section", "subsection", "subsubsection")


class _Open(NamedTuple):
    """A line that starts something which has not ended yet."""

    depth: int  # its indentation, or its level as a title
    line: int


class Headings:
    """Reads the file once if lines are asked about in ascending order."""

    def __init__(self, lines: Sequence[str], name: str) -> None:
        language = language_of(name)
        if language is UNKNOWN and _uses_braces(lines):
            language = language_of(".c")
        self._lines, self._language = lines, language
        self._is_style = name.endswith((".css", ".scss", ".less"))
        self._is_lock = any(name in _LOCKS_OF_PACKAGES for name in base_names(name))
        self.opaque = OpaqueSpans(lines, language)
        self._rewind()

    def _rewind(self) -> None:
        self._read = 0
        self._open: list[_Open] = []  # after the lines that have been read
        self._branches: list[list[_Open]] = []  # what was open at each #if
        self._underlines: list[str] = []  # in the order of their first use, which gives their level

    def path(self, at: int, changed: Sequence[str]) -> list[str]:
        """What encloses the lines `changed`, which stand at line `at`."""
        if at < self._read:
            self._rewind()
        nesting = self._language.nesting
        unread = range(self._read, min(at, len(self._lines)))
        self._read = max(self._read, unread.stop)
        if self._is_lock:
            labels = self._package(at, changed)
        elif nesting == "braces":
            self._read_braces(unread)
            labels = self._labels_of_braces()
        elif nesting in ("titles", "sections"):
            self._read_titles(unread)
            labels = [self._lines[line].strip() for _, line in self._open]
        else:
            self._read_indentation(unread)
            depth = self._depth(at, changed)
            texts = [self._lines[line].strip() for indent, line in self._open if indent < depth]
            labels = list(_keys(texts)) if nesting == "keys" else _definitions(texts)
            if not labels and self._language is UNKNOWN:
                labels = self._flat_definition(at)
        return [label[:_LONGEST] for label in labels]

    def _package(self, at: int, changed: Sequence[str]) -> list[str]:
        """The name of the `[[package]]` that the changed lines start, or else that they lie in."""
        start = [line for line in changed if line.strip() not in ("", "[[package]]")][:1]
        above = (self._lines[line] for line in reversed(range(min(at, len(self._lines)))))
        for line in chain(start, above):
            if found := re.match('name = "(.*)"', line):
                return [found[1]]
            if line.startswith("[[package]]"):
                break
        return []

    def _depth(self, at: int, changed: Sequence[str]) -> int:
        first = next((line for line in changed if line.strip()), None)
        if first is None:
            first = next((line for line in self._lines[at : at + 5] if line.strip()), "")
        return self._indent(first) + first.lstrip().startswith((")", "]", "}"))

    def _indent(self, line: str) -> int:
        text = line.lstrip(" \t")
        indent = len(line[: len(line) - len(text)].expandtabs())
        # YAML's items may stand as deep as their key, and a comment's stars one deeper than it.
        if self._language.nesting == "keys":
            return indent + text.startswith("- ")
        return indent - (indent > 0 and text.startswith("* "))

    def _read_indentation(self, unread: range) -> None:
        """From the bottom up, where all but the ever shallower lines can be passed over."""
        found = []
        depth = 1000
        as_deep = " " * depth
        for at in reversed(unread):
            line = self._lines[at]
            if line.startswith(as_deep) or line.lstrip()[:1] in ")]}#/*":
                continue
            if (indent := self._indent(line)) < depth and not self.opaque.around(at):
                found.append(_Open(indent, at))
                depth, as_deep = indent, " " * indent
                if not depth:
                    break
        self._open = [entry for entry in self._open if entry.depth < depth] + found[::-1]

    def _flat_definition(self, at: int) -> list[str]:
        starts, ends = re.compile(_FLAT_START).match, re.compile(_FLAT_END).match
        for line in reversed(self._lines[max(0, at - _FLAT_REACH) : at]):
            if starts(line):
                return [line.strip()]
            if ends(line):
                break
        return []

    def _read_braces(self, unread: range) -> None:
        hidden = re.compile(self._language.opaque or r"""(?:^|\s)#.*|"[^"]*"|'[^']*'""").sub
        braces = re.compile("[{}]").findall
        for at, line in enumerate(self._lines[unread.start : unread.stop], unread.start):
            if line[:1] == "#":
                self._read_directive(line[1:].lstrip())
            if "{" in line or "}" in line:
                if span := self.opaque.around(at):
                    line = re.split('\\*/|`|"""', line, maxsplit=1)[-1] if span.last == at else ""
                for brace in braces(hidden("", line[:2000])):
                    if brace == "{":
                        self._open.append(_Open(0, at))
                    else:
                        del self._open[-1:]

    def _read_directive(self, directive: str) -> None:
        """Each branch of an #if starts from the same braces."""
        if directive.startswith("if"):
            self._branches.append(list(self._open))
        elif directive.startswith(("else", "elif")) and self._branches:
            self._open = list(self._branches[-1])
        elif directive.startswith("endif"):
            del self._branches[-1:]

    def _labels_of_braces(self) -> list[str]:
        texts = [self._signature(at) for at in dict.fromkeys(at for _, at in self._open[-20:])]
        if self._is_style:
            return texts
        named = [text for text in texts if _is_declaration(text)]
        if not named:
            return [text for text in texts[:1] if text and not re.match(_CONTROL, text)]
        *outer, inner = named
        # Only the innermost keeps its parameters and its base classes.
        details = r"(?<=\w)\([^'\"]*$| (?::|extends|implements) .*"
        return [*(re.sub(details, "", text) for text in outer), inner]

    def _signature(self, at: int) -> str:
        """The text that leads up to the last brace of this line."""
        text = self._lines[at].rpartition("{")[0].strip().removeprefix("}").lstrip()
        for line in reversed(self._lines[max(0, at - _SIGNATURE_REACH) : at]):
            above = line.strip()
            is_unopened = text.count(")") > text.count("(")
            goes_on = is_unopened or bool(re.match(_CONTINUATION, text))
            if (text.startswith("const ") and not is_unopened) or (self._is_style and text):
                goes_on = False
            if not goes_on or above.endswith((";", "*/")) or above in ("{", "}"):
                break
            text = f"{above} {text}".strip()
        return text.replace("( ", "(")

    def _read_titles(self, unread: range) -> None:
        for at in unread:
            line = self._lines[at]
            if self._language.nesting == "sections":
                if line.startswith("[") and line.rstrip().endswith("]"):
                    self._open = [_Open(0, at)]
            elif line[:1] in "#=-~^*\\":
                title = self._title(at)
                if title and not self.opaque.around(at):
                    outer = [entry for entry in self._open if entry.depth < title.depth]
                    self._open = [*outer, title]

    def _title(self, at: int) -> _Open | None:
        """The level and the line of a title that starts or is underlined here."""
        line = self._lines[at]
        if found := re.match("(#+|=+) ", line):
            return _Open(len(found[1]), at)
        if (found := re.match(r"\\([a-z]+)\*?\{", line)) and found[1] in _TEX_LEVELS:
            return _Open(_TEX_LEVELS.index(found[1]), at)
        if at and re.match(r"([-=~^*])\1\1+\s*$", line) and self._lines[at - 1].strip():
            if line[0] not in self._underlines:
                self._underlines.append(line[0])
            return _Open(1 + self._underlines.index(line[0]), at - 1)
        return None


def _uses_braces(lines: Sequence[str]) -> bool:
    """Whether a file of no known language ends its lines as C does, and not as data or Python."""
    ends = [line.rstrip()[-1:] for line in lines[:300]]
    return "{" in ends and ends.count("{") + ends.count(";") > 2 * ends.count(":") + ends.count(",")


def _is_declaration(text: str) -> bool:
    """Whether the text before a brace names something: `int f()` does, `if (x)` does not."""
    if re.match(_DEFINITION, text):
        return True
    if re.match(_CONTROL, text):
        return False
    is_call = text.count("(") > text.count(")")
    if is_call:
        return bool(re.match(r"""(?:describe|it|test|context)\b\S*\(['"`]""", text))
    return bool(
        re.match(r"[^=(]*[\w>]\s?\(|[^=(]*operator|.*[=:] *(?:async )?(?:function\b|\(.*=>$)", text)
    )


def _definitions(texts: list[str]) -> list[str]:
    """The definitions among these nested lines; or else the outermost, if it says anything."""
    labels = []
    for text in texts:
        if (found := re.match(_DEFINITION, text)) and not re.match(r" *[=(]", text[found.end() :]):
            name = re.match(r" +\w[\w.?!]*(?:::\w+)*", text[found.end() :])
            labels.append(text[: found.end() + name.end()] if name else text)
        elif tag := re.match(r"<[\w:.-]+(?:[^>]*? ((?:id|name)=\"[^\"]*\"))?", text):
            labels.append(f"{tag[0].split()[0]} {tag[1]}>" if tag[1] else tag[0] + ">")
    return labels or [text for text in texts[:1] if not re.match(_PREAMBLE, text)]


def _keys(texts: list[str]) -> Iterator[str]:
    for text in texts:
        if found := re.match(_KEY, text[:_LONGEST]):
            yield found[1].strip("\"'")
