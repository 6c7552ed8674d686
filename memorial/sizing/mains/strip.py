"""The right of way."""

from dataclasses import dataclass

from memorial.catalog.works import LARGEST_TABLED, STRIP
from memorial.formulas import works
from memorial.sizing.mains.layout import Stretch
from memorial.sizing.mains.steady import System
from memorial.trace import Sheet, Source, Value


@dataclass(frozen=True)
class Strip:
    sizes: dict[Stretch, Value]  # of the widest pipe of each reach
    widths: dict[Stretch, Value]
    area: Value
    is_typed: bool

    @property
    def even_width(self) -> Value | None:
        """None if it differs between reaches."""
        first, *rest = self.widths.values()
        return first if all(each.value == first.value for each in rest) else None

    @property
    def source(self) -> Source | None:
        return next(iter(self.widths.values())).source

    @property
    def lacks_pipe_spacing(self) -> bool:
        """The table's width is for one pipe."""
        return not self.is_typed and any(len(reach.runs) > 1 for reach in self.widths)


def right_of_way(sheet: Sheet, system: System) -> Strip:
    typed, sizes, widths = system.brief.spec.strip, {}, {}
    for reach in system.brief.layout.reaches:
        here = sheet.part("faixa").part(reach.id, reach.label)
        size = max((system.piping[run].size for run in reach.runs), key=lambda size: size.value)
        sizes[reach] = size
        widths[reach] = here.take(typed) if typed else here.look_up(STRIP, size)
        if not typed and size.value > LARGEST_TABLED:
            note = "O tubo é maior que os da tabela: a largura da faixa deve ser fixada por estudo."
            here.state("largura", "Faixa de servidão", note, [size])
    lengths = [reach.length for reach in widths]
    area = sheet.part("faixa").compute(works.strip_area, b=list(widths.values()), L=lengths)
    return Strip(sizes, widths, area, is_typed=bool(typed))
