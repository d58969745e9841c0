"""Themes: the colours that views are drawn in."""
