"""`memorial diff` on own calculations: each edit is listed once, and blamed for its effects."""

import json
import textwrap

import pytest

from tests.calculations.kit import EXAMPLE, project
from tests.support import CASES, copy_project, edit, pdf_text, run, write_project

SPEC, MODEL, TABLE = "projeto.yaml", "poco-de-succao.yaml", "trechos.csv"


class Compared:
    def __init__(self, old, new):
        ran = run("diff", old, new, "--json")
        assert not ran.err
        self.code, self.data = ran.code, json.loads(ran.out)
        self.inputs = [(each["old"], each["new"], each["where"]) for each in self.data["inputs"]]
        changes = (each for part in ("results", "decisions", "checks") for each in self.data[part])
        self.blame = {each["id"]: each["through"] for each in changes}


def revised(folder, *edits, source=EXAMPLE):
    copy_project(source, folder)
    for file, old, new in edits:
        edit(folder / file, old, new)
    return folder


def compared(folder, *edits, source=EXAMPLE):
    return Compared(source, revised(folder, *edits, source=source))


def between(folder, old, new):
    return Compared(project(folder / "old", old), project(folder / "new", new))


@pytest.mark.parametrize(
    ("change", "shown", "moved"),
    [
        ((MODEL, "T / 4", "T / 2"), ("Vc = Qb · T / 4", "Vc = Qb · T / 2", 14), "poco.D"),
        ((MODEL, "10 min", "10 h"), ("10 min", "10 h", 7), "poco.Vc"),
        ((MODEL, "0,25 m", "0,4 m"), ("0,25 m", "0,4 m", 22), "poco.D"),
        ((MODEL, "5 min", "15 min"), ("5 min", "15 min", 10), "poco.T_minimo"),
        ((SPEC, "unidade: cv", "unidade: kW"), ("cv", "kW", 57), "recalque.P"),
        (
            (SPEC, "{L: m, Q", "{L: km, Q"),
            ("L: m; Q: m³/s; D: m", "L: km; Q: m³/s; D: m", 44),
            "recalque.Hf",
        ),
        (
            (SPEC, "[2; 3; 4; 5; 7,5; 10]", "[3; 6]"),
            ("2 cv; 3 cv; 4 cv; 5 cv; 7,5 cv; 10 cv", "3 cv; 6 cv", 68),
            "recalque.Pm",
        ),
        ((SPEC, "ate: 5 cv", "ate: 3 cv"), ("5 cv", "3 cv", 63), "recalque.f"),
        ((SPEC, "valor: 30 %", "valor: 35 %"), ("30 %", "35 %", 63), "recalque.f"),
        (
            (SPEC, "<= 3 m/s", "<= 2 m/s"),
            ("0,6 m/s ≤ V ≤ 3 m/s", "0,6 m/s ≤ V ≤ 2 m/s", 46),
            "recalque.trechos.Barrilete.velocidade_maximo",
        ),
        (
            (SPEC, ">= 0,5 m/s", "<= 0,5 m/s"),
            ("recalque.Q / (b · y) ≥ 0,5 m/s", "recalque.Q / (b · y) ≤ 0,5 m/s", 99),
            "extravasor.autolimpeza",
        ),
        ((SPEC, "      h: 0,40 m\n", ""), ("0,40 m", "0,50 m (padrão)", 78), "poco.Dc"),
        ((SPEC, "Qb: recalque.Q", "Qb: 30 m³/h"), ("recalque.Q", "30 m³/h", 77), "poco.Vc"),
        ((TABLE, "11,2", "15"), ("11,2 m", "15 m", 3), "recalque.Hmt"),
        (
            (TABLE, "Barrilete;11,2;60\n", ""),
            ("nome: Barrilete; L: 11,2 m; D: 60 mm", None, 3),
            "recalque.Lt",
        ),
        (
            (SPEC, "dado: b = 0,20 m", "formula: b = 2 * 0,15 m"),
            ("dado: b = 0,20 m", "formula: b = 2 · 0,15 m", 83),
            "extravasor.y",
        ),
    ],
)
def test_one_edit_is_one_input_and_the_cause_of_all(tmp_path, change, shown, moved):
    diff = compared(tmp_path, change)
    assert diff.inputs == [(*shown[:2], f"{change[0]}:{shown[2]}")]
    assert moved in diff.blame
    assert all(through == [0] for through in diff.blame.values())


def test_spelling_is_no_change(tmp_path):
    respelled = ("gama * Q * Hmt", "gama×Q  × Hmt"), ("0,05 m", "0,050 m"), ("D²", "D^2")
    diff = compared(tmp_path, *((SPEC, *each) for each in respelled))
    assert (diff.code, diff.inputs) == (0, [])


@pytest.mark.parametrize(
    ("change", "shown"),
    [
        ((SPEC, "Hg + Hf", "Hf + Hg"), ("Hmt = Hg + Hf", "Hmt = Hf + Hg")),
        ((MODEL, "h = 0,50 m", "h = 0,60 m"), ("0,50 m", "0,60 m")),  # the project overrides it
        ((SPEC, "senao: atencao", "senao: nao_atende"), ("atencao", "nao_atende")),
    ],
)
def test_an_edit_that_moves_nothing_still_differs(tmp_path, change, shown):
    diff = compared(tmp_path, change)
    assert (diff.code, [each[:2] for each in diff.inputs], diff.blame) == (1, [shown], {})


def test_each_result_cites_its_own_edit_and_words_get_no_blame(tmp_path):
    diff = compared(
        tmp_path,
        (SPEC, "secao: Dados", "secao: Premissas"),
        (SPEC, "fonte: Hazen-Williams", "fonte: Azevedo Netto"),
        (SPEC, "D^4,87", "D^4,9"),
        (SPEC, "Hmt / eta", "Hmt / eta * 1,02"),
        (SPEC, "7,5; 10]", "7,5; 10; 15]"),
        (SPEC, "Adota-se", "Usa-se"),
        (SPEC, "raiz(I)", "raiz(I / 4)"),
        (SPEC, "ate: 1 m", "ate: 2 m"),
    )
    assert len(diff.inputs) == 8
    assert diff.blame["recalque.trechos.Sucção.hf"] == diff.blame["recalque.Hmt"] == [2]
    assert diff.blame["recalque.P"] == [2, 3]
    assert diff.blame["extravasor.y"] == [6]
    assert {n for through in diff.blame.values() for n in through} == {2, 3, 6}


def test_steps_are_known_by_their_symbols_wherever_they_stand(tmp_path):
    a, b, c = "- dado: a = 2 m\n", "- dado: b = 3 m\n", "- dado: c = 4 m\n"
    x, y = "- formula: x = 2 * a\n", "- formula: y = 2 * b\n"
    new = "- secao: Novo\n" + b.replace("3", "5") + a + x.replace("2", "3") + y
    diff = between(tmp_path, a + b + c + x + y, new)
    shown = [each[:2] for each in diff.inputs]
    moves = [each for each in shown if "da lista" in str(each)]
    assert len(moves) == 1
    assert set(shown) - set(moves) == {
        (None, "Novo"),
        ("3 m", "5 m"),
        ("dado: c = 4 m", None),
        ("x = 2 · a", "x = 3 · a"),
    }
    causes = {id: [shown[n][1] for n in through] for id, through in diff.blame.items()}
    assert causes == {"c.x": ["x = 3 · a"], "c.y": ["5 m"]}


def test_a_renamed_datum_differs(tmp_path):
    diff = between(tmp_path, "- dado: a = 2 m", "- dado: b = 2 m")
    assert diff.inputs == [("a = 2 m", "b = 2 m", "projeto.yaml:7")]


def test_the_same_amount_in_another_unit_is_no_cause(tmp_path):
    steps = "- dado: T = {}\n- dado: Q = {} L/s\n- formula: V = Q * T\n  unidade: L"
    diff = between(tmp_path, steps.format("10 min", 1), steps.format("600 s", 2))
    assert diff.blame == {"c.V": [1]}


def test_cells_that_are_alike_on_one_line_are_told_apart(tmp_path):
    steps = """
        - tabela: t
          colunas:
            - {dado: B, unidade: m}
            - {dado: L, unidade: m}
            - formula: P = 2 * B
            - formula: R = 2 * L
          linhas: [{B: 2, L: 2}]
    """
    diff = between(tmp_path, steps, steps.replace("B: 2, L: 2", "B: 3, L: 3"))
    assert diff.blame == {"c.t.1.P": [0], "c.t.1.R": [1]}


def test_a_band_put_in_the_middle_is_one_edit(tmp_path):
    band = "          - {ate: 5 cv"
    diff = compared(tmp_path, (SPEC, band, "          - {ate: 4 cv, valor: 90 %}\n" + band))
    assert diff.inputs == [(None, "ate: 4 cv; valor: 90 %", "projeto.yaml:63")]
    assert diff.blame == {"recalque.f": [0], "recalque.Pm.necessario": [0], "recalque.Pm": [0]}
    assert diff.data["added"] == []


def test_checks_without_an_id_are_told_apart(tmp_path):
    steps = "- dado: a = 2\n- dado: b = 3\n- verificar: a < {}\n  descricao: Folga\n"
    steps += "- verificar: b > {}\n  descricao: Folga"
    diff = between(tmp_path, steps.format(5, 1), steps.format(1, 5))
    assert [causes for id, causes in diff.blame.items() if id.count(".") == 1] == [[0], [1]]


def test_an_edit_of_a_main_reaches_each_horizon_of_an_own_formula(tmp_path):
    edits = (SPEC, "c: 140", "c: 130"), (SPEC, "1,05 *", "1,10 *")
    diff = compared(tmp_path, *edits, source=CASES / "own-horizons")
    assert diff.blame["aab.20.Hmt"] == [0]
    assert diff.blame["criterios.10.P"] == diff.blame["criterios.20.P"] == [0, 1]


def test_the_terminal_and_the_note_name_the_step_and_its_line(tmp_path):
    note = tmp_path / "nota.pdf"
    new = revised(tmp_path / "new", (SPEC, "Hg + Hf", "Hg + Hf + 1 m"))
    out = run("diff", EXAMPLE, new, "--out", note).out
    label = "Altura manométrica total (Recalque, fórmula)"
    assert f"[1] {label}: Hmt = Hg + Hf → Hmt = Hg + Hf + 1 m\n      projeto.yaml:51" in out
    assert "acrescentados" not in out
    printed = " ".join(pdf_text(note).split())
    assert all(each in printed for each in (label, "Hmt = Hg + Hf + 1 m", "projeto.yaml:51"))


@pytest.mark.parametrize("in_a_model", [False, True])
def test_a_running_sum_is_put_down_to_the_row_that_moved(tmp_path, in_a_model):
    table = "- tabela: t\n  colunas: [{dado: v, unidade: m³}, {acumular: S = v, maior: Sx}]\n"
    sides = []
    for order, rows in (("old", "a;10\nb;-10\nc;8\n"), ("new", "a;10\nc;8\nb;-10\n")):
        own = "{modelo: m.yaml, dados: {t: t.csv}}" if in_a_model else "\n    passos:\n"
        own += "" if in_a_model else textwrap.indent(f"{table}  linhas: t.csv", "      ")
        spec = f"calculos:\n  c: {own}\n"
        sides.append(write_project(tmp_path / order, spec, t_csv=f"nome;v\n{rows}", m_yaml=table))
    found = Compared(*sides)
    assert len(found.inputs) == 1
    assert set(found.blame) == {"c.t.b.S", "c.t.c.S", "c.Sx"}
    assert all(found.blame.values())


def test_checks_described_alike_are_told_apart_by_what_they_compare(tmp_path):
    low, high = (f"- {{verificar: V {each}, descricao: Velocidade}}\n" for each in ("> 1", "< 3"))
    found = between(tmp_path, f"- dado: V = 2\n{low}{high}", f"- dado: V = 2\n{high}")
    assert [each[:2] for each in found.inputs] == [("verificar: V > 1", None)]
