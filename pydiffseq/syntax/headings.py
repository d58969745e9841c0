"""Finds a hunk's heading: the classes, functions, keys or section titles that enclose a line.

A heading is a path of labels, outermost first, such as `["class Session", "def get"]`. It comes
from braces, indentation or titles, as the language dictates, with no parser. A wrong heading is
worse than none, so whatever is not recognised is left out.
"""

import re
from bisect import bisect_right
from collections.abc import Sequence
from itertools import chain, dropwhile
from math import inf

from . import labels
from .languages import Language, OpaqueSpans, base_names, language_of

# How many lines up to look for a definition whose body is not indented.
_FLAT_REACH = 300
_FLAT_START = (
    r"(?i)(?:(?:local|public|private|recursive|create(?: or replace)?) +)?"
    r"(?:function!?|sub|def|subroutine|procedure|program|macro)[ (]"
)
_FLAT_END = r"(?i)\}|end(?! ?(?:if|do|for|while|loop|select))"
# A brace in a character literal is matched with its quotes, so that it is passed over.
_BRACE_OR_DIRECTIVE = r"'[{}]'|\{|\}|#(?<![^\n]#) *(?:if|el|endif)"
_MOST_BLOCKS = 20
_PACKAGE_LOCKS = ("Cargo.lock", "uv.lock", "poetry.lock", "pdm.lock")
# An indented section must start with a letter and have no comma, or it may be a row of an array.
_SECTION = r"(?:\[.*?|\s+\[+[A-Za-z][^,]*?)\]\s*(?:[#;].*\s*)?$"
# The suffix that stands for each program in a `#!` line.
_SCRIPTS = {"sh": ".sh", "perl": ".pl", "python": ".py", "ruby": ".rb", "node": ".js"}
_INTERPRETER = rf"#!.*?\b(?:ba|da|[akz])?({'|'.join(_SCRIPTS)})[\d.]*\s"
_TEX_LEVELS = ("part", "chapter", "section", "subsection", "subsubsection")
# This line opens or closes a listing, a comment, an example or the like, which holds no titles.
_ASCIIDOC_BLOCK = r"([-./+=*_])\1{3,}\s*$"
_UNDERLINES = "=-~^*+#`\"'._"


class Headings:
    """Finds the headings of one file, reading it only once if lines are asked about in order."""

    def __init__(self, lines: Sequence[str], name: str) -> None:
        language = _language_of_text(name, lines)
        self._lines, self._name, self._language = lines, name, language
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
        """Return the labels of what encloses a change, outermost first, or [] if nothing does.

        `changed` holds the change's first lines. They start at index `at` of the file, or were
        removed from there.
        """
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
            level = self._level_of_change(at, changed)
            enclosing = (self._lines[line] for depth, line in self._open if depth < level)
            titles = (line[: labels.LONGEST_LINE].strip() for line in enclosing)
            path = [re.sub(r"\[([^][]*)\]\([^()]*\)", r"\1", title) for title in titles]
        else:
            self._read_indentation(unread)
            path = self._labels_of_indentation(at, changed)
        return [labels.shortened(label) for label in path]

    def _package(self, at: int, changed: Sequence[str]) -> list[str]:
        """Return a list of the name of the lock file's `[[package]]` that has the change, or []."""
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
        comments = [prefix for prefix in self._language.comments.split() if not prefix.isalpha()]
        skipped = (*")]}#/*", *comments)
        for at in reversed(unread):
            line = self._lines[at]
            if line.startswith(as_deep) or not line.strip() or line.lstrip().startswith(skipped):
                continue
            if (indent := self._indent(line)) < depth and not self.opaque.around(at):
                found.append((indent, at))
                depth, as_deep = indent, " " * indent
                if not depth:
                    break
        self._open = [(indent, at) for indent, at in self._open if indent < depth] + found[::-1]

    def _indent(self, line: str) -> int:
        """Return a line's indentation in columns: one more for `- ` in YAML, one less for `* `."""
        text = line.lstrip(" \t")
        indent = len(line[: len(line) - len(text)].expandtabs())
        # A YAML item may be level with its key, and a comment's stars are one column further in.
        if self._language.nesting == "keys":
            return indent + text.startswith("- ")
        return indent - (indent > 0 and text.startswith("* "))

    def _labels_of_indentation(self, at: int, changed: Sequence[str]) -> list[str]:
        """Return the labels of the open blocks that are indented less than the change.

        If there are none, and the language need not indent its blocks, try `_flat_definition`.
        """
        first = next(filter(str.strip, chain(changed, self._lines[at : at + 5])), "")
        # A closing bracket still belongs to the block that it closes.
        depth = self._indent(first) + first.lstrip().startswith((")", "]", "}"))
        if span := self.opaque.around(at):
            # The text of a string may be indented less than the code that it is in.
            depth = max(depth, self._indent(self._lines[span.start]))
        texts = [self._lines[line].strip() for indent, line in self._open if indent < depth]
        if self._language.nesting == "keys":
            return labels.labels_of_keys(texts)
        path = labels.labels_of_indented(texts)
        return path if path or self._language.nesting != "guess" else self._flat_definition(at)

    def _flat_definition(self, at: int) -> list[str]:
        """Return the label of a definition above that has not ended, though nothing is indented."""
        starts, ends = re.compile(_FLAT_START).match, re.compile(_FLAT_END).match
        for above in reversed(range(max(0, at - _FLAT_REACH), at)):
            line = self._lines[above]
            if starts(line) and not self.opaque.around(above):
                if re.search(r"\bend\s*$", line):
                    break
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
        tokens = re.compile(f"{self._language.opaque}|{_BRACE_OR_DIRECTIVE}")
        has_directives = "#" not in self._language.comments
        for found in tokens.finditer(text, self._scanned):
            start, end = found.span()
            if start >= stop:
                break
            self._scanned = end
            if text[start] == "{":
                self._braces.append(start)
            elif text[start] == "}":
                del self._braces[-1:]
            elif has_directives and text[start] == "#" and not found[0].startswith("#if 0"):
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
                if re.match(_SECTION, line[: labels.LONGEST_LINE]) and not self.opaque.around(at):
                    self._open = [(0, at)]
            elif self._block_end:
                if line.rstrip() == self._block_end:
                    self._block_end = ""
            elif line[:1] in _UNDERLINES + "\\/" and not (
                self._is_markdown and self.opaque.around(at)
            ):
                if title := self._prefixed_title(at) or self._underlined_title(at):
                    self._open = [*(each for each in self._open if each[0] < title[0]), title]
                elif self._language.name == "asciidoc" and re.match(_ASCIIDOC_BLOCK, line):
                    self._block_end = line.rstrip()

    def _level_of_change(self, at: int, changed: Sequence[str]) -> float:
        """Return the level of the title that the change starts with, or infinity if there is none.

        A new `## B` is not part of the `## A` above it, so only lower levels enclose the change.
        """
        if self._block_end or self.opaque.around(at):
            return inf
        if list(changed) == list(self._lines[at : at + len(changed)]):
            changed = self._lines[at : at + len(changed) + 1]  # An underline may be unchanged.
        start = list(dropwhile(str.isspace, changed))[:3]
        if not start:
            return inf
        # The title is on the first line, or on the second if the first is its overline.
        title_line = int(len(set(start[0].strip())) == 1 and start[0][0] in _UNDERLINES)
        reader = Headings(start[: title_line + 2], self._name)
        reader._underlines = list(self._underlines)
        reader._read_titles(range(len(reader._lines)))
        return next((level for level, line in reader._open if line == title_line), inf)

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
    # An unindented change means that the block has closed, perhaps above the hunk. The stars of an
    # unindented comment are one column in.
    first = next(filter(str.strip, changed), " ")
    is_indented = first[0].isspace() and not first.startswith(" *")
    if not heading or (has_braces and not is_indented):
        return Headings(lines, name).path(at, changed)
    if has_braces and not heading.endswith(("{", ";")):
        # The signature's end and its brace are on later lines, or git has cut them off.
        heading += ")" * (heading.count("(") - heading.count(")"))
        heading += " {" if labels.block_label(heading) else ""
    path = Headings([heading + "\n", *lines], name).path(at + 1, changed)
    is_deep = all(line.isspace() or line.startswith("   ") for line in lines[:at])
    if is_deep and language_of(name).nesting == "keys":
        return path[:1]  # The keys between the heading and the hunk are unknown.
    return path


def _language_of_text(name: str, lines: Sequence[str]) -> Language:
    """Return a file's language by its name or its `#!` line, or else C if it has braces."""
    language = language_of(name)
    script = lines and re.match(_INTERPRETER, lines[0][: labels.LONGEST_LINE])
    if script and not language.name:
        return language_of(_SCRIPTS[script[1]])
    may_use_braces = language.name in ("", "configuration", "nix", "svelte", "astro")
    return language_of(".c") if may_use_braces and _uses_braces(lines) else language


def _uses_braces(lines: Sequence[str]) -> bool:
    """Return True if a file's first lines end as C's do, and not as those of data or Python."""
    ends = [line.rstrip()[-1:] for line in lines[:300]]
    return "{" in ends and ends.count("{") + ends.count(";") > 2 * ends.count(":") + ends.count(",")
