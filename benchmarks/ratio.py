"""SequenceMatcher.ratio() beside difflib's, on unrelated real text: python ratio.py TREE

The names and the docstrings' paragraphs come from the Python files under TREE.
"""

import ast
import difflib
import random
import sys
import time
from pathlib import Path
from statistics import median

import pydiffseq.difflib

TURNS = 7


def samples(tree):
    names, paragraphs = set(), set()
    for path in tree.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.FunctionDef | ast.ClassDef):
                names.add(node.name)
                for part in (ast.get_docstring(node) or "").split("\n\n"):
                    paragraphs.add(" ".join(part.split()))
    long_ones = [text for text in paragraphs if 300 <= len(text) <= 1000]
    return ("names", sorted(names), 5000), ("paragraphs", sorted(long_ones), 300)


def main(tree):
    rng = random.Random(1)
    for kind, texts, count in samples(tree):
        pairs = [rng.sample(texts, 2) for _ in range(count)]
        seconds, values = {difflib: [], pydiffseq.difflib: []}, {}
        for module in [*seconds] * TURNS:
            start = time.perf_counter()
            values[module] = [module.SequenceMatcher(None, a, b).ratio() for a, b in pairs]
            seconds[module].append(time.perf_counter() - start)
        for module, times in seconds.items():
            each, value = median(times) / count * 1e6, median(values[module])
            print(f"{kind}, {module.__name__}: {each:.1f} µs, median ratio {value:.2f}")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
