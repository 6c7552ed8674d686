"""How wide a table must be, told before any font is loaded. The measure is a digit's width."""

import re

from memorial.spec.texts.parts import Grid, Line

#: Across a sheet: upright, upright in a smaller type, and lying down.
FITS_UPRIGHT, FITS_DENSE, FITS_LYING = 97, 110, 172
#: A cell that is never wrapped: a figure, perhaps with its unit; or the dash of an empty one.
FIGURE = re.compile(r"(?:R\$\s)?[-−+<>≤≥]?\s?\d[\d.,]*(?:\s?\S{1,10})?|[-–—]?")

_GUTTER = 2.8
#: What a live value may take, with its unit.
_LIVE_VALUE = "0" * 12
#: A longer word, such as an address, is broken anywhere.
_LONGEST_WORD = 22
_WIDTHS = {**dict.fromkeys(" .,:;/()-iíjlftIÍ", 0.55), **dict.fromkeys("mwMW%—", 1.7)}


def least_width(grid: Grid) -> float:
    """With every cell wrapped as far as it goes."""
    return sum(max(map(_least, column)) + _GUTTER for column in zip(*grid.rows, strict=True))


def _least(cell: Line) -> float:
    text = "".join(each.content if isinstance(each.content, str) else _LIVE_VALUE for each in cell)
    words = [text] if FIGURE.fullmatch(text) else re.split(r"(?<!R\$)[ \n]", text)
    return max(sum(map(_width, word[:_LONGEST_WORD])) for word in words)


def _width(letter: str) -> float:
    """In bold, as a heading is."""
    return _WIDTHS.get(letter, 1.35 if letter.isupper() else 1 if letter.isdigit() else 1.05)
