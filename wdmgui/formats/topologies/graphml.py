"""GraphML: reading what the Topology Zoo, networkx, yEd and Gephi write, and writing our topologies."""

import io
import json
from collections import defaultdict

from wdmgui.design.model import Design
from wdmgui.formats.importing.model import ParsedNetwork
from wdmgui.formats.parsing.field_text import field_text
from wdmgui.formats.parsing.tree import Element, read_each
from wdmgui.formats.topologies.attributes import GraphReader
from wdmgui.formats.topologies.graphs import logical_graph, physical_graph
from wdmgui.network.checks import InputError
from wdmgui.network.fields import stated_fields
from wdmgui.network.model import Network
from wdmgui.network.phrases import counted

_MOST_DEFAULTS = 100


class _Keys:
    """The <key> declarations, which map the ids of <data> elements to attribute names and defaults."""

    def __init__(self, root: Element) -> None:
        self.names: dict[tuple[str, str], str] = {}
        self._defaults: dict[str, dict[str, str]] = defaultdict(dict)
        for key in root.each("key"):
            name = (key.get("attr.name") or key.get("id")).lower()
            default = key.text_of("default")
            for tag in ("graph", "node", "edge"):
                if key.get("for") in (tag, "all", ""):
                    self.names[tag, key.get("id")] = name
                    if default and len(self._defaults[tag]) < _MOST_DEFAULTS:
                        self._defaults[tag][name] = default

    def values(self, element: Element) -> dict[str, str]:
        values = dict(self._defaults[element.tag])
        for data in element.each("data"):
            if not data.children:
                values[self.names.get((element.tag, data.get("key")), data.get("key").lower())] = data.text
            elif element.tag == "node":
                values = _drawn(data) | values
        return values


def _drawn(data: Element) -> dict[str, str]:
    """The label and the centre of a node as yEd draws it."""
    values: dict[str, str] = {}
    for part in data.descendants():
        text = part.text or part.get("Text")
        if part.tag in ("NodeLabel", "Label", "Label.Text") and text:
            values.setdefault("label", text)
        elif part.tag in ("Geometry", "RectD") and "x" not in values:
            box = {key.lower(): value for key, value in part.attributes.items()}
            try:
                for axis, size in (("x", "width"), ("y", "height")):
                    values[axis] = repr(float(box[axis]) + float(box.get(size, 0)) / 2)
            except (KeyError, ValueError):
                continue
    return values


def read_graphml(root: Element) -> ParsedNetwork:
    graphs = root.each("graph")
    if not graphs:
        raise InputError("there is no <graph> in the file")
    keys = _Keys(root)
    parts = _flattened(graphs[0])
    edges = parts["edge"]
    directed_by_default = graphs[0].get("edgedefault") == "directed"

    def is_directed(edge: Element) -> bool:
        if stated := edge.get("directed"):
            return stated in ("true", "1")
        return directed_by_default

    from_gephi = {"r", "g", "b", "size"} <= set(keys.names.values())
    reader = GraphReader(keys.values(graphs[0]), any(map(is_directed, edges)), y_upward=from_gephi)
    linked = {edge.get(end) for edge in edges for end in ("source", "target")}
    nodes = [node for node in parts["node"] if not _is_unlinked_group(node, linked)]
    read_each(nodes, lambda node: reader.add_node(node.get("id"), keys.values(node)))
    read_each(
        edges,
        lambda edge: reader.add_edge(edge.get("source"), edge.get("target"), keys.values(edge), not is_directed(edge)),
    )
    result = reader.finished(len(graphs))
    if groups := len(parts["node"]) - len(nodes):
        result.notes.append(f"Dropped {counted(groups, 'group')} and kept the nodes inside.")
    if parts["hyperedge"]:
        result.notes.append(f"Dropped {counted(len(parts['hyperedge']), 'hyperedge')}: a link has just two ends.")
    return result


def _is_unlinked_group(node: Element, linked: set[str]) -> bool:
    """A node with a graph inside is only a frame round other nodes, unless an edge ends at it."""
    return bool(node.each("graph")) and node.get("id") not in linked


def _flattened(graph: Element) -> dict[str, list[Element]]:
    """By tag, the parts of a graph and of the graphs inside its nodes."""
    parts: dict[str, list[Element]] = defaultdict(list)
    graphs = [graph]
    for outer in graphs:
        for child in outer.children:
            parts[child.tag].append(child)
            if child.tag == "node":
                graphs += child.each("graph")
    return parts


def write_graphml(network: Network, logical: Design | None = None) -> bytes:
    """The nodes and links or, given a design, the nodes and lightpaths."""
    import networkx as nx

    graph = logical_graph(network, logical) if logical else physical_graph(network)
    graph.graph["settings"] = json.dumps(graph.graph["settings"])
    for node in network.nodes:
        values = graph.nodes[node.id]
        values["label"] = node.id
        # A limit may be a number, a list or none at all, and a GraphML attribute has one type.
        limits = {field: value for field, value in stated_fields(node).items() if field.setting}
        values |= {field.name: field_text(field, value) for field, value in limits.items()}
    for *_, values in graph.edges(data=True):
        # GraphML has no lists. No name holds a line break, so line breaks separate the items.
        values.update({key: "\n".join(value) for key, value in values.items() if isinstance(value, list)})
    buffer = io.BytesIO()
    nx.write_graphml_xml(graph, buffer)
    return buffer.getvalue()
