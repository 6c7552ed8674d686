"""A firm's letterhead, made with python-docx and given the style ids of a Portuguese Word."""

import io
import zipfile

import docx
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.opc.part import Part
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from docx.shared import Mm, Pt, RGBColor

from tests.render.word.samples import raster

LOGO = raster(colour="darkgreen")
ADDRESS = "https://firma.invalid/"


def _xml(tag, inside="", attributes=""):
    return parse_xml(f"<w:{tag} {nsdecls('w', 'r')} {attributes}>{inside}</w:{tag}>")


def _field(paragraph, code, shown):
    for inside in (
        '<w:fldChar w:fldCharType="begin"/>',
        *(
            f'<w:instrText xml:space="preserve">{each}</w:instrText>'
            for each in (code[:3], code[3:])
        ),
        '<w:fldChar w:fldCharType="separate"/>',
        f"<w:t>{shown}</w:t>",
        '<w:fldChar w:fldCharType="end"/>',
    ):
        paragraph._p.append(_xml("r", inside))


def letterhead(company="Águas do Sertão Engenharia", left=30, own_cover=False):
    document = docx.Document()
    document.add_paragraph("Texto de um relatório antigo.")
    normal, heading = document.styles["Normal"], document.styles["Heading 1"]
    normal.font.name, normal.font.size = "Times New Roman", Pt(12)
    normal.paragraph_format.first_line_indent = Mm(12.5)
    normal.paragraph_format.alignment = WD_ALIGN_PARAGRAPH.JUSTIFY
    heading.font.color.rgb = RGBColor(0x00, 0x64, 0x00)
    heading.element.pPr.get_or_add_numPr().get_or_add_numId().val = 5

    section = document.sections[0]
    section.page_width, section.page_height = Mm(210), Mm(297)
    section.left_margin, section.right_margin, section.top_margin = Mm(left), Mm(25), Mm(35)
    top, foot = section.header.paragraphs[0], section.footer.paragraphs[0]
    top.add_run().add_picture(io.BytesIO(LOGO), Mm(30))
    top.add_run(f"\t\t{company}")
    link = section.footer.part.relate_to(ADDRESS, RELATIONSHIP_TYPE.HYPERLINK, is_external=True)
    foot._p.append(_xml("hyperlink", "<w:r><w:t>Rua das Flores</w:t></w:r>", f'r:id="{link}"'))
    _field(foot, ' INCLUDETEXT "outro.docx" ', ", Fortaleza, p.")
    _field(foot, " PAGE ", "1")
    linked = foot.add_run().add_picture(io.BytesIO(LOGO), Mm(5))._inline
    [blip] = linked.xpath(".//a:blip")
    blip.link = section.footer.part.relate_to(ADDRESS, RELATIONSHIP_TYPE.IMAGE, is_external=True)
    blip.embed = None
    if own_cover:
        section.different_first_page_header_footer = True
        section.first_page_header.paragraphs[0].text = "Só na capa"

    macros = Part(PackURI("/word/vbaProject.bin"), "application/vnd.ms-office.vbaProject", b"VBA")
    document.part.relate_to(
        macros, "http://schemas.microsoft.com/office/2006/relationships/vbaProject"
    )
    document.save(file := io.BytesIO())
    return retyped(file.getvalue(), b'"Heading1"', b'"Ttulo1"')


def retyped(data, old, new):
    with zipfile.ZipFile(io.BytesIO(data)) as source:
        files = {name: source.read(name) for name in source.namelist()}
    assert any(old in each for each in files.values())
    with zipfile.ZipFile(file := io.BytesIO(), "w") as target:
        for name, content in files.items():
            target.writestr(name, content.replace(old, new))
    return file.getvalue()
