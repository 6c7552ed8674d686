"""What a main is built of: pipes, fittings, valves, protections and anchor blocks."""

from collections import Counter
from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from itertools import pairwise

from memorial.formulas import materials as formulas
from memorial.formulas.sources import DEFINITION
from memorial.sizing.mains.anchors import Anchor
from memorial.sizing.mains.design import SizedMain
from memorial.sizing.mains.layout import Stretch
from memorial.sizing.materials import items
from memorial.sizing.materials.items import Group, Item
from memorial.sizing.materials.pieces import REDUCER, family, is_bought, piece
from memorial.sizing.materials.takeoff import Detail, Takeoff
from memorial.sizing.pipes import LaidPipe
from memorial.sizing.unit import label_of
from memorial.spec.survey import BreakKind
from memorial.spec.transient import Device
from memorial.spec.valves import ValveKind
from memorial.trace import Datum, Sheet, Value

_PROTECTIONS = {
    Device.FLYWHEEL: ("Volante de inércia", Group.EQUIPMENT),
    Device.VESSEL: ("Reservatório hidropneumático", Group.EQUIPMENT),
    Device.TANK: ("Chaminé de equilíbrio", Group.WORKS),
    Device.FEED_TANK: ("Tanque de alimentação unidirecional", Group.WORKS),
    Device.AIR_VALVE: ("Ventosa de proteção contra o golpe", Group.VALVES),
    Device.RELIEF: ("Válvula de alívio", Group.VALVES),
}
_ONE_BLOCK = formulas.count_total.result.given(1, DEFINITION)


@dataclass(frozen=True)
class Pour:
    """The concrete of one row of a main's anchors."""

    unit: str
    anchor: Anchor
    count: Value
    volume: Value


def pour_blocks(sheet: Sheet, takeoff: Takeoff, main: SizedMain, thickness: Datum) -> list[Pour]:
    pours = []
    for anchor in main.anchors:
        here = sheet.part("blocos").part(main.id, label_of(main.id))
        here, block = here.part(anchor.tag.lower(), f"bloco {anchor.tag}"), anchor.block
        n = anchor.count or here.take(_ONE_BLOCK)
        if block.volume:
            volume = here.compute(formulas.weight_concrete, n=n, V=block.volume)
        else:
            assert block.area is not None
            t = sheet.take(thickness)
            volume = here.compute(formulas.bearing_concrete, n=n, A=block.area, t=t)
        takeoff.add(items.CONCRETE, main.id, volume)
        pours.append(Pour(main.id, anchor, n, volume))
    return pours


class _Stock:
    """Pieces already listed, by family and place, that a later mention of one may refer to."""

    def __init__(self) -> None:
        self._left = Counter[tuple[str, Hashable]]()

    def put(self, name: str, place: Hashable, count: int = 1) -> None:
        self._left[family(name), place] += count

    def lacks(self, name: str, places: Iterable[Hashable], count: int = 1) -> int:
        """Claim `count` such pieces, and return how many of them there were not."""
        for key in ((family(name), place) for place in places):
            found = min(count, self._left[key])
            self._left[key] -= found
            count -= found
        return count


class MainPieces:
    """A piece counts once, though it may be in `pecas`, on the profile and in `ancoragens`."""

    def __init__(self, takeoff: Takeoff, main: SizedMain) -> None:
        self._takeoff, self._main, self._piping = takeoff, main, main.hydraulics.system.piping
        self._typed = _Stock()  # those of `pecas`, by reach
        self._listed = _Stock()  # all of them, by the name of the pipe

    def take(self) -> None:
        self._take_runs()
        for before, after in pairwise(self._main.brief.layout.reaches):
            self._take_joint(before, after)
        self._take_valves()
        self._take_breaks()
        self._take_anchored()
        self._take_protections()

    def _count(self, item: Item, *grounds: Value, times: int = 1) -> None:
        self._takeoff.count(item, self._main.id, *grounds, times=times)

    def _count_untyped(
        self, item: Item, laid: LaidPipe, reaches: Iterable[Stretch], *grounds: Value
    ) -> None:
        if self._typed.lacks(item.name, reaches):
            self._count(item, *grounds)
            self._listed.put(item.name, laid.pipe.name)

    def _pipes(self, *reaches: Stretch) -> list[LaidPipe]:
        """The widest first."""
        laid = (self._piping[run] for reach in reaches for run in reach.runs)
        return sorted(laid, key=lambda each: -each.size.value)

    def _take_runs(self) -> None:
        id = self._main.id
        for reach in self._main.brief.layout.reaches:
            for run in reach.runs:
                laid = self._piping[run]
                assert run.length is not None
                self._takeoff.add(items.pipe(laid), id, run.length)
                self._takeoff.describe_pipe(laid)
                self._takeoff.add(items.laying(laid), id, run.length)
                for row in run.fittings:
                    if is_bought(row.name) and (count := round(row.count.value)):
                        self._takeoff.add(piece(row.name, laid), id, row.count)
                        self._typed.put(row.name, reach, count)
                        self._listed.put(row.name, laid.pipe.name, count)

    def _take_joint(self, *pair: Stretch) -> None:
        """A reducer or an adapter where the pipe changes, and a tee for each one in parallel."""
        before, after = (self._pipes(reach)[0] for reach in pair)
        for item in items.transition(before, after):
            self._count_untyped(item, before, pair, before.size, after.size)
        for reach in pair:
            widest, *others = self._pipes(reach)
            for laid in others:
                self._count_untyped(items.fitting("Tê", widest, laid), widest, [reach], laid.size)

    def _take_valves(self) -> None:
        schedule = self._main.schedule
        for valve in schedule.valves if schedule else ():
            laid, grounds = self._piping[valve.run], (valve.size, valve.at.x)
            if valve.kind is ValveKind.STOP:
                item = items.valve(valve.kind.label, laid)
                self._count_untyped(item, laid, [valve.at.spot.span.reach], *grounds)
            else:
                size = valve.inches or valve.size.spelled()
                self._count(Item(f"{valve.kind.label} de {size}", Group.VALVES), *grounds)
                self._count(items.outlet_tee(laid, size), *grounds)

    def _take_breaks(self) -> None:
        for span in self._main.brief.route.spans:
            device, laid = span.opened_by, self._pipes(span.reach)[0]
            if device and device.spec.kind is BreakKind.CHAMBER:
                self._count(Item("Caixa de quebra de pressão", Group.WORKS), device.point.x)
            elif device:
                item = items.valve("Válvula redutora de pressão", laid)
                self._count_untyped(item, laid, [span.reach], device.point.x)

    def _take_anchored(self) -> None:
        brief = self._main.brief
        everywhere = self._pipes(*brief.layout.reaches)
        for anchor in self._main.anchors[: len(brief.spec.anchors)]:
            name, count = anchor.piece.name, round(anchor.count.value) if anchor.count else 1
            pipes = self._pipes(anchor.reach) if anchor.reach else everywhere
            places = [laid.pipe.name for laid in (everywhere if family(name) == REDUCER else pipes)]
            if beyond := self._listed.lacks(name, places, count):
                self._count(piece(name, pipes[0]), anchor.count or anchor.thrust, times=beyond)

    def _take_protections(self) -> None:
        brief, study = self._main.brief, self._main.study

        def item(kind: Device) -> Item:
            name, group = _PROTECTIONS[kind]
            return Item(f"{name} ({label_of(brief.id)})", group)

        for protection in study.spec.protections if study else ():
            self._count(item(protection.kind), brief.design_flow)
        for served in study.devices if study else ():
            kind = served.kind
            if kind is Device.VESSEL:
                self._takeoff.describe(item(kind), Detail("volume total de", served.volume))
            elif kind in (Device.TANK, Device.FEED_TANK):
                self._takeoff.describe(item(kind), Detail("diâmetro de", served.fitted.diameter))
