"""Working with git: its call to an external diff, and the questions that we ask it."""
