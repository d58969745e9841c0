"""The table of command-line options, from which both parsers, the help and completion work."""

import codecs
import os
import re
import warnings
from collections.abc import Callable, Iterable
from typing import Any, Literal, NamedTuple

from ...engine.align import ALGORITHMS
from ...text.encodings import check_encoding, decode, wide_encoding
from ...views.limits import FOLD_KINDS, MAX_TABSIZE, MAX_WIDTH, MIN_WIDTH, WHOLE_FILE, chosen_kinds
from ..status import complain

# What the command reads. Most options apply only when it compares two files itself.
Source = Literal["files", "patch", "conflicts"]
_ANY: tuple[Source, ...] = ("files", "patch", "conflicts")
_ON_DISK: tuple[Source, ...] = ("files", "conflicts")


class Option(NamedTuple):
    """One command-line option."""

    flags: str  # separated by spaces; the last gives the setting its name
    help: str
    value: str | None = None  # what the help calls its value; None for a switch
    convert: Callable[[str], Any] = str  # raises ValueError for a bad value
    choices: Callable[[], Iterable[str]] | None = None  # for completion; some are slow to list
    repeats: bool = False
    negatable: bool = False  # also has a --no- form
    sources: tuple[Source, ...] = ("files",)  # the kinds of input that the option applies to

    @property
    def long(self) -> str:
        """The last flag, which is the long one if there is one."""
        return self.flags.rpartition(" ")[2]

    @property
    def negation(self) -> str | None:
        """The --no- form of the flag, or None if the option is not `negatable`."""
        return "--no-" + self.long[2:] if self.negatable else None

    @property
    def name(self) -> str:
        """The key of the option's value, such as `side_by_side`."""
        return self.long.lstrip("-").replace("-", "_")


def _number(least: int, most: int | None = None) -> Callable[[str], int]:
    """Return a converter that accepts a whole number from `least` to `most`."""

    def convert(text: str) -> int:
        if not (text.isascii() and text.isdigit() and least <= int(text) <= (most or int(text))):
            wanted = f"from {least} to {most}" if most else f"of {least} or more"
            raise ValueError(f"{text!r} is not a whole number {wanted}")
        return min(int(text), WHOLE_FILE)

    return convert


def _one_of(choices: tuple[str, ...]) -> Callable[[str], str]:
    """Return a converter that accepts only these words."""

    def convert(text: str) -> str:
        if text not in choices:
            raise ValueError(f"{text!r} is not one of {', '.join(choices)}")
        return text

    return convert


def _size(text: str) -> int:
    """Return the number of bytes in a size such as `500M` or `4GiB`."""
    found = re.fullmatch(r"([0-9]+) ?(?:([KMGT])I?)?B?", text.upper())
    if not found:
        raise ValueError(f"{text!r} is not a size such as 500M or 4G")
    return int(found[1]) << 10 * " KMGT".index(found[2] or " ")


def _pattern(text: str) -> re.Pattern[str]:
    """Return a compiled regular expression, given in Python's syntax."""
    from ...text.patterns import compile_pattern

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about what "[[" may mean in a later Python
        return compile_pattern(text)


def _line_pattern(text: str) -> re.Pattern[str]:
    """Return the compiled pattern of -I, with a warning if it seems to use grep's alternation."""
    if "\\|" in text.replace("\\\\", ""):
        complain(
            "warning: -I takes Python's syntax, in which \\| is a plain bar; "
            'write | for "or", or [|] for a bar'
        )
    return _pattern(text)


def _link_format(text: str) -> str:
    """Return the URL template of --hyperlinks, once checked. An empty one turns links off."""
    rest = re.sub(r"\{(?:path|line|host)\}", "", text)
    if text and ("{path}" not in text or not re.fullmatch(r"[!-z|~]*", rest)):
        raise ValueError(f"{text!r} is not an address such as vscode://file{{path}}:{{line}}")
    return text


def _grep_pattern(text: str) -> re.Pattern[str]:
    from ...text.patterns import compile_grep_pattern

    return compile_grep_pattern(text)


def _glob(text: str) -> re.Pattern[str]:
    from ...text.patterns import compile_glob

    return compile_glob(text)


def _globs_in(name: str) -> list[re.Pattern[str]]:
    """Return the compiled patterns in an exclude file, which has one on each line."""
    try:
        with open(0 if name == "-" else name, "rb", closefd=name != "-") as file:
            data = file.read()
    except OSError as error:
        raise ValueError(f"{name}: {error.strerror}") from None
    if encoding := wide_encoding(data, None):  # Windows PowerShell's `>` writes UTF-16.
        data = decode(data, encoding).encode(errors="replace")
    lines = data.removeprefix(codecs.BOM_UTF8).splitlines()
    try:
        return [_glob(os.fsdecode(line.rstrip())) for line in lines if line.strip()]
    except UnicodeDecodeError:  # Only on Windows, where a file name cannot hold arbitrary bytes.
        raise ValueError(f"{name}: save this list as UTF-8 or UTF-16") from None


def _language(text: str) -> str:
    from ...syntax.lexers import check_language

    return check_language(text)


def _theme(text: str) -> str:
    from ...views.themes.choice import check_theme

    return check_theme(text)


def _theme_names() -> Iterable[str]:
    from ...views.themes.choice import theme_names

    return theme_names()


COLOR_CHOICES = ("auto", "always", "never")

GROUPS = {
    "Views": (
        Option("-u --unified", "One column. When redirected, a plain patch.", sources=_ANY),
        Option(
            "-y --side-by-side",
            "Two panes. From 120 columns, the default for a file whose lines fit.",
            sources=_ANY,
        ),
        Option("--words", "Compare words, ignoring whitespace and line breaks.", sources=_ANY),
        Option("--stat", "A histogram of the changes in each file.", sources=("files", "patch")),
        Option("--json", "One JSON object for each file, one to a line.", sources=_ANY),
        Option("--html", "One self-contained page.", sources=_ANY),
        Option(
            "--color-only", "A patch's own lines in colour, for git add -p.", sources=("patch",)
        ),
        Option(
            "--conflicts",
            "Show what each side of a merge did: in these files, or in all that are unmerged.",
            sources=("conflicts",),
        ),
        Option("-c", "Diff's context format."),
        Option("-C", "The context format, with N lines of context.", "N", _number(0)),
        Option("--normal", "Diff's normal format."),
        Option("-q --brief", "Say only whether files differ."),
        Option("-s --report-identical-files", "Say so when files are the same."),
    ),
    "What is shown": (
        Option("-U --context", "Lines of context. Default: 3.", "N", _number(0), sources=_ON_DISK),
        Option("--whole-file", "Show every line.", sources=_ON_DISK),
        Option(
            "-W --width",
            "Columns. Default: the terminal's.",
            "N",
            _number(MIN_WIDTH, MAX_WIDTH),
            sources=_ANY,
        ),
        Option(
            "--tabsize",
            "Columns between tab stops. Default: 8.",
            "N",
            _number(1, MAX_TABSIZE),
            sources=_ANY,
        ),
        Option("-L --label", "A name for OLD; given again, for NEW.", "NAME", repeats=True),
        Option("-p --show-c-function", "Name the function in a patch's hunk headers."),
        Option(
            "-F --show-function-line",
            "Name the last line that matches, in grep's syntax.",
            "REGEX",
            _grep_pattern,
            repeats=True,
        ),
        Option("-t --expand-tabs", "Write a patch's tabs as spaces."),
        Option("--suppress-common-lines", "Leave unchanged lines out of -y.", sources=_ANY),
        Option(
            "--marks",
            "Put ^ under what changed in a line, for output with no colour.",
            sources=_ANY,
        ),
        Option(
            "--line-numbers",
            "Number the lines. Default: on, except with -u or --words.",
            negatable=True,
            sources=_ANY,
        ),
        Option("--wrap", "Wrap the unified view's long lines.", negatable=True, sources=_ANY),
        Option("--moved", "Give moved blocks their own colours.", negatable=True, sources=_ANY),
        Option(
            "--fold",
            f"Summarize changes that need no review. KINDS is a comma-separated choice of "
            f"{', '.join(FOLD_KINDS)}. Default: all. --no-fold turns it off.",
            "[=KINDS]",
            chosen_kinds,
            lambda: FOLD_KINDS,
            sources=_ANY,
        ),
    ),
    "On a terminal": (
        Option("--pager", "Show long output in less, or in $PAGER.", negatable=True, sources=_ANY),
        Option(
            "--browse", "Use the built-in viewer in place of less.", negatable=True, sources=_ANY
        ),
        Option(
            "--navigate",
            "In less, n and N jump between files and commits.",
            negatable=True,
            sources=_ANY,
        ),
        Option(
            "--hyperlinks",
            "Link titles and line numbers to the files, by file:// addresses or by a FORMAT, "
            "as in --hyperlinks='vscode://file{path}:{line}'.",
            "[=FORMAT]",
            _link_format,
            sources=_ANY,
        ),
    ),
    "Colour": (
        Option(
            "--color",
            "auto, always or never.",
            "WHEN",
            _one_of(COLOR_CHOICES),
            lambda: COLOR_CHOICES,
            sources=_ANY,
        ),
        Option(
            "--theme",
            "auto (the default), dark, light, colorblind-dark, colorblind-light, ansi, "
            "or any Pygments style, such as dracula.",
            "NAME",
            _theme,
            _theme_names,
            sources=_ANY,
        ),
        Option("--syntax", "Colour the syntax.", negatable=True, sources=_ANY),
        Option(
            "--language",
            "The language, if the file name does not show it.",
            "NAME",
            _language,
            sources=_ANY,
        ),
    ),
    "Ignoring": (
        Option("-i --ignore-case", "Upper and lower case."),
        Option("-b --ignore-space-change", "The amount of whitespace."),
        Option("-w --ignore-all-space", "All whitespace."),
        Option("-Z --ignore-trailing-space", "Whitespace at the ends of lines."),
        Option("-E --ignore-tab-expansion", "Tabs against the spaces that they stand for."),
        Option("-B --ignore-blank-lines", "Changes whose lines are all blank."),
        Option(
            "-I --ignore-matching-lines",
            "Changes whose lines all match, in Python's syntax: foo|bar, not foo\\|bar.",
            "REGEX",
            _line_pattern,
            repeats=True,
        ),
        Option(
            "--ignore-text",
            "The text that matches within any line, in Python's syntax.",
            "REGEX",
            _pattern,
            repeats=True,
        ),
        Option("--strip-trailing-cr", "A CR before an LF."),
    ),
    "Files and directories": (
        Option("-r --recursive", "Go into subdirectories."),
        Option("-N --new-file", "Treat an absent file as empty."),
        Option("-x --exclude", "Skip names that match.", "GLOB", _glob, repeats=True),
        Option(
            "-X --exclude-from",
            "Skip names that match a line of FILE.",
            "FILE",
            _globs_in,
            repeats=True,
        ),
        Option("--no-dereference", "Compare symbolic links, not what they lead to."),
        Option("-a --text", "Treat every file as text, and patch its raw bytes."),
        Option(
            "--encoding",
            "For files that are not UTF-8. Default: a guess.",
            "NAME",
            check_encoding,
            sources=_ANY,
        ),
        Option(
            "--max-size", "The largest file to read. Default: 1G.", "SIZE", _size, sources=_ON_DISK
        ),
        Option(
            "--max-lines",
            "The most lines to read. Default: 50000000.",
            "N",
            _number(1),
            sources=_ON_DISK,
        ),
    ),
    "Engine": (
        Option("-d --minimal", "Find the smallest diff, however long it takes."),
        Option(
            "--algorithm",
            f"One of {', '.join(ALGORITHMS)}. Only patience does not aim at the smallest diff.",
            "NAME",
            _one_of(ALGORITHMS),
            lambda: ALGORITHMS,
        ),
        Option("--explain", "Print the sizes and the method on stderr."),
    ),
    "Other": (
        Option("--exit-code", "When git runs us as its external diff, exit 1 on a difference."),
        Option("--version", "Print the version."),
    ),
}
OPTIONS = [option for group in GROUPS.values() for option in group]
