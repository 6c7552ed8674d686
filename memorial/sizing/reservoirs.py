"""Sizing a reservoir: the volume needed at each horizon, the volume adopted, and its levels."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass

from memorial.formulas import demand, heads, networks
from memorial.formulas import reservoirs as formulas
from memorial.formulas.sources import ADOPTED
from memorial.sizing.flows import Consumption, Flows
from memorial.sizing.networks.layout import Layout
from memorial.sizing.ports import Series, Stream, at
from memorial.sizing.unit import Horizon, Levels, Unit
from memorial.spec.reservoirs import HIGH, LOW, VOLUME, Reservoir
from memorial.trace import Sheet, Status, Value

_NONE = "Nenhum volume da lista basta; ofereça outros em «volumes». Fica o maior"
_STEP = 5  # m³, between the volumes on offer when the engineer lists none


@dataclass(frozen=True)
class Need:
    """`steps` lead to the peak day's flow, which is the last of them."""

    steps: tuple[Value, ...]
    special: tuple[Value, ...]
    day: Value
    volume: Value

    @property
    def is_from_lots(self) -> bool:
        return len(self.steps) > 1

    @property
    def lot_figures(self) -> tuple[Value, ...]:
        """Each network's lots, and the people in one."""
        return self.steps[0].depends if self.is_from_lots else ()


@dataclass(frozen=True)
class _Shift:
    """A conduit that moves the day's water in fewer than 24 hours."""

    horizon: Horizon
    hours: Value
    moved: Value

    def stored(self, sheet: Sheet) -> Value:
        return sheet.at(self.horizon).compute(formulas.shift_volume, t=self.hours, Vd=self.moved)


@dataclass(frozen=True)
class SizedReservoir(Unit):
    template = "reservoir"
    spec: Reservoir
    needs: dict[Horizon, Need]
    design: Horizon
    shift: tuple[Value, ...]  # the steps to what it must store for one shift
    shift_horizon: Horizon  # the one that asks most of it
    volume: Value
    ground: Value | None
    tower: Value | None
    depth: Value | None
    levels: Levels | None

    @property
    def has_floor_on_ground(self) -> bool:
        return bool(self.ground) and not (self.spec.low or self.tower)


def find_needs(
    sheet: Sheet,
    spec: Reservoir,
    consumption: Consumption | None,
    flows: Flows | None,
    fed: Sequence[Layout],
) -> dict[Horizon, Need]:
    """`fed` are the networks that start from it: their lots stand in for a population."""
    fraction = sheet.take(spec.fraction)
    reserve = [sheet.take(spec.reserve)] if spec.reserve else []
    needs = {}
    for horizon, (steps, special) in _peak_days(sheet, spec, consumption, flows, fed).items():
        here = sheet.at(horizon)
        day = here.compute(formulas.peak_day_volume, Qmd=steps[-1], Qesp=special)
        needed = here.compute(formulas.needed_volume, f=fraction, Vd=day, Vad=reserve)
        needs[horizon] = Need(steps, special, day, needed)
    return needs


def size_reservoir(
    sheet: Sheet,
    spec: Reservoir,
    needs: dict[Horizon, Need],
    fed: Iterable[Stream],
    drawn: Iterable[Stream],
) -> SizedReservoir:
    design = max(reversed(needs), key=lambda horizon: needs[horizon].volume.value)
    days = {horizon: need.day for horizon, need in needs.items()}
    peak = {design: days[design]}
    shifts = [*_shifts(fed, design, lambda stream: days if stream.schedule.varies else peak)]
    shifts += _shifts(drawn, design, lambda stream: stream.volumes(net=False))
    worst = max(shifts, key=lambda each: each.stored(sheet.scratch()).value, default=None)
    shift = _shift_steps(sheet, spec, worst, days) if worst else ()
    volume = _adopt(sheet, spec, needs[design].volume, shift[-1] if shift else None)
    if shift:
        sheet.check(
            "turno",
            "Volume para um só turno de adução",
            volume,
            "≥",
            shift[-1],
            otherwise=Status.WARNING,
            advice="O reservatório não guarda a água de um só turno: a adução terá de se "
            "repartir em vários ao longo do dia.",
        )
    for horizon, need in needs.items():
        advice = "O reservatório não guarda o volume necessário: adote um maior, ou mais um."
        sheet.at(horizon).check(
            "volume", "Volume de reservação", volume, "≥", need.volume, advice=advice
        )
    return SizedReservoir(
        sheet.unit,
        spec.title or f"Reservatório {spec.siting.title()} ({sheet.label})",
        spec,
        needs,
        design,
        shift,
        worst.horizon if worst else design,
        volume,
        *_levels(sheet, spec, volume),
    )


def _peak_days(
    sheet: Sheet,
    spec: Reservoir,
    consumption: Consumption | None,
    flows: Flows | None,
    fed: Sequence[Layout],
) -> dict[Horizon, tuple[tuple[Value, ...], tuple[Value, ...]]]:
    """At each horizon, the steps to the peak day's flow, and the special flows beside it."""
    if spec.flow:
        return {None: ((sheet.take(spec.flow),), ())}
    assert consumption is not None  # the spec has seen to it
    if flows:
        return {h: ((draw.peak_day,), consumption.special) for h, draw in flows.draws.items()}
    lots = [layout.lots for layout in fed if layout.lots]
    occupancies = [layout.occupancy for layout in fed if layout.occupancy]
    people = sheet.compute(networks.people_in_lots, N=lots, d=occupancies)
    mean = sheet.compute(demand.mean_flow, P=people, q=consumption.per_capita_at(None))
    peak_day = sheet.compute(demand.peak_day_flow, K1=consumption.k1, Qm=mean)
    points = tuple(layout.point_demand for layout in fed if layout.point_demand)
    # Both stand for the same consumers, so the larger counts.
    special = max(consumption.special, points, key=lambda flows: sum(Q.value for Q in flows))
    return {None: ((people, mean, peak_day), special)}


def _shifts(
    streams: Iterable[Stream], design: Horizon, moved_by: Callable[[Stream], Series]
) -> Iterator[_Shift]:
    """With the same hours throughout, the greatest day asks most; else any horizon may."""
    for stream in (each for each in streams if each.schedule.is_part_time):
        if stream.schedule.varies:
            yield from (_Shift(h, stream.hours(h), at(moved_by(stream), h)) for h in stream.flows)
        else:
            hours, days = stream.hours(None), moved_by(stream)
            yield _Shift(design, hours, at(days, None))


def _shift_steps(sheet: Sheet, spec: Reservoir, shift: _Shift, days: Series) -> tuple[Value, ...]:
    """The reserve is not there to be used every day."""
    sheet, stored = sheet.at(shift.horizon), shift.stored(sheet)
    steps = (stored,) if shift.moved is days.get(shift.horizon) else (shift.moved, stored)
    if not spec.reserve:
        return steps
    both = formulas.summed_volume.named("V_turno,ad", "Volume do turno, com a reserva", "Vturnoad")
    return *steps, sheet.compute(both, V=[stored, sheet.at(None).take(spec.reserve)], a=[])


def _adopt(sheet: Sheet, spec: Reservoir, needed: Value, shift: Value | None) -> Value:
    """Enough for one shift too, if any volume on offer is."""
    if spec.volume:
        return sheet.take(spec.volume)
    largest = max((each.value for each in spec.volumes), default=math.inf)
    if shift and needed.value * (1 + 1e-9) < shift.value <= largest * (1 + 1e-9):
        needed = shift
    if spec.volumes:
        return sheet.choose_at_least(spec.volumes, needed, "Menor volume da lista que basta", _NONE)
    steps = math.floor(needed.value / _STEP)
    around = [VOLUME.given(n * _STEP, ADOPTED) for n in range(max(1, steps - 1), steps + 3)]
    return sheet.choose_at_least(around, needed, f"Menor múltiplo de {_STEP} m³ que basta", _NONE)


def _levels(
    sheet: Sheet, spec: Reservoir, volume: Value
) -> tuple[Value | None, Value | None, Value | None, Levels | None]:
    """The ground, the tower and the water's depth, given or derived, and the levels they make."""
    ground, tower, depth, low, high, diameter = (
        sheet.take(datum) if datum else None
        for datum in (spec.ground, spec.tower, spec.depth, spec.low, spec.high, spec.diameter)
    )
    if ground and tower:
        low = sheet.compute(heads.raised.named(LOW.symbol, LOW.description), z=ground, h=tower)
    elif ground and not low:
        low = sheet.compute(heads.same_level.named(LOW.symbol, LOW.description), z=ground)
    if low is None:
        return None, None, None, None
    if diameter:
        depth = sheet.compute(formulas.depth_in_cylinder, V=volume, D=diameter)
    if high:
        between = heads.difference.giving(formulas.depth_in_cylinder.result)
        depth = sheet.compute(between, upper=high, lower=low)
    else:
        assert depth is not None  # see Reservoir.problems
        high = sheet.compute(heads.raised.named(HIGH.symbol, HIGH.description), z=low, h=depth)
    return ground, tower, depth, Levels(low, high)
