"""The text of a PDF's pages as a reader meets it: lines, their cells, and what drawings say."""

import ctypes
import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any

import pypdfium2 as pdfium
from pypdfium2 import raw

from memorial.render.pdf.glyphs import RAISED_MINUS

#: WeasyPrint draws a page in pixels, and an SVG in a scale of its own.
_POINTS_PER_PIXEL = 0.75
#: In ems: a wider gap is a space between words, or the room between two cells.
_SPACE, _GUTTER = 0.22, 0.62
_SAME_LINE = 0.3  # points


@dataclass(frozen=True, slots=True)
class Run:
    """What one command shows. Places are in points, along the text and across it."""

    text: str
    start: float
    end: float
    baseline: float
    size: float
    is_serif: bool
    is_drawn: bool

    def is_level_with(self, other: "Run") -> bool:
        """To the eye, for two of the text's own size; exactly, for an index or a fraction."""
        is_alike = not (self.is_serif or other.is_serif) and abs(self.size - other.size) < 0.1
        return abs(self.baseline - other.baseline) < (self.size / 3 if is_alike else _SAME_LINE)

    def gap_to(self, following: "Run") -> float:
        return (following.start - self.end) / following.size


@dataclass(frozen=True)
class Line:
    runs: tuple[Run, ...]

    @cached_property
    def cells(self) -> list[str]:
        """A very long table is set in lines of text, with spaces between its columns."""
        text = self.runs[0].text
        for before, run in pairwise(self.runs):
            gap = before.gap_to(run)
            text += ("\t" if gap > _GUTTER else " " if gap > _SPACE else "") + run.text
        cells = re.split(r"\t|\N{HAIR SPACE}| {3}", text)
        return [cell for cell in (" ".join(each.split()) for each in cells) if cell]

    @property
    def text(self) -> str:
        return " ".join(self.cells)


@dataclass(frozen=True)
class Sheet:
    number: int
    #: In the order in which they are drawn.
    runs: tuple[Run, ...]

    @cached_property
    def lines(self) -> list[Line]:
        """From the top down. An exponent or an index is a line of its own."""
        rows: list[list[Run]] = []
        typeset = (run for run in self.runs if not run.is_drawn)
        for run in sorted(typeset, key=lambda run: -run.baseline):
            if rows and run.is_level_with(rows[-1][0]):
                rows[-1].append(run)
            else:
                rows.append([run])
        return [Line(tuple(sorted(row, key=lambda run: run.start))) for row in rows]

    @cached_property
    def labels(self) -> list[str]:
        """What its charts and its logo say, which is drawn one letter at a time."""
        labels: list[list[Run]] = []
        for run in (run for run in self.runs if run.is_drawn):
            last = labels[-1][-1] if labels else None
            is_level = last and abs(last.baseline - run.baseline) < _SAME_LINE
            if last and is_level and -_SPACE < last.gap_to(run) < _GUTTER:
                labels[-1].append(run)
            else:
                labels.append([run])
        return [Line(tuple(runs)).text for runs in labels]


def read_sheets(data: bytes) -> list[Sheet]:
    with pdfium.PdfDocument(data) as document:
        return [Sheet(number, tuple(_runs(page))) for number, page in enumerate(document, 1)]


def _runs(page: Any) -> Iterator[Run]:
    letters = page.get_textpage()
    for shown in page.get_objects([raw.FPDF_PAGEOBJ_TEXT], max_depth=50, textpage=letters):
        if (text := shown.extract()).strip():
            yield _run(shown, text.replace("¯", RAISED_MINUS))
    letters.close()
    page.close()


def _run(shown: Any, text: str) -> Run:
    matrix, corners, holder = shown.get_matrix(), shown.get_quad_points(), shown.container
    while holder is not None:
        outer, holder = holder.get_matrix(), holder.container
        matrix, corners = matrix.multiply(outer), [outer.on_point(*each) for each in corners]
    scale = math.hypot(matrix.a, matrix.b) or 1
    cos, sin = matrix.a / scale, matrix.b / scale
    is_serif = "Serif" in _face(shown)
    is_drawn = not is_serif and not math.isclose(matrix.a, _POINTS_PER_PIXEL, abs_tol=1e-5)
    return Run(
        text.strip() if is_drawn else text,
        matrix.e * cos + matrix.f * sin,
        max(x * cos + y * sin for x, y in corners),
        matrix.f * cos - matrix.e * sin,
        max(shown.get_font_size() * scale, 1.0),
        is_serif,
        is_drawn,
    )


def _face(shown: Any) -> str:
    name = ctypes.create_string_buffer(200)
    raw.FPDFFont_GetBaseFontName(raw.FPDFTextObj_GetFont(shown), name, len(name))
    return name.value.decode(errors="replace")
