"""`memorial explain`. Figures are those of the published Cipoada annexes."""

import json
import re

import pytest

from tests.support import PROJECTS, run

CIPOADA = PROJECTS / "cipoada"


def line_of(text):
    lines = (CIPOADA / "projeto.yaml").read_text(encoding="utf-8").splitlines()
    return next(number for number, line in enumerate(lines, 1) if text in line)


def explained(*arguments):
    ran = run("explain", CIPOADA, *arguments)
    assert (ran.code, ran.err) == (0, "")
    return ran.out


def test_goes_from_the_result_down_to_the_lines_of_the_spec():
    out = explained("aab.20.Hmt")
    assert out.startswith("aab.20.Hmt = 21,05 mca  Altura manométrica total (AAB, 20 anos)\n")
    assert "Hmt = Hg + Hf = 8,32 + 12,73" in out
    assert f"1.708 hab  População inicial  [projeto.yaml:{line_of('inicial: 1708')}]" in out
    assert re.search(r"aab\.K = 1,2 .*\[padrão: ", out)
    assert "Descartado: PVC PBA DN 75" in out
    assert re.search(r"Usado em: .*eeab\.20\.P", out)


def test_a_shared_branch_is_opened_once():
    out = explained("aab.20.Hmt")
    assert out.count("Qau = Qa · (1 + a)") == 1
    assert out.count("aab.20.Qau = 5,55 L/s  (ver acima)") >= 2


@pytest.mark.parametrize(
    ("depth", "ids"), [(0, ["aab.20.Hmt"]), (1, ["aab.20.Hmt", "aab.Hg", "aab.20.Hf"])]
)
def test_depth_stops_the_tree_and_says_so(depth, ids):
    out = explained("aab.20.Hmt", "--depth", depth)
    assert re.findall(r"(aab\.\S+) = ", out) == ids
    assert "--depth" in out


@pytest.mark.parametrize(
    ("query", "found", "absent"),
    [
        ("Hmt", {"aab.10.Hmt", "aab.20.Hmt"}, "aab.Hg"),
        ("hmt", {"aab.10.Hmt", "aab.20.Hmt"}, "aab.Hg"),
        ("V", {"aab.10.t1.V", "aab.20.t2.V"}, "aab.Vmin"),
        ("potência", {"eeab.10.P", "eeab.20.Pcom", "eeab.20.motor"}, "vazoes.20.P"),
        ("POTENCIA 20 anos", {"eeab.20.P"}, "eeab.10.P"),
        ("20.t2", {"aab.20.t2.V", "aab.20.t2.J"}, "aab.10.t2.V"),
        ("aab.Hmt", {"aab.10.Hmt", "aab.20.Hmt"}, "aab.T"),
        ("aab.20.V", {"aab.20.t1.V", "aab.20.t2.V"}, "aab.10.t1.V"),
        ("0,707", {"aab.20.t1.V", "aab.20.t2.V"}, "aab.10.t1.V"),
    ],
)
def test_lists_what_matches(query, found, absent):
    listed = set(re.findall(r"^  (\S+)", explained(*query.split()), re.MULTILINE))
    assert found <= listed
    assert absent not in listed


@pytest.mark.parametrize(
    ("query", "id"),
    [
        ("12,73", "aab.20.Hf"),
        ("12.73", "aab.20.Hf"),
        ("1803,40 m", "aab.t2.L"),
        ("2538", "vazoes.20.P"),
        ("AAB.20.HMT", "aab.20.Hmt"),
        ("aab.20.Hg", "aab.Hg"),
        ("populacao.inicial", "populacao.P0"),
    ],
)
def test_a_single_match_is_explained(query, id):
    assert explained(query).startswith(f"{id} = ")


def test_a_cost_is_found_and_shown_as_the_page_prints_it():
    project = PROJECTS / "loteamento"
    cost = re.search(r"R\$ [\d.,]+", run("explain", project, "orcamento.total").out)[0]
    assert f"orcamento.total = {cost}" in run("explain", project, cost).out


def test_explains_a_check():
    out = explained("aab.10.t2.velocidade_minima", "--depth", 1)
    assert out.startswith("aab.10.t2.velocidade_minima: Atenção")
    assert "aab.10.t2.V = 0,580 m/s" in out


def test_json_holds_each_ancestor_with_its_working():
    data = json.loads(explained("aab.Hg", "--json"))
    assert data["id"] == "aab.Hg"
    assert set(data["values"]) == {"aab.Hg", "aab.Njus", "aab.Nmont", "aab.zjus", "aab.hent"}
    assert data["values"]["aab.Hg"]["substitution"] == "102,00 − 93,68"
    assert "aab.20.Hmt" in data["used_by"]


def test_json_lists_several_matches():
    data = json.loads(explained("Hmt", "--json"))
    assert (data["id"], data["matches"]) == (None, ["aab.10.Hmt", "aab.20.Hmt"])


def test_a_built_json_explains_as_its_project_does(tmp_path):
    run("build", CIPOADA, "--format", "json", "--out", tmp_path)
    assert run("explain", tmp_path / "memorial.json", "eeab.20.Pcom").out == explained(
        "eeab.20.Pcom"
    )


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (["aab.20.Hnt"], "Quis dizer «aab.20.Hmt»?"),
        (["xyzzy"], "nada corresponde"),
        ([" "], "nada corresponde"),
        (["Hmt", "--depth", "-1"], "--depth"),
        ([], "falta informar"),
    ],
)
def test_bad_usage(arguments, said):
    ran = run("explain", CIPOADA, *arguments)
    assert (ran.code, ran.out) == (2, "")
    assert said in ran.err
