"""Serving as git's external diff, and running git for what a patch or a file does not say."""
