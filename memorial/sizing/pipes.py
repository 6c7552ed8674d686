"""Recording a pipe's dimensions, and how it came to be the one."""

from dataclasses import dataclass

from memorial.catalog.pipes import Pipe
from memorial.formulas import pipes as formulas
from memorial.trace import Choice, Datum, Sheet, Value


@dataclass(frozen=True)
class Reason:
    """An automatic choice, with the values that it was made on."""

    choice: Choice
    basis: tuple[Value, ...]


@dataclass(frozen=True)
class LaidPipe:
    """`size` is the figure that names the pipe: its DN, or the bore where it has none."""

    pipe: Pipe
    size: Value
    bore: Value
    area: Value
    outside: Value | None = None
    wall: Value | None = None
    lining: Value | None = None
    rating: Value | None = None
    allowed: Value | None = None  # the rating, derated for warm water if the spec says so

    @property
    def dimensions(self) -> list[Value]:
        """Each once, though the size may be the bore, and the rating all that is allowed."""
        nominal = self.size if self.pipe.nominal else None
        section = nominal, self.outside, self.wall, self.lining, self.bore, self.area
        return list(dict.fromkeys(filter(None, (*section, self.rating, self.allowed))))

    @property
    def derived(self) -> list[Value]:
        """What follows from its size and its class."""
        bore = None if self.bore is self.size else self.bore
        derated = None if self.allowed is self.rating else self.allowed
        return [each for each in (bore, self.outside, self.wall, derated, self.area) if each]


def lay_pipe(
    sheet: Sheet,
    pipe: Pipe,
    *,
    size_reason: Reason | None = None,
    grade_reason: Reason | None = None,
    derating: Value | None = None,
) -> LaidPipe:
    """Without a reason, the size or the class is the engineer's."""
    named_by = pipe.size

    def chosen(datum: Datum, reason: Reason | None, *after: Value) -> Value:
        if reason is None:
            return sheet.take(datum, after=after)
        return sheet.choose(datum, reason.choice, (*after, *reason.basis))

    size = chosen(named_by, size_reason)
    rating = chosen(pipe.rating, grade_reason, size) if pipe.rating else None
    selectors = (size, rating) if rating and grade_reason else (size,)

    def dimension(datum: Datum | None, *after: Value) -> Value | None:
        if datum is None:
            return None
        return size if datum is named_by else sheet.take(datum, after=after)

    outside, lining = dimension(pipe.outside, size), dimension(pipe.lining, size)
    wall, bore = dimension(pipe.wall, *selectors), dimension(pipe.bore)
    if bore is None:
        assert outside is not None and wall is not None
        if lining:
            bore = sheet.compute(formulas.lined_bore, DE=outside, e=wall, er=lining)
        else:
            bore = sheet.compute(formulas.bore, DE=outside, e=wall)
    elif wall and not outside:
        outside = sheet.compute(formulas.outside_diameter, DI=bore, e=wall)
    elif outside and not wall:
        wall = sheet.compute(formulas.wall, DE=outside, DI=bore)
    allowed = (
        sheet.compute(formulas.derated, PN=rating, f=derating) if rating and derating else rating
    )
    area = sheet.compute(formulas.area, D=bore)
    return LaidPipe(pipe, size, bore, area, outside, wall, lining, rating, allowed)


def bare_bore(sheet: Sheet, bore: Value) -> LaidPipe:
    """A diameter that is being tried, and is no pipe yet."""
    return LaidPipe(Pipe(), bore, bore, sheet.compute(formulas.area, D=bore))
