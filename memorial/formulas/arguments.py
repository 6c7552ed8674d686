"""The units that formulas take their arguments in. Empirical formulas are bound to them."""

from typing import Annotated

from memorial.trace.expr import Constant, Expr

Ratio = Annotated[Expr, ""]
Metres = Annotated[Expr, "m"]
Millimetres = Annotated[Expr, "mm"]
SquareMetres = Annotated[Expr, "m²"]
CubicMetres = Annotated[Expr, "m³"]
Seconds = Annotated[Expr, "s"]
Hours = Annotated[Expr, "h"]
Years = Annotated[Expr, "anos"]
Mca = Annotated[Expr, "mca"]
LitresPerSecond = Annotated[Expr, "L/s"]
CubicMetresPerSecond = Annotated[Expr, "m³/s"]
MetresPerSecond = Annotated[Expr, "m/s"]
MetresPerMetre = Annotated[Expr, "m/m"]
SquareMetresPerSecond = Annotated[Expr, "m²/s"]
People = Annotated[Expr, "hab"]
PeoplePerYear = Annotated[Expr, "hab/ano"]
LitresPerPersonDay = Annotated[Expr, "L/hab·dia"]
Horsepower = Annotated[Expr, "cv"]
Degrees = Annotated[Expr, "°"]
Celsius = Annotated[Expr, "°C"]
Reais = Annotated[Expr, "R$"]

g = Constant(9.81, "g", "aceleração da gravidade, em m/s²")
