"""The cost estimate. The expected sums are done here, on the street's quantities."""

import re

import pytest
import xlsxwriter

from memorial.render.materials_csv import csv_files
from tests.materials.bills import BUDGET, street
from tests.support import PROJECTS, design_of, document_of, edit, run, write_project

PRICES = """item;unidade;preço
TUBO PVC PBA DN50 CLASSE 15;m;R$ 20,50
Escavacao de vala;M3;10
Cap DN 50 para PVC PBA;pç;0
Valvula de gaveta DN 60;un;1.400,00
"""
DIRECT = 100 * 20.5 + 58 * 10  # 0,60 × 0,96 × 100 m is 57,6 m³


def words(html):
    return " ".join(re.sub(r"<[^>]+>|&nbsp;", " ", html).split())


def test_what_has_no_price_is_never_zero(tmp_path):
    document = document_of(street(tmp_path, BUDGET, PRICES))
    values, checks = document.design.trace.values, document.design.trace.checks
    assert values["orcamento.total"].value == pytest.approx(DIRECT * 1.25)
    assert values["orcamento.total"].description == "Total parcial, com BDI"
    assert len([id for id in values if re.fullmatch(r"orcamento\.itens\..*\.C", id)]) == 2
    page = words(document.annexes[-1].html)
    assert "Cap DN 50 para PVC PBA un 1 preço zero —" in page
    assert "Berço de areia m³ 6 sem preço —" in page
    assert "um zero na tabela de preços conta como falta de preço" in page
    assert "o preço zero não conta" in checks["orcamento.itens_sem_preco"].note
    assert "Valvula de gaveta DN 60 Válvula de gaveta DN 50" in page
    assert "Total parcial" in document.front
    assert checks["orcamento.itens_sem_preco"].status == "warning"
    assert "«Valvula de gaveta DN 60»" in checks["orcamento.precos_sem_item"].note


def test_supplies_may_have_their_own_bdi(tmp_path):
    document = document_of(street(tmp_path, BUDGET + "  bdi_materiais: 10 %\n", PRICES))
    total = document.design.trace.values["orcamento.total"]
    assert total.value == pytest.approx(2050 * 1.10 + 580 * 1.25)
    assert "Valores auxiliares" not in document.annexes[-1].html


def test_with_no_price_at_all_there_is_no_total(tmp_path):
    document = document_of(street(tmp_path, BUDGET, "item;preço\nOutra coisa;5\n"))
    assert "orcamento.total" not in document.design.trace.values
    assert "não há total" in document.annexes[-1].html


def test_the_exported_list_once_filled_in_prices_everything(tmp_path):
    extra = "materiais: {outros: [{item: '=1+1', unidade: vb, quantidade: 1}]}\n"
    assert run("build", street(tmp_path, extra), "--format", "csv").code == 0
    blank = (tmp_path / "saida" / "materiais.csv").read_bytes()
    head, *rows = blank.decode().splitlines()
    assert rows[-1] == "Outros itens;;'=1+1;vb;1;"
    filled = "\r\n".join([head, *(f"{row}2,00" for row in rows), ""])
    design = design_of(street(tmp_path, extra + BUDGET, filled))
    quantity = sum(float(row.split(";")[4].replace(",", ".")) for row in rows)
    assert design.trace.values["orcamento.total"].value == pytest.approx(quantity * 2 * 1.25)
    assert design.trace.values["orcamento.total"].description == "Total, com BDI"
    assert {check.status for check in design.checks_of(design.units[-1])} == {"ok"}
    assert csv_files(design)["materiais.csv"].decode() == filled


def test_prices_from_a_workbook(tmp_path):
    street(tmp_path, BUDGET.replace(".csv", ".xlsx"))
    with xlsxwriter.Workbook(tmp_path / "precos.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(1, 0, ["Código", "Descrição", "Unid.", "Custo unitário (R$)"])
        sheet.write_row(2, 0, [1234, "Escavação de vala", "m³", 12.345])
    document = document_of(tmp_path)
    assert "1234 Escavação de vala m³ 58 12,345 716,01" in words(document.annexes[-1].html)


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("Berço de areia;t;90", "é medido em m³, e este preço é por «t»"),
        ("Escavação de vala;m³;11", "já aparece na linha 3"),
        ("Berço de areia;m³;-4", "fora do admissível"),
        ("Berço de areia;m³;a cotar", "não é um número"),
    ],
)
def test_bad_prices(tmp_path, row, message):
    ran = run("check", street(tmp_path, BUDGET, f"{PRICES}{row}\n"))
    assert ran.code == 2
    assert ran.err.startswith("precos.csv:6:") and message in " ".join(ran.err.split())


@pytest.mark.parametrize("name", ["loteamento", "vila-modelo"])
def test_the_examples_use_all_their_prices(name):
    document = document_of(PROJECTS / name)
    assert document.design.trace.checks["orcamento.precos_sem_item"].status == "ok"
    assert not any("Valores auxiliares" in annex.html for annex in document.annexes[-2:])


def test_the_cost_of_a_design_that_fails_is_provisional(tmp_path):
    assert "provisória" not in document_of(street(tmp_path, BUDGET, PRICES)).annexes[-1].html
    edit(tmp_path / "projeto.yaml", "30.00 mca", "5 mca")
    assert "Esta estimativa é provisória" in document_of(tmp_path).annexes[-1].html


@pytest.mark.parametrize(
    ("centavos", "lines", "overhead"),
    [("arredondar", (2050.12, 580.58), 657.68), ("truncar", (2050.12, 580.57), 657.67)],
)
def test_money_adds_up_as_it_is_printed(tmp_path, centavos, lines, overhead):
    """100 × 20,50125 is a tie, which goes to the even digit; 58 × 10,00994 is 580,57652."""
    prices = "item;preço\nTubo PVC PBA DN 50 classe 15;20,50125\nEscavação de vala;10,00994\n"
    values = design_of(street(tmp_path, f"{BUDGET}  centavos: {centavos}\n", prices)).trace.values
    costs = [v.value for id, v in values.items() if re.fullmatch(r"orcamento\.itens\..*\.C", id)]
    assert tuple(costs) == lines
    assert values["orcamento.B"].value == overhead
    assert values["orcamento.total"].value == pytest.approx(sum(lines) + overhead, abs=1e-9)


def test_an_endless_quantity_or_price_counts_as_it_is_printed(tmp_path):
    extra = "materiais:\n  outros: [{item: Placa, quantidade: 1/3}]\n"
    folder = street(tmp_path, BUDGET + extra, "item;preço\nPlaca;3333,333333333333\n")
    values = design_of(folder).trace.values
    quantity, price = values["materiais.itens.placa.q"], values["orcamento.itens.placa.preco"]
    assert (quantity.text, price.text) == ("0,3333", "3.333,33")
    assert values["orcamento.itens.placa.C"].value == 1111.00  # 1.110,998889


def test_a_small_quantity_does_not_print_as_zero(tmp_path):
    main = """
    adutoras:
      a:
        {agua: bruta, tipo: gravidade, vazao: 1 L/s, nivel_montante: 102, cota_jusante: 100,
         trechos: [{material: PVC, dn: 50, comprimento: 1 m}],
         ancoragens: [{peca: curva de 11°, pressao: 2 mca}]}
    materiais: {incluir: sim}
    """
    values = design_of(write_project(tmp_path, main)).trace.values
    small = [v for id, v in values.items() if id.startswith("materiais.") and 0 < v.value < 0.005]
    assert {each.symbol for each in small} >= {"V_c", "V_t"}
    assert all(each.printed() > 0 for each in small)
