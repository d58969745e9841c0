"""Helpers for the tests of --fold."""

import re

from running import write

from pydiffseq import diff
from pydiffseq.compare.files import compare_files
from pydiffseq.compare.hunks import PatchText
from pydiffseq.compare.model import File
from pydiffseq.compare.rules import DEFAULT_RULES
from pydiffseq.views.limits import FOLD_KINDS
from pydiffseq.views.options import ViewOptions
from pydiffseq.views.terminal.stream import draw_files

CALLS = "".join(f"value_{n} = cli.get({n}, limit)\n" for n in range(20))
RENAMED = CALLS.replace("cli.", "client.")


def folded(old, new, name="a.py", kinds=True, context=3):
    """Return the folded one-column view of one file."""
    names = {"old_name": name, "new_name": name}
    return checked(diff(old, new).one_column(fold=kinds, context=context, width=5000, **names))


def changed(name, old, new, rules=DEFAULT_RULES):
    """Return the change to one file. A text of None means that the file does not exist."""
    files = File(name, old is not None), File(name, new is not None)
    return compare_files(*files, old or "", new or "", rules, "text")


def as_patch(change):
    """Return the change as a patch gives it outside its repository, without the whole files."""
    return change._replace(content=PatchText(list(change.lines.hunks(3))))


def folded_commit(*changes, kinds=FOLD_KINDS, **options):
    """Return the folded one-column view of several changes that are folded together."""
    options = ViewOptions(fold=frozenset(kinds), width=5000, **options)
    return checked("".join(draw_files(changes, "unified", options)))


def checked(shown):
    """Return a view after checking its totals against its rows."""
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
