"""The choice of diameters. Expected pressures are worked on plain floats in `support`."""

import pytest

from memorial.trace import Status
from tests.networks.support import (
    BORES,
    network_of,
    pressures_by_hand,
    random_tree,
    sizes_of,
    write_network,
)
from tests.support import design_of, edit

#: A published table for Corsan's rule: Qmax in L/s, J in m/km, lots. It rounds V first.
PUBLISHED = {
    50: (1.52, 9.48, 73),
    75: (3.19, 6.87, 153),
    100: (5.63, 5.63, 270),
    150: (15.95, 3.93, 766),
    200: (29.80, 3.41, 1430),
    250: (48.88, 3.06, 2346),
    300: (74.12, 2.84, 3558),
}
FLAT = [100, 100, 100]


def test_the_published_table_of_capacities_is_reproduced(tmp_path):
    network = network_of(write_network(tmp_path, FLAT[:2], [(0, 100, 10)]))
    table = {size.laid.size.value: size for size in network.table}
    for nominal, published in PUBLISHED.items():
        size = table[nominal]
        computed = size.flow.value, size.gradient.value, size.lots.value
        assert computed == pytest.approx(published, rel=0.015)


@pytest.mark.parametrize(("lots", "size"), [(0, 50), (73, 50), (74, 75), (153, 75), (154, 100)])
def test_a_reach_takes_the_smallest_size_that_carries_its_lots(tmp_path, lots, size):
    assert sizes_of(network_of(write_network(tmp_path, FLAT[:2], [(0, 50, lots)]))) == {"T1": size}


def test_a_flow_beyond_the_catalogue_takes_the_largest_pipe_and_fails(tmp_path):
    trace = design_of(write_network(tmp_path, FLAT[:2], [(0, 50, 20000)])).trace
    assert trace.values["rede.trechos.T1.DN"].value == 500
    assert trace.checks["rede.velocidade_maxima"].status is Status.FAIL


def test_the_reach_that_gains_most_is_enlarged_and_the_trace_says_why(tmp_path):
    levels, reaches = [100] * 4, [(0, 100, 20), (1, 400, 70), (1, 400, 10)]
    before = pressures_by_hand(levels, reaches, 12, {"T1": 75, "T2": 50, "T3": 50})
    after = pressures_by_hand(levels, reaches, 12, {"T1": 75, "T2": 75, "T3": 50})
    assert before[2] < 10 < after[2]
    network = network_of(write_network(tmp_path, levels, reaches, 12))
    assert sizes_of(network) == {"T1": 75, "T2": 75, "T3": 50}
    (row,) = network.relief.enlargements
    assert (row.reach.name, row.node.name) == ("T2", "2")
    assert row.gain.value == pytest.approx(after[2] - before[2])
    assert network.relief.without.value == pytest.approx(before[2])
    assert "nó 2" in network.pipes[row.reach].size.choice.passed_over[0].reason


def test_where_no_diameter_cures_a_node_nothing_is_enlarged(tmp_path):
    levels, reaches = [100, 100, 100, 103], [(0, 100, 20), (1, 400, 70), (1, 400, 10)]
    design = design_of(write_network(tmp_path, levels, reaches, 12))
    network, sizes = design.units[0], {"T1": 75, "T2": 50, "T3": 50}
    assert sizes_of(network) == sizes
    check = design.trace.checks["rede.pressao_minima"]
    assert check.status is Status.FAIL
    assert "nos nós 2 e 3. Nenhum aumento de diâmetro resolve" in check.note
    least = min(pressures_by_hand(levels, reaches, 12, sizes))
    assert network.needed.value == pytest.approx(12 + 10 - least)


def test_a_pinned_reach_is_kept_and_checked(tmp_path):
    design = design_of(write_network(tmp_path, FLAT, [(0, 50, 10, 50), (1, 50, 100)]))
    assert sizes_of(design.units[0]) == {"T1": 50, "T2": 75}
    assert str(design.trace.values["rede.trechos.T1.DN"].where) == "trechos.csv:2"
    for name in ("velocidade_maxima", "diametros_decrescentes", "perda_unitaria"):
        assert design.trace.checks[f"rede.{name}"].status is Status.WARNING


def test_the_reaches_above_a_pinned_one_are_no_smaller(tmp_path):
    network = network_of(write_network(tmp_path, FLAT, [(0, 50, 1), (1, 50, 1, 100)]))
    assert sizes_of(network) == {"T1": 100, "T2": 100}


def test_nothing_is_enlarged_past_a_pinned_reach_above_it(tmp_path):
    network = network_of(write_network(tmp_path, FLAT, [(0, 10, 0, 50), (1, 400, 70)], 12))
    assert sizes_of(network) == {"T1": 50, "T2": 50}
    assert network.selection.is_incurable


@pytest.mark.parametrize("seed", range(12))
def test_on_random_trees_every_node_is_served_and_no_enlargement_is_needless(tmp_path, seed):
    levels, reaches = random_tree(seed, 30)
    network = network_of(write_network(tmp_path, levels, reaches, 12))
    sizes, ladder = sizes_of(network), list(BORES)
    expected = pressures_by_hand(levels, reaches, 12, sizes)
    found = {int(node.name): p.value for node, p in network.worst.pressures.items()}
    assert [found[node] for node in range(len(levels))] == pytest.approx(expected)
    assert min(expected) >= 10
    below = {
        f"T{n}": [f"T{i}" for i, r in enumerate(reaches, 1) if r[0] == n] for n in range(1, 31)
    }
    assert all(sizes[each] <= sizes[name] for name in below for each in below[name])
    for row in network.relief.enlargements:
        name = row.reach.name
        smaller = ladder[ladder.index(sizes[name]) - 1]
        if all(sizes[each] <= smaller for each in below[name]):
            assert min(pressures_by_hand(levels, reaches, 12, sizes | {name: smaller})) < 10


def test_a_chain_deeper_than_the_recursion_limit_is_sized(tmp_path):
    levels, reaches = [100] * 1201, [(node, 20, 1) for node in range(1200)]
    network = network_of(write_network(tmp_path, levels, reaches, 25))
    expected = pressures_by_hand(levels, reaches, 25, sizes_of(network))[-1]
    assert network.relief
    assert network.worst.least_pressure.value == pytest.approx(expected)
    assert expected >= 10


def test_the_class_is_the_lowest_that_holds_the_static_pressure(tmp_path):
    folder = write_network(tmp_path, [100, 65], [(0, 50, 10)])
    edit(folder / "projeto.yaml", "    classe: 15\n", "")
    design = design_of(folder)
    assert [pipe.pipe.grade for pipe in design.units[0].pipes.values()] == ["classe 15"]
    assert design.trace.checks["rede.classe"].status is Status.OK
    assert design.trace.checks["rede.pressao_estatica"].status is Status.FAIL


@pytest.mark.parametrize(
    ("criteria", "static", "slowest", "source"),
    [
        ("norma: NBR 12218:2017", 40, 0.4, "NBR 12218:2017"),
        ("terreno_acidentado: sim", 50, 0.4, "NBR 12218:2017"),
        ("norma: NBR 12218:1994", 50, 0.6, "NBR 12218:1994"),
        ("norma: Corsan", 40, 0.4, "Corsan"),
    ],
)
def test_each_norm_brings_its_limits(tmp_path, criteria, static, slowest, source):
    more = f"    criterios:\n      {criteria}\n"
    limits = network_of(write_network(tmp_path, FLAT[:2], [(0, 50, 10)], more=more)).brief.limits
    assert (limits.greatest_static.value, limits.least_velocity.value) == (static, slowest)
    assert limits.greatest_static.source.name == source


def test_plastic_pipe_in_warm_water_is_a_warning(tmp_path):
    folder = write_network(tmp_path, FLAT[:2], [(0, 50, 10)], more="    temperatura: 28 °C\n")
    assert design_of(folder).trace.checks["rede.temperatura"].status is Status.WARNING


def test_the_engineers_limits_replace_the_rule_and_the_least_size(tmp_path):
    more = "    criterios:\n      velocidade_maxima: 2 m/s\n      dn_minimo: 75\n"
    more += "      perda_maxima: 60 m/km\n"
    network = network_of(write_network(tmp_path, FLAT, [(0, 50, 400), (1, 50, 1)], more=more))
    assert sizes_of(network) == {"T1": 75, "T2": 75}  # 8,35 L/s in 75,6 mm is 1,86 m/s
