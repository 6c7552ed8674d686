"""Making the page quickly: figures are drawn after the text."""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from memorial.render.document.document import Document
from memorial.render.figures.canvas import as_svg
from memorial.render.html.frames import Frames
from memorial.render.html.single_page import single_page
from memorial.sizing.design import Design

_GAP = re.compile(r"<!--figure ([^>]+)-->")


class Drafter:
    def __init__(self, draft: bool, templates: Path | None) -> None:
        self._draft, self._templates = draft, templates
        self._figures: dict[str, str] = {}
        self._pending: dict[str, Callable[[], str]] = {}
        self._html = ""

    def write(self, design: Design) -> None:
        pending: dict[str, Callable[[], str]] = {}

        def gap(figure: Callable[..., Any], arguments: Sequence[Any], anchor: str) -> str:
            key = f"{anchor} {figure.__name__}"
            pending[key] = partial(as_svg, figure, arguments, anchor)
            return f"<!--figure {key}-->"

        document = Document(design, draft=self._draft, templates=self._templates)
        self._html, self._pending = single_page(Frames(document, gap)), pending

    def draw(self) -> Iterator[None]:
        """One figure at a time, so that a newer save need not wait for the rest."""
        for key, figure in self._pending.items():
            self._figures[key] = figure()
            yield

    def page(self) -> str:
        """A figure that has not been drawn again yet is the one from before, to hold its place."""
        return _GAP.sub(lambda gap: self._figures.get(gap[1], ""), self._html)
