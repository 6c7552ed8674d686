"""The head that a main loses at a given flow."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass

from memorial.formulas import demand, pipes
from memorial.formulas import losses as formulas
from memorial.sizing import search
from memorial.sizing.mains.layout import Layout, Piping, Run, Stretch
from memorial.sizing.pipes import LaidPipe
from memorial.sizing.unit import Horizon
from memorial.spec.friction import Law
from memorial.spec.mains import FittingMethod
from memorial.trace import Quantity, Sheet, Solution, Value

_MOST_ROUNDS = 200
_SHARE = Quantity("Q", "Vazão no tubo", "L/s", also="m³/h")
_RUN_LOSS = formulas.loss_sum.named("h", "Perda de carga no trecho")


@dataclass(frozen=True)
class RunLoss:
    """A suction or manifold that has only fittings has no `friction` steps."""

    run: Run
    pipe: LaidPipe
    flow: Value
    velocity: Value
    friction: tuple[Value, ...]  # the steps to J
    lengths: tuple[Value, ...]  # the steps to the virtual length, if it is not the real one
    distributed: Value | None
    local: tuple[Value, ...]
    total: Value | None

    @property
    def unit_loss(self) -> Value | None:
        return self.friction[-1] if self.friction else None

    @property
    def is_summed(self) -> bool:
        """Whether its total is a value of its own."""
        return bool(self.distributed) + len(self.local) > 1


@dataclass(frozen=True)
class Losses:
    flow: Value
    runs: dict[Run, RunLoss]
    reaches: dict[Stretch, Value]
    local: Value | None
    extra: Value | None  # the main's fixed loss, which is in the total and in no reach
    total: Value

    @property
    def fitted_runs(self) -> list[Run]:
        return [run for run in self.runs if run.has_fittings]

    @property
    def has_local(self) -> bool:
        """Be they heads, or equivalent lengths."""
        return any(
            each.run.has_fittings or each.local or each.lengths for each in self.runs.values()
        )


def main_losses(
    sheet: Sheet,
    layout: Layout,
    piping: Piping,
    flow: Value,
    horizon: Horizon,
    branches: Mapping[Run, Value] | None = None,
    *,
    is_clear: bool = False,
) -> Losses:
    """Everything is written on `sheet`; `horizon` says how old the pipes are.

    `branches` has the flow of a suction or manifold that serves only one of the pumps.
    A parallel pipe that `piping` leaves out carries nothing.
    `is_clear` leaves out the extra loss, which may never come about.
    """
    runs: dict[Run, RunLoss] = {}
    path: list[RunLoss] = []  # of parallel pipes the first stands for all, since they lose alike
    for reach in layout.reaches:
        laid = [run for run in reach.runs if run in piping]
        shares = _shares(sheet, layout, laid, piping, flow, horizon)
        before = path[-1].velocity if reach.spec.widens else None
        for run, share in zip(laid, shares, strict=True):
            runs[run] = run_loss(
                sheet, layout, run, piping[run], share, horizon, widens_from=before
            )
        path.append(runs[reach.runs[0]])
    reaches = {
        reach: each.total for reach, each in zip(layout.reaches, path, strict=True) if each.total
    }
    for run in layout.station_runs:
        own = (branches or {}).get(run, flow)
        runs[run] = _station_loss(sheet, layout, run, piping.get(run), path[0], own, horizon)
        path.append(runs[run])
    local = [loss for each in path for loss in each.local]
    Hl = sheet.compute(formulas.loss_sum, h=local) if local else None
    distributed = [each.distributed for each in path if each.distributed]
    terms = {"hf": distributed, "Hl": [Hl] if Hl else []}
    if extra := None if is_clear else layout.extra_loss:
        Hf = sheet.compute(formulas.total_loss_with_extra, Had=extra, **terms)
    else:
        Hf = sheet.compute(formulas.total_loss, **terms)
    return Losses(flow, runs, reaches, Hl, extra, Hf)


def _station_loss(
    sheet: Sheet,
    layout: Layout,
    run: Run,
    pipe: LaidPipe | None,
    first: RunLoss,
    flow: Value,
    horizon: Horizon,
) -> RunLoss:
    """With no bore of its own, a suction or manifold runs at the first reach's velocity."""
    if pipe:
        return run_loss(sheet, layout, run, pipe, flow, horizon)
    return run_loss(sheet, layout, run, first.pipe, first.flow, horizon, velocity=first.velocity)


def run_loss(
    sheet: Sheet,
    layout: Layout,
    run: Run,
    pipe: LaidPipe,
    flow: Value,
    horizon: Horizon,
    *,
    velocity: Value | None = None,
    widens_from: Value | None = None,
) -> RunLoss:
    here, K = run.on(sheet), run.coefficient_sum
    V = velocity or here.compute(pipes.velocity, Q=flow, A=pipe.area)
    as_length = K is not None and layout.spec.fitting_method is FittingMethod.LENGTH
    parts = [length for length in (run.length, *run.extra_lengths) if length]
    friction = (
        run.friction.unit_loss(here, horizon, flow, V, pipe.bore) if parts or as_length else ()
    )

    lengths = []
    if K and as_length:
        lengths.append(_equivalent_length(here, run, K, pipe.bore, V, friction, horizon))
    if len(parts := [*parts, *lengths]) > 1:
        lengths.append(here.compute(formulas.virtual_length, L=parts))
    hf = (
        here.compute(formulas.friction_loss, J=friction[-1], L=[*parts, *lengths][-1])
        if parts
        else None
    )

    local = []
    if K and not as_length:
        local.append(here.compute(formulas.local_loss, K=K, V=V))
    if widens_from:
        local.append(here.compute(formulas.sudden_widening, V1=widens_from, V2=V))
    if hf and layout.local_share and run not in layout.station_runs:
        local.append(here.compute(formulas.share_of_friction, p=layout.local_share, hf=hf))

    losses = [loss for loss in (hf, *local) if loss]
    total = here.compute(_RUN_LOSS, h=losses) if len(losses) > 1 else next(iter(losses), None)
    return RunLoss(run, pipe, flow, V, friction, tuple(lengths), hf, tuple(local), total)


def _equivalent_length(
    sheet: Sheet,
    run: Run,
    K: Value,
    D: Value,
    V: Value,
    friction: tuple[Value, ...],
    horizon: Horizon,
) -> Value:
    if run.friction.law.is_darcy:
        return sheet.compute(formulas.darcy_equivalent_length, K=K, D=D, f=friction[-2])
    if run.friction.law is Law.MANNING:
        Ks = run.friction.coefficients[horizon]
        return sheet.compute(formulas.manning_equivalent_length, K=K, Ks=Ks, D=D)
    return sheet.compute(formulas.equivalent_length, K=K, V=V, J=friction[-1])


def _shares(
    sheet: Sheet, layout: Layout, runs: list[Run], piping: Piping, flow: Value, horizon: Horizon
) -> list[Value]:
    """Parallel pipes share the flow so that each loses the same head."""
    if len(runs) == 1:
        return [flow]

    def lost(run: Run, share: float) -> float:
        scratch, guess = search.trying(sheet, _SHARE, share)
        loss = run_loss(scratch, layout, run, piping[run], guess, horizon).total
        assert loss is not None  # a reach has a length
        return loss.value

    found, gap = _balance(flow.to(_SHARE.unit), {r: piping[r].area.value for r in runs}, lost)
    solution = Solution("aproximações sucessivas", gap, "mesma perda de carga em todos os tubos")
    depends = [flow, *(piping[run].bore for run in runs), *layout.inputs(horizon, is_clear=True)]
    *first, last = runs
    shares = [run.on(sheet).solved(_SHARE, found[run], solution, depends) for run in first]
    rest = last.on(sheet).compute(demand.remaining_flow.giving(_SHARE), Q=flow, Qi=shares)
    return [*shares, rest]


def _balance(
    whole: float, weights: dict[Run, float], lost: Callable[[Run, float], float]
) -> tuple[dict[Run, float], float]:
    """The shares that lose alike, and the gap left between their losses.

    A loss goes nearly as the square of the flow, so dividing each share by the root of its loss
    closes in within a few rounds. Friction jumps where laminar flow ends, and a pipe caught there
    has no exact share: the correction is halved whenever it stops helping, and settles on the jump.
    """
    power, spread = 0.5, math.inf
    for _ in range(_MOST_ROUNDS):
        scale = whole / sum(weights.values())
        shares = {run: weight * scale for run, weight in weights.items()}
        losses = {run: lost(run, share) for run, share in shares.items()}
        least, most = min(losses.values()), max(losses.values())
        before, spread = spread, math.log(most / least)
        if spread * power < 1e-13:
            break
        power /= 2 if spread >= before else 1
        weights = {run: share / losses[run] ** power for run, share in shares.items()}
    return shares, most - least
