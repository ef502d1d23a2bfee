"""A network and its design as tables, for CSV, workbooks and the report. The first row of each is its header."""

from collections.abc import Callable

from wdmgui.design.channels import ChannelUse
from wdmgui.design.model import Design, OpticalPath, Project
from wdmgui.design.outage import OutagePlayer
from wdmgui.design.summary import summary
from wdmgui.design.wording import chain_text, nodes_along
from wdmgui.network.checks import InputError
from wdmgui.network.failures import single_failures
from wdmgui.network.model import Network
from wdmgui.network.phrases import arrowed

Listing = list[list[object]]  # None and "" are both an empty cell


def design_of(project: Project, what: str) -> Design:
    if project.design is None:
        raise InputError(f"there is no design, and so no {what}; solve the network first")
    return project.design


def _in_unit(heading: str, network: Network) -> str:
    return f"{heading} ({' '.join(network.unit.split())})" if network.unit else heading


def lightpaths(project: Project) -> Listing:
    network, design = project.network, design_of(project, "table of lightpaths")
    use = ChannelUse(network, design)
    header: list[object] = ["Lightpath", "From", "To", _in_unit("Load", network), "Utilisation"]
    for role in ("Primary", "Backup"):
        header += [f"{role} wavelength", f"{role} route", f"{role} links", f"{role} km"]
    rows = [[*header, "Shares with"]]
    for p in design.lightpaths:
        load = design.loads[p.id]
        paths = [*_path(network, p.source, p.primary), *_path(network, p.source, p.backup)]
        sharers = "; ".join(map(str, use.sharers(p.id)))
        rows.append([p.id, p.source, p.target, load, load / network.settings.lightpath_capacity, *paths, sharers])
    return rows


def _path(network: Network, source: str, path: OpticalPath | None) -> list[object]:
    if path is None:
        return [""] * 4
    lengths = [network.link_by_id[link].km for link in path.links]
    km = "" if None in lengths else round(sum(filter(None, lengths)), 3)
    return [path.wavelength, arrowed(nodes_along(network, source, path.links)), "; ".join(path.links), km]


def flows(project: Project) -> Listing:
    design = design_of(project, "table of flows")
    rows: Listing = [["From", "To", _in_unit("Amount", project.network), "Hops", "Way", "Lightpaths"]]
    for flow in design.flows:
        chain = "; ".join(map(str, flow.lightpaths))
        rows.append([flow.source, flow.target, flow.amount, len(flow.lightpaths), chain_text(design, flow), chain])
    return rows


def failures(project: Project) -> Listing:
    network = project.network
    player = OutagePlayer(ChannelUse(network, design_of(project, "table of failures")))
    header = ["Failure", "Lightpaths switched", "Lightpaths lost", _in_unit("Traffic lost", network), "Demands hit"]
    rows: Listing = [list(header)]
    for failure in single_failures(network):
        outage = player.play([failure])
        lost = outage.lost_traffic
        rows.append([str(failure), len(outage.switched), len(outage.lost), lost, len(outage.lost_demands)])
    return rows


def traffic(project: Project) -> Listing:
    """A labelled matrix, which imports again unchanged."""
    network = project.network
    ids = list(network.node_by_id)
    rows = ([source, *(network.traffic.get((source, target), 0) for target in ids)] for source in ids)
    return [[_in_unit("From \\ To", network), *ids], *rows]


def nodes(project: Project) -> Listing:
    rows: Listing = [[n.id, n.x, n.y, n.lon, n.lat] for n in project.network.nodes]
    return [["Node", "x", "y", "Longitude", "Latitude"], *rows]


def links(project: Project) -> Listing:
    rows: Listing = [[k.id, k.a, k.b, k.km, "; ".join(k.risk_groups)] for k in project.network.links]
    return [["Link", "From", "To", "km", "Risk groups"], *rows]


TABLES: dict[str, Callable[[Project], Listing]] = {
    "lightpaths": lightpaths,
    "flows": flows,
    "traffic": traffic,
    "failures": failures,
    "nodes": nodes,
    "links": links,
}


def every_table(project: Project) -> dict[str, Listing]:
    """Every table that the project has, by the title of its sheet."""
    if project.design is None:
        return {name.title(): TABLES[name](project) for name in ("traffic", "nodes", "links")}
    lines = summary(ChannelUse(project.network, project.design))
    overview: Listing = [["Network", project.network.name]]
    overview.extend([heading, text] for heading, text in lines.items())
    return {name.title(): listing(project) for name, listing in TABLES.items()} | {"Summary": overview}
