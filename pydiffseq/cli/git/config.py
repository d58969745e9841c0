"""Read the user's git settings that affect a diff."""

from collections.abc import Mapping

from .plumbing import Git, split_fields

_NAMES = r"^(diff\.|color\.(ui|diff|pager)$|pager\.color$|core\.autocrlf$)"


class GitConfig:
    """The `diff.*` and colour settings, from one `git config` that is read on first use."""

    def __init__(self, environment: Mapping[str, str] | None) -> None:
        """Start `git config`. If `environment` is None, git is not run and nothing is set."""
        self._values: dict[str, str] = {}
        self._git = environment and Git(environment, "config", "-z", "--get-regexp", _NAMES)

    def get(self, name: str) -> str | None:
        """Return a setting's value, or None if it is unset. Raise GitError if git fails.

        Give the section and the key in lower case, as git prints them.
        """
        if self._git:
            # Git exits with 1 if no setting matches.
            output = self._git.required(statuses=(0, 1)) if self._git.is_installed else b""
            for entry in split_fields(output):
                key, has_value, value = entry.partition("\n")
                self._values[key] = value if has_value else "true"
            self._git = None
        return self._values.get(name)

    def is_on(self, name: str) -> bool | None:
        """Return a setting as a boolean, or None if it is unset."""
        value = self.get(name)
        return None if value is None else value.lower() not in ("false", "no", "off", "0", "")

    def color(self, under_pager: bool) -> str:
        """Return when git would colour a diff: "always", "never" or "auto"."""
        name = "color.ui" if self.get("color.diff") is None else "color.diff"
        value = (self.get(name) or "").lower()
        if value in ("always", "never"):
            return value
        pager_refuses = under_pager and False in map(self.is_on, ("color.pager", "pager.color"))
        return "never" if self.is_on(name) is False or pager_refuses else "auto"

    @property
    def context(self) -> int | None:
        """Return `diff.context`, or None if it is unset or not a number."""
        value = self.get("diff.context") or ""
        return int(value) if value.isascii() and value.isdigit() else None

    @property
    def prefixes(self) -> tuple[str, str]:
        """Return the prefixes of the old and the new name in a patch, by default `a/` and `b/`."""
        if self.is_on("diff.noprefix"):
            return "", ""
        old, new = self.get("diff.srcprefix"), self.get("diff.dstprefix")
        return "a/" if old is None else old, "b/" if new is None else new
