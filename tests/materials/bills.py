"""Small projects, and their lists read back by name."""

from tests.networks.support import write_network
from tests.support import design_of

BUDGET = "orcamento:\n  precos: precos.csv\n  bdi: 25 %\n"


def quantities(design):
    bill = next(unit for unit in design.units if unit.id == "materiais")
    return {line.item.name: line.quantity.value for line in bill.lines}


def street(folder, more="", prices=None):
    """100 m of DN 50 from an existing main to a dead end."""
    write_network(folder, [100, 100], [(0, 100, 10)], more=more)
    if prices:
        (folder / "precos.csv").write_bytes(prices.encode())
    return folder


def at_nodes(folder):
    ((_, fitted),) = design_of(folder).units[-1].fitted
    return {
        node.name: [item.short_name for item in items.elements()] for node, items in fitted.items()
    }
