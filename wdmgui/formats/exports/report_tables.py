"""The tables of the report, as text. Unless it says otherwise, a function returns a header and then the rows."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple, TypeVar

from wdmgui.design.channels import Channel, ChannelUse
from wdmgui.design.equipment import equipment
from wdmgui.design.model import Lightpath, OpticalPath, Project
from wdmgui.design.outage import OutagePlayer
from wdmgui.design.pin_matching import match_pins
from wdmgui.design.text.details import fullest_lightpaths
from wdmgui.design.wording import chain_text, conversions_text, ends_text, fibre_text, standing_text, via_text
from wdmgui.network.failures import single_failures
from wdmgui.network.model import Network, route_km
from wdmgui.network.phrases import counted, quantity

Rows = list[list[str]]
Item = TypeVar("Item")

_GRID_COLUMNS = 12  # as many as fit across a page
_MATRIX_COLUMNS = 10
_MOST_NODES_IN_MATRIX = 40


class PathCells(NamedTuple):
    """A primary or a backup in the table of lightpaths."""

    wavelength: int
    route: str
    km: str


class LightpathRow(NamedTuple):
    """One row of the table of lightpaths."""

    number: str
    ends: str
    load: str
    is_fullest: bool
    primary: PathCells
    backup: PathCells | None
    sharers: str


class GridCell(NamedTuple):
    """One channel. `kind` is "primary", "backup" or "free"."""

    kind: str
    text: str = ""
    tip: str = ""


GridRow = tuple[str, list[tuple[int, GridCell]]]


def places(network: Network) -> Rows:
    """For the nodes that have a place or a population."""
    rows = [["Node", "Longitude (°)", "Latitude (°)", "Population"]]
    for node in network.nodes:
        degrees = ["" if value is None else f"{value:.2f}" for value in (node.lon, node.lat)]
        population = "" if node.population is None else quantity(node.population)
        if population or any(degrees):
            rows.append([node.id, *degrees, population])
    return rows


def links(network: Network) -> Rows:
    rows = [["Link", "From", "To", "Length (km)", "Risk groups"]]
    for link in network.links:
        length = "" if link.km is None else quantity(link.km)
        if length and link.km_is_estimate:
            length = f"≈ {length}"
        rows.append([link.id, link.a, link.b, length, ", ".join(link.risk_groups)])
    if any(link.risk_groups for link in network.links):
        return rows
    return [row[:-1] for row in rows]


def matrices(network: Network) -> list[Rows]:
    """The traffic, in blocks that fit across a page. There are none for a large network."""
    nodes = list(network.node_by_id)
    if len(nodes) > _MOST_NODES_IN_MATRIX:
        return []

    def cell(source: str, target: str) -> str:
        return "" if source == target else quantity(network.traffic.get((source, target), 0))

    found = []
    for targets in _blocks(nodes, _MATRIX_COLUMNS):
        rows = [[source, *(cell(source, target) for target in targets)] for source in nodes]
        found.append([["From \\ To", *targets], *rows])
    return found


def runs(projects: Sequence[Project]) -> Rows:
    rows = [["Run", "Wavelengths", "Protection", "Aim", "Congestion", "Lightpaths", "Cost", "Proof"]]
    for number, (network, design) in enumerate(projects, 1):
        if design:
            question = [str(network.settings.wavelengths), network.settings.protection, design.objective.aim]
            use = ChannelUse(network, design)
            cost = equipment(use, use.backups_on.keys(), network.assumptions).cost
            answer = [quantity(design.congestion), f"{len(design.lightpaths):,}", quantity(cost), standing_text(design)]
            rows.append([str(number), *question, *answer])
    return rows


def failures(use: ChannelUse) -> Rows:
    """Those that lose traffic come first."""
    player = OutagePlayer(use)
    outages = [player.play([failure]) for failure in single_failures(use.network)]
    unit = _unit(use.network)
    rows = [
        ["Failure", "Lightpaths switched", "Lightpaths lost", f"Traffic lost{unit}", "Of it relayed there", "Outcome"]
    ]
    for outage in sorted(outages, key=lambda outage: -outage.lost_traffic):
        outcome = f"{counted(len(outage.lost_demands), 'demand')} hit" if outage.lost_demands else "nothing lost"
        figures = (len(outage.switched), len(outage.lost), outage.lost_traffic, outage.relayed_traffic)
        rows.append([str(outage.failures[0]), *map(quantity, figures), outcome])
    if use.network.settings.failures == "node":
        return rows
    return [row[:4] + row[5:] for row in rows]


def flows(use: ChannelUse) -> Rows:
    rows = [["From", "To", f"Amount{_unit(use.network)}", "Hops", "Way", "Lightpaths"]]
    for flow in use.design.flows:
        figures = [quantity(flow.amount), str(len(flow.lightpaths))]
        rows.append([flow.source, flow.target, *figures, chain_text(use.design, flow), _numbers(flow.lightpaths)])
    return rows


def lightpaths(use: ChannelUse) -> Iterator[LightpathRow]:
    """Without a header."""
    design = use.design
    pinned = match_pins(use.network.pinned, design.lightpaths)
    fullest = fullest_lightpaths(design)
    for lightpath in design.lightpaths:
        i = lightpath.id
        yield LightpathRow(
            number=f"{i}, pinned" if i in pinned else str(i),
            ends=ends_text(lightpath),
            load=quantity(design.loads[i]),
            is_fullest=i in fullest,
            primary=_path_cells(use.network, lightpath, lightpath.primary),
            backup=_path_cells(use.network, lightpath, lightpath.backup) if lightpath.backup else None,
            sharers=_numbers(use.sharers(i)),
        )


def grids(use: ChannelUse, highest_wavelength: int) -> Iterator[tuple[Sequence[int], list[GridRow]]]:
    """The channels, in blocks that fit across a page: some wavelengths, and a row of them for each fibre."""
    fibres = [fibre for link in use.network.links for fibre in link.fibres]
    for wavelengths in _blocks(range(1, highest_wavelength + 1), _GRID_COLUMNS):
        rows = []
        for fibre in fibres:
            rows.append((fibre_text(use.network, fibre), [(k, _grid_cell(use, (fibre, k))) for k in wavelengths]))
        yield wavelengths, rows


def _grid_cell(use: ChannelUse, channel: Channel) -> GridCell:
    if primaries := use.primaries_on.get(channel):
        return GridCell("primary", str(primaries[0]), f"Primary of lightpath {primaries[0]}")
    backups = use.backups_on.get(channel, [])
    if len(backups) > 1:
        return GridCell("backup", " ".join(map(str, backups)), f"Backups of lightpaths {_numbers(backups)}")
    if backups:
        return GridCell("backup", str(backups[0]), f"Backup of lightpath {backups[0]}")
    return GridCell("free")


def _path_cells(network: Network, lightpath: Lightpath, path: OpticalPath) -> PathCells:
    route = via_text(network, lightpath.source, path.links)
    if path.wavelengths:
        route = f"{route}; {conversions_text(network, lightpath.source, path)}"
    has_length = all(network.link_by_id[link].km is not None for link in path.links)
    return PathCells(path.wavelength, route, f"{route_km(network, path.links):,.0f}" if has_length else "")


def _blocks(items: Sequence[Item], most: int) -> list[Sequence[Item]]:
    """Split `items` into the fewest blocks of at most `most`, of nearly equal length."""
    count = math.ceil(len(items) / most)
    return [items[len(items) * i // count : len(items) * (i + 1) // count] for i in range(count)]


def _numbers(ids: Sequence[int]) -> str:
    return ", ".join(map(str, ids))


def _unit(network: Network) -> str:
    return f" ({network.unit})" if network.unit else ""
