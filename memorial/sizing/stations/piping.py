"""What the pumps' real flow does to the velocities in the pipes."""

from collections.abc import Mapping
from dataclasses import dataclass

from memorial.catalog.suction import GREATEST_VELOCITY, SUCTION_VELOCITIES
from memorial.formulas.sources import ADOPTED
from memorial.sizing.mains.layout import Run
from memorial.sizing.mains.losses import RunLoss
from memorial.sizing.mains.steady import System
from memorial.sizing.stations.operation import Operation
from memorial.spec.station import StationPiping
from memorial.trace import Sheet, Status, Value

_MANIFOLD_LIMIT = GREATEST_VELOCITY.given("3.00", ADOPTED)


@dataclass(frozen=True)
class Passage:
    """A suction or a manifold at the greatest flow that it carries."""

    loss: RunLoss
    limit: Value


def velocity_limits(sheet: Sheet, system: System) -> dict[Run, Value]:
    layout, limits = system.brief.layout, {}
    for run in layout.station_runs:
        assert isinstance(run.spec, StationPiping)
        here, pipe = run.on(sheet), system.piping.get(run) or system.piping[layout.runs[0]]
        if run.spec.greatest_velocity or run is layout.manifold:
            limits[run] = here.take(run.spec.greatest_velocity or _MANIFOLD_LIMIT)
        else:
            limits[run] = here.look_up(SUCTION_VELOCITIES, pipe.size)
    return limits


def check_velocities(
    sheet: Sheet, system: System, limits: Mapping[Run, Value], operation: Operation
) -> tuple[Passage, ...]:
    """The main's own annex checks its reaches at the design flow only."""
    brief = system.brief
    operating = [point.duty.losses for point in operation.points]
    flows = operating or [system.duties[sheet.horizon].losses]
    passages = []
    for run, limit in limits.items():
        loss = max((each.runs[run] for each in flows), key=lambda loss: loss.velocity.value)
        harm = "reduz o NPSH disponível" if run is brief.layout.suction else "desgasta as válvulas"
        advice = f"A velocidade alta aumenta as perdas e {harm}: adote um diâmetro maior."
        _hold(run.on(sheet), "velocidade_maxima", "Velocidade máxima", loss.velocity, limit, advice)
        passages.append(Passage(loss, limit))
    if operation.fullest:
        in_main = (operation.fullest.duty.losses.runs[run].velocity for run in brief.layout.runs)
        _hold(
            sheet,
            "velocidade_de_operacao",
            "Velocidade na adutora, em operação",
            max(in_main, key=lambda V: V.value),
            brief.greatest_velocity,
            "A velocidade alta agrava a perda de carga e o golpe de aríete.",
        )
    return tuple(passages)


def _hold(sheet: Sheet, name: str, title: str, V: Value, limit: Value, advice: str) -> None:
    sheet.check(name, title, V, "≤", limit, otherwise=Status.WARNING, advice=advice)
