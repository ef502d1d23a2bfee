"""Ready-made networks to start from. None has a bridge, and their nodes are named 1, 2, 3 and so on."""

import math
import random
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from itertools import chain, combinations

from wdmgui.network import checks
from wdmgui.network.geometry.layouts import Point, on_circle
from wdmgui.network.geometry.triangulation import delaunay_triangles
from wdmgui.network.model import Link, Network, Node

_SPACING = 180.0
Edge = tuple[int, int]


def ring(nodes: int) -> Network:
    checks.whole(nodes, "the number of nodes", 3)
    return _network(f"Ring of {nodes}", _circle(nodes), [(i, (i + 1) % nodes) for i in range(nodes)])


def full_mesh(nodes: int) -> Network:
    checks.whole(nodes, "the number of nodes", 3)
    return _network(f"Full mesh of {nodes}", _circle(nodes), combinations(range(nodes), 2))


def grid(rows: int, columns: int) -> Network:
    count = checks.whole(rows, "the number of rows", 2) * checks.whole(columns, "the number of columns", 2)
    points = [(i % columns * _SPACING, i // columns * _SPACING) for i in range(count)]
    across = [(i, i + 1) for i in range(count) if (i + 1) % columns]
    down = [(i, i + columns) for i in range(count - columns)]
    return _network(f"Grid of {rows} × {columns}", points, sorted(across + down))


def random_mesh(nodes: int, mean_degree: float = 3.0, seed: int = 0) -> Network:
    """Scattered nodes with short links that never cross, as near to `mean_degree` links a node as that allows.

    It starts from the Delaunay triangulation and drops long links between busy nodes. Where no links cross,
    dropping a link makes a bridge exactly where the two faces beside it share another link.
    """
    checks.whole(nodes, "the number of nodes", 3)
    points = _scattered(nodes, random.Random(seed))
    triangles = delaunay_triangles([(round(10 * x), round(10 * y)) for x, y in points])
    outside = len(triangles)
    beside: dict[Edge, set[int]] = defaultdict(set)
    for face, corners in enumerate(triangles):
        for a, b in combinations(corners, 2):
            beside[a, b].add(face)
    beside = {edge: faces if len(faces) == 2 else faces | {outside} for edge, faces in beside.items()}
    degree = Counter(chain.from_iterable(beside))
    untried = {edge: math.dist(points[edge[0]], points[edge[1]]) for edge in beside}
    while untried and len(beside) > round(nodes * mean_degree / 2):
        edge = max(untried, key=lambda edge: untried[edge] * (degree[edge[0]] + degree[edge[1]]))
        del untried[edge]
        faces = beside[edge]
        if list(beside.values()).count(faces) == 1:
            del beside[edge]
            degree.subtract(edge)
            for others in beside.values():
                if min(faces) in others:
                    others.remove(min(faces))
                    others.add(max(faces))
    return _network(f"Random mesh of {nodes}", points, sorted(beside))


def _scattered(count: int, chance: random.Random) -> list[Point]:
    """Random but evenly spread: each point is the loneliest of several tries. Ordered from left to right."""
    side = _SPACING * math.sqrt(count)
    points: list[Point] = []
    for _ in range(count):
        tries = [(round(chance.uniform(0, 1.3 * side), 1), round(chance.uniform(0, 0.8 * side), 1)) for _ in range(15)]
        points.append(max(tries, key=lambda point: min((math.dist(point, other) for other in points), default=0)))
    return sorted(points)


def _circle(count: int) -> list[Point]:
    return list(on_circle([str(place) for place in range(count)]).values())


def _network(name: str, points: Sequence[Point], edges: Iterable[Edge]) -> Network:
    nodes = tuple(Node(str(number), x, y) for number, (x, y) in enumerate(points, 1))
    return Network(nodes, tuple(Link(f"{a + 1}-{b + 1}", str(a + 1), str(b + 1)) for a, b in edges), name=name)
