"""Plastic pipes lose strength in warm water."""

from decimal import Decimal

from memorial.formulas.sources import USUAL
from memorial.trace import Quantity, Sheet, Status, Value

_WARMEST = Quantity("T_max", "Temperatura até a qual vale a pressão admissível", "°C")


def check_warmth(sheet: Sheet, temperature: Value, warmest: Decimal) -> None:
    sheet.check(
        "temperatura",
        "Temperatura da água",
        temperature,
        "≤",
        sheet.take(_WARMEST.given(warmest, USUAL)),
        otherwise=Status.WARNING,
        advice="A pressão admissível cai com a temperatura: obtenha do fabricante o fator de "
        "redução.",
    )
