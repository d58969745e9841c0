"""What to tell a user who gives a flag of GNU diff, git or delta that pydiffseq does not have."""

from fnmatch import fnmatchcase

from .options import OPTIONS
from .parse import PAGER_ADVICE

_SCRIPTS = "--normal gives the same facts, and --json gives them to a program"
# Each key lists flags, in which `*` stands for any text. The first key that matches is used.
_FOR_GNU_DIFF = {
    "-e --ed -f --forward-ed --rcs": _SCRIPTS,
    "-n": f"{_SCRIPTS}. For delta's -n, use --line-numbers",
    "-D --ifdef": "--whole-file shows both versions in one listing",
    "--line-format --old-line-format --new-line-format --unchanged-line-format --old-group-format "
    "--new-group-format --changed-group-format --unchanged-group-format": (
        "--json gives each line with its kind and numbers"
    ),
    "-l --paginate": "--pager pages on a terminal, and `| pr` paginates",
    "-T --initial-tab": "-t expands tabs so that they line up",
    "--left-column": "--suppress-common-lines leaves common lines out of -y",
    "--suppress-blank-empty": "-u writes the space, as patch expects",
    "-P --unidirectional-new-file": "-N treats a file that is absent from either side as empty",
    "-S --starting-file": "-x and -X skip files by name",
    "--from-file --to-file": "give two operands, OLD and NEW, for each comparison",
    "--ignore-file-name-case --no-ignore-file-name-case": "names are always compared exactly",
    "-H --speed-large-files --horizon-lines": "large files need no flag; see --algorithm",
    "--binary": "files are always read as bytes; -a treats them all as text",
    "--palette": "--theme chooses the colours",
    "-v": "--version prints the version",
}
_FOR_GIT = {
    "--no-color": "use --color=never",
    "--word-diff --color-words": "use --words",
    "--name-only --name-status": "-q names the files that differ",
    "--patience --histogram --diff-algorithm": "use --algorithm NAME",
    "--cached --staged": "give it to git: `git diff --cached | pydiffseq`",
}
_FOR_DELTA = {
    "--dark": "use --theme dark",
    "--light": "use --theme light",
    "--paging": "use --no-pager, or --pager",
    "--syntax-theme": "use --theme NAME, or --no-syntax for none",
    "--*-themes": "--theme with an unknown name prints the choices",
    "--*-style --map-styles --show-colors --diff-so-fancy --diff-highlight": (
        "--theme chooses the colours"
    ),
    "--detect-dark-light": "the terminal is asked unless you give --theme",
    "--tabs": "use --tabsize N",
    "--default-language": "use --language NAME",
    "--hyperlinks-file-link-format": "use --hyperlinks=FORMAT",
    "--true-color --24-bit-color": "set COLORTERM=truecolor for 24-bit colour",
    "--raw": "--color-only colours a patch and keeps its lines",
    "--features --config": "put your default flags in PYDIFFSEQ_OPTIONS",
    "--generate-completion": "use --show-completion",
    "--blame-* --grep-* --wrap-* --line-*-* --max-line-* --file-* --hunk-label --commit-regex "
    "--keep-plus-minus-markers --relative-paths --navigate-regex": "leave it out",
}


def advice_for(flag: str) -> str | None:
    """Return a message that names the right flag for a rejected one, or None if there is none."""
    for program, table in ("GNU diff", _FOR_GNU_DIFF), ("git", _FOR_GIT), ("delta", _FOR_DELTA):
        for flags, advice in table.items():
            if any(fnmatchcase(flag, pattern) for pattern in flags.split()):
                return f"{program}'s {flag} is not supported; {advice}"
    if flag == "--pager":
        return PAGER_ADVICE
    known = [each for option in OPTIONS for each in (option.long, option.negation) if each]
    longer = [each for each in known if each.startswith(flag)]
    if len(flag) > 2 and longer and flag not in known:
        return f"{flag} is not a flag; write {' or '.join(longer)} in full"
    return None
