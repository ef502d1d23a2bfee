"""Where nodes and links lie on the screen."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from statistics import median

from wdmgui.gui.drawing.camera import Camera
from wdmgui.gui.drawing.shapes import Disc, Kind, Line, Point, Rect, clamp, unit
from wdmgui.gui.drawing.style import CanvasStyle
from wdmgui.network.model import Link, Network, Node

NAME_INSIDE = 3
"""A name up to this long is written inside its node."""
_LEAST_RADIUS, _DISC_GAP = 2.5, 1.5
_MOST_NEIGHBOURS = 40  # keeps a heap of 2,000 nodes quick to draw


@dataclass(slots=True)
class LinkAxis:
    """The centre line of a link, from its end `a` to its end `b`. Parallel links lie `shift` to the right of that."""

    link: Link
    a: Point
    b: Point
    shift: float = 0.0
    spacing: float = float("inf")
    """How far away the next parallel link is."""

    @property
    def length(self) -> float:
        return abs(self.b - self.a)

    @property
    def direction(self) -> Point:
        return unit(self.b - self.a)

    @property
    def bend(self) -> float:
        """How far from each node a parallel link takes to reach its own line."""
        return min(2.2 * abs(self.shift), 0.3 * self.length)

    def at(self, t: float) -> Point:
        return self.a + (self.b - self.a) * t + self.direction * 1j * self.shift

    def near_middle(self) -> list[Point]:
        """Places for a mark or a label, best first."""
        return [self.at(t) for t in (0.5, 0.4, 0.6, 0.3, 0.7)]

    def leaving(self, node: str) -> tuple[Point, Point]:
        """The start and the direction of the fibre that leaves `node`."""
        if node == self.link.a:
            return self.at(0), self.direction
        return self.at(1), -self.direction

    def lines(self, colour: str, width: float, kind: Kind = "", opacity: float = 1.0) -> list[Line[str]]:
        pieces: list[tuple[Point, ...]] = [(self.a, self.b)]
        if self.shift:
            t = self.bend / self.length
            start, end = self.at(t), self.at(1 - t)
            pieces = [(start, end), (self.a, self.at(t * 0.45), start), (end, self.at(1 - t * 0.45), self.b)]
        return [Line(points, colour, width, kind=kind, about=self.link.id, opacity=opacity) for points in pieces]


class ScreenGeometry:
    """The pixel positions and sizes of a network, through one camera and in one style."""

    def __init__(self, network: Network, camera: Camera, style: CanvasStyle) -> None:
        self.network = network
        self.style = style
        self.viewport = camera.viewport
        self.scale = style.scale
        self.theme = style.theme
        self.points = {node.id: camera.to_screen(place_of(node)) for node in network.nodes}
        self.axes = {link.id: LinkAxis(link, self.points[link.a], self.points[link.b]) for link in network.links}
        self._separate_parallel_links()
        self.typical_length = self._typical_length()
        named_inside = not self.points or median(map(len, self.points)) <= NAME_INSIDE
        largest = (15 if named_inside else 9) * style.scale
        self.radius = clamp(self.typical_length * (0.24 if named_inside else 0.13), _LEAST_RADIUS, largest)
        self.radii = self._radii()
        """The radius of each node's disc: `radius`, or less where it would overlap a neighbour's."""

    @property
    def shows_every_node(self) -> bool:
        return all(map(self.viewport.holds, self.points.values()))

    @cached_property
    def link_bounds(self) -> list[tuple[LinkAxis, Rect]]:
        return [(axis, Rect.bounding(axis.at(0), axis.at(1)).grown(1)) for axis in self.axes.values()]

    def seen_part(self, link: str) -> tuple[Point, Point] | None:
        return self.viewport.part_inside(self.axes[link].at(0), self.axes[link].at(1))

    def ring(self, node: str, gap: float, colour: str, width: float, dash: float = 0, kind: Kind = "") -> Disc[str]:
        """A circle `gap` outside a node."""
        return Disc(self.points[node], self.radius + gap, None, colour, width, dash, kind=kind, about=node)

    def node_near(self, point: Point, reach: float, other_than: str | None = None) -> str | None:
        near = [node for node, at in self.points.items() if abs(at - point) <= reach and node != other_than]
        return min(near, key=lambda node: (abs(self.points[node] - point), node), default=None)

    def _radii(self) -> dict[str, float]:
        radii = dict.fromkeys(self.points, self.radius)
        reach = 2 * (self.radius + _DISC_GAP)
        nodes = sorted(self.points, key=lambda node: self.points[node].real)
        by_x = [(node, self.points[node]) for node in nodes]
        for index, (node, point) in enumerate(by_x):
            for other, at in by_x[index + 1 : index + _MOST_NEIGHBOURS]:
                if at.real - point.real >= reach:
                    break
                away = abs(at - point)
                if away < reach:
                    for end in (node, other):
                        radii[end] = min(radii[end], max(away / 2 - _DISC_GAP, _LEAST_RADIUS))
        return radii

    def _typical_length(self) -> float:
        """The median length of a link; with few links, the spacing that the nodes would have if spread evenly."""
        if len(self.axes) >= max(len(self.points) / 2, 1):
            return median(axis.length for axis in self.axes.values())
        area_per_node = self.viewport.size.real * self.viewport.size.imag / max(len(self.points), 1)
        return area_per_node**0.5 * 0.7

    def _separate_parallel_links(self) -> None:
        between: dict[frozenset[str], list[LinkAxis]] = defaultdict(list)
        for axis in self.axes.values():
            between[frozenset((axis.link.a, axis.link.b))].append(axis)
        for axes in between.values():
            if len(axes) > 1 and axes[0].length:
                spacing = clamp(0.3 * axes[0].length / len(axes), 6, 70 * self.style.scale)
                for index, axis in enumerate(axes):
                    side = 1 if axis.link.a == axes[0].link.a else -1
                    axis.shift = side * spacing * (index - (len(axes) - 1) / 2)
                    axis.spacing = spacing


def has_long_names(network: Network) -> bool:
    """Whether some name is too long to be written inside its node."""
    return any(len(node) > NAME_INSIDE for node in network.node_by_id)


def place_of(node: Node) -> Point:
    return complex(node.x, node.y)


def fitted(camera: Camera, network: Network, style: CanvasStyle, also: tuple[Point, ...] = ()) -> Camera:
    """The camera that shows the whole network, with room at the edges for its names."""
    by_x = [node.id for node in sorted(network.nodes, key=lambda node: node.x)]
    outermost = by_x[:1] + by_x[-1:]
    name_width = max((style.text(name, bold=True).size.real / style.scale for name in outermost), default=0)
    widest_margin = max(camera.size.real / 9 / style.scale, 62)
    margin_x = clamp(name_width + 16, 48, widest_margin) * style.scale
    margin_y = max(38 * style.scale, 0.075 * camera.size.imag)  # lanes widen with the view
    return camera.fitted([*map(place_of, network.nodes), *also], complex(margin_x, margin_y))
