"""Detect what the terminal can do, and write to it, to a pager or to a pipe."""
