"""Networks as networkx graphs, and back."""

from collections.abc import Mapping
from dataclasses import asdict, replace
from typing import TYPE_CHECKING, Any

from wdmgui.design.model import Design
from wdmgui.design.pin_matching import match_pins
from wdmgui.formats.importing.assembly import assemble
from wdmgui.formats.importing.capacity import with_fitting_capacity
from wdmgui.formats.topologies.attributes import CREATOR, GraphReader
from wdmgui.network.checks import InputError, located, shown
from wdmgui.network.fields import ValueKind, stated_fields
from wdmgui.network.model import Exercise, Link, Network, Node, Note, is_router
from wdmgui.network.pins import Pin
from wdmgui.network.settings import Settings
from wdmgui.network.traffic import Traffic

if TYPE_CHECKING:
    import networkx as nx

_BY_HAND = {"pinned": Pin, "forbidden": tuple, "notes": Note}


def to_networkx(network: Network) -> "nx.MultiGraph":
    """The network as a MultiGraph, which `from_networkx` turns back into it, all but its backdrop.

    A node has `x` and `y`, `pos` for `networkx.draw`, and whichever optional fields of `Node` it states, such as
    `lon` or `converter`. An edge's key is the link's id, and it has the optional fields that the link states, such as
    `km`. `graph.graph` has `name`, `description`, `unit`, `settings`, `traffic` by (source, destination),
    and whichever of `pinned`, `forbidden`, `exercise` and `notes` the network has.
    """
    graph = physical_graph(network)
    graph.graph["traffic"] = dict(network.traffic)
    graph.graph["links"] = {link.id: link.a for link in network.links}  # a graph forgets their order and first ends
    graph.graph |= {key: getattr(network, key) for key in (*_BY_HAND, "exercise") if getattr(network, key)}
    for node in network.nodes:
        graph.nodes[node.id]["pos"] = (node.x, -node.y)
    return graph


def from_networkx(graph: "nx.Graph") -> Network:
    """A network from any networkx graph, read like a GML file: see `to_networkx` for the attributes that count.

    Nodes are named by `label`, or else `str(node)`. In a directed graph, an edge and its reverse are one link.
    Raises InputError for an attribute that is not valid.
    """
    if not all(hasattr(graph, name) for name in ("graph", "nodes", "edges", "is_directed")):
        raise InputError(f"expected a networkx graph, not {shown(graph)}")
    reader = GraphReader(_lowered(graph.graph), graph.is_directed(), strict=True)
    keys = {node: str(index) for index, node in enumerate(graph.nodes)}
    for node, values in graph.nodes(data=True):
        with located(f"node {shown(node)}"):
            reader.add_node(keys[node], {"name": str(node)} | _lowered(values))
    for a, b, values in _edges_in_order(graph):
        with located(f"edge {shown(a)} to {shown(b)}"):
            reader.add_edge(keys[a], keys[b], _lowered(values))
    network = assemble(reader.finished()) if keys else Network(name=str(graph.graph.get("name", "")))
    return _with_details(network, graph)


def _edges_in_order(graph: "nx.Graph") -> list[tuple[Any, Any, Any]]:
    """The edges in the order, and from the ends, that `to_networkx` noted."""
    first_ends = graph.graph.get("links") if graph.graph.get("creator") == CREATOR else None
    if not first_ends:
        return list(graph.edges(data=True))
    order = {link: index for index, link in enumerate(first_ends)}
    edges = sorted(graph.edges(data=True), key=lambda edge: order.get(edge[2].get("label"), len(order)))
    return [(b, a, values) if first_ends.get(values.get("label")) == b else (a, b, values) for a, b, values in edges]


def _lowered(values: Mapping[Any, Any]) -> dict[str, Any]:
    return {str(key).lower(): value for key, value in values.items()}


def _with_details(network: Network, graph: "nx.Graph") -> Network:
    ids = dict(zip(graph.nodes, network.node_by_id, strict=True))
    stated = graph.graph.get("settings", {})
    traffic = graph.graph.get("traffic", {})
    if not isinstance(stated, Mapping) or not isinstance(traffic, Mapping):
        raise InputError("the graph's settings and traffic must be dictionaries")
    for node in Traffic(traffic).nodes - ids.keys():
        raise InputError(f"traffic: there is no node {shown(node)}")
    network = replace(
        network,
        settings=Settings(**stated),
        traffic=Traffic(((ids[source], ids[target]), amount) for (source, target), amount in traffic.items() if amount),
        **{key: graph.graph[key] for key in ("description", "unit") if isinstance(graph.graph.get(key), str)},
        **_by_hand(graph.graph),
    )
    return network if "lightpath_capacity" in stated else with_fitting_capacity(network, [])


def _by_hand(values: Mapping[str, Any]) -> dict[str, Any]:
    """What `to_networkx` put there. Another program's attribute of the same name is not ours to read."""
    found: dict[str, Any] = {}
    for key, kind in _BY_HAND.items():
        items = values.get(key)
        if isinstance(items, tuple | list) and all(isinstance(item, kind) for item in items):
            found[key] = items
    if isinstance(values.get("exercise"), Exercise):
        found["exercise"] = values["exercise"]
    return found


def physical_graph(network: Network) -> "nx.MultiGraph":
    import networkx as nx

    graph = _with_nodes(nx.MultiGraph(), network)
    for link in network.links:
        graph.add_edge(link.a, link.b, key=link.id, label=link.id, **attributes_of(link))
    return graph


def logical_graph(network: Network, design: Design) -> "nx.DiGraph":
    import networkx as nx

    parallel = len({(p.source, p.target) for p in design.lightpaths}) < len(design.lightpaths)
    graph = _with_nodes(nx.MultiDiGraph() if parallel else nx.DiGraph(), network)
    pinned = match_pins(network.pinned, design.lightpaths)
    for lightpath in design.lightpaths:
        load = design.loads[lightpath.id]
        values: dict[str, Any] = {"lightpath": lightpath.id, "load": load}
        values["utilisation"] = load / network.settings.lightpath_capacity
        for role, path in (("primary", lightpath.primary), ("backup", lightpath.backup)):
            if path:
                values |= {f"{role}_links": list(path.links), f"{role}_wavelength": path.wavelength}
                if path.wavelengths:
                    values[f"{role}_wavelengths"] = list(map(str, path.wavelengths))
        if lightpath.id in pinned:
            values["pinned"] = True
        if parallel:
            values["key"] = lightpath.id
        graph.add_edge(lightpath.source, lightpath.target, **values)
    return graph


def _with_nodes(graph: Any, network: Network) -> Any:
    graph.graph |= {"creator": CREATOR, "name": network.name, "description": network.description}
    graph.graph |= {"unit": network.unit, "settings": asdict(network.settings)}
    for node in network.nodes:
        graph.add_node(node.id, x=node.x, y=node.y, **attributes_of(node))
        if is_router(network, node.id):
            graph.nodes[node.id]["router"] = True
    return graph


def attributes_of(item: Node | Link) -> dict[str, Any]:
    """The optional fields that a node or a link states. Names are in a list, as is usual in networkx."""
    return {
        field.name: list(value) if field.kind is ValueKind.NAMES else value
        for field, value in stated_fields(item).items()
    }
