"""The line that starts a commit in a log or a mail."""

# Less searches with this too, so it keeps to POSIX's syntax. Its last groups are the commit's name
# and the rest of the line. A graph may come first, with the commit's own sign in it.
_GRAPH = r"((\|[|/\\_ ]*)?[*@o][-.|/\\_ ]* )?"
_LEAD = r"(commit |From |changeset: +[0-9]+:|# Node ID )?"
COMMIT_START = rf"^{_GRAPH}{_LEAD}([0-9a-f]{{7,}}|r[0-9]+ \|)( .*|[^!-~]?$)"
