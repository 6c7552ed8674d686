"""Own calculations in the workbook, recalculated by LibreOffice."""

import math

import pytest

from tests.calculations.kit import EXAMPLE, project
from tests.workbook.books import Read, built, edited, recalculated

STEPS = """
    - dado: d = 2 mg/L
      descricao: =1+1
    - dado: Q = 10 L/s
    - formula: M = d * Q
      unidade: kg/dia
    - dado: a = 30°
    - dado: r = 0,5 rad
    - formula: s = sen(a) + cos(r)
    - formula: u = 2 * sen(r)
      unidade: m
      unidades: {r: graus}
    - formula: b = atg(s)
      unidade: graus
    - dado: i = 10 %
    - dado: n = 2
    - formula: F = (1 + i)^-n - n^2 + n^n^3 + (-n^2)
    - dado: e = 0,5 m
    - adotar: L >= 1,7 m + e
      multiplo: e
"""
OF_THE_STEPS = {"c.d": 3, "c.a": 60, "c.r": 1, "c.i": 25, "c.n": 1.5, "c.e": 0.45}
OF_THE_EXAMPLE = {
    "same": {},
    "flow": {"recalque.Q": 44},
    "length": {"recalque.trechos.Sucção.L": 24.5},
    "band": {"recalque.f.faixa2.ate": 3},
    "figure": {"recalque.f.faixa2.valor": 35},
    "multiple": {"poco.D.multiplo": 0.4},
    "interval": {"extravasor.y.ate": 0.04},
}


@pytest.fixture(scope="module")
def books(tmp_path_factory):
    folder = tmp_path_factory.mktemp("books")
    example = built(EXAMPLE, folder / "example")
    own = built(project(folder / "project", STEPS), folder / "own")
    files = [edited(example, folder / f"{n}.xlsx", each) for n, each in OF_THE_EXAMPLE.items()]
    files.append(edited(own, folder / "own.xlsx", OF_THE_STEPS))
    return recalculated(files, folder) | {"built": Read(example), "typed": Read(own, formulas=True)}


def test_untouched_it_gives_the_memorials_figures(books):
    same = books["same"]
    assert same.flags == {}
    for id in same.values:
        assert same.figure(id) == pytest.approx(books["built"].figure(id)), id


def test_a_datum_moves_formulas_and_checks_and_flags_what_cannot_follow(books):
    flow = books["flow"]
    assert flow.figure("poco.Vc") == pytest.approx(44 * (10 / 60) / 4)
    assert flow.figure("recalque.Vmax") == pytest.approx(44 / 3600 / (math.pi * 0.03**2))
    assert flow.checks["recalque.trechos.Barrilete.velocidade_maximo"]["Situação"].value == (
        "Não atende"
    )
    stale = ("recalque.f", "recalque.Pm", "poco.D", "extravasor.y")
    assert flow.flags == dict.fromkeys(stale, "Desatualizado")


def test_a_cell_moves_its_sum(books):
    assert books["length"].figure("recalque.Lt") == pytest.approx(24.5 + 11.2 + 186)
    assert books["length"].flags == {}


def test_a_band_or_a_multiple_flags_its_choice(books):
    assert books["band"].flags == {"recalque.f": "Desatualizado"}
    assert books["figure"].flags == {"recalque.f": "Conferir"}
    assert books["multiple"].flags == {"poco.D": "Conferir"}
    assert books["own"].flags == {"c.L": "Conferir"}


def test_a_root_outside_its_interval_is_flagged(books):
    assert books["interval"].flags == {"extravasor.y": "Desatualizado"}


def test_open_units_angles_percentages_and_powers(books):
    s = math.sin(math.radians(60)) + math.cos(1)
    expected = {
        "c.M": 3 * 10 * 86400 / 1e6,
        "c.s": s,
        "c.u": 2 * math.sin(1),
        "c.b": math.degrees(math.atan(s)),
        "c.F": 1.25**-1.5 - 2 * 1.5**2 + 1.5 ** (1.5**3),
    }
    assert {id: books["own"].figure(id) for id in expected} == pytest.approx(expected)


def test_the_origin_gives_the_line_and_words_stay_words(books):
    rows = books["built"].values
    assert rows["poco.Vc"]["Fórmula ou origem"].value.endswith("(poco-de-succao.yaml:14)")
    assert rows["recalque.Pm"]["Fórmula ou origem"].value.endswith("(projeto.yaml:66)")
    cell = books["typed"].values["c.d"]["Descrição"]
    assert (cell.value, cell.data_type) == ("=1+1", "s")
