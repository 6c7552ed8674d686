"""Long tables as the press gets them: lines of text that still stand in columns."""

import pytest

from memorial.render.lines import set_in_lines
from memorial.render.press import Press
from tests.support import PROJECTS, document_of

AFTER_LANDSCAPE = '<div class="landscape planilhas"><p>.</p></div>'
HEAD = (
    '<thead><tr><th class="text" rowspan="2">Trecho</th><th colspan="2">Nó</th></tr>'
    "<tr><th>cota</th><th>pressão</th></tr></thead>"
)


def table(rows, before='<div class="landscape">'):
    body = "".join(rows)
    return f'{before}<div class="table long dense"><table>{HEAD}<tbody>{body}</tbody></table></div>'


def row(name, level="1.204,50", pressure="<td>9,5</td>"):
    return f'<tr><td class="text">{name}</td><td>{level}</td>{pressure}</tr>'


def texts(box):
    if hasattr(box, "text"):
        yield box
    for child in getattr(box, "children", ()):
        yield from texts(child)


@pytest.fixture(scope="module")
def press():
    return Press(document_of(PROJECTS / "loteamento").stylesheet())


@pytest.mark.parametrize("before", ['<div class="landscape">', AFTER_LANDSCAPE])
def test_a_line_ends_under_its_heading_on_every_page(press, before):
    failing = '<td class="status fail">(!) 9,5</td>'
    rows = [row(f"Av. Wi{'l' * (n % 9)}fi &amp; {n}", f"{n**2},5") for n in range(110)]
    html = set_in_lines(table([row("T1", pressure=failing), *rows], before))
    assert html.count('class="line"') == 111
    ended = 0
    for page in press.lay_out(html).pages:
        boxes = list(texts(page._page_box))
        ends = [box.position_x + box.width for box in boxes if box.text.endswith("9,5")]
        if ends:
            (heading,) = [box for box in boxes if box.text == "pressão"]
            edge = heading.position_x + heading.width
            assert ends == pytest.approx([edge] * len(ends), abs=1)  # px
            assert page.width - edge == pytest.approx(20 / 25.4 * 96, abs=5)  # the right margin
        ended += len(ends)
    assert ended == 111


@pytest.mark.parametrize("rows", [[row("T1")] * 50, ['<tr><td colspan="3">1 2 3</td></tr>'] * 110])
def test_a_table_that_is_short_or_has_few_plain_rows_is_left_alone(rows):
    html = table(rows)
    assert set_in_lines(html) == html


@pytest.mark.parametrize(
    "odd",
    [
        row("T1", "1 × 10<sup>−6</sup>"),
        row("管"),
        row("Rua de nome muito comprido " * 12),
        row("T1").replace("<tr>", '<tr class="adopted">'),
    ],
)
def test_a_row_that_is_not_plain_stays_in_cells(odd):
    html = set_in_lines(table([*[row("&lt;b&gt;")] * 110, odd]))
    assert odd in html
    assert html.count('class="line" colspan="3">&lt;b&gt;') == 110
