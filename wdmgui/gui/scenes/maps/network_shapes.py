"""The network itself as shapes: nodes, their names, links, and marks on what needs attention."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache
from itertools import chain, pairwise

from wdmgui.gui.drawing.label_placer import LabelPlacer, alongside, around
from wdmgui.gui.drawing.screen_geometry import NAME_INSIDE, LinkAxis, ScreenGeometry
from wdmgui.gui.drawing.shapes import Disc, Kind, Label, Line, Point, Rect, Shape, clamp
from wdmgui.gui.drawing.style import LARGE, NORMAL, SMALL, CanvasStyle
from wdmgui.network.health import starved_nodes
from wdmgui.network.model import DEFAULT, Link, Network, Node, is_router
from wdmgui.network.phrases import quantity
from wdmgui.network.topology import bridges, islands

_MOST_WORDED_MARKS = 8
_MOST_TIED = 4
_SHORTEST_LABELLED_LINK = 45


def link_width(geometry: ScreenGeometry) -> float:
    return clamp(geometry.typical_length / 22, 1, 3 * geometry.scale)


def link_lines(geometry: ScreenGeometry, colour: str) -> list[Line[str]]:
    width = link_width(geometry)
    return [line for axis in geometry.axes.values() for line in axis.lines(colour, width, "link")]


def link_halos(
    geometry: ScreenGeometry, links: Iterable[str], colour: str, kind: Kind, spread: float = 1
) -> list[Line]:
    width = link_width(geometry) + spread * min(9 * geometry.scale, 1.6 * geometry.radius)
    pale = geometry.style.tint(colour, 0.38)
    return [line for link in links for line in geometry.axes[link].lines(pale, width, kind)]


def node_halos(geometry: ScreenGeometry, nodes: Iterable[str], colour: str, kind: Kind) -> list[Disc]:
    radius = geometry.radius + min(5 * geometry.scale, geometry.radius)
    pale = geometry.style.tint(colour, 0.3)
    return [Disc(geometry.points[node], radius, pale, colour, 1.5, kind=kind, about=node) for node in nodes]


def routers(network: Network) -> set[str]:
    nodes = list(network.nodes)
    if network.settings.transceivers != 0:  # then a node that follows the setting has some, and needs no closer look
        nodes = [node for node in nodes if node.transmitters != DEFAULT]
    return {node.id for node in nodes if is_router(network, node.id)}


def node_symbol(
    style: CanvasStyle, point: Point, radius: float, edge: float, fill: str | None, *, converter: bool, router: bool
) -> Shape:
    """A disc; a grey square for a router; and for a converter a diamond, which is grey if it is a router too."""
    theme = style.theme
    if not (converter or router):
        return Disc(point, radius, fill or theme.panel, fill or theme.text, edge)
    if fill:
        inside = fill
    elif router:
        inside = theme.line
    else:
        inside = style.tint(theme.wavelengths[1], 0.45)
    size = (1 + 1j) * radius * (2 if converter else 1.75)
    turned = (1 + 1j) / 2**0.5 if converter else 1  # by 45°, which makes the square a diamond
    return Label("", size, fill=inside, outline=theme.text, centre=point, turned=turned, corner=1.5)


class NodeDrawer:
    """Draws the nodes, and keeps labels off them. Names go inside where they fit, and else wherever there is room."""

    def __init__(self, geometry: ScreenGeometry, placer: LabelPlacer) -> None:
        self._geometry = geometry
        self._placer = placer
        self.routers = routers(geometry.network)
        self._middle = sum(geometry.points.values()) / max(len(geometry.points), 1)
        labels = {node: self._name_inside(node) for node in geometry.points}
        self._inside = {node: label for node, label in labels.items() if label}
        in_view = [node for node, at in geometry.points.items() if geometry.viewport.grown(geometry.radius).holds(at)]
        self._unnamed = set(in_view) - self._inside.keys()
        for node in in_view:
            placer.block(Rect.around(geometry.points[node], (1 + 1j) * 2 * geometry.radii[node]))

    def shapes(self, colours: Mapping[str, str]) -> Iterator[Shape]:
        """`colours` fills the nodes that are picked out."""
        scale = self._geometry.scale
        theme = self._geometry.theme
        network = self._geometry.network
        for node, point in self._geometry.points.items():
            fill = colours.get(node)
            radius = self._geometry.radii[node]
            edge = clamp(radius / 5, 1, 2 * scale)
            converter = network.node_by_id[node].converter
            router = node in self.routers
            symbol = node_symbol(self._geometry.style, point, radius, edge, fill, converter=converter, router=router)
            symbol.kind = "node"
            symbol.about = node
            yield symbol
            if label := self._inside.get(node):
                label.colour = theme.canvas if fill else theme.text
                yield label

    def name(self, nodes: Iterable[str], bold: bool = False) -> None:
        """Label those of `nodes` that have no name yet; the first get the best places."""
        style, radius = self._geometry.style, self._geometry.radius
        size = NORMAL if bold or radius >= 6.5 * style.scale else SMALL
        backing = f"#d8{style.theme.canvas[1:]}"
        widest = 190 * style.scale
        rings = 1 if radius >= 6 else 0  # how far from its node a name may stray
        if bold:
            rings = 3
        for node in nodes:
            if node in self._unnamed:
                self._unnamed.remove(node)
                label = style.text(node, "", size, bold, fill=backing, kind="name", about=node, widest=widest)
                point = self._geometry.points[node]
                places = around(label, point, self._geometry.radii[node] + 3, point - self._middle)
                if not self._placer.place(label, places, off_lines=True):
                    self._placer.place_near(label, point, radius * 1.5 + 4, rings=rings)

    def call_out(self, node: str, colour: str) -> None:
        """Name a node in its colour, with a leader, on a map that has no room beside it."""
        if node in self._inside:
            return
        widest = 0.8 * self._geometry.viewport.size.real
        label = self._geometry.style.pill(node, colour, SMALL + 1, kind="name", about=node, widest=widest)
        self._placer.call_out(label, self._geometry.points[node], self._geometry.radii[node], colour)

    def _name_inside(self, node: str) -> Label | None:
        style = self._geometry.style
        point = self._geometry.points[node]
        space = 2 * self._geometry.radii[node]
        if len(node) <= NAME_INSIDE and space >= 13:
            for size in (LARGE, NORMAL, SMALL):
                label = style.text(node, "", size, size > SMALL, centre=point, kind="name", about=node)
                diagonal = abs(complex(label.size.real - 4, 0.8 * label.font_size))
                if diagonal <= space - 2:
                    return label
        return None


class Marks:
    """Draws the marks on bridges, islands, nodes without transceivers and risk groups."""

    def __init__(self, geometry: ScreenGeometry) -> None:
        self._geometry = geometry
        self._bridges, self._islands = _weak_spots(tuple(geometry.points), geometry.network.links)
        self._starved = starved_nodes(geometry.network)
        self._groups: dict[str, list[tuple[LinkAxis, float]]] = defaultdict(list)
        for axis in geometry.axes.values():
            groups = axis.link.risk_groups
            for index, group in enumerate(groups):
                self._groups[group].append((axis, 0.3 + 0.5 * index / len(groups)))

    def under_links(self) -> Iterator[Shape]:
        geometry, style = self._geometry, self._geometry.style
        yield from link_halos(geometry, self._bridges, style.theme.warning, "bridge")
        for members in self._groups.values():
            if len(members) <= _MOST_TIED:
                for ends in pairwise(axis.at(t) for axis, t in members):
                    yield Line(ends, style.theme.text, 1.4 * style.scale, dash=2.5)

    def over_links(self, placer: LabelPlacer) -> Iterator[Shape]:
        geometry, theme = self._geometry, self._geometry.theme
        size = complex(0.8, 2.2) * min(geometry.radius, 11 * geometry.scale)
        for group, members in self._groups.items():
            for axis, t in members:
                sleeve = Label("", size, fill=theme.panel, outline=theme.text, kind="risk group", about=group)
                sleeve.centre = axis.at(t)
                sleeve.turned = axis.direction
                placer.block(Rect.around(sleeve.centre, size.imag * (1 + 1j)))
                yield sleeve
        gap = min(4 * geometry.scale, geometry.radius)
        yield from (geometry.ring(node, gap, theme.warning, 1.6, 4, "island") for node in chain(*self._islands))
        yield from (geometry.ring(node, gap, theme.danger, 2.5, kind="starved") for node in self._starved)

    def label(self, placer: LabelPlacer) -> None:
        """Say in words what the marks mean, on the first few of each kind."""
        geometry, style = self._geometry, self._geometry.style
        for nodes, text, colour in (
            (self._starved, "no transceivers", style.theme.danger),
            ([min(island) for island in self._islands], "island", style.theme.warning),
        ):
            for node in nodes[:_MOST_WORDED_MARKS]:
                label = style.note(text, colour, kind="mark")
                placer.place_near(label, geometry.points[node], geometry.radius + 7, rings=2)
        for link in self._bridges[:_MOST_WORDED_MARKS]:
            seen = geometry.seen_part(link)
            if not seen:
                continue
            start, end = seen
            if abs(end - start) > _SHORTEST_LABELLED_LINK:
                label = style.note("bridge", style.theme.warning, kind="mark")
                placer.place(label, alongside(label, start, end, 8 * style.scale), off_lines=True)
        for group, members in self._groups.items():
            are_tied = len(members) <= _MOST_TIED  # a dashed line joins them, so one name serves all
            named = members[:1] if are_tied else members
            for axis, t in named:
                label = style.note(group, style.theme.muted, kind="mark", widest=120 * style.scale)
                placer.place_near(label, axis.at(t), 14 * style.scale, rings=2)


def label_lengths(geometry: ScreenGeometry, placer: LabelPlacer) -> None:
    style = geometry.style
    for axis in geometry.axes.values():
        if axis.link.km is not None and axis.length > 2 * _SHORTEST_LABELLED_LINK * style.scale:
            length = f"≈ {quantity(axis.link.km)} km" if axis.link.km_is_estimate else f"{quantity(axis.link.km)} km"
            label = style.text(length, style.theme.muted, SMALL, fill=style.theme.canvas)
            placer.place(label, axis.near_middle(), off_lines=True)


@lru_cache(maxsize=2)
def _weak_spots(nodes: tuple[str, ...], links: tuple[Link, ...]) -> tuple[list[str], list[frozenset[str]]]:
    """The bridges, and all islands but the largest. Keyed without positions, so that a drag does not repeat it."""
    if not links:
        return [], []
    network = Network(tuple(map(Node, nodes)), links)
    return bridges(network), islands(network)[1:]
