"""A network and its design as tables, for CSV, workbooks and the report. The first row of each is its header."""

import json
from collections.abc import Callable, Iterator, Sequence
from dataclasses import asdict
from typing import NamedTuple

from wdmgui.design.channels import Channel, ChannelUse
from wdmgui.design.cross_connects import cross_connects
from wdmgui.design.model import Design, Lightpath, Project
from wdmgui.design.outage import OutagePlayer
from wdmgui.design.pin_matching import match_pins
from wdmgui.design.text.summary import summary
from wdmgui.design.violations import sound_pins
from wdmgui.design.wording import chain_text, conversions_text, nodes_along
from wdmgui.downtime.wording import availability_listing
from wdmgui.formats.parsing.field_text import field_text, written_flag, written_names
from wdmgui.network.checks import InputError
from wdmgui.network.failures import single_failures
from wdmgui.network.fields import OptionalField, ValueKind, optional_fields
from wdmgui.network.model import Link, Network, Node, is_router, route_km
from wdmgui.network.phrases import arrowed
from wdmgui.network.pins import Pin
from wdmgui.schemes.compare import SchemeResult, compare_schemes, scheme_downtime
from wdmgui.schemes.figures import SchemeFigures, scheme_figures, scheme_listing

Listing = list[list[object]]  # None and "" are both an empty cell
_PATH_COLUMNS = [f"{role} {part}" for role in ("Primary", "Backup") for part in ("wavelength", "route", "links", "km")]
_CONVERSION_COLUMNS = ("Primary converts", "Backup converts")
_HEADINGS = {"km": "km"}
"""Where the heading of a field's column is not its label."""
_ALWAYS_LISTED = ("lon", "lat", "km", "risk_groups")
"""Any other optional field has a column only where some node or link states it."""


def design_of(project: Project, what: str) -> Design:
    if project.design is None:
        raise InputError(f"there is no design, and so no {what}; solve the network first")
    return project.design


def _in_unit(heading: str, network: Network) -> str:
    return f"{heading} ({' '.join(network.unit.split())})" if network.unit else heading


def lightpaths(project: Project) -> Listing:
    """The columns for conversions and pins are there only where the design has any."""
    network = project.network
    design = design_of(project, "table of lightpaths")
    use = ChannelUse(network, design)
    pinned = match_pins(network.pinned, design.lightpaths)
    header: list[object] = ["Lightpath", "From", "To", _in_unit("Load", network), "Utilisation"]
    rows = [[*header, *_PATH_COLUMNS, "Shares with", *_CONVERSION_COLUMNS, "Pinned"]]
    for p in design.lightpaths:
        load = design.loads[p.id]
        row = [p.id, p.source, p.target, load, load / network.settings.lightpath_capacity, *_paths(network, p)]
        sharers = "; ".join(map(str, use.sharers(p.id)))
        rows.append([*row, sharers, *_conversions(network, p), written_flag(p.id in pinned)])
    return _without_empty(rows, *_CONVERSION_COLUMNS, "Pinned")


def pins(project: Project) -> Listing:
    """An empty cell is left to the solver. A malformed path is left out."""
    network = project.network
    rows: Listing = [["Pin", "From", "To", *_PATH_COLUMNS, *_CONVERSION_COLUMNS]]
    for number, pin in sound_pins(network).items():
        rows.append([number, pin.source, pin.target, *_paths(network, pin), *_conversions(network, pin)])
    return _without_empty(rows, *_CONVERSION_COLUMNS)


def _paths(network: Network, lightpath: Lightpath | Pin) -> Iterator[object]:
    for path in (lightpath.primary, lightpath.backup):
        if path is None:
            yield from [""] * 4
            continue
        measured = all(network.link_by_id[link].km is not None for link in path.links)
        route = arrowed(nodes_along(network, lightpath.source, path.links))
        yield from (path.wavelength, route, "; ".join(path.links))
        yield round(route_km(network, path.links), 3) if measured else ""


def _conversions(network: Network, lightpath: Lightpath | Pin) -> list[str]:
    paths = (lightpath.primary, lightpath.backup)
    return [conversions_text(network, lightpath.source, path) if path else "" for path in paths]


def _without_empty(rows: Listing, *optional: str) -> Listing:
    columns = (column for column in zip(*rows, strict=True) if column[0] not in optional or any(column[1:]))
    return [list(row) for row in zip(*columns, strict=True)]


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
    relayed = _in_unit("Of it relayed there", network)
    rows: Listing = [[*header, relayed]]
    for failure in single_failures(network):
        outage = player.play([failure])
        counts = [len(outage.switched), len(outage.lost), outage.lost_traffic, len(outage.lost_demands)]
        rows.append([str(failure), *counts, outage.relayed_traffic])
    return rows if network.settings.failures == "node" else _without_empty(rows, relayed)


def cross_connect_rows(project: Project) -> Listing:
    """A row for each path at each of its nodes, from its source to its target."""
    design = design_of(project, "table of cross-connects")
    rows: Listing = [["node", "lightpath", "role", "kind", "in_link", "in_wavelength", "out_link", "out_wavelength"]]
    for connect in cross_connects(ChannelUse(project.network, design), design.lightpath_by_id):
        ports = [*_port(connect.arrives), *_port(connect.leaves)]
        rows.append([connect.node, connect.lightpath, connect.role, connect.kind, *ports])
    return rows


def _port(channel: Channel | None) -> list[object]:
    if channel is None:
        return [None, None]
    (link, _), wavelength = channel
    return [link, wavelength]


def is_quick_to_study(network: Network, design: Design) -> bool:
    """Whether comparing the schemes and working out availability take no more than a minute."""
    return len(design.lightpaths) * len(network.links) <= 20_000


def compared_schemes(network: Network, design: Design) -> tuple[list[SchemeResult], list[SchemeFigures]]:
    results = list(compare_schemes(network, design))
    assumptions = network.assumptions
    return results, [scheme_figures(result, assumptions, scheme_downtime(result, assumptions)) for result in results]


def schemes(project: Project) -> Listing:
    return scheme_listing(compared_schemes(project.network, design_of(project, "comparison of schemes"))[1])


def availability(project: Project) -> Listing:
    from wdmgui.downtime.enumeration import availability_of  # late, as the window starts without numpy

    design = design_of(project, "availability")
    player = OutagePlayer(ChannelUse(project.network, design))
    return availability_listing(design, availability_of(player, project.network.assumptions))


def traffic(project: Project) -> Listing:
    """A labelled matrix, which imports again unchanged."""
    network = project.network
    ids = list(network.node_by_id)
    rows = ([source, *(network.traffic.get((source, target), 0) for target in ids)] for source in ids)
    return [[_in_unit("From \\ To", network), *ids], *rows]


def nodes(project: Project) -> Listing:
    network = project.network
    fields = _fields_to_list(Node, network.nodes)
    rows: Listing = [["Node", "x", "y", *map(_heading, fields), "Router"]]
    for node in network.nodes:
        cells = [_cell(field, node) for field in fields]
        rows.append([node.id, node.x, node.y, *cells, written_flag(is_router(network, node.id))])
    return _without_empty(rows, "Router")


def links(project: Project) -> Listing:
    fields = _fields_to_list(Link, project.network.links)
    rows: Listing = [["Link", "From", "To", *map(_heading, fields)]]
    for link in project.network.links:
        rows.append([link.id, link.a, link.b, *(_cell(field, link) for field in fields)])
    return rows


def _fields_to_list(owner: type, items: Sequence[Node | Link]) -> list[OptionalField]:
    return [
        field
        for field in optional_fields(owner)
        if field.name in _ALWAYS_LISTED or any(getattr(item, field.name) != field.default for item in items)
    ]


def _heading(field: OptionalField) -> str:
    return _HEADINGS.get(field.name, field.label)


def _cell(field: OptionalField, item: Node | Link) -> object:
    value = getattr(item, field.name)
    if field.kind is ValueKind.NUMBER or type(value) is int:
        return value
    if field.kind is ValueKind.NAMES:
        return written_names(value, "; ")
    return field_text(field, value)


def settings(project: Project) -> Listing:
    """The network's texts as they are, and its settings as the .wdm file writes them."""
    network = project.network
    rows: Listing = [["Setting", "Value"]]
    rows += [[key, getattr(network, key)] for key in ("name", "description", "unit")]
    for key, value in asdict(network.settings).items():
        rows.append([key, value if type(value) in (str, int, float) else json.dumps(value)])
    return rows


class ListedTable(NamedTuple):
    """A table that can be exported by itself, and that is a sheet of the workbook."""

    rows: Callable[[Project], Listing]
    needs_design: bool = False
    is_study: bool = False
    """It takes long to work out or to write, so a workbook of all tables leaves it out for a large design."""


TABLES = {
    "lightpaths": ListedTable(lightpaths, needs_design=True),
    "flows": ListedTable(flows, needs_design=True),
    "traffic": ListedTable(traffic),
    "failures": ListedTable(failures, needs_design=True),
    "cross-connects": ListedTable(cross_connect_rows, needs_design=True, is_study=True),
    "schemes": ListedTable(schemes, needs_design=True, is_study=True),
    "availability": ListedTable(availability, needs_design=True, is_study=True),
    "nodes": ListedTable(nodes),
    "links": ListedTable(links),
}
"""By the name that `--table` takes. The first that a project has is its default table."""


def every_table(project: Project) -> dict[str, Listing]:
    """Every table that the project has, by the title of its sheet."""
    network, design = project
    with_studies = design is not None and is_quick_to_study(network, design)
    sheets = {}
    for name, table in TABLES.items():
        if (design or not table.needs_design) and (with_studies or not table.is_study):
            sheets[name.title()] = table.rows(project)
    if network.pinned:
        sheets["Pins"] = pins(project)
    if design:
        overview: Listing = [["Network", network.name]]
        overview.extend([heading, text] for heading, text in summary(ChannelUse(network, design)).items())
        sheets["Summary"] = overview
    sheets["Settings"] = settings(project)
    return sheets
