"""Finding a file's lexer among Pygments' own."""

import re
from collections.abc import Sequence
from functools import cache, lru_cache
from typing import TYPE_CHECKING, Any

from .languages import UNKNOWN, base_names, language_of

if TYPE_CHECKING:
    from pygments.lexer import Lexer

# Programs whose names are not those of their languages.
_INTERPRETERS = {
    **dict.fromkeys(("node", "nodejs", "bun"), "javascript"),
    **dict.fromkeys(("deno", "ts-node", "tsx"), "typescript"),
    **dict.fromkeys(("pypy", "uv"), "python"),
    **dict.fromkeys(("dash", "ash"), "bash"),
    "Rscript": "r",
    "tclsh": "tcl",
}
# Of the lexers that claim one suffix, the one that people mostly mean, where Pygments' first choice
# is another. A rival wins only if it recognises the text clearly, by half of its scale.
_MOSTLY_MEANT = {
    **{".feature": "Gherkin", ".s": "GAS", ".pl": "Perl", ".pm": "Perl", ".t": "Perl"},
    **{".sql": "SQL", ".v": "verilog", ".gd": "GDScript", ".ttl": "Turtle", ".lean": "Lean4"},
    **{".xslt": "XSLT", ".xsl": "XSLT", ".inf": "INI", ".inc": "PHP", ".bas": "VB.net"},
    **{".pro": "Prolog", ".prolog": "Prolog", ".ecl": "ECL", ".mac": "Maxima", ".n": "Nemerle"},
}
_HEAD_START = 0.5
# Only Modula-2 claims `.def`, but such a file is mostly a table of C macros or a linker's list.
_NOT_AS_CLAIMED = (".def",)
# So many lines and characters of a file are shown to the rivals.
_SAMPLE_LINES, _SAMPLE = 50, 2000
_WILDCARD = r"[*?]|\[.*?\]"


def check_language(language: str) -> str:
    if not _named(language):
        raise ValueError(f"unknown language {language!r}; `pygmentize -L lexers` lists them")
    return language


def typical_name(language: str) -> str:
    """A file name such as `*.yaml`, for a language that the user named."""
    if language_of("." + language) is not UNKNOWN:
        return "*." + language
    lexer = _named(language)
    return next(iter(lexer.filenames if lexer else ()), "")


def choose_lexer(
    names: Sequence[str], language: str | None, lines: Sequence[str]
) -> "Lexer | None":
    kind = _named(language) if language else _detected(names, lines)
    return _instance(kind) if kind else None


@cache
def _instance(kind: "type[Lexer]") -> "Lexer":
    return (_with_plain_names(kind) if kind.__name__ == "PythonLexer" else kind)()


def _with_plain_names(kind: Any) -> "type[Lexer]":
    """Spelling out Unicode's letters, where `\\w` would do, more than doubles its start-up."""
    from pygments.unistring import xid_continue, xid_start

    def plain(rule: Any) -> Any:
        if type(rule) is not tuple or not isinstance(rule[0], str):
            return rule
        pattern = rule[0].replace(f"[{xid_start}]", r"[^\W\d]").replace(f"[{xid_continue}]", r"\w")
        return pattern, *rule[1:]

    tokens = {state: list(map(plain, rules)) for state, rules in kind.tokens.items()}
    return type(kind.__name__, (kind,), {"tokens": tokens})


# Pygments' own look-ups scan every installed package for plug-ins, which takes 60 to 170 ms.
@cache
def _built_in() -> list[tuple[str, Sequence[str], Sequence[str], Sequence[str]]]:
    from pygments.lexers import get_all_lexers

    return list(get_all_lexers(plugins=False))


@cache
def _by_pattern() -> dict[str, list[str]]:
    found: dict[str, list[str]] = {}
    for lexer, _, patterns, _ in _built_in():
        for pattern in patterns:
            found.setdefault(pattern, []).append(lexer)
    return found


def _load(names: list[str]) -> "list[type[Lexer]]":
    from pygments.lexers import find_lexer_class

    return [lexer for lexer in map(find_lexer_class, names) if lexer]


@cache
def _named(language: str) -> "type[Lexer] | None":
    names = [name for name, aliases, _, _ in _built_in() if language.lower() in aliases]
    return next(iter(_load(names) or _for_file("." + language)), None)


def _detected(names: Sequence[str], lines: Sequence[str]) -> "type[Lexer] | None":
    for path in names:
        for name in base_names(path):
            lexers = _for_file(name)
            if len(lexers) > 1:
                text = "".join(line[:_SAMPLE] for line in lines[:_SAMPLE_LINES])[:_SAMPLE]
                return _likeliest(lexers, _MOSTLY_MEANT.get("." + name.rpartition(".")[2]), text)
            if lexers:
                return lexers[0]
        language = language_of(path)
        if language is not UNKNOWN and (nearest := _named(language.lexer or language.name)):
            return nearest
    return _by_interpreter(lines[0][:_SAMPLE]) if lines[0].startswith("#!") else None


def _likeliest(lexers: "list[type[Lexer]]", meant: str | None, text: str) -> "type[Lexer]":
    def score(lexer: "type[Lexer]") -> float:
        return lexer.analyse_text(text) + (_HEAD_START if lexer.name == meant else lexer.priority)

    return max(lexers, key=score)


def _by_interpreter(line: str) -> "type[Lexer] | None":
    for word in line[2:].split():
        program = word.removeprefix("-S").rpartition("/")[2]
        if program not in ("", "env") and not program.startswith("-") and "=" not in word:
            program = re.sub(r"[\d.]+$", "", program)
            return _named(_INTERPRETERS.get(program, program))
    return None


@lru_cache(maxsize=256)
def _for_file(name: str) -> "list[type[Lexer]]":
    if name.endswith(_NOT_AS_CLAIMED):
        return []
    # Most patterns are a whole name or *.suffix, and need no compiling.
    patterns = _by_pattern()
    suffixes = ("*" + name[dot.start() :] for dot in re.finditer(r"\.", name))
    if found := next(filter(None, map(patterns.get, (name, *suffixes))), None):
        return _load(found)
    from fnmatch import fnmatchcase

    # Compiling every other pattern is slow, so first check that its literal parts are in the name.
    globs = [pattern for pattern in patterns if "[" in pattern or "*" in pattern[1:]]
    likely = [glob for glob in globs if all(part in name for part in re.split(_WILDCARD, glob))]
    return _load([lexer for glob in likely if fnmatchcase(name, glob) for lexer in patterns[glob]])
