"""A small design, made by hand, so that tests can state its every figure.

A - B     Lightpath 1 is A → B and 2 is E → F. Their backups share λ1 on C → D.
|   |     Lightpath 3 is B → E, on λ2, and relays the demand A → E.
C - D
|   |
E - F
"""

from wdmgui.design.bottleneck import Bottleneck
from wdmgui.design.model import Design, Flow, Lightpath, OpticalPath, Project
from wdmgui.design.verifier import verify
from wdmgui.network.failures import link_failure
from wdmgui.network.model import Link, Network, Node
from wdmgui.network.settings import Settings

AWKWARD_NAMES = {"A": "<b>A&B</b>", "B": "=1+1", "C": "東京"}


def ladder(names=None, scale=1.0):
    name = {node: node for node in "ABCDEF"} | (names or {})

    def path(links, wavelength):
        return OpticalPath(tuple(links.split()), wavelength)

    def lightpath(number, ends, primary, backup, wavelength):
        return Lightpath(number, name[ends[0]], name[ends[1]], path(primary, wavelength), path(backup, wavelength))

    flows = tuple(
        Flow(name[ends[0]], name[ends[1]], amount * scale, chain)
        for ends, amount, chain in (("AB", 0.5, (1,)), ("EF", 0.4, (2,)), ("AE", 0.1, (1, 3)))
    )
    network = Network(
        [Node(name[node], 200 * (place % 2), 100 * (place // 2)) for place, node in enumerate("ABCDEF")],
        [Link(f"{a}-{b}", name[a], name[b], km=50) for a, b in ("AB", "CD", "EF", "AC", "CE", "BD", "DF")],
        {(flow.source, flow.target): flow.amount for flow in flows},
        Settings(wavelengths=3, max_degree=1),
    )
    design = Design(
        status="optimal",
        congestion=0.6 * scale,
        lower_bound=0.6 * scale,
        lightpaths=(
            lightpath(1, "AB", "A-B", "A-C C-D B-D", 1),
            lightpath(2, "EF", "E-F", "C-E C-D D-F", 1),
            lightpath(3, "BE", "B-D D-F E-F", "A-B A-C C-E", 2),
        ),
        flows=flows,
        bottleneck=Bottleneck(
            kind="nodes", amount=0.6 * scale, lightpaths=1, sources=(name["A"],), remedies=("degree",)
        ),
    )
    verify(network, design)
    return Project(network, design)


def cuts(network, *links):
    return tuple(link_failure(network.link_by_id[link]) for link in links)
