"""Small networks for the tests, and a second way of working them out."""

import random

from memorial.sizing.networks.design import SizedNetwork
from tests.support import design_of, write_project

LOT = 5 * 200 * 1.2 * 1.5 / 86400  # L/s
#: PVC PBA class 15 and DEFoFo: outside diameter less two walls, in mm.
BORES = {50: 53.4, 75: 75.6, 100: 97.8, 150: 156.4, 200: 204.2, 250: 252.0, 300: 299.8}
BORES |= {350: 347.6, 400: 394.6, 500: 489.4}
SPEC = """
demanda:
  per_capita: 200 L/hab.dia
redes:
  rede:
    metodo: lotes
    material: PVC
    classe: 15
    formula: hazen-williams-epanet
    c: 150
    tomada:
      no: 0
      pressao: {pressure} mca
    nos: nos.csv
    trechos: trechos.csv
"""


def write_network(folder, levels, reaches, pressure=30, more=""):
    """Node i is at `levels[i]`; reach Ti, of (parent, length, lots[, DN]), ends at node i."""
    nodes = "no;cota\n" + "".join(f"{i};{level:.2f}\n" for i, level in enumerate(levels))
    rows = "trecho;jusante;montante;comprimento;lotes;dn\n" + "".join(
        f"T{i};{i};{';'.join(map(str, reach))}\n" for i, reach in enumerate(reaches, 1)
    )
    body = SPEC.format(pressure=f"{pressure:.2f}") + more
    return write_project(folder, body, nos_csv=nodes, trechos_csv=rows)


def network_of(folder):
    return next(unit for unit in design_of(folder).units if isinstance(unit, SizedNetwork))


def sizes_of(network):
    return {reach.name: round(pipe.size.value) for reach, pipe in network.pipes.items()}


def random_tree(seed, count):
    draw = random.Random(seed)
    reaches = [
        (draw.randrange(max(0, i - 4), i), draw.randrange(40, 400), draw.randrange(0, 40))
        for i in range(1, count + 1)
    ]
    return [100, *(round(draw.uniform(90, 101), 2) for _ in reaches)], reaches


def pressures_by_hand(levels, reaches, pressure, sizes):
    """Hazen-Williams with EPANET's constants, on plain floats. Parents come before children."""
    lots = [0, *(reach[2] for reach in reaches)]
    for node in range(len(reaches), 0, -1):
        lots[reaches[node - 1][0]] += lots[node]
    heads = [levels[0] + pressure]
    for node, (parent, length, *_) in enumerate(reaches, 1):
        flow, bore = lots[node] * LOT / 1000, BORES[sizes[f"T{node}"]] / 1000
        heads.append(heads[parent] - 10.667 * (flow / 150) ** 1.852 / bore**4.871 * length)
    return [head - level for head, level in zip(heads, levels, strict=True)]
