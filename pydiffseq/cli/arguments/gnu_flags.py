"""GNU diff's flags that we do not take, and the nearest thing that we offer."""

_SCRIPTS = "--normal gives the same facts, and --json gives them to a program"
_NEAREST = {
    "-e --ed -f --forward-ed -n --rcs": _SCRIPTS,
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


def refusal(flag: str) -> str | None:
    advice = next((text for flags, text in _NEAREST.items() if flag in flags.split()), None)
    return advice and f"GNU diff's {flag} is not supported; {advice}"
