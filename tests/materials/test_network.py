"""A network's fittings and trenches. The expected ones follow from each tree's shape."""

import math

import pytest

from tests.materials.bills import at_nodes, quantities, street
from tests.networks.support import random_tree, write_network
from tests.support import PROJECTS, design_of, document_of, run

#: Pinned: (parent, length, lots, DN). Node 1 has two branches, 2 has one, 5 only narrows.
FORK = [
    (0, 100, 5, 150),
    (1, 80, 5, 100),
    (1, 60, 5, 75),
    (1, 50, 5, 50),
    (2, 70, 5, 100),
    (2, 30, 5, 50),
    (5, 20, 5, 75),
]


def test_fittings_at_each_node(tmp_path):
    assert at_nodes(write_network(tmp_path, [100] * 8, FORK)) == {
        "0": ["Interligação à rede existente DN 150", "Válvula de gaveta DN 150"],
        "1": [
            "Cruzeta DN 150 × 75",
            "Redução DN 75 × 50",
            "Redução DN 150 × 100",
            "Válvula de gaveta DN 75",
            "Válvula de gaveta DN 50",
        ],
        "2": ["Tê DN 100 × 50", "Válvula de gaveta DN 50"],
        "3": ["Cap DN 75"],
        "4": ["Cap DN 50"],
        "5": ["Redução DN 100 × 75"],
        "6": ["Cap DN 50"],
        "7": ["Cap DN 75"],
    }
    listed = quantities(design_of(tmp_path))
    assert listed["Tubo de PVC PBA DN 100 classe 15"] == 150
    assert listed["Válvula de gaveta DN 50"] == listed["Cap DN 75 para PVC PBA"] == 2


def test_the_engineer_chooses_valves_and_dead_ends(tmp_path):
    more = "materiais: {registros: nenhum, pontas: descarga}\n"
    fitted = at_nodes(write_network(tmp_path, [100] * 8, FORK, more=more))
    assert fitted["4"] == ["Descarga de rede DN 50"]
    assert not any("gaveta" in name for names in fitted.values() for name in names)


@pytest.mark.parametrize("seed", range(5))
def test_every_branch_opened_is_closed(tmp_path, seed):
    """In a tree, the dead ends are one more than the branches."""
    listed = quantities(design_of(write_network(tmp_path, *random_tree(seed, 60))))

    def total(start):
        return sum(count for name, count in listed.items() if name.startswith(start))

    assert total("Cap") == 1 + total("Tê") + 2 * total("Cruzeta")
    assert total("Tubo") == sum(reach[1] for reach in random_tree(seed, 60)[1])


def test_bends_follow_the_plan(tmp_path):
    write_network(tmp_path, [100] * 5, [(n, 100, 1) for n in range(4)])
    plan = "no;cota;x;y\n0;100;0;0\n1;100;100;0\n2;100;200;3\n3;100;197;103\n4;100;270;35\n"
    (tmp_path / "nos.csv").write_text(plan)
    fitted = at_nodes(tmp_path)
    assert "1" not in fitted
    assert fitted["2"] == ["Curva de 90° DN 50"]
    assert fitted["3"] == ["Curva de 90° DN 50", "Curva de 45° DN 50"]


def test_a_trench(tmp_path):
    more = "materiais:\n  vala: {recobrimento: 1 m, largura_minima: 0.4 m, folga_lateral: 0.25 m}\n"
    design = design_of(street(tmp_path, more))
    (trench,) = design.units[-1].trenches
    dug, bed, pipe = 0.56 * 1.16 * 100, 0.56 * 0.1 * 100, math.pi * 0.03**2 * 100
    assert trench.excavation.value == pytest.approx(dug)
    assert trench.backfill.value == pytest.approx(dug - bed - pipe)
    assert trench.spoil.value == pytest.approx((bed + pipe) * 1.25)
    assert quantities(design)["Escavação de vala"] == 65


def test_waste_and_the_engineers_own_items(tmp_path):
    more = """materiais:
      acrescimo_tubos: 2,5 %
      outros:
        - {item: Pavimento, unidade: m², quantidade: 12.25}
        - {item: valvula gaveta dn50, quantidade: 2}
    """
    listed = quantities(document_of(street(tmp_path, more)).design)
    assert listed["Tubo de PVC PBA DN 50 classe 15"] == 103
    assert listed["Assentamento de tubo de PVC PBA DN 50"] == 100
    assert (listed["Pavimento"], listed["Válvula de gaveta DN 50"]) == (12.25, 3)


def test_who_gets_the_list(tmp_path):
    def ids(folder):
        return [unit.id for unit in design_of(folder).units]

    assert ids(street(tmp_path)) == ["rede", "materiais"]
    assert ids(street(tmp_path, "materiais: {incluir: não}\n")) == ["rede"]
    assert ids(PROJECTS / "cipoada") == ["vazoes", "aab", "eeab"]


@pytest.mark.parametrize(
    ("more", "words"),
    [
        ("materiais: {incluir: não, pontas: cap}", "«pontas» não se aplica"),
        ("materiais: {outros: [{item: Escavação de vala, quantidade: 2}]}", "medido em m³"),
        ("materiais: {espessura_blocos: 1 m}", "nenhuma adutora tem bloco"),
        ("materiais: {outros: [{item: '?', quantidade: 2}]}", "letras ou algarismos"),
    ],
)
def test_bad_input(tmp_path, more, words):
    ran = run("check", street(tmp_path, more))
    assert ran.code == 2
    assert words in ran.err and "projeto.yaml:" in ran.err


def test_a_long_table_of_nodes_goes_to_the_appendix(tmp_path):
    html = document_of(write_network(tmp_path, *random_tree(0, 130))).annexes[-1].html
    assert html.index("Fontes e convenções") < html.index("Peças em cada nó")
    assert "Valores auxiliares" not in html
