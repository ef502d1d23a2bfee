"""Whether a design still answers a network that has been edited."""

from collections import Counter
from dataclasses import replace

from wdmgui.design.model import Design, Flow, Lightpath, OpticalPath
from wdmgui.network.model import Network
from wdmgui.network.pins import PinnedPath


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
    """Whether the two differ at most in names, positions and descriptions."""
    if one is other:
        return True
    sizes = [(len(network.traffic), len(network.pinned)) for network in (one, other)]
    if one.settings != other.settings or sizes[0] != sizes[1] or _shape(one) != _shape(other):
        return False
    names = {old.id: new.id for old, new in zip(one.nodes, other.nodes, strict=True)}
    if all(old == new for old, new in names.items()):
        return one.traffic == other.traffic
    return all(other.traffic.get((names[s], names[d])) == amount for (s, d), amount in one.traffic.items())


def _shape(network: Network) -> object:
    place = {node.id: index for index, node in enumerate(network.nodes)}
    lengths_matter = network.settings.reach_km is not None or network.settings.route_metric == "km"
    link_place = {link.id: index for index, link in enumerate(network.links)}

    def path(pinned: PinnedPath | None) -> object:
        return pinned and (tuple(map(link_place.get, pinned.links)), pinned.wavelength, pinned.wavelengths)

    return (
        Counter((place[p.source], place[p.target], path(p.primary), path(p.backup)) for p in network.pinned),
        {(place[source], place[target]) for source, target in network.forbidden},
        [(node.max_degree, node.transmitters, node.receivers, node.converter) for node in network.nodes],
        [(place[link.a], place[link.b], link.risk_groups, lengths_matter and link.km) for link in network.links],
    )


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
