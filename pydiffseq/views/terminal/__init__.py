"""The views for a terminal: wrapping rows, painting them, and each renderer."""
