"""Build the URLs to which `--hyperlinks` links file titles and line numbers."""

import os
import sys
from collections.abc import Mapping
from socket import gethostname
from urllib.parse import quote

from ..compare.model import FileChange
from .locations import Locations


class Links:
    """Fills in a URL template that may contain `{host}`, `{path}` and `{line}`."""

    def __init__(self, template: str, environment: Mapping[str, str]) -> None:
        if sys.platform == "win32" or "WT_SESSION" in environment:
            # Windows Terminal refuses to open a file link that names a host.
            template = template.replace("file://{host}", "file://")
        # Over ssh, a link without a host would open a file on the wrong machine.
        host = quote(gethostname(), safe="") if "{host}" in template else ""
        self._template, self._locations = template.replace("{host}", host), Locations(environment)
        self._change: FileChange | None = None
        self._file_template: str | None = None

    def __call__(self, change: FileChange, line: int) -> str | None:
        """Return the URL of a line in the change's new file, or None if the file has no path."""
        if change is not self._change:
            self._change, self._file_template = change, self._with_path(change)
        return self._file_template and self._file_template.replace("{line}", str(line))

    def _with_path(self, change: FileChange) -> str | None:
        """Return the template with the new file's path filled in, or None if it has no path."""
        if not (path := self._locations.likeliest(change)):
            return None
        # On Windows a path starts with its drive, and a URL needs a slash before that.
        path = "/" + path.replace(os.sep, "/").removeprefix("/")
        encoded = quote(os.fsencode(path), safe="/:" if os.sep != "/" else "/")
        return self._template.replace("{path}", encoded)
