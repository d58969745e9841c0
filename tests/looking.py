"""Sample code, and ways to look at what the views make of it."""

import re

from running import picture, write

from pydiffseq import diff, diff_files

BODY = (
    "rows = fetch(table, limit)\n"
    "for row in rows:\n"
    "    check(row, schema)\n"
    "    store(row, target)\n"
    "log.info('copied %d rows', len(rows))\n"
    "return summary(rows)\n"
)


FILLER = "".join(f"setting_{number} = {number}\n" for number in range(12))


def indented(text):
    return re.sub("(?m)^(?=.)", "    ", text)


def lines_of(data):
    return [line for hunk in data["hunks"] for line in hunk["lines"]]


def changed_data(old, new, suffix=None):
    """Return the JSON object for two texts. With a suffix, they are compared as files."""
    if not suffix:
        return diff(old, new).to_dict()
    write("old" + suffix, old)
    write("new" + suffix, new)
    return diff_files("old" + suffix, "new" + suffix).to_dict()


def strong(old, new, suffix=None):
    """Return the changed ranges of each side."""
    data = changed_data(old, new, suffix)
    return tuple(
        [
            line["text"][start:stop].strip()
            for line in lines_of(data)
            if line["kind"] == kind
            for start, stop in line["changed"]
        ]
        for kind in ("removed", "added")
    )


def rows(old, new, width=101):
    """Each row's two texts, with their signs."""
    shown = picture(diff(old, new).side_by_side(width=width, context=None)).splitlines()[2:]
    return [
        tuple(re.sub(r"^ *\d* ", "", half).rstrip() for half in row.split("│")) for row in shown
    ]


def panes(old, new, width=61, **options):
    """Return the picture, without its title."""
    return "\n" + picture(diff(old, new).side_by_side(width=width, **options)).split("\n", 2)[2]
