"""Lining rows up in a terminal."""

from collections.abc import Iterator, Sequence

from memorial.trace import numbers

#: A cell longer than this pushes its own row aside rather than widen the column.
_WIDEST = 60


def aligned(rows: Sequence[Sequence[str]], sides: str) -> Iterator[str]:
    """`sides` has a `<` or a `>` for each column. A column with nothing in it is left out."""
    widths = [
        max((len(cell) if len(cell) <= _WIDEST else 1 for cell in column), default=0)
        for column in zip(*rows, strict=True)
    ]
    for row in rows:
        cells = zip(row, sides, widths, strict=True)
        yield "  " + "  ".join(f"{cell:{side}{width}}" for cell, side, width in cells if width)


def counted(count: int, one: str, many: str) -> str:
    return f"{numbers.plain(count)} {one if count == 1 else many}"


def left_out(count: int) -> Iterator[str]:
    if count > 0:
        yield f"  … e mais {numbers.plain(count)}. A lista completa sai com --json."
