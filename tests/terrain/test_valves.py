"""Each expected schedule is read off its profile by the rules in docs/adutoras.md."""

import math
import random
from itertools import pairwise

import pytest
from scipy.signal import find_peaks

from memorial.sizing.mains.relief import turning_points
from tests.terrain.ground import GRAVITY, refusal, schedule, sized

TRIPLE, DOUBLE, SIMPLE = "ventosa_triplice", "ventosa_dupla", "ventosa_simples"
DRAIN, STOP = "descarga", "registro"
HILL = [(0, 190), (300, 170), (600, 180), (900, 160), (1200, 170)]
PUMPED = "tipo: recalque\nvazao: 5 L/s\nnivel_montante: 100 m\ncota_jusante: 150 m\n"
SPARSE = "valvulas: {espacamento_ventosas: 90 km}"


def places(main, *kinds):
    return [x for x, kind in schedule(main) if kind in kinds]


def test_air_valves_at_high_points_and_drains_at_low_ones(tmp_path):
    main, trace = sized(tmp_path, HILL)
    assert schedule(main) == [(300, DRAIN), (600, TRIPLE), (900, DRAIN)]
    assert [valve.tag for valve in main.schedule.valves] == ["D1", "V1", "D2"]
    tallies = [(t.kind.value, t.size.value, t.count.value) for t in main.schedule.tallies]
    assert tallies == [(TRIPLE, 27, 1), (DRAIN, 60, 2)]
    assert all(check.status == "ok" for id, check in trace.checks.items() if ".valvulas." in id)


def test_a_high_end_needs_an_air_valve_only_if_it_is_closed(tmp_path):
    valley = [(0, 110), (300, 100), (600, 120)]
    assert schedule(sized(tmp_path, valley)[0]) == [(300, DRAIN)]
    assert schedule(sized(tmp_path, valley, PUMPED)[0]) == [(0, TRIPLE), (300, DRAIN)]


@pytest.mark.parametrize(
    ("points", "reason"),
    [
        ([(0, 150), (400, 190), (800, 192)], "redução do aclive"),
        ([(0, 192), (400, 190), (800, 150)], "aumento do declive"),
        ([(0, 150), (400, 152), (800, 192)], None),  # hollow: no air gathers
        ([(0, 170), (400, 186), (800, 190)], None),  # from 4 % to 1 % is not sharp
    ],
)
def test_an_air_valve_where_the_slope_breaks(tmp_path, points, reason):
    valves = sized(tmp_path, points)[0].schedule.valves
    found = [(valve.at.x.value, valve.reason) for valve in valves if valve.kind.is_air]
    assert found == ([(400, reason)] if reason else [])


def test_simple_valves_split_a_long_slope_evenly(tmp_path):
    main, _ = sized(tmp_path, [(0, 190), (2700, 136)])
    assert schedule(main) == [(900, SIMPLE), (1800, SIMPLE), (2700, DRAIN)]
    between = main.schedule.valves[0].at.spot
    assert (between.axis.value, between.static.value) == pytest.approx((172, 28))


def test_a_simple_valve_keeps_off_a_low_point(tmp_path):
    main, _ = sized(tmp_path, [(0, 190), (900, 160), (1800, 185)])
    assert schedule(main) == [(600, SIMPLE), (900, DRAIN), (1200, SIMPLE)]


def test_gentle_rises_take_the_closer_spacing_if_asked(tmp_path):
    points = [(0, 160), (900, 164.5), (1500, 188.5)]
    main, _ = sized(tmp_path, points, GRAVITY + "valvulas: {espacamento_aclive_suave: 300 m}")
    assert places(main, SIMPLE) == [300, 600]


@pytest.mark.parametrize(
    ("points", "x", "kinds"),
    [
        ([(0, 100), (5000, 140)], 2500, [DOUBLE, STOP, DRAIN]),
        ([(0, 190), (5000, 140)], 2500, [DRAIN, STOP, DOUBLE]),
        ([(0, 150), (2100, 170), (5000, 140)], 2100, [TRIPLE, STOP, TRIPLE]),
    ],
)
def test_what_stands_beside_a_sectioning_valve(tmp_path, points, x, kinds):
    main, _ = sized(tmp_path, points, GRAVITY + SPARSE)
    assert [kind for at, kind in schedule(main) if at == x] == kinds


def test_a_break_sections_the_line_and_a_reducing_valve_needs_air(tmp_path):
    breaks = """
quebras_de_pressao:
  - {distancia: 2500}
  - {distancia: 4000, tipo: valvula_redutora, pressao: 5 mca}
"""
    main, _ = sized(tmp_path, [(0, 198), (6000, 78)], GRAVITY + SPARSE + breaks)
    assert schedule(main) == [(2500, DRAIN), (4000, DRAIN), (4000, TRIPLE), (6000, DRAIN)]
    assert main.schedule.valves[2].at.spot.static.value == pytest.approx(5)


def test_a_pinned_valve_stands_in_for_the_rules_own(tmp_path):
    keys = GRAVITY + "valvulas: {fixadas: [{tipo: ventosa dupla, estaca: 30+5}]}"
    assert schedule(sized(tmp_path, HILL, keys)[0]) == [(300, DRAIN), (605, DOUBLE), (900, DRAIN)]


def test_the_engineers_own_schedule_is_checked(tmp_path):
    keys = GRAVITY + "valvulas: {automaticas: não, fixadas: [{tipo: descarga, estaca: 15}]}"
    main, trace = sized(tmp_path, HILL, keys)
    assert schedule(main) == [(300, DRAIN)]
    assert trace.checks["aat.valvulas.pontos_altos"].note == "Falta ventosa na estaca 30."
    assert trace.checks["aat.valvulas.pontos_baixos"].note == "Falta descarga na estaca 45."
    assert trace.checks["aat.valvulas.espacamento_ventosas"].status == "warning"


def test_a_crest_below_the_least_prominence_is_reported(tmp_path):
    points = [(0, 190), (300, 180), (400, 180.6), (800, 170)]
    main, trace = sized(tmp_path, points)
    assert not places(main, TRIPLE)
    assert "estaca 20" in trace.checks["aat.valvulas.ondulacoes"].note
    main, trace = sized(tmp_path, points, GRAVITY + "valvulas: {desnivel_minimo: 50 cm}")
    assert places(main, TRIPLE) == [400]
    assert "aat.valvulas.ondulacoes" not in trace.checks


@pytest.mark.parametrize(
    ("dn", "air", "drain", "strip"),
    [
        (50, 27, 50, 2),
        (250, 27, 60, 2),
        (300, 40, 60, 2),
        (400, 40, 100, 2),
        (450, 40, 100, 3),
        (500, 40, 150, 3),
        (600, 60, 150, 3),
        (800, 60, 200, 3),
        (900, 100, 300, 4),
        (1500, 100, 400, 4),
    ],
)
def test_sizes_and_right_of_way_follow_the_dn(tmp_path, dn, air, drain, strip):
    main, _ = sized(tmp_path, HILL, pipe=f"dn: {dn}, diametro_interno: {dn + 3}, c: 130")
    assert [valve.size.value for valve in main.schedule.valves] == [drain, air, drain]
    assert main.strip.area.value == strip * 1200


def test_beyond_the_tables_a_study_is_asked_for_unless_the_engineer_decides(tmp_path):
    huge, ids = "diametro_interno: 1800, c: 130", {"aat.t1.valvulas", "aat.faixa.t1.largura"}
    assert ids <= set(sized(tmp_path, HILL, pipe=huge)[1].checks)
    keys = "faixa_servidao: 6\nvalvulas: {diametro_ventosa: 200, diametro_descarga: 500}"
    main, trace = sized(tmp_path, HILL, GRAVITY + keys, pipe=huge)
    assert not ids & set(trace.checks)
    assert [valve.size.value for valve in main.schedule.valves] == [500, 200, 500]
    assert main.strip.area.value == 7200


def test_parallel_pipes_each_get_their_own(tmp_path):
    main, _ = sized(tmp_path, HILL, pipe="material: PVC, paralelos: [{dn: 100}, {dn: 50}]")
    assert [(v.tag, v.size.value) for v in main.schedule.valves[:2]] == [("D1", 60), ("D1", 50)]


@pytest.mark.parametrize("seed", range(20))
def test_high_points_are_those_of_scipys_prominence(seed):
    dice, levels = random.Random(seed), [0.0]
    for _ in range(400):
        levels.append(levels[-1] + dice.gauss(0, 0.5))
    inner = turning_points(levels, 1)[1:-1]
    assert [index for index, high in inner if high] == list(find_peaks(levels, prominence=1)[0])


def test_five_thousand_noisy_points_give_the_hills_valves_and_no_more(tmp_path):
    """The crests of 15·sen(2πx/2.500) lie at 625 + 2.500·k."""
    dice = random.Random(7)
    points = [
        (x, 150 + 15 * math.sin(2 * math.pi * x / 2500) + dice.gauss(0, 0.1))
        for x in range(0, 50_000, 10)
    ]
    main, _ = sized(tmp_path, points, pipe="material: PVC, dn: 200")
    crests = sorted(set(places(main, TRIPLE)))
    assert crests == pytest.approx([625 + 2500 * k for k in range(20)], abs=100)
    assert len(places(main, DRAIN)) <= 21 + len(places(main, STOP))
    air = [0, *places(main, TRIPLE, DOUBLE, SIMPLE), 49_990]
    assert max(b - a for a, b in pairwise(air)) <= 1000 and len(air) < 90
    assert all(2000 <= b - a <= 4000 for a, b in pairwise([0, *places(main, STOP), 49_990]))
    assert len(main.profile.notes) < 50 and len(main.profile.plates) == 9


@pytest.mark.parametrize(
    ("points", "keys", "said"),
    [
        (HILL, "valvulas: {fixadas: [{tipo: descarga, estaca: 61}]}", "fora da adutora"),
        (HILL, "valvulas: {fixadas: [{tipo: descarga}]}", "falta «estaca»"),
        (HILL, "valvulas: {aclive_suave: 2 %}", "espacamento_aclive_suave"),
        (None, "valvulas: {desnivel_minimo: 2}", "falta o «perfil»"),
        (None, "apendice: não", "falta o «perfil»"),
    ],
)
def test_refusals(tmp_path, points, keys, said):
    assert said in refusal(tmp_path, points, GRAVITY + keys)
