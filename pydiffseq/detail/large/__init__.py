"""What keeps a huge block quick: cutting it where both sides are at the same place."""
