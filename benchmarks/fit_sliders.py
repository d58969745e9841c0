"""Fit the weights that place sliding blocks: python fit_sliders.py CASES.jsonl [--write]

CASES.jsonl holds sliders rated by Michael Haggerty and the contributors to diff-slider-tools, one
JSON object a line: `project`, `lines`, the block's `size`, and its `good` starts. The model is a
conditional logit over each block's places. Needs NumPy and SciPy (the `bench` extra).
"""

import json
import sys
from collections import Counter
from pathlib import Path

import numpy as np
from scipy.optimize import minimize

from pydiffseq.place import boundary_weights
from pydiffseq.place.boundaries import places

OWN = "model-labelled"
# One of our own cases stands for an idiom; the rated ones repeat each idiom many times.
OWN_WEIGHT = 4
# The pull of every weight towards zero, so that no one project's habits decide.
PENALTY = 0.7


def own_cases():
    for text in Path(__file__).with_name("slider_cases.txt").read_text().split("\n==")[1:]:
        title, *lines = text.splitlines()
        block = [number for number, line in enumerate(lines) if line.startswith("+")]
        lines = [line[1:] for line in lines]
        yield {
            "project": OWN,
            "title": title,
            "lines": lines,
            "size": len(block),
            "good": block[:1],
        }


def places_of(case):
    lines, size = case["lines"], case["size"]
    first = last = case["good"][0]
    while first and lines[first - 1] == lines[first + size - 1]:
        first -= 1
    while last + size < len(lines) and lines[last] == lines[last + size]:
        last += 1
    return list(places(lines, first, last, size))


class Data:
    """One row of feature counts for each place of each case."""

    def __init__(self, cases):
        rows = [
            (number, start in case["good"], Counter(features))
            for number, case in enumerate(cases)
            for start, features in places_of(case)
        ]
        self.names = sorted({name for _, _, counts in rows for name in counts})
        self.case = np.array([row[0] for row in rows])
        self.good = np.array([row[1] for row in rows])
        self.counts = np.array([[row[2][name] for name in self.names] for row in rows], float)

    def fit(self, importance):
        """Weights in whole tenths, so that scores are the same on every machine."""

        def loss(weights):
            odds = np.exp(self.counts @ weights)
            every, good = np.bincount(self.case, odds), np.bincount(self.case, odds * self.good)
            pull = odds / every[self.case] - odds * self.good / good[self.case]
            return (
                importance @ np.log(every / good) + PENALTY * weights @ weights / 2,
                self.counts.T @ (importance[self.case] * pull) + PENALTY * weights,
            )

        best = minimize(loss, np.zeros(len(self.names)), jac=True, method="L-BFGS-B")
        return np.rint(10 * best.x).astype(int)

    def misplaced(self, weights):
        ranked = np.argsort(self.counts @ weights, kind="stable")
        chosen = {self.case[row]: row for row in ranked}
        return np.array([not self.good[chosen[case]] for case in range(len(chosen))])


def write_table(names, weights):
    rows = "".join(f'    "{name}": {weight},\n' for name, weight in zip(names, weights) if weight)
    path = Path(boundary_weights.__file__)
    head = path.read_text().partition("WEIGHTS = ")[0]
    path.write_text(head + "WEIGHTS = {\n" + rows + "}\n")


def main(path, *flags):
    cases = [json.loads(line) for line in Path(path).read_text().splitlines()]
    cases += own_cases()
    data = Data(cases)
    project = np.array([case["project"] for case in cases])
    importance = np.where(project == OWN, OWN_WEIGHT, 1)
    weights = data.fit(importance)
    wrong = data.misplaced(weights)
    totals = np.zeros(3, int)
    print(f"{'misplaced':16}{'cases':>8}{'fitted':>8}{'left out':>10}")
    for name in dict.fromkeys(project):
        mine = project == name
        unseen = data.misplaced(data.fit(importance * ~mine))
        row = np.array([mine.sum(), wrong[mine].sum(), unseen[mine].sum()])
        if name == OWN:
            print("{:16}{:8}{:8}{:10}".format("all rated", *totals))
        totals += row
        print("{:16}{:8}{:8}{:10}".format(name, *row))
    for case in np.array(cases)[wrong & (project == OWN)]:
        print("misplaced:" + case["title"])
    if "--write" in flags:
        write_table(data.names, weights)


if __name__ == "__main__":
    main(*sys.argv[1:])
