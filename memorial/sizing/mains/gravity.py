"""By gravity: the diameter that uses up the head, and the flow that the adopted pipes can carry."""

import math
from dataclasses import dataclass
from itertools import pairwise

from memorial.formulas import heads, pipes
from memorial.problems import refuse
from memorial.sizing import search
from memorial.sizing.mains.brief import Brief
from memorial.sizing.mains.hydraulics import Hydraulics
from memorial.sizing.mains.layout import Piping, Run, under
from memorial.sizing.mains.losses import Losses, main_losses
from memorial.sizing.mains.steady import span_losses
from memorial.sizing.pipes import LaidPipe, bare_bore, lay_pipe
from memorial.sizing.unit import Horizon
from memorial.trace import Quantity, Sheet, Value, units

_BORES = (0.004, 20.0)  # m: where a diameter is sought
_SLOWEST, _FASTEST = 1e-5, 100.0  # m/s: the velocities between which a root is sought
_CAPACITY = Quantity("Q_max", "Capacidade da adutora", "L/s", also="m³/h")


@dataclass(frozen=True)
class Root:
    """A solved value, with the losses recomputed at it so that a reviewer can check it."""

    value: Value
    proof: Losses


@dataclass(frozen=True)
class Outflow:
    capacity: dict[Horizon, Root]
    spare_head: dict[Horizon, Value]  # left for the outlet valve to burn


def bores_for(flow: Value) -> tuple[float, float]:
    """Where to seek a diameter for this flow. In a narrower one its losses would be absurd."""
    narrowest = math.sqrt(4 * flow.to("m³/s") / (math.pi * _FASTEST))
    return max(_BORES[0], narrowest), _BORES[1]


def diameter_for_head(sheet: Sheet, brief: Brief) -> Root:
    """For the reaches still to be sized; if there are none, or they can't make it, for all.

    A pinned size whose class is still open is tried at its narrowest, then at its widest.
    """
    layout, horizon, flow = brief.layout, brief.supply.design, brief.design_flow
    pinned = [run for run in layout.runs if run.spec.is_sized]
    attempts = [
        {run: run.fixed or lay_pipe(sheet.scratch(), run.spec.candidates()[at]) for run in pinned}
        for at in ((-1, 0) if 0 < len(pinned) < len(layout.runs) else ())
    ]
    for kept in (*attempts, {}):

        def losses(here: Sheet, bore: Value, kept: dict[Run, LaidPipe] = kept) -> Losses:
            tried = bare_bore(here, bore)
            piping = {reach.runs[0]: tried for reach in layout.reaches} | kept
            return main_losses(here, layout, piping, flow, horizon)

        fixed_bores = [run.fixed.bore for run in kept if run.fixed]
        found = search.find(
            sheet,
            pipes.bresse.result,
            bores_for(flow),
            lambda here, bore: _spare(here, brief, losses(here, bore)),
            _statement(brief),
            [flow, *_levels(brief), *layout.inputs(horizon), *fixed_bores],
        )
        if found:
            part = sheet.part("calculo", "com o diâmetro calculado")
            kept.update(
                {run: lay_pipe(run.on(part), p.pipe) for run, p in kept.items() if not run.fixed}
            )
            return Root(found, losses(part, found))
    raise refuse(
        brief.spec.where("breaks" if brief.route.breaks else "outlet_level"),
        "nenhum diâmetro plausível leva esta vazão com a carga disponível. Confira a "
        "vazão e os níveis, que devem descer de montante para jusante.",
    )


def check_outflow(sheet: Sheet, result: Hydraulics) -> Outflow:
    brief, piping = result.system.brief, result.system.piping
    assert brief.ends.outlet is not None
    outflow = Outflow({}, {})
    for horizon, grade in result.line.grades.items():
        here, flow = sheet.at(horizon), brief.supply.flow[horizon]
        spare = heads.difference.named("H_res", "Carga residual na chegada")
        outflow.spare_head[horizon] = here.compute(spare, upper=grade.end, lower=brief.ends.outlet)
        if capacity := _capacity(here, brief, piping, horizon):
            outflow.capacity[horizon] = capacity
            advice = "Os tubos não levam a vazão de projeto com a carga disponível."
            here.check("capacidade", "Capacidade", capacity.value, "≥", flow, advice=advice)
        else:
            note = "A capacidade não pôde ser calculada com estes níveis e diâmetros."
            here.state("capacidade", "Capacidade", note, [flow, *_levels(brief)])
    return outflow


def check_breaks(sheet: Sheet, result: Hydraulics) -> None:
    """The water must reach each break above the level at which it leaves."""
    spans = result.system.brief.route.spans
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


def _capacity(sheet: Sheet, brief: Brief, piping: Piping, horizon: Horizon) -> Root | None:
    areas = (sum(piping[run].area.value for run in reach.runs) for reach in brief.layout.reaches)
    flow = min(areas) * units.factor("m³/s", _CAPACITY.unit)  # at 1 m/s in the narrowest reach

    def losses(here: Sheet, guess: Value) -> Losses:
        return main_losses(here, brief.layout, piping, guess, horizon)

    found = search.find(
        sheet,
        _CAPACITY,
        (flow * _SLOWEST, flow * _FASTEST),
        lambda here, guess: _spare(here, brief, losses(here, guess)),
        _statement(brief),
        [*_levels(brief), *(pipe.bore for pipe in piping.values()), *brief.layout.inputs(horizon)],
    )
    if found is None:
        return None
    return Root(found, losses(sheet.part("capacidade", "na capacidade"), found))


def _statement(brief: Brief) -> str:
    where = ", no segmento mais desfavorável" if brief.route.breaks else ""
    return f"as perdas de carga igualam a carga disponível{where}"


def _levels(brief: Brief) -> list[Value]:
    return [v for v in (brief.ends.fall, *(each.level for each in brief.route.breaks)) if v]


def _spare(sheet: Sheet, brief: Brief, losses: Losses) -> float:
    """The least head left over on arriving at a break or at the outlet."""
    source, outlet = brief.ends.source, brief.ends.outlet
    assert source is not None and outlet is not None
    lost, _ = span_losses(sheet, brief.route, losses)
    level, spare = source.value, []
    for span in brief.route.spans:
        if span.opened_by:
            spare.append(level - span.opened_by.level.value)
            level = span.opened_by.level.value
        level -= lost[span].value
    return min(*spare, level - outlet.value) if spare else level - outlet.value
