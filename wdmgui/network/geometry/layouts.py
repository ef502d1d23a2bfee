"""Where nodes go on the canvas: on a map, on a circle, or by their links."""

import cmath
import math
from collections import Counter, defaultdict, deque
from collections.abc import Iterable, Mapping, Sequence
from itertools import accumulate, pairwise, product
from statistics import fmean

from wdmgui.network.edits import move_nodes
from wdmgui.network.model import Network

Point = tuple[float, float]

_WIDTH, _HEIGHT = 1000.0, 700.0
_LINK_LENGTH = 180.0
_EARTH_RADIUS_KM = 6371.0088
_GOLDEN_ANGLE = math.pi * (3 - math.sqrt(5))


def great_circle_km(a: Point, b: Point) -> float:
    """The distance between two (longitude, latitude) points, by the haversine formula."""
    lon_a, lat_a, lon_b, lat_b = map(math.radians, (*a, *b))
    haversine = math.sin((lat_b - lat_a) / 2) ** 2
    haversine += math.cos(lat_a) * math.cos(lat_b) * math.sin((lon_b - lon_a) / 2) ** 2
    return 2 * _EARTH_RADIUS_KM * math.asin(min(1.0, math.sqrt(haversine)))


def project(lon_lat: Mapping[str, Point], links: Iterable[tuple[str, str]] = ()) -> dict[str, Point]:
    """Canvas positions, north up and about 1000 wide, true to scale at the middle latitude.

    Where the links go round the world, any edge of such a map would send one of them back across all the continents.
    The world is then seen from above the pole, in the azimuthal equidistant projection.
    """
    if not lon_lat:
        return {}
    west = western_edge(lon_lat, links)
    if west is None:
        return _fitted(_from_the_pole(lon_lat), room=1.5)
    latitudes = [lat for _, lat in lon_lat.values()]
    squeeze = max(0.1, math.cos(math.radians((min(latitudes) + max(latitudes)) / 2)))
    return _fitted({node: ((lon % 360 - west) % 360 * squeeze, -lat) for node, (lon, lat) in lon_lat.items()})


def western_edge(lon_lat: Mapping[str, Point], links: Iterable[tuple[str, str]]) -> float | None:
    """The longitude east of the widest stretch that has no node and that no link crosses, if there is one."""
    longitudes = sorted({lon % 360 for lon, _ in lon_lat.values()})
    rank = {lon: index for index, lon in enumerate(longitudes)}
    changes = [0] * (len(longitudes) + 1)  # in the number of links over the stretch west of each longitude
    for a, b in links:
        if a in lon_lat and b in lon_lat:
            low, high = sorted((lon_lat[a][0] % 360, lon_lat[b][0] % 360))
            step = 1 if high - low <= 180 else -1  # a link goes the shorter way round
            if step < 0:
                changes[0] += 1
            changes[rank[low] + 1] += step
            changes[rank[high] + 1] -= step
    stretches = zip(pairwise([longitudes[-1] - 360, *longitudes]), accumulate(changes), strict=False)
    free = [stretch for stretch, crossing in stretches if not crossing]
    if not free:
        return None
    _, east = max(free, key=_width)
    return east


def _width(stretch: tuple[float, float]) -> float:
    west, east = stretch
    return east - west


def _from_the_pole(lon_lat: Mapping[str, Point]) -> dict[str, Point]:
    """Turned so that north is up where most of the nodes are."""
    north = math.copysign(1, fmean(lat for _, lat in lon_lat.values()))
    bearings = {node: cmath.rect(1, math.radians(lon)) for node, (lon, _) in lon_lat.items()}
    middle = cmath.rect(1, cmath.phase(sum(bearings.values())))
    spots = {node: (90 - north * lat) * bearings[node] / middle for node, (_, lat) in lon_lat.items()}
    # The middle bearing is the real axis, and it runs up and down the canvas.
    return {node: (spot.imag, north * spot.real) for node, spot in spots.items()}


def place(network: Network, known: Mapping[str, Point]) -> Network:
    """Put nodes at their `known` positions and the rest near their neighbours, never two on one spot."""
    positions = {node.id: known[node.id] for node in network.nodes if node.id in known}
    if len(set(positions.values())) < min(2, len(network.nodes)):
        return force_directed(network)
    gap = _least_gap(network, positions)
    positions |= _near_neighbours(network, positions, step=2.2 * gap)
    return move_nodes(network, _spread(positions, gap))


def force_directed(network: Network) -> Network:
    """Nodes as far apart as they are in hops."""
    positions = _by_hops(network)
    room = max(1.0, math.sqrt(len(positions) / 60))
    positions = _fitted(positions, room, largest_scale=_LINK_LENGTH * 1.4)
    return move_nodes(network, _spread(positions, 50.0))


def circle(network: Network) -> Network:
    """Nodes on a circle, in whichever of a few orders makes the links shortest."""
    listed = list(network.node_by_id)
    by_hops = _by_hops(network)
    by_angle = sorted(listed, key=lambda node: math.atan2(*by_hops[node]))

    def length_of_links(positions: Mapping[str, Point]) -> int:
        return round(sum(math.dist(positions[link.a], positions[link.b]) for link in network.links) / 10)

    return move_nodes(network, min(map(on_circle, (listed, by_angle)), key=length_of_links))


def on_circle(nodes: Sequence[str]) -> dict[str, Point]:
    """Clockwise from the top. An even number of nodes is turned by half a step, to stand on a flat side."""
    radius = max(220.0, 14.0 * len(nodes))
    turn = 0.0 if len(nodes) % 2 else -0.5
    angles = {node: math.tau * (place + turn) / len(nodes) for place, node in enumerate(nodes)}
    return {node: (round(radius * (1 + math.sin(a))), round(radius * (1 - math.cos(a)))) for node, a in angles.items()}


def _by_hops(network: Network) -> dict[str, Point]:
    from wdmgui.network.geometry.stress import stress_layout  # NumPy and NetworkX are slow to import

    index = {node.id: place for place, node in enumerate(network.nodes)}
    points = stress_layout(len(index), [(index[link.a], index[link.b]) for link in network.links])
    return dict(zip(index, points, strict=True))


def _least_gap(network: Network, known: Mapping[str, Point]) -> float:
    """Small beside the map and beside its shorter links, so that a dense region keeps its shape."""
    extents = [max(axis) - min(axis) for axis in zip(*known.values(), strict=True)]
    span = max(extents, default=0.0) or _WIDTH
    placed = [link for link in network.links if link.a in known and link.b in known]
    lengths = [math.dist(known[link.a], known[link.b]) for link in placed]
    ordered = sorted(length for length in lengths if length > 0) or [span]
    lower_quartile = ordered[len(ordered) // 4]
    widest = span * min(0.035, 0.3 / math.sqrt(len(network.nodes) or 1))
    return max(widest / 4, min(widest, 0.7 * lower_quartile))


def _fitted(positions: Mapping[str, Point], room: float = 1.0, largest_scale: float = 1e12) -> dict[str, Point]:
    if not positions:
        return {}
    xs, ys = zip(*positions.values(), strict=True)
    left, top = min(xs), min(ys)
    scale = 1 / max((max(xs) - left) / _WIDTH / room, (max(ys) - top) / _HEIGHT / room, 1 / largest_scale)
    return {node: (round((x - left) * scale, 1), round((y - top) * scale, 1)) for node, (x, y) in positions.items()}


def _near_neighbours(network: Network, known: Mapping[str, Point], step: float) -> dict[str, Point]:
    """Positions for the other nodes, working outward from the known ones. Islands start in rows underneath."""
    neighbours = defaultdict(list)
    for link in network.links:
        neighbours[link.a].append(link.b)
        neighbours[link.b].append(link.a)
    positions = dict(known)
    xs, ys = [x for x, _ in known.values()], [y for _, y in known.values()]

    def grow(start: Sequence[str]) -> None:
        frontier = deque(start)
        while frontier:
            for node in neighbours[frontier.popleft()]:
                if node not in positions:
                    near = [positions[other] for other in neighbours[node] if other in positions]
                    # Off the middle, or the node would sit on the link between its neighbours.
                    angle = len(positions) * _GOLDEN_ANGLE
                    x, y = fmean(x for x, _ in near), fmean(y for _, y in near)
                    positions[node] = x + step * math.cos(angle), y + step * math.sin(angle)
                    frontier.append(node)

    grow(list(known))
    for place, node in enumerate(node.id for node in network.nodes if node.id not in positions):
        row, column = divmod(place, max(8, round((max(xs) - min(xs)) / step / 1.5)))
        positions[node] = min(xs) + 1.5 * step * column, max(ys) + 1.5 * step * (row + 1)
        grow([node])
    return {node: position for node, position in positions.items() if node not in known}


def _spread(positions: Mapping[str, Point], gap: float) -> dict[str, Point]:
    """Keep each position that is `gap` from those kept before; move the rest outward on a spiral until they are."""
    taken: dict[tuple[int, int], list[Point]] = defaultdict(list)
    result: dict[str, Point] = {}

    def cell(point: Point) -> tuple[int, int]:
        return int(point[0] // gap), int(point[1] // gap)

    def claim(node: str, point: Point) -> None:
        column, row = cell(point)
        around = product(range(column - 1, column + 2), range(row - 1, row + 2))
        if all(math.dist(point, other) >= gap for near in around for other in taken.get(near, ())):
            taken[column, row].append(point)
            result[node] = point

    for node, point in positions.items():
        claim(node, point)
    turns: Counter[tuple[int, int]] = Counter()  # a crowd shares one spiral, so the work stays linear
    digits = 2 - math.floor(math.log10(gap))
    for node, (x, y) in positions.items():
        while node not in result:
            turns[cell((x, y))] += 1
            turn = turns[cell((x, y))]
            radius, angle = 0.4 * gap * math.sqrt(turn), turn * _GOLDEN_ANGLE
            claim(node, (round(x + radius * math.cos(angle), digits), round(y + radius * math.sin(angle), digits)))
    return result
