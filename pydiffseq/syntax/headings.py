"""Finds a hunk's heading: the classes, functions, keys or section titles that enclose a line.

A heading is a path of labels, outermost first, such as `["class Session", "def get"]`. It comes
from braces, indentation or titles, as the language dictates, with no parser. A wrong heading is
worse than none, so whatever is not recognised is left out.
"""

import re
from bisect import bisect_right
from collections.abc import Sequence
from itertools import chain

from . import labels
from .languages import OpaqueSpans, base_names, language_of

# How many lines up to look for a definition whose body is not indented.
_FLAT_REACH = 300
_FLAT_START = (
    r"(?i)(?:(?:local|public|private|recursive|create(?: or replace)?) +)?"
    r"(?:function!?|sub|def|subroutine|procedure|program|macro)[ (]"
)
_FLAT_END = r"(?i)\}|end(?! ?(?:if|do|for|while|loop|select))"
# The comments and strings of a brace language that has no `opaque` pattern, such as a shell.
_ONE_LINE_OPAQUE = r"""#(?<!\S#).*|"[^"\n]*"|'[^'\n]*'"""
_BRACE_OR_DIRECTIVE = r"\{|\}|#(?<![^\n]#) *(?:if|el|endif)"
_MOST_BLOCKS = 20
_PACKAGE_LOCKS = ("Cargo.lock", "uv.lock", "poetry.lock", "pdm.lock")
_TEX_LEVELS = ("part", "chapter", "section", "subsection", "subsubsection")
_UNDERLINES = "=-~^*+#`\"'._"


class Headings:
    """Finds the headings of one file, reading it only once if lines are asked about in order."""

    def __init__(self, lines: Sequence[str], name: str) -> None:
        language = language_of(name)
        if language.nesting == "guess" and _uses_braces(lines):
            language = language_of(".c")
        self._lines, self._language = lines, language
        self._is_lock = any(name in _PACKAGE_LOCKS for name in base_names(name))
        self._is_markdown = language.name in ("markdown", "mdx")
        self.opaque = OpaqueSpans(lines, language)
        self._rewind()

    def _rewind(self) -> None:
        """Forget what has been read, so that the next question starts from the top."""
        self._read = 0  # lines
        # The (indentation or title level, line) of everything that is open after those lines.
        self._open: list[tuple[int, int]] = []
        self._scanned = 0  # the characters that have been searched for braces
        self._braces: list[int] = []  # the offset of each open brace
        self._branches: list[list[int]] = []  # the braces that were open at each #if
        self._underlines: list[str] = []  # in the order of their first use, which gives their level
        self._block_end = ""  # the line that will close the current AsciiDoc block

    def path(self, at: int, changed: Sequence[str]) -> list[str]:
        """Return the labels of what encloses the `changed` lines, which stand at line `at`."""
        at = min(at, len(self._lines))
        if at < self._read:
            self._rewind()
        unread, self._read = range(self._read, at), at
        nesting = self._language.nesting
        if self._is_lock:
            path = self._package(at, changed)
        elif nesting == "braces":
            self._read_braces(at)
            path = self._labels_of_braces()
        elif nesting in ("titles", "sections"):
            self._read_titles(unread)
            titles = (self._lines[line][: labels.LONGEST_LINE].strip() for _, line in self._open)
            path = [re.sub(r"\[([^][]*)\]\([^()]*\)", r"\1", title) for title in titles]
        else:
            self._read_indentation(unread)
            path = self._labels_of_indentation(at, changed)
        return [labels.shortened(label) for label in path]

    def _package(self, at: int, changed: Sequence[str]) -> list[str]:
        """Return the name of the lock file's `[[package]]` that the change starts or lies in."""
        start = [line for line in changed if line.strip() not in ("", "[[package]]")][:1]
        above = (self._lines[line] for line in reversed(range(at)))
        for line in chain(start, above):
            if found := re.match('name = "(.*)"', line):
                return [found[1]]
            if line.startswith("[[package]]"):
                break
        return []

    def _read_indentation(self, unread: range) -> None:
        """Update the open blocks, reading upward and keeping each line that is indented less."""
        found = []
        depth = 1000
        as_deep = " " * depth
        for at in reversed(unread):
            line = self._lines[at]
            if line.startswith(as_deep) or line.lstrip()[:1] in ")]}#/*":
                continue
            if (indent := self._indent(line)) < depth and not self.opaque.around(at):
                found.append((indent, at))
                depth, as_deep = indent, " " * indent
                if not depth:
                    break
        self._open = [(indent, at) for indent, at in self._open if indent < depth] + found[::-1]

    def _indent(self, line: str) -> int:
        """Return how deeply a line is nested, in columns."""
        text = line.lstrip(" \t")
        indent = len(line[: len(line) - len(text)].expandtabs())
        # A YAML item may be level with its key, and a comment's stars are one column further in.
        if self._language.nesting == "keys":
            return indent + text.startswith("- ")
        return indent - (indent > 0 and text.startswith("* "))

    def _labels_of_indentation(self, at: int, changed: Sequence[str]) -> list[str]:
        """Return the labels of the open blocks that are indented less than the change."""
        first = next(filter(str.strip, chain(changed, self._lines[at : at + 5])), "")
        # A closing bracket still belongs to the block that it closes.
        depth = self._indent(first) + first.lstrip().startswith((")", "]", "}"))
        texts = [self._lines[line].strip() for indent, line in self._open if indent < depth]
        if self._language.nesting == "keys":
            return labels.labels_of_keys(texts)
        path = labels.labels_of_indented(texts)
        return path if path or self._language.nesting != "guess" else self._flat_definition(at)

    def _flat_definition(self, at: int) -> list[str]:
        """Return the label of a definition above that has not ended, though nothing is indented."""
        starts, ends = re.compile(_FLAT_START).match, re.compile(_FLAT_END).match
        for line in reversed(self._lines[max(0, at - _FLAT_REACH) : at]):
            if starts(line):
                return [labels.without_details(line[: labels.LONGEST_LINE].strip())]
            if ends(line):
                break
        return []

    def _read_braces(self, at: int) -> None:
        """Update the open braces up to the start of line `at`, skipping comments and strings."""
        text, stop = self.opaque.text, self.opaque.line_starts[at]
        # An unindented `}` ends a top-level block, so nothing above it need be read. The exception
        # is in a namespace, whose contents are often not indented.
        closer = text.rfind("\n}", self._scanned, stop) + 1
        is_top_level = closer and text.find("namespace", 0, closer) < 0
        if is_top_level and not self.opaque.around(self._line_at(closer)):
            self._scanned, self._braces, self._branches = closer + 1, [], []
        tokens = re.compile(f"{self._language.opaque or _ONE_LINE_OPAQUE}|{_BRACE_OR_DIRECTIVE}")
        for found in tokens.finditer(text, self._scanned):
            start, end = found.span()
            if start >= stop:
                break
            self._scanned = end
            if text[start] == "{":
                self._braces.append(start)
            elif text[start] == "}":
                del self._braces[-1:]
            elif text[start] == "#" and not found[0].startswith("#if 0"):
                self._read_directive(found[0][1:].lstrip())

    def _line_at(self, offset: int) -> int:
        return bisect_right(self.opaque.line_starts, offset) - 1

    def _read_directive(self, directive: str) -> None:
        """Follow the preprocessor, so that each branch of an #if starts from the same braces."""
        if directive.startswith("if"):
            self._branches.append(list(self._braces))
        elif directive.startswith("el") and self._branches:
            self._braces = list(self._branches[-1])
        elif directive.startswith("endif"):
            del self._branches[-1:]

    def _labels_of_braces(self) -> list[str]:
        """Return the labels of the open braces. In a style sheet, they are the selectors."""
        is_style = self._language.name in ("css", "scss", "less")
        texts = []
        last_on_each_line = {self._line_at(brace): brace for brace in self._braces[-_MOST_BLOCKS:]}
        for at, brace in last_on_each_line.items():
            before = self.opaque.text[self.opaque.line_starts[at] : brace]
            above = self._lines[max(0, at - labels.SIGNATURE_LINES) : at]
            if is_style:
                texts.append(before.strip() or "".join(above[-1:]).strip())
            else:
                texts.append(labels.signature([*above, before]))
        return texts if is_style else labels.labels_of_blocks(texts)

    def _read_titles(self, unread: range) -> None:
        """Update the open titles or `[section]`. A title closes those of its level and deeper."""
        for at in unread:
            line = self._lines[at]
            if self._language.nesting == "sections":
                if line.startswith("[") and line.rstrip().endswith("]"):
                    self._open = [(0, at)]
            elif self._block_end:
                if line.rstrip() == self._block_end:
                    self._block_end = ""
            elif line[:1] in _UNDERLINES + "\\/" and not (
                self._is_markdown and self.opaque.around(at)
            ):
                if title := self._prefixed_title(at) or self._underlined_title(at):
                    self._open = [*(each for each in self._open if each[0] < title[0]), title]
                elif self._language.name == "asciidoc" and re.match(r"([-./+])\1{3,}\s*$", line):
                    self._block_end = line.rstrip()

    def _prefixed_title(self, at: int) -> tuple[int, int] | None:
        """Return (level, line) if this line is a title like `## A`, `== A` or `\\section{A}`."""
        line, language = self._lines[at], self._language.name
        if language == "tex":
            found = re.match(r"\\([a-z]+)\*?\{", line)
            return (_TEX_LEVELS.index(found[1]), at) if found and found[1] in _TEX_LEVELS else None
        prefix = "#" if self._is_markdown else "=" if language == "asciidoc" else ""
        found = re.match(f"({prefix}+) +[^=]", line) if prefix else None
        return (len(found[1]), at) if found else None

    def _underlined_title(self, at: int) -> tuple[int, int] | None:
        """Return (level, line) of the title above, if this line underlines one.

        A title is a paragraph of one line, with or without an overline. In AsciiDoc and plain text,
        rows of dashes also surround listings, so there the underline must be as long as the title.
        """
        rule, language = self._lines[at].rstrip(), self._language.name
        if not at or len(rule) < 3 or rule.strip(rule[0]) or rule[0] not in _UNDERLINES:
            return None
        title = self._lines[at - 1].rstrip()
        before = self._lines[at - 2].rstrip() if at > 1 else ""
        has_overline = before == rule
        if not any(map(str.isalnum, title)):
            return None
        if self._is_markdown:
            starts_paragraph = not before or before.startswith("#")
            is_title = rule[0] in "=-" and starts_paragraph and title[0] not in " #<>|*-"
            return (1 if rule[0] == "=" else 2, at - 1) if is_title else None
        if language == "rst":
            is_title = has_overline or not (title[0].isspace() or before[-1:].isalnum())
        else:
            is_title = title[0].isalnum() and abs(len(rule) - len(title)) <= 2
        if not is_title:
            return None
        style = rule[0] * (1 + has_overline)
        if style not in self._underlines:
            self._underlines.append(style)
        return 1 + self._underlines.index(style), at - 1


def path_from_patch(
    heading: str, lines: Sequence[str], name: str, at: int, changed: Sequence[str]
) -> list[str]:
    """Return what Headings.path would, from only a hunk's `lines` and the text after its `@@`.

    That text is a guess by git or diff, usually the last unindented line above the hunk. It is read
    as the hunk's first line, and so gives a label only if it is a definition or a title.
    """
    has_braces = language_of(name).nesting == "braces"
    # An unindented change means that the block has closed, perhaps above the hunk.
    is_indented = next(filter(str.strip, changed), " ")[0].isspace()
    if not heading or (has_braces and not is_indented):
        return Headings(lines, name).path(at, changed)
    if has_braces and not heading.endswith(("{", ";")):
        # The signature's end and its brace are on later lines, or git has cut them off.
        heading += ")" * (heading.count("(") - heading.count(")"))
        heading += " {" if labels.block_label(heading) else ""
    return Headings([heading + "\n", *lines], name).path(at + 1, changed)


def _uses_braces(lines: Sequence[str]) -> bool:
    """Return True if a file's first lines end as C's do, and not as those of data or Python."""
    ends = [line.rstrip()[-1:] for line in lines[:300]]
    return "{" in ends and ends.count("{") + ends.count(";") > 2 * ends.count(":") + ends.count(",")
