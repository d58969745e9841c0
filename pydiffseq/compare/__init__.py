"""The model of one file's change, and the steps from two inputs to it. This package is private."""
