"""What a main is made of before any pipe is chosen: its runs, their lengths and their fittings."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import TypeAlias

from memorial.formulas import losses, pipes
from memorial.formulas.sources import USUAL
from memorial.problems import fold, refuse
from memorial.sizing import water
from memorial.sizing.friction import Friction, take_friction, with_new_pipe
from memorial.sizing.pipes import LaidPipe, lay_pipe
from memorial.sizing.unit import NEW, Horizon
from memorial.spec.fittings import Fitting
from memorial.spec.mains import Main
from memorial.spec.pipes import ALLIEVI, PipeRun, Reach
from memorial.trace import Datum, Formula, Kind, Precision, Sheet, Value

#: The parts of an id, each with its label.
Path: TypeAlias = tuple[tuple[str, str], ...]


def under(sheet: Sheet, path: Path) -> Sheet:
    for id, label in path:
        sheet = sheet.part(id, label)
    return sheet


@dataclass(frozen=True)
class FittingRow:
    name: str
    count: Value
    each: Value  # a coefficient K, or an equivalent length
    total: Value


@dataclass(frozen=True, eq=False)
class Run:
    """One pipe: a reach, one of a reach's parallel pipes, the suction or the manifold."""

    path: Path
    spec: PipeRun
    length: Value | None
    friction: Friction
    fittings: tuple[FittingRow, ...]
    unlisted: Value | None  # the sum of K of the fittings that have no row
    coefficient_sum: Value | None
    extra_lengths: tuple[Value, ...]
    allievi: Value | None
    steel: Value | None
    derating: Value | None
    fixed: LaidPipe | None  # where nothing is left to choose

    @property
    def label(self) -> str:
        return ", ".join(label for _, label in self.path)

    def on(self, sheet: Sheet) -> Sheet:
        return under(sheet, self.path)

    @property
    def short_label(self) -> str:
        """`2 – tubo 1`, to be listed after the word for reaches."""
        return self.label.removeprefix("trecho ").replace(", tubo", " – tubo")

    @property
    def parallel_label(self) -> str:
        """`tubo 1`; nothing for the only pipe of its reach."""
        return ", ".join(label for _, label in self.path[1:])

    @property
    def typed_lengths(self) -> list[Value]:
        """The extra lengths that are no fitting's."""
        return [each for each in self.extra_lengths if each.kind is Kind.INPUT]

    @property
    def has_fittings(self) -> bool:
        return bool(self.fittings or self.unlisted)

    @property
    def has_fittings_by_length(self) -> bool:
        return any(row.total.unit for row in self.fittings)

    @property
    def has_typed_fittings(self) -> bool:
        return bool(self.unlisted) or any(row.each.kind is Kind.INPUT for row in self.fittings)

    @property
    def fitting_sources(self) -> list[str]:
        """The names of the tables that its fittings' figures are from."""
        tabled = (row.each for row in self.fittings if row.each.kind is Kind.DEFAULT)
        return list(dict.fromkeys(each.source.name for each in tabled if each.source))


@dataclass(frozen=True, eq=False)
class Stretch:
    """A reach of the spec: one run, or several in parallel."""

    id: str
    label: str
    spec: Reach
    length: Value
    runs: tuple[Run, ...]

    def on(self, sheet: Sheet) -> Sheet:
        return sheet.part(self.id, self.label)


#: The pipe of each run that has one of its own.
Piping: TypeAlias = Mapping[Run, LaidPipe]


@dataclass(frozen=True)
class Layout:
    spec: Main
    reaches: tuple[Stretch, ...]
    length: Value
    suction: Run | None
    manifold: Run | None
    local_share: Value | None
    viscosity: Value | None
    extra_loss: Value | None  # the same at any flow, and of unknown place
    head_margin: Value | None

    @property
    def runs(self) -> list[Run]:
        """Those of the reaches."""
        return [run for reach in self.reaches for run in reach.runs]

    @property
    def station_runs(self) -> list[Run]:
        return [run for run in (self.suction, self.manifold) if run]

    @property
    def piped_runs(self) -> list[Run]:
        """Those of the reaches, and a suction or a manifold that has a size of its own."""
        return [*self.runs, *self.sized_station_runs]

    @property
    def sized_station_runs(self) -> list[Run]:
        return [run for run in self.station_runs if run.spec.is_sized]

    @property
    def unsized_station_runs(self) -> list[Run]:
        """They run at the velocity of the `first_run`."""
        return [run for run in self.station_runs if not run.spec.is_sized]

    @property
    def first_run(self) -> Run:
        return self.runs[0]

    @property
    def runs_with_length(self) -> list[Run]:
        return [*self.runs, *(run for run in self.station_runs if run.length)]

    @property
    def has_tabled_c(self) -> bool:
        """Whether a reach takes its Hazen-Williams coefficient from its material's age."""
        return self.spec.law.is_hazen_williams and not all(run.spec.c for run in self.runs)

    @property
    def has_reach_fittings(self) -> bool:
        return bool(self.spec.local_share) or any(run.has_fittings for run in self.runs)

    @property
    def has_unlisted_fittings(self) -> bool:
        return any(run.unlisted for run in (*self.runs, *self.station_runs))

    @property
    def has_check_valve(self) -> bool:
        fittings = self.manifold.fittings if self.manifold else ()
        return any("retenção" in row.name for row in fittings)

    @property
    def has_unplaced_head(self) -> bool:
        return bool(self.extra_loss or self.head_margin)

    def has_aged(self, horizon: Horizon) -> bool:
        known = (run.friction.coefficients for run in (*self.runs, *self.station_runs))
        return any(each[horizon].value != each[NEW].value for each in known if each)

    def inputs(self, horizon: Horizon, *, is_clear: bool = False) -> list[Value]:
        """What the losses depend on, besides flow and diameter."""
        found = [self.local_share, self.viscosity, None if is_clear else self.extra_loss]
        for run in (*self.runs, *self.station_runs):
            coefficient = run.friction.coefficients.get(horizon)
            found += [run.length, coefficient, run.coefficient_sum, *run.extra_lengths]
        return [value for value in found if value]


def lay_out(sheet: Sheet, spec: Main, horizons: Sequence[Horizon]) -> Layout:
    viscosity = water.viscosity(sheet, spec) if spec.law.is_darcy else None

    def run(path: Path, keys: PipeRun, length: Value | None, like: Friction | None = None) -> Run:
        here = under(sheet, path)
        if like and not _has_roughness(keys, spec):
            friction = like
        else:
            friction = take_friction(here, spec.law, keys, horizons, viscosity)
            friction = with_new_pipe(here, friction, keys)
        return _run(here, path, keys, length, friction, is_reach=like is None)

    reaches = []
    for number, (id, reach) in enumerate(zip(spec.reach_ids, spec.reaches, strict=True), 1):
        path = ((id, f"trecho {reach.id or number}"),)
        length = under(sheet, path).take(reach.length)
        runs = []
        for order, keys in enumerate(reach.runs, 1):
            own = (*path, (f"p{order}", f"tubo {order}")) if reach.parallel else path
            shared = keys.length is None or keys.length is reach.length
            runs.append(
                run(
                    own,
                    keys,
                    length if shared else under(sheet, own).take(keys.length or reach.length),
                )
            )
        reaches.append(Stretch(*path[0], reach, length, tuple(runs)))
    _refuse_false_widenings(sheet, reaches)

    def station_run(id: str, label: str, keys: PipeRun | None) -> Run | None:
        if keys is None:
            return None
        length = sheet.part(id, label).take(keys.length) if keys.length else None
        return run(((id, label),), keys, length, like=reaches[0].runs[0].friction)

    return Layout(
        spec,
        tuple(reaches),
        sheet.compute(pipes.total_length, L=[reach.length for reach in reaches]),
        station_run("succao", "sucção", spec.station.suction if spec.station else None),
        station_run("barrilete", "barrilete", spec.station.manifold if spec.station else None),
        sheet.take(spec.local_share) if spec.local_share else None,
        viscosity,
        _unless_zero(sheet, spec.extra_loss),
        _unless_zero(sheet, spec.head_margin),
    )


def _unless_zero(sheet: Sheet, datum: Datum | None) -> Value | None:
    return sheet.take(datum) if datum and datum.value else None


def _refuse_false_widenings(sheet: Sheet, reaches: Sequence[Stretch]) -> None:
    """Borda's formula would give a loss for a narrowing too, and a wrong one."""
    for before, reach in pairwise(reaches):
        if not reach.spec.widens:
            continue
        where, pair = reach.spec.where("widens"), (before.runs[0].spec, reach.runs[0].spec)
        if len(before.runs) > 1:
            raise refuse(where, "«alargamento_brusco» só cabe entre dois trechos de um só tubo.")
        if all(keys.is_sized for keys in pair):
            first, second = (lay_pipe(sheet.scratch(), keys.candidates()[0]).bore for keys in pair)
            if second.value < first.value:
                raise refuse(
                    where,
                    f"não há alargamento: o diâmetro interno cai de {first.spelled()} para "
                    f"{second.spelled()}. Tire «alargamento_brusco» e ponha a redução em «pecas».",
                )


def _has_roughness(keys: PipeRun, main: Main) -> bool:
    """Whether a suction or manifold has a coefficient of its own, and not the first reach's."""
    if main.law.is_darcy:
        return keys.roughness is not None
    return not any(keys.lacks(main.law))


def _run(
    sheet: Sheet,
    path: Path,
    keys: PipeRun,
    length: Value | None,
    friction: Friction,
    is_reach: bool,
) -> Run:
    rows = tuple(_fitting_row(sheet, fitting) for fitting in keys.fittings)
    by_coefficient = [row.total for row in rows if not row.total.unit]
    unlisted = sheet.take(keys.k_sum) if keys.k_sum else None
    by_coefficient += [unlisted] if unlisted else []
    extra = [sheet.take(keys.extra_length)] if keys.extra_length else []
    extra += [row.total for row in rows if row.total.unit]
    usual = keys.material and keys.material.coefficients.get("allievi")
    allievi = keys.allievi or (ALLIEVI.given(usual, USUAL) if usual and is_reach else None)
    derating = sheet.take(keys.derating) if keys.derating else None
    options = keys.candidates() if is_reach or keys.is_sized else []
    is_fixed = keys.is_sized and len(options) == 1
    return Run(
        path,
        keys,
        length,
        friction,
        rows,
        unlisted,
        sheet.compute(_exact(losses.coefficient_sum, *by_coefficient), nK=by_coefficient)
        if by_coefficient
        else None,
        tuple(extra),
        sheet.take(allievi) if allievi else None,
        sheet.take(keys.steel) if keys.steel else None,
        derating,
        lay_pipe(sheet, options[0], derating=derating) if is_fixed else None,
    )


def _fitting_row(sheet: Sheet, fitting: Fitting) -> FittingRow:
    slug = "".join(c for c in fold(fitting.name) if c.isalnum() or c == "_") or "peca"
    while sheet.part("pecas").part(slug).has("n"):  # two names for one fitting
        slug += "_"
    here = sheet.part("pecas").part(slug, fitting.name)
    count = here.take(fitting.count)
    if fitting.coefficient:
        each = here.take(fitting.coefficient)
        total = here.compute(_exact(losses.fitting_coefficient, each), n=count, K=each)
    else:
        assert fitting.length is not None
        each = here.take(fitting.length)
        total = here.compute(_exact(losses.fitting_length, each), n=count, dL=each)
    return FittingRow(fitting.name, count, each, total)


def _exact(formula: Formula, *terms: Value) -> Formula:
    """Multiples and sums of given figures print with two decimals, or as many as those have."""
    precision = Precision(max(2, *(term.places for term in terms)), 0)
    return formula.giving(replace(formula.result, precision=precision))
