"""What a pumping station is built of: its sets, its suction and its manifold."""

from memorial.formulas import materials as formulas
from memorial.sizing.mains.design import SizedMain
from memorial.sizing.mains.layout import Run
from memorial.sizing.materials import items
from memorial.sizing.materials.items import Group, Item
from memorial.sizing.materials.pieces import is_bought, piece
from memorial.sizing.materials.takeoff import Takeoff
from memorial.sizing.pipes import LaidPipe
from memorial.sizing.ports import greatest
from memorial.sizing.unit import label_of
from memorial.spec.station import StationPiping
from memorial.trace import Sheet, Value


def take_station(sheet: Sheet, takeoff: Takeoff, main: SizedMain) -> None:
    """The design horizon's pump, with the largest motor and the most sets that it ever needs."""
    station, horizon = main.hydraulics.station, main.brief.supply.design
    if station is None:
        return
    label, motor = label_of(station.id), greatest(each.power.motor for each in station.bought)
    stage = max(station.bought, key=lambda each: each.pumps.count.value + each.pumps.standby.value)
    here = sheet.part("elevatorias").part(station.id, label)
    installed = formulas.count_total.named(description="Conjuntos instalados")
    sets = here.compute(installed, n=[stage.pumps.count, stage.pumps.standby])
    name = f"Conjunto motobomba de {motor.spelled()} ({label})"
    takeoff.add(Item(name, Group.EQUIPMENT), station.id, sets)
    for run in main.brief.layout.station_runs:
        laid = station.system.duties[horizon].losses.runs[run].pipe
        is_repeated = isinstance(run.spec, StationPiping) and run.spec.per_pump
        for item, amount in _station_piping(run.on(here), run, laid, sets if is_repeated else None):
            takeoff.add(item, station.id, amount)
        takeoff.describe_pipe(laid)


def _station_piping(
    sheet: Sheet, run: Run, laid: LaidPipe, sets: Value | None
) -> list[tuple[Item, Value]]:
    """`sets` is how many pumps have such piping, where each has its own."""
    found = []
    if length := run.length:
        if sets:
            length = sheet.compute(formulas.length_for_pumps, L=length, pumps=sets)
        found.append((items.pipe(laid), length))
    for order, row in enumerate(run.fittings, 1):
        if is_bought(row.name) and (count := row.count).value:
            if sets:
                here = sheet.part(f"peca{order}", row.name)
                count = here.compute(formulas.count_for_pumps, n=count, pumps=sets)
            found.append((piece(row.name, laid), count))
    return found
