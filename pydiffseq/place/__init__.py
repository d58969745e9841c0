"""Choose the most readable of the diffs that have the fewest edits. This package is private.

A block is a stretch of consecutive removed or added items. Nothing here adds an edit.
"""
