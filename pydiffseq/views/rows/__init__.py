"""Rows: what a view draws, before it is arranged on a terminal or a page."""
