"""How many shown lines get the colours that lexing from the top gives: syntax_agreement.py OLD NEW

OLD and NEW are two trees.
"""

import sys
from collections import Counter
from pathlib import Path

from pygments.lexers import get_lexer_by_name

from pydiffseq import diff
from pydiffseq.syntax.highlighting import Syntax, _role
from pydiffseq.syntax.lexers import choose_lexer
from pydiffseq.text.tokens import split_lines


def from_the_top(lexer, lines):
    """For each line, the role of each character."""
    roles, text = [], "".join(lines)
    for _, kind, value in lexer.get_tokens_unprocessed(text):
        role = _role(kind)
        if role == "name":
            role = "function" if text.startswith("(", len(roles) + len(value)) else ""
        roles += [role] * len(value)
    start = 0
    for line in lines:
        yield roles[start : (start := start + len(line))]


def spelled_out(roles):
    found = []
    for end, role in roles:
        found += [role] * (end - len(found))
    return found


def shown_lines(old, new):
    """Context is drawn from the new side."""
    hunks = diff(old, new).hunks()
    changes = [code for hunk in hunks for code in hunk.opcodes if code[0] != "equal"]
    yield old, [at for _, i1, i2, _, _ in changes for at in range(i1, i2)]
    yield new, [at for hunk in hunks for at in range(hunk.new_start, hunk.new_stop)]


def main(old_tree, new_tree):
    shown, wrong = Counter(), Counter()
    for path in sorted(Path(old_tree).rglob("*")):
        paths = path, Path(new_tree) / path.relative_to(old_tree)
        if not all(map(Path.is_file, paths)):
            continue
        texts = (split_lines(p.read_text(encoding="utf-8", errors="replace")) for p in paths)
        for lines, numbers in shown_lines(*texts):
            if numbers and (lexer := choose_lexer([path.name], None, lines)):
                expected = list(from_the_top(get_lexer_by_name(lexer.aliases[0]), lines))
                syntax = Syntax(lines, [path.name], None)
                for at in numbers:
                    found = spelled_out(syntax.roles(at)) + [""] * len(lines[at])
                    differing = zip(lines[at], found, expected[at])
                    wrong[path.suffix] += any(a != b for c, a, b in differing if not c.isspace())
                shown[path.suffix] += len(numbers)
    for suffix, count in shown.most_common():
        print(f"{suffix}: {wrong[suffix]} of {count} differ")
    print(f"{1 - wrong.total() / shown.total():.2%} agree")


if __name__ == "__main__":
    main(*sys.argv[1:])
