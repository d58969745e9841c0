"""Moved to rematch.py."""

from .rematch import gather as gather
