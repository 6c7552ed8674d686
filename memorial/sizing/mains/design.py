"""Sizing a main, in the order that its annex tells it."""

from collections.abc import Mapping
from dataclasses import dataclass

from memorial.formulas import pipes
from memorial.problems import refuse
from memorial.sizing import search
from memorial.sizing.flows import Flows, Supply
from memorial.sizing.mains import checks, economy, gravity, selection
from memorial.sizing.mains.anchors import Anchor, Anchoring
from memorial.sizing.mains.brief import Brief, take_brief
from memorial.sizing.mains.hydraulics import Hydraulics, run_hydraulics
from memorial.sizing.mains.layout import Run, Stretch
from memorial.sizing.mains.losses import Losses, run_loss
from memorial.sizing.mains.notable import Profile, outline_profile
from memorial.sizing.mains.readings import Gauge
from memorial.sizing.mains.strip import Strip, right_of_way
from memorial.sizing.mains.terrain import Terrain, check_terrain
from memorial.sizing.mains.valves import Schedule, schedule_valves
from memorial.sizing.pipes import bare_bore
from memorial.sizing.unit import Levels, Unit
from memorial.spec.mains import DiameterRule, Main
from memorial.trace import Sheet, Value

_EQUIVALENT = pipes.bresse.result.named("D_eq", "Diâmetro equivalente")


@dataclass(frozen=True)
class SizedMain(Unit):
    template = "main"
    brief: Brief
    diameter: Value
    diameter_proof: Losses | None
    comparison: economy.Comparison | None
    hydraulics: Hydraulics
    grades: dict[Run, list[selection.Grade]]
    equivalents: dict[Stretch, Value]
    outflow: gravity.Outflow | None
    terrain: Terrain | None
    power_cut: dict[str, Value]
    down_surge: checks.DownSurge | None
    closing: checks.Closing | None
    schedule: Schedule | None  # like `terrain` and `profile`, only with a survey
    profile: Profile | None
    anchors: tuple[Anchor, ...]
    strip: Strip

    @property
    def delivery(self) -> Levels:
        """Where a following main starts. With no outlet level, no tank relieves it at rest."""
        if outlet := self.brief.ends.outlet:
            return Levels(outlet, outlet)
        line = self.hydraulics.line
        at_rest = line.static_levels[self.brief.route.spans[-1]]
        return Levels(line.grades[self.brief.supply.design].end, at_rest)

    @property
    def worked_run(self) -> Run:
        """The run that the annex works in full: the longest."""
        return max(self.brief.layout.runs, key=lambda run: run.length.value if run.length else 0)


def size_main(
    sheet: Sheet, spec: Main, supply: Supply, linked: Mapping[str, Levels], flows: Flows | None
) -> SizedMain:
    brief = take_brief(sheet, spec, supply, linked)
    diameter, proof = _diameter(sheet, brief)
    comparison = economy.compare(sheet, brief, spec.economy, flows) if spec.economy else None
    decisive = comparison if comparison and comparison.decides else None
    result = _choose_pipes(sheet, brief, diameter, decisive)
    _refuse_needless_pump(result)

    if spec.diameter_rule is not DiameterRule.ECONOMIC and (spec.is_pumped or not brief.ends.fall):
        checks.check_diameters(sheet, result, diameter)
    outflow = (
        gravity.check_outflow(sheet, result) if brief.ends.fall and not spec.is_pumped else None
    )
    gravity.check_breaks(sheet, result)
    checks.check_velocities(sheet, result)
    gauge = Gauge(sheet, result) if brief.route.is_surveyed else None
    terrain = check_terrain(sheet, result, gauge) if gauge else None
    checks.check_classes(sheet, result)
    checks.check_temperatures(sheet, result)
    power_cut = checks.check_power_cut(sheet, result)
    down_surge = checks.check_down_surge(sheet, result)
    closing = checks.shortest_closing(sheet, result)
    schedule = schedule_valves(sheet, result, gauge) if gauge else None
    return SizedMain(
        sheet.unit,
        spec.title or f"Adutora de Água {spec.water.title()} ({sheet.label})",
        brief,
        diameter,
        proof,
        comparison,
        result,
        selection.grades_on_offer(sheet, result.system.piping),
        _equivalent_diameters(sheet, result),
        outflow,
        terrain,
        power_cut,
        down_surge,
        closing,
        schedule,
        outline_profile(brief.route, terrain, schedule) if terrain and schedule else None,
        Anchoring(sheet, result, gauge, closing).size(schedule.valves if schedule else ()),
        right_of_way(sheet, result.system),
    )


def _diameter(sheet: Sheet, brief: Brief) -> tuple[Value, Losses | None]:
    spec, Q = brief.spec, brief.design_flow
    if not spec.is_pumped and brief.ends.fall:
        root = gravity.diameter_for_head(sheet, brief)
        return root.value, root.proof
    if not spec.is_pumped:
        return sheet.compute(pipes.diameter_for_velocity, Q=Q, V=brief.greatest_velocity), None
    if spec.diameter_rule is DiameterRule.FORCHHEIMER:
        return sheet.compute(pipes.forchheimer, t=sheet.take(spec.hours), Q=Q), None
    return sheet.compute(pipes.bresse, K=sheet.take(spec.bresse), Q=Q), None


def _choose_pipes(
    sheet: Sheet, brief: Brief, diameter: Value, comparison: economy.Comparison | None
) -> Hydraulics:
    open_runs = [run for run in brief.layout.runs if not run.fixed]
    unsized = [run for run in open_runs if not run.spec.is_sized]
    if comparison:
        picks = comparison.best.picks
        reasons = dict.fromkeys(unsized, comparison.reason())
    else:
        picks = selection.pick_pipes(
            sheet, brief, {r: r.spec.candidates() for r in open_runs}, diameter
        )
        reasons = {run: selection.size_reason(picks[run], diameter) for run in unsized}
    piping = selection.lay_picks(sheet, brief, picks, reasons)
    result = run_hydraulics(sheet, brief, piping, brief.route)
    selection.state_provisos(sheet, result, picks, None if comparison else diameter)
    if comparison:
        for run in unsized:
            sheet.provided(piping[run].size, *comparison.provisos())
    return result


def _refuse_needless_pump(result: Hydraulics) -> None:
    for duty in result.system.duties.values():
        if duty.head and duty.head.value <= 0:
            raise refuse(
                result.system.brief.spec.where("drive"),
                f"a altura manométrica dá {duty.head.spelled()}: a água chega sem bomba. "
                "Confira se «nivel_montante» e «cota_jusante» não estão trocados, ou use "
                "«tipo: gravidade».",
            )


def _equivalent_diameters(sheet: Sheet, result: Hydraulics) -> dict[Stretch, Value]:
    """For each parallel reach, the one pipe, otherwise like its first, that loses as much."""
    brief, found = result.system.brief, {}
    horizon, flow = brief.supply.design, brief.design_flow
    for reach, lost in result.system.duties[horizon].losses.reaches.items():
        if len(reach.runs) == 1:
            continue

        def miss(here: Sheet, bore: Value, run: Run = reach.runs[0], lost: Value = lost) -> float:
            alone = run_loss(here, brief.layout, run, bare_bore(here, bore), flow, horizon).total
            return (alone.value if alone else 0) - lost.value

        statement = "um só tubo perde a mesma carga que o conjunto"
        if bore := search.find(
            reach.on(sheet), _EQUIVALENT, gravity.bores_for(flow), miss, statement, [flow, lost]
        ):
            found[reach] = bore
    return found
