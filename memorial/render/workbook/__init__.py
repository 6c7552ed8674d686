"""`memorial.xlsx`: the trace as a live spreadsheet."""

import io
from datetime import datetime

from xlsxwriter import Workbook

from memorial.render.workbook.annexes import write_annex
from memorial.render.workbook.checks import CHECKS, write_checks
from memorial.render.workbook.conditions import CONDITIONS, Conditions
from memorial.render.workbook.grid import Grid, Styles
from memorial.render.workbook.layout import Layout
from memorial.render.workbook.summary import SUMMARY, write_summary
from memorial.sizing.design import Design

#: The file's own date. Left out, it would be the clock's, and no two builds would be alike.
_CREATED = datetime(2000, 1, 1)


def workbook_bytes(design: Design) -> bytes:
    written, layout = io.BytesIO(), Layout(design)
    title = design.project.spec.identity.title
    with Workbook(written, {"in_memory": True}) as book:
        book.set_properties({"title": f"Memorial de Cálculo – {title}", "created": _CREATED})
        styles = Styles(book)
        names = (SUMMARY, *(tab.name for tab in layout.tabs), CHECKS, CONDITIONS)
        grids = {name: Grid(book.add_worksheet(name), styles) for name in names}
        conditions = Conditions(grids[CONDITIONS], layout, design.trace)
        for tab in layout.tabs:
            write_annex(grids[tab.name], tab, layout, conditions)
        write_checks(grids[CHECKS], layout, conditions)
        write_summary(grids[SUMMARY], design, layout)
    return written.getvalue()
