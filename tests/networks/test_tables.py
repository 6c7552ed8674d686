"""Reading nodes and reaches, and refusing what is no tree."""

import random

import openpyxl
import pytest

from tests.networks.support import network_of, random_tree, write_network
from tests.support import CASES, copy_project, edit, run

LOTS = CASES / "net-lots"


def pressures(folder):
    return {node.name: p.value for node, p in network_of(folder).worst.pressures.items()}


def test_the_order_and_the_direction_of_the_rows_do_not_matter(tmp_path):
    folder = write_network(tmp_path, *random_tree(1, 25))
    expected, draw = pressures(folder), random.Random(1)
    head, *rows = (line.split(";") for line in (folder / "trechos.csv").read_text().splitlines())
    draw.shuffle(rows)
    for row in rows[::2]:
        row[1], row[2] = row[2], row[1]
    (folder / "trechos.csv").write_text("\n".join(";".join(row) for row in (head, *rows)))
    assert pressures(folder) == pytest.approx(expected)


def test_both_tables_may_be_sheets_of_one_workbook(tmp_path):
    folder = copy_project(LOTS, tmp_path, ("nos.csv", "rede.xlsx"), ("trechos.csv", "rede.xlsx"))
    book = openpyxl.Workbook()
    for name, header in (
        ("nos", ["Nó", "Cota do terreno (m)"]),
        ("trechos", ["Trecho", "Nó de montante", "Nó de jusante", "Extensão (m)", "Nº de lotes"]),
    ):
        sheet = book.create_sheet(name)
        sheet.append(header)
        for line in (folder / f"{name}.csv").read_text().splitlines()[1:]:
            cells = line.replace(",", ".").split(";")
            sheet.append([cell if cell.startswith("T") else float(cell) for cell in cells])
    book.save(folder / "rede.xlsx")
    assert pressures(folder) == pressures(LOTS)


@pytest.mark.parametrize(
    ("file", "old", "new", "message"),
    [
        (
            "trechos.csv",
            "T8;",
            "T9;1;3;9;0\nT8;",
            "trechos.csv:9: os trechos T2, T1, T9, T3 fecham",
        ),
        ("trechos.csv", "T8;", "T9;1;2;9;0\nT8;", "trechos.csv:9: os trechos T1, T9 fecham"),
        ("trechos.csv", "T3;4;3", "T3;3;3", "nos.csv:4: o nó «3» não tem caminho"),
        (
            "trechos.csv",
            "T8;",
            "T9;1;1;9;0\nT8;",
            "trechos.csv:9: o trecho «T9» liga o nó «1» a ele",
        ),
        ("trechos.csv", "T3;4;3", "T3;4;33", "trechos.csv:4: o trecho «T3» vai ao nó «33»"),
        ("trechos.csv", "T4;7;4;240;46\n", "", "nós 1, 2, 4, 3; trechos T1, T2, T3."),
        ("trechos.csv", "T3;", "t2;", "trechos.csv:4: o trecho «t2» já aparece na linha 3"),
        ("trechos.csv", ";lotes", ";casas", "falta em «trechos» a coluna «lotes»"),
        (
            "trechos.csv",
            "lotes\nT1;2;1;180;24",
            "lotes;dn\nT1;2;1;180;24;60",
            "trechos.csv:2: não há",
        ),
        ("nos.csv", "9;38,0", "9;38,0\n10;30", "nos.csv:11: o nó «10» não está em nenhum trecho"),
        ("nos.csv", "9;38,0", "9;38,0\n9;30", "nos.csv:11: o nó «9» já aparece na linha 10"),
        ("nos.csv", "cota\n1;31,5", "cota;x;y\n1;31,5;0;0", "nos.csv:3: faltam coordenadas"),
        ("projeto.yaml", "no: 9", "no: 19", "projeto.yaml:19: a tomada está no nó «19»"),
        ("projeto.yaml", "classe: 15", "classe: 16", "projeto.yaml:15: não há tubo desta classe"),
        ("projeto.yaml", "      pressao: 22 mca\n", "", "falta de onde vem a água"),
        ("projeto.yaml", "22 mca", "22 mca\n      nivel: 60", "«nivel» não se aplica aqui"),
        ("projeto.yaml", "pressao: 22 mca", "reservatorio: rel", "«rel» não existe no projeto"),
    ],
)
def test_bad_input_is_named_with_its_row(tmp_path, file, old, new, message):
    edit(copy_project(LOTS, tmp_path) / file, old, new)
    ran = run("check", tmp_path)
    assert ran.code == 2
    assert message in " ".join(ran.err.split())
