"""The earth that is dug, put back and carried away. Each pipe has a trench of its own."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from memorial.formulas import heads, pipes
from memorial.formulas import materials as formulas
from memorial.sizing.mains.design import SizedMain
from memorial.sizing.mains.layout import Stretch, under
from memorial.sizing.materials import items
from memorial.sizing.materials.takeoff import Takeoff
from memorial.sizing.networks.design import SizedNetwork
from memorial.sizing.pipes import LaidPipe
from memorial.sizing.unit import label_of
from memorial.spec.materials import Trench as TrenchKeys
from memorial.spec.materials import item_key
from memorial.trace import Sheet, Value

_STEP = heads.difference.named("L", "Extensão entre dois pontos")
_BURIED = pipes.total_length.named("L", "Extensão enterrada")


@dataclass(frozen=True)
class Trench:
    unit: str
    label: str  # of the reach, in a main that has several pipes
    pipe: LaidPipe
    length: Value
    outside: Value
    cut: Value | None  # the longitudinal section, where the survey gives the pipe's levels
    width: Value
    depth: Value
    excavation: Value
    bedding: Value
    occupied: Value
    backfill: Value
    spoil: Value


class Digging:
    """Sizes trenches, and enters their volumes in the takeoff."""

    def __init__(self, sheet: Sheet, spec: TrenchKeys, takeoff: Takeoff) -> None:
        self._sheet, self._spec, self._takeoff = sheet, spec, takeoff

    def network(self, network: SizedNetwork) -> Iterator[Trench]:
        """One for each diameter."""
        for size, length in network.lengths.items():
            here = self._on(network.id).part(item_key(size.name), size.name)
            depth = self._under_cover(here, size.laid, None)
            yield self._dig(here, network.id, "", size.laid, length, depth)

    def main(self, main: SizedMain) -> Iterator[Trench]:
        route, piping = main.brief.route, main.hydraulics.system.piping
        for reach in main.brief.layout.reaches:
            spans = [span for span in route.spans if span.reach is reach]
            has_levels = any(point.axis for span in spans for point in span.points)
            for run in reach.runs:
                here, laid = run.on(self._on(main.id)), piping[run]
                label = run.label if len(piping) > 1 else ""
                assert run.length is not None
                if not has_levels:
                    depth = self._under_cover(here, laid, route.cover)
                    yield self._dig(here, main.id, label, laid, run.length, depth)
                elif cut := self._cut(here, main, reach, laid):
                    area, buried = cut
                    if buried:
                        depth = here.compute(formulas.buried_depth, S=area, L=buried)
                    else:
                        x1, x2 = route.ends[reach]
                        depth = here.compute(formulas.mean_depth, S=area, x1=x1, x2=x2)
                    yield self._dig(here, main.id, label, laid, buried or run.length, depth, area)

    def _on(self, unit: str) -> Sheet:
        return self._sheet.part("valas").part(unit, label_of(unit))

    def _under_cover(self, sheet: Sheet, laid: LaidPipe, cover: Value | None) -> Value:
        r, e = cover or self._sheet.take(self._spec.cover), self._sheet.take(self._spec.bed)
        return sheet.compute(formulas.trench_depth, r=r, DE=laid.outside or laid.bore, e=e)

    def _cut(
        self, sheet: Sheet, main: SizedMain, reach: Stretch, laid: LaidPipe
    ) -> tuple[Value, Value | None] | None:
        """The section's area and, if part of the pipe is in the air, the length that is not."""
        DE, e, points = laid.outside or laid.bore, self._sheet.take(self._spec.bed), []
        for spot in main.hydraulics.line.spots:
            if spot.span.reach is reach:
                here, zt = under(sheet, spot.point.path), spot.point.ground
                h = here.compute(formulas.surveyed_depth, zt=zt, z=spot.axis, DE=DE, e=e)
                points.append((here, spot.point.x, h))
        steps = [(here, x1, x2, h1, h2) for (_, x1, h1), (here, x2, h2) in pairwise(points)]
        dug = [(here, x1, x2, h1, h2) for here, x1, x2, h1, h2 in steps if h1.value or h2.value]
        if not any(x2.value > x1.value for _, x1, x2, _, _ in dug):
            return None
        areas = [
            here.compute(formulas.cut_area, h1=h1, h2=h2, x1=x1, x2=x2)
            for here, x1, x2, h1, h2 in dug
        ]
        area = sheet.gather(formulas.cut_sum, areas)
        if len(dug) == len(steps):
            return area, None
        lengths = [here.compute(_STEP, upper=x2, lower=x1) for here, x1, x2, _, _ in dug]
        return area, sheet.gather(_BURIED, lengths)

    def _dig(
        self,
        sheet: Sheet,
        unit: str,
        label: str,
        laid: LaidPipe,
        L: Value,
        h: Value,
        cut: Value | None = None,
    ) -> Trench:
        spec, take, DE = self._spec, self._sheet.take, laid.outside or laid.bore
        least, f, e = take(spec.least_width), take(spec.clearance), take(spec.bed)
        b = sheet.compute(formulas.trench_width, least=least, DE=DE, f=f)
        Ve = sheet.compute(formulas.excavation, b=b, h=h, L=L)
        Vb = sheet.compute(formulas.bedding, b=b, e=e, L=L)
        Vt = sheet.compute(formulas.pipe_volume, DE=DE, L=L)
        Vr = sheet.compute(formulas.backfill, Ve=Ve, Vb=Vb, Vt=Vt)
        Vs = sheet.compute(formulas.spoil, Ve=Ve, Vr=Vr, E=take(spec.swell))
        volumes = {items.EXCAVATION: Ve, items.BEDDING: Vb, items.BACKFILL: Vr, items.SPOIL: Vs}
        for item, volume in volumes.items():
            if volume.value:
                self._takeoff.add(item, unit, volume)
        return Trench(unit, label, laid, L, DE, cut, b, h, Ve, Vb, Vt, Vr, Vs)
