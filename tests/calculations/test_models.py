"""Steps in a file of their own, used with other data."""

import pytest

from memorial.problems import InputError
from memorial.render.json.trace import trace_data
from tests.calculations.kit import SYSTEM
from tests.calculator import assert_sound
from tests.support import design_of, write_project

MODEL = """\
titulo: Ciclo
passos:
  - dado: Q
    unidade: m³/h
    descricao: Vazão da bomba
  - dado: T = 10 min
    fonte: Manual da bomba
    minimo: 5 min
  - formula: V = Q * T / 4
    unidade: m³
"""
ROWS = "- tabela: t\n  colunas:\n    - {dado: L, unidade: m, soma: Lt}\n"


def using(folder, data, model=MODEL, more=""):
    body = f"calculos:\n  c:\n    modelo: m.yaml\n    dados: {data}\n{more}"
    design = design_of(write_project(folder, body, m_yaml=model, t_csv="nome;L\nA;2\nB;3\n"))
    assert_sound(trace := trace_data(design))
    return trace


def test_a_default_is_marked_and_a_given_figure_has_its_line(tmp_path):
    values = using(tmp_path, "{Q: 2 L/s}")["values"]
    assert values["c.V"]["value"] == pytest.approx(0.3)
    assert (values["c.T"]["kind"], values["c.T"]["source"]) == ("default", "Manual da bomba")
    assert [values["c.Q"][each] for each in ("file", "line", "text")] == ["projeto.yaml", 7, "7,2"]


def test_an_overridden_default_is_told_and_keeps_its_range(tmp_path):
    trace = using(tmp_path, "{Q: 2 L/s, T: 240 s}")
    assert trace["values"]["c.T"]["source"] == "no modelo, 10 min"
    assert trace["checks"]["c.T_minimo"]["comparison"] == "4 min; limite ≥ 5 min"
    assert trace["checks"]["c.T_minimo"]["status"] == "fail"


@pytest.mark.parametrize(
    ("given", "factor"), [("aab.Qau", 1), ("2 * aab.Qau", 2), ("aab.Qau/2", 0.5)]
)
def test_a_datum_may_come_from_the_trace_at_each_horizon(tmp_path, given, factor):
    values = using(tmp_path, f"{{Q: {given}}}", more=SYSTEM)["values"]
    for horizon in (10, 20):
        litres_a_second = factor * values[f"aab.{horizon}.Qau"]["value"]
        assert values[f"c.{horizon}.V"]["value"] == pytest.approx(litres_a_second * 0.15)


def test_one_model_serves_two_calculations_and_a_project_may_add_steps(tmp_path):
    more = "    passos:\n      - formula: W = 2 * V\n"
    more += "  d:\n    modelo: m.yaml\n    dados: {Q: c.W / 1 h}"
    values = using(tmp_path, "{Q: 24 m³/h}", more=more)["values"]
    assert (values["c.W"]["value"], values["d.V"]["value"]) == pytest.approx((2, 1 / 12))


def test_a_model_may_be_only_its_steps_and_take_a_tables_rows(tmp_path):
    assert using(tmp_path, "{t: t.csv}", ROWS)["values"]["c.Lt"]["value"] == 5


@pytest.mark.parametrize(
    ("old", "new", "is_a_change"),
    [
        ("10 min", "10 h", True),
        ("/ 4", "/ 5", True),
        ("Q * T / 4", "Q·T/4  # o ciclo", False),
    ],
)
def test_the_fingerprint_follows_the_model(tmp_path, old, new, is_a_change):
    before, after = (using(tmp_path, "{Q: 2 L/s}", m) for m in (MODEL, MODEL.replace(old, new)))
    assert (before["fingerprint"] != after["fingerprint"]) is is_a_change


@pytest.mark.parametrize(
    ("data", "model", "start", "words"),
    [
        ("{T: 5 min}", MODEL, "projeto.yaml:7", "«Q» (Vazão da bomba, em m³/h), que o modelo pede"),
        ("{Q: 2}", MODEL, "projeto.yaml:7", "falta a unidade"),
        ("{Q: 2 m}", MODEL, "projeto.yaml:7", "não se converte em m³/h"),
        ("{Q: 2 L/s, V: 1 m³}", MODEL, "projeto.yaml:7", "«V» não é um dado do modelo"),
        ("{Q: 2 m * 3}", MODEL, "projeto.yaml:7", "o modelo pede um valor em m³/h"),
        ("{Q: 2 L/s}", MODEL.replace("Q * T", "Q + T"), "m.yaml:9", "No cálculo «c»"),
        ("{Q: 2 L/s}", MODEL.replace("fonte", "fnte"), "m.yaml:7", "Quis dizer «fonte»?"),
        ("{Q: 2 L/s}", "modelo: m.yaml\n", "m.yaml:1", "«modelo» não existe"),
        ("{Q: 2 L/s}", "", "projeto.yaml:6", "está vazio"),
        ("{Q: 2 L/s}", f"{ROWS}  linhas: t.csv", "m.yaml:4", "não cita outros arquivos"),
    ],
)
def test_a_mistake_has_its_file_and_line(tmp_path, data, model, start, words):
    with pytest.raises(InputError) as refused:
        using(tmp_path, data, model)
    (said,) = map(str, refused.value.problems)
    assert said.startswith(f"{start}: "), said
    assert words in said, said
