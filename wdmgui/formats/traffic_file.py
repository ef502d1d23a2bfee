"""Importing traffic for a network, from a file or the clipboard."""

import os
import re
from dataclasses import replace
from typing import NamedTuple

from wdmgui.design.model import Project
from wdmgui.formats.importing.assembly import direction_notes, node_names
from wdmgui.formats.importing.capacity import busiest_load, with_fitting_capacity
from wdmgui.formats.importing.model import Demands, ParsedNetwork
from wdmgui.formats.opening import Content, read_content, read_structured
from wdmgui.formats.parsing import limits
from wdmgui.formats.parsing.decoding import tidy
from wdmgui.formats.parsing.names import NodeNames, in_numeric_order
from wdmgui.formats.tables.paste import clipboard_table
from wdmgui.formats.tables.reading import TableReading
from wdmgui.formats.tables.traffic_table import TRAFFIC_SHEETS, read_demands
from wdmgui.network.checks import InputError, located, shown
from wdmgui.network.model import Network
from wdmgui.network.phrases import quantity
from wdmgui.network.traffic import Traffic


class ImportedTraffic(NamedTuple):
    """A traffic matrix, the unit that its file states if any, and notes on what was guessed."""

    traffic: Traffic
    unit: str
    notes: tuple[str, ...]


def read_traffic(
    path: str | os.PathLike[str], network: Network, reading: TableReading | None = None
) -> ImportedTraffic:
    """Raises InputError, naming the file, the place and the cause. `reading` is as for `open_file`."""
    names = _names_of(network)
    notes: list[str] = []
    reading = reading or TableReading()
    with located(os.fspath(path)):
        return _traffic(read_content(limits.read_bytes(path), names, notes, reading), names, notes, reading)


def parse_traffic(
    text: str, network: Network, reading: TableReading | None = None, decimal_mark: str = "."
) -> ImportedTraffic:
    """Like `read_traffic`, from the clipboard's text."""
    names = _names_of(network)
    reading = reading or TableReading()
    limits.check_size(len(text))
    text = tidy(text)
    if not text.strip():
        raise InputError("the clipboard holds no text")
    content = read_structured(text) or Content(
        "CSV", [clipboard_table(text, names, decimal_mark, reading.asked.separator)]
    )
    return _traffic(content, names, [], reading)


def _names_of(network: Network) -> NodeNames:
    if len(network.nodes) < 2:
        raise InputError("traffic needs a network with at least two nodes")
    return NodeNames(network.node_by_id)


def _traffic(content: Content, names: NodeNames, notes: list[str], reading: TableReading) -> ImportedTraffic:
    value = content.value
    if isinstance(value, list):
        titles = (*TRAFFIC_SHEETS, "service")  # GNPy's
        demands = reading.first_that_fits(
            value, titles, lambda table, found: read_demands(table, names, found, reading), notes
        )
    else:
        demands = _from_network(value, names, notes)
        if not demands.amounts and isinstance(value, ParsedNetwork) and value.traffic_notes:
            raise InputError(f"this {content.format} file holds no traffic that can be used. {value.traffic_notes[0]}")
        if not demands.amounts:
            raise InputError(f"this {content.format} file holds no traffic")
    traffic = Traffic(demands.amounts)
    if not traffic:
        notes.append("Every amount is 0.")
    return ImportedTraffic(traffic, demands.unit, (*notes, *direction_notes(traffic)))


def _from_network(source: Project | ParsedNetwork, names: NodeNames, notes: list[str]) -> Demands:
    if isinstance(source, Project):
        stated = Demands(dict(source.network.traffic), source.network.unit)
        labels = {node: node for node in source.network.node_by_id}
    else:
        stated = source.demands
        labels = dict(zip(source.nodes, node_names(source), strict=True))
        notes += source.traffic_notes + stated.notes
    # Net2Plan's traffic files call the nodes "Node 0", "Node 1" and so on, and mean them by position.
    unnamed = all(re.fullmatch(r"Node \d+", label) for label in labels.values())
    if unnamed and len(labels) == len(names.ids) and not any(label in names for label in labels.values()):
        labels = dict(zip(labels, in_numeric_order(names.ids), strict=True))
        notes.append("The file does not name its nodes, so they were taken in the order of the network's.")
    matched: dict[str, str] = {}
    for key in dict.fromkeys(end for pair in stated.amounts for end in pair):
        with located(f"a demand of node {shown(labels[key])}"):
            node = names.find(labels[key])
            if node in matched:
                raise InputError(f"both it and {shown(labels[matched[node]])} match node {shown(node)}")
        matched[node] = key
    nodes = {key: node for node, key in matched.items()}
    return Demands({(nodes[a], nodes[b]): amount for (a, b), amount in stated.amounts.items()}, stated.unit)


def with_traffic(network: Network, imported: ImportedTraffic, notes: list[str], *, keep_capacity: bool) -> Network:
    """`network` with its traffic replaced. A capacity that someone chose is kept, with a note if it is far off."""
    notes += imported.notes
    chosen = bool(network.traffic or network.unit) or network.settings.lightpath_capacity != 1
    network = replace(network, traffic=imported.traffic)
    if not (keep_capacity and chosen):
        return with_fitting_capacity(replace(network, unit=imported.unit), notes)
    if imported.unit and _unit_key(imported.unit) != _unit_key(network.unit):
        ours = network.unit or "fractions of a lightpath"
        notes.append(f"The file says {imported.unit} and the network {ours}; the amounts were not converted.")
    capacity = network.settings.lightpath_capacity
    if busiest_load(network) > 2 * capacity:
        notes.append(f"This traffic is far more than lightpaths of capacity {quantity(capacity)} can carry.")
    return network


def _unit_key(unit: str) -> str:
    return re.sub(r"it|/s|ps", "", unit.lower())
