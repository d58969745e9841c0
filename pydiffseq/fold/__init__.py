"""Folding: giving each changed line of a commit a reason why it need not be read, or none.

A fold is a claim that the reader acts on without looking. So marks may propose one, but only an
exact check on the text grants it, and when in doubt the line is drawn.
"""
