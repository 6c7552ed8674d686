"""projeto.yaml as people type it, and the limits on it."""

import datetime

import pytest

from memorial import InputError, build, load
from tests.support import HEAD, PROJECTS, copy_project, design_of

CIPOADA = (PROJECTS / "cipoada" / "projeto.yaml").read_text(encoding="utf-8")


def read(folder, content, name="projeto.yaml"):
    (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return load(folder)


SAME = {
    **{code: CIPOADA.encode(code) for code in ("utf-8-sig", "utf-16", "utf-16-le", "cp1252")},
    "CRLF": CIPOADA.replace("\n", "\r\n"),
    "CR": CIPOADA.replace("\n", "\r"),
    "pasted from a page": CIPOADA.replace("  ", "\u00a0 ").replace("taxa", "\u200btaxa"),
    "decimal points": CIPOADA.replace("1.803,40", "1803.40").replace("93,68", "93.68"),
    "other units": CIPOADA.replace("383,94 m", "0,38394 km").replace("60 mca", "6 kgf/cm2"),
    "keys with accents": CIPOADA.replace("nivel_montante", "Nível montante"),
    "a mixed fraction": CIPOADA.replace("2,5 cv", "2 1/2 cv"),
    "in words": CIPOADA.replace("[10, 20]", "10 e 20").replace("16 h", "16 horas por dia"),
    "in brackets": CIPOADA.replace("[10, 20]", "[10,20]"),
}


@pytest.mark.parametrize("form", SAME)
def test_the_same_project_in_another_form(tmp_path, form):
    assert read(tmp_path, SAME[form]).fingerprint == load(PROJECTS / "cipoada").fingerprint


@pytest.mark.parametrize("name", ["projeto.yaml.txt", "projeto.yml", "Projeto.YAML"])
def test_the_names_that_notepad_gives(tmp_path, name):
    assert read(tmp_path, HEAD, name).spec.identity.title == "Teste"


@pytest.mark.parametrize(
    "typed",
    ["10/06/2026", "10/6/26", "10.06.2026", "10 de junho de 2026", "2026-06-10", "10-jun-26"],
)
def test_dates_as_brazilians_write_them(tmp_path, typed):
    date = read(tmp_path, f"{HEAD}  data: {typed}\n").spec.identity.date
    assert date == datetime.date(2026, 6, 10)


@pytest.mark.parametrize("typed", ["junho de 2026", "Junho/2026", "06/2026"])
def test_a_date_without_a_day_is_printed_without_one(tmp_path, typed):
    read(tmp_path, f"{HEAD}  data: {typed}\n")
    (page,) = build(tmp_path, formats="html")
    text = page.read_text(encoding="utf-8")
    assert "· 06/2026" in text and "01/06/2026" not in text


def test_a_copy_that_notepad_saved_beside_the_spec_is_not_passed_over(tmp_path):
    read(tmp_path, HEAD)
    with pytest.raises(InputError, match=r"«projeto\.yaml» e «projeto\.yaml\.txt»"):
        read(tmp_path, HEAD, "projeto.yaml.txt")


def lines_blamed(folder, edits):
    with pytest.raises(InputError) as caught:
        design_of(copy_project(PROJECTS / "cipoada", folder, *edits.items()))
    lines = (folder / "projeto.yaml").read_text(encoding="utf-8").split("\n")
    return [lines[each.where.line - 1].strip() for each in caught.value.problems]


def test_a_bad_value_does_not_hide_what_is_wrong_between_other_keys(tmp_path):
    edits = {"100 L/hab.dia": "{10: 100}", "nivel_montante": "# ", "383,94 m": "383,94 L/s"}
    assert lines_blamed(tmp_path, edits) == [
        "per_capita: {10: 100}",
        "aab:",
        "comprimento: 383,94 L/s",
    ]


def test_slips_of_syntax_come_at_once_each_on_its_own_line(tmp_path):
    edits = {
        "  uf: CE": "  uf: |\n    Obs:texto livre",
        "per_capita: 100": "per_capita:100",
        "k2: 1,5": "k2 = 1,5",
        "origem: ": "origem: Poço: ",
        "- material: PVC": "-material: PVC",
    }
    assert lines_blamed(tmp_path, edits) == [
        "per_capita:100 L/hab.dia",
        "k2 = 1,5",
        "origem: Poço: Captação",
        "-material: PVC",
    ]


@pytest.mark.parametrize("typed", ["no", "0012", "2.538", "1e3", "2026-01-01", "12:30"])
def test_yaml_does_not_decide_what_a_text_means(tmp_path, typed):
    assert read(tmp_path, f"{HEAD}  localidade: {typed}\n").spec.identity.locality == typed


LAUGHS = "a0: &a0 [x, x, x, x, x, x, x, x, x]\n" + "".join(
    f"a{n}: &a{n} [{', '.join([f'*a{n - 1}'] * 9)}]\n" for n in range(1, 12)
)
REFUSED = {
    "Escreva 1803 ou 1,803": CIPOADA.replace("1.803,40", "1.803"),
    "«.nan» não é um número": CIPOADA.replace("93,68 m", ".nan"),
    "«inf» não é um número": CIPOADA.replace("93,68 m", "inf"),
    "ordem de grandeza absurda": CIPOADA.replace("1.803,40", "1e300"),
    "falta a unidade": CIPOADA.replace("60 mca", "60"),
    "não é uma data": CIPOADA.replace("10/06/2026", "31/02/2026"),
    "já aparece na linha": CIPOADA.replace("  k2:", "  k1:"),
    "tabulação": CIPOADA.replace("  k2:", "\tk2:"),
    "caractere de controle": HEAD + '  localidade: "C:\\bairro"\n',
    "Atualize o programa": CIPOADA.replace("formato: 1", "formato: 2"),
    "de 1 a 12 itens": CIPOADA.replace("[10, 20]", str(list(range(1, 50)))),
    "no máximo 100 anos": CIPOADA.replace("[10, 20]", "[1000]"),
    "níveis de aninhamento": HEAD + "x: " + "[" * 5000,
    "100.000 itens": HEAD + LAUGHS,
    "limite de 2 MB": HEAD + "#" * 2_000_000,
    "Escreva 12000 ou 12": CIPOADA.replace("1708 hab", "12,000 hab"),
    "«16/24» tem dois números": CIPOADA.replace("16 h", "16/24"),
    "seria comentário": HEAD + "  localidade: Poço #2\n",
    "começa por «!»": HEAD + "  localidade: !Novo Oriente\n",
    "Ela é de «demanda»": CIPOADA.replace("  k2:", "k2:"),
    "falta uma linha com um identificador": CIPOADA.replace("  aab:\n", ""),
    "está vazio": "# nada\n",
    "não é um texto legível": bytes(range(256)) + b"\0",
}


@pytest.mark.parametrize("words", REFUSED)
def test_what_cannot_be_read_is_named_with_its_line(tmp_path, words):
    with pytest.raises(InputError, match=rf"projeto\.yaml:\d+: .*{words}"):
        read(tmp_path, REFUSED[words])
