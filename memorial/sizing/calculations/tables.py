"""A table of rows: each column's step is worked in each row, and its columns are gathered."""

from collections.abc import Sequence
from dataclasses import replace

from memorial.sizing.calculations.checks import check
from memorial.sizing.calculations.desk import Desk, one_line
from memorial.sizing.calculations.names import Series, at, shared_horizons
from memorial.sizing.calculations.parts import Comparison, Givens, Line, Part, Tabulated, Working
from memorial.sizing.calculations.steps import gather, work
from memorial.spec.calculations.check_ids import CheckIds
from memorial.spec.calculations.rows import NAME, Row, Tabulation, row_name
from memorial.spec.calculations.steps import Accumulation, Criterion, Step, Valued
from memorial.spec.tree import id_of
from memorial.trace import Datum


def tabulate(desk: Desk, step: Tabulation, rows: Sequence[Row], ids: CheckIds) -> None:
    lines, example, running = [], list[Part](), dict[str, Series]()
    for number, row in enumerate(rows, 1):
        name = row_name(row, number)
        label = name if NAME in row else f"linha {number}"
        sheet = desk.sheet.part(step.name).part(id_of(name), label)
        common, names = desk.common.part(step.name), desk.names.in_a_row()
        in_row = replace(desk, sheet=sheet, common=common, names=names)
        cells, checks = [], list[Comparison]()
        for column in step.columns:
            own = in_row.for_step(column.where(), desk.model)
            if isinstance(column, Criterion):
                check(own, column, ids.of(column))
            elif isinstance(column, Valued):
                cell = row.get(column.symbol)
                if column.symbol in running:
                    names.own[column.symbol] = running[column.symbol]
                cells.append(work(own, column, cell if isinstance(cell, Datum) else None))
            is_the_example = number == 1
            if isinstance(column, Accumulation):  # the first row has nothing to add to
                running[column.symbol], is_the_example = cells[-1], number <= 2
            checks += (each for each in (*own.shown, *own.unshown) if isinstance(each, Comparison))
            example += (p for p in own.shown if is_the_example and not isinstance(p, Givens))
        lines.append(Line(name, tuple(cells), tuple(checks)))

    totals, gathered = list[Series](), list[Part]()
    for index, column in enumerate(_valued(step.columns)):
        cells = [line.cells[index] for line in lines]
        by_horizon = {h: [at(each, h) for each in cells] for h in shared_horizons(cells)}
        made = gather(desk, column, by_horizon)
        totals.append(made.get("total", {}))
        gathered += (Working(series) for field, series in made.items() if field != "total")
    title = one_line(step.description) or step.name.replace("_", " ").capitalize()
    horizons = tuple(shared_horizons(lines[0].cells))
    table = Tabulated(title, one_line(step.cites), tuple(lines), horizons, example, tuple(totals))
    desk.shown.extend([table, *gathered])


def _valued(columns: Sequence[Step]) -> list[Valued]:
    return [each for each in columns if isinstance(each, Valued)]
