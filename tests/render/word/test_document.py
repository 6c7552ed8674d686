"""What is in memorial.docx, held to ECMA-376 and to what Word does with fields."""

import io
import re
import time
import zipfile
from collections import Counter
from dataclasses import replace

import docx
import pytest
from PIL import Image

from memorial.problems import InputError
from memorial.render.document.blocks import Figure, Heading, Picture, every
from memorial.render.document.inlines import Symbol
from memorial.render.word import word_bytes
from tests.render.word import samples
from tests.render.word.reading import Docx, find, text

EMU_IN_AN_INCH = 914400


@pytest.fixture(params=["cipoada_word", "sampler"])
def either(request):
    return request.getfixturevalue(request.param)


def table_with(word, words):
    return find(word.body, f"w:tbl[.//w:t='{words}']")[0]


def test_nothing_would_make_word_repair_it(either):
    assert list(either.faults()) == []
    assert all(re.fullmatch(r"_[A-Za-z0-9]{1,39}", name) for name in either.bookmarks())
    assert docx.Document(io.BytesIO(either.data)).core_properties.language == "pt-BR"
    assert set(find(either.styles, "//w:lang/@w:val")) == {"pt-BR"}


def test_it_names_only_fonts_that_windows_has(either):
    fonts = {font for part in either.parts.values() for font in find(part, "//w:rFonts/@*")}
    assert fonts == {"Arial", "Times New Roman", "Cambria Math", "Courier New"}


def test_it_holds_no_clock(either):
    entries = zipfile.ZipFile(io.BytesIO(either.data)).infolist()
    assert {(each.date_time, each.create_system) for each in entries} == {
        ((1980, 1, 1, 0, 0, 0), 0)
    }
    assert b"dcterms" not in either.files["docProps/core.xml"]


def test_updating_the_fields_changes_no_number(either):
    counts, marked, seen = Counter(), either.bookmarks(), Counter()
    for (kind, name, *switches), shown in either.fields():
        seen[kind] += 1
        if kind == "SEQ":
            counts[name] = int(switches[-1]) if "\\r" in switches else counts[name] + 1
            assert shown == str(counts[name])
        elif kind == "REF":
            assert shown == marked[name]
    assert set(counts) == {"Tabela", "Figura", "Equação"}
    assert seen.keys() == {"SEQ", "REF", "PAGEREF", "TOC"}


def test_the_contents_list_the_headings_that_word_would_and_guess_no_page(either):
    headings = [*either.styled("heading 1"), *either.styled("heading 2")]
    marked, listed = either.bookmarks(), []
    for link in find(either.body, ".//w:hyperlink"):
        title = "".join(map(text, find(link, "w:r[following-sibling::w:r/w:tab]")))
        assert marked[find(link, "@w:anchor")[0]] == title
        assert re.fullmatch(
            r"[A-Z]-1" if "Anexo" in title else r"([A-Z]-|a seguir)?", text(link)[len(title) :]
        )
        listed.append(title)
    assert sorted(listed) == sorted(map(text, headings))


def test_headings_have_words_own_styles(sampler):
    titles = "1\u2002Apresentação", "1.1\u2002Texto corrido", "Listas", "Tabelas"
    for level, title in enumerate(titles, 1):
        assert title in map(text, sampler.styled(f"heading {level}"))
    assert not find(sampler.styles, "w:style[starts-with(w:name/@w:val, 'heading')]/@w:customStyle")


def test_each_annex_counts_its_own_sheets(cipoada_word):
    sections = find(cipoada_word.body, ".//w:sectPr")
    restarts = [bool(find(each, "w:pgNumType[@w:start=1]")) for each in sections]
    assert restarts == [True, False, False, True, True, True]
    cover, *footers = map(text, cipoada_word.running("footer"))
    assert cover == ""
    assert re.fullmatch(r"Revisão 0 · 10/06/2026 · Dados \w{4}-\w{4}Folha B-", footers[3])
    assert "Anexo B – Adutora" in text(cipoada_word.running("header")[4])


def test_only_a_draft_is_marked_and_on_every_sheet(sampler, cipoada_word):
    assert all(find(each, "//*[@string='MINUTA']") for each in sampler.running("header"))
    assert all("MINUTA" in text(each) for each in sampler.running("footer"))
    assert not any(b"MINUTA" in each for each in cipoada_word.files.values())


def test_tables_and_pictures_fit_the_margins_of_their_section(either):
    for block in find(either.body, "w:tbl | w:p[.//wp:extent]"):
        [paper] = find(block, "(.//w:sectPr | following::w:sectPr)[1]")
        room = find(paper, "w:pgSz/@w:w - w:pgMar/@w:left - w:pgMar/@w:right")
        assert (
            0 < find(block, "sum(w:tblGrid/*/@w:w) + sum(.//wp:extent/@cx) div 635") <= room + 0.01
        )


def test_a_long_table_repeats_its_head_and_strands_no_row(sampler):
    table = table_with(sampler, "T39")
    rows = find(table, "w:tr")
    assert find(table, "following::w:pgSz[1]/@w:orient") == ["landscape"]
    assert [bool(find(row, "w:trPr/w:tblHeader")) for row in rows] == [True] * 2 + [False] * 40
    assert all(find(row, "w:trPr/w:cantSplit") for row in rows)
    kept = [index for index, row in enumerate(rows) if find(row, ".//w:keepNext")]
    assert kept == [0, 1, 2, 3, 39, 40]
    assert all(find(each, "w:pPr/w:keepNext") for each in sampler.styled("caption"))


def test_a_table_of_thousands_of_rows_takes_seconds(tmp_path):
    document = samples.document(tmp_path, [Heading(1, ("Rede",)), samples.sheet(3000, columns=5)])
    start = time.process_time()
    data = word_bytes(document)
    assert time.process_time() - start < 20
    assert len(find(table_with(Docx(data), "T2999"), "w:tr")) == 3002


def test_each_list_counts_from_its_own_start(sampler):
    numbering, counts, labels = sampler.parts["word/numbering.xml"], {}, []
    for item in sampler.styled("List Number"):
        [key], [level] = find(item, ".//w:numId/@w:val"), find(item, ".//w:ilvl/@w:val")
        shape = f"w:abstractNum[@w:abstractNumId=../w:num[@w:numId={key}]/w:abstractNumId/@w:val]"
        [start] = find(numbering, f"{shape}/w:lvl[@w:ilvl={level}]/w:start/@w:val")
        counts[key] = counts.get(key, int(start) - 1) + 1
        labels.append("  " * int(level) + str(counts[key]))
    assert labels == ["3", "  1", "  2", "4", "1", "2", "1", "2"]


def test_typed_text_stays_text(sampler):
    assert 'ab c <w:p> & "{ PAGE }"  DDE  ' in map(text, sampler.styled("Body Text"))


def pictures(word):
    for drawing in find(word.body, ".//wp:inline"):
        data = word.files[word.related()[find(drawing, ".//a:blip/@r:embed")[0]]]
        inches = find(drawing, "number(wp:extent/@cx)") / EMU_IN_AN_INCH
        yield find(drawing, "string(wp:docPr/@descr)"), Image.open(io.BytesIO(data)), inches


def test_figures_are_sharp_and_described(cipoada_word):
    found = list(pictures(cipoada_word))
    assert "Evolução da população" in [words for words, _, _ in found]
    assert all(words and image.width / inches >= 299.9 for words, image, inches in found)


@pytest.mark.parametrize("name", ["Logotipo", "Vetor"])
def test_an_svg_is_drawn_with_its_lettering(sampler, name):
    [(image, inches)] = [rest for words, *rest in pictures(sampler) if words == name]
    width, height = image.size
    assert width / inches >= 300
    assert width == pytest.approx(2 * height, rel=0.01)
    assert image.getpixel((width // 4, height // 2)) == (255, 0, 0, 255)
    assert image.crop((width // 2 + 9, 0, width, height)).getchannel("A").getbbox()


def test_an_svg_that_cannot_be_drawn_is_named(tmp_path):
    flat = samples.SVG.replace(b'width="40mm"', b'width="0"')
    picture = Picture(("Planta",), flat, "image/svg+xml", 80, 40, samples.PICTURE)
    with pytest.raises(InputError, match=r"Figura 1\.1.*Exporte a imagem como PNG"):
        word_bytes(samples.document(tmp_path, [picture]))


def test_the_signature_has_what_is_given_and_lines_for_the_rest(sampler, cipoada_word):
    def rows(word):
        return [text(row) for row in find(word.body, "w:tbl[1]/w:tr")]

    role = "Responsável técnico"
    assert rows(sampler) == ["", "Ana Souza", role, "CREA n.º 12345", "Título:", "ART n.º"]
    assert rows(cipoada_word) == ["", role, "Nome:", "Título:", "CREA n.º", "ART n.º"]
    assert len(find(cipoada_word.body, f"w:tbl[.//w:t='{role}']")) == 4


def test_the_chapters_run_on_from_sheet_1_after_roman_ones_as_in_the_pdf(sampler):
    counts = [find(each, "@w:*") for each in find(sampler.body, ".//w:pgNumType")]
    assert counts[:3] == [["lowerRoman", "1"], ["lowerRoman"], ["lowerRoman"]]
    assert counts[3:] == [["decimal", "1"], ["decimal"], ["decimal"], ["decimal", "1"]]
    assert all(
        text(each).endswith("Memorial descritivo") for each in sampler.running("header")[3:6]
    )


def test_a_figure_with_no_number_keeps_its_caption(tmp_path):
    document = samples.document(tmp_path, [])
    chart = next(each for each in every(document.annexes[0].blocks) if isinstance(each, Figure))
    document.chapters = [replace(chart, caption=("Esquema",), place=None)]
    assert "Esquema" in map(text, Docx(word_bytes(document)).styled("caption"))


def test_no_figure_unit_or_symbol_takes_a_styles_capitals(tmp_path):
    typed = " ou 20 m³/h de água, com 2 mg/L e/ou 150mm, para 9 casas (kW) e η "
    title = "Vazão de ", samples.figure("5.55", "L/s"), typed, Symbol("q")
    word = Docx(word_bytes(samples.document(tmp_path, [Heading(2, title, samples.SECTION)])))
    exact = ".//w:r[w:rPr[w:caps/@w:val=0 and w:smallCaps/@w:val=0]]"
    in_heading, in_contents = (find(word.styled(name)[0], exact) for name in ("heading 2", "toc 2"))
    units = ["m³/h", "mg/L", "mm", "kW", "η"]
    assert list(map(text, in_heading)) == ["5,55\xa0L/s", *units, "q"]
    assert list(map(text, in_contents)) == ["L/s", *units]
    assert not find(word.body, ".//m:r[not(w:rPr/w:caps/@w:val=0)]")
