"""Views of a change for people to read, and its JSON form. Views do no I/O. This is private."""
