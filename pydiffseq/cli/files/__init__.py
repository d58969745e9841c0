"""Find the pairs of files that the operands name, and compare them."""
