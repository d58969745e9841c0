"""Score the marks inside lines, beside those of VS Code's diff editor.

    npm install --prefix PEER vscode-diff@3.0.1
    NODE_PATH=PEER/node_modules python benchmarks/marks.py FOLDER [--worst N]

FOLDER holds `old` and `new`: *releases* from workloads.py, or what commits.py writes. What VS Code
marks, and which lines are twins, is worked out once and kept in FOLDER. docs/performance.md says
what the four figures mean.
"""

import argparse
import json
import re
import subprocess
from collections import Counter
from itertools import groupby, product
from multiprocessing import Pool
from pathlib import Path
from typing import NamedTuple

import pydiffseq

SIDES = "old", "new"
TOKENS = re.compile(r"\w+|\S")
# In characters. VS Code takes minutes over larger files and longer lines.
LONGEST_FILE, LONGEST_LINE = 200_000, 1000
# Twins share this many characters at their two ends, and this percentage of the longer line.
TWIN_CHARACTERS, TWIN_PERCENT = 16, 60
MOST_PAIRS_IN_BLOCK = 10_000


class Score(NamedTuple):
    needless: int
    stretches: int
    hidden: int
    twins_wrong: int


class Twin(NamedTuple):
    """Two lines, numbered from 1, whose first `head` and last `tail` tokens are equal."""

    old: int
    new: int
    head: int
    tail: int


def plain_lines(path):
    """Return the lines of a file that both tools read alike, or None."""
    try:
        text = path.read_bytes().decode()
    except (OSError, UnicodeError):
        return None
    lines = text.split("\n")
    is_small = 0 < len(text) < LONGEST_FILE and max(map(len, lines)) < LONGEST_LINE
    return lines if is_small and not set(text) & set("\0\r\ufeff") else None


def changed_files(folder):
    for old in sorted((folder / "old").rglob("*")):
        paths = old, folder / "new" / old.relative_to(folder / "old")
        old_lines, new_lines = map(plain_lines, paths)
        if old_lines and new_lines and old_lines != new_lines:
            yield paths


def is_word(token):
    return bool(re.match(r"\w", token))


def equal_start(a, b):
    return next((at for at, (x, y) in enumerate(zip(a, b)) if x != y), min(len(a), len(b)))


def shared_ends(a, b):
    """(head, tail) if two lines of tokens differ in one small place, with a word on each side."""
    head, tail = equal_start(a, b), equal_start(a[::-1], b[::-1])
    either = max(0, head + tail - min(len(a), len(b)))  # tokens that could belong to either end
    ends = a[: head - either], a[len(a) - tail + either :]
    if a == b or not all(any(map(is_word, end)) for end in ends):
        return None
    kept, longer = len("".join(ends[0] + ends[1])), max(len("".join(a)), len("".join(b)))
    is_most = kept >= TWIN_CHARACTERS and 100 * kept >= TWIN_PERCENT * longer
    return tuple(map(len, ends)) if is_most else None


def git_blocks(paths):
    """Return the old and the new line numbers of each block in git's diff."""
    command = ["git", "diff", "--no-index", "--no-ext-diff", "--no-color", "-U0", *paths]
    patch = subprocess.run(command, capture_output=True, text=True).stdout
    for header in re.findall(r"(?m)^@@ -(\d+),?(\d*) \+(\d+),?(\d*) @@", patch):
        i, n, j, m = (int(number or 1) for number in header)
        yield range(i, i + n), range(j, j + m)


def find_twins(paths):
    """Twins lie in a block of several lines, and resemble no other line in it."""
    old, new = ([(), *(tuple(TOKENS.findall(line)) for line in plain_lines(p))] for p in paths)
    twins = []
    for rows, columns in git_blocks(paths):
        if 1 < len(rows) * len(columns) <= MOST_PAIRS_IN_BLOCK:
            pairs = ((x, y, shared_ends(old[x], new[y])) for x, y in product(rows, columns))
            alike = [Twin(x, y, *ends) for x, y, ends in pairs if ends]
            per_old, per_new = Counter(t.old for t in alike), Counter(t.new for t in alike)
            twins += [t for t in alike if per_old[t.old] == per_new[t.new] == 1]
    return [t for t in twins if old[t.old] not in new and new[t.new] not in old]


def our_marks(paths):
    marks = {side: {} for side in SIDES}
    for hunk in pydiffseq.diff_files(*paths).to_dict()["hunks"]:
        for line in hunk["lines"]:
            side = "old" if line["old"] else "new"
            marks[side][str(line[side])] = line.get("changed", [])
    return marks


def marked_tokens(line, ranges):
    """(token, whether it is marked). A reader reads a whole word if any part of it is."""
    return [
        (token[0], any(start < token.end() and token.start() < stop for start, stop in ranges))
        for token in TOKENS.finditer(line)
    ]


def characters_unmatched(one, other):
    """Return the size of the tokens that are left when two bags of them cancel each other."""
    surplus = Counter(one)
    surplus.subtract(other)
    return sum(len(token) * abs(count) for token, count in surplus.items())


def is_marked_wrongly(twin, old, new):
    """Whether a word that stayed has a mark, or a word that came or went has none."""
    for own, other in (old, new), (new, old):
        for at, (token, is_marked) in enumerate(own):
            has_stayed = not twin.head <= at < len(own) - twin.tail
            is_gone = not any(token in word for word, _ in other)
            if is_word(token) and (is_marked if has_stayed else is_gone and not is_marked):
                return True
    return False


def score(paths, marks, twins):
    old, new = (
        [marked_tokens(line, marks[side].get(str(n), ())) for n, line in enumerate(lines, 1)]
        for side, lines in zip(SIDES, map(plain_lines, paths))
    )
    texts = [[token for line in side for token in line] for side in (old, new)]
    needed = characters_unmatched(*([token for token, _ in text] for text in texts))
    hidden = characters_unmatched(*([token for token, hit in text if not hit] for text in texts))
    marked = sum(len(token) for text in texts for token, hit in text if hit)
    stretches = sum(hit for text in texts for hit, _ in groupby(hit for _, hit in text))
    wrong = sum(is_marked_wrongly(t, old[t.old - 1], new[t.new - 1]) for t in twins)
    return Score(marked - needed + hidden, stretches, hidden, wrong)


def score_ours(paths, twins):
    return score(paths, our_marks(paths), [Twin(*twin) for twin in twins])


def reference(folder, files, pool):
    """Return the twins of each pair of files, and VS Code's score on it."""
    kept = folder / "reference.json"
    if not kept.exists():
        peer = ["node", Path(__file__).with_name("vscode_marks.js")]
        names = json.dumps([list(map(str, paths)) for paths in files])
        marks = map(json.loads, subprocess.check_output(peer, input=names, text=True).splitlines())
        twins = pool.map(find_twins, files)
        kept.write_text(json.dumps([twins, pool.starmap(score, zip(files, marks, twins))]))
    twins, scores = json.loads(kept.read_text())
    return twins, [Score(*row) for row in scores]


def main():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("folder", type=Path)
    parser.add_argument("--worst", type=int, default=0, help="name the files with most noise")
    options = parser.parse_args()
    files = list(changed_files(options.folder))
    with Pool() as pool:
        twins, theirs = reference(options.folder, files, pool)
        ours = pool.starmap(score_ours, zip(files, twins))
    excess = Counter({old: a.needless - b.needless for (old, _), a, b in zip(files, ours, theirs)})
    for path, characters in excess.most_common(options.worst):
        print(f"{path}: {characters:,} more needless than VS Code")
    print(f"{len(files):,} pairs of files, {sum(map(len, twins)):,} twins")
    print("| |", " | ".join(Score._fields), "|")
    for name, scores in ("pydiffseq", ours), ("VS Code", theirs):
        print("|", name, "|", " | ".join(f"{sum(column):,}" for column in zip(*scores)), "|")


if __name__ == "__main__":
    main()
