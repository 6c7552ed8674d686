"""Reading, editing and recalculating a workbook, as a reviewer's spreadsheet program does."""

import subprocess

import openpyxl

from tests.support import program, run


def built(project, out):
    ran = run("build", project, "--format", "xlsx,json", "--out", out)
    assert ran.code == 0, ran.err
    return out / "memorial.xlsx"


def rows_of(book):
    """Each row that has an id, as its cells under the heads of their columns."""
    rows = {}
    for sheet in book:
        heads = [cell.value for cell in sheet[3]]
        if "Id" in heads:
            listed = (dict(zip(heads, row, strict=True)) for row in sheet.iter_rows(min_row=4))
            rows |= {(sheet.title == "Verificações", row["Id"].value): row for row in listed}
    return rows


class Read:
    """What the cells show, or with `formulas` what they hold."""

    def __init__(self, file, formulas=False):
        self.book = openpyxl.load_workbook(file, data_only=not formulas)
        rows = rows_of(self.book)
        self.values = {id: row for (check, id), row in rows.items() if id and not check}
        self.checks = {id: row for (check, id), row in rows.items() if id and check}

    def figure(self, id):
        return self.values[id]["Valor"].value

    @property
    def flags(self):
        states = {id: row["Situação"].value for id, row in self.values.items()}
        return {id: state for id, state in states.items() if state not in (None, "Em dia")}

    @property
    def verdict(self):
        return self.book["Resumo"]["A5"].value


def edited(file, copy, changes):
    """A copy with these figures typed in. It has no stored results, so all must be calculated."""
    read = Read(file, formulas=True)
    for id, figure in changes.items():
        read.values[id]["Valor"].value = figure
    read.book.save(copy)
    return copy


def recalculated(files, folder):
    """By LibreOffice, in one run."""
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    convert = ["--headless", "--convert-to", "xlsx", "--outdir", folder / "recalculated"]
    command = [program("soffice", "libreoffice"), profile, *convert, *files]
    subprocess.run(command, check=True, capture_output=True, timeout=600)
    return {file.stem: Read(folder / "recalculated" / file.name) for file in files}
