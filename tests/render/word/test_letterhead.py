"""A firm's own .docx in the `--templates` folder."""

import io

import docx
import pytest
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls

from memorial.problems import InputError
from memorial.render.word import word_bytes
from tests.render.word import firms, samples
from tests.render.word.reading import Docx, find, text

MILLIMETRE, EMU_IN_A_MILLIMETRE = 1440 / 25.4, 36000


@pytest.fixture(scope="module")
def document(tmp_path_factory):
    made = samples.document(tmp_path_factory.mktemp("project"), samples.chapters())
    made.annexes = []
    return made


def dressed(document, folder, data, name="timbrado.docx"):
    (folder / name).write_bytes(data)
    return Docx(word_bytes(document, folder))


@pytest.fixture(scope="module")
def word(document, tmp_path_factory):
    return dressed(document, tmp_path_factory.mktemp("firm"), firms.letterhead())


def landscape_header(word):
    return word.running("header")[find(word.body, ".//w:pgSz/@w:orient").index("landscape")]


def test_it_is_sound(word):
    assert list(word.faults()) == []
    assert set(find(word.styles, "//w:lang/@w:val")) == {"pt-BR"}


def test_their_styles_win_under_their_own_ids_but_number_no_heading(word):
    [heading] = find(word.styles, "w:style[w:name/@w:val='heading 1']")
    assert find(heading, "@w:styleId | w:rPr/w:color/@w:val") == ["Ttulo1", "006400"]
    titles = [*word.styled("heading 1"), *word.styled("TOC Heading")]
    assert [find(each, ".//w:numId/@w:val") for each in titles] == [["0"]] * 5
    assert word.styled("Parecer")
    assert "word/theme/theme1.xml" in word.files


def test_every_section_has_their_margins_and_letterhead(word):
    margins = find(word.body, ".//w:pgMar/@w:left")
    assert set(margins) == {str(round(30 * MILLIMETRE))}
    assert len(word.running("header")) == len(margins)
    assert all(text(each) == "Águas do Sertão Engenharia" for each in word.running("header"))
    assert all(find(each, "//a:blip/@r:embed") for each in word.running("header"))
    assert firms.LOGO in word.files.values()


def test_their_footer_follows_the_fingerprint_and_the_sheet(word, document):
    for footer in word.running("footer")[1:]:
        ours, theirs = map(text, footer)
        assert f"Dados {document.design.project.fingerprint}Folha" in ours
        assert theirs == "Rua das Flores, Fortaleza, p.1"
        assert "".join(find(footer, "//w:instrText/text()")).split() == ["PAGE", "PAGE"]


def test_their_text_links_and_macros_stay_behind(word):
    whole = b"".join([*word.files.values(), *map(str.encode, word.files)])
    for gone in ("relatório antigo", firms.ADDRESS, "External", "outro.docx", "vbaProject"):
        assert gone.encode() not in whole


def test_on_a_landscape_sheet_their_tab_stops_spread(word):
    """python-docx's header has its right stop at 9360; the text goes from 155 to 242 mm."""
    [stop] = find(landscape_header(word), "//w:tab[@w:val='right']/@w:pos")
    assert int(stop) == pytest.approx(9360 * 242 / 155, abs=3)


@pytest.mark.parametrize(
    ("drawn", "turned"),
    [
        ((170, 10, 30, 10), (257, 10, 30, 10)),
        ((10, 280, 30, 10), (10, 193, 30, 10)),
        ((0, 0, 210, 297), (0, 0, 148, 210)),
    ],
)
def test_a_floating_picture_stays_on_a_landscape_sheet(document, tmp_path, drawn, turned):
    """From the left, from the top, width and height, in millimetres."""
    firm = docx.Document(io.BytesIO(firms.letterhead()))
    [inline] = firm.sections[0].header._element.xpath(".//wp:inline")
    left, top, inline.extent.cx, inline.extent.cy = (each * EMU_IN_A_MILLIMETRE for each in drawn)
    inline.tag = inline.tag.replace("inline", "anchor")
    for axis, offset in (("V", top), ("H", left)):
        at = f'{nsdecls("wp")} relativeFrom="page"><wp:posOffset>{offset}</wp:posOffset>'
        inline.insert(0, parse_xml(f"<wp:position{axis} {at}</wp:position{axis}>"))
    firm.save(file := io.BytesIO())
    header = landscape_header(dressed(document, tmp_path, file.getvalue()))
    found = find(header, "//wp:posOffset/text() | //wp:extent/@*")
    assert tuple(round(int(each) / EMU_IN_A_MILLIMETRE) for each in found) == turned


def test_a_dotx_serves_and_its_first_page_is_the_covers(document, tmp_path):
    data = firms.retyped(firms.letterhead(own_cover=True), b"document.main", b"template.main")
    (tmp_path / "~$mbrado.dotx").write_bytes(b"\x03Ana")
    word = dressed(document, tmp_path, data, "Timbrado.DOTX")
    cover, second, *_ = map(text, word.running("header"))
    assert (cover, second) == ("Só na capa", "Águas do Sertão Engenharia")
    assert b"template.main" not in word.files["[Content_Types].xml"]


def test_an_earlier_draft_as_the_model_brings_none_of_its_own_marks(document, tmp_path, sampler):
    word = dressed(document, tmp_path, sampler.data)
    assert list(word.faults()) == []
    assert not any(b"MINUTA" in each for each in word.files.values())
    assert text(word.running("header")[1]).endswith("Revisões e sumário")
    assert text(word.running("footer")[1]).count("Dados") == 1


def test_one_with_no_header_gets_ours(document, tmp_path):
    docx.Document().save(file := io.BytesIO())
    word = dressed(document, tmp_path, file.getvalue())
    assert "MEMORIAL DE CÁLCULO" in text(word.running("header")[1])
    assert list(word.faults()) == []


@pytest.mark.parametrize(
    ("made", "told"),
    [
        (lambda: b"", "não é um documento do Word legível"),
        (lambda: firms.letterhead()[:9000], "não é um documento do Word legível"),
        (lambda: firms.retyped(firms.letterhead(), b"</w:hdr>", b""), "está danificado"),
        (lambda: firms.letterhead(left=90), "as margens deste modelo deixam pouco espaço"),
    ],
)
def test_one_that_cannot_serve_is_refused(document, tmp_path, made, told):
    with pytest.raises(InputError, match=f"timbrado.docx.*{told}"):
        dressed(document, tmp_path, made())


def test_two_are_refused(document, tmp_path):
    (tmp_path / "antigo.docx").write_bytes(b"")
    with pytest.raises(InputError, match=r"«antigo\.docx», «timbrado\.docx»\. Deixe só um"):
        dressed(document, tmp_path, b"")
