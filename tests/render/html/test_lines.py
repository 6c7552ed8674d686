"""Long tables as the press gets them: lines of text that still stand in columns."""

from decimal import Decimal

import pytest

from memorial.render.document.blocks import Align, Cell, Column, Landscape, Row, RowRole, Table
from memorial.render.document.inlines import Number, Style, Styled
from memorial.render.pdf.press import Press
from tests.render.laid_out import text_boxes
from tests.support import PROJECTS, frames_of

COLUMNS = [
    Column(("Trecho",), Align.LEFT, is_narrow=False),
    Column(("cota",), group=("Nó",)),
    Column(("pressão",), group=("Nó",)),
]


def table(rows):
    return Table((), COLUMNS, rows, is_dense=True)


def row(name, level="1.204,50", pressure="9,5", role=RowRole.PLAIN):
    return Row([Cell((each,)) for each in (name, level, pressure)], role)


@pytest.fixture(scope="module")
def frames():
    return frames_of(PROJECTS / "loteamento")


@pytest.mark.parametrize("is_landscape", [True, False])
def test_a_line_ends_under_its_heading_on_every_page(frames, is_landscape):
    failing = row("T1", pressure=Styled(Style.FAIL, ("(!) 9,5",)))
    rows = [row(f"Av. Wi{'l' * (n % 9)}fi & {n}", f"{n**2},5") for n in range(110)]
    blocks = [table([failing, *rows])]
    html = frames.press([Landscape(blocks)] if is_landscape else blocks)
    assert html.count('class="line"') == 111
    ended = 0
    for page in Press(frames.stylesheet()).lay_out(html).pages:
        boxes = list(text_boxes(page))
        ends = [box.position_x + box.width for box in boxes if box.text.endswith("9,5")]
        if ends:
            (heading,) = [box for box in boxes if box.text == "pressão"]
            edge = heading.position_x + heading.width
            assert ends == pytest.approx([edge] * len(ends), abs=1)  # px
            assert page.width - edge == pytest.approx(20 / 25.4 * 96, abs=5)  # the right margin
        ended += len(ends)
    assert ended == 111


@pytest.mark.parametrize("rows", [[row("T1")] * 50, [Row([Cell(("1 2 3",), 3)])] * 110])
def test_a_table_that_is_short_or_has_few_plain_rows_is_left_alone(frames, rows):
    assert frames.press([table(rows)]) == frames.screen([table(rows)])


@pytest.mark.parametrize(
    "odd",
    [
        row("T1", Number(None, Decimal("1e-9"), "")),
        row("管"),
        row("Rua de nome muito comprido " * 12),
        row("T1", role=RowRole.ADOPTED),
    ],
)
def test_a_row_that_is_not_plain_stays_in_cells(frames, odd):
    html = frames.press([table([*[row("<b>")] * 110, odd])])
    assert html.count("<td") == 110 + 3
    assert html.count('class="line" colspan="3">&lt;b&gt;') == 110
