"""Comparing two CSV or TSV files by their columns, records and cells."""
