"""Work out what changed inside the lines of a diff, and which blocks of lines moved.

The line diff is already fixed when this package runs, and nothing here affects a patch. The results
are only for display: which characters to highlight, and which lines to show side by side.
docs/architecture.md follows an example through the steps:

1. Realign the lines, disregarding whitespace (realign.py).
2. Find moved blocks (moves.py).
3. Group the remaining changed lines into blocks (blocks.py), and cut up huge ones (large/).
4. Match the tokens of each block, and mark those that have no match (words/).
5. Assemble the edits that a view draws (edits.py).

These terms are used throughout:

- A *change* is a range of old lines (or tokens) that is replaced by a range of new ones.
- A *run* `(i, j, size)` says that `size` items from old index i equal those from new index j.
- A *key* is the form of a line or token that is compared, after the ignore rules are applied.
- A *block* is a group of changed lines whose tokens are compared as one text.
- A *token* is a word (a run of letters and digits), or any other character but whitespace.
- A *gap* is the whitespace between two tokens.
- The *marks* of a line are the character ranges to highlight. `None` means that the whole line
  is removed or added, and `[]` that none of its text changed.
- A *link* joins an old line and a new line that have matched tokens.
- `x` and `y` are the indexes of an old line and a new line.
"""
