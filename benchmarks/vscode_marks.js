// Reads a JSON list of [old, new] paths, and prints a line of JSON for each pair with the ranges
// that VS Code's diff editor marks: {old: {line: [[start, stop]]}, new: {...}}. Lines count from 1,
// and columns are code points from 0. marks.py runs it.
const { readFileSync } = require("fs");
const { DefaultLinesDiffComputer } = require("vscode-diff");

function compute(texts, computeMoves) {
  const options = { ignoreTrimWhitespace: true, maxComputationTimeMs: 0, computeMoves };
  try {
    return new DefaultLinesDiffComputer().computeDiff(...texts, options);
  } catch (error) {
    // The search for moves fails on a few inputs.
    if (computeMoves) return compute(texts, false);
    throw error;
  }
}

// `side` is "original" or "modified". Inside a move, only the move's own changes are marked.
function marksOf(side, lines, { changes, moves }) {
  const rangesIn = (list) => list.flatMap((c) => c.innerChanges ?? []).map((c) => c[side + "Range"]);
  const moved = moves.map((move) => move.lineRangeMapping[side]);
  const hasMoved = (n) => moved.some((m) => n >= m.startLineNumber && n < m.endLineNumberExclusive);
  const marks = {};
  function add(range, isSkipped) {
    for (let number = range.startLineNumber; number <= range.endLineNumber; number++) {
      const line = lines[number - 1] ?? "";
      const from = number === range.startLineNumber ? range.startColumn - 1 : 0;
      const to = number === range.endLineNumber ? range.endColumn - 1 : line.length;
      const ends = [from, to].map((units) => Array.from(line.slice(0, units)).length);
      if (!isSkipped(number)) (marks[number] ??= []).push(ends);
    }
  }
  for (const range of rangesIn(changes)) add(range, hasMoved);
  for (const range of rangesIn(moves.flatMap((move) => move.changes))) add(range, () => false);
  return marks;
}

for (const paths of JSON.parse(readFileSync(0, "utf8"))) {
  const texts = paths.map((path) => readFileSync(path, "utf8").split("\n"));
  const result = compute(texts, true);
  const marks = { old: marksOf("original", texts[0], result), new: marksOf("modified", texts[1], result) };
  console.log(JSON.stringify(marks));
}
