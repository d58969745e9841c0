"""Moved to __init__.py."""

from . import exported

public = exported
