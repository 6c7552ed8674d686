"""The block that holds a thrust: by bearing on the soil or, if it is upward, by weight."""

from dataclasses import dataclass

from memorial.catalog.works import SOILS
from memorial.formulas import works
from memorial.spec.anchors import Anchorage, AnchorKeys, Push
from memorial.trace import Sheet, Value

_USUAL_SOIL = "areia"


@dataclass(frozen=True)
class Block:
    """It has a bearing `area`, or else a `volume`."""

    safety: Value
    soil: str = ""  # its name, where that gave the `stress`
    stress: Value | None = None
    area: Value | None = None
    side: Value | None = None
    concrete: Value | None = None
    volume: Value | None = None


def size_block(
    sheet: Sheet, shared: Sheet, thrust: Value, keys: AnchorKeys, common: Anchorage
) -> Block:
    """What holds for every block of the main is recorded on `shared`."""
    FS = shared.take(common.safety)
    if keys.push is Push.UP:
        concrete = shared.take(common.concrete)
        volume = sheet.compute(works.block_volume, FS=FS, E=thrust, gamma=concrete)
        return Block(FS, concrete=concrete, volume=volume)
    ground, on = (keys, sheet) if keys.soil or keys.bearing else (common, shared)
    soil = "" if ground.bearing else ground.soil or _USUAL_SOIL
    stress = on.take(ground.bearing or SOILS[soil])
    area = sheet.compute(works.bearing_area, FS=FS, E=thrust, sigma=stress)
    return Block(FS, soil, stress, area, sheet.compute(works.square_side, A=area))
