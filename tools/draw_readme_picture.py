"""Draw the README's pictures from real output, into docs/: python tools/draw_readme_picture.py"""

import os
import re
import subprocess
import sys
from html import escape
from itertools import takewhile
from pathlib import Path
from tempfile import TemporaryDirectory

from wcwidth import iter_graphemes, wcswidth

CELL, LINE, MARGIN, COLUMNS = 8, 18, 12, 121
ROOT = Path(__file__).parent.parent
# Three versions of a function, which git merges into a conflict.
INVOICE = """def invoice(items, customer):
    rate = tax_rate(customer.country)
    fee = compute(items, {})
    log.{}("invoiced %s", customer.name)
    return Invoice(customer, fee)
"""
VERSIONS = {
    "HEAD": INVOICE.format('rate * 2, "eur"', "info"),
    "v1.4": INVOICE.format('rate, "eur"', "info"),
    "dollars": INVOICE.format('rate, "usd"', "debug"),
}


def cells(screen):
    """(cluster, ink, paper, bold) for each cluster of a screen in true colour."""
    ink = paper = None
    bold = False
    for codes, text in re.findall(r"\x1b\[([\d;]*)m|([^\x1b]+)", screen):
        numbers = iter(map(int, codes.split(";")) if codes else ())
        for number in numbers:
            if number in (38, 48):
                _, *rgb = (next(numbers) for _ in range(4))
                color = "#" + bytes(rgb).hex()
                ink, paper = (color, paper) if number == 38 else (ink, color)
            ink = None if number in (0, 39) else ink
            paper = None if number in (0, 49) else paper
            bold = number == 1 or (bold and number != 0)
        for cluster in iter_graphemes(text):
            yield cluster, ink, paper, bold


def svg(screen, columns, foreground="#d8dce2", background="#14171c"):
    rows = [[]]
    for cell in cells(screen.rstrip("\n")):
        if cell[0] == "\n":
            rows.append([])
        else:
            rows[-1].append(cell)
    papers, inks = [], []
    for number, row in enumerate(rows):
        top, runs, x = MARGIN + number * LINE, [], MARGIN
        # On a terminal, the tint of a row's last pane reaches the edge.
        last_pane = list(takewhile(lambda cell: cell[0] != "│", reversed(row)))
        tint = last_pane[-1][2] if last_pane else None
        row += [(" ", None, tint, False)] * (columns - sum(wcswidth(cell[0]) for cell in row))
        for cluster, *style in row:
            if not runs or runs[-1][0] != style or len(cluster) > 1:
                runs.append([style, [], x, x])
            if cluster != " ":
                runs[-1][1].append((x, cluster))
            runs[-1][3] = x = x + CELL * wcswidth(cluster)
        for (ink, paper, bold), letters, left, right in runs:
            if paper:
                size = f'width="{right - left}" height="{LINE}"'
                papers.append(f'<rect x="{left}" y="{top}" {size} fill="{paper}"/>')
            if letters:
                places = " ".join(str(x) for x, _ in letters)
                text = escape("".join(cluster for _, cluster in letters))
                style = f'fill="{ink or foreground}"' + ' font-weight="bold"' * bold
                inks.append(f'<text x="{places}" y="{top + 13}" {style}>{text}</text>')
    size = f'width="{2 * MARGIN + columns * CELL}" height="{2 * MARGIN + len(rows) * LINE}"'
    font = 'font-family="DejaVu Sans Mono,Menlo,Consolas,monospace" font-size="13.3"'
    page = f'<rect {size} rx="6" fill="{background}"/>'
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" {size} {font}>',
            page,
            *papers,
            *inks,
            "</svg>\n",
        ]
    )


def draw(name, folder, *arguments, patch=None):
    flags = "-y", f"-W{COLUMNS}", "--color=always", "--theme=dark"
    shown = subprocess.run(
        [sys.executable, "-m", "pydiffseq", *flags, *arguments],
        cwd=folder,
        env={**os.environ, "COLORTERM": "truecolor", "PYTHONUTF8": "1"},
        input=patch,
        stdout=subprocess.PIPE,
    )
    (ROOT / "docs" / name).write_bytes(svg(shown.stdout.decode(), COLUMNS).encode())


if __name__ == "__main__":
    draw("side-by-side.svg", ROOT, "fixtures/shop/old.py", "fixtures/shop/new.py")
    rename = (ROOT / "fixtures/rename.patch").read_bytes()
    draw("fold.svg", ROOT, "--fold", "--tabsize=4", patch=rename)
    with TemporaryDirectory() as folder:
        for label, text in VERSIONS.items():
            Path(folder, label).write_text(text)
        with open(Path(folder, "invoice.py"), "wb") as merged:
            subprocess.run(
                ["git", "merge-file", "-p", "--diff3", *VERSIONS], cwd=folder, stdout=merged
            )
        draw("conflict.svg", folder, "--conflicts", "invoice.py")
