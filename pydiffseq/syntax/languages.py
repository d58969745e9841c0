"""As much of each language as headings and a lexer's starting point need, without Pygments."""

import re
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import accumulate
from typing import Literal, NamedTuple

# How a line's place in the file shows.
Nesting = Literal["indentation", "braces", "keys", "sections", "titles"]
# Where a lexer that starts afresh reads as one that came from the top.
Restart = Literal["line", "statement", "margin", "top"]


class Language(NamedTuple):
    nesting: Nesting
    restart: Restart
    # Matches each comment and string, so that those which span lines are found.
    opaque: str = ""


_QUOTED = r""""[^"\\\n]*(?:\\[\s\S][^"\\\n]*)*"|'[^'\\\n]*(?:\\[\s\S][^'\\\n]*)*'"""
_TRIPLE = "|".join(
    rf"{q * 3}[^{q}\\]*(?:(?:\\[\s\S]|{q}(?!{q * 2}))[^{q}\\]*)*(?:{q * 3}|\\?\Z)" for q in "\"'"
)
_BLOCK_COMMENT = r"/\*[\s\S]*?(?:\*/|\Z)"
_SLASHED = f"//.*|{_BLOCK_COMMENT}"
_BACKTICKS = r"`[^`\\]*(?:\\[\s\S][^`\\]*)*`"
_DIRECTIVES = r"#if 0\b[\s\S]*?(?:#endif|\Z)|#.*\\\n(?:.*\\\n)*.*"
_C = rf'{_SLASHED}|R"(\w*)\([\s\S]*?(?:\)\1"|\Z)|{_QUOTED}|{_DIRECTIVES}'
_RUST = rf"""{_SLASHED}|r(#*)"[\s\S]*?(?:"\1|\Z)|"[^"\\]*(?:\\[\s\S][^"\\]*)*"|'(?:\\.|")\'"""
_MARKUP = (
    r"<!--[\s\S]*?(?:-->|\Z)|<!\[CDATA\[[\s\S]*?(?:\]\]>|\Z)|<(script|style)\b[\s\S]*?(?:</\1>|\Z)"
    r"|<[^<>]*>|\{% comment[\s\S]*?(?:endcomment|\Z)|\{%[^%]*%\}"
)
_FENCE = r"(?m)^ {0,3}(`{3,}|~{3,})[\s\S]*?(?:\n {0,3}\1|\Z)|\A---\n[\s\S]*?\n---"

_LANGUAGES = {
    "py pyi pyw bzl pyx": Language("indentation", "line", f"#.*|{_TRIPLE}|{_QUOTED}"),
    "c h cc cpp cxx hpp hh hxx m mm cu": Language("braces", "statement", _C),
    "java kt kts scala swift dart groovy gradle proto": Language(
        "braces", "statement", f"{_SLASHED}|{_TRIPLE}|{_QUOTED}"
    ),
    "cs": Language("braces", "statement", f'{_SLASHED}|@"[^"]*"|{_TRIPLE}|{_QUOTED}'),
    "js mjs cjs ts mts": Language("braces", "statement", f"{_SLASHED}|{_QUOTED}|{_BACKTICKS}"),
    "jsx tsx": Language("braces", "margin", f"{_SLASHED}|{_QUOTED}|{_BACKTICKS}"),
    "go": Language("braces", "line", f"{_SLASHED}|{_QUOTED}|`[^`]*`"),
    "rs": Language("braces", "statement", _RUST),
    "css": Language("braces", "margin", f"{_BLOCK_COMMENT}|{_QUOTED}"),
    "scss less": Language("braces", "margin", f"{_SLASHED}|{_QUOTED}"),
    "php zig": Language("braces", "top", f"{_SLASHED}|{_QUOTED}"),
    "sh bash zsh pl pm r ps1 tf awk": Language("braces", "top"),
    "json jsonc ipynb": Language("keys", "line"),
    "yaml yml": Language("keys", "margin"),
    "toml": Language("sections", "margin", f"#.*|{_TRIPLE}|{_QUOTED}"),
    "ini cfg": Language("sections", "margin"),
    "po pot": Language("sections", "line"),
    "html htm xml xhtml svg": Language("indentation", "line", _MARKUP),
    "md markdown": Language("titles", "margin", _FENCE),
    "rst adoc txt tex": Language("titles", "top", _FENCE),
}
UNKNOWN = Language("indentation", "top")
# Suffixes that say how a file is made or kept, and leave its language to the suffix before.
_WRAPPERS = (
    *(".j2", ".jinja", ".jinja2", ".in", ".tmpl", ".tpl", ".template"),
    *(".orig", ".bak", ".dist", ".example", ".sample", ".old", ".new", "~"),
)


def split_label(label: str) -> list[str]:
    """A file's name, and the revision or date that svn or cvs put after a tab, if there is one."""
    return re.split(r"\t(?=\(|\d{4}-)", label) if "\t" in label else [label]


def base_names(path: str) -> Iterator[str]:
    """The file's own name, and then that name without each suffix that only wraps it."""
    name = split_label(path)[0].replace("\\", "/").rpartition("/")[2]
    yield name
    while wrapper := next(filter(name.endswith, _WRAPPERS), None):
        name = name.removesuffix(wrapper)
        yield name


def suffix_of(path: str) -> str | None:
    *_, name = base_names(path)
    return name.rpartition(".")[2].lower() if "." in name else None


@lru_cache(maxsize=256)
def language_of(path: str) -> Language:
    suffix = suffix_of(path)
    found = (language for suffixes, language in _LANGUAGES.items() if suffix in suffixes.split())
    return next(found, UNKNOWN)


class LineSpan(NamedTuple):
    first: int
    last: int


class OpaqueSpans:
    """The strings, comments and fences that span lines, found as far as they are asked for."""

    def __init__(self, lines: Sequence[str], language: Language) -> None:
        self._lines, self._pattern = lines, language.opaque
        self._found: Iterator[re.Match[str]] | None = None
        self._line_starts: list[int] = []
        self._scanned = 0
        self._firsts: list[int] = []
        self._lasts: list[int] = []

    def are_of(self, lines: Sequence[str], language: Language) -> bool:
        return lines is self._lines and language.opaque == self._pattern

    def around(self, at: int) -> LineSpan | None:
        """The lines of the one that is open where line `at` starts."""
        if not self._pattern:
            return None
        if self._found is None:
            self._found = re.finditer(self._pattern, "".join(self._lines))
            self._line_starts = list(accumulate(map(len, self._lines), initial=0))
        starts = self._line_starts
        if self._scanned < starts[at]:
            self._scanned, offset = starts[-1], starts[at]
            for found in self._found:
                if "\n" in found[0]:
                    self._firsts.append(bisect_right(starts, found.start()) - 1)
                    self._lasts.append(bisect_right(starts, found.end() - 1) - 1)
                if found.end() >= offset:
                    self._scanned = found.end()
                    break
        index = bisect_right(self._firsts, at - 1) - 1
        if index < 0 or self._lasts[index] < at:
            return None
        return LineSpan(self._firsts[index], self._lasts[index])
