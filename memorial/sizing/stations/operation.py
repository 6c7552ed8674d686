"""Where the pumps' curve meets the system's, in each way that the station may run."""

from dataclasses import dataclass, field, replace

from memorial.formulas import heads, pumps
from memorial.problems import refuse
from memorial.sizing import search
from memorial.sizing.mains.layout import Run
from memorial.sizing.mains.losses import Losses
from memorial.sizing.mains.steady import Duty, System, highest_source
from memorial.sizing.stations.pumps import EACH_FLOW, PumpSet
from memorial.sizing.unit import NEW, Horizon, sheet_for
from memorial.spec.station import Station
from memorial.trace import Quantity, Sheet, Status, Trace, Value

_FLOW = Quantity("Q_op", "Vazão de operação", "L/s", also="m³/h")
_EACH_FLOW = EACH_FLOW.named("Q_b,op", id="Qbop")
_POWER = pumps.shaft_power.named("P_op", "Potência na operação")
_AT_DESIGN = pumps.curve_head.named("H_c", "Altura das bombas na vazão de projeto")
_EACH_AT_DESIGN = pumps.curve_head.named("H_c,b", "Altura de cada bomba na vazão de projeto", "Hcb")
_STATEMENT = "a altura que as bombas fornecem é igual à que o sistema pede"
#: Stands for no flow, at which the friction formulas are undefined; a share of the curve's last.
_TRICKLE = 1e-4


@dataclass(frozen=True)
class Regime:
    """One way of running: from a source level, with all the pumps or with one `alone`.

    In line, the `level` is what the mains upstream leave, and so varies with the flow.
    """

    level: Value
    lift: Value
    is_high: bool = False
    alone: bool = False
    is_new: bool = False  # on the first day's pipes, in which the pumps run out furthest
    is_clear: bool = False  # without the extra loss, which may never come about
    upstream: dict[str, Losses] = field(default_factory=dict, compare=False)  # by main, in line

    @property
    def is_normal(self) -> bool:
        return not (self.is_high or self.alone or self.is_new or self.is_clear)

    @property
    def state(self) -> tuple[bool, bool]:
        """That of the pipes."""
        return self.is_new, self.is_clear

    @property
    def label(self) -> str:
        return ", ".join(self.on(sheet_for(Trace(), "")).part_labels)

    def on(self, sheet: Sheet) -> Sheet:
        sheet = sheet.part("tubo_novo", "tubo novo") if self.is_new else sheet
        sheet = sheet.part("sem_adicional", "sem a perda adicional") if self.is_clear else sheet
        sheet = sheet.part("uma_bomba", "uma só bomba") if self.alone else sheet
        return sheet.part("nivel_maximo", "nível máximo") if self.is_high else sheet


@dataclass(frozen=True)
class OperatingPoint:
    """`flow` and `head` are the station's; those of `each` pump are the same if it has one."""

    regime: Regime
    flow: Value
    head: Value
    each_flow: Value
    each_head: Value
    duty: Duty  # what the system asks at this flow
    efficiency: Value  # the curve's where it gives one, else the set's
    is_efficiency_read: bool
    power: Value  # of each pump
    hours: Value | None  # not for one pump alone, which need not meet the demand

    @property
    def shared_flow(self) -> Value | None:
        return None if self.each_flow is self.flow else self.each_flow

    @property
    def shared_head(self) -> Value | None:
        return None if self.each_head is self.head else self.each_head

    def part_flow(self, run: Run) -> Value | None:
        """None where the run takes all of it."""
        flow = self.duty.losses.runs[run].flow
        return None if flow is self.flow else flow


@dataclass(frozen=True)
class Operation:
    """`points` lacks the regimes in which the curves do not meet."""

    points: tuple[OperatingPoint, ...] = ()
    run_out: Value | None = None  # the curve's last flow, if all the pumps together go past it
    #: For a head with a margin: each pump's flow and head at the design flow, and that of them all.
    at_design: tuple[Value, ...] = ()

    @property
    def normal(self) -> OperatingPoint | None:
        return next((point for point in self.points if point.regime.is_normal), None)

    @property
    def fullest(self) -> OperatingPoint | None:
        return max(self.points, key=lambda point: point.flow.value, default=None)

    @property
    def greatest_flows(self) -> tuple[tuple[Value, bool], ...]:
        """The greatest, with whether it is on new pipe; if so, the aged pipe's comes next."""
        aged = [point.flow for point in self.points if not point.regime.is_new]
        after = [(max(aged, key=lambda flow: flow.value), False)] if aged else []
        if self.run_out:
            return ((self.run_out, False),)
        if self.fullest and self.fullest.regime.is_new:
            return (self.fullest.flow, True), *after
        return tuple(after)

    @property
    def hindered_flow(self) -> Value | None:
        """The greatest that runs through the extra loss."""
        flows = (point.flow for point in self.points if not point.regime.is_clear)
        return max(flows, key=lambda flow: flow.value, default=None)


def source_regimes(sheet: Sheet, spec: Station, system: System) -> list[Regime]:
    """From the lowest source level and, where one is known, from the highest."""
    ends = system.brief.ends
    assert ends.source and ends.outlet and ends.fall  # a pumped main has both levels
    high = sheet.take(spec.high_level) if spec.high_level else ends.source_high
    if high and high.value < ends.source.value:
        raise refuse(
            spec.where("high_level"),
            f"o nível máximo, {high.spelled()}, fica abaixo do nível de montante da adutora, "
            f"{ends.source.spelled()}, que deve ser o mínimo. Confira se não estão trocados.",
        )
    low, high = Regime(ends.source, ends.fall), highest_source(sheet, system.brief)
    if high is None or high.value == ends.source.value:
        return [low]
    least = heads.difference.named("H_g,min", "Desnível geométrico no nível máximo", "Hgmin")
    return [low, Regime(high, sheet.compute(least, upper=ends.outlet, lower=high), is_high=True)]


def operate(
    sheet: Sheet,
    system: System,
    installed: PumpSet,
    levels: list[Regime],
    hours: Value,
    is_first: bool,
) -> Operation:
    """At the horizon of `sheet`. One of several parallel pumps, left alone, works hardest.

    `is_first` says that no earlier horizon has these pumps, so that they are tried on new pipe.
    An extra loss must not hold the pumps back from running out, so they are tried without it too.
    """
    if not installed.curve:
        return Operation()
    regimes = levels + [replace(each, alone=True) for each in levels if installed.in_parallel]
    freest = [replace(each, is_clear=system.has_extra_loss) for each in regimes]
    regimes += freest if system.has_extra_loss else []
    if is_first and system.has_aged(sheet.horizon):
        regimes += [replace(each, is_new=True) for each in freest]
    points, run_out = [], None
    for regime in regimes:
        curves = _Curves(system, installed, regime, sheet.horizon)
        here = regime.on(sheet)
        if flow := curves.meeting(here):
            points.append(curves.point(here, flow, hours))
            continue
        overruns = curves.overrun(here)
        _state_miss(here, curves, overruns)
        if overruns and not (regime.alone or run_out):
            run_out = _last_flow(sheet, installed)
    at_design = _check_margin(sheet, system.duties[sheet.horizon], installed)
    return Operation(tuple(points), run_out, at_design)


@dataclass(frozen=True)
class _Curves:
    system: System
    installed: PumpSet
    regime: Regime
    horizon: Horizon

    @property
    def shares_flow(self) -> bool:
        return self.installed.in_parallel and not self.regime.alone

    @property
    def flows(self) -> list[float]:
        """The station's, at each point of the curve."""
        across = self.installed.count.value if self.shares_flow else 1
        flows = [point.flow.value * across for point in self.installed.curve]
        return [flows[0] or min(flows[-1] * _TRICKLE, flows[1] / 2), *flows[1:]]

    def supplied(self, sheet: Sheet, flow: Value) -> tuple[Value, Value, Value]:
        """Each pump's flow and head, and the head of them all."""
        installed, count, formula = self.installed, self.installed.count, pumps.curve_head
        each_flow = sheet.compute(_EACH_FLOW, Q=flow, n=count) if self.shares_flow else flow
        if installed.in_series:
            formula = formula.named("H_b,op", "Altura de cada bomba", "Hbop")
        each_head = installed.read(sheet, formula, "head", each_flow)
        assert each_head is not None  # only flows on the curve are tried
        if installed.in_series:
            return each_flow, each_head, sheet.compute(pumps.series_head, n=count, H=each_head)
        return each_flow, each_head, each_head

    def asked(self, sheet: Sheet, flow: Value) -> tuple[Regime, Duty]:
        here, system, regime = sheet.part("operacao", "operação"), self.system, self.regime
        if system.feeder:
            level, lost = system.inlet(
                here, flow, self.horizon, regime.is_new, regime.is_high, regime.is_clear
            )
            regime = replace(regime, level=level, lift=system.lift_from(here, level), upstream=lost)
        return regime, system.duty(
            here, flow, self.horizon, regime.lift, regime.alone, regime.is_new, regime.is_clear
        )

    def surplus(self, sheet: Sheet, flow: Value) -> float:
        asked = self.asked(sheet, flow)[1].head
        assert asked is not None
        return self.supplied(sheet, flow)[-1].value - asked.value

    def _surplus_at(self, sheet: Sheet, flow: float) -> float:
        return self.surplus(*search.trying(sheet, _FLOW, flow))

    def overrun(self, sheet: Sheet) -> bool:
        """Whether the pumps have head to spare even at the end of their curve."""
        return self._surplus_at(sheet, self.flows[-1]) > 0

    def meeting(self, sheet: Sheet) -> Value | None:
        """A curve with a hump can meet the system's twice: the larger flow is the stable one."""
        flows = self.flows
        if self.overrun(sheet):
            return None
        for index in reversed(range(len(flows) - 1)):
            if self._surplus_at(sheet, flows[index]) >= 0:
                between = flows[index], flows[index + 1]
                return search.find(sheet, _FLOW, between, self.surplus, _STATEMENT, self._inputs())
        return None

    def _inputs(self) -> list[Value]:
        found = [self.regime.lift, self.installed.count]
        found += [value for point in self.installed.curve for value in (point.flow, point.head)]
        system: System | None = self.system
        while system:
            found += [pipe.bore for pipe in system.piping.values()]
            age = NEW if self.regime.is_new else system.brief.age(self.horizon)
            found += system.brief.layout.inputs(age, is_clear=self.regime.is_clear)
            system = system.feeder
        return found

    def point(self, sheet: Sheet, flow: Value, hours: Value) -> OperatingPoint:
        installed = self.installed
        Q, H, head = self.supplied(sheet, flow)
        regime, duty = self.asked(sheet, flow)
        read = installed.read(sheet, pumps.curve_efficiency, "efficiency", Q)
        eta = read or installed.efficiency
        power = sheet.compute(_POWER, Q=Q, H=H, eta=eta)
        needed, daily = self.system.duties[self.horizon].losses.flow, None
        if not regime.alone:
            daily = sheet.compute(pumps.pumping_hours, t=hours, Q=needed, Qop=flow)
        if regime.is_normal:
            advice = "As bombas não fornecem a vazão de projeto no tempo de funcionamento previsto."
            sheet.check("vazao_de_operacao", _FLOW.description, flow, "≥", needed, advice=advice)
            _check_start(sheet, installed, regime.lift)
        return OperatingPoint(regime, flow, head, Q, H, duty, eta, bool(read), power, daily)


def _check_margin(sheet: Sheet, duty: Duty, installed: PumpSet) -> tuple[Value, ...]:
    """The curve must reach the head with its margin, at the design flow."""
    if not (duty.margin and duty.head):
        return ()
    here, name, title = sheet.part("projeto"), "altura_com_folga", _AT_DESIGN.result.description
    flow = duty.losses.flow
    if installed.in_parallel:
        flow = here.compute(EACH_FLOW, Q=flow, n=installed.count)
    each = installed.read(
        here, _EACH_AT_DESIGN if installed.in_series else _AT_DESIGN, "head", flow
    )
    if each is None:
        first = installed.curve[0]
        may_reach = (
            flow.value < first.flow.value and installed.joint_curve()[0][1] >= duty.head.value
        )
        note = (
            "A vazão de projeto fica fora da curva, que não é extrapolada: nada mostra que a bomba "
            "dá a altura com folga. Complete a curva, ou escolha outra bomba."
        )
        status = Status.WARNING if may_reach else Status.FAIL
        sheet.state(name, title, note, [flow, first.flow, duty.head], status)
        return ()
    head = each
    if installed.in_series:
        head = here.compute(pumps.series_head.giving(_AT_DESIGN.result), n=installed.count, H=each)
    advice = (
        "Na vazão de projeto, as bombas não dão a altura com folga. Escolha uma de maior altura."
    )
    sheet.check(name, title, head, "≥", duty.head, advice=advice)
    return flow, each, head


def _last_flow(sheet: Sheet, installed: PumpSet) -> Value:
    last = installed.curve[-1].flow
    if not installed.in_parallel:
        return last
    joint = pumps.parallel_flow.named("Q_fim", "Vazão das bombas no fim da curva")
    return sheet.compute(joint, n=installed.count, Q=last)


def _check_start(sheet: Sheet, installed: PumpSet, lift: Value) -> None:
    """A curve with a hump can meet the system's and yet not open the check valve from rest."""
    flow, head = installed.joint_curve()[0]
    if flow == 0 and head < lift.value:
        note = (
            "A altura com vazão nula é menor que o desnível geométrico: a bomba pode não abrir a "
            "válvula de retenção, e opera perto do ramo instável da curva."
        )
        sheet.state("partida", "Partida da bomba", note, [installed.curve[0].head, lift])


def _state_miss(sheet: Sheet, curves: _Curves, overruns: bool) -> None:
    curve, regime = curves.installed.curve, curves.regime
    if overruns:
        end = curve[-1]
        note = (
            f"A bomba operaria além do último ponto da curva ({end.flow.spelled()}; "
            f"{end.head.spelled()}), que não é extrapolada: há risco de cavitação e de sobrecarga "
            "do motor. Escolha outra bomba, reduza o rotor ou complete a curva."
        )
        if regime.is_clear:
            note += " A perda adicional pode não ocorrer, e a bomba não pode depender dela."
        if not regime.alone:
            note += " A vazão, e com ela o golpe de aríete, será maior que a considerada."
    else:
        end = curve[0]
        note = (
            f"Em toda a curva, que começa em {end.flow.spelled()} e {end.head.spelled()}, a altura "
            "fornecida é menor que a pedida pelo sistema. Escolha uma bomba de maior altura."
        )
    status = Status.WARNING if regime.alone else Status.FAIL
    sheet.state(
        "vazao_de_operacao", _FLOW.description, note, [end.flow, end.head, regime.lift], status
    )
