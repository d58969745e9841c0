"""The model of one file's change, and how two inputs become one. Private."""
