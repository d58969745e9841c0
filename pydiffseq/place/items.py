"""Moved to rematch.py."""

from .rematch import Letters as Letters
from .rematch import fewest_blocks as fewest_blocks
