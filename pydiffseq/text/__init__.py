"""From bytes to tokens: reading, encodings, splitting and ignore rules. Private."""
