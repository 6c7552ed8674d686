"""Building the preview again at each save."""

import uuid
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from memorial.preview.board import Board
from memorial.preview.drafting import Drafter
from memorial.preview.sources import FollowedFiles
from memorial.problems import InputError, Location, refuse
from memorial.render.json.trace import Json, trace_data
from memorial.review.diff import Diff, compare
from memorial.sizing.design import size_project
from memorial.spec.load import read_project
from memorial.trace import Check

_MOST_ERRORS = 30


@dataclass(frozen=True)
class Refreshed:
    """`diff` is against the last good page; the first has none."""

    checks: list[Check]
    diff: Diff | None


class Session:
    def __init__(self, spec: Path, board: Board, draft: bool, templates: Path | None) -> None:
        self._spec, self._board, self._templates = spec, board, templates
        self._drafter = Drafter(draft, templates)
        self._last: Json | None = None

    def follow(self) -> Iterator[Refreshed | InputError]:
        """What came of the files as they are, and then of each save, for ever."""
        while True:
            files = FollowedFiles(self._spec.parent, self._templates)
            try:
                yield from self._refresh(files)
            except Exception as failure:  # the next save may well mend it
                error = self._explained(failure)
                self._board.post(errors=tuple(map(str, error.problems[:_MOST_ERRORS])))
                yield error
            files.wait()

    def _refresh(self, files: FollowedFiles) -> Iterator[Refreshed]:
        design = size_project(read_project(files, self._spec.name))
        self._drafter.write(design)
        self._board.post(
            html=self._drafter.page(), text_version=uuid.uuid4().hex, figures_drawn=False, errors=()
        )
        last, self._last = self._last, trace_data(design, substitutions=False)
        diff = compare(last, self._last) if last else None
        refreshed = Refreshed(list(design.trace.checks.values()), diff)
        if last:  # the first page is announced only when it is whole
            yield refreshed
        if not any(files.changed() for _ in self._drafter.draw()):
            self._board.post(html=self._drafter.page(), figures_drawn=True)
        if not last:
            yield refreshed

    def _explained(self, failure: Exception) -> InputError:
        if isinstance(failure, InputError):
            return failure
        message = f"o programa falhou com estes dados ({type(failure).__name__}: {failure})."
        return refuse(Location(self._spec.name), message)
