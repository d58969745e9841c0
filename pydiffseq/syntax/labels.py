"""Turns the line that opens a block into a short label for a heading, such as `fn show`.

A label names the block and leaves out parameters, type parameters, base classes and values. A
block with no name, such as a loop or an anonymous callback, gets no label.
"""

import re
from collections.abc import Sequence

# In characters. A longer label would crowd out the rest of the heading.
_LONGEST = 64
# The most lines that one signature can cover, and the most characters that are read of each.
SIGNATURE_LINES, LONGEST_LINE = 40, 300

_KINDS = (
    "def|defp|defmodule|class|fn|func|fun|function|sub|proc|struct|enum|union|trait|impl"
    "|interface|module|mod|namespace|object|record|type|extension|protocol|message|service"
)
_DEFINITION = rf"(?:[a-z]+(?:\([a-z ]+\))? +){{0,4}}?(?:{_KINDS})(?=[ <(*!]|$)"
# Where blocks are indented, a definition is known only by how its line starts. A word such as
# `record` or `message` is also a common variable, so only these words may come before it, and a
# name must follow. Ruby's `def ==` and `class << self` have none.
_INDENTED_DEFINITION = (
    r"(?:(?:abstract|async|case|cdef|data|default|export|final|global|implicit|inline|internal"
    r"|local|mutable|open|override|private|protected|pub|public|recursive|sealed|static) +)*"
    rf"(?:(?:{_KINDS}) +(?!(?:and|or|in|is|not|if) )\w[\w.?!]*(?:::?\w+)*|(?:def|class) .*)"
)
_CONTROL = (
    r"(?:if|elif|elsif|else|elseif|for|foreach|while|until|do|loop|switch|select|try|_*catch"
    r"|finally|return|with|await|yield|case|default|throw|new|using|lock|synchronized|match|when"
    r"|unless|where|unsafe *$|go|defer|guard)\b(?![.$])"
)
# What looks like a signature but is none: a statement or an attribute before a bare block, and
# Rust's `let Some(x) = y else`.
_UNRELATED = r"^#\[.*\]$|;$| else$"
_IMPORT = r"(?:pub\S* )?(?:import|from|using|use|package|require)\b|.*;$"
_BARE_KEYWORD = r"(?i)(?:try|else|finally|begin|declare)\W*"
_NAMELESS = r"[^\w$]|.* && |(?:async ?)?(?:func|function|const|let|var|export)?$"
# No word follows a closing quote, which tells a string from two of Rust's lifetimes, `'a, 'b`.
_STRING = r""""(?:[^"\\]|\\.)*"|(?<![\w&<])'(?:[^'\\]|\\.)*'(?!\w)|`[^`]*`"""
_STATEMENT_ENDS = (";", "*/", "{", "}")
# A line that starts like this continues the line above it.
_CONTINUATION = r"$|[)\]:,<>.?|&]|->|(?:const|noexcept|override)$"
# The start of a clause that can fill several lines between a signature and its brace.
_CLAUSE = r"(?:where|throws|extends|implements)\b|: "
# The end of a signature whose clause starts on the next line.
_BEFORE_CLAUSE = (") :", " where")
# Parentheses before the name: a Go receiver, a C function pointer, `pub(crate)` and attributes.
_BEFORE_NAME = (
    r"^func \([^)]*\)(?= \w+[(\[])|(?<= )\(\*(?=\w+\()"
    r"|(?:\bpub|__attribute__|__declspec|@\w+) ?\(.*?\)+"
)
_AFTER_NAME = r" ?\(|\[\w+[ ,]| :?[={]| <- | ?(?<!:):(?: |$)| (?:where|extends|implements)\b"
# As in GoogleTest's `TEST(Suite, Name)`, Jenkins' `stage('Build')` and Tcl's `test {name}`.
_NAMED_BY_ARGUMENTS = r"""[A-Z_]+\(\w+, \w+\)|\w+\(["'][^()]*["']\)|test [{"].*"""
_KEY = r"""(?:- +)?("[^"]*"|'[^']*'|[^\s#][^#]*?) *:(?: *[\[{]| +[|>&!]\S*| +#.*)?$"""


def shortened(label: str) -> str:
    """Return the label, or if it is too long, its first words followed by `...`."""
    if len(label) <= _LONGEST:
        return label
    start = label[: _LONGEST + 1]
    return (start.rpartition(" ")[0] or start).rstrip(" ,") + "..."


def signature(lines: Sequence[str]) -> str:
    """Return the statement that leads up to an opening brace, joined into one line.

    `lines` are the lines above the brace, and last the text before it on its own line. They are
    joined from the bottom up while the text is incomplete: it closes a parenthesis that it did not
    open, or starts with an operator or a clause such as `where`. The result is empty if the
    statement's start is not among them.
    """
    above = [re.sub(r"/\*.*?\*/|(?<!\S)//.*", "", line[:LONGEST_LINE]).strip() for line in lines]
    text = above.pop()
    clause_start = _clause_start(above, text)
    while above:
        if _open_parentheses(text) >= 0 and len(above) < clause_start:
            is_continued = re.match(_CONTINUATION, text) or above[-1].endswith(("&&", "||", "="))
            if not is_continued or above[-1].endswith(_STATEMENT_ENDS):
                break
        text = f"{above.pop()} {text}".strip()
    return text.lstrip("} ").replace("( ", "(") if _open_parentheses(text) >= 0 else ""


def _clause_start(above: list[str], last: str) -> int:
    """Return the number of the line, from 1, that a clause before the brace belongs to.

    A clause is `where`, `throws`, `extends`, `implements` or a C++ list of initializers, and
    belongs to the line above it, unless it starts at the end of a line. With no clause, the result
    is past the last line.
    """
    for number, line in reversed(list(enumerate([*above, last], 1))):
        if number <= len(above) and (not line or line.endswith(_STATEMENT_ENDS)):
            break
        if line.endswith(_BEFORE_CLAUSE):
            return number
        if re.match(_CLAUSE, line):
            return number - 1
    return len(above) + 1


def _open_parentheses(text: str) -> int:
    """Return how many more parentheses the text opens than it closes, outside strings."""
    code = re.sub(_STRING, "", text) if any(quote in text for quote in "\"'`") else text
    return code.count("(") - code.count(")")


def labels_of_blocks(signatures: list[str]) -> list[str]:
    """Return the labels of nested brace blocks, given the signature of each, outermost first.

    If none is a definition, the outermost is labelled by how it starts, as in `int table[]`.
    """
    labels = [label for label in map(block_label, signatures) if label]
    if labels or not signatures:
        return labels
    outermost = signatures[0]
    name = without_details(outermost)
    is_nameless = re.match(f"{_CONTROL}|{_IMPORT}|{_NAMELESS}", name)
    return [] if is_nameless else [name]


def block_label(text: str) -> str | None:
    """Return the label for the block that this signature opens, or None if it names nothing.

    static int add(int a, int b)        static int add
    const f = async (x) =>              const f
    describe('req', function ()         describe('req')
    if (x)                              None
    """
    if re.match(_CONTROL, text) or re.search(_UNRELATED, text):
        return None
    if _open_parentheses(text) > 0:
        return _callback_label(text)
    if re.fullmatch(_NAMED_BY_ARGUMENTS, text):
        return text
    name = without_details(text)
    if definition := re.match(_DEFINITION, name):
        return _fitted(name) if definition.end() < len(name) else None
    if " && " in name:
        return _callback_label(text)
    if not re.match(r"[\w$@~#*]", name) or name in ("async", "let"):
        return None
    if re.match(r"[^(]*(?:=|(?<!:):) *(?:async )?(?:func(?:tion)?\b|(?:\(.*|\w+ )=>$)", text):
        return name
    is_function = re.match(r"[^=(.]*[\w>] ?\(|[^=(]*operator", text) and "=>" not in text
    if not is_function or text.partition(" ")[0].endswith(":"):
        return None
    return _fitted(name)


def _fitted(label: str) -> str:
    """Return the label, or only its name if there is no room for its keywords and type as well."""
    return label if len(label) <= _LONGEST else label.rpartition(" ")[2]


def _callback_label(text: str) -> str | None:
    """Return a label for a function that is an argument of a call, or None if nothing names it."""
    if re.search(r"(?:\bfunc|\bfunction)\b[^{]*$|(?:=>|\|)$", text):
        if call := re.match(rf"([\w$.]+\((?:{_STRING})|\w+!\(\w+),", text):
            return call[1] + ")"
        if named := re.search(r"\bfunction \w+(?= ?\()", text):
            return named[0]
    return None


def without_details(text: str) -> str:
    """Return a signature up to the end of its name: `fn show` for `fn show<P>(p: P) -> u8`."""
    # Brackets that must not end the name are masked, so that the offsets stay the same.
    masked = re.sub(_BEFORE_NAME, lambda found: "_" * len(found[0]), text).replace("->", "__")
    is_generic = "<" in masked
    while is_generic:
        masked, count = re.subn("<[^<>]*>", lambda found: "\0" * len(found[0]), masked)
        is_generic = count > 0
    if end := re.search(_AFTER_NAME, masked):
        masked = masked[: end.start()]
    name = text[: len(masked.rstrip("\0 "))]
    parameters = "\0" in masked and re.match(r"(?:template ?|((?:unsafe )?impl))\0+", masked)
    if parameters:
        name = (parameters[1] or "") + name[parameters.end() :]
    return name.strip()


def labels_of_indented(texts: list[str]) -> list[str]:
    """Return the labels of the definitions and tags among nested lines, outermost first.

    If there are none, the outermost line is the label, unless it is an import, a whole statement
    or a bare keyword such as `try:`.
    """
    labels = []
    for text in texts:
        if definition := re.match(_INDENTED_DEFINITION, text):
            labels.append(definition[0])
        elif text[0] == "<" and (
            tag := re.match(r"<[\w:.-]+(?:[^>]*? ((?:id|name)=\"[^\"]*\"))?", text)
        ):
            labels.append(f"{tag[0].split()[0]} {tag[1]}>" if tag[1] else tag[0] + ">")
    if labels or not texts or re.fullmatch(_BARE_KEYWORD, texts[0]):
        return labels
    return [] if re.match(_IMPORT, texts[0]) else texts[:1]


def labels_of_keys(texts: list[str]) -> list[str]:
    """Return the keys, without quotes, of those lines of JSON or YAML that open a nested value.

    What lies within a block of text, such as YAML's `run: |`, has no keys.
    """
    keys = []
    for text in texts:
        if key := re.match(_KEY, text[:LONGEST_LINE]):
            keys.append(key[1].strip("\"'"))
        if re.search(r"[:-] [|>][-+\d]*$", text):
            break
    return keys
