"""Moved to comments.py."""

from .comments import missing_opener

__all__ = ["missing_opener"]
