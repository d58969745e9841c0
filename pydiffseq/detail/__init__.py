"""What changed inside the lines: words, line pairs, moves and headings. Private."""
