"""The few short links that join islands and remove bridges, and lengths for links that have none."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from statistics import median

import networkx as nx
import numpy as np

from wdmgui.network.edits import unused_name
from wdmgui.network.geometry.layouts import great_circle_km
from wdmgui.network.model import Link, Network
from wdmgui.network.topology import bridges, islands
from wdmgui.network.traffic import Pair

_CANDIDATES = 12
_CLEARANCE = 20.0  # a link that passes this near another node looks as if it ended there


def links_to_join_islands(network: Network) -> list[Pair]:
    """One link fewer than there are islands: the shortest set on the canvas (Prim's algorithm)."""
    parts, points = islands(network), _CanvasPoints(network)
    part_of = {node: part for part in parts for node in part}
    joined = np.zeros(len(points.names), bool)
    nearest = np.zeros(len(points.names), int)
    distance = np.full(len(points.names), np.inf)
    pairs: list[Pair] = []
    newest = parts[0] if parts else frozenset()
    while len(pairs) < len(parts) - 1:
        for node in sorted(points.index[name] for name in newest):
            joined[node] = True
            from_here = points.distances(node)
            nearest[from_here < distance] = node
            distance = np.minimum(distance, from_here)
        outside = int(np.where(joined, np.inf, distance).argmin())
        pairs.append(points.pair(nearest[outside], outside))
        newest = part_of[points.names[outside]]
    return pairs


def links_to_remove_bridges(network: Network) -> list[Pair]:
    """Links after which no island has a bridge. Greedy, so few and short, but not proved the fewest.

    The parts between bridges form a tree. Each round joins a leaf of it to the node that closes the most bridges
    for the length, and merges the parts along that cycle.
    """
    points, weak = _CanvasPoints(network), set(bridges(network))
    ends = {link.id: (points.index[link.a], points.index[link.b]) for link in network.links}
    solid = nx.empty_graph(len(points.names))
    solid.add_edges_from(pair for link, pair in ends.items() if link not in weak)
    part = np.zeros(len(points.names), int)
    for number, members in enumerate(nx.connected_components(solid)):
        part[list(members)] = number
    tree = nx.Graph((int(part[a]), int(part[b])) for link, (a, b) in ends.items() if link in weak)
    linked = set(map(frozenset, ends.values()))
    usual_length = median(points.length(*pair) for pair in ends.values()) + 1 if ends else 1.0

    def penalty(pair: tuple[int, int]) -> int:
        """A second link beside a bridge, or one through a node, is a last resort."""
        if frozenset(pair) in linked:
            return 8
        return 2 if points.obstructed(*pair) else 1

    pairs = []
    while leaves := [member for member, degree in tree.degree if degree == 1]:
        leaf = min(leaves, key=np.bincount(part).__getitem__)
        depth = nx.single_source_shortest_path_length(tree, leaf)
        gain = np.zeros(len(part))
        gain[list(depth)] = np.sqrt(list(depth.values()))
        gain[leaves] *= 2  # a link between two leaves saves a link
        members = np.flatnonzero(part == leaf).tolist()
        scores = gain[part] / (np.array([points.distances(node) for node in members]) + usual_length)
        rows, targets = np.unravel_index(np.argsort(-scores, axis=None, kind="stable")[:_CANDIDATES], scores.shape)
        score = {(members[r], int(t)): scores[r, t] for r, t in zip(rows, targets, strict=True)}
        a, b = max(score, key=lambda pair: score[pair] / penalty(pair))
        pairs.append(points.pair(a, b))
        cycle = nx.shortest_path(tree, leaf, int(part[b]))
        beside = {other for member in cycle for other in tree[member]}.difference(cycle)
        tree.remove_nodes_from(cycle)
        tree.add_edges_from((leaf, other) for other in sorted(beside))
        part[np.isin(part, cycle)] = leaf
    return pairs


def with_links(network: Network, pairs: Iterable[Pair]) -> Network:
    """The new links come last. If every old link has a length, they get an estimated one."""
    taken = set(network.link_by_id)
    added = []
    for a, b in pairs:
        added.append(Link(unused_name(f"{a}-{b}", taken), a, b))
        taken.add(added[-1].id)
    if network.links and all(link.km is not None for link in network.links):
        added = _estimated(network, added)
    return replace(network, links=(*network.links, *added))


def with_estimated_lengths(network: Network) -> Network:
    """Lengths from longitude and latitude, or else from the canvas at the scale of the links that have one."""
    return replace(network, links=tuple(_estimated(network, network.links)))


def estimated_km(network: Network) -> Callable[[str, str], float]:
    """The length of a new link between two nodes: from longitude and latitude, or else from the canvas."""

    def on_canvas(a: str, b: str) -> float:
        one, other = network.node_by_id[a], network.node_by_id[b]
        return math.dist((one.x, one.y), (other.x, other.y))

    def on_earth(a: str, b: str) -> float | None:
        one, other = network.node_by_id[a], network.node_by_id[b]
        if one.lon is None or one.lat is None or other.lon is None or other.lat is None:
            return None
        route_factor = network.map.route_factor if network.map else 1
        return round(route_factor * great_circle_km((one.lon, one.lat), (other.lon, other.lat)), 1)

    scales = []
    for link in network.links:
        km = on_earth(link.a, link.b) if link.km is None else link.km
        if km and on_canvas(link.a, link.b):
            scales.append(km / on_canvas(link.a, link.b))
    km_per_pixel = median(scales) if scales else 1.0

    def estimate(a: str, b: str) -> float:
        km = on_earth(a, b)
        return float(f"{km_per_pixel * on_canvas(a, b):.3g}") if km is None else km

    return estimate


def _estimated(network: Network, links: Sequence[Link]) -> list[Link]:
    estimate = estimated_km(network)
    return [
        replace(link, km=estimate(link.a, link.b), km_is_estimate=True) if link.km is None else link for link in links
    ]


class _CanvasPoints:
    """The canvas as complex numbers, with nodes counted by their place in the list."""

    def __init__(self, network: Network) -> None:
        self.names = list(network.node_by_id)
        self.index = {name: place for place, name in enumerate(self.names)}
        self._points = np.array([complex(node.x, node.y) for node in network.nodes])

    def pair(self, a: int, b: int) -> Pair:
        return self.names[min(a, b)], self.names[max(a, b)]

    def distances(self, node: int) -> np.ndarray:
        return np.abs(self._points - self._points[node])

    def length(self, a: int, b: int) -> float:
        return float(abs(self._points[a] - self._points[b]))

    def obstructed(self, a: int, b: int) -> bool:
        length = self.length(a, b)
        turned = (self._points - self._points[a]) * (self._points[b] - self._points[a]).conjugate() / (length or 1)
        return bool(((turned.real > 1) & (turned.real < length - 1) & (abs(turned.imag) < _CLEARANCE)).any())
