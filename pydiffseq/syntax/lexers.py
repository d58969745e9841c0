"""Chooses a file's Pygments lexer, and loads Pygments only when one is needed."""

import re
from collections.abc import Sequence
from functools import cache, lru_cache
from typing import TYPE_CHECKING, Any, cast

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
# Where several lexers claim a suffix and Pygments' first choice is not the usual one, this is the
# usual one. Another wins only if it scores the text higher by _HEAD_START, on a scale of 0 to 1.
_MOSTLY_MEANT = {
    **{".feature": "Gherkin", ".s": "GAS", ".pl": "Perl", ".pm": "Perl", ".t": "Perl"},
    **{".sql": "SQL", ".v": "verilog", ".gd": "GDScript", ".ttl": "Turtle", ".lean": "Lean4"},
    **{".xslt": "XSLT", ".xsl": "XSLT", ".inf": "INI", ".inc": "PHP", ".bas": "VB.net"},
    **{".pro": "Prolog", ".prolog": "Prolog", ".ecl": "ECL", ".mac": "Maxima", ".n": "Nemerle"},
}
_HEAD_START = 0.5
# Pygments takes these for Modula-2, REBOL, OpenEdge or Cheetah, which they seldom are. A `.def` is
# mostly a table of C macros or a linker's list, and a `.cls` may be LaTeX, Apex or Visual Basic.
_NOT_AS_CLAIMED = (".def", "go.mod", ".r", ".cls", ".tmpl")
# How many lines and characters of a file those lexers are given to score.
_SAMPLE_LINES, _SAMPLE = 50, 2000
# For the lexers that are both common and slow: the states that get shortcuts, a pattern for text
# that has no colour, and a pattern for a word whose colour does not depend on what follows it.
# Neither may take what one of the lexer's rules for the start of a line needs to see.
_C_SHORTCUTS = (
    ("statement", "function"),
    r"(?<=[^\n])(?:[ \t(),\]~!%^&*+=|?<>]|\[(?!\[)|->|\n[ \t]*(?=\}|\w+ ?[^\w\s:]))+",
    r"(?!(?:struct|union|case|class|concept|typename|enum|namespace)\b)"
    r"""(?<=[^\n])[A-Za-z_]\w*(?=[^\w"'$\\])""",
)
_SHORTCUTS = {
    "CLexer": _C_SHORTCUTS,
    "CppLexer": _C_SHORTCUTS,
    "PythonLexer": (
        ("root",),
        r"""(?<=[^\n])(?:[] \t()[{},;=+*/%<>:-]|\n[ \t]*(?![ \t]|match|case|lazy|\w{,2}["']))+""",
        r"(?!\.?(?:def|class|from|import|yield|async|lazy|match|case)\b)"
        r"""(?:\.|(?<!\.))[A-Za-z_]\w*(?=[^\w"'])""",
    ),
}
_REMEMBERED_WORDS = 8192
_WILDCARD = r"[*?]|\[.*?\]"


def check_language(language: str) -> str:
    """Return the name unchanged. Raise ValueError if no lexer has it as an alias or a suffix."""
    if not _named(language):
        raise ValueError(f"unknown language {language!r}; try a file suffix, such as py or rs")
    return language


def typical_name(language: str) -> str:
    """Return a file name such as `*.yaml` for a language that the user named, or "" if none."""
    if language_of("." + language) is not UNKNOWN:
        return "*." + language
    lexer = _named(language)
    return next(iter(lexer.filenames if lexer else ()), "")


def choose_lexer(
    names: Sequence[str], language: str | None, lines: Sequence[str]
) -> "Lexer | None":
    """Return the lexer for `language`, or if that is None, for a file; None if there is none.

    `names` are the file's paths, best first. `lines` must not be empty.
    """
    kind = _named(language) if language else _detected(names, lines)
    return _instance(kind) if kind else None


@cache
def _instance(kind: "type[Lexer]") -> "Lexer":
    """Return the one instance of a lexer class, made faster if it has an entry in _SHORTCUTS."""
    return _with_shortcuts(kind) if kind.__name__ in _SHORTCUTS else kind()


def _with_shortcuts(kind: Any) -> "Lexer":
    """Return a lexer that gives the same colours as `kind`, with far fewer patterns tried.

    Pygments tries a state's rules in turn, and reaches the one for names after thirty or more. Two
    rules go first here. One takes a whole run of whitespace and punctuation. The other takes a
    word, and reuses the tokens that the lexer's own rules gave it the first time. The offsets of
    those tokens are wrong, so callers must add up lengths.
    """
    from pygments import lexer, token, unistring

    states, punctuation, word = _SHORTCUTS[kind.__name__]

    @lru_cache(maxsize=_REMEMBERED_WORDS)
    def tokens_of(text: str) -> list[object]:
        # The rule for a word needs a character after it, so it does not match again here.
        return list(faster.get_tokens_unprocessed(text, ("root", states[0])))

    def with_short_classes(rule: Any) -> Any:
        # Python's lexer lists every letter of Unicode, which more than doubles its start-up.
        if type(rule) is not tuple or not isinstance(rule[0], str):
            return rule
        pattern = rule[0].replace(f"[{unistring.xid_start}]", r"[^\W\d]")
        return pattern.replace(f"[{unistring.xid_continue}]", r"\w"), *rule[1:]

    tokens = {state: list(map(with_short_classes, rules)) for state, rules in kind.tokens.items()}
    shortcuts = [(punctuation, token.Text), (word, lambda _, found: tokens_of(found[0]))]
    for state in states:
        tokens[state] = [*shortcuts, *tokens.get(state, [lexer.inherit])]
    faster: Any = type(kind.__name__, (kind,), {"tokens": tokens})()
    return cast("Lexer", faster)


# Pygments' own look-ups scan every installed package for plug-ins, which takes 60 to 170 ms.
@cache
def _built_in() -> list[tuple[str, Sequence[str], Sequence[str], Sequence[str]]]:
    """Return the name, aliases, file patterns and MIME types of each of Pygments' own lexers."""
    from pygments.lexers import get_all_lexers

    return list(get_all_lexers(plugins=False))


@cache
def _by_pattern() -> dict[str, list[str]]:
    """Return the names of the lexers that claim each file pattern, such as `*.h`."""
    found: dict[str, list[str]] = {}
    for lexer, _, patterns, _ in _built_in():
        for pattern in patterns:
            found.setdefault(pattern, []).append(lexer)
    return found


def _load(names: list[str]) -> "list[type[Lexer]]":
    """Import and return the lexer classes that have these names."""
    from pygments.lexers import find_lexer_class

    return [lexer for lexer in map(find_lexer_class, names) if lexer]


@cache
def _named(language: str) -> "type[Lexer] | None":
    """Return the lexer class that has this alias or suffix, or None."""
    names = [name for name, aliases, _, _ in _built_in() if language.lower() in aliases]
    return next(iter(_load(names) or _for_file("." + language)), None)


def _detected(names: Sequence[str], lines: Sequence[str]) -> "type[Lexer] | None":
    """Return the lexer class for a file, or None if nothing shows its language.

    Pygments' file patterns are tried first, then our table of languages, and then a `#!` line.
    """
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
    """Return the lexer that scores the text highest. The one named `meant` has a head start."""

    def score(lexer: "type[Lexer]") -> float:
        return lexer.analyse_text(text) + (_HEAD_START if lexer.name == meant else lexer.priority)

    return max(lexers, key=score)


def _by_interpreter(line: str) -> "type[Lexer] | None":
    """Return the lexer class for the program in a `#!` line, or None if it is unknown."""
    for word in line[2:].split():
        program = word.removeprefix("-S").rpartition("/")[2]
        if program not in ("", "env") and not program.startswith("-") and "=" not in word:
            program = re.sub(r"[\d.]+$", "", program)
            return _named(_INTERPRETERS.get(program, program))
    return None


@lru_cache(maxsize=256)
def _for_file(name: str) -> "list[type[Lexer]]":
    """Return the lexer classes that claim this base name, by the most specific pattern."""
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
