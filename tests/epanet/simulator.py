"""EPANET itself, run on the file that we export."""

from dataclasses import dataclass

from epanet import toolkit

from memorial.render.epanet import inp_files


@dataclass
class Simulated:
    text: str
    heads: dict
    pressures: dict
    flows: dict


def simulate(design, folder, swap=("", "")):
    """`swap` is an edit to make in the file first."""
    text = inp_files(design)["memorial.inp"].decode().replace(*swap)
    (folder / "memorial.inp").write_bytes(text.encode())
    model = toolkit.createproject()
    toolkit.open(model, str(folder / "memorial.inp"), str(folder / "memorial.rpt"), "")
    toolkit.openH(model)
    toolkit.initH(model, 0)
    toolkit.runH(model)
    nodes = range(1, toolkit.getcount(model, toolkit.NODECOUNT) + 1)
    links = range(1, toolkit.getcount(model, toolkit.LINKCOUNT) + 1)
    heads, pressures = (
        {toolkit.getnodeid(model, n): toolkit.getnodevalue(model, n, what) for n in nodes}
        for what in (toolkit.HEAD, toolkit.PRESSURE)
    )
    flows = {
        toolkit.getlinkid(model, n): toolkit.getlinkvalue(model, n, toolkit.FLOW) for n in links
    }
    toolkit.closeH(model)
    toolkit.close(model)
    toolkit.deleteproject(model)
    return Simulated(text, heads, pressures, flows)
