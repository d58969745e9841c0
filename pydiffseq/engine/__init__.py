"""Alignment of sequences of hashable items. Knows nothing of text. Private."""
