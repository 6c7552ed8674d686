"""What holds between units. The town has 3.000 people and no growth: 540 m³ on its peak day."""

import re

import pytest
import yaml
from pytest import approx

from tests.support import document_of, run, write_project

TOWN = {
    "populacao": {"inicial": "3000 hab", "taxa": "0 %", "horizontes": [20]},
    "demanda": {"per_capita": "150 L/hab.dia"},
}
GROUND = {"tipo": "apoiado", "cota_terreno": "100 m", "altura_util": "4 m"}
TOWER = {"tipo": "elevado", "cota_terreno": "110 m", "altura_fuste": "12 m", "altura_util": "4 m"}
STATION = {"rendimento": "65 %"}


def main(kind, length=1000, material="FoFo", **keys):
    reach = {"material": material, "comprimento": f"{length} m"}
    return {"agua": "tratada", "tipo": kind, "trechos": [reach], **keys}


def slope(start, end, length=1000):
    ends = ((0, start), (length, end))
    return [{"distancia": x, "cota_terreno": z + 1, "cota_tubo": z} for x, z in ends]


def curve(*points):
    return STATION | {"curva": [{"vazao": f"{Q} L/s", "altura": H} for Q, H in points]}


def network(*levels):
    nodes = [{"no": f"N{n}", "cota": z} for n, z in enumerate(levels)]
    reaches = [
        {"montante": f"N{n}", "jusante": f"N{n + 1}", "comprimento": "300 m"}
        for n in range(len(levels) - 1)
    ]
    intake = {"no": "N0", "adutora": "a"}
    keys = {"metodo": "marcha", "material": "PVC", "tomada": intake}
    return {"rede": keys | {"nos": nodes, "trechos": reaches}}


@pytest.fixture
def folder(tmp_path):
    return lambda **spec: write_project(tmp_path, yaml.safe_dump(spec, sort_keys=False))


@pytest.fixture
def sized(folder):
    """The figures, the verdicts and the words of a project whose annexes all render."""

    def size(**spec):
        document = document_of(folder(**spec))
        trace = document.design.trace
        text = " ".join(" ".join(each.html for each in document.annexes).split())
        assert re.findall(r"Valores auxiliares.*?data-(?:id|value)=(.{40})", text) == []
        values = {id: each.value for id, each in trace.values.items()}
        return values, {id: each.status for id, each in trace.checks.items()}, text

    return size


@pytest.mark.parametrize(("flow", "status"), [("9.3 L/s", "fail"), ("9.4 L/s", "ok")])
def test_a_main_must_bring_what_its_tank_gives(sized, flow, status):
    """540 m³ in 16 h are 9,375 L/s."""
    a = main("gravidade", vazao=flow, funcionamento="16 h", nivel_montante=130, reservatorio="r")
    _, checks, _ = sized(**TOWN, adutoras={"a": a}, reservatorios={"r": GROUND})
    assert checks["r.20.volume_diario"] == status


def test_a_typed_flow_that_ends_nowhere_is_held_to_the_town(sized):
    a = main("gravidade", vazao="6 L/s", nivel_montante=130, cota_jusante=100)
    assert sized(**TOWN, adutoras={"a": a})[1]["a.20.consumo_diario"] == "fail"


@pytest.mark.parametrize(("flows", "status"), [([3], "warning"), ([3, 3.25], "ok")])
def test_tanks_of_a_typed_flow_must_add_up_to_the_town(sized, flows, status):
    tanks = {f"r{n}": GROUND | {"vazao": f"{flow} L/s"} for n, flow in enumerate(flows)}
    _, checks, _ = sized(**TOWN, reservatorios=tanks)
    assert checks[f"r{len(flows) - 1}.20.consumo_diario"] == status


def test_a_tank_that_is_emptied_in_one_shift_stores_for_it(sized):
    mains = {
        "a": main("gravidade", nivel_montante=120, reservatorio="rap"),
        "b": main("recalque", depois_de="rap", funcionamento="8 h", reservatorio="rel"),
    }
    values, checks, _ = sized(**TOWN, adutoras=mains, reservatorios={"rap": GROUND, "rel": TOWER})
    assert values["rap.V"] == values["rel.V"] == approx(540 * (1 - 8 / 24))
    assert checks["rap.turno"] == "ok"


def test_mains_of_other_hours_ask_for_a_tank_between_them(sized):
    mains = {
        "a": main("gravidade", nivel_montante=130, cota_jusante=100),
        "b": main("recalque", depois_de="a", funcionamento="12 h", cota_jusante=140),
    }
    values, _, text = sized(**TOWN, adutoras=mains)
    assert values["b.20.Qa"] == approx(540 / 3.6 / 12)
    assert "É condição deste projeto que haja entre" in text
    assert "270,00" in text


def test_a_channel_hands_its_water_to_a_main_and_that_to_a_tank(sized):
    channel = {"agua": "tratada", "secao": "retangular", "largura": "0.3 m", "material": "concreto"}
    channel |= {"declividade": "0.3 %", "comprimento": "200 m", "cota_fundo_inicial": "95 m"}
    a = main("recalque", depois_de="c", funcionamento="16 h")
    spec = {"canais": {"c": channel}, "adutoras": {"a": a}}
    values, checks, _ = sized(**TOWN, **spec, reservatorios={"r": GROUND | {"depois_de": "a"}})
    assert values["a.20.Qa"] == approx(9.375)
    assert 104 - 95 < values["a.Hg"] <= 104 - (95 - 0.6)
    assert checks["r.20.volume_diario"] == checks["r.carga"] == "ok"


def test_a_cycle_is_refused_with_its_line(folder):
    mains = {"a": main("recalque", depois_de="r", reservatorio="r")}
    ran = run("check", folder(**TOWN, adutoras=mains, reservatorios={"r": GROUND}))
    assert ran.code == 2
    assert "projeto.yaml:" in ran.err and "ciclo" in ran.err


def test_a_network_with_no_tank_needs_its_main_all_day(sized):
    """In 16 h the main has the peak hour's flow, and so passes every other check of the link."""
    a = main("recalque", funcionamento="16 h", nivel_montante=100, cota_jusante=150)
    _, checks, _ = sized(**TOWN, adutoras={"a": a}, redes=network(130, 125))
    assert checks["rede.vazao_da_adutora"] == checks["rede.20.volume_diario"] == "ok"
    assert checks["rede.horas_da_adutora"] == "fail"


@pytest.mark.parametrize(
    ("more", "level"), [({}, 212), ({"protecao_vazao_nula": "pressostato"}, 175)]
)
def test_a_network_straight_from_pumps_stands_at_their_shut_off(sized, more, level):
    station = curve((0, 112), (8, 103), (13, 92), (18, 66)) | more
    a = main("recalque", alimenta="rede", nivel_montante=100, cota_jusante=175, elevatoria=station)
    values, checks, _ = sized(**TOWN, adutoras={"a": a}, redes=network(150, 138))
    assert values["rede.Nest"] == approx(level)
    assert checks["rede.pressao_estatica"] == ("fail" if level - 138 > 40 else "ok")


def test_a_pump_on_one_branch_is_not_taken_to_keep_its_design_flow(sized):
    station = curve((0, 70), (10, 65), (20, 55), (30, 35))
    mains = {
        "a": main("gravidade", vazao="15 L/s", nivel_montante=150, perfil=slope(148, 100)),
        "b": main("recalque", vazao="10 L/s", depois_de="a", cota_jusante=170, elevatoria=station),
        "c": main("gravidade", vazao="5 L/s", depois_de="a", cota_jusante=128),
    }
    _, checks, text = sized(adutoras=mains)
    assert checks["b.operacao_conjunta"] == "warning"
    assert "os outros ramais da coluna contam com isso" in text


def test_the_suction_of_a_pump_in_line_holds_the_column_upstream(sized):
    suction = {"material": "PVC", "dn": 100, "classe": 12, "comprimento": "6 m"}
    mains = {
        "a": main("gravidade", vazao="10 L/s", nivel_montante=180, perfil=slope(178, 100)),
        "b": main("recalque", depois_de="a", cota_jusante=200, perfil=slope(100, 198)),
    }
    mains["b"]["elevatoria"] = STATION | {"succao": suction}
    values, checks, _ = sized(adutoras=mains)
    assert values["b.succao.Pest"] == approx(80)
    assert checks["b.succao.classe"] == "fail"


def test_a_plastic_manifold_in_warm_water_is_a_warning(sized):
    station = STATION | {"barrilete": {"material": "PEAD", "dn": 110, "sdr": 11}}
    a = main("recalque", vazao="4 L/s", nivel_montante=100, cota_jusante=135, elevatoria=station)
    _, checks, _ = sized(adutoras={"a": a | {"temperatura": "38 °C"}})
    assert checks["a.barrilete.temperatura"] == "warning"


@pytest.mark.parametrize(
    ("more", "said"), [({}, "tomada em um só nível"), ({"nivel_maximo": 103}, "nem subir acima de")]
)
def test_a_station_states_the_source_levels_that_it_was_checked_for(sized, more, said):
    a = main("recalque", nivel_montante=100, cota_jusante=130, elevatoria=STATION | more)
    a["trechos"][0] |= {"material": "PVC", "dn": 100, "classe": 20}
    values, _, text = sized(**TOWN, adutoras={"a": a})
    assert said in text
    # Class 20 holds 100 mca, and with no survey the pipe is taken at the lowest source level.
    assert values["a.H0adm"] == approx(100 - (3 if more else 0))
