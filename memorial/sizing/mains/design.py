"""Sizing the mains of a column, in the order that their annexes tell it."""

from dataclasses import dataclass

from memorial.formulas import pipes
from memorial.problems import refuse
from memorial.sizing import search
from memorial.sizing.flows import Flows
from memorial.sizing.mains import checks, economy, gravity, manoeuvres, picks
from memorial.sizing.mains.adoption import Adoption
from memorial.sizing.mains.anchor_schedule import AnchorSchedule
from memorial.sizing.mains.anchors import Anchor, Anchoring
from memorial.sizing.mains.brief import Brief
from memorial.sizing.mains.column import Column
from memorial.sizing.mains.envelope import Envelope, Held
from memorial.sizing.mains.examination import Examined, examine
from memorial.sizing.mains.hydraulics import Hydraulics
from memorial.sizing.mains.layout import Run, Stretch
from memorial.sizing.mains.losses import Losses, RunLoss, run_loss
from memorial.sizing.mains.notable import Profile, outline_profile
from memorial.sizing.mains.pipe_groups import PipeGroup, classed_in_station, reach_groups
from memorial.sizing.mains.readings import Gauge
from memorial.sizing.mains.strip import Strip, right_of_way
from memorial.sizing.mains.terrain import Terrain, check_terrain
from memorial.sizing.mains.valves import Schedule, schedule_valves
from memorial.sizing.pipes import LaidPipe, bare_bore
from memorial.sizing.transients.design import TransientStudy
from memorial.sizing.unit import Unit, sheet_for
from memorial.trace import Sheet, Trace, Value

_EQUIVALENT = pipes.bresse.result.named("D_eq", "Diâmetro equivalente")


@dataclass(frozen=True, kw_only=True)
class SizedMain(Unit):
    template = "main"

    brief: Brief
    column: tuple[str, ...]  # the mains that no free surface parts from it, itself included
    diameter: Value
    diameter_proofs: dict[str, Losses]
    comparison: economy.Comparison | None
    hydraulics: Hydraulics
    study: TransientStudy | None
    envelope: Envelope
    grades: dict[Run, list[picks.Grade]]
    equivalents: dict[Stretch, Value]
    outflow: gravity.Outflow | None
    terrain: Terrain | None
    limits: checks.Limits
    rapid: dict[Held, Value]  # the pressures, should a slow manoeuvre be a rapid one
    down_surge: manoeuvres.DownSurge | None
    closing: manoeuvres.Closing | None
    open_valve: manoeuvres.OpenValve | None
    schedule: Schedule | None  # like `terrain` and `profile`, only with a survey
    profile: Profile | None
    anchors: tuple[Anchor, ...]
    strip: Strip

    @property
    def shares_column(self) -> bool:
        return len(self.column) > 1

    @property
    def diameter_spares_pinned(self) -> bool:
        """Whether the diameter was solved for with some reaches at their own."""
        proven = self.diameter_proofs[self.id].runs.values()
        return any(each.pipe.bore is not self.diameter for each in proven)

    @property
    def pipe_groups(self) -> list[PipeGroup]:
        return reach_groups(self.hydraulics.system)

    @property
    def classed_in_station(self) -> dict[Run, LaidPipe]:
        return classed_in_station(self.hydraulics.system)

    @property
    def anchor_schedule(self) -> AnchorSchedule:
        return AnchorSchedule(self.anchors, bool(self.brief.spec.anchorage.test_pressure))

    @property
    def capacity(self) -> gravity.Root | None:
        """At the design horizon."""
        return self.outflow.capacity.get(self.brief.supply.design) if self.outflow else None

    @property
    def works_open_flow(self) -> bool:
        """Whether the flow with the valve open is its own, and other than the capacity."""
        flow = self.open_valve.flow if self.open_valve else None
        return bool(flow and self.own(flow.value) and flow is not self.capacity)

    @property
    def greatest_rapid(self) -> Value | None:
        """Unless a study stands in for it."""
        pressures = [] if self.envelope.answer else self.rapid.values()
        return max(pressures, key=lambda each: each.value, default=None)

    @property
    def relies_on_slow_stop(self) -> bool:
        return self.hydraulics.is_manoeuvre_slow and not self.envelope.answer

    @property
    def may_exceed_design_flow(self) -> bool:
        """A pump that is still to be chosen, for a head that the system may not ask."""
        shut_off, system = self.envelope.shut_off, self.hydraulics.system
        has_spare_head = bool(self.brief.layout.head_margin or system.has_extra_loss)
        return bool(shut_off and shut_off.lacks_curve) and has_spare_head

    @property
    def has_unrated_manifold(self) -> bool:
        envelope = self.envelope
        return envelope.is_known and not (self.brief.layout.manifold and envelope.pipes[-1].allowed)

    @property
    def shows_simple_surge(self) -> bool:
        """Whether along its survey the extreme pressures are those of the simple method."""
        return bool(self.profile and self.profile.first.lowest) and not self.envelope.answer

    @property
    def shows_envelope(self) -> bool:
        """Whether along its survey the greatest pressure is anywhere more than that at rest."""
        readings = self.terrain.readings if self.terrain else []
        return any(each.greatest is not each.spot.static for each in readings)

    @property
    def leaves_waves_to_study(self) -> bool:
        """Whether only a study uses the wave's speed and period."""
        return bool(self.envelope.answer) and not (self.closing or self.open_valve)

    @property
    def closing_time(self) -> Value | None:
        """By gravity, the least that the envelope allows: the study's, the given or the class's."""
        result, study = self.hydraulics, self.envelope.answer
        if self.brief.spec.is_pumped or not result.surges:
            return None
        if study and not self.brief.has_pump:
            return study.manoeuvre.closing_time
        if result.surge_counts:
            return self.brief.closing_time if result.is_manoeuvre_slow else None
        return self.closing.time if self.closing else None

    @property
    def overrides_shortest_closing(self) -> bool:
        time = self.closing_time
        return bool(time and self.closing and time is not self.closing.time)

    @property
    def worked_run(self) -> Run:
        """The run that the annex works in full: the longest."""
        return max(self.brief.layout.runs, key=lambda run: run.length.value if run.length else 0)

    @property
    def worked_local_losses(self) -> list[RunLoss]:
        """The worked run's, the station's, two with local heads and one with equivalent lengths."""
        every = self.hydraulics.system.design_duty.losses.runs.values()
        runs = {self.worked_run, *self.brief.layout.station_runs}
        runs.update([each.run for each in every if each.local][:2])
        runs.update([each.run for each in every if each.lengths][:1])
        return [each for each in every if each.run in runs]

    @property
    def lone_run_loss(self) -> Value | None:
        """The sum of friction and local losses, with one run and one horizon: no table shows it."""
        system = self.hydraulics.system
        first, *rest = system.design_duty.losses.runs.values()
        return first.total if first.local and not rest and len(system.duties) == 1 else None


def size_column(trace: Trace, column: Column, flows: Flows | None) -> dict[str, SizedMain]:
    choice = Adoption(trace, column, flows)
    examined = examine(trace, column, choice.lay)
    outflows, unthrottled = {}, {}
    for id, each in examined.items():
        sheet, brief = sheet_for(trace, id), each.result.brief
        _refuse_needless_pump(each.result)
        choice.conclude(sheet, each)
        if brief.has_both_levels and not brief.spec.is_pumped:
            outflows[id] = gravity.check_outflow(sheet, each.result)
            if not brief.feeds_network and each.result.waves:  # whose flow is what it draws
                unthrottled[id] = gravity.unthrottled(sheet, each.result, outflows[id])
    closings = manoeuvres.shortest_closings(trace, examined)
    opened = manoeuvres.check_open_valves(
        trace, examined, {i: Q for i, Q in unthrottled.items() if Q}
    )
    return {
        id: _finish(
            sheet_for(trace, id), each, choice, outflows.get(id), closings.get(id), opened.get(id)
        )
        for id, each in examined.items()
    }


def _finish(
    sheet: Sheet,
    examined: Examined,
    choice: Adoption,
    outflow: gravity.Outflow | None,
    closing: manoeuvres.Closing | None,
    open_valve: manoeuvres.OpenValve | None,
) -> SizedMain:
    result, envelope, brief = examined.result, examined.envelope, examined.result.brief
    gravity.check_breaks(sheet, result)
    gravity.check_level_reached(sheet, result)
    checks.check_dimensions(sheet, result)
    checks.check_velocities(sheet, result)
    manoeuvres.check_need_of_study(sheet, result, envelope)
    gauge = Gauge(sheet, result, envelope) if brief.route.is_surveyed else None
    terrain = check_terrain(sheet, result, gauge) if gauge else None
    checks.check_classes(sheet, result, envelope)
    checks.check_operating_pressure(sheet.trace, result, envelope)
    checks.check_shared_inlet(sheet, result)
    checks.check_temperatures(sheet, result)
    limits = checks.state_limits(sheet, result, envelope)
    rapid = manoeuvres.check_rapid_manoeuvre(sheet, result, envelope)
    down_surge = manoeuvres.check_down_surge(sheet, result, envelope)
    schedule = schedule_valves(sheet, result, gauge) if gauge else None
    admitted = manoeuvres.admitted_surge(result, envelope, closing)
    anchoring = Anchoring(sheet, result, envelope, gauge, admitted)
    anchors = anchoring.size(schedule.valves if schedule else ())
    grades = picks.grades_on_offer(sheet, result)
    equivalents = _equivalent_diameters(sheet, result)
    strip = right_of_way(sheet, result.system)
    return SizedMain(
        id=sheet.unit,
        title=brief.spec.title or f"Adutora de Água {brief.spec.water.title()} ({sheet.label})",
        brief=brief,
        column=tuple(choice.column.mains),
        diameter=choice.diameters[brief.id].value,
        diameter_proofs=choice.diameters[brief.id].proofs,
        comparison=choice.comparisons.get(brief.id),
        hydraulics=result,
        study=examined.study,
        envelope=envelope,
        grades=grades,
        equivalents=equivalents,
        outflow=outflow,
        terrain=terrain,
        limits=limits,
        rapid=rapid,
        down_surge=down_surge,
        closing=closing,
        open_valve=open_valve,
        schedule=schedule,
        profile=outline_profile(brief.route, terrain, schedule) if terrain and schedule else None,
        anchors=anchors,
        strip=strip,
    )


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
