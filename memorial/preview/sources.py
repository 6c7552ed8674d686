"""The files that a preview follows, and whether any has been saved since it was read.

They are few, so their dates are simply asked for, many times a second. Unlike the system's
notifications, that works on network drives and for a table whose folder does not exist yet.
"""

import time
from pathlib import Path

from memorial.problems import InputError, Location
from memorial.spec.files import Files

Stamp = tuple[int, int, int, int] | None
_INTERVAL = 0.03
#: How long Excel may hold a file that it has just saved.
_LOCKED_FOR = 0.3


class FollowedFiles(Files):
    """Remembers the state of each file that was asked for, found or not, before it was read."""

    def __init__(self, folder: Path, templates: Path | None) -> None:
        super().__init__(folder)
        self._templates = templates
        self._stamps = {path: _stamp(path) for path in self._template_files()}

    def fetch(self, name: str, cited_at: Location) -> bytes:
        path = self.path(name)
        self._stamps.setdefault(path, _stamp(path))
        try:
            return super().fetch(name, cited_at)
        except InputError:
            if self._stamps[path] is None:
                raise
        time.sleep(_LOCKED_FOR)
        return super().fetch(name, cited_at)

    def changed(self) -> bool:
        return self._now() != self._stamps

    def wait(self) -> None:
        """Until something has been saved, and has stopped changing."""
        seen = self._stamps
        while True:
            time.sleep(_INTERVAL)
            now = self._now()
            if now == seen and now != self._stamps:
                return
            seen = now

    def _now(self) -> dict[Path, Stamp]:
        return {path: _stamp(path) for path in (*self._stamps, *self._template_files())}

    def _template_files(self) -> list[Path]:
        try:
            found = self._templates.rglob("[!.]*.*") if self._templates else ()
            return [path for path in found if path.is_file()]
        except OSError:
            return []


def _stamp(path: Path) -> Stamp:
    try:
        status = path.stat()
    except (OSError, ValueError):
        return None
    return status.st_mtime_ns, status.st_ctime_ns, status.st_size, status.st_ino
