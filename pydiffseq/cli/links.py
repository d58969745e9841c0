"""The addresses to which titles and line numbers link."""

import os
import sys
from collections.abc import Mapping
from socket import gethostname
from urllib.parse import quote

from ..compare.model import FileChange
from .locations import Locations


class Links:
    def __init__(self, template: str, environment: Mapping[str, str]) -> None:
        if sys.platform == "win32" or "WT_SESSION" in environment:
            # Windows Terminal refuses to open a file link that names a host.
            template = template.replace("file://{host}", "file://")
        # With no host, a terminal at the near end of ssh would open a file of its own machine.
        host = quote(gethostname(), safe="") if "{host}" in template else ""
        self._template, self._locations = template.replace("{host}", host), Locations(environment)
        self._change: FileChange | None = None
        self._for_file: str | None = None

    def __call__(self, change: FileChange, line: int) -> str | None:
        if change is not self._change:
            self._change, self._for_file = change, self._with_path(change)
        return self._for_file and self._for_file.replace("{line}", str(line))

    def _with_path(self, change: FileChange) -> str | None:
        if not (path := self._locations.likeliest(change)):
            return None
        # On Windows a path starts with its drive, and an address still needs a slash before that.
        path = "/" + path.replace(os.sep, "/").removeprefix("/")
        encoded = quote(os.fsencode(path), safe="/:" if os.sep != "/" else "/")
        return self._template.replace("{path}", encoded)
