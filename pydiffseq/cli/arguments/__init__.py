"""The command line: declaring the options, parsing them, and giving help."""
