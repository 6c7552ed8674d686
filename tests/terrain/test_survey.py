"""Pressures, slopes and remedies. Expected values are Hazen-Williams's closed form, or geometry;
a remedy is tested by applying it."""

import math
import random

import pytest

from tests.support import design_of, write_project
from tests.terrain.ground import GRAVITY, PVC_100, refusal, sized, write_main

SUMMIT = [(0, 198), (400, 180), (800, 197), (1500, 150)]
PUMPED = "tipo: recalque\nvazao: 5 L/s\nnivel_montante: 100 m\ncota_jusante: 130 m\n"


def slope(flow, bore):
    return 10.643 * (flow / 1000) ** 1.85 / (140**1.85 * (bore / 1000) ** 4.87)


def failures(trace):
    return [id for id, check in trace.checks.items() if check.status == "fail"]


def test_a_pumped_line_is_drawn_back_from_its_outlet(tmp_path):
    main, _ = sized(tmp_path, [(0, 99), (400, 126), (1000, 128)], PUMPED)
    surge = 9900 / math.sqrt(48.3 + 18 * 94.4 / 7.8) * 0.005 / (math.pi * 0.0472**2) / 9.81
    middle = main.terrain.readings[1]
    assert middle.pressures[None].value == pytest.approx(4 + 600 * slope(5, 94.4))
    assert middle.highest.value == pytest.approx(4 + surge)
    assert middle.lowest.value == main.brief.vapour.pressure.value


def test_without_its_level_the_pipe_lies_under_the_cover(tmp_path):
    body = f"""
    adutoras:
      aat:
        agua: tratada
        tipo: gravidade
        vazao: 3 L/s
        nivel_montante: 200 m
        recobrimento: 1 m
        perfil: [{{estaca: 100, terreno: 199}}, {{estaca: 150, terreno: 170}}]
        trechos: [{{{PVC_100}, comprimento: 1000 m}}]
    """
    values = design_of(write_project(tmp_path, body)).trace.values
    assert values["aat.perfil.2.z"].value == pytest.approx(170 - 1 - 0.055)
    assert values["aat.perfil.2.NP"].value == pytest.approx(200 - 1000 * slope(3, 94.4))


def test_each_reach_is_classed_where_it_lies(tmp_path):
    reaches = "trechos:\n" + "  - {material: PVC PBA, dn: 100, comprimento: 500 m}\n" * 3
    main, _ = sized(tmp_path, [(0, 195), (1500, 105)], GRAVITY + reaches)
    at_rest = [held.stresses[held.horizon].static.value for held in main.envelope.pipes]
    assert at_rest == [35, 65, 95]
    grades = [laid.pipe.grade for laid in main.hydraulics.system.piping.values()]
    assert grades == ["classe 12", "classe 15", "classe 20"]


def test_a_cheaper_class_ends_at_the_last_station_where_it_holds(tmp_path):
    """The static pressure is 5 + 0,06·x: 60 mca at 917 m and 75 mca at 1.167 m."""
    main, _ = sized(tmp_path, [(0, 195), (1500, 105)])
    found = [(s.first.x.value, s.last.x.value, s.pipe.grade) for s in main.terrain.savings]
    assert found == [(0, 900, "classe 12"), (900, 1160, "classe 15")]
    assert [s.pressure.value for s in main.terrain.savings] == pytest.approx([59, 74.6])


def test_slopes_out_of_limits_are_joined_into_stretches(tmp_path):
    points = [(0, 190), (100, 190), (200, 189.8), (300, 189.5), (400, 160), (500, 160.2)]
    main, trace = sized(tmp_path, points)
    faults = [(f.first.x.value, f.last.x.value, f.slope.text) for f in main.terrain.slopes.faults]
    assert faults == [(0, 200, "0,00"), (300, 400, "−29,50")]
    assert "na estaca 15" in trace.checks["aat.declividade_maxima"].note


def test_the_bore_that_clears_a_hill_by_gravity(tmp_path):
    keys = GRAVITY.replace("3 L/s", "6 L/s")
    main, trace = sized(tmp_path, SUMMIT, keys)
    clearance = main.terrain.clearance
    assert failures(trace) == ["aat.pressao_minima"]
    assert 800 * slope(6, clearance.bore.to("mm")) == pytest.approx(3)
    keys += f"""trechos:
  - {{diametro_interno: {clearance.bore.to("mm") + 0.01:.2f}, c: 140, comprimento: 800 m}}
  - {{{PVC_100}, comprimento: 700 m}}"""
    assert not failures(sized(tmp_path, SUMMIT, keys)[1])


def test_the_pipe_offered_is_of_the_same_material(tmp_path):
    keys = GRAVITY.replace("3 L/s", "6 L/s")
    main, _ = sized(tmp_path, SUMMIT, keys, pipe="material: PVC, dn: 100")
    assert main.terrain.clearance.pipe.size_name == "DN 150"


def test_no_bore_clears_a_hill_above_the_source(tmp_path):
    main, _ = sized(tmp_path, [(0, 198), (800, 201), (1500, 150)])
    assert main.terrain.clearance.bore is None


def test_the_head_that_clears_a_hill_when_pumped(tmp_path):
    main, _ = sized(tmp_path, [(0, 99), (400, 140), (1000, 128)], PUMPED)
    assert main.terrain.clearance.head.value == pytest.approx(40 + 400 * slope(5, 94.4))


def test_a_chamber_starts_a_new_line(tmp_path):
    keys = GRAVITY + "quebras_de_pressao: [{estaca: 25}]"
    main, _ = sized(tmp_path, [(0, 198), (1000, 98)], keys)
    end = main.terrain.readings[-1]
    assert end.spot.static.value == pytest.approx(149 - 98)
    assert end.levels[None].value == pytest.approx(149 - 500 * slope(3, 94.4))


def test_chambers_are_suggested_between_the_points_of_a_sparse_survey(tmp_path):
    """The pipe falls 10 %: 100 mca comes 980 m from the start, and 990 m after a chamber."""
    main, _ = sized(tmp_path, [(0, 198), (2500, -52)])
    assert [site.at.x.value for site in main.terrain.chambers.sites] == [980, 1960]
    assert main.terrain.chambers.suffice


def test_no_chamber_helps_in_a_valley_that_the_water_must_climb_out_of(tmp_path):
    main, _ = sized(tmp_path, [(0, 198), (500, 80), (1000, 195)])
    assert not main.terrain.chambers.suffice


@pytest.mark.parametrize("seed", range(12))
def test_building_the_suggested_chambers_cures_the_main(tmp_path, seed):
    dice, points = random.Random(seed), [(0, 198)]
    for x in range(200, 3001, 200):
        points.append((x, round(points[-1][1] - dice.uniform(-4 if x > 400 else 5, 25), 2)))
    keys = GRAVITY + f"cota_jusante: {points[-1][1] + 1:.2f}\n"
    keys += "criterios: {pressao_estatica_maxima: 60 mca}\n"
    main, trace = sized(tmp_path, points, keys)
    assert "aat.t1.pressao_estatica" in failures(trace) and main.terrain.chambers.suffice
    sites = ", ".join(f"{{distancia: {s.at.x.value:.0f}}}" for s in main.terrain.chambers.sites)
    assert not failures(sized(tmp_path, points, keys + f"quebras_de_pressao: [{sites}]")[1])


@pytest.mark.parametrize(
    ("keys", "said"),
    [
        ("quebras_de_pressao: [{estaca: 80}]", "fora da adutora"),
        ("quebras_de_pressao: [{estaca: 75}]", "das extremidades"),
        ("quebras_de_pressao: [{estaca: 40}, {estaca: 20}]", "em ordem"),
        ("cota_minima: 100", "as cotas vêm do «perfil»"),
    ],
)
def test_refusals(tmp_path, keys, said):
    assert said in refusal(tmp_path, SUMMIT, GRAVITY + keys)


def test_the_trace_grows_in_step_with_the_survey(tmp_path):
    def links(count):
        dice = random.Random(1)
        points = [(10 * n, 150 + dice.gauss(0, 0.1)) for n in range(count)]
        values = design_of(write_main(tmp_path, points)).trace.values.values()
        return sum(len(value.depends) for value in values)

    assert links(1000) < 10.5 * links(100)
