"""Each protection: what the simulation needs of it, and what the results ask of it."""

from dataclasses import dataclass
from functools import reduce

from memorial.formulas import heads, pipes
from memorial.formulas import transients as formulas
from memorial.formulas.sources import USUAL
from memorial.problems import refuse
from memorial.sizing.ports import greatest
from memorial.sizing.transients import model
from memorial.sizing.transients.course import Course
from memorial.sizing.transients.grid import Grid
from memorial.sizing.transients.simulation import Simulation
from memorial.sizing.transients.siting import Berth
from memorial.spec.transient import TOTAL_VOLUME, Device
from memorial.trace import CENTIMETRES, Kind, Precision, Quantity, Sheet, Status, Value

#: The volumes, in L, among which a vessel's air and the vessel itself are chosen.
VOLUMES = tuple(
    round(step * 10**power) for power in range(1, 6) for step in (1, 1.5, 2, 2.5, 3, 4, 5, 6, 8)
)
#: A device that answers in fewer time steps than this would be simulated badly.
_FEWEST_STEPS = 5

_NO_VOLUME = "Nenhum volume da série basta; informe outro em «volume_total». Fica o maior"
_MOST_AIR = Quantity("V_max", "Maior volume de ar", "L", Precision(1))
_LEAST_AIR = Quantity("V_min", "Menor volume de ar", "L", Precision(1))
_HIGH_WATER = Quantity("N_max", "Nível máximo na chaminé", "m", CENTIMETRES)
_LOW_WATER = Quantity("N_min", "Nível mínimo na chaminé", "m", CENTIMETRES)
_AIR_FLOW = Quantity("Q_ar", "Maior vazão de ar admitido", "L/s", also="m³/h")
_POCKET = Quantity("V_max", "Maior volume da bolsa de ar", "L", Precision(1, 1))
_FEED = Quantity("Q_t", "Maior vazão fornecida pelo tanque", "L/s", also="m³/h")
_FED = Quantity("V_f", "Volume fornecido pelo tanque", "L", Precision(1, 1))
_SPILL = Quantity("Q_al", "Maior vazão descarregada", "L/s", also="m³/h")
_SPILLED = Quantity("V_al", "Volume descarregado", "L", Precision(1, 1))


@dataclass(frozen=True)
class Fitted:
    berth: Berth
    device: model.Device
    data: tuple[Value, ...]  # all that describes it
    steps: tuple[Value, ...] = ()
    times: tuple[Value, ...] = ()  # that the simulation must cover
    air: Value | None = None  # a vessel's, in steady flow
    diameter: Value | None = None  # a tank's
    water: Value | None = None  # a feed tank's level

    @property
    def choices(self) -> list[Value]:
        return [each for each in self.data if each.kind is Kind.CHOICE]

    @property
    def inputs(self) -> list[Value]:
        place = [self.berth.x] if self.berth.x else []
        return [*place, self.berth.axis, *self.data, *self.steps]


@dataclass(frozen=True)
class Served:
    """A device after the simulation: what it went through, and the size that follows."""

    fitted: Fitted
    found: tuple[Value, ...]
    sizes: tuple[Value, ...] = ()
    is_idle: bool = False
    is_as_modelled: bool = True  # it neither runs dry nor spills, and its work is over by the end
    factor: Value | None = None  # given for the size alone: a reserve, a discharge coefficient
    volume: Value | None = None  # a vessel's
    high_water: Value | None = None  # a surge tank's
    low_water: Value | None = None  # a feed tank's

    @property
    def kind(self) -> Device:
        return self.fitted.berth.spec.kind


@dataclass(frozen=True)
class DeviceGroup:
    kind: Device
    devices: list[Served]

    @property
    def has_typed_outlet(self) -> bool:
        return any(each.fitted.berth.spec.outlet for each in self.devices)

    @property
    def has_typed_place(self) -> bool:
        return any(each.fitted.berth.spec.is_placed for each in self.devices)


def fit(sheet: Sheet, course: Course, berth: Berth, air: Value | None = None) -> Fitted:
    """`air` is a vessel's, where the spec leaves it to be found."""
    here, spec = berth.on(sheet), berth.spec
    if spec.kind is Device.VESSEL:
        air = here.take(spec.air) if spec.air else air
        assert air is not None
        return _vessel(here, course, berth, air)
    if spec.kind is Device.FEED_TANK:
        return _feed_tank(here, course, berth)
    if spec.diameter:
        bore = here.take(spec.diameter)
        area = here.compute(pipes.area.named("A_c", "Área da chaminé"), D=bore)
        period = here.compute(formulas.tank_period, Ac=area, **_column(course))
        losses = [part.loss for part in course.parts]
        drain = here.compute(formulas.tank_drain_time, Ac=area, h=losses, Q=course.losses.flow)
        return Fitted(
            berth, model.Tank(area.value), (bore,), (area,), (period, drain), diameter=bore
        )
    if spec.opening:
        return _relief(here, course, berth, here.take(spec.opening))
    return Fitted(berth, model.AirValve(berth.axis.value), ())


def _column(course: Course) -> dict[str, list[Value]]:
    """The whole line, by its slowest pipes: the period only sets how long to simulate."""
    slowest = [max(p.conduits, key=lambda c: c.length.value / c.area.value) for p in course.parts]
    return {"L": [each.length for each in slowest], "A": [each.area for each in slowest]}


def _vessel(sheet: Sheet, course: Course, berth: Berth, air: Value) -> Fitted:
    spec, atmosphere = berth.spec, course.vapour.atmosphere
    n, Cd = sheet.take(spec.exponent), sheet.take(spec.discharge)
    outlet = _connection(sheet, course, berth)
    inlet = sheet.take(spec.inlet) if spec.inlet else outlet
    head = sheet.compute(formulas.absolute_air_head, NP=berth.level, z=berth.axis, Hatm=atmosphere)
    period = sheet.compute(formulas.vessel_period, V=air, n=n, H=head, **_column(course))
    out, into = (Cd.value * sheet.scratch().compute(pipes.area, D=D).value for D in (outlet, inlet))
    vessel = model.Vessel(air.to("m³"), n.value, berth.axis.value - atmosphere.value, out, into)
    data = tuple(dict.fromkeys((air, n, outlet, inlet, Cd)))
    return Fitted(berth, vessel, data, (head,), (period,), air=air)


def _connection(sheet: Sheet, course: Course, berth: Berth) -> Value:
    typed = berth.spec.outlet
    return sheet.take(typed) if typed else course.parts[berth.site.leg].conduits[0].bore


def _feed_tank(sheet: Sheet, course: Course, berth: Berth) -> Fitted:
    spec = berth.spec
    assert spec.diameter and spec.water  # required of this device
    bore, level, Cd = (
        sheet.take(spec.diameter.named(description="Diâmetro interno do tanque")),
        sheet.take(spec.water),
        sheet.take(spec.discharge),
    )
    if not berth.axis.value < level.value < berth.level.value:
        raise refuse(
            spec.where("water"),
            f"o nível do tanque deve ficar entre o tubo, na cota {berth.axis.spelled()}, e a linha "
            f"piezométrica, {berth.level.spelled()}, que o enche.",
        )
    area = sheet.compute(pipes.area.named("A_c", "Área do tanque"), D=bore)
    outlet, beyond = _connection(sheet, course, berth), course.parts[-1].end
    passage = Cd.value * sheet.scratch().compute(pipes.area, D=outlet).value
    time = sheet.compute(
        formulas.feeding_time, Q=course.losses.flow, NP=beyond, N=level, **_column(course)
    )
    tank = model.FeedTank(area.value, level.value, passage)
    bottom = [sheet.take(spec.bottom)] if spec.bottom else []
    data = bore, level, *bottom, outlet, Cd
    return Fitted(berth, tank, data, (area,), (time,), diameter=bore, water=level)


def _relief(sheet: Sheet, course: Course, berth: Berth, opening: Value) -> Fitted:
    opens = heads.raised.named("NP_ab", "Nível piezométrico de abertura")
    level = sheet.compute(opens, z=berth.axis, h=opening)
    at_rest = course.main.line.arrival.high
    usual = max(berth.level, at_rest, key=lambda value: value.value)
    if level.value <= usual.value:
        pressure = sheet.scratch().compute(heads.pressure_at, NP=usual, z=berth.axis)
        raise refuse(
            berth.spec.where("opening"),
            f"a válvula de alívio ficaria aberta sem transiente: a pressão neste ponto chega a "
            f"{pressure.spelled()}. Use «pressao_abertura» maior.",
        )
    return Fitted(berth, model.Relief(level.value), (opening,), (level,))


def is_resolved(fitted: Fitted, grid: Grid) -> bool:
    """Whether the time step is short beside the time that a vessel or a tank takes to answer."""
    device, near = fitted.device, grid.legs[fitted.berth.site.leg].pipes
    if isinstance(device, model.Vessel):
        storage = device.air / (device.exponent * (fitted.berth.level.value - device.vacuum))
    elif isinstance(device, model.Tank):
        storage = device.area
    else:
        return True
    admittance = 2 * sum(model.G * pipe.area / pipe.celerity for pipe in near)
    return storage / admittance >= _FEWEST_STEPS * grid.step.value


def refuse_unresolved(fitted: Fitted, grid: Grid) -> None:
    if not is_resolved(fitted, grid):
        raise refuse(
            fitted.berth.spec.where(),
            f"com {fitted.data[0].spelled()} a proteção é pequena demais para o passo de tempo "
            f"de {grid.step.spelled()}. Aumente-a, ou aumente «segmentos».",
        )


def serve(sheet: Sheet, fitted: Fitted, simulations: list[Simulation]) -> Served:
    """The device is sized for the most that it goes through at any horizon."""
    here, spec, device = fitted.berth.on(sheet), fitted.berth.spec, fitted.device
    duties = (each.outcome.duties[fitted.berth.site] for each in simulations)
    duty = reduce(model.Duty.joined, duties)
    inputs = [value for each in simulations for value in each.inputs]

    def found(what: Quantity, number: float) -> Value:
        return simulations[0].record(here, what, number, *inputs)

    if isinstance(device, model.Vessel):
        most = found(_MOST_AIR, 1000 * (device.air + duty.most_given))
        least = found(_LEAST_AIR, 1000 * (device.air + duty.least_given))
        reserve = here.take(spec.reserve)
        needed, total = _size_vessel(here, fitted, most, reserve)
        return Served(
            fitted,
            (most, least),
            (needed, total),
            is_as_modelled=most.value < total.value,
            factor=reserve,
            volume=total,
        )
    if isinstance(device, model.Tank):
        high, low = found(_HIGH_WATER, duty.high), found(_LOW_WATER, duty.low)
        holds = _check_tank(here, fitted, high, low)
        return Served(fitted, (high, low), is_as_modelled=holds, high_water=high)
    if isinstance(device, model.FeedTank):
        flow, volume = found(_FEED, 1000 * duty.peak_flow), found(_FED, 1000 * duty.most_given)
        low, lasts = _check_feed_tank(here, fitted, volume, duty.is_pending)
        return Served(fitted, (flow, volume), (low,), duty.most_given <= 0, lasts, low_water=low)
    if isinstance(device, model.AirValve):
        flow, pocket = (
            found(_AIR_FLOW, 1000 * duty.peak_flow),
            found(_POCKET, 1000 * duty.most_given),
        )
        if duty.is_pending:
            note = (
                "A bolsa de ar segue aberta ao fim da simulação, e o golpe do seu fechamento não "
                "está nos resultados. Aumente a duração; se ela só cresce, a linha se esvazia."
            )
            here.state("bolsa_de_ar", "Expulsão do ar admitido", note, [pocket])
        return Served(fitted, (flow, pocket), (), duty.most_given <= 0, not duty.is_pending)
    flow = found(_SPILL, 1000 * duty.peak_flow)
    spilled = found(_SPILLED, 1000 * abs(duty.least_given))
    if not duty.peak_flow:
        return Served(fitted, (flow, spilled), is_idle=True)
    Cd = here.take(spec.discharge)
    bore = here.compute(formulas.relief_bore, Q=flow, Cd=Cd, p=fitted.data[0])
    return Served(fitted, (flow, spilled), (bore,), factor=Cd)


def _size_vessel(
    sheet: Sheet, fitted: Fitted, most_air: Value, reserve: Value
) -> tuple[Value, Value]:
    spec = fitted.berth.spec
    needed = sheet.compute(formulas.vessel_volume, V=most_air, f=reserve)
    if spec.total:
        total = sheet.take(spec.total)
    else:
        options = [TOTAL_VOLUME.given(volume, USUAL) for volume in VOLUMES]
        total = sheet.choose_at_least(
            options, needed, "Menor volume que alcança o necessário", _NO_VOLUME
        )
    runs_dry = most_air.value >= total.value
    advice = "Sobra pouca água no reservatório quando o ar se expande."
    if runs_dry:
        advice = (
            "O reservatório se esvazia e o ar entra na adutora. As pressões deste anexo só valem "
            "com um reservatório maior."
        )
    status = Status.FAIL if runs_dry else Status.WARNING
    sheet.check("volume", "Volume total", total, "≥", needed, otherwise=status, advice=advice)
    return needed, total


def _check_tank(sheet: Sheet, fitted: Fitted, high: Value, low: Value) -> bool:
    advice = "A chaminé se esvazia e o ar entra na adutora. Aumente o seu diâmetro."
    found = [
        sheet.check("nivel_minimo", "Nível mínimo", low, "≥", fitted.berth.axis, advice=advice)
    ]
    if top := fitted.berth.spec.top:
        advice = "A chaminé transborda. Eleve o topo, ou aumente o diâmetro."
        found.append(
            sheet.check("nivel_maximo", "Nível máximo", high, "≤", sheet.take(top), advice=advice)
        )
    return all(check.status is Status.OK for check in found)


def _check_feed_tank(
    sheet: Sheet, fitted: Fitted, volume: Value, is_pending: bool
) -> tuple[Value, bool]:
    """Its lowest level, and whether its water lasts."""
    typed, axis = fitted.berth.spec.bottom, fitted.berth.axis
    low = sheet.compute(formulas.drawn_down_level, N=fitted.data[1], V=volume, A=fitted.steps[0])
    bottom = greatest((sheet.take(typed), axis)) if typed else axis
    advice = "O tanque se esvazia e o ar entra na adutora. Aumente o seu diâmetro."
    check = sheet.check("nivel_minimo", "Nível mínimo", low, "≥", bottom, advice=advice)
    if is_pending:
        note = (
            "O tanque ainda alimenta a linha ao fim da simulação. Aumente a duração; se ele fica "
            "acima do nível de chegada, a linha o esvazia."
        )
        sheet.state("alimentacao", "Fim da alimentação", note, [volume])
    return low, check.status is Status.OK and not is_pending
