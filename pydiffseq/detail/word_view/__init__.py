"""Present a hunk as one text with the removed and added words inline, for `--words`."""
