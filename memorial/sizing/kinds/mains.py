"""A main in the graph. The first main of a column sizes them all."""

from functools import cached_property

from memorial.sizing import ports
from memorial.sizing.appearance import Appearance, Carriage, Pictogram, Stop
from memorial.sizing.kinds.conduits import Conduit
from memorial.sizing.kinds.main_appearance import end_stop, pipeline, pump_stop, source_stop
from memorial.sizing.mains.brief import Brief, take_brief
from memorial.sizing.mains.column import form_column
from memorial.sizing.mains.design import SizedMain, size_column
from memorial.sizing.materials.design import Quantities
from memorial.sizing.materials.mains import MainPieces, pour_blocks
from memorial.sizing.materials.stations import take_station
from memorial.sizing.ports import Port
from memorial.sizing.unit import Levels, Unit
from memorial.spec.mains import Feeds, Main
from memorial.spec.water import Water
from memorial.trace import Value


class MainNode(Conduit):
    spec: Main

    @property
    def rank(self) -> tuple[int, ...]:
        """After the channels of the same water, which lead to the mains."""
        return *super().rank, 1

    @property
    def _ends_free(self) -> bool:
        """An outlet level is a tank's, unless only a network follows."""
        is_linked = any(
            not isinstance(each, MainNode) and each.spec.has_outlet for each in self.takers
        )
        return bool(self.spec.outlet_level or is_linked)

    @property
    def continued_by(self) -> list["MainNode"]:
        return (
            [] if self._ends_free else [each for each in self.takers if isinstance(each, MainNode)]
        )

    @property
    def continues(self) -> "MainNode | None":
        upper = self.feeders[0] if self.feeders else None
        return upper if isinstance(upper, MainNode) and self in upper.continued_by else None

    def _briefs(self) -> list[Brief]:
        """Its own, and those of the column downstream."""
        upper, spec = self.continues, self.spec
        upstream = self.feeders[0].outlet if self.feeders and not upper else None
        downstream = [each.inlet for each in self.takers if not isinstance(each, MainNode)]
        own = take_brief(
            self.sheet, spec, self.supply, upstream, downstream, upper.id if upper else ""
        )
        return [own, *(brief for each in self.continued_by for brief in each._briefs())]

    @cached_property
    def _column(self) -> dict[str, SizedMain]:
        if upper := self.continues:
            return upper._column
        return size_column(self.graph.trace, form_column(self._briefs()), self.graph.flows)

    @property
    def sized(self) -> SizedMain:
        return self._column[self.id]

    @property
    def peak_flow(self) -> Value:
        return self.stream.greatest

    @property
    def inlet(self) -> Port:
        """It takes the level that it is given, unless it has one of its own."""
        if not self.spec.source_level:
            return Port(is_free=False)
        level = self.sheet.take(self.spec.source_level)
        return Port(Levels(level, level))

    @property
    def outlet(self) -> Port:
        ends, line = self.sized.brief.ends, self.sized.hydraulics.line
        head = line.arrival.low
        if ends.outlet and (self.spec.is_pumped or self.spec.outlet_level):
            head = ports.least((ends.outlet, head)) if not self.spec.is_pumped else ends.outlet
        shut_off = self.sized.envelope.shut_off
        idle = ports.greatest([line.arrival.high, *(shut_off.levels.values() if shut_off else ())])
        return Port(
            levels=Levels(ends.outlet, ends.outlet) if ends.outlet else line.arrival,
            is_free=self._ends_free,
            ground=ends.outlet_ground,
            head=head,
            line=Levels(line.arrival.low, idle),
        )

    @property
    def annexes(self) -> list[Unit]:
        main = self.sized
        return [unit for unit in (main, main.hydraulics.station, main.study) if unit]

    @property
    def appearance(self) -> Appearance:
        main, spec = self.sized, self.spec
        parts: list[Stop | Carriage] = []
        if spec.source_level or not self.feeders:
            parts.append(source_stop(main))
        if spec.is_pumped:
            parts.append(pump_stop(main))
        has_own_arrival = self.ends_at_unit and bool(spec.outlet_level or spec.inlet_height)
        parts.append(pipeline(main, self.flow_fact, states_arrival=has_own_arrival))
        if not self.ends_at_unit:
            parts.append(self._end_stop())
        is_raw = spec.water is Water.RAW
        return Appearance(
            tuple(parts),
            delivers_to=spec.destination if is_raw and not self.takers else "",
            collects_from=spec.origin if not (is_raw or self.feeders) else "",
        )

    def _end_stop(self) -> Stop:
        main, following = self.sized, [e.spec for e in self.takers if isinstance(e, MainNode)]
        origins = {each.origin for each in following} - {""}
        name = self.spec.destination or (origins.pop() if len(origins) == 1 else "")
        if not self.takers and self.spec.feeds is Feeds.NETWORK:
            return end_stop(main, name or "Rede", Pictogram.NETWORK)
        if not self._ends_free or not main.brief.ends.outlet:
            return end_stop(main, name or ("" if self.takers else "Jusante"), Pictogram.JUNCTION)
        is_treated_here = self.spec.water is Water.RAW and bool(following)
        if is_treated_here and all(each.water is not Water.RAW for each in following):
            name = name or "Tratamento"
        return end_stop(main, name or ("" if self.takers else "Jusante"), Pictogram.WATER)

    def take_off(self, quantities: Quantities) -> None:
        sheet, takeoff, main = quantities.sheet, quantities.takeoff, self.sized
        quantities.mains.append(main)
        MainPieces(takeoff, main).take()
        take_station(sheet, takeoff, main)
        quantities.trenches += quantities.digging.main(main)
        quantities.pours += pour_blocks(sheet, takeoff, main, quantities.spec.block_thickness)
