"""The water that a unit carries."""

from enum import StrEnum

from memorial.formulas.sources import ADOPTED
from memorial.spec.section import Section, measure
from memorial.trace import Datum, Quantity


class Water(StrEnum):
    RAW = "bruta"
    TREATED = "tratada"


class WaterKeys(Section):
    temperature: Datum = measure(
        "temperatura",
        Quantity("T_a", "Temperatura da água", "°C", id="temperatura"),
        ("20", ADOPTED),
        at_least=10,
        at_most=40,
        bare=True,
    )
    viscosity: Datum | None = measure(
        "viscosidade",
        Quantity("ν", "Viscosidade cinemática", "m²/s", id="nu"),
        at_least=2e-7,
        at_most=1e-5,
        bare=True,
        help="Viscosidade cinemática, no lugar da que vem da temperatura",
    )
