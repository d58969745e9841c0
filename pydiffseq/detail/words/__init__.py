"""Compare the tokens of a block of changed lines, and mark those that differ.

`marks.mark_block` is the entry point. It splits the lines into tokens (tokens.py), matches them
(matching.py), and converts what is left unmatched into character ranges.
"""
