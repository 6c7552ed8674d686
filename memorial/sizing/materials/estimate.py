"""The cost of the list of materials, at the engineer's own prices."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from memorial.formulas import materials as formulas
from memorial.problems import InputError, nearest
from memorial.sizing.materials.design import Bill
from memorial.sizing.materials.items import Group
from memorial.sizing.materials.takeoff import Line
from memorial.sizing.unit import Unit
from memorial.spec.materials import Budget, Centavos, Price, item_key, unit_of
from memorial.trace import Datum, Rounding, Sheet, Status, Trace, Value, numbers

_BY_UNIT = {"m": formulas.cost_by_length, "m³": formulas.cost_by_volume}
_MOST_NAMED, _MOST_STRAYS = 3, 40


@dataclass(frozen=True)
class Entry:
    """An item with no price has neither `price` nor `cost`."""

    line: Line
    code: str = ""
    price: Value | None = None
    cost: Value | None = None


@dataclass(frozen=True)
class Chapter:
    group: Group
    entries: list[Entry]
    subtotal: Value | None

    @property
    def is_partial(self) -> bool:
        return any(entry.cost is None for entry in self.entries)


@dataclass(frozen=True)
class Totals:
    direct: Value
    bases: list[Value]  # what each BDI applies to, where there are two
    overheads: list[Value]
    price: Value


@dataclass(frozen=True)
class Estimate(Unit):
    template = "estimate"
    spec: Budget
    rates: list[Value]
    chapters: list[Chapter]
    totals: Totals | None  # None if nothing has a price
    unpriced: list[Line]
    zeroed: list[Line]  # those of them whose price was given as zero
    #: The first prices that match no item, each with the unpriced item that it most resembles.
    strays: dict[str, str | None]
    has_more_strays: bool


def estimate_cost(trace: Trace, spec: Budget, bill: Bill) -> Estimate:
    sheet = Sheet(trace, "orcamento", "Orçamento")
    prices = {item_key(row.name): row for row in spec.prices}
    _refuse_other_units(bill.lines, prices)
    rates = [sheet.take(rate) for rate in (spec.overhead, spec.supply_overhead) if rate]
    rounding = Rounding(2, truncates=spec.centavos is Centavos.TRUNCATED)
    chapters = [
        _chapter(sheet, group, [_entry(sheet, x, prices.get(x.item.key), rounding) for x in lines])
        for group, lines in bill.groups.items()
    ]
    unpriced = [line for line in bill.lines if line.item.key not in prices]
    zeros = {item_key(row.name) for row in spec.rows if row.cost and not row.cost.number}
    zeroed = [line for line in unpriced if line.item.key in zeros]
    listed = {line.item.key for line in bill.lines}
    strays = [row.name for key, row in prices.items() if key not in listed]
    totals = _totals(sheet, chapters, rates, rounding, is_partial=bool(unpriced))
    names = [line.item.name for line in unpriced]
    likely = {name: nearest(name, names) for name in strays[:_MOST_STRAYS]}
    on = [totals.price] if totals else rates
    fault = "O total é parcial. Sem preço" if totals else "Não há total. Sem preço"
    if zeroed:
        fault += " (o preço zero não conta)"
    _check(sheet, "itens_sem_preco", "Preço de todos os itens", fault, names, on)
    fault = "Sem item de mesmo nome na lista"
    _check(sheet, "precos_sem_item", "Uso de todos os preços", fault, strays, on)
    has_more = len(strays) > len(likely)
    title = "Estimativa de Custo"
    return Estimate(
        sheet.unit, title, spec, rates, chapters, totals, unpriced, zeroed, likely, has_more
    )


def _refuse_other_units(lines: Sequence[Line], prices: dict[str, Price]) -> None:
    """A price for a 6 m bar, taken as one for a metre, would be six times too high."""
    problems = [
        row.problem(
            "unit",
            f"«{line.item.name}» é medido em {line.item.unit}, e este preço é por «{row.unit}». "
            f"Informe o preço por {line.item.unit}.",
        )
        for line in lines
        if (row := prices.get(line.item.key))
        and row.unit
        and item_key(unit_of(row.unit)) != item_key(line.item.unit)
    ]
    if problems:
        raise InputError(*problems)


def _entry(sheet: Sheet, line: Line, row: Price | None, rounding: Rounding) -> Entry:
    """Each line is a whole number of centavos, so that the sums are those of the printed lines."""
    if row is None or row.cost is None:
        return Entry(line)
    here, formula = line.on(sheet), _BY_UNIT.get(line.item.unit, formulas.cost_by_count)
    what = replace(row.cost.quantity, unit=formula.arguments[1].unit, id="preco")
    price = here.take(_as_printed(sheet, replace(row.cost, quantity=what)))
    cost = here.compute(formula.rounded(rounding), q=line.quantity, c=price)
    return Entry(line, row.code, price, cost)


def _as_printed(sheet: Sheet, price: Datum) -> Datum:
    """A price that a spreadsheet computed may be endless: it counts with the digits it prints."""
    places = max(2, sheet.scratch().take(price).places)
    return replace(price, number=numbers.rounded(price.value, places))


def _chapter(sheet: Sheet, group: Group, entries: list[Entry]) -> Chapter:
    here, costs = sheet.part(group.id, group.title), [each.cost for each in entries if each.cost]
    return Chapter(group, entries, here.gather(formulas.cost_total, costs) if costs else None)


def _totals(
    sheet: Sheet, chapters: list[Chapter], rates: list[Value], rounding: Rounding, is_partial: bool
) -> Totals | None:
    subtotals = {each.group: each.subtotal for each in chapters if each.subtotal}
    if not subtotals:
        return None
    partial = " parcial" if is_partial else ""
    named = formulas.cost_total.named("C_d", f"Custo direto{partial}", "direto")
    direct = sheet.compute(named, C=list(subtotals.values()))
    bases, overheads, overhead = [], [], formulas.overhead.rounded(rounding)
    if rates[1:]:
        for letter, words, rate, is_supply in (
            ("m", "de materiais e equipamentos", rates[1], True),
            ("s", "de serviços e obras", rates[0], False),
        ):
            if own := [cost for group, cost in subtotals.items() if group.is_supply is is_supply]:
                base = formulas.cost_total.named(f"C_{letter}", f"Custo direto {words}")
                bases.append(sheet.compute(base, C=own))
                share = overhead.named(f"B_{letter}", f"Parcela de BDI {words}")
                overheads.append(sheet.compute(share, C=bases[-1], BDI=rate))
    else:
        overheads.append(sheet.compute(overhead, C=direct, BDI=rates[0]))
    total = formulas.price_total.named(description=f"Total{partial}, com BDI")
    return Totals(direct, bases, overheads, sheet.compute(total, C=direct, B=overheads))


def _check(
    sheet: Sheet, name: str, title: str, fault: str, names: list[str], on: list[Value]
) -> None:
    """A warning that cites the first `names`, if there are any."""
    named = "; ".join(f"«{each[:80]}»" for each in names[:_MOST_NAMED])
    more = f"; e mais {numbers.plain(len(names) - _MOST_NAMED)}" if names[_MOST_NAMED:] else ""
    note = f"{fault}: {named}{more}." if names else ""
    sheet.state(name, title, note, on, Status.WARNING if names else Status.OK)
