"""The edits as facts about each of a hunk's own lines, for JSON."""
