"""The levels of a channel's two ends, for the units next to it."""

from memorial.formulas import heads
from memorial.sizing.channels.design import SizedChannel
from memorial.sizing.ports import Port, greatest, least
from memorial.sizing.unit import Levels
from memorial.trace import Sheet, Value


def channel_ports(sheet: Sheet, channel: SizedChannel) -> tuple[Port, Port]:
    """The inlet and the outlet. With the outlet shut the water rises until it spills."""
    start, end, room, top = channel.course.start, channel.course.end, channel.room, channel.top
    if not (start and end):
        return Port(), Port()

    def level(symbol: str, words: str, bed: Value, depth: Value | None) -> Value:
        assert depth is not None  # a gallery has its diameter, and an open channel its room
        return sheet.compute(heads.raised.named(symbol, f"Nível de água {words}"), z=bed, h=depth)

    entering = next(iter(channel.water_levels), None) or level("NA_i", "no início", start, top)
    if room and channel.uniform and room.deepest.value > channel.uniform.depth.value:
        entering = greatest((entering, level("NA_r", "represada no fim", end, room.deepest)))
    depths = [regime.depth for regime in channel.regimes.values()]
    low = level("NA_min", "mínimo no fim", end, least(depths) if depths else top)
    if channel.section.is_closed:
        high = greatest((entering, low))
    else:
        brim = greatest(
            each for each in (top, room and (room.deepest if top else room.measure)) if each
        )
        high = level("NA_max", "máximo no fim", end, brim)
    return (
        Port(Levels(entering, entering), ground=start),
        Port(Levels(low, high), ground=end, head=low),
    )
