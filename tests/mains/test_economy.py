"""The economic diameter, against the present cost summed here year by year."""

from decimal import Decimal

import pytest

from tests.mains.lines import GRAVITY, PEOPLE, PUMPED, Figures, hazen_williams, main, project

PRICES = {100: 70, 150: 130, 200: 210}
BORES = {100: 0.1084, 150: 0.1564, 200: 0.2042}
LINE = {"comprimento": 3000, "material": "DEFoFo", "c": 140}


def economic(prices=PRICES, each=None, **keys):
    options = [{"dn": dn, "custo": price, **(each or {})} for dn, price in prices.items()]
    economy = {"tarifa": "0,80 R$/kWh", "taxa_desconto": "10 %", "alternativas": options, **keys}
    station = {"rendimento": "70 %"}
    return {**PUMPED, "diametro": "economico", "economia": economy, "elevatoria": station}


def present_cost(dn, Q, volumes):
    head = 20 + 3000 * hazen_williams(Q, BORES[dn], 140)
    bills = (9.81 * V * head / (3600 * 0.7) * 0.8 / 1.1**i for i, V in enumerate(volumes, 1))
    return 3000 * PRICES[dn] + sum(bills)


def test_a_growing_population(tmp_path):
    keys = {"vazao": None, "funcionamento": 18, "acrescimo": "4 %"}
    figures = main(tmp_path, LINE, base=economic(), beside=PEOPLE, **keys)
    Q = 5000 * 1.02**20 * 150 / 86400e3 * 1.2 * 24 / 18 * 1.04
    volumes = [5000 * 1.02**i * 150 * 365 / 1000 * 1.04 for i in range(1, 21)]
    costs = {dn: present_cost(dn, Q, volumes) for dn in PRICES}
    found = [figures[f"a.economia.a{n}.Ctotal"] for n in (1, 2, 3)]
    assert found == pytest.approx(list(costs.values()))
    assert figures["a.t1.DN"] == min(costs, key=costs.get)


def test_a_typed_flow_a_station_and_a_later_investment(tmp_path):
    each = {"custo_elevatoria": 50000, "investimentos": {10: 30000}}
    figures = main(tmp_path, LINE, base=economic(each=each, anos=15), funcionamento=20)
    cost = present_cost(150, 0.03, [0.03 * 3600 * 20 * 365] * 15) + 50000 + 30000 / 1.1**10
    assert figures["a.economia.a2.Ctotal"] == pytest.approx(cost)


def test_a_cheap_pipe_that_would_burst_is_passed_over(tmp_path):
    base = economic({150: 1, 250: 5000})
    figures = main(tmp_path, LINE, base=base, cota_jusante=160)
    assert figures["a.economia.a1.Ctotal"] < figures["a.economia.a2.Ctotal"]
    assert figures["a.t1.DN"] == 250


def test_a_typed_flow_upstream_is_not_costed_on_the_population(tmp_path):
    first = {**GRAVITY, "trechos": [{"comprimento": 100, "material": "PVC"}]}
    link = {"depois_de": "a", "vazao": None, "nivel_montante": None, "trechos": [LINE]}
    figures = Figures(
        project(tmp_path, {**PEOPLE, "adutoras": {"a": first, "b": economic() | link}})
    )
    assert figures["b.economia.ano7.V"] == pytest.approx(0.03 * 86400 * 365)


def test_on_surveyed_ground(tmp_path):
    spec = {"adutoras": {"a": {**economic(), "trechos": [LINE], "perfil": "perfil.csv"}}}
    survey = "distancia;cota_terreno\n0;100\n3000;119\n"
    figures = Figures(project(tmp_path, spec, perfil_csv=survey))
    cost = present_cost(200, 0.03, [0.03 * 86400 * 365] * 20)
    assert figures["a.economia.a3.Ctotal"] == pytest.approx(cost)


def test_a_pinned_pipe_is_kept_and_the_costs_still_compared(tmp_path):
    free = main(tmp_path, LINE, base=economic())
    pinned = main(tmp_path, {**LINE, "dn": 300}, base=economic())
    assert pinned["a.t1.DN"] == 300
    assert pinned["a.economia.a2.Ctotal"] == free["a.economia.a2.Ctotal"]


def test_prices_beside_another_rule_do_not_choose(tmp_path):
    figures = main(tmp_path, LINE, base=economic(), diametro="bresse")
    assert figures["a.t1.DN"] == 250  # 1,2·√0,030 is 208 mm, and DN 200 has 204
    assert figures["a.economia.a2.Ctotal"] == pytest.approx(
        present_cost(150, 0.030, [0.030 * 86400 * 365] * 20)
    )


@pytest.mark.parametrize("length", [3000, 2874.37, 1999.99])
def test_the_present_cost_is_the_sum_of_its_printed_lines(tmp_path, length):
    each = {"custo_elevatoria": 50000.4, "investimentos": {10: 30000}}
    base = economic({100: 70.15, 150: 130.45, 200: 210.85}, each)
    figures = main(tmp_path, {**LINE, "comprimento": length}, base=base)
    for n in (1, 2, 3):
        total = figures.values[f"a.economia.a{n}.Ctotal"]
        lines = [line for group in total.applied.operands.values() for line in group]
        assert len(lines) == 4
        assert sum(printed(line) for line in lines) == printed(total)


def printed(value):
    return Decimal(value.text.replace(".", "").replace(",", "."))
