"""A hunk as one text with its changed words in place, for `--words`."""
