"""Assembles the HTML page: its title, its index of files, and a section for each file."""

import re
from collections.abc import Iterable, Iterator, Sequence
from email import policy
from email.parser import HeaderParser
from html import escape
from itertools import groupby
from zlib import crc32

from ...compare.model import FileChange, OtherText
from ...patch.names import COMMIT_START
from ...text.escapes import uncolored
from ...text.tokens import as_bytes, as_text
from ..cells import Cells
from ..commits import rows_of_commit, rows_of_stream
from ..options import ViewOptions
from ..other_text import sanitize
from ..rows.lines import FileRows, Line
from ..terminal.commit_headers import SUBJECT_LINE
from ..titles import counted, remarks, title
from .lines import FileLines, as_markup
from .style import style_sheet


def page(items: Iterable[FileChange | OtherText], options: ViewOptions) -> Iterator[str]:
    """Yield, in pieces, a whole HTML document for some files and the text between them."""
    cells = _cells(options)
    listed = list(items)  # The title and the index need all the files.
    files = [item for item in listed if isinstance(item, FileChange)]
    added, removed = sum(f.lines.added for f in files), sum(f.lines.removed for f in files)
    # In a log, a file that several commits change counts once.
    changed = counted(len({file.name for file in files if file.differs}), "file") + " changed"
    if conflicts := sum(len(file.conflicts) for file in files):
        changed += ", with " + counted(conflicts, "conflict")
    name = _name(files[0], cells) if len(files) == 1 else counted(len(files), "file")
    page_title, headline = f"{name}: +{added} −{removed}", changed + _counts(added, removed)
    if subject := _subject(listed):
        page_title = escape(cells.safe(subject))
        headline = f"{page_title} <small>{headline}</small>"
    yield (
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width,initial-scale=1">\n'
        f"<title>{page_title}</title>\n<style>body{{margin:0}}"
        f"body>.pydiffseq{{min-height:100vh;box-sizing:border-box}}{style_sheet(options)}</style>\n"
        f'</head>\n<body>\n<div class="pydiffseq{" indexed" * (len(files) > 1)}">\n'
        f"<header><h1>{headline}</h1></header>\n"
    )
    if len(files) > 1:
        yield from _index(files, cells)
    yield "<main>\n"
    number = 0
    stream = rows_of_stream(listed, options, cells)
    for is_text, group in groupby(stream, lambda item: isinstance(item, OtherText)):
        if is_text:
            data = b"".join(item.data for item in group if isinstance(item, OtherText))
            if text := sanitize(data, cells, colors=False).strip("\r\n"):
                yield f"<pre>{escape(text)}</pre>\n"
        else:
            for rows in group:
                assert isinstance(rows, FileRows)
                number += 1
                yield from _section(rows, f"file-{number}", f"f{number}", options, cells)
    yield ("" if listed else "<p>No differences.</p>\n") + "</main>\n</div>\n</body>\n</html>\n"


def fragment(change: FileChange, options: ViewOptions, most: int | None = None) -> str:
    """Return one file as HTML to embed in another page, with its own style sheet.

    If `most` is given, it stops after about that many characters and says so.
    """
    cells = _cells(options)
    (rows,) = rows_of_commit([change], options, cells)
    # The ids come from a checksum of the text, so that several fragments can share a page.
    texts = (line for hunk in change.lines.hunks(0) for line in (*hunk.old, *hunk.new))
    name = f"d{crc32(as_bytes(''.join([change.name, *texts]))):x}"
    section = "".join(_section(rows, name, name, options, cells, most))
    return f'<style>{style_sheet(options)}</style>\n<div class="pydiffseq">\n{section}</div>\n'


def _subject(items: list[FileChange | OtherText]) -> str:
    """Return the subject of the first commit, with a count of any others; "" if there is none."""
    data = b"".join(item.data for item in items if isinstance(item, OtherText))
    lines = re.split(r"\r?\n", as_text(uncolored(data)))
    starts = [
        (at, found) for at, line in enumerate(lines) if (found := re.match(COMMIT_START, line))
    ]
    if not starts:
        return ""
    at, first = starts[0]
    *_, prefix, commit_id, rest = first.groups("")
    # A line of a mail's body may start with a hash too, so only lines in the same style count.
    others = [at for at, found in starts[1:] if found.groups("")[-3][:5] == prefix[:5]]
    header = lines[at + 1 : others[0] if others else None]
    if prefix == "From ":
        # A mail's subject may be encoded, and continued on a second line.
        mail = HeaderParser(policy=policy.default).parsestr("\n".join(header))
        subject = re.sub(r"^\[[^]]*PATCH[^]]*\] ", "", str(mail.get("Subject", "")))
    elif prefix:
        found_lines = filter(None, (re.match(SUBJECT_LINE, line) for line in header))
        subject = next((found[1] for found in found_lines), "")
    else:
        # This is `git log --oneline`, unless the id is one of Subversion's.
        subject = "" if commit_id.endswith("|") else rest.strip()
    more = f" (and {counted(len(others), 'more commit')})" if others else ""
    return subject and subject + more


def _cells(options: ViewOptions) -> Cells:
    """Return the object that makes text printable, keeping whitespace for the browser."""
    return Cells(options.tabsize, "utf-8", keeps_spacing=True)


def _name(change: FileChange, cells: Cells) -> str:
    """Return the file's title as HTML."""
    return escape(cells.safe(title(change, "→")))


def _counts(added: int, removed: int) -> str:
    """Return the numbers of added and removed lines as HTML, or "" if both are zero."""
    return f"<small>+{added} −{removed}</small>" if added or removed else ""


def _index(files: list[FileChange], cells: Cells) -> Iterator[str]:
    """Yield the list of links to the files."""
    yield '<nav aria-label="Files"><ol>\n'
    for number, change in enumerate(files, 1):
        counts = _counts(change.lines.added, change.lines.removed)
        yield f'<li><a href="#file-{number}">{_name(change, cells)}{counts}</a></li>\n'
    yield "</ol></nav>\n"


def _commit_notes(lines: Sequence[Line], cells: Cells) -> str:
    """Return the HTML of what --fold says about a whole commit, above or below its files."""
    return "".join(f"<p class=said>{as_markup(line.content, cells)}</p>\n" for line in lines)


def _section(
    rows: FileRows,
    address: str,
    line_prefix: str,
    options: ViewOptions,
    cells: Cells,
    most: int | None = None,
) -> Iterator[str]:
    """Yield the HTML of one file, which a click on its title collapses.

    The element's id is `address`, and its lines' ids start with `line_prefix`. A file that is
    wholly folded starts collapsed. For `most`, see `fragment`.
    """
    change, lines = rows.file.change, FileLines(rows, line_prefix, options, cells)
    facts = _counts(change.lines.added, change.lines.removed)
    if rows.summary:
        facts = f"<small>{escape(cells.safe(rows.summary))}</small>"
    yield _commit_notes(rows.above, cells)
    yield f'<details{"" if rows.summary else " open"} class=file id="{address}"'
    yield f" style=--gutter:{lines.gutter}ch>\n<summary>{_name(change, cells)}{facts}</summary>\n"
    for note in remarks(change) or ([] if change.differs else ["No differences."]):
        yield f"<p>{escape(cells.safe(note))}</p>\n"
    size = shown = 0
    for piece in lines.pieces():
        size += len(piece)
        # The first piece with lines in it is always written, however long it is.
        if most and shown and size > most:
            yield f"<p>Only the first {shown:,} lines are shown. html() gives them all.</p>\n"
            break
        shown += piece.count("<a href")
        yield piece
    yield "</details>\n" + _commit_notes(rows.below, cells)
