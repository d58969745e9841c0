"""One self-contained page, with no script and nothing to fetch."""

from collections.abc import Iterable, Iterator
from html import escape
from itertools import groupby

from ..compare.model import FileChange, OtherText
from ..detail.files import Told, tell, tell_all
from .cells import Cells
from .options import ViewOptions
from .other_text import harmless
from .rows import Line, is_one_sided, last_number, sections
from .themes import THEMES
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
_PAGE_COLORS = {
    "light": "color-scheme:light;--page:#fff;--bar:#f4f6f8;--edge:#d3d9e0;",
    "dark": "color-scheme:dark;--page:#14171c;--bar:#1d2128;--edge:#363c46;",
}


def page(items: Iterable[FileChange | OtherText], options: ViewOptions) -> Iterator[str]:
    cells = Cells(options.tabsize, "utf-8")
    listed = list(items)  # the title and the index come first
    files = [item for item in listed if isinstance(item, FileChange)]
    added, removed = sum(f.lines.added for f in files), sum(f.lines.removed for f in files)
    changed = counted(sum(file.differs for file in files), "file")
    name = _name(files[0], cells) if len(files) == 1 else counted(len(files), "file")
    yield (
        '<!DOCTYPE html>\n<html>\n<head>\n<meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width,initial-scale=1">\n'
        f"<title>{name}: +{added} −{removed}</title>\n<style>body{{margin:0}}"
        f"body>.pydiffseq{{min-height:100vh;box-sizing:border-box}}{_style(options)}</style>\n"
        '</head>\n<body>\n<div class="pydiffseq">\n'
        f"<h1>{changed} changed{_counts(added, removed)}</h1>\n"
    )
    number = 0
    for is_text, group in groupby(
        tell_all(listed, options.context, options.moves), lambda item: isinstance(item, OtherText)
    ):
        if is_text:
            data = b"".join(item.data for item in group if isinstance(item, OtherText))
            if text := harmless(data, cells, colors=False).strip("\r\n"):
                yield f"<pre>{escape(text)}</pre>\n"
            continue
        if not number and len(files) > 1:
            yield from _index(files, cells)
        for told in group:
            assert isinstance(told, Told)
            number += 1
            yield from _section(told, f' id="file-{number}"', options, cells)
    yield ("" if listed else "<p>No differences.</p>\n") + "</div>\n</body>\n</html>\n"


def fragment(change: FileChange, options: ViewOptions, most: int | None = None) -> str:
    """A piece for another page, which stops after about `most` characters and says so."""
    (told,) = tell([change], options.context, options.moves)
    section = "".join(_section(told, "", options, Cells(options.tabsize, "utf-8"), most))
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
    if options.theme in THEMES and options.theme != "auto":
        colors = _colors(options.theme)
    else:
        colors = f"{_colors('light')}\n@media(prefers-color-scheme:dark){{{_colors('dark')}}}"
    return "\n".join([_STYLE, *rules, colors, ""])


def _colors(name: str) -> str:
    theme = THEMES[name]
    colors = {role or "ink": color for role, color in theme.on_tint.items()}
    for kind, tint in theme.tints.items():
        colors |= {kind: tint.line, f"{kind}-emphasis": tint.emphasis, f"{kind}-sign": tint.sign}
    variables = "".join(f"--{key}:#{rgb:06x};" for key, (rgb, _) in colors.items())
    return f".pydiffseq{{{_PAGE_COLORS[name.rpartition('-')[2]]}{variables}}}"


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
    told: Told, attributes: str, options: ViewOptions, cells: Cells, most: int | None = None
) -> Iterator[str]:
    change, stories = told
    heading = _name(change, cells) + _counts(change.lines.added, change.lines.removed)
    yield f"<details open{attributes}>\n<summary>{heading}</summary>\n"
    for note in remarks(change) or ([] if change.differs else ["No differences."]):
        yield f"<p>{escape(cells.safe(note))}</p>\n"
    if stories:
        panes = 1 if is_one_sided(stories) else 2
        gutter = len(str(last_number(stories))) + 4 + bool(stories[0].hunk.merge)
        yield "<table>" + f'<col style="width:{gutter}ch"><col>' * panes + "\n"
        size, shown, end = 0, 0, "</table>\n"
        for shown, row in enumerate(_table(told, panes, options, cells)):
            size += len(row)
            if most and size > most:
                end += f"<p>Only the first {shown:,} rows are shown. html() gives them all.</p>\n"
                break
            yield row
        yield end
    yield "</details>\n"


def _table(told: Told, panes: int, options: ViewOptions, cells: Cells) -> Iterator[str]:
    for hunk, heading, blocks in sections(*told, options, cells):
        if hunk.old_start or hunk.new_start:
            yield f'<tr><th colspan="{2 * panes}">{escape(heading) or "⋯"}</th></tr>\n'
        for block in blocks:
            for left, right in block:
                row = _cells(left) + _cells(right) if panes == 2 else _cells(left or right)
                yield f"<tr>{row}</tr>\n"


def _cells(line: Line | None) -> str:
    if line is None:
        return '<td class="n none"></td><td class="none"></td>'
    parts = []
    for text, role, strong in line.spans:
        if text:
            part = f'<span class="{role}">{escape(text)}</span>' if role else escape(text)
            parts.append(f"<mark>{part}</mark>" if strong else part)
    gutter = f"{line.number or ''} {' ' if line.kind == 'note' else line.sign}"
    # Wrapped text hangs at the line's indentation.
    hang = f' style="--hang:{line.indent}ch"' if line.indent else ""
    text = f'<td class="{line.kind}"{hang}>{"".join(parts)}</td>'
    return f'<td class="n {line.kind}">{gutter}</td>{text}'
