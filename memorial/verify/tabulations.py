"""The engineer's tables of rows and of bands. The trace's `spec` tells what each cell must be."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import partial

from memorial.render.document.row_table import ANSWERS
from memorial.render.json.trace import Json
from memorial.sizing.calculations.symbols import plain_description
from memorial.verify.calculator import DIGITS, Figure
from memorial.verify.measures import units_of
from memorial.verify.sheets import Line
from memorial.verify.wording import letters

_CAPTION = re.compile(r"Tabela [A-Z]{1,2}\.\d+ – (.+)")
#: The exponent of a small figure is a line of its own.
_CELL = re.compile(rf"(−?{DIGITS})( × 10)? ?\*?")
_SPAN = re.compile(
    rf"(?:Até|Acima de (?:R\$ )?(−?{DIGITS})(?:.*?, até)?)(?: (?:R\$ )?(−?{DIGITS}))?.*"
)
_EXPONENTS = re.compile(r"(−\d\d? ?)+")
_ID = re.compile(r"([^.]+)(?:\.(\d+))?\.(.+)")
_TOTAL = "Soma"
#: A caption of so many letters may go on in another line.
_LONG = 50

Cells = Sequence[str]
#: Whether a line is the table's; None if it is not shaped as its rows are.
Judge = Callable[[Cells], bool | None]
#: By horizon, which is "" for what does not vary.
Series = dict[str, Json]


class Tabulations:
    """It is given the sheets in order, since a table may go on in the next."""

    def __init__(self, trace: Json) -> None:
        self._spec, self._units = trace.get("spec", {}), units_of(trace)
        self._values, self._checks = _by_owner(trace["values"]), _by_owner(trace["checks"])
        self._judges: dict[str, list[Judge]] = defaultdict(list)
        for key in self._spec:
            step, _, lead = key.rpartition(".")
            if "." in step and lead in ("tabela", "consultar"):
                read = self._of_rows if lead == "tabela" else self._of_bands
                for caption, judge in read(step, step.split(".")[1], self._text(key)):
                    self._judges[letters(caption)].append(judge)
        self._current: list[Judge] = []

    def judged(self, lines: Sequence[Line]) -> Iterator[tuple[Line, bool]]:
        """Each line that is a row, and whether it is right."""
        for line in lines:
            if found := _CAPTION.fullmatch(line.text):
                self._current = list(self._titled(letters(found[1])))
            elif not (line.runs[0].is_serif or _EXPONENTS.fullmatch(line.text)):
                said = {judge(line.cells) for judge in self._current}
                if said - {None}:
                    yield line, True in said

    def _titled(self, caption: str) -> Iterator[Judge]:
        for own, judges in self._judges.items():
            is_cut = len(caption) > _LONG and own.startswith(caption)
            if own == caption or is_cut or (own.endswith(",conforme") and caption.startswith(own)):
                yield from judges

    def _text(self, key: str) -> str:
        return str(self._spec.get(key, {}).get("text", ""))

    def _of_rows(self, step: str, unit: str, name: str) -> Iterator[tuple[str, Judge]]:
        title = self._text(f"{step}.descricao") or name.replace("_", " ")
        rows = {
            owner: columns
            for owner, named in self._values.items()
            if owner[:-1] == (unit, name)
            if (columns := [each for each in named.values() if _place(each)])
        }
        keys = (key for key in self._spec if key.startswith(f"{step}.") and key.endswith(".soma"))
        totals = [self._values[unit,].get(self._text(key), {}) for key in keys]
        first = next(iter(rows.values()), [])
        labels = {h: _scope(value)[1:2] for each in first for h, value in each.items() if h}
        for horizon, label in (labels or {"": []}).items():
            printed = [
                (_place(columns[0]), [*_figures(columns, horizon), *self._answer(owner, horizon)])
                for owner, columns in rows.items()
            ]
            printed.append((_TOTAL, _figures(totals, horizon)))
            yield ", ".join([title, *label]), partial(_is_a_row, printed)

    def _answer(self, owner: tuple[str, ...], horizon: str) -> list[str]:
        """The worst of a row's checks."""
        found = {
            check["status"]
            for each in self._checks.get(owner, {}).values()
            for check in ([each[horizon]] if horizon in each else each.values())
        }
        return [word for status, word in ANSWERS.items() if status in found][:1]

    def _of_bands(self, step: str, unit: str, symbol: str) -> Iterator[tuple[str, Judge]]:
        def values(number: int, key: str) -> list[Json] | None:
            """None where the band cites a value by its name."""
            typed = self._text(f"{step}.faixas.{number}.{key}")
            if typed and not re.match(r"−?\d", typed):
                return None
            return [
                value
                for owner, named in self._values.items()
                if typed and (owner[0], *owner[-2:]) == (unit, symbol, f"faixa{number}")
                for value in named.get(key, {}).values()
            ]

        bands: list[tuple[list[Json] | None, ...]] = []
        while f"{step}.faixas.{(n := len(bands) + 1)}.valor" in self._spec:
            bands.append((values(n - 1, "ate"), values(n, "ate"), values(n, "valor")))

        def judge(cells: Cells) -> bool | None:
            span, cell = _SPAN.fullmatch(cells[0]), _CELL.fullmatch(cells[-1])
            if not (len(cells) == 2 and span and cell) or "×" in "".join(cells):
                return None
            return any(all(map(self._shows, (*span.groups(), cell[1]), band)) for band in bands)

        yield f"{self._text(f'{step}.descricao') or plain_description(symbol)}, conforme", judge

    def _shows(self, text: str | None, values: list[Json] | None) -> bool:
        if values is None or not (figure := Figure.leading(text or "")):
            return True
        unsigned = Figure(abs(figure.number), figure.digit)
        return any(
            unsigned.shows(each["value"], each.get("unit", ""), self._units)
            for each in values
            if figure.number * each["value"] >= 0
        )


def _by_owner(entries: Json) -> dict[tuple[str, ...], dict[str, Series]]:
    """`c.20.trechos.T1.V` goes under ("c", "trechos", "T1"), "V" and "20"."""
    owners: dict[tuple[str, ...], dict[str, Series]] = defaultdict(dict)
    for id, entry in entries.items():
        if found := _ID.fullmatch(id):
            *parts, name = found[3].split(".")
            series = owners[found[1], *parts].setdefault(name, {})
            series[found[2] or ""] = entry
    return owners


def _scope(value: Json) -> list[str]:
    return list(value.get("scope", ()))


def _place(series: Series) -> str:
    """The row that a value is of; nothing for one that all rows share."""
    horizon, value = next(iter(series.items()))
    return "".join(_scope(value)[2 if horizon else 1 :])


def _figures(columns: Sequence[Series], horizon: str) -> list[str]:
    values = (each.get(horizon) or each.get("") or {"text": ""} for each in columns)
    return [value["text"].partition(" ")[0] for value in values]


def _is_a_row(rows: Sequence[tuple[str, Cells]], cells: Cells) -> bool | None:
    name, *rest = cells
    shown = [found[1] if (found := _CELL.fullmatch(each)) else each for each in rest]
    is_shaped = all(_CELL.fullmatch(each) or each in ANSWERS.values() for each in rest)
    width = len(rows[-1 if name == _TOTAL else 0][1])
    if any(own == shown and _is_called(label, name) for label, own in rows):
        return True
    return False if rest and is_shaped and len(rest) == width else None


def _is_called(label: str, name: str) -> bool:
    """A long name goes on below, and a row with none goes by its number."""
    return label == f"linha {name}" or letters(label).startswith(letters(name))
