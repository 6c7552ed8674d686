"""Each kind of step but the formula. Expected figures are by hand, or closed forms."""

import math
from unittest import mock

import openpyxl
import pytest

from memorial.problems import InputError
from memorial.spec.calculations import limits
from tests.calculations.kit import SYSTEM, project, refusal, traced
from tests.support import ROOT, copy_project, design_of, document_of, edit


def figures(trace):
    return {id: value["value"] for id, value in trace["values"].items()}


def verdicts(trace):
    return {id: check["status"] for id, check in trace["checks"].items() if id.startswith("c.")}


@pytest.mark.parametrize(
    ("need", "rule", "expected"),
    [
        ("D >= 1,2504 m", "multiplo: 0,25 m", 1.5),
        ("D >= 1,25 m", "multiplo: 0,25 m", 1.25),
        ("D >= 0,1 m + 0,2 m", "multiplo: 10 cm", 30),
        ("D > 1,25 m", "multiplo: 0,25 m", 1.5),
        ("D <= 1,49 m", "multiplo: 0,25 m", 1.25),
        ("D < 1,5 m", "multiplo: 0,25 m", 1.25),
        ("D >= -1,3 m", "multiplo: 0,5 m", -1),
        ("D >= 11,32", "multiplo: 1", 12),
        ("D >= 0,08 m", "opcoes: [150 mm, 50 mm, 0,1 m]", 100),
        ("D >= 1,2 cv", "opcoes: [0,5; 1; 1,5; 2]\n  unidade: cv", 1.5),
        ("D <= 80 mm", "opcoes: 50 mm; 75 mm; 100 mm", 75),
    ],
)
def test_adopting(tmp_path, need, rule, expected):
    trace = traced(tmp_path, f"- adotar: {need}\n  {rule}")
    assert figures(trace)["c.D"] == pytest.approx(expected)
    assert set(verdicts(trace).values()) <= {"ok"}


def test_a_need_just_over_a_multiple_is_printed_with_the_digits_that_show_it(tmp_path):
    steps = "- formula: x = 1,25 m + 0,4 mm\n- adotar: D >= x\n  multiplo: 0,25 m"
    assert traced(tmp_path, steps)["values"]["c.D"]["rule"].endswith("não inferior a 1,2504 m")


def test_where_no_option_will_do_the_largest_is_taken_and_a_check_fails(tmp_path):
    trace = traced(tmp_path, "- adotar: D >= 120 mm\n  opcoes: [50 mm, 100 mm]")
    assert (figures(trace)["c.D"], verdicts(trace)) == (100, {"c.D_opcoes": "fail"})


BANDS = """
- dado: P = {}
- consultar: f
  conforme: P
  faixas:
    - {{ate: 2 cv, valor: 50 %}}
    - {{ate: 5 cv, valor: 30 %}}
    - {{{}valor: 0,2}}
"""


@pytest.mark.parametrize(
    ("power", "expected"), [("1 cv", 50), ("2 cv", 50), ("1,48 kW", 30), ("90 cv", 20)]
)
def test_a_band_includes_its_end(tmp_path, power, expected):
    assert figures(traced(tmp_path, BANDS.format(power, "")))["c.f"] == expected


@pytest.mark.parametrize(("power", "status"), [("10 cv", "ok"), ("11 cv", "fail")])
def test_beyond_the_last_band_a_check_fails(tmp_path, power, status):
    assert verdicts(traced(tmp_path, BANDS.format(power, "ate: 10 cv, "))) == {"c.f_tabela": status}


def root(equation, start, end, *keys):
    lines = (f"resolver: {equation}", "incognita: x", f"de: {start}", f"ate: {end}", *keys)
    return "- dado: A = 2 m²\n- " + "\n  ".join(lines)


@pytest.mark.parametrize(
    ("steps", "expected"),
    [
        (root("x^2 - 2 = 0", 0, 5), math.sqrt(2)),
        (root("x * (x + 100 cm) = A", 0, "5 m"), 1),
        (root("x * (x + 1 m) = A", "5 m", "1 mm", "unidade: cm"), 100),
        (root("0 = x² + x * 1 m - A", "-5 m", "0 m"), -2),
        (root("sen(x) = 0,5", "0°", "90°"), 30),
        (root("ln(x) = 1", 0, 10), math.e),
        (root("1 / x = 2", -1, "1,1"), 0.5),
        (root("x^1,5 = 4 * A", 0, 9, "unidade: L/s", "unidades: {A: m², x: L/s}"), 4),
    ],
)
def test_the_root_of_an_equation(tmp_path, steps, expected):
    found = traced(tmp_path, steps)["values"]["c.x"]
    assert (found["kind"], found["value"]) == ("solved", pytest.approx(expected))


@pytest.mark.parametrize(
    ("steps", "expected"),
    [
        ("- verificar: V <= 2 m/s\n  id: k", {"c.k": "ok"}),
        ("- verificar: V < 2 m/s\n  id: k", {"c.k": "fail"}),
        ("- verificar: V ≥ 201 cm/s\n  id: k\n  senao: atenção", {"c.k": "warning"}),
        ("- verificar: 3 m/s <= V\n  id: k", {"c.k": "fail"}),
        ("- verificar: V * 2 s > 3 m + 99 cm\n  descricao: Vão útil", {"c.vao_util": "ok"}),
        ("- verificar: V > 0", {"c.verificacao_V": "ok"}),
        ("- verificar: 1 m/s <= V <= 1,5 m/s\n  id: k", {"c.k_minimo": "ok", "c.k_maximo": "fail"}),
        ("- verificar: 3 m/s > V > 2,5 m/s\n  id: k", {"c.k_maximo": "ok", "c.k_minimo": "fail"}),
        ("- dado: H = 21 mca\n- verificar: H <= 2 kgf/cm²\n  id: k", {"c.k": "fail"}),
        ("- verificar: 173 mca + 40 m <= 2 MPa\n  id: k", {"c.k": "fail"}),
        ("- formula: I = 8 m / 100 m\n- verificar: I <= 2 m/km\n  id: v", {"c.v": "fail"}),
        ("- verificar: 12 meses >= 1 ano\n  id: k", {"c.k": "ok"}),
        ("- verificar: atg(1) <= 50°\n  id: k", {"c.k": "ok"}),
        ("- dado: e = 65 %\n- verificar: e <= 1\n  id: k", {"c.k": "ok"}),
        ("- dado: e = 6 %\n- verificar: e <= 0,05\n  id: k", {"c.k": "fail"}),
        (
            "- dado: T = 4 min\n  minimo: 300 s\n  maximo: 1 h",
            {"c.T_minimo": "fail", "c.T_maximo": "ok"},
        ),
    ],
)
def test_checks(tmp_path, steps, expected):
    assert verdicts(traced(tmp_path, f"- dado: V = 2 m/s\n{steps}")) == expected


def test_a_name_without_its_horizon_runs_the_step_and_its_dependents_at_each(tmp_path):
    steps = """
        - formula: H = 2 * aab.Hmt
          maior: Hmax
          menor: Hmin
        - adotar: K >= H
          multiplo: 5 m
        - formula: d = c.20.H - AAB.10.Hmt
        - verificar: K <= 40 mca
          id: teto
    """
    trace = traced(tmp_path, steps, SYSTEM)
    found = figures(trace)
    early, late = found["aab.10.Hmt"], found["aab.20.Hmt"]
    assert (found["c.10.H"], found["c.20.H"]) == (found["c.Hmin"], found["c.Hmax"])
    assert (found["c.10.H"], found["c.d"]) == pytest.approx((2 * early, 2 * late - early))
    assert (found["c.10.K"], found["c.20.K"]) == (35, 45)
    assert verdicts(trace) == {"c.10.teto": "ok", "c.20.teto": "fail"}


def test_what_is_adopted_anew_at_each_horizon_is_a_printed_condition(tmp_path):
    steps = "- {adotar: H >= aab.Hmt, multiplo: 5 m}\n- {adotar: K >= aab.Hmt, multiplo: 50 m}"
    document = document_of(project(tmp_path, steps, SYSTEM))
    assert document.annexes[-1].html.count("muda com o horizonte") == 1
    assert "«H» é adotado de novo" in str(document.design.project.notes[0])
    summary = {each.id: each.value for each in document.design.units[-1].summary}
    assert summary == {"c.10.H": 20, "c.20.H": 25, "c.20.K": 50}


def test_a_check_that_a_horizon_drops_out_of_says_so(tmp_path):
    folder = copy_project(ROOT / "projects" / "vila-modelo", tmp_path)
    own = "{c: {passos: [{verificar: eeab.tubo_novo.Qop >= aab.Qau, id: k}]}}"
    edit(folder / "projeto.yaml", "formato: 1", f"formato: 1\ncalculos: {own}")
    checks = design_of(folder).trace.checks
    assert checks["c.10.k"].status == "ok"
    assert checks["c.k.horizontes"].status == "warning"
    assert checks["c.k.horizontes"].note.startswith("Não verificado em 20 anos")


def test_so_does_a_choice_and_the_greatest_of_the_horizons(tmp_path):
    folder = copy_project(ROOT / "projects" / "vila-modelo", tmp_path)
    steps = [
        "{formula: Q = eeab.tubo_novo.Qop, maior: Qx}",
        "{adotar: Qa >= Q, opcoes: [500 L/s]}",
        "{formula: H = aab.Hmt, maior: Hx}",
    ]
    own = f"calculos: {{c: {{passos: [{', '.join(steps)}]}}}}"
    edit(folder / "projeto.yaml", "formato: 1", f"formato: 1\n{own}")
    checks = design_of(folder).trace.checks
    warned = [id for id, each in checks.items() if id[:2] == "c." and each.status == "warning"]
    assert warned == ["c.Qx.horizontes", "c.Qa_opcoes.horizontes"]


def test_an_endless_option_is_listed_as_it_is_printed(tmp_path):
    steps = "- dado: P = 0,4 cv\n- adotar: Pm >= P\n  opcoes: [1/3 cv, 1/2 cv]"
    assert "(0,3333; 0,5 cv)" in str(traced(tmp_path, steps)["values"]["c.Pm"])


def test_checks_described_alike_keep_their_rows_and_their_ids(tmp_path):
    low, high = (f"- {{verificar: V {each}, descricao: Velocidade}}\n" for each in ("> 1", "< 3"))
    one, other = (
        document_of(project(tmp_path, f"- dado: V = 2\n{both}"))
        for both in (low + high, high + low)
    )
    assert one.annexes[0].html.count("data-check=") == 2
    signs = [{id: c.comparison for id, c in d.design.trace.checks.items()} for d in (one, other)]
    assert signs[0] == signs[1]


def test_horizons_may_be_calendar_years(tmp_path):
    system = SYSTEM.replace("[10, 20]", "[2036, 2046]\n  ano_inicial: 2026")
    trace = traced(tmp_path, "- formula: d = aab.2046.Hmt - aab.Hmt", system)
    assert trace["values"]["c.10.d"]["scope"] == ["C", "2036"]
    assert figures(trace)["c.20.d"] == 0


def test_a_hyphen_in_a_units_name_is_no_minus(tmp_path):
    trace = traced(
        tmp_path, "- formula: h = aab-sul.Hmt-aab-sul.Hg", SYSTEM.replace("aab", "aab-sul")
    )
    found = figures(trace)
    assert found["c.20.h"] == pytest.approx(found["aab-sul.20.Hmt"] - 8.32)


@pytest.mark.parametrize("typed", ["aab.Hmtt", "Hmt", "aab.hmt"])
def test_a_near_miss_is_offered_without_a_horizon(tmp_path, typed):
    assert "Quis dizer «aab.Hmt»?" in refusal(tmp_path, f"- formula: x = {typed}", SYSTEM)


TABLE = """
- dado: T = 2 h
- tabela: t
  linhas: {}
  colunas:
    - {{dado: Q, unidade: m³/h, descricao: Vazão, soma: Qt}}
    - dado: d = 2 mg/L
    - formula: M = d * Q * T
      unidade: g
      soma: Mt
      maior: Mmax
    - {{verificar: M <= 100 g, id: massa}}
- formula: dm = Mt / (Qt * T)
  unidade: mg/L
"""


@pytest.mark.parametrize(
    ("rows", "text"),
    [
        ("[{nome: A, Q: 10,5}, {nome: B, Q: 5 L/s, d: 3 g/m³}]", ""),
        ("t.csv", "nome;Q;d\nA;10,5;\nB;18;3\nTotal;28,5;\n"),
        ("t.csv", "Item,Vazão (m³/dia),d g/L,obs\nA,252,0.002,x\nB,432,0.003,y\n"),
        ("t.csv", "nome;Q;d\n;m3/h;kg/m3\nA;10,5;0,002\nB;18;0,003\n"),
        ("t.xlsx", ""),
    ],
)
def test_a_table_works_each_column_in_each_row(tmp_path, rows, text):
    book = openpyxl.Workbook()
    for row in (["nome", "Q", "d"], ["A", 10.5, 2], ["B", 18, 3]):
        book.active.append(row)
    book.save(tmp_path / "t.xlsx")
    trace = traced(tmp_path, TABLE.format(rows), t_csv=text)
    found = [figures(trace)[f"c.{id}"] for id in ("t.A.M", "t.B.M", "Mt", "Mmax", "dm")]
    assert found == pytest.approx([42, 108, 150, 108, 150 / 57])
    assert verdicts(trace) == {"c.t.A.massa": "ok", "c.t.B.massa": "fail"}


def test_a_running_sum_gives_a_tanks_mass_curve(tmp_path):
    """Four periods of 6 h: the tank gains 60, loses 30 and 90, and gains 60 m³."""
    steps = """
        - dado: Qe = 15 m³/h
        - tabela: dia
          linhas: [{Qs: 5}, {Qs: 20}, {Qs: 30}, {Qs: 5}]
          colunas:
            - {dado: Qs, unidade: m³/h}
            - {acumular: S = (Qe - Qs) * 6 h, unidade: m³, maior: Smax, menor: Smin}
        - formula: V = Smax - Smin
    """
    found = figures(traced(tmp_path, steps))
    assert [found[f"c.dia.{n}.S"] for n in (1, 2, 3, 4)] == [60, 30, -60, 0]
    assert found["c.V"] == 120


@pytest.mark.parametrize("last", [";7;5", "Média;7;5"])
def test_a_row_that_may_sum_up_the_others_is_not_read_as_one_of_them(tmp_path, last):
    said = refusal(tmp_path, TABLE.format("t.csv"), t_csv=f"nome;Q;d\nA;1;2\nB;2;2\n{last}\n")
    assert said.startswith("t.csv:4: esta linha parece resumir")


def test_a_long_table_is_summed_through_subtotals(tmp_path):
    text = "nome;Q\n" + "".join(f"n{n};{n}\n" for n in range(1, 101))
    design = design_of(project(tmp_path, TABLE.format("t.csv"), t_csv=text))
    assert design.trace.values["c.Qt"].value == 5050
    assert design.trace.values["c.t.n1.d"].kind == "default"
    assert "falta «d» em todas as linhas, e vale 2 mg/L" in str(design.project.notes[-1])


def test_the_number_of_values_has_a_limit(tmp_path):
    text = "nome;Q\n" + "".join(f"n{n};{n}\n" for n in range(1, 101))
    with mock.patch.object(limits, "MOST_VALUES", 200):
        assert "limite de 200 valores" in refusal(tmp_path, TABLE.format("t.csv"), t_csv=text)


@pytest.mark.parametrize(
    ("steps", "line", "words"),
    [
        ("- dado: a = 2\n- formula: e = a / 20 * 100\n- verificar: e >= 90 %", 9, "«unidade: %»"),
        ("- dado: e = 62\n  minimo: 70 %", 8, "Escreva 62 % ou 6.200 %"),
        ("- dado: e = 3 %\n  maximo: 1", 8, "Escreva 1 % ou 100 %"),
        ("- dado: e = 0,9 %\n- verificar: e <= 0,5", 8, "Escreva 0,5 % ou 50 %"),
        ("- dado: J = 5 m/km\n- verificar: J >= 0,004", 8, "0,004 m/km ou 0,004 m/m"),
        ("- formula: t = atg(1)\n- verificar: t <= 30", 8, "escreva 30°"),
        (
            "- dado: a = 1\n- formula: t = atg(a) * 180 / π\n- verificar: t >= 60°",
            9,
            "«unidade: °»",
        ),
        ("- dado: t = 45\n- verificar: t >= 60°", 8, "Escreva 45°"),
        ("- dado: n = 30 rpm\n- verificar: n <= 1 rad/s", 8, "2π rad"),
        ("- dado: e = 3 %\n- {consultar: f, conforme: e, faixas: [{ate: 1, valor: 2}]}", 8, "1 %"),
        ("- dado: V = 1\n- verificar: V <= 3 e V >= 1", 8, "Uma faixa se escreve"),
        (
            root("A = 1,4 * x^2,5", 0, "50 cm", "unidades: {A: m²}"),
            8,
            "falta em «unidades» a de «x»",
        ),
        ("- dado: a", 7, "falta informar o valor"),
        ("- dado: a 2", 7, "falta o «=»"),
        ("- dado: a = 2 * 3", 7, "troque «dado» por «formula»"),
        ("- dado: a = 2 xyz", 7, "«xyz» não é uma unidade"),
        ("- dado: a = 2 m\n  unidade: kPa", 7, "não se converte em kPa"),
        ("- dado: 2a = 1", 7, "não serve de símbolo"),
        ("- dado: pi = 3", 7, "é o número π"),
        ("- dado: Vc = 1\n- formula: V_c = 2", 8, "já foi definido, em projeto.yaml:7"),
        ("- dado: a = 1\n  soma: s", 8, "só a coluna de uma tabela"),
        ("- dado: e = 6 %\n  maximo: 5", 8, "Escreva 5 %"),
        ("- dado: e = 6 %\n- verificar: e <= 5", 8, "Escreva 5 %"),
        ("- dado: t = 50°\n- verificar: t <= 45", 8, "Escreva 45°"),
        ("- dado: h = 2 m\n- verificar: h <= 3 kPa", 8, "não se pode comparar"),
        ("- dado: a = 1\n- verificar: a = 1", 8, "forma esperada"),
        ("- dado: a = 1\n- verificar: 0 < a > 2", 8, "mesmo sentido"),
        ("- {verificar: 1 < 2, id: v}\n- {verificar: 1 < 3, id: V}", 8, "já é o nome"),
        ("- formula: 2 * 3", 7, "forma esperada"),
        ("- formla: a = 2", 7, "Quis dizer «formula»?"),
        ("- dado: a = 1\n- descricao: Lado", 8, "tire o «- »"),
        ("- dado: a = 1\n  formula: b = a", 8, "abre outro passo"),
        ("- adotar: D >= 1 m", 7, "falta «multiplo»"),
        ("- adotar: D >= 1 m\n  multiplo: 0 m", 8, "maior que zero"),
        ("- adotar: D >= 1 m\n  multiplo: 0,25", 7, "sem unidade"),
        ("- adotar: D >= 1 m\n  opcoes: [1 m, 2 s]", 8, "grandezas diferentes"),
        ("- adotar: D >= 1\n  opcoes: [50,75]", 8, "pode ser decimal ou separar"),
        (BANDS.format("1 cv", "ate: 3 kW, "), 13, "ordem crescente"),
        (BANDS.format("1 m", ""), 11, "«conforme» é um valor em m"),
        (root("x² = A", "-5 m", "5 m"), 8, "mais de uma raiz entre −5 m e 5 m: perto de −1,41 m"),
        (root("x² = A", "2 m", "5 m"), 8, "não se igualam entre 2 m e 5 m"),
        (root("1 / x = 0,01", -1, "1,1"), 8, "não se igualam"),
        (root("x = A", 0, "5 m"), 8, "não se pode igualar"),
        (root("A = 2 m²", 0, 5), 9, "não aparece na equação"),
        (TABLE.format("[{Q: 1}]") + "- formula: x = M", 20, "«M» é uma coluna"),
        (TABLE.format("[{d: 1}]"), 9, "falta «Q»"),
        (TABLE.format("[{nome: A, Q: 1}, {nome: a, Q: 2}]"), 9, "o nome «a» se confunde"),
        ("- dado: Qb = 1 L/s\n- texto: Vale {Qbb}.", 8, "Quis dizer «Qb»?"),
        ("- dado: Qb = 1 L/s\n- texto: Vale {Qb em kg}.", 8, "não pode sair em «kg»"),
        ("- dado: Qb = 1 L/s\n- texto: {Qb} é a vazão.", 8, "entre aspas"),
    ],
)
def test_a_mistake_has_its_line(tmp_path, steps, line, words):
    said = refusal(tmp_path, steps)
    assert said.startswith(f"projeto.yaml:{line}: "), said
    assert words in said, said
    assert "\n" not in said


def test_a_calculation_draws_only_on_earlier_ones(tmp_path):
    folder = project(tmp_path, "- formula: x = d.y")
    with (folder / "projeto.yaml").open("a", encoding="utf-8") as file:
        file.write("  d:\n    passos:\n      - dado: y = 1\n")
    with pytest.raises(InputError, match="Troque a ordem"):
        design_of(folder)
