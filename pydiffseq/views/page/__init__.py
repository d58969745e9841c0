"""The HTML page: whole in itself, with no script and nothing to fetch."""
