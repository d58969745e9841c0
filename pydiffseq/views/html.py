"""One self-contained page, with no script and nothing to fetch."""

from collections.abc import Iterable, Iterator
from html import escape

from ..compare.model import FileChange
from .cells import Cells
from .options import ViewOptions
from .rows import SIGNS, Line, sections
from .themes import THEMES
from .titles import remarks, title

# Every rule is scoped, because a notebook puts the fragment in a page of its own.
_STYLE = """
.pydiffseq{background:var(--page);color:var(--ink);font:14px/1.5 system-ui,sans-serif;padding:16px}
.pydiffseq a{color:var(--title);text-decoration:none}
.pydiffseq nav ol{margin:0 0 16px;padding-left:3.5em;overflow-wrap:anywhere}
.pydiffseq section{border:1px solid var(--edge);border-radius:6px;margin-bottom:16px}
.pydiffseq h2{font-size:14px;margin:0;padding:8px 12px;background:var(--bar);position:sticky;top:0;
border-radius:6px 6px 0 0;overflow-wrap:anywhere}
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
.pydiffseq td.note{color:var(--faint);font-style:italic}
.pydiffseq td.none{background:var(--bar)}
.pydiffseq mark{color:inherit;padding:0}
"""
_PAGE_COLORS = {
    "light": "color-scheme:light;--page:#fff;--bar:#f4f6f8;--edge:#d3d9e0;",
    "dark": "color-scheme:dark;--page:#14171c;--bar:#1d2128;--edge:#363c46;",
}


def page(changes: Iterable[FileChange], options: ViewOptions) -> Iterator[str]:
    cells = Cells(options.tabsize, "utf-8")
    files = [_file(change, number, options, cells) for number, change in enumerate(changes, 1)]
    name = files[0][0] if len(files) == 1 else f"{len(files)} files"
    yield (
        '<!DOCTYPE html>\n<html>\n<head>\n<meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width,initial-scale=1">\n'
        f"<title>{name}</title>\n<style>body{{margin:0}}"
        f"body>.pydiffseq{{min-height:100vh;box-sizing:border-box}}{_style(options)}</style>\n"
        '</head>\n<body>\n<div class="pydiffseq">\n'
    )
    if len(files) > 1:
        yield "<nav><ol>\n"
        for number, (name, counts, _) in enumerate(files, 1):
            yield f'<li><a href="#file-{number}">{name}</a>{counts}</li>\n'
        yield "</ol></nav>\n"
    yield from [section for _, _, section in files] or ["<p>No differences.</p>\n"]
    yield "</div>\n</body>\n</html>\n"


def fragment(change: FileChange, options: ViewOptions) -> str:
    section = _file(change, 1, options, Cells(options.tabsize, "utf-8"))[2]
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


def _file(
    change: FileChange, number: int, options: ViewOptions, cells: Cells
) -> tuple[str, str, str]:
    """The title, the counts and the section, as HTML."""
    name = escape(cells.safe(title(change, "→")))
    comparison = change.lines
    counts = (
        f"<small>+{comparison.added} −{comparison.removed}</small>" if comparison.differs else ""
    )
    parts = [f'<section id="file-{number}">\n<h2>{name}{counts}</h2>\n']
    notes = remarks(change) or ([] if change.differs else ["No differences."])
    parts += [f"<p>{escape(cells.safe(note))}</p>\n" for note in notes]
    if comparison.differs:
        parts += _table(change, options, cells)
    return name, counts, "".join(parts) + "</section>\n"


def _table(change: FileChange, options: ViewOptions, cells: Cells) -> Iterator[str]:
    old, new = change.lines.old, change.lines.new
    panes = 2 if old and new else 1
    gutter = len(str(max(len(old), len(new)))) + 4
    yield "<table>" + f'<col style="width:{gutter}ch"><col>' * panes + "\n"
    for group, heading, blocks in sections(change, options, cells, old_context=True):
        if group.i1 or group.j1:
            yield f'<tr><th colspan="{2 * panes}">{escape(heading) or "⋯"}</th></tr>\n'
        for block in blocks:
            for left, right in block:
                row = _cells(left) + _cells(right) if panes == 2 else _cells(left or right)
                yield f"<tr>{row}</tr>\n"
    yield "</table>\n"


def _cells(line: Line | None) -> str:
    if line is None:
        return '<td class="n none"></td><td class="none"></td>'
    parts = []
    for text, role, emphasised in line.spans:
        part = f'<span class="{role}">{escape(text)}</span>' if role else escape(text)
        parts.append(f"<mark>{part}</mark>" if emphasised else part)
    gutter = f"{line.number or ''} {SIGNS.get(line.kind, ' ')}"
    return f'<td class="n {line.kind}">{gutter}</td><td class="{line.kind}">{"".join(parts)}</td>'
