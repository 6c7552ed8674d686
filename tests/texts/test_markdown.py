"""What is typed, against what is printed. The expected words are the typed ones."""

import pytest

from memorial.render.document.blocks import Align, Heading, Landscape, Listing, Paragraph, Table
from memorial.render.document.inlines import Style, Styled
from tests.support import design_of
from tests.texts.kit import blocks_of, notes, printed, refusal, with_text, words


@pytest.mark.parametrize(
    "line",
    [
        "1985. Nesse ano foi aberto o poço.",
        "São 2 * 3 * 4 m, ou 2*3*4, e Q_m = K1*K2*Q_d, com D**2 e L**3.",
        "A caixa d`água e a lâmina d`água.",
        "Valor (*) e outro (*).",
        "> 10 mca",
        ">= 0,6 m/s",
        "+ 5 % de perdas",
        "#200 é a peneira",
        r"Em \\servidor\obras\..\2026 e C:\Obra",
        r"Em C:\Projetos\_obra e D:\_a_\Meus projetos\#1\(velho)\-b.dwg",
        r"Em \\servidor\_obras, em ..\_a ou em obras\2026\_final",
        "<b>poço</b> &amp; <!-- rever --> <https://a.example>",
        "{{ 6*7 }}, {{aab.20.Hmt}}, {% if a*b*c %} e {# nota #}",
        "{a definir}, {1; 2}, {x}, {}, {etc.}, Q_{max} e \\frac{Hmt}{PN}",
        "[1]: https://a.example/norma",
        "v[1](t), ~~isto~~ e ![sem][arquivo]",
        "Nome: ________ Data: ________",
        "________________",
    ],
)
def test_a_line_keeps_every_character(tmp_path, line):
    assert printed(with_text(tmp_path, f"# T\n\n{line}\n")) == ["T", line]


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("\tRecuado, com **força**.", ["Recuado, com força."]),
        ("Veja [a norma](https://a.example/n_1).", ["Veja a norma (https://a.example/n_1)."]),
        ("Uma linha\n---\nOutra", ["Uma linha", "Outra"]),
        (r"Em **C:\_obra\** há \*um\* e \_dois\_", ["Em C:\\_obra\\ há *um* e _dois_"]),
        (r"Em C:\Obra há \_um, per\_capita", [r"Em C:\Obra há _um, per_capita"]),
        ("Uma frase\nem duas linhas.", ["Uma frase em duas linhas."]),
        ("Colado do Word.\nOutro parágrafo.", ["Colado do Word.", "Outro parágrafo."]),
        ("Regras:\na) uma;\nb) outra.", ["Regras:", "a) uma;", "b) outra."]),
        ("Município: Russas\nEstado: Ceará", ["Município: Russas", "Estado: Ceará"]),
        ("\\{aab.20.Hmt} e `{aab.20.Hmt}`", ["{aab.20.Hmt} e {aab.20.Hmt}"]),
        ("```Q = 3\n# não é título\n```", ["Q = 3 # não é título"]),
        ("•\tum\n\uf0b7\tdois\n- > 5 m", ["um", "dois", "> 5 m"]),
    ],
)
def test_marks_are_read(tmp_path, typed, expected):
    assert printed(with_text(tmp_path, f"# T\n{typed}\n"))[1:] == expected


def test_no_break_spaces_stay_only_by_a_figure(tmp_path):
    (paragraph,) = blocks_of(with_text(tmp_path, "Um\xa0tubo de 6\xa0m"), Paragraph)
    assert paragraph.text == ("Um tubo de 6\xa0m",)


def test_emphasis(tmp_path):
    (paragraph,) = blocks_of(with_text(tmp_path, "**a** e _b_"), Paragraph)
    assert paragraph.text == (Styled(Style.STRONG, ("a",)), " e ", Styled(Style.EMPHASIS, ("b",)))


@pytest.mark.parametrize(
    ("typed", "numbers"),
    [
        ("1. a\n1. b\n1. c", [1, 2, 3]),
        ("3. a\n4. b\n9. c", [3, 4, 9]),
        ("2. a\n2. b", [2, 2]),
        ("1. a\n3. b\n7. c", [1, 3, 7]),
    ],
)
def test_items_keep_their_numbers(tmp_path, typed, numbers):
    lists = blocks_of(with_text(tmp_path, typed), Listing)
    assert [each.start + n for each in lists for n in range(len(each.items))] == numbers


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("# A\n## B\n### C\n## D\n# E\n### F", "1 A|1.1 B|1.1.1 C|1.2 D|2 E|2.1 F"),
        ("## A\n### B\n## C", "1 A|1.1 B|2 C"),
        ("Sem título.", "1 Memorial descritivo"),
        ("Antes.\n\n# A", "1 A"),
        ("#Água\n##Poço", "1 Água|1.1 Poço"),
        ("# 1.0 A\n## 1.1. B\n#2 – C\n# 03 D", "1 A|1.1 B|2 C|3 D"),
        ("# 7 Lagoas\n# 10 - 20 anos\n# 2024", "1 7 Lagoas|2 10 - 20 anos|3 2024"),
        ("# 2.500 habitantes\n# 2 bombas", "1 2.500 habitantes|2 2 bombas"),
    ],
)
def test_titles_are_numbered(tmp_path, typed, expected):
    headings = blocks_of(with_text(tmp_path, typed), Heading)
    assert "|".join(f"{each.place.number} {words(each.title)}" for each in headings) == expected
    assert notes(tmp_path) == []


def test_a_title_that_changes_its_number_is_told(tmp_path):
    (note,) = notes(with_text(tmp_path, "# 1. A\n\n# 4. B"))
    assert note.startswith("descritivo.md:3: ")
    assert "número 4, mas pela ordem sai como 2" in note


def test_files_are_read_on(tmp_path):
    with_text(tmp_path, "# A", r"[descritivo.md, mais\parte é.txt]", **{"mais/parte é.txt": "## B"})
    assert [each.place.number for each in blocks_of(tmp_path, Heading)] == ["1", "1.1"]


@pytest.mark.parametrize(
    "typed",
    [
        "Tabela: Cotas\n| Ponto | Cota |\n|--|--|\n| P1 | 9,5 m |\nFonte: campo.",
        "Ponto | Cota\n-|-\nP1 | 9,5 m\n\nTabela: Cotas\n\nFonte: campo.",
        "**Tabela: Cotas**\nPonto\tCota\nP1\t9,5 m\n\nFonte: campo.",
    ],
)
def test_a_table(tmp_path, typed):
    (table,) = blocks_of(with_text(tmp_path, f"# A\n# B\n{typed}"), Table)
    assert printed(tmp_path)[2:] == ["Cotas", "Fonte: campo.", "Ponto", "Cota", "P1", "9,5 m"]
    assert table.place.label == "Tabela 2.1"
    assert [column.align for column in table.columns] == [Align.LEFT, Align.RIGHT]


def test_captions_under_their_tables_keep_their_own_numbers(tmp_path):
    text = "a|b\n-|-\n\nQuadro 7 – Um\n\nc|d\n-|-\n\nQuadro 8 – Dois"
    tables = blocks_of(with_text(tmp_path, text), Table)
    found = [(words(t.columns[0].heading), t.place.label, words(t.caption)) for t in tables]
    assert found == [("a", "Quadro 7", "Um"), ("c", "Quadro 8", "Dois")]


def wide(columns):
    return "\n".join("|".join([cell] * columns) for cell in ("a", "-", "112.345,67"))


def test_a_wide_table_lies_down(tmp_path):
    assert len(blocks_of(with_text(tmp_path, f"{wide(5)}\n\n{wide(11)}"), Landscape)) == 1


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("a|b\n-|-\n1|2\n1|2|3", "descritivo.md:4: esta linha tem mais células"),
        ("x\n\n|a|b|\n|1|2|", "descritivo.md:3: a tabela precisa"),
        (wide(20), "descritivo.md:1: a tabela não cabe"),
        ("x\n\n```\n{aab.20.Hmt}", "descritivo.md:3: falta a linha «```»"),
        ("> " * 40 + "x", "descritivo.md:1: há listas ou citações demais"),
        ("x\n\n#\n", "descritivo.md:3: falta o título"),
        ("x\ny\x07", "descritivo.md:2: há um caractere de controle"),
        ("Um texto\ncom um nulo.\0", "descritivo.md:2: o arquivo não é um texto legível"),
        (" \r\n", "projeto.yaml:26: «descritivo.md» está vazio"),
        (b"PK\x03\x04word/", "projeto.yaml:26: «descritivo.md» é um documento do Word"),
        ("{\\rtf1 x}", "é um documento do Word"),
        ("x " * 250_001, "limite de 500.000"),
    ],
    ids=range(12),
)
def test_refusals(tmp_path, text, said):
    assert said in refusal(with_text(tmp_path, text))


def test_the_same_file_twice(tmp_path):
    assert "repete o texto" in refusal(with_text(tmp_path, "x", "[descritivo.md, ./descritivo.md]"))


def test_the_encoding_changes_nothing(tmp_path):
    text, found = "# Captação\n\n• “Poço” – {aab.20.Qau em m³/h}\n", set()
    for encoding in ("utf-8", "utf-8-sig", "utf-16", "cp1252"):
        with_text(
            tmp_path, text.replace("\n", "\r\n" if "-8" not in encoding else "\n").encode(encoding)
        )
        assert printed(tmp_path) == ["Captação", "“Poço” – 19,99 m³/h"]
        found.add(design_of(tmp_path).project.fingerprint)
    assert len(found) == 1


def captioned(*captions):
    return "\n\n".join(f"{each}\n\na|b\n-|-" for each in captions)


@pytest.mark.parametrize(
    ("captions", "numbers"),
    [
        (["Tabela: a", "Tabela 1.1 – b", "Tabela: c"], ["1.2", "1.1", "1.3"]),
        (["Tabela: a", "Tabela 7 B", "Tabela: c"], ["1.1", "7", "1.2"]),
        (["Quadro 1.1 – a", "Tabela: b", "**Tabela 3** – c"], ["1.1", "1.1", "3"]),
    ],
)
def test_an_automatic_number_is_no_typed_one_and_skips_none(tmp_path, captions, numbers):
    tables = blocks_of(with_text(tmp_path, captioned(*captions)), Table)
    assert [each.place.number for each in tables] == numbers
    assert [words(each.caption).lower() for each in tables] == ["a", "b", "c"]
    assert notes(tmp_path) == []


def test_a_number_typed_twice_is_told(tmp_path):
    (note,) = notes(with_text(tmp_path, captioned("Tabela 1 – a", "Tabela 01")))
    assert note.startswith("descritivo.md:6: atenção, «Tabela 01» já é a legenda da linha 1 de")


def test_a_line_over_a_rule_is_no_title(tmp_path):
    assert len(blocks_of(with_text(tmp_path, "# T\n\nUma linha\n---\n"), Heading)) == 1


def test_deeper_titles_are_headings_with_no_number(tmp_path):
    headings = blocks_of(with_text(tmp_path, "# A\n## B\n### C\n#### D\n##### E"), Heading)
    assert [(each.level, each.place) for each in headings[3:]] == [(4, None)] * 2
