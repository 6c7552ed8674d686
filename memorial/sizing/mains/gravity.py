"""By gravity: the diameter that uses up the head, and the flow that the adopted pipes can carry.

Both are found over a `path`: the mains from the column's source down to this one.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

from memorial.formulas import heads, pipes
from memorial.problems import refuse
from memorial.sizing import search
from memorial.sizing.mains.brief import Brief
from memorial.sizing.mains.column import passing
from memorial.sizing.mains.hydraulics import Hydraulics
from memorial.sizing.mains.layout import Piping, Run, under
from memorial.sizing.mains.losses import Losses, main_losses
from memorial.sizing.mains.steady import span_losses
from memorial.sizing.pipes import LaidPipe, bare_bore, lay_pipe
from memorial.sizing.unit import NEW, Horizon, label_of
from memorial.trace import Quantity, Sheet, Status, Value, units

_BORES = (0.004, 20.0)  # m: where a diameter is sought
_SLOWEST, _FASTEST = 1e-5, 100.0  # m/s: the velocities between which a root is sought
_CAPACITY = Quantity("Q_max", "Capacidade da adutora", "L/s", also="m³/h")
_UNTHROTTLED = _CAPACITY.named("Q_ab", "Maior vazão com a válvula toda aberta")


@dataclass(frozen=True)
class Root:
    """A solved value, with the losses recomputed at it so that a reviewer can check it."""

    value: Value
    proofs: dict[str, Losses]  # by main, from the source
    is_fullest: bool = False  # on new pipe, from the highest source


@dataclass(frozen=True)
class Outflow:
    capacity: dict[Horizon, Root]
    spare_head: dict[Horizon, Value]  # left for the outlet valve to burn


@dataclass(frozen=True)
class _Descent:
    """A path in one state.

    With `is_fullest`: new pipes, the highest source, nothing drawn off and no extra loss.
    """

    path: Sequence[Brief]
    horizon: Horizon
    is_fullest: bool = False

    @property
    def source(self) -> Value:
        ends = self.path[0].ends
        source = ends.source_high if self.is_fullest else ends.source
        assert source is not None
        return source

    def age(self, brief: Brief) -> Horizon:
        return NEW if self.is_fullest else brief.age(self.horizon)

    def on(self, sheet: Sheet, brief: Brief) -> Sheet:
        return sheet if brief is self.path[-1] else sheet.part(brief.id, label_of(brief.id))

    def losses(self, sheet: Sheet, piping: Piping, flow: Value) -> dict[str, Losses]:
        found, lower = {}, self.path[-1]
        for brief in reversed(self.path):
            here = self.on(sheet, brief)
            if not self.is_fullest:
                flow, lower = passing(here, flow, brief, lower, self.horizon), brief
            found[brief.id] = main_losses(
                here, brief.layout, piping, flow, self.age(brief), is_clear=self.is_fullest
            )
        return dict(reversed(found.items()))

    def spare(self, sheet: Sheet, losses: Mapping[str, Losses]) -> float:
        """The least head left over on arriving at a break or at the outlet."""
        outlet, level, spare = self.path[-1].ends.outlet, self.source.value, []
        assert outlet is not None
        for brief in self.path:
            lost, _ = span_losses(self.on(sheet, brief), brief.route, losses[brief.id])
            for span in brief.route.spans:
                if span.opened_by:
                    spare.append(level - span.opened_by.level.value)
                    level = span.opened_by.level.value
                if (extra := losses[brief.id].extra) and brief.route.starts_line(span):
                    level -= extra.value
                level -= lost[span].value
        return min([*spare, level - outlet.value])

    @property
    def inputs(self) -> list[Value]:
        """What a root depends on, besides its flow and its diameters."""
        last, found = self.path[-1], []
        if self.path[1:] or self.is_fullest:
            found += [self.source, last.ends.outlet]
        else:
            found.append(last.ends.fall)
        for brief in self.path:
            found += [each.level for each in brief.route.breaks]
            found += brief.layout.inputs(self.age(brief), is_clear=self.is_fullest)
        found += [each.supply.flow[each.like(self.horizon)] for each in self.path if self.path[1:]]
        return [value for value in found if value]

    @property
    def statement(self) -> str:
        has_breaks = any(brief.route.breaks for brief in self.path)
        whose = " de toda a coluna" if self.path[1:] else ""
        where = ", no segmento mais desfavorável" if has_breaks else ""
        return f"as perdas de carga{whose} igualam a carga disponível{where}"


def bores_for(flow: Value) -> tuple[float, float]:
    """Where to seek a diameter for this flow. In a narrower one its losses would be absurd."""
    narrowest = math.sqrt(4 * flow.to("m³/s") / (math.pi * _FASTEST))
    return max(_BORES[0], narrowest), _BORES[1]


def diameter_for_head(sheet: Sheet, path: Sequence[Brief]) -> Root:
    """For the reaches still to be sized; if there are none, or they can't make it, for all.

    A pinned size whose class is still open is tried at its narrowest, then at its widest.
    """
    _refuse_spent_head(path)
    last = path[-1]
    descent, flow = _Descent(path, last.supply.design), last.design_flow
    owners = {run: brief for brief in path for run in brief.layout.runs}
    pinned = [run for run in owners if run.spec.is_sized]
    attempts = [
        {run: run.fixed or lay_pipe(sheet.scratch(), run.spec.candidates()[at]) for run in pinned}
        for at in ((-1, 0) if 0 < len(pinned) < len(owners) else ())
    ]
    for kept in (*attempts, {}):

        def losses(here: Sheet, bore: Value, kept: dict[Run, LaidPipe] = kept) -> dict[str, Losses]:
            firsts = (reach.runs[0] for brief in path for reach in brief.layout.reaches)
            return descent.losses(here, dict.fromkeys(firsts, bare_bore(here, bore)) | kept, flow)

        found = search.find(
            sheet,
            pipes.bresse.result,
            bores_for(flow),
            lambda here, bore: descent.spare(here, losses(here, bore)),
            descent.statement,
            [flow, *descent.inputs, *(run.fixed.bore for run in kept if run.fixed)],
        )
        if found:
            part = sheet.part("calculo", "com o diâmetro calculado")
            for run in (run for run in list(kept) if not run.fixed):
                kept[run] = lay_pipe(run.on(descent.on(part, owners[run])), kept[run].pipe)
            return Root(found, losses(part, found))
    raise refuse(
        last.spec.where("breaks" if last.route.breaks else "outlet_level"),
        "nenhum diâmetro plausível leva esta vazão com a carga disponível. Confira a "
        "vazão e os níveis, que devem descer de montante para jusante.",
    )


def _refuse_spent_head(path: Sequence[Brief]) -> None:
    """No pipe is wide enough where the extra losses alone use up the fall between two levels."""
    level, outlet = path[0].ends.source, path[-1].ends.outlet
    assert level and outlet
    losing: list[Brief] = []
    for brief in path:
        own = [brief] if brief.layout.extra_loss else []
        losing += own
        for each in brief.route.breaks:
            _refuse_spent_fall(level, each.level, losing)
            level, losing = each.level, list(own)
    _refuse_spent_fall(level, outlet, losing)


def _refuse_spent_fall(upper: Value, lower: Value, losing: Sequence[Brief]) -> None:
    extras = [extra for brief in losing if (extra := brief.layout.extra_loss)]
    if extras and 0 < upper.value - lower.value <= sum(each.value for each in extras) + 1e-9:
        raise refuse(
            losing[-1].spec.where("extra_loss"),
            f"a perda adicional, de {' mais '.join(each.spelled() for each in extras)}, consome "
            f"toda a carga disponível entre os níveis {upper.spelled()} e {lower.spelled()}: a "
            "água não passa por gravidade, com nenhum diâmetro. Confira a perda e as cotas, ou "
            "use «tipo: recalque».",
        )


def check_outflow(sheet: Sheet, result: Hydraulics) -> Outflow:
    brief = result.brief
    assert brief.ends.outlet is not None
    outflow = Outflow({}, {})
    for horizon, grade in result.line.grades.items():
        here, flow = sheet.at(horizon), brief.supply.flow[horizon]
        spare = heads.difference.named("H_res", "Carga residual na chegada")
        outflow.spare_head[horizon] = here.compute(spare, upper=grade.end, lower=brief.ends.outlet)
        if capacity := _capacity(here, result, horizon, is_fullest=False):
            outflow.capacity[horizon] = capacity
            advice = "Os tubos não levam a vazão de projeto com a carga disponível."
            here.check("capacidade", "Capacidade", capacity.value, "≥", flow, advice=advice)
        elif outflow.spare_head[horizon].value < 0:
            note = "Não resta carga para levar a água até a chegada."
            basis = [flow, outflow.spare_head[horizon]]
            here.state("capacidade", "Capacidade", note, basis, Status.FAIL)
        else:
            note = "A capacidade não pôde ser calculada com estes níveis e diâmetros."
            here.state("capacidade", "Capacidade", note, [flow, outflow.spare_head[horizon]])
    return outflow


def unthrottled(sheet: Sheet, result: Hydraulics, outflow: Outflow) -> Root | None:
    """The most that ever runs with the valve open: the capacity itself, if nothing can raise it."""
    ends, first = result.brief.ends, result.brief.horizons[0]
    may_clear = result.system.has_aged(first) or result.system.has_extra_loss
    if result.feeder or ends.source_high is not ends.source or may_clear:
        return _capacity(sheet, result, None, is_fullest=True)
    return outflow.capacity.get(first)


def check_breaks(sheet: Sheet, result: Hydraulics) -> None:
    """The water must reach each break above the level at which it leaves."""
    spans = result.brief.route.spans
    for horizon, grade in result.line.grades.items():
        for before, span in pairwise(spans):
            if span.opened_by:
                under(sheet.at(horizon), span.opened_by.path).check(
                    "chegada",
                    "Nível de chegada",
                    grade.ends[before],
                    "≥",
                    span.opened_by.level,
                    advice="A linha piezométrica não alcança o nível de saída.",
                )


def check_level_reached(sheet: Sheet, result: Hydraulics) -> None:
    """With no outlet and no survey, only the pipe's lowest level shows an extra loss too great."""
    brief, arrival = result.brief, result.line.arrival.low
    if result.system.has_extra_loss and brief.lowest_level and not brief.ends.outlet:
        advice = "Com a perda adicional, a linha piezométrica acaba abaixo de todo o tubo."
        title = "Nível de chegada, sobre a cota mais baixa"
        sheet.check("chegada", title, arrival, "≥", brief.lowest_level, advice=advice)


def _capacity(sheet: Sheet, result: Hydraulics, horizon: Horizon, is_fullest: bool) -> Root | None:
    descent = _Descent([each.brief for each in result.path], horizon, is_fullest)
    piping = {run: pipe for each in result.path for run, pipe in each.system.piping.items()}
    reaches = (reach for brief in descent.path for reach in brief.layout.reaches)
    areas = (sum(piping[run].area.value for run in reach.runs) for reach in reaches)
    flow = min(areas) * units.factor("m³/s", _CAPACITY.unit)  # at 1 m/s in the narrowest reach
    found = search.find(
        sheet,
        _UNTHROTTLED if is_fullest else _CAPACITY,
        (flow * _SLOWEST, flow * _FASTEST),
        lambda here, guess: descent.spare(here, descent.losses(here, piping, guess)),
        descent.statement,
        [*descent.inputs, *(pipe.bore for pipe in piping.values())],
    )
    if found is None:
        return None
    part = ("valvula_aberta", "válvula aberta") if is_fullest else ("capacidade", "na capacidade")
    return Root(found, descent.losses(sheet.part(*part), piping, found), is_fullest)
