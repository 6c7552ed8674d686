"""`memorial audit` on own calculations. The printed figures were worked by hand."""

import json

from tests.calculations.kit import project
from tests.support import run

STEPS = """
    - dado: d = 2 mg/L
      descricao: =SOMA(A1)
    - dado: Q = 10 L/s
    - formula: M = d * Q
      unidade: kg/dia
    - adotar: Mc >= M
      multiplo: 0,5 kg/dia
    - formula: R = Mc * 30 dias
      unidade: kg
    - consultar: k
      conforme: Q
      faixas: [{ate: 20 L/s, valor: 3}, {valor: 4}]
    - formula: w = 2 * k
    - dado: i = 100 %
    - resolver: tg(x) = i
      incognita: x
      de: 1°
      ate: 80°
    - tabela: t
      colunas: [{dado: L, unidade: m, soma: Lt}]
      linhas: [{L: 2}, {L: 3}]
    - verificar: M <= 2 kg/dia
      id: limite
"""


def audited(folder, *rows):
    table = folder / "impressos.csv"
    project(folder, STEPS)
    table.write_text("\n".join(("id;valor", *rows)), encoding="utf-8")
    return run("audit", folder, table, "--json")


def verdicts(ran):
    return {row["id"]: (row["status"], *row["origins"]) for row in json.loads(ran.out)["rows"]}


def test_the_terminal_shows_a_step_whose_operands_were_converted(tmp_path):
    audited(tmp_path, "c.M;5")
    ran = run("audit", tmp_path, tmp_path / "impressos.csv")
    assert ran.code == 1
    assert "M = d · Q = 0,002 × 864 = 1,73 kg/dia" in ran.out


def test_figures_agree_in_any_unit_that_converts(tmp_path):
    ran = audited(tmp_path, "c.d;2 g/m3", "c.M;72,0 g/h", "c.Mc;2 kg/d", "c.x;0,785 rad")
    assert (ran.code, list(verdicts(ran).values())) == (0, [("agrees",)] * 4)


def test_a_unit_of_another_dimension_is_refused(tmp_path):
    ran = audited(tmp_path, "c.M;1,7 mg/L")
    assert ran.code == 2
    assert "«mg/L» é unidade de outra grandeza, e «c.M» é em kg/dia" in ran.err


def test_a_difference_is_followed_through_formulas_choices_and_roots(tmp_path):
    rows = "c.d;3", "c.M;2,59", "c.Mc;3,0", "c.R;90", "c.i;57,7", "c.x;30,0"
    ran = audited(tmp_path, *rows)
    assert verdicts(ran) == {
        "c.d": ("first",),
        **dict.fromkeys(("c.M", "c.Mc", "c.R"), ("inherited", "c.d")),
        "c.i": ("first",),
        "c.x": ("inherited", "c.i"),
    }
    failed = json.loads(ran.out)["failed_checks"]
    assert [(each["id"], each["under"]) for each in failed] == [("c.limite", "table")]


def test_a_choice_or_a_sum_inherits_nothing_from_what_it_does_not_use(tmp_path):
    ran = audited(tmp_path, "c.d;2,2", "c.Mc;4,0", "c.k;4", "c.Lt;6,0")
    assert [each[0] for each in verdicts(ran).values()] == ["first"] * 4


def test_another_figure_in_a_band_reaches_what_follows_the_choice(tmp_path):
    ran = audited(tmp_path, "c.k.faixa1.valor;5", "c.w;10")
    assert verdicts(ran)["c.w"] == ("inherited", "c.k.faixa1.valor")


def test_a_description_is_no_formula_in_the_blank_table(tmp_path):
    run("audit", project(tmp_path, STEPS), tmp_path / "t.csv", "--template")
    assert "\nc.d; =SOMA(A1)" in (tmp_path / "t.csv").read_text(encoding="utf-8")
