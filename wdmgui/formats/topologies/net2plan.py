"""Net2Plan's .n2p files: the layered layout of versions 2 to 6, and the older one that counts nodes by position."""

import re

from wdmgui.formats.importing.model import Coordinates, Direction, ParsedLink, ParsedNetwork, ParsedNode, point_of
from wdmgui.formats.parsing.names import clean
from wdmgui.formats.parsing.numbers import stated_amount, stated_number
from wdmgui.formats.parsing.tree import Element, read_each
from wdmgui.network.checks import shown
from wdmgui.network.phrases import counted, listed

_ANYCAST = re.compile(r"anycast[ _]?(?:origin|destination)\W*", re.IGNORECASE)
_ENDS = ("originNodeId", "destinationNodeId")


def is_net2plan(root: Element) -> bool:
    if root.tag != "network" or any(map(root.each, ("link", "links", "edge", "edges"))):
        return False  # Net2Plan keeps its links in a layer
    return any(map(root.each, ("node", "layer", "physicalTopology", "demandSet")))


def read_net2plan(root: Element) -> ParsedNetwork:
    parsed = ParsedNetwork(Coordinates.UNSTATED, Direction.ONE_WAY, root.get("name"), root.get("description"))
    old = bool(root.each("physicalTopology") or root.each("demandSet"))
    layer = Element("layer", {}, root.line) if old else _default_layer(root, parsed)
    parsed.demands.unit = layer.get("demandTrafficUnitsName")
    links: dict[str, ParsedLink] = {}

    def node(element: Element) -> None:
        key = str(len(parsed.nodes)) if old else element.get("id")
        point = point_of(stated_number(element.get("xCoord")), stated_number(element.get("yCoord")))
        parsed.add_node(key, ParsedNode(element.get("name"), point))

    def link(element: Element) -> None:
        key = str(len(parsed.links)) if old else element.get("id")
        ends = parsed.ends(element.get("originNodeId"), element.get("destinationNodeId"), "link")
        length = element.get("lengthInKm") or element.get("linkLengthInKm")
        twin = element.get("bidirectionalPairId")
        cable = frozenset((key, twin)) if twin not in ("", "-1") else None
        links[key] = ParsedLink(*ends, stated_amount(length, "the length") if length else None, cable=cable)
        parsed.links.append(links[key])

    def demand(element: Element) -> None:
        ends = element.get("ingressNodeId"), element.get("egressNodeId")
        if not nodes:  # an old traffic file has nothing but demands
            for number in range(len(parsed.nodes), 1 + max(int(stated_number(end) or 0) for end in ends)):
                parsed.add_node(str(number), ParsedNode(f"Node {number}"))
        amount = element.get("offeredTraffic") or element.get("offeredTrafficInErlangs") or None
        parsed.demands.add(*parsed.ends(*ends, "demand"), stated_amount(amount, "the offered traffic"))

    nodes = root.each("physicalTopology", "node") if old else root.each("node")
    read_each(nodes, node)
    read_each(root.each("physicalTopology", "link") + layer.each("link"), link)
    read_each(root.each("demandSet", "demandEntry") + root.each("demandSet", "demand") + layer.each("demand"), demand)
    _drop_anycast_nodes(parsed)
    if not any(link.km for link in parsed.links):  # 0 is Net2Plan's length for a link that was given none
        for each in parsed.links:
            each.km = None
    if multicast := layer.each("multicastDemand"):
        parsed.traffic_notes.append(f"Dropped {counted(len(multicast), 'multicast demand')}.")
    _add_risk_groups(root, layer.get("id"), links, parsed)
    return parsed


def _drop_anycast_nodes(parsed: ParsedNetwork) -> None:
    """Net2Plan models service chains with two virtual nodes, linked to every real one by cables that do not exist."""
    virtual = {key for key, node in parsed.nodes.items() if _ANYCAST.fullmatch(node.name)}
    if not virtual:
        return
    links = [link for link in parsed.links if virtual.isdisjoint((link.a, link.b))]
    amounts = {pair: amount for pair, amount in parsed.demands.amounts.items() if virtual.isdisjoint(pair)}
    dropped = counted(len(parsed.links) - len(links), "link")
    parsed.notes.append(f"Dropped Net2Plan's virtual anycast nodes and their {dropped}.")
    if lost := len(parsed.demands.amounts) - len(amounts):
        parsed.traffic_notes.append(f"Dropped {counted(lost, 'anycast demand')}, with no fixed ends.")
    parsed.nodes = {key: node for key, node in parsed.nodes.items() if key not in virtual}
    parsed.links = links
    parsed.demands.amounts = amounts


def _default_layer(root: Element, parsed: ParsedNetwork) -> Element:
    layers = root.each("layer") or [Element("layer", {}, root.line)]
    chosen = next((layer for layer in layers if layer.get("isDefaultLayer").lower() == "true"), layers[0])
    virtual = {node.get("id") for node in root.each("node") if _ANYCAST.fullmatch(node.get("name"))}

    def has_cables(layer: Element) -> bool:
        return any(virtual.isdisjoint(map(link.get, _ENDS)) for link in layer.each("link"))

    which = "the default layer"
    fibres = next(filter(has_cables, layers), None)
    if virtual and fibres and not has_cables(chosen):
        chosen = fibres
        which = "the layer of fibres"
    if len(layers) > 1:
        names = {layer: shown(layer.get("name") or layer.get("id")) for layer in layers}
        others = listed([name for layer, name in names.items() if layer is not chosen])
        parsed.notes.append(f"Read {which}, {names[chosen]}, and left out {others}.")
    return chosen


def _add_risk_groups(root: Element, layer_id: str, links: dict[str, ParsedLink], parsed: ParsedNetwork) -> None:
    groups_of: dict[str, list[str]] = {}
    names: set[str] = set()
    with_nodes = 0
    for number, group in enumerate(root.each("srg") + root.each("srgInfo", "srg"), 1):
        members = group.get("links").split()
        for child in group.each("link") + group.each("linkEntry"):
            if child.get("layerId") in ("", layer_id):
                members.append(child.get("linkId") or child.get("id"))
        if group.get("nodes") or group.each("node") or group.each("nodeEntry"):
            with_nodes += 1
        name = clean(group.get("name"))
        name = name if name and name not in names else f"SRG {number}"
        for key in members:
            if key in links:
                names.add(name)
                groups_of.setdefault(key, []).append(name)
    for key, groups in groups_of.items():
        links[key].risk_groups = tuple(groups)
    if names:
        parsed.notes.append(f"Read {counted(len(names), 'risk group')}.")
    if with_nodes:
        parsed.notes.append(f"Left the nodes out of {counted(with_nodes, 'risk group')}: only links can be in one.")
