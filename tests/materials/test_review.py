"""Explain, diff and the workbook on a network, with its list and its cost."""

import io
import subprocess

import openpyxl
import pytest

from memorial.render.workbook import workbook_bytes
from tests.materials.bills import BUDGET, street
from tests.support import design_of, edit, program, run

PRICES = "item;preço\nTubo PVC PBA DN 50 classe 15;20,50\nEscavação de vala;10\n"


def test_explain_reaches_the_tables(tmp_path):
    street(tmp_path, BUDGET, PRICES)
    pressure = run("explain", tmp_path, "rede.nos.1.p")
    assert pressure.code == 0 and "nos.csv:3" in pressure.out
    cost = run("explain", tmp_path, "orcamento.itens.tubo_pvc_pba_dn_50_classe_15.C")
    assert "precos.csv:2" in cost.out and "trechos.csv:2" in cost.out


def test_diff_follows_a_longer_reach_to_the_total(tmp_path):
    old, new = (street(tmp_path / name, BUDGET, PRICES) for name in ("old", "new"))
    edit(new / "trechos.csv", ";100;", ";200;")
    out = run("diff", old, new).out
    assert "trechos.csv:2" in out
    assert "3.287,50" in out and "6.575,00" in out  # (2.050 + 580) and (4.100 + 1.160), × 1,25


def test_libreoffice_recomputes_the_pressure_and_the_total(tmp_path):
    design = design_of(street(tmp_path, BUDGET, PRICES))
    book = openpyxl.load_workbook(io.BytesIO(workbook_bytes(design)))
    book.save(tmp_path / "bare.xlsx")  # without the stored results
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = [program("soffice", "libreoffice"), profile, "--headless", "--convert-to", "xlsx"]
    subprocess.run([*command, "--outdir", "out", "bare.xlsx"], cwd=tmp_path, check=True)
    done = openpyxl.load_workbook(tmp_path / "out" / "bare.xlsx", data_only=True)
    results = [
        done[sheet.title][cell.coordinate].value
        for sheet in book
        for row in sheet.iter_rows()
        for cell in row
        if cell.data_type == "f"
    ]
    assert not [each for each in results if isinstance(each, str) and each.startswith("#")]
    for id in ("rede.nos.1.p", "materiais.valas.rede.dn_50.Vr", "orcamento.total"):
        assert pytest.approx(design.trace.values[id].value) in results
