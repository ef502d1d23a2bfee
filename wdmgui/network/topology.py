"""What the links connect: reachability, islands, bridges and rings."""

from collections import defaultdict
from collections.abc import Set

from wdmgui.network.model import Fibre, Link, Network
from wdmgui.network.traffic import Pair


class Reach:
    """Who can reach whom while the fibres `dark` are out. Each source is searched once, when first asked about."""

    def __init__(self, network: Network, dark: Set[Fibre] = frozenset()) -> None:
        self._onward: dict[str, list[str]] = {node.id: [] for node in network.nodes}
        for link in network.links:
            for fibre in link.fibres:
                if fibre not in dark:
                    self._onward[fibre[1]].append(link.other_end(fibre[1]))
        self._two_way = all(fibre in dark for link, _ in dark for fibre in network.link_by_id[link].fibres)
        self._found: dict[str, frozenset[str]] = {}

    def of(self, source: str) -> frozenset[str]:
        """The nodes that `source` reaches, itself included."""
        if source not in self._found:
            seen = {source}
            frontier = [source]
            for node in frontier:
                for neighbour in self._onward[node]:
                    if neighbour not in seen:
                        seen.add(neighbour)
                        frontier.append(neighbour)
            self._found.update(dict.fromkeys(seen if self._two_way else [source], frozenset(seen)))
        return self._found[source]


def islands(network: Network) -> list[frozenset[str]]:
    """The connected parts, largest first."""
    reach = Reach(network)
    return sorted(dict.fromkeys(reach.of(node.id) for node in network.nodes), key=len, reverse=True)


def demands_between_islands(network: Network) -> list[Pair]:
    reach = Reach(network)
    return [(source, target) for source, target in network.traffic if target not in reach.of(source)]


def bridges(network: Network) -> list[str]:
    """The links whose cut splits the network."""
    import networkx as nx  # a tenth of a second to import, which most commands never need

    graph = nx.MultiGraph((link.a, link.b) for link in network.links)
    ends = {frozenset(edge) for edge in nx.bridges(graph)}
    return [link.id for link in network.links if frozenset((link.a, link.b)) in ends]


def rings(network: Network) -> list[list[str]]:
    """The largest sets of links, bridges apart, in which the cut of any two splits the network.

    Each link outside a spanning tree closes one cycle. Two links split the network if they lie on the same cycles.
    """
    cycles = dict.fromkeys(network.link_by_id, 0)
    incident: dict[str, list[Link]] = {node.id: [] for node in network.nodes}
    for link in network.links:
        incident[link.a].append(link)
        incident[link.b].append(link)
    to_root: dict[str, frozenset[str]] = {}
    for root in incident:
        frontier = [] if root in to_root else [root]
        to_root.setdefault(root, frozenset())
        for node in frontier:
            for link in incident[node]:
                other = link.other_end(node)
                if other not in to_root:
                    to_root[other] = to_root[node] | {link.id}
                    frontier.append(other)
    for i, link in enumerate(network.links):
        for on_cycle in to_root[link.a] ^ to_root[link.b] ^ {link.id}:
            cycles[on_cycle] |= 1 << i
    alike = defaultdict(list)
    for link_id, mask in cycles.items():
        alike[mask].append(link_id)
    return [links for mask, links in alike.items() if mask and len(links) > 1]


def cut_nodes(network: Network) -> list[str]:
    """The nodes whose failure separates two others."""
    import networkx as nx

    found = set(nx.articulation_points(nx.Graph((link.a, link.b) for link in network.links)))
    return [node for node in network.node_by_id if node in found]
