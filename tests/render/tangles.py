"""Systems of any shape, drawn at random: branches, joins, separate parts and long names."""

import random

import yaml

from tests.support import write_project

NAMES = (
    *("", "", "ETA", "Poço 12", "Açude Velho"),
    "Captação flutuante no Açude Presidente Juscelino Kubitschek de Oliveira 1234,56",
    "W" * 80,
)


def write_tangle(folder, seed, count):
    """About `count` units. Each tank is lower than the last, so that gravity serves any main."""
    draw, tanks, mains, channels, networks = random.Random(seed), {}, {}, {}, {}
    while len(tanks) + len(mains) + len(channels) + len(networks) < count:
        number, earlier = len(mains) + 1, list(tanks)
        if tanks and draw.random() < 0.15:
            networks[f"rede{len(networks) + 1}"] = _network(draw.choice(earlier))
            continue
        main = mains[f"a{number}" if number % 5 else f"adutora_do_alto_da_serra_{number}"] = {
            "agua": draw.choice(["bruta", "tratada"]),
            "tipo": "gravidade",
            "vazao": f"{draw.randint(2, 9)} L/s",
            "origem": draw.choice(NAMES),
            "destino": draw.choice(NAMES),
            "trechos": [
                {"material": "FoFo", "dn": dn, "comprimento": "300 m"}
                for dn in (100, 150, 200, 250, 300)[: draw.choice([1, 1, 1, 2, 5])]
            ],
        }
        start = draw.choice([*earlier[-2:], *earlier[-1:], *earlier[:1], None])
        if start:
            main["depois_de"] = start
        elif draw.random() < 0.25:
            channels[main.setdefault("depois_de", f"c{number}")] = _CHANNEL
        else:
            main["nivel_montante"] = "500 m"
        lower = earlier[earlier.index(start) + 1 :] if start else earlier
        if lower and draw.random() < 0.5:
            main["reservatorio"] = draw.choice(lower)
        elif draw.random() < 0.6:
            main["reservatorio"] = f"r{len(tanks) + 1}"
            tanks[main["reservatorio"]] = _tank(draw, 480 - 8 * len(tanks))
        elif draw.random() < 0.5:
            main["cota_jusante"] = "300 m"
        else:
            main |= {"tipo": "recalque", "cota_jusante": "520 m"}
            main["elevatoria"] = {"rendimento": "65 %"}
    spec = {"canais": channels, "adutoras": mains, "reservatorios": tanks, "redes": networks}
    spec = {key: units for key, units in spec.items() if units}
    for main in mains.values():
        for key in [key for key, value in main.items() if not value]:
            del main[key]
    return write_project(folder, yaml.dump(spec, Dumper=_Plain, allow_unicode=True))


class _Plain(yaml.SafeDumper):
    def ignore_aliases(self, data):
        return True


_CHANNEL = {
    "agua": "bruta",
    "vazao": "20 L/s",
    "secao": "retangular",
    "largura": "0,30 m",
    "material": "concreto",
    "declividade": "0,3 %",
    "comprimento": "200 m",
    "cota_fundo_inicial": "500 m",
}


def _tank(draw, floor):
    tank = {"tipo": "apoiado", "vazao": "3 L/s", "altura_util": "3 m", "cota_terreno": f"{floor} m"}
    tower = {"tipo": "elevado", "cota_terreno": f"{floor - 10} m", "altura_fuste": "10 m"}
    return tank | draw.choice([{}, tower])


def _network(tank):
    return {
        "metodo": "marcha",
        "vazao": "2 L/s",
        "material": "FoFo",
        "tomada": {"no": "1", "reservatorio": tank},
        "nos": [{"no": "1", "cota": 340}, {"no": "2", "cota": 335}],
        "trechos": [{"de": "1", "para": "2", "comprimento": 200}],
    }
