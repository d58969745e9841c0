"""Rows: which lines a view shows and what is highlighted in them, whatever the screen's width."""
