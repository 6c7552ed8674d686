"""The water's properties at its temperature, from the table or between two of its rows."""

from memorial.catalog.files import data
from memorial.formulas import water as formulas
from memorial.formulas.sources import IAPWS
from memorial.spec.water import WaterKeys
from memorial.trace import Condition, Formula, Quantity, Sheet, Value


def viscosity(sheet: Sheet, spec: WaterKeys) -> Value:
    if spec.viscosity:
        return sheet.take(spec.viscosity)
    return _property(sheet, spec, formulas.viscosity, "viscosities")


def vapour_head(sheet: Sheet, spec: WaterKeys) -> Value:
    return _property(sheet, spec, formulas.vapour_head, "vapour_heads")


def _property(sheet: Sheet, spec: WaterKeys, formula: Formula, column: str) -> Value:
    what, temperature = formula.result, sheet.take(spec.temperature)
    rows = dict(zip(data("water")["temperatures"], data("water")[column], strict=True))
    low = max(row for row in rows if row <= temperature.value)
    high = min(row for row in rows if row >= temperature.value)
    if low == high:
        value = sheet.take(what.given(rows[low], IAPWS), after=[temperature])
    else:
        operands = {}
        for order, row, side in ((1, low, "inferior"), (2, high, "superior")):
            here = sheet.part("agua").part(f"{what.name}{order}")
            figure = what.named(description=f"{what.description} a {row} °C")
            tabled = Quantity("T", f"Temperatura {side} da tabela", "°C")
            operands[f"T{order}"] = here.take(tabled.given(row, IAPWS))
            operands[f"y{order}"] = here.take(figure.given(rows[row], IAPWS))
        value = sheet.compute(formula, T=temperature, **operands)
    ends = Condition(temperature, "≥", float(low)), Condition(temperature, "≤", float(high))
    return sheet.provided(value, *ends)
