"""A regular expression for the first line of a commit in a log or a mail."""

# This pattern is also given to less, so it uses only POSIX syntax. Its last two groups are the
# commit's hash or revision, and the rest of the line. A graph may come first.
_GRAPH = r"((\|[|/\\_ ]*)?[*@o][-.|/\\_ ]* )?"
_LEAD = r"(commit |From |changeset: +[0-9]+:|# Node ID )?"
COMMIT_START = rf"^{_GRAPH}{_LEAD}([0-9a-f]{{7,}}|r[0-9]+ \|)( .*|[^!-~]?$)"
