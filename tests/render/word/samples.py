"""One of every block and inline, as the engineer's own chapters may bring them."""

import io
from decimal import Decimal

from PIL import Image

from memorial.render.document.blocks import (
    Align,
    Cell,
    Column,
    Facts,
    Heading,
    Landscape,
    Layout,
    Listing,
    Marker,
    Paragraph,
    Picture,
    Role,
    Row,
    RowRole,
    Signature,
    Table,
    Together,
)
from memorial.render.document.document import Document
from memorial.render.document.inlines import (
    Citation,
    LineBreak,
    Number,
    Place,
    Reference,
    Style,
    Styled,
    Symbol,
)
from tests.support import design_of, write_project

#: It goes on from the title, inside `projeto`.
SMALL = """\
  contratante: Prefeitura de Teste
  logotipo: logo.svg
  responsavel: {nome: Ana Souza, crea: "12345"}
  revisoes:
    - {numero: A, data: 02/03/2026, descricao: Emissão inicial}
populacao: {inicial: 1000 hab, metodo: geometrico, taxa: 2 %, horizontes: [20]}
demanda: {per_capita: 150 L/hab.dia}
"""
TYPED = 'a\x00b\x0bc <w:p> & "{ PAGE }" \x13 DDE \x15 \ufffe'
#: Twice as wide as it is tall: its left half red, and a word in its right half.
SVG = (
    b'<svg xmlns="http://www.w3.org/2000/svg" width="40mm" height="20mm" viewBox="0 0 200 100">'
    b'<rect width="100" height="100" fill="#f00"/>'
    b'<text x="105" y="65" font-size="40" font-family="Calibri">ETA</text></svg>'
)
TABLE, PICTURE = Place("Tabela", "1.1", "tabela-1-1"), Place("Figura", "1.1", "figura-1-1")
SECTION = Place("item", "1.1", "item-1-1")


def raster(kind="PNG", size=(300, 100), colour="teal"):
    file = io.BytesIO()
    Image.new("RGB", size, colour).save(file, kind)
    return file.getvalue()


def figure(digits, unit=""):
    return Number(None, Decimal(digits), unit)


def words(text):
    return [Paragraph((text,))]


def sheet(rows, place=None, columns=6):
    heads = [Column(("Trecho",), Align.LEFT)]
    heads += [Column((f"Cota {at}",), group=("Terreno",) * (at < 2)) for at in range(columns)]
    lines = [
        Row(
            [Cell((f"T{row}",)), *(Cell((figure(f"{1000 + row}.{at}5"),)) for at in range(columns))]
        )
        for row in range(rows)
    ]
    return Table(("Planilha",) if place else (), heads, lines, layout=Layout.SHEET, place=place)


def project(folder):
    return write_project(folder, SMALL, logo_svg=SVG.decode())


def document(folder, blocks, draft=False):
    made = Document(design_of(project(folder)), draft=draft)
    made.chapters = blocks
    return made


def chapters():
    styled = [each for style in Style for each in (Styled(style, (style.name,)), " ")]
    cited = Citation((), (" (", Reference(TABLE), ")"))
    inner = Listing(Marker.NUMBER, [words("interno um"), words("interno dois")])
    columns = [
        Column(("Descrição",), Align.LEFT, is_narrow=False),
        Column((Symbol("H_mt"), " ", Styled(Style.UNIT, ("(m)",)))),
        Column(("Situação",), Align.CENTRE),
    ]
    starred = Cell((figure("12.50"), Styled(Style.STAR, ("*",))))
    rows = [Row([Cell((role.name,)), starred, Cell(("—",))], role) for role in RowRole]
    rows += [
        Row([Cell(("Nome comprido " * 20 + "x" * 90,)), Cell((figure("1234567.89", "R$"),))]),
        Row([Cell(("De lado a lado",), 3)]),
    ]
    return [
        Heading(1, ("Apresentação",), Place("Capítulo", "1", "capitulo-1")),
        Heading(2, ("Texto ", Styled(Style.STRONG, ("corrido",))), SECTION),
        Paragraph((*styled, LineBreak(), Symbol("ΔH_máx"), " ", figure("0.00000101", "m²/s"))),
        Paragraph(("Ver ", Reference(PICTURE), " e ", Reference(SECTION), cited, ".")),
        Paragraph((TYPED,), Role.TYPED),
        *(Paragraph((f"Parágrafo {role.name}. " * 8,), role) for role in Role),
        Heading(3, ("Listas",)),
        Listing(Marker.NUMBER, [[*words("terceiro"), *words("e mais"), inner], []], start=3),
        *(Listing(marker, [words(f"{marker.name} um"), words("dois")]) for marker in Marker),
        Heading(4, ("Tabelas",)),
        Table(("Papéis das linhas",), columns, rows, ("* Nota.",), place=TABLE),
        *(Table((), columns, rows[:1], layout=layout) for layout in Layout),
        Facts([(("Vazão",), (figure("5.55", "L/s"),))] * 3, [(("Tubo",), ("PVC",))]),
        Picture(("Vetor",), SVG, "image/svg+xml", 80, 40, PICTURE),
        Picture((), raster("JPEG"), "image/jpeg", 300, 100),
        Landscape([sheet(40, Place("Tabela", "1.2", "tabela-1-2"), columns=20)]),
        Heading(1, ("Conclusão",), Place("Capítulo", "2", "capitulo-2")),
        sheet(2, Place("Tabela", "2.1", "tabela-2-1"), columns=14),
        Together([*words("Fecho."), Signature("fim")]),
    ]
