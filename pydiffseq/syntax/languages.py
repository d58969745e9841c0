"""The table of languages: which files each has, and how its comments, strings and nesting work.

None of this needs Pygments. The patterns are approximations that serve headings and highlighting.
They stay strings, so that only those of the languages in use are ever compiled.
"""

import re
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from functools import cached_property, lru_cache
from itertools import accumulate
from typing import Literal, NamedTuple

# What shows which definition or section a line belongs to. "keys" is the indentation of JSON or
# YAML, "sections" is `[name]` lines, and "guess" leaves it to the look of the file.
Nesting = Literal["indentation", "braces", "keys", "sections", "titles", "guess"]
# Where a lexer can start and still give the tokens that it would give from the top of the file: at
# any line, after a statement, at an unindented line, or only at the top.
Restart = Literal["line", "statement", "margin", "top"]
# The comment prefix, as a key to the patterns in comments.py. "any" accepts all the common ones.
CommentStyle = Literal["#", "//", "# //", "/*", "-- /*", "--", "%", ";", "# ;", ">", "none", "any"]


class Language(NamedTuple):
    """One row of the table of languages."""

    name: str  # empty for an unknown language
    files: str  # suffixes with their dot, and whole file names, separated by spaces
    comments: CommentStyle = "any"
    nesting: Nesting = "guess"
    restart: Restart = "top"
    opaque: str = ""  # matches each comment, string or fenced block, whose text is not code
    lexer: str = ""  # the Pygments lexer for files that Pygments does not know, if not `name`


_QUOTED = r""""[^"\\\n]*(?:\\[\s\S][^"\\\n]*)*"|'[^'\\\n]*(?:\\[\s\S][^'\\\n]*)*'"""
_TRIPLE = "|".join(
    rf"{q * 3}[^{q}\\]*(?:(?:\\[\s\S]|{q}(?!{q * 2}))[^{q}\\]*)*(?:{q * 3}|\\?\Z)" for q in "\"'"
)
# Whole files are scanned with this, and a lazy `.*?` would take three times as long.
_BLOCK_COMMENT = r"/\*[^*]*(?:\*(?!/)[^*]*)*(?:\*/|\Z)"
_SLASHED = f"//.*|{_BLOCK_COMMENT}"
_BACKTICKS = r"`[^`\\]*(?:\\[\s\S][^`\\]*)*`"
_DIRECTIVES = r"#if 0\b[\s\S]*?(?:#endif|\Z)|#.*\\\n(?:.*\\\n)*.*"
_C = rf'{_SLASHED}|R"(\w*)\([\s\S]*?(?:\)\1"|\Z)|{_QUOTED}|{_DIRECTIVES}'
_RUST = rf"""{_SLASHED}|r(#*)"[\s\S]*?(?:"\1|\Z)|"[^"\\]*(?:\\[\s\S][^"\\]*)*"|'(?:\\.|")\'"""
_MARKUP = (
    r"<!--[\s\S]*?(?:-->|\Z)|<!\[CDATA\[[\s\S]*?(?:\]\]>|\Z)|<(script|style)\b[\s\S]*?(?:</\1>|\Z)"
    r"|<[^<>]*>|\{% comment[\s\S]*?(?:endcomment|\Z)|\{%[^%]*%\}"
)
# Markdown's fenced code, which may start a list item, then its front matter and its comments.
_FENCE = (
    r"(?m)^( {0,3}(?:[-*+] |\d\. )?)(`{3,}(?!.*`)|~{3,})[\s\S]*?(?:\n(?:\1)? {0,3}\2[`~ \t\r]*$|\Z)"
    r"|\A---\r?\n[\s\S]*?\n---|^<!--[\s\S]*?(?:-->|\Z)"
)
# Only its last line tells a here-document from a shift, so that is sought a limited way down.
_HEREDOC = (
    r"""<<[-~<]?(?: (?=["'A-Z]))?["'\\]?([A-Za-z_]\w*)\b"""
    r".{0,200}\n(?:.*\n){0,1000}?[ \t]*\1(?=[;,)]*\r?(?:\n|\Z))"
)
# A `#` that follows other text, as in `$#`, is no comment. Quotes are too irregular in these
# languages to be followed across lines.
_SHELL = rf"""#(?<!\S#).*|{_HEREDOC}|\\.|"[^"\\\n]*(?:\\.[^"\\\n]*)*"|'[^'\n]*'"""
# Perl and Ruby also have blocks of documentation, such as `=pod` to `=cut`.
_PERL = rf"{_SHELL}|=(?<![^\n]=)[a-z][\s\S]*?(?:\n=(?:cut|end\s*?\n)|\Z)"
_POWERSHELL = r"""<#[\s\S]*?(?:#>|\Z)|#.*|".*?"|'.*?'"""
_LISP = r';.*|\\.|"[^"\\]*(?:\\[\s\S][^"\\]*)*"'
_LUA = rf"(?:--)?\[(=*)\[[\s\S]*?(?:\]\1\]|\Z)|--.*|{_QUOTED}"

_HASHED = f"#.*|{_TRIPLE}|{_QUOTED}"
_JAVA = f"{_SLASHED}|{_TRIPLE}|{_QUOTED}"
# A slash starts a regular expression, which may hold quotes and braces, where a value can start.
_REGEX = r"/(?:(?<=[(=!]/)|(?<=[=,:&|>] /)|(?<=return /))(?:[^/\\\n[]|\\.|\[(?:[^]\\\n]|\\.)*\])+/"
_SCRIPT = f"{_SLASHED}|{_QUOTED}|{_BACKTICKS}|{_REGEX}"

_LANGUAGES = (
    Language("python", ".py .pyi .pyw", "#", "indentation", "line", _HASHED),
    Language("starlark", ".bzl .star Tiltfile", "#", "indentation", "line", _HASHED),
    Language("cython", ".pyx", "#", "indentation", "line", _HASHED),
    Language("c", ".c", "//", "braces", "statement", _C),
    Language("c-header", ".h", "//", "braces", "statement", _C),
    Language("cpp", ".cc .cpp .cxx .hpp .hh .hxx", "//", "braces", "statement", _C),
    Language("objective-c", ".m .mm", "//", "braces", "statement", _C),
    Language("cuda", ".cu", "//", "braces", "statement", _C),
    Language("java", ".java", "//", "braces", "statement", _JAVA),
    Language("kotlin", ".kt .kts", "//", "braces", "statement", _JAVA),
    Language("scala", ".scala .sbt", "//", "braces", "statement", _JAVA),
    Language("swift", ".swift", "//", "braces", "statement", _JAVA),
    Language("dart", ".dart", "//", "braces", "statement", _JAVA),
    Language("groovy", ".groovy .gradle Jenkinsfile", "//", "braces", "statement", _JAVA),
    Language("protobuf", ".proto", "//", "braces", "statement", _JAVA),
    Language("csharp", ".cs", "//", "braces", "statement", f'@"[^"]*"|{_JAVA}'),
    Language("javascript", ".js .mjs .cjs", "//", "braces", "statement", _SCRIPT),
    Language("typescript", ".ts .mts .cts", "//", "braces", "statement", _SCRIPT),
    Language("jsx", ".jsx", "//", "braces", "margin", _SCRIPT),
    Language("tsx", ".tsx", "//", "braces", "margin", _SCRIPT),
    Language("go", ".go", "//", "braces", "line", f"{_SLASHED}|{_QUOTED}|`[^`]*`"),
    Language("go-module", "go.mod go.work", "//", lexer="go"),
    Language("rust", ".rs", "//", "braces", "statement", _RUST),
    Language("css", ".css", "/*", "braces", "margin", f"{_BLOCK_COMMENT}|{_QUOTED}"),
    Language("scss", ".scss", "//", "braces", "margin", f"{_SLASHED}|{_QUOTED}"),
    Language("less", ".less", "//", "braces", "margin", f"{_SLASHED}|{_QUOTED}"),
    Language("php", ".php", "# //", "braces", "top", f"{_SLASHED}|{_HEREDOC}|{_QUOTED}"),
    Language("zig", ".zig", "//", "braces", "top", f"{_SLASHED}|{_QUOTED}"),
    Language("shell", ".sh .bash .zsh .bats .env .envrc .profile", "#", "braces", opaque=_SHELL),
    Language("perl", ".pl .pm", "#", "braces", opaque=_PERL),
    Language("r", ".r", "#", "braces", opaque=_HASHED),
    Language("powershell", ".ps1", "#", "braces", opaque=_POWERSHELL),
    Language("awk", ".awk", "#", "braces", opaque=_SHELL),
    # Within a Tcl block, even the braces in strings and comments count.
    Language("tcl", ".tcl", "#", "braces", "statement", r"#(?<![^\n]#).*|\\."),
    Language("terraform", ".tf .tfvars", "# //", "braces", opaque=f"{_SLASHED}|{_SHELL}"),
    Language("ruby", ".rb .ru Podfile Brewfile Fastfile", "#", opaque=_PERL),
    Language("fish", ".fish", "#"),
    Language("make", ".mk .mak Makefile Justfile justfile", "#", restart="margin"),
    Language("cmake", ".cmake CMakeLists.txt", "#", opaque=r"#\[(=*)\[[\s\S]*?(?:\]\1\]|\Z)"),
    Language("docker", ".dockerfile Dockerfile Containerfile", "#"),
    Language("nix", ".nix", "#"),
    Language("elixir", ".ex .exs", "#", opaque=_HASHED),
    Language("julia", ".jl", "#", opaque=_HASHED),
    Language("sql", ".sql", "-- /*", opaque=f"--.*|{_BLOCK_COMMENT}|{_QUOTED}"),
    Language("lua", ".lua", "--", opaque=_LUA),
    Language("haskell", ".hs", "--"),
    Language("elm", ".elm", "--"),
    Language("ada", ".adb .ads", "--"),
    Language("vhdl", ".vhd", "--"),
    Language("erlang", ".erl", "%"),
    Language("lisp", ".el .lisp .clj .scm", ";", opaque=_LISP),
    Language("assembly", ".asm", ";"),
    Language("json", ".json .geojson .webmanifest composer.lock", "none", "keys", "line"),
    Language("jsonc", ".jsonc .eslintrc .babelrc .prettierrc", "//", "keys", "line", lexer="json"),
    Language("notebook", ".ipynb", "none", "keys", "line", lexer="json"),
    Language("yaml", ".yaml .yml .cff .clang-format .clang-tidy", "#", "keys", "margin"),
    Language("toml", ".toml Cargo.lock uv.lock poetry.lock pdm.lock", "#", "sections", "margin", _HASHED),  # noqa: E501
    Language("ini", ".ini .cfg .gitconfig .gitmodules .npmrc .flake8 .coveragerc", "# ;", "sections", "margin"),  # noqa: E501
    Language("configuration", ".conf", "# ;", lexer="ini"),
    Language("gettext", ".po .pot", "#", "sections", "line"),
    Language("html", ".html .htm", "none", "indentation", "line", _MARKUP),
    Language("xml", ".xml .xhtml .svg .plist .csproj .props .xaml", "none", "indentation", "line", _MARKUP),  # noqa: E501
    Language("svelte", ".svelte", lexer="html"),
    Language("astro", ".astro", lexer="html"),
    Language("embedded-ruby", ".erb", lexer="rhtml"),
    Language("markdown", ".md .markdown", ">", "titles", "margin", _FENCE),
    Language("mdx", ".mdx", ">", "titles", "margin", _FENCE, lexer="markdown"),
    Language("rst", ".rst", "none", "titles", "margin"),
    Language("asciidoc", ".adoc .asciidoc", "none", "titles", "top", _FENCE),
    Language("tex", ".tex .sty", "%", "titles", "top", _FENCE),
    Language("text", ".txt", "any", "titles", "top", _FENCE),
    Language("csv", ".csv .tsv", "none"),
)  # fmt: skip
_BY_FILE = {file: language for language in _LANGUAGES for file in language.files.split()}
UNKNOWN = Language("", "")
# Suffixes of templates and backups. The suffix before one of these gives the language.
_WRAPPERS = (
    *(".j2", ".jinja", ".jinja2", ".in", ".tmpl", ".tpl", ".template"),
    *(".orig", ".bak", ".dist", ".example", ".sample", ".old", ".new", "~"),
)


def split_label(label: str) -> list[str]:
    """Split a patch's file label into the name and, if svn or cvs added one, a revision or date."""
    return re.split(r"\t(?=\(|\d{4}-)", label) if "\t" in label else [label]


def base_names(path: str) -> Iterator[str]:
    """Yield the file's base name, and then that name less each template or backup suffix.

    For `src/config.h.in` these are `config.h.in` and `config.h`.
    """
    name = split_label(path)[0].replace("\\", "/").rpartition("/")[2]
    yield name
    while wrapper := next(filter(name.endswith, _WRAPPERS), None):
        name = name.removesuffix(wrapper)
        yield name


def suffix_of(path: str) -> str | None:
    """Return the lower-case suffix before any template or backup suffix, or None if it has none."""
    *_, name = base_names(path)
    return name.rpartition(".")[2].lower() if "." in name else None


@lru_cache(maxsize=256)
def language_of(path: str) -> Language:
    """Return the language of a file, by its whole name or else its suffix, or UNKNOWN."""
    *_, name = base_names(path)
    return _BY_FILE.get(name) or _BY_FILE.get(f".{suffix_of(name)}", UNKNOWN)


class OpaqueSpans:
    """Finds the strings, comments and fenced blocks that cover more than one line of a file.

    The file is scanned once, from the top, and only as far as the last line asked about.
    """

    def __init__(self, lines: Sequence[str], language: Language) -> None:
        self._lines, self._pattern = lines, language.opaque
        self._matches: Iterator[re.Match[str]] | None = None
        self._scanned = 0  # characters
        self._starts: list[int] = []  # the offsets of each span found so far
        self._stops: list[int] = []

    @cached_property
    def text(self) -> str:
        """The whole file as one string."""
        return "".join(self._lines)

    @cached_property
    def line_starts(self) -> list[int]:
        """The offset in `text` of each line, followed by the length of `text`."""
        return list(accumulate(map(len, self._lines), initial=0))

    def are_of(self, lines: Sequence[str], language: Language) -> bool:
        """Return True if these spans were made from this very list of lines, by the same rules."""
        return lines is self._lines and language.opaque == self._pattern

    def around(self, at: int) -> range | None:
        """Return the lines of the span that line `at` starts inside, or None if it is in none."""
        if not self._pattern:
            return None
        if self._matches is None:
            self._matches = re.finditer(self._pattern, self.text)
        offset = self.line_starts[at]
        if self._scanned < offset:
            self._scanned = self.line_starts[-1]
            for found in self._matches:
                start, stop = found.span()
                if "\n" in found[0]:
                    self._starts.append(start)
                    self._stops.append(stop)
                if stop >= offset:
                    self._scanned = stop
                    break
        index = bisect_right(self._starts, offset - 1) - 1
        if index < 0 or self._stops[index] <= offset:
            return None
        first = bisect_right(self.line_starts, self._starts[index]) - 1
        return range(first, bisect_right(self.line_starts, self._stops[index] - 1))
