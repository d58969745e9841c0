"""Comparing the words of a block of changed lines, and marking those that differ."""
