"""The list of materials for a spreadsheet. With its prices filled in, it is the price table."""

import csv
import io

from memorial.sizing.design import Design
from memorial.sizing.materials.design import Bill
from memorial.sizing.materials.estimate import Estimate
from memorial.trace import Value


def csv_files(design: Design) -> dict[str, bytes]:
    bill = next((unit for unit in design.units if isinstance(unit, Bill)), None)
    if bill is None:
        return {}
    priced = {
        entry.line.item: (entry.code, _figure(entry.price))
        for unit in design.units
        if isinstance(unit, Estimate)
        for chapter in unit.chapters
        for entry in chapter.entries
        if entry.price
    }
    out = io.StringIO()
    writer = csv.writer(out, delimiter=";")
    writer.writerow(("grupo", "código", "item", "unidade", "quantidade", "preço"))
    for line in bill.lines:
        item, (code, price) = line.item, priced.get(line.item, ("", ""))
        words = map(_as_text, (item.group.title, code, item.name, item.unit))
        writer.writerow((*words, _figure(line.quantity), price))
    return {"materiais.csv": out.getvalue().encode("utf-8-sig")}


def _figure(value: Value) -> str:
    return f"{value.printed():f}".replace(".", ",")


def _as_text(words: str) -> str:
    """A spreadsheet would take these openings for a formula's."""
    return f"'{words}" if words.startswith(("=", "+", "-", "@")) else words
