"""Commercial motors, and the margin to allow over the computed power."""

from memorial.catalog.files import data
from memorial.formulas.sources import AZEVEDO_NETTO, USUAL
from memorial.trace import Bands, Quantity

MOTOR = Quantity("P_com", "Potência comercial do motor", "cv", also="kW")
MOTORS = tuple(MOTOR.given(power, USUAL) for power in data("motors")["powers"])
MARGINS = Bands(
    Quantity("f", "Folga de potência", "%"),
    "cv",
    tuple((float(end), str(margin)) for end, margin in data("motors")["margins"]),
    AZEVEDO_NETTO,
)
