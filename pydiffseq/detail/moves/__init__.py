"""Blocks that were removed in one place and added in another."""
