"""One self-contained page, with no script and nothing to fetch."""

from collections.abc import Iterable, Iterator
from html import escape
from itertools import groupby

from ..compare.conflicts import Conflict
from ..compare.model import FileChange, OtherText
from ..detail.files import FileAnalysis, analyse_file, analyse_stream
from .cells import Cells
from .conflict_rows import ConflictRows, conflict_title, what_is_compared
from .options import ViewOptions
from .other_text import sanitize
from .rows import FileRows, Line
from .spans import hang_of, styled
from .theme_choice import load_theme
from .themes import THEMES, Theme
from .titles import counted, remarks, title

# Every rule is scoped, because a notebook puts the fragment in a page of its own.
_STYLE = """
.pydiffseq{background:var(--page);color:var(--ink);font:14px/1.5 system-ui,sans-serif;padding:16px}
.pydiffseq a{color:var(--title);text-decoration:none}
.pydiffseq nav ol{margin:0 0 16px;padding-left:3.5em;overflow-wrap:anywhere}
.pydiffseq h1{font-size:18px;margin:0 0 16px}
.pydiffseq pre{margin:0 0 16px;white-space:pre-wrap;overflow-wrap:anywhere;
font:12.5px/1.5 ui-monospace,Menlo,Consolas,"DejaVu Sans Mono",monospace}
.pydiffseq details{border:1px solid var(--edge);border-radius:6px;margin-bottom:16px}
.pydiffseq summary{font-weight:600;padding:8px 12px;background:var(--bar);position:sticky;top:0;
cursor:pointer;border-radius:6px;overflow-wrap:anywhere}
.pydiffseq p{margin:0;padding:8px 12px}
.pydiffseq small{font-size:12px;font-weight:400;margin-left:8px;color:var(--faint)}
.pydiffseq table{width:100%;margin:0;table-layout:fixed;border-collapse:collapse;
font:12.5px/1.5 ui-monospace,Menlo,Consolas,"DejaVu Sans Mono",monospace}
.pydiffseq tbody tr{background:none}
.pydiffseq td,.pydiffseq th{padding:0 8px;text-align:left;vertical-align:top;font-weight:400;
white-space:pre-wrap;overflow-wrap:anywhere;unicode-bidi:isolate}
.pydiffseq th{color:var(--function);background:var(--bar);padding:3px 12px}
.pydiffseq td.n{text-align:right;color:var(--faint);user-select:none;white-space:pre;
padding-right:0}
.pydiffseq td.n:nth-child(3){border-left:1px solid var(--edge)}
.pydiffseq td[style]{padding-left:calc(8px + min(var(--hang),15vw));
text-indent:calc(-1*min(var(--hang),15vw))}
.pydiffseq .quiet,.pydiffseq .fold{color:var(--faint)}
.pydiffseq td.note{color:var(--faint);font-style:italic}
.pydiffseq td.none{background:var(--bar)}
.pydiffseq mark{color:inherit;padding:0}
"""


def page(items: Iterable[FileChange | OtherText], options: ViewOptions) -> Iterator[str]:
    cells = Cells(options.tabsize, "utf-8")
    listed = list(items)  # the title and the index come first
    files = [item for item in listed if isinstance(item, FileChange)]
    added, removed = sum(f.lines.added for f in files), sum(f.lines.removed for f in files)
    changed = counted(sum(file.differs for file in files), "file") + " changed"
    if conflicts := sum(len(file.conflicts) for file in files):
        changed += ", with " + counted(conflicts, "conflict")
    name = _name(files[0], cells) if len(files) == 1 else counted(len(files), "file")
    yield (
        '<!DOCTYPE html>\n<html>\n<head>\n<meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width,initial-scale=1">\n'
        f"<title>{name}: +{added} −{removed}</title>\n<style>body{{margin:0}}"
        f"body>.pydiffseq{{min-height:100vh;box-sizing:border-box}}{_style(options)}</style>\n"
        '</head>\n<body>\n<div class="pydiffseq">\n'
        f"<h1>{changed}{_counts(added, removed)}</h1>\n"
    )
    number = 0
    for is_text, group in groupby(
        analyse_stream(listed, options.context, options.moved),
        lambda item: isinstance(item, OtherText),
    ):
        if is_text:
            data = b"".join(item.data for item in group if isinstance(item, OtherText))
            if text := sanitize(data, cells, colors=False).strip("\r\n"):
                yield f"<pre>{escape(text)}</pre>\n"
            continue
        if not number and len(files) > 1:
            yield from _index(files, cells)
        for file in group:
            assert isinstance(file, FileAnalysis)
            number += 1
            yield from _section(file, f' id="file-{number}"', options, cells)
    yield ("" if listed else "<p>No differences.</p>\n") + "</div>\n</body>\n</html>\n"


def fragment(change: FileChange, options: ViewOptions, most: int | None = None) -> str:
    """A piece for another page, which stops after about `most` characters and says so."""
    file = analyse_file(change, options.context, options.moved)
    section = "".join(_section(file, "", options, Cells(options.tabsize, "utf-8"), most))
    return f'<style>{_style(options)}</style>\n<div class="pydiffseq">\n{section}</div>\n'


def _style(options: ViewOptions) -> str:
    """The page follows the reader's light or dark setting, unless the theme names one."""
    theme = THEMES["light"]
    rules = [f".pydiffseq .{role}{{color:var(--{role})}}" for role in theme.on_tint if role]
    rules += [
        f".pydiffseq td.{kind}{{background:var(--{kind})}}"
        f".pydiffseq .{kind} mark{{background:var(--{kind}-emphasis)}}"
        f".pydiffseq td.n.{kind}{{color:var(--{kind}-sign)}}"
        for kind in theme.tints
    ]
    chosen = load_theme(options.theme) if options.theme else None
    if chosen and chosen.page:
        colors = _colors(chosen)
    else:
        light, dark = _colors(THEMES["light"]), _colors(THEMES["dark"])
        colors = f"{light}\n@media(prefers-color-scheme:dark){{{dark}}}"
    return "\n".join([_STYLE, *rules, colors, ""])


def _colors(theme: Theme) -> str:
    assert theme.page
    scheme, background, bar, edge = theme.page
    colors = {role or "ink": color for role, color in theme.on_tint.items()}
    for kind, tint in theme.tints.items():
        colors |= {kind: tint.line, f"{kind}-emphasis": tint.emphasis, f"{kind}-sign": tint.sign}
    variables = "".join(f"--{name}:#{color.rgb:06x};" for name, color in colors.items())
    page = f"color-scheme:{scheme};--page:{background};--bar:{bar};--edge:{edge};"
    return f".pydiffseq{{{page}{variables}}}"


def _name(change: FileChange, cells: Cells) -> str:
    return escape(cells.safe(title(change, "→")))


def _counts(added: int, removed: int) -> str:
    return f"<small>+{added} −{removed}</small>" if added or removed else ""


def _index(files: list[FileChange], cells: Cells) -> Iterator[str]:
    yield "<nav><ol>\n"
    for number, change in enumerate(files, 1):
        counts = _counts(change.lines.added, change.lines.removed)
        yield f'<li><a href="#file-{number}">{_name(change, cells)}</a>{counts}</li>\n'
    yield "</ol></nav>\n"


def _section(
    file: FileAnalysis, attributes: str, options: ViewOptions, cells: Cells, most: int | None = None
) -> Iterator[str]:
    change = file.change
    heading = _name(change, cells) + _counts(change.lines.added, change.lines.removed)
    yield f"<details open{attributes}>\n<summary>{heading}</summary>\n"
    for note in remarks(change) or ([] if change.differs else ["No differences."]):
        yield f"<p>{escape(cells.safe(note))}</p>\n"
    if file.hunks:
        rows = FileRows(file, options, cells)
        panes = 1 if rows.is_one_sided else 2
        gutter = len(str(rows.last_number)) + 4 + bool(file.hunks[0].hunk.merge)
        yield "<table>" + f'<col style="width:{gutter}ch"><col>' * panes + "\n"
        size, shown, end = 0, 0, "</table>\n"
        for shown, row in enumerate(_table(file, rows, panes, options, cells)):
            size += len(row)
            if most and size > most:
                end += f"<p>Only the first {shown:,} rows are shown. html() gives them all.</p>\n"
                break
            yield row
        yield end
    yield "</details>\n"


def _table(
    file: FileAnalysis, rows: FileRows, panes: int, options: ViewOptions, cells: Cells
) -> Iterator[str]:
    for analysis in file.hunks:
        hunk = analysis.hunk
        if hunk.conflict:
            yield from _conflict(hunk.conflict, file.change, options, cells)
            continue
        if (hunk.old_start or hunk.new_start) and not hunk.is_continued:
            heading = escape(rows.heading(analysis)) or "⋯"
            yield f'<tr><th colspan="{2 * panes}">{heading}</th></tr>\n'
        for stretch in rows.stretches(analysis):
            for old, new in stretch:
                yield f"<tr>{_row([old, new] if panes == 2 else [old or new], cells)}</tr>\n"


def _conflict(
    conflict: Conflict, file: FileChange, options: ViewOptions, cells: Cells
) -> Iterator[str]:
    compared = f"<small>{escape(cells.safe(what_is_compared(conflict)))}</small>"
    yield f'<tr><th colspan="4">{conflict_title(conflict, file)}{compared}</th></tr>\n'
    for row in ConflictRows(conflict, file, options, cells).side_by_side():
        yield f"<tr>{_row(list(row), cells)}</tr>\n"
    yield '<tr><th colspan="4"></th></tr>\n'


def _row(lines: list[Line | None], cells: Cells) -> str:
    row, content, text = "", None, ""
    for line in lines:
        if line is None:
            row += '<td class="n none"></td><td class="none"></td>'
            continue
        if line.content is not content:  # the two sides of a context line share one
            content, text = line.content, _text_cell(line, cells)
        gutter = f"{line.number or ''} {' ' if line.kind == 'note' else escape(line.sign)}"
        row += f'<td class="n {line.kind}">{gutter}</td>{text}'
    return row


def _text_cell(line: Line, cells: Cells) -> str:
    spans, indent = styled(line.content, cells), hang_of(line.content, cells)
    parts = []
    for text, role, strong in spans:
        if text:
            part = f'<span class="{role}">{escape(text)}</span>' if role else escape(text)
            parts.append(f"<mark>{part}</mark>" if strong else part)
    # Wrapped text hangs at the line's indentation.
    hang = f' style="--hang:{indent}ch"' if indent else ""
    return f'<td class="{line.kind}"{hang}>{"".join(parts)}</td>'
