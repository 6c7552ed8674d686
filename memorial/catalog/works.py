"""What goes with a main: air valves, drains, its right of way, and the soil behind its blocks."""

from memorial.catalog.files import data
from memorial.formulas.sources import USUAL
from memorial.trace import Bands, Quantity, Source

NTS_021 = Source("Sabesp NTS 021", "SABESP. Norma Técnica Sabesp NTS 021.")
BEARING = Quantity("σ", "Tensão admissível do solo", "kgf/cm²", id="sigma")
SOILS = {name: BEARING.given(stress, USUAL) for name, stress in data("works")["soils"].items()}
LARGEST_TABLED: int = data("works")["largest"]


def _by_size(table: str, result: Quantity, source: Source) -> Bands:
    rows = tuple((float(end), str(figure)) for end, figure in data("works")[table])
    return Bands(result, "mm", rows, source)


AIR_VALVES = _by_size("air_valves", Quantity("D_v", "Diâmetro da ventosa", "mm"), USUAL)
DRAINS = _by_size("drains", Quantity("D_d", "Diâmetro da descarga", "mm"), USUAL)
STRIP = _by_size("strips", Quantity("b", "Largura da faixa de servidão", "m"), NTS_021)
