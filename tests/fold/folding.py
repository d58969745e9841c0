"""Helpers for the tests of --fold."""

import re

from running import write

from pydiffseq import diff

CALLS = "".join(f"value_{n} = cli.get({n}, limit)\n" for n in range(20))
RENAMED = CALLS.replace("cli.", "client.")


def folded(old, new, name="a.py", kinds=True):
    """Return the folded one-column view, after checking its totals against its rows."""
    shown = diff(old, new).one_column(fold=kinds, old_name=name, new_name=name, width=5000)
    if totals := re.search(r"(?m)^(\d+) changed lines? shown; folded: (.*)", shown):
        assert int(totals[1]) == len(drawn(shown))
        in_rows = re.findall(r"(\d+) lines? (?:with|that)", shown)
        if in_rows:
            assert sum(map(int, in_rows)) == sum(map(int, re.findall(r"\d+", totals[2])))
    return shown


def drawn(shown):
    """Return the changed lines that are on the screen, without their whitespace."""
    lines = re.findall(r"(?m)^(?!--- |\+\+\+ )[-+](.*)", shown)
    return [re.sub(r"[\s·→]", "", line) for line in lines]


def among(harmless, planted, top="", bottom=""):
    """Return the old and new text of one edit between 30 harmless ones, whose @ is numbered."""
    sides = []
    for unit, own in zip(harmless, planted):
        units = [unit.replace("@", str(n)) for n in range(30)]
        sides.append("".join([top, *units[:15], own, *units[15:], bottom]))
    return sides


def block(name, count=12):
    """Return distinct lines, enough of them to be found as a move."""
    return "".join(f"{name}_{n} = compute_the_{name}({n})\n" for n in range(count))


def commit(git, files):
    """Write and commit these files. A text of None deletes the file."""
    for name, text in files.items():
        if text is None:
            git("rm", "-q", name)
        else:
            write(name, text)
    git("add", "-A")
    git("commit", "-qm", "change")
