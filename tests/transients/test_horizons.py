"""One pump on an ageing pipe: the greatest surge comes early, and the greatest pressure late."""

from pytest import approx

from memorial.sizing.transients.model import Pipe
from tests.stations.projects import GROWING, pumped, results
from tests.support import document_of, run
from tests.transients import references as book

SURVEY = "distancia;cota_terreno;cota_tubo\n0;101;100\n1800;105;104\n"
VESSEL = {"tipo": "hidropneumatico", "volume_ar": "300 L"}
TOWN = GROWING | {"demanda": {"per_capita": "80 L/hab.dia"}}  # less than the pump gives


def ageing(folder, *devices, rating=100, lift=28):
    reach = {"material": "aço", "diametro_interno": 150, "espessura": 3, "k_allievi": 18}
    main = {
        "vazao": None,
        "cota_jusante": 100 + lift,
        "perfil": "perfil.csv",
        "trechos": [{**reach, "comprimento": 1800, "pressao_admissivel": f"{rating} mca"}],
        "transiente": {"evento": "parada_instantanea", "protecoes": list(devices) or None},
    }
    return pumped(folder, main=main, top=TOWN, perfil_csv=SURVEY)


def test_the_other_horizon_is_the_textbooks_from_its_own_steady_state(tmp_path):
    values, _ = results(ageing(tmp_path, lift=36))
    flow, celerity = values["eeab.20.Qop"] / 1000, values["aab.t1.c"]
    pipe, heads = Pipe(values["aab.t1.A"], celerity, flow, 100), (values["eeab.20.Hop"] + 100, 136)
    duration = values["aab.transiente.duracao"]
    found, _ = book.characteristics(
        pipe, heads, 18 / celerity, duration, book.shut, book.level(136)
    )[:2]
    assert values["aab.transiente.20.NPmin"] == approx(found[:, 0].min(), abs=0.02)
    assert values["aab.transiente.20.NPmax"] == approx(found[:, 0].max(), abs=0.02)


def test_a_class_that_holds_at_the_greatest_surge_may_fail_later(tmp_path):
    values, _ = results(ageing(tmp_path, VESSEL))
    early, late = values["aab.transiente.Pmax"], values["aab.transiente.20.Pmax"]
    assert late > early + 1
    _, checks = results(ageing(tmp_path, VESSEL, rating=round(early + 0.5, 2)))
    assert checks["aab.transiente.t1.classe"] == "ok"
    assert checks["aab.transiente.20.t1.classe"] == "fail"
    annex = next(a for a in document_of(tmp_path).annexes if a.unit.id == "aab.transiente")
    assert "Demais horizontes" in annex.html
    assert "Valores auxiliares" not in annex.html


def test_a_relief_valve_must_stay_shut_at_every_horizon(tmp_path):
    values, _ = results(ageing(tmp_path))
    between = (values["eeab.10.Hop"] + values["eeab.20.Hop"]) / 2
    relief = {"tipo": "alivio", "pressao_abertura": f"{between:.2f} mca"}
    ran = run("check", ageing(tmp_path, relief))
    assert ran.code == 2
    assert "no horizonte de 20 anos" in ran.err
