"""Decide which changed lines of a commit `--fold` hides.

A fold tells the reader that some lines need not be read, and the reader acts on that without
looking. So a heuristic may propose a fold, but only an exact check grants it. When in doubt, the
lines are drawn. commit.py runs the steps in order.
"""
