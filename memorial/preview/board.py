"""What the browser is to show, passed from the thread that builds to those that serve."""

import threading
from dataclasses import dataclass, replace
from typing import Any


@dataclass(frozen=True)
class Posted:
    """`errors` go over `html`, the last good page. Its figures may come later than its text."""

    html: str = ""
    text_version: str = ""
    figures_drawn: bool = True
    errors: tuple[str, ...] = ()

    @property
    def state(self) -> dict[str, Any]:
        return {"text": self.text_version, "drawn": self.figures_drawn, "errors": self.errors}


class Board:
    def __init__(self) -> None:
        self.posted = Posted()
        self._changed = threading.Condition()

    def post(self, **changes: Any) -> None:
        with self._changed:
            self.posted = replace(self.posted, **changes)
            self._changed.notify_all()

    def after(self, seen: Posted | None, timeout: float) -> Posted:
        """The first posting that is not `seen`; or `seen` itself, if none comes in time."""
        with self._changed:
            self._changed.wait_for(lambda: self.posted is not seen, timeout)
            return self.posted
