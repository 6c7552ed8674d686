"""What each pipe of a main must hold: the greatest pressure of all its cases.

The class, the cheaper classes on offer, the valves and the anchor blocks all read this.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from memorial.sizing import ports
from memorial.sizing.mains.cases import Case, Head, ShutOff
from memorial.sizing.mains.layout import Path, Run, Stretch
from memorial.sizing.mains.steady import Spot
from memorial.sizing.transients.design import TransientStudy
from memorial.sizing.unit import Horizon
from memorial.trace import Sheet, Value

_MOST_BLOCKS = 4


@dataclass(frozen=True)
class Load:
    """One case, where it presses a pipe most. `x` is None where the place is not known."""

    case: Case
    level: Value
    z: Value
    x: Value | None
    pressure: Value
    detail: str = ""
    is_replaced: bool = False  # by a transient study
    steps: tuple[Value, ...] = ()  # to its level, where no other part of the annex works that


@dataclass(frozen=True)
class Stress:
    """`service` is what the class is checked against; `base` is what the surge is added to."""

    loads: tuple[Load, ...]
    base: Load
    service: Value

    @property
    def static(self) -> Value:
        return self.loads[0].pressure

    @property
    def governing(self) -> Load:
        standing = (load for load in self.loads if not load.is_replaced)
        return max(standing, key=lambda load: load.pressure.value)

    @property
    def surged(self) -> Load | None:
        return self.of(Case.SURGE)

    @property
    def surge_pressure(self) -> Value | None:
        """By the simple method, where no study replaces it."""
        surged = self.surged
        return surged.pressure if surged and not surged.is_replaced else None

    @property
    def surges_from_rest(self) -> bool:
        return self.base.case is Case.REST

    @property
    def worked_loads(self) -> list[Load]:
        """The surge's base and the governing one, unless the steady line has given them."""
        loads = dict.fromkeys((self.base, self.governing))
        return [load for load in loads if load.steps and load.case is not Case.RUNNING]

    @property
    def raised(self) -> Load | None:
        """At the design flow, with the extra loss and the margin spent at the outlet."""
        return next(
            (each for each in self.loads if each.case is Case.RUNNING and each.detail), None
        )

    def is_governed_by(self, load: Load) -> bool:
        return load is self.governing

    def of(self, case: Case) -> Load | None:
        found = (load for load in self.loads if load.case is case)
        return max(found, key=lambda load: load.pressure.value, default=None)


Stresses = dict[Horizon, Stress]


@dataclass(frozen=True, eq=False)
class Held:
    """A pipe and what it must hold, if any level of it is known. `run`'s class answers for it."""

    path: Path
    run: Run | None
    reach: Stretch | None  # None for a suction or a manifold
    allowed: Value | None
    stresses: Stresses
    floor: Value | None  # its lowest level

    @property
    def label(self) -> str:
        return ", ".join(label for _, label in self.path)

    @property
    def horizon(self) -> Horizon:
        """That of its greatest pressure; of equal ones, that with the greatest next."""

        def pressures(horizon: Horizon) -> list[float]:
            loads = self.stresses[horizon].loads
            return sorted((e.pressure.value for e in loads if not e.is_replaced), reverse=True)

        return max(reversed(self.stresses), key=pressures)

    @property
    def worst_stress(self) -> Stress:
        return self.stresses[self.horizon]

    @property
    def pressure(self) -> Value | None:
        return self.worst_stress.service if self.stresses else None


@dataclass
class Envelope:
    shut_off: ShutOff | None
    studies: Sequence[TransientStudy]  # those that simulate some of this main
    replaced: set[Stretch]  # the reaches whose simple surge a study stands in for
    pipes: list[Held] = field(default_factory=list)
    suction: Held | None = None
    lines: list[Head] = field(
        default_factory=list
    )  # on a survey, all but the lowest at design flow

    @property
    def all_pipes(self) -> list[Held]:
        return [*self.pipes, self.suction] if self.suction else self.pipes

    @property
    def is_known(self) -> bool:
        return bool(self.pipes[0].stresses)

    @property
    def most_pressed(self) -> Held:
        return max(self.pipes, key=lambda held: held.pressure.value if held.pressure else 0)

    @property
    def greatest(self) -> Value | None:
        return self.most_pressed.pressure

    @property
    def answer(self) -> TransientStudy | None:
        """The study that stands in for the simple surge along the whole main."""
        if all(held.reach in self.replaced for held in self.pipes if held.reach):
            return next(study for study in self.studies if study.answers)
        return None

    def is_answered_by(self, study: TransientStudy) -> bool:
        return study is self.answer

    @property
    def other_studies(self) -> list[TransientStudy]:
        """All but the `answer`."""
        return [study for study in self.studies if not self.is_answered_by(study)]

    @property
    def has_station_group(self) -> bool:
        """Whether the suction or the manifold has pressures of its own."""
        return any(not group[0].reach for group in self.groups)

    @property
    def groups(self) -> list[list[Held]]:
        """The pipes that have the same pressures."""
        alike: dict[int, list[Held]] = {}
        for held in self.all_pipes:
            alike.setdefault(id(held.stresses), []).append(held)
        return [group for group in alike.values() if group[0].stresses]

    def rows(self, held: Held) -> list[tuple[Horizon, Load]]:
        """For the table, by case: every horizon, or in a long one only the pipe's worst."""
        is_short = len(self.groups) * len(held.stresses) <= _MOST_BLOCKS
        horizons = list(held.stresses) if is_short else [held.horizon]
        uses = Counter(load for stress in held.stresses.values() for load in stress.loads)
        rows = {
            load: None if uses[load] == len(held.stresses) > 1 else horizon
            for horizon in horizons
            for load in held.stresses[horizon].loads
            if not load.is_replaced
        }
        ordered = sorted(rows, key=lambda load: list(Case).index(load.case))
        return [(rows[load], load) for load in ordered]

    def of(self, reach: Stretch) -> Held:
        return next(held for held in self.pipes if held.reach is reach)

    def highest_line(self, spot: Spot) -> Head | None:
        is_replaced = spot.span.reach in self.replaced
        lines = (line for line in self.lines if not (is_replaced and line.case is Case.SURGE))
        return max(lines, key=lambda line: line.height(spot), default=None)

    def at(self, sheet: Sheet, spot: Spot, known: Iterable[Value]) -> Value:
        """On a survey, the greatest pressure at a spot: one that is `known`, or traced here."""
        greatest, line = ports.greatest(known), self.highest_line(spot)
        if line is None or line.over(spot) <= greatest.value + 1e-9:
            return greatest
        return line.case.pressure(sheet, line.level(sheet, spot), spot.axis)
