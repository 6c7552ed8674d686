"""Our table of factors against pint's."""

import pint
import pytest

from memorial.trace import units

REGISTRY = pint.UnitRegistry()
IN_PINT = {
    "pol": "inch",
    "mca": "meter_H2O",
    "dias": "day",
    "dia": "day",
    "cv": "metric_horsepower",
    "tf": "metric_ton_force",
    "%": "percent",
    "R$": "count",
    "hab": "count",
}


def in_pint(unit):
    over, _, under = unit.replace("²", "**2").replace("³", "**3").partition("/")

    def product(names):
        return "*".join(IN_PINT.get(name, name) for name in names.split("·")) or "dimensionless"

    return REGISTRY(f"{product(over)}/({product(under)})")


@pytest.mark.parametrize("kind", [kind for kind, known in units.KINDS.items() if len(known) > 1])
def test_factors_are_pints(kind):
    first, *others = units.KINDS[kind]
    for unit in others:
        expected = (in_pint(unit) / in_pint(first)).to("dimensionless").magnitude
        assert units.factor(unit, first) == pytest.approx(expected, rel=1e-9), unit


@pytest.mark.parametrize(
    ("typed", "unit"),
    [("l/s", "L/s"), ("m3/h", "m³/h"), ("m.c.a.", "mca"), ("ºC", "°C"), ("kgf/cm2", "kgf/cm²")],
)
def test_units_as_people_type_them(typed, unit):
    assert units.recognize(typed) == unit


def test_a_value_of_another_kind_is_an_error():
    with pytest.raises(units.UnitError):
        units.factor("L/s", "m")
