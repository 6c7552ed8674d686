"""The pumps installed at each horizon, and reading their curve."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

from memorial.formulas import demand, pumps
from memorial.problems import InputError
from memorial.sizing.unit import Horizon
from memorial.spec.horizons import as_typed
from memorial.spec.pumps import Arrangement, CurveRow
from memorial.spec.station import Station
from memorial.trace import Condition, Datum, Formula, Sheet, Value

Column = Literal["head", "efficiency", "npsh"]
EACH_FLOW = demand.shared_flow.named("Q_b", "Vazão de cada bomba")


@dataclass(frozen=True)
class CurvePoint:
    """Of one pump."""

    flow: Value
    head: Value
    efficiency: Value | None
    npsh: Value | None


@dataclass(frozen=True)
class PumpSet:
    """`count` equal pumps at work. Horizons that share their pumps have equal sets."""

    model: str
    count: Value
    standby: Value
    arrangement: Arrangement
    efficiency: Value  # of pump and motor together
    curve: tuple[CurvePoint, ...]  # by rising flow; empty if no pump is chosen yet
    npsh: Value | None
    motor: Value | None  # if the engineer pinned it
    motor_efficiency: Value | None

    @property
    def in_parallel(self) -> bool:
        return self.count.value > 1 and self.arrangement is Arrangement.PARALLEL

    @property
    def in_series(self) -> bool:
        return self.count.value > 1 and self.arrangement is Arrangement.SERIES

    @property
    def has_standby(self) -> bool:
        return self.standby.value > 0

    @property
    def has_typed_flows(self) -> bool:
        return any(point.flow.typed for point in self.curve)

    def is_like(self, other: "PumpSet") -> bool:
        """Whether it is the same pump, however many are at work."""
        return (self.curve, self.model) == (other.curve, other.model)

    def joint_curve(self) -> list[tuple[float, float]]:
        """(L/s, mca) of all the pumps at work together. Not in the trace."""
        across = self.count.value if self.in_parallel else 1
        along = self.count.value if self.in_series else 1
        return [(point.flow.value * across, point.head.value * along) for point in self.curve]

    def read(self, sheet: Sheet, formula: Formula, column: Column, flow: Value) -> Value | None:
        """A column of the curve at one pump's flow; None outside the points that give it."""
        known = [(point.flow, y) for point in self.curve if (y := getattr(point, column))]
        for (Q1, y1), (Q2, y2) in pairwise(known):
            between = Condition(flow, "≥", Q1), Condition(flow, "≤", Q2)
            if all(end.holds for end in between):
                value = sheet.compute(formula, y1=y1, y2=y2, Q1=Q1, Q2=Q2, Q=flow)
                return sheet.provided(value, *between)
        return None

    def share(self, sheet: Sheet, flow: Value, head: Value) -> tuple[Value, Value]:
        """Each pump's part of a duty."""
        if self.in_parallel:
            return sheet.compute(EACH_FLOW, Q=flow, n=self.count), head
        if self.in_series:
            return flow, sheet.compute(pumps.shared_head, H=head, n=self.count)
        return flow, head


def take_pumps(sheet: Sheet, spec: Station, horizons: list[Horizon]) -> dict[Horizon, PumpSet]:
    _refuse_unknown_horizons(spec, horizons)
    return {horizon: _take_set(sheet, spec, horizon) for horizon in horizons}


def parallel_count(sheet: Sheet, spec: Station, horizon: Horizon) -> Value | None:
    """How many pumps share the flow, if more than one does."""
    count = _take_key(sheet, spec, "count", horizon)
    side_by_side = spec.keeper("arrangement", horizon).arrangement is Arrangement.PARALLEL
    return count if count and count.value > 1 and side_by_side else None


def _take_key(sheet: Sheet, spec: Station, field: str, horizon: Horizon) -> Value | None:
    """One of the pumps' figures, under the horizon only if that has its own."""
    keeper = spec.keeper(field, horizon)
    datum: Datum | None = getattr(keeper, field)
    return sheet.at(None if keeper is spec else horizon).take(datum) if datum else None


def _take_set(sheet: Sheet, spec: Station, horizon: Horizon) -> PumpSet:
    def figure(field: str) -> Value | None:
        return _take_key(sheet, spec, field, horizon)

    efficiency, count, standby = figure("efficiency"), figure("count"), figure("standby")
    assert efficiency and count and standby  # required, or with a default
    maker = spec.keeper("curve", horizon)
    here = sheet.at(None if maker is spec else horizon).part("curva")
    return PumpSet(
        spec.keeper("model", horizon).model,
        count,
        standby,
        spec.keeper("arrangement", horizon).arrangement,
        efficiency,
        tuple(_point(here.part(str(n), f"ponto {n}"), row) for n, row in enumerate(maker.rows, 1)),
        figure("npsh"),
        figure("motor"),
        figure("motor_efficiency"),
    )


def _point(sheet: Sheet, row: CurveRow) -> CurvePoint:
    return CurvePoint(
        sheet.take(row.flow),
        sheet.take(row.head),
        sheet.take(row.efficiency) if row.efficiency else None,
        sheet.take(row.npsh) if row.npsh else None,
    )


def _refuse_unknown_horizons(spec: Station, horizons: list[Horizon]) -> None:
    known = as_typed(horizon for horizon in horizons if horizon is not None)
    advice = (
        f"Os horizontes são: {known}."
        if known
        else "Ela não varia com o tempo: ponha as chaves das bombas direto em «elevatoria»."
    )
    problems = [
        years.problem(
            f"a adutora não tem o horizonte de {years.number}{'' if years.is_year else ' anos'}. "
            f"{advice}"
        )
        for years in spec.stages
        if years.horizon not in horizons
    ]
    if problems:
        raise InputError(*problems)
