"""Whether a design still answers a network that has been edited."""

from collections import Counter
from dataclasses import fields, replace
from typing import Any

from wdmgui.design.model import Design, Flow, Lightpath, OpticalPath
from wdmgui.network.fields import optional_fields
from wdmgui.network.model import Link, Network, Node
from wdmgui.network.pins import PinnedPath
from wdmgui.network.settings import Settings

NOT_IN_QUESTION: dict[type, set[str]] = {
    Network: {"name", "description", "unit", "backdrop", "exercise", "notes", "assumptions", "map"},
    Node: {"id", "x", "y"} | {field.name for field in optional_fields(Node) if not field.in_question},
    Link: {"id"} | {field.name for field in optional_fields(Link) if not field.in_question},
    Settings: set(),
}
"""The fields that no design depends on. Any other field matters, so a new one does until it is listed here."""


def carry_over(design: Design, solved: Network, edited: Network) -> Design | None:
    """`design`, made for `solved`, in the names of `edited`; or None if the edit changed the question.

    Nodes and links are matched by their place in the list, so moving and renaming change nothing.
    """
    if not same_question(solved, edited):
        return None
    nodes = {old.id: new.id for old, new in zip(solved.nodes, edited.nodes, strict=True)}
    links = {old.id: new.id for old, new in zip(solved.links, edited.links, strict=True)}
    if all(old == new for names in (nodes, links) for old, new in names.items()):
        return design
    return _renamed(design, nodes, links)


def same_question(one: Network, other: Network) -> bool:
    """Whether the two differ only in what no design depends on, such as names, positions and descriptions."""
    if one is other:
        return True
    if len(one.traffic) != len(other.traffic) or len(one.pinned) != len(other.pinned):
        return False
    return _question(one) == _question(other) and _same_traffic(one, other)


def _same_traffic(one: Network, other: Network) -> bool:
    names = {old.id: new.id for old, new in zip(one.nodes, other.nodes, strict=True)}
    if all(old == new for old, new in names.items()):
        return one.traffic == other.traffic
    return all(other.traffic.get((names[s], names[d])) == amount for (s, d), amount in one.traffic.items())


def _fields_in_question(owner: type) -> list[str]:
    return [field.name for field in fields(owner) if field.name not in NOT_IN_QUESTION[owner]]


def _values(item: object, names: list[str]) -> dict[str, Any]:
    return {name: getattr(item, name) for name in names}


def _question(network: Network) -> dict[str, Any]:
    """The fields that matter, with each node and link called by its place in the list."""
    place = {node.id: index for index, node in enumerate(network.nodes)}
    link_place = {link.id: index for index, link in enumerate(network.links)}
    node_fields = _fields_in_question(Node)
    link_fields = _fields_in_question(Link)
    if network.settings.reach_km is None and network.settings.route_metric != "km":
        link_fields.remove("km")

    def path(pinned: PinnedPath | None) -> object:
        return pinned and (tuple(map(link_place.get, pinned.links)), pinned.wavelength, pinned.wavelengths)

    question = _values(network, _fields_in_question(Network))
    del question["traffic"]  # it can be large, so `_same_traffic` compares it without a copy
    return question | {
        "settings": _values(network.settings, _fields_in_question(Settings)),
        "nodes": [_values(node, node_fields) for node in network.nodes],
        "links": [_values(link, link_fields) | {"a": place[link.a], "b": place[link.b]} for link in network.links],
        "pinned": Counter((place[p.source], place[p.target], path(p.primary), path(p.backup)) for p in network.pinned),
        "forbidden": {(place[source], place[target]) for source, target in network.forbidden},
    }


def _renamed(design: Design, nodes: dict[str, str], links: dict[str, str]) -> Design:
    def path(old: OpticalPath) -> OpticalPath:
        return replace(old, links=tuple(links[link] for link in old.links))

    bottleneck = design.bottleneck
    if bottleneck:
        bottleneck = replace(
            bottleneck,
            sources=tuple(nodes[node] for node in bottleneck.sources),
            targets=tuple(nodes[node] for node in bottleneck.targets),
            links=tuple(links[link] for link in bottleneck.links),
        )
    return replace(
        design,
        lightpaths=tuple(
            Lightpath(p.id, nodes[p.source], nodes[p.target], path(p.primary), path(p.backup) if p.backup else None)
            for p in design.lightpaths
        ),
        flows=tuple(Flow(nodes[f.source], nodes[f.target], f.amount, f.lightpaths) for f in design.flows),
        unserved=tuple((nodes[source], nodes[target]) for source, target in design.unserved),
        bottleneck=bottleneck,
    )
