"""Reading, writing and applying patches, and reading conflict markers. This package is private."""
