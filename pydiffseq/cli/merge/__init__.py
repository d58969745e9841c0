"""Finding what a merge left to resolve: markers in files, and unmerged paths in git's index."""
