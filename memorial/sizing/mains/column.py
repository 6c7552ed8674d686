"""Mains with no free surface between them: one column of water, which is sized as a whole.

Most columns are one main. In a longer one every main but the last is by gravity.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from memorial.formulas import demand
from memorial.problems import refuse
from memorial.sizing import ports
from memorial.sizing.mains.brief import Brief
from memorial.sizing.unit import Horizon
from memorial.trace import Condition, Sheet, Value


@dataclass(frozen=True)
class Column:
    mains: dict[str, Brief]  # each after the one that it continues

    @property
    def paths(self) -> list[list[Brief]]:
        """From the source to each end; there are several only where the column branches."""
        return [self.path_to(id) for id, brief in self.mains.items() if not brief.is_continued]

    def path_to(self, id: str) -> list[Brief]:
        brief = self.mains[id]
        return [*self.path_to(brief.feeder), brief] if brief.feeder else [brief]

    def beyond(self, id: str) -> list[Brief]:
        """That main, and those that it feeds."""
        return [b for b in self.mains.values() if any(id == e.id for e in self.path_to(b.id))]


def form_column(briefs: Sequence[Brief]) -> Column:
    """The quickest manoeuvre that is stated counts for all; a pump with none stops at once."""
    pumps = [brief for brief in briefs if brief.spec.is_pumped]
    times = [brief.closing_time for brief in briefs if brief.closing_time]
    time = ports.least(times) if times and all(each.closing_time for each in pumps) else None
    feeders = {brief.feeder for brief in briefs}
    for brief in briefs:
        _refuse_uphill(briefs[0].ends.source, brief)
    return Column(
        {
            each.id: replace(
                each, closing_time=time, has_pump=bool(pumps), is_continued=each.id in feeders
            )
            for each in briefs
        }
    )


def passing(sheet: Sheet, flow: Value, upper: Brief, lower: Brief, horizon: Horizon) -> Value:
    """In `upper`, when `lower` carries `flow`. What the first has to spare is drawn off."""
    Q1, Q2 = (each.supply.flow[each.like(horizon)] for each in (upper, lower))
    if Condition(Q1, "≤", Q2).holds:
        return flow
    return sheet.compute(demand.with_offtake, Q=flow, Q1=Q1, Q2=Q2)


def _refuse_uphill(source: Value | None, brief: Brief) -> None:
    outlet = brief.ends.outlet
    if source and outlet and not brief.spec.is_pumped and source.value <= outlet.value:
        raise refuse(
            brief.spec.where("outlet_level"),
            f"a chegada, a {outlet.spelled()}, não fica abaixo do nível de montante, "
            f"{source.spelled()}: a água não desce por gravidade. Confira as cotas, ou use "
            "«tipo: recalque».",
        )
