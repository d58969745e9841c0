"""The HTML page, which is self-contained: it has no script, and fetches nothing."""
