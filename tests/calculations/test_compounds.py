"""Units that an engineer composes. Sizes are from their definitions."""

import subprocess
import sys

import pytest

from memorial.trace import units
from memorial.trace.compounds import read_unit
from memorial.trace.dimensions import scale_of
from tests.support import ROOT


@pytest.mark.parametrize(
    ("typed", "unit"),
    [
        ("m3/m2.dia", "m³/m²·dia"),
        ("m3/h/m", "m³/h·m"),
        ("kg/(m.s)", "kg/m·s"),
        ("1/s", "s⁻¹"),
        ("s-1", "s⁻¹"),
        ("/hab.dia", "hab⁻¹·dia⁻¹"),
        ("hab⁻¹·dia⁻¹", "hab⁻¹·dia⁻¹"),
        ("1/m^(1/3)", "m^(-1/3)"),
        ("mg/l", "mg/L"),
        ("ppm", "mg/L"),
        ("KN*m", "kN·m"),
        ("m.s", "m·s"),
        ("mPa.s", "mPa·s"),
        ("kg/cm2", "kgf/cm²"),
        ("m.c.a.", "mca"),
        ("litros/habitante/dia", "L/hab·dia"),
        ("kg/", None),
        ("banana", None),
    ],
)
def test_spellings(typed, unit):
    assert read_unit(typed) == unit


@pytest.mark.parametrize("kind", units.KINDS)
def test_the_tables_units_are_the_same_when_composed(kind):
    (first, _), *others = units.KINDS[kind].items()
    for unit, size in others:
        assert read_unit(unit) == unit
        assert scale_of(unit).size / scale_of(first).size == pytest.approx(size, rel=1e-12)


@pytest.mark.parametrize(
    ("source", "target", "factor"),
    [
        ("mg/L", "g/m³", 1),
        ("t/dia", "kg/h", 1000 / 24),
        ("anos", "dias", 365),
        ("rpm", "Hz", 1 / 60),
    ],
)
def test_factors(source, target, factor):
    assert units.factor(source, target) == pytest.approx(factor)


@pytest.mark.parametrize(("source", "target"), [("kg", "kgf"), ("°", "%"), ("hab", ""), ("x", "m")])
def test_what_does_not_convert(source, target):
    assert not units.converts(source, target)


def test_a_project_without_calculations_does_not_load_pint():
    script = "import sys, memorial as m; m.calculate(m.load(sys.argv[1])); print(*sys.modules)"
    command = [sys.executable, "-c", script, ROOT / "projects" / "vila-modelo"]
    loaded = subprocess.run(command, capture_output=True, text=True, check=True).stdout.split()
    assert "memorial.sizing.design" in loaded
    assert "pint" not in loaded
