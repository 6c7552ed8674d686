"""Fictional projects of any size, the same on every run."""

import math
import random
from pathlib import Path

_HEAD = "formato: 1\nprojeto:\n  titulo: Projeto fictício para medição\n"


def network(folder: Path, reaches: int) -> Path:
    """A random tree of 60 m reaches on gentle ground."""
    chance = random.Random(reaches)
    nodes = [f"N{n};{100 + 5 * math.sin(n / 40):.2f}" for n in range(reaches + 1)]
    links = [f"T{n};N{chance.randrange(n // 2, n)};N{n};60" for n in range(1, reaches + 1)]
    spec = f"""\
populacao: {{metodo: informado, valores: {{20: {10 * reaches}}}}}
demanda: {{per_capita: 150 L/hab.dia}}
redes:
  rede:
    metodo: marcha
    material: PVC
    tomada: {{no: N0, nivel: 132 m}}
    nos: nos.csv
    trechos: trechos.csv
"""
    return _write(
        folder,
        spec,
        nos=["no;cota", *nodes],
        trechos=["trecho;montante;jusante;comprimento", *links],
    )


def survey(folder: Path, points: int) -> Path:
    """A gravity main over hills, surveyed every 10 m with 5 cm of noise."""
    chance, length = random.Random(points), 10 * (points - 1)
    rows = [
        f"{x};{160 - 50 * x / length + 6 * math.sin(x / 250) + chance.gauss(0, 0.05):.2f}"
        for x in range(0, length + 1, 10)
    ]
    spec = f"""\
adutoras:
  aat:
    agua: tratada
    tipo: gravidade
    vazao: 20 L/s
    nivel_montante: 180 m
    cota_jusante: 125 m
    perfil: perfil.csv
    trechos: [{{material: PVC, comprimento: {length} m}}]
"""
    return _write(folder, spec, perfil=["distancia;cota", *rows])


def _write(folder: Path, spec: str, **tables: list[str]) -> Path:
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "projeto.yaml").write_text(_HEAD + spec, encoding="utf-8")
    for name, rows in tables.items():
        (folder / f"{name}.csv").write_text("\n".join(rows) + "\n", encoding="utf-8")
    return folder
