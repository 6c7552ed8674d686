"""Making a text fit its room in a drawing. Sizes and widths are in points."""

import re
from collections.abc import Iterable

from memorial.render.font_widths import advances
from memorial.trace import Value

ELLIPSIS = "…"
#: The start of a figure would be read as another figure.
_FIGURE_AT_END = re.compile(r"\d[\d.,]*$")
#: Not inside `DN 100 K7` or `1 MPa`.
_BREAK = re.compile(r" (?!K?\d|MPa)")


def width_of(text: str, size: float = 8, *, bold: bool = False) -> float:
    return size * sum(_advance(letter, bold) for letter in text)


def shortened(text: str, room: float, size: float = 8, *, bold: bool = False) -> str:
    """On one line. What is cut ends in an ellipsis, and never in part of a figure."""
    text = " ".join(text.split())
    if width_of(text, size, bold=bold) <= room:
        return text
    kept = _start_that_fits(text, room - width_of(ELLIPSIS, size, bold=bold), size, bold)
    if re.match(r"[.,]?\d", text[len(kept.rstrip(".,")) :]):
        kept = _FIGURE_AT_END.sub("", kept)
    return kept.rstrip(" .,;:-–") + ELLIPSIS


def wrapped(text: str, room: float, size: float, most: int, *, bold: bool = False) -> list[str]:
    """On `most` lines or fewer; the last is shortened, and so is one that a word overruns."""
    lines = filled(
        _BREAK.split(" ".join(text.split())) if text.strip() else (), room, size, bold=bold
    )
    for number, line in enumerate(lines):
        if number == most - 1 or width_of(line, size, bold=bold) > room:
            return [*lines[:number], shortened(" ".join(lines[number:]), room, size, bold=bold)]
    return lines


def filled(pieces: Iterable[str], room: float, size: float, *, bold: bool = False) -> list[str]:
    """Lines that break only between `pieces`, and lose nothing."""
    lines: list[str] = []
    for piece in pieces:
        if lines and width_of(f"{lines[-1]} {piece}", size, bold=bold) <= room:
            lines[-1] += f" {piece}"
        else:
            lines.append(piece)
    return lines


def axis_title(name: str, value: Value) -> str:
    """`Cota (m)`, in the unit of a value that is plotted on it."""
    return f"{name} ({value.unit})" if value.unit else name


def _start_that_fits(text: str, room: float, size: float, bold: bool) -> str:
    for count, letter in enumerate(text):
        room -= size * _advance(letter, bold)
        if room < 0:
            return text[:count]
    return text


def _advance(letter: str, bold: bool) -> float:
    """In ems. A letter that our font lacks is taken for a wide one."""
    return advances(bold).get(letter, 1.25)
