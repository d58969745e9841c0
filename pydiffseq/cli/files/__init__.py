"""From the operands to changes: finding the pairs of files, and comparing them."""
