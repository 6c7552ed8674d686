"""Small surveyed mains for the tests."""

import textwrap

from tests.support import design_of, run, write_project

GRAVITY = "tipo: gravidade\nvazao: 3 L/s\nnivel_montante: 200 m\n"
PVC_100 = "material: PVC PBA, dn: 100, classe: 20, c: 140"


def write_main(folder, points, keys=GRAVITY, pipe=PVC_100):
    """`points` are (distance, level of the pipe's axis); the ground is 1 m above it."""
    body = "agua: tratada\n" + textwrap.dedent(keys) + "\n"
    tables = {}
    if points:
        rows = "".join(f"{x:.2f};{z + 1:.2f};{z:.2f}\n" for x, z in points).replace(".", ",")
        tables["perfil_csv"] = "distancia;cota_terreno;cota_tubo\n" + rows
        body += "perfil: perfil.csv\n"
    if "trechos" not in body:
        length = points[-1][0] - points[0][0] if points else 1000
        body += f"trechos: [{{{pipe}, comprimento: {length} m}}]\n"
    return write_project(folder, "adutoras:\n  aat:\n" + textwrap.indent(body, "    "), **tables)


def sized(*arguments, **options):
    """The main, and the trace."""
    design = design_of(write_main(*arguments, **options))
    return design.units[0], design.trace


def refusal(*arguments, **options):
    ran = run("check", write_main(*arguments, **options))
    assert ran.code == 2 and "Traceback" not in ran.err
    return " ".join(ran.err.split())


def schedule(main):
    return [(valve.at.x.value, valve.kind.value) for valve in main.schedule.valves]
