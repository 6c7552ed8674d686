"""Expressions, formulas, values and checks. Knows nothing of water."""

from memorial.trace.bands import Bands
from memorial.trace.check import Check, Condition, Status
from memorial.trace.formula import Each, Formula, formula
from memorial.trace.numbers import CENTIMETRES, WHOLE, YEAR, Precision, Rounding
from memorial.trace.quantity import Datum, Quantity, Source
from memorial.trace.record import Trace
from memorial.trace.sheet import Sheet
from memorial.trace.value import Choice, Kind, Rejection, Solution, Value

__all__ = [
    "CENTIMETRES",
    "WHOLE",
    "YEAR",
    "Bands",
    "Check",
    "Choice",
    "Condition",
    "Datum",
    "Each",
    "Formula",
    "Kind",
    "Precision",
    "Quantity",
    "Rejection",
    "Rounding",
    "Sheet",
    "Solution",
    "Source",
    "Status",
    "Trace",
    "Value",
    "formula",
]
