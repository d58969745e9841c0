"""Find longest common subsequences (LCS) of any hashable items. This package is private.

It knows nothing about text. The two sequences are called `a` and `b`, with lengths n and m. They
are pictured as a table with a row for each item of `a` and a column for each item of `b`. An
alignment is a path through that table, and is returned as a list of runs (see runs.py). An edit is
one item removed or added. docs/algorithms.md explains each method with an example.
"""
