"""Turn files into tokens: reading, encodings, splitting and ignore rules. This is private."""
