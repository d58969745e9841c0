"""Report the edits line by line, as the JSON output needs them."""
