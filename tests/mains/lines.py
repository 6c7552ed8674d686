"""Small mains, written as an engineer would and read back from the trace."""

import math

import yaml

from tests.support import design_of, write_project

G = 9.81
GRAVITY = {"agua": "bruta", "tipo": "gravidade", "vazao": "30 L/s", "nivel_montante": 100}
PUMPED = {**GRAVITY, "tipo": "recalque", "cota_jusante": 120}
PEOPLE = {
    "populacao": {"inicial": 5000, "metodo": "geometrico", "taxa": "2 %", "horizontes": [10, 20]},
    "demanda": {"per_capita": "150 L/hab.dia"},
}


def typed(item):
    """With decimal commas, so that no figure reads as thousands."""
    if isinstance(item, dict):
        return {key: typed(each) for key, each in item.items() if each is not None}
    if isinstance(item, list):
        return [typed(each) for each in item]
    if isinstance(item, tuple):
        return f"{typed(item[0])} {item[1]}"
    return repr(item).replace(".", ",") if isinstance(item, float) else item


def project(folder, sections, **tables):
    return write_project(
        folder, yaml.safe_dump(typed(sections), allow_unicode=True, sort_keys=False), **tables
    )


class Figures:
    """`figures["a.Hf"]` is a value's number; `status("a.capacidade")` a check's verdict."""

    def __init__(self, folder):
        self.design = design_of(folder)
        self.values, self.checks = self.design.trace.values, self.design.trace.checks

    def __getitem__(self, id):
        return self.values[id].value

    def status(self, id):
        return self.checks[id].status.value

    def pipes(self):
        (main,) = (unit for unit in self.design.units if unit.id == "a")
        return [laid.pipe.name for laid in main.hydraulics.system.piping.values()]


def main(folder, *reaches, base=GRAVITY, beside=None, **keys):
    """One main, `a`. `beside` has the project's other sections; a tuple is (figure, unit)."""
    mains = {"a": {**base, "trechos": list(reaches), **keys}}
    return Figures(project(folder, {**(beside or {}), "adutoras": mains}))


def reach(length=1000, bore=200, **keys):
    return {"comprimento": length, "diametro_interno": bore, **keys}


def velocity(Q, D):
    return 4 * Q / (math.pi * D**2)


def hazen_williams(Q, D, C):
    return 10.643 * Q**1.85 / (C**1.85 * D**4.87)
