"""One small pumped main, which the stations' tests vary."""

import yaml

from tests.support import design_of, write_project

#: H = 52 − (Q/5)², with Q in L/s.
CURVE = "Vazão (L/s);Altura (m)\n0;52\n5;51\n10;48\n15;43\n20;36\n25;27\n"
FULL_CURVE = """\
Vazão (L/s);Altura (m);Rendimento (%);NPSHr (m)
5;51;40;
10;48;60;2,0
15;43;70;2,5
20;36;75;3,5
25;27;65;5,0
"""
REACH = {"material": "PVC DEFoFo", "dn": 150, "comprimento": "1800 m", "c": 140}
GROWING = {
    "populacao": {"inicial": 5000, "metodo": "geometrico", "taxa": "2 %", "horizontes": [10, 20]},
    "demanda": {"per_capita": "150 L/hab.dia"},
}


def pumped(folder, station=(), main=(), top=(), curve=CURVE, **tables):
    """15 L/s lifted 28 m through 1.800 m of 156,4 mm. A key set to None is left out."""
    keys = {
        "agua": "bruta",
        "tipo": "recalque",
        "vazao": "15 L/s",
        "nivel_montante": 100,
        "cota_jusante": 128,
        "trechos": [REACH],
        "elevatoria": {"rendimento": "70 %", "curva": curve and "bomba.csv", **dict(station)},
        **dict(main),
    }
    body = {**dict(top), "adutoras": {"aab": keys}}
    text = yaml.safe_dump(body, allow_unicode=True, sort_keys=False).replace(": null", ":")
    return write_project(folder, text, bomba_csv=curve or "", **tables)


def results(folder):
    """The values and the statuses of the checks, by id."""
    trace = design_of(folder).trace
    values = {id: value.value for id, value in trace.values.items()}
    return values, {id: check.status.value for id, check in trace.checks.items()}
