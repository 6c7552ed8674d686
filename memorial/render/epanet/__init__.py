"""The networks and the mains as an EPANET input file, so that a reviewer can simulate them.

Each unit is a system apart, at its own design flow: a main that pumps for 16 hours and a network
at its peak hour have no instant in common. The file names each unit that it leaves out.
"""

from memorial.render.epanet.headloss import choose_headloss
from memorial.render.epanet.mains import add_main
from memorial.render.epanet.model import Model
from memorial.render.epanet.networks import add_network
from memorial.render.epanet.text import inp_text
from memorial.sizing.design import Design
from memorial.sizing.mains.design import SizedMain
from memorial.sizing.networks.design import SizedNetwork

_LEFT_OUT = "Não entra neste arquivo. Onde dá o nível de outra unidade, este vai como nível fixo."


def inp_files(design: Design) -> dict[str, bytes]:
    networks = [unit for unit in design.system if isinstance(unit, SizedNetwork)]
    mains = [unit for unit in design.system if isinstance(unit, SizedMain)]
    if not (networks or mains):
        return {}
    frictions = [network.brief.friction for network in networks]
    frictions += [run.friction for main in mains for run in main.brief.layout.runs]
    model = Model(choose_headloss(frictions))
    for network in sorted(networks, key=lambda each: not each.layout.has_plan):
        add_network(model, network)
    for main in mains:
        add_main(model, main)
    exported = {unit.id for unit in (*networks, *mains)}
    model.notes += [[unit.title, _LEFT_OUT] for unit in design.system if unit.id not in exported]
    return {"memorial.inp": inp_text(model, design.project.spec.identity.title).encode()}
