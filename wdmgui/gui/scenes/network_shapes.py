"""The network itself as shapes: nodes, their names, links, and marks on what needs attention."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache
from itertools import pairwise

from wdmgui.gui.drawing.label_placer import LabelPlacer, alongside, around
from wdmgui.gui.drawing.screen_geometry import NAME_INSIDE, LinkCentreLine, ScreenGeometry
from wdmgui.gui.drawing.shapes import Disc, Label, Line, Rect, Shape, clamp
from wdmgui.gui.drawing.style import LARGE, NORMAL, SMALL
from wdmgui.network.health import starved_nodes
from wdmgui.network.model import Link, Network, Node
from wdmgui.network.phrases import quantity
from wdmgui.network.topology import bridges, islands

_MOST_WORDED_MARKS = 8
_MOST_TIED = 4
_SHORTEST_LABELLED_LINK = 45


def link_width(plan: ScreenGeometry) -> float:
    return clamp(plan.typical_length / 22, 1, 3 * plan.look.scale)


def link_lines(plan: ScreenGeometry, colour: str) -> list[Line]:
    width = link_width(plan)
    return [line for spine in plan.spines.values() for line in spine.lines(colour, width, "link")]


def link_halos(plan: ScreenGeometry, links: Iterable[str], colour: str, kind: str) -> list[Line]:
    width, pale = link_width(plan) + min(9 * plan.look.scale, 1.6 * plan.radius), plan.look.tint(colour, 0.38)
    return [line for link in links for line in plan.spines[link].lines(pale, width, kind)]


def node_halos(plan: ScreenGeometry, nodes: Iterable[str], colour: str, kind: str) -> list[Disc]:
    radius, pale = plan.radius + min(5 * plan.look.scale, plan.radius), plan.look.tint(colour, 0.3)
    return [Disc(plan.points[node], radius, pale, colour, 1.5, kind=kind, about=node) for node in nodes]


class NodeDrawer:
    """Draws the nodes, and keeps labels off them. Names go inside where they fit, and else wherever there is room."""

    def __init__(self, plan: ScreenGeometry, placer: LabelPlacer) -> None:
        self._plan, self._placer = plan, placer
        self._unnamed: dict[str, None] = {}
        self._in_view = {node: at for node, at in plan.points.items() if plan.view.grown(plan.radius).holds(at)}
        self._middle = sum(plan.points.values()) / max(len(plan.points), 1)
        self._inside: dict[str, Label] = {}
        for node, point in self._in_view.items():
            placer.block(Rect.around(point, (1 + 1j) * 2 * plan.radii[node]))
        for node in plan.points:
            if label := self._name_inside(node):
                self._inside[node] = label
            elif node in self._in_view:
                self._unnamed[node] = None

    def shapes(self, colours: Mapping[str, str]) -> Iterator[Shape]:
        """`colours` fills the nodes that are picked out."""
        look = self._plan.look
        for node, point in self._plan.points.items():
            fill, radius = colours.get(node), self._plan.radii[node]
            edge = clamp(radius / 5, 1, 2 * look.scale)
            yield Disc(point, radius, fill or look.theme.panel, fill or look.theme.text, edge, kind="node", about=node)
            if label := self._inside.get(node):
                label.colour = look.theme.canvas if fill else look.theme.text
                yield label

    def name(self, nodes: Iterable[str], bold: bool = False) -> None:
        """Label those of `nodes` that have no name yet; the first get the best places."""
        look, radius = self._plan.look, self._plan.radius
        size = NORMAL if bold or radius >= 6.5 * look.scale else SMALL
        backing = f"#d8{look.theme.canvas[1:]}"
        for node in nodes:
            if self._unnamed.pop(node, True) is None:
                label = look.text(node, "", size, bold, fill=backing, kind="name", about=node, widest=190 * look.scale)
                point = self._plan.points[node]
                places = around(label, point, self._plan.radii[node] + 3, point - self._middle)
                if not self._placer.place(label, places, off_lines=True):
                    self._placer.place_near(label, point, radius * 1.5 + 4, rings=3 if bold else int(radius >= 6))

    def _name_inside(self, node: str) -> Label | None:
        look, room = self._plan.look, 2 * self._plan.radii[node]
        if len(node) <= NAME_INSIDE and room >= 13:
            for size in (LARGE, NORMAL, SMALL):
                label = look.text(node, "", size, size > SMALL, centre=self._plan.points[node], kind="name", about=node)
                if abs(complex(label.size.real - 4, 0.8 * label.font_size)) <= room - 2:
                    return label
        return None


class Marks:
    """Bridges, islands, nodes without transceivers and risk groups."""

    def __init__(self, plan: ScreenGeometry) -> None:
        self._plan = plan
        self._bridges, self._islands = _weak_spots(tuple(plan.points), plan.network.links)
        self._starved = starved_nodes(plan.network)
        self._groups: dict[str, list[tuple[LinkCentreLine, float]]] = defaultdict(list)
        for spine in plan.spines.values():
            groups = spine.link.risk_groups
            for index, group in enumerate(groups):
                self._groups[group].append((spine, 0.3 + 0.5 * index / len(groups)))

    def under_links(self) -> Iterator[Shape]:
        plan, look = self._plan, self._plan.look
        yield from link_halos(plan, self._bridges, look.theme.warning, "bridge")
        for group, members in self._groups.items():
            if len(members) <= _MOST_TIED:
                for ends in pairwise(spine.at(t) for spine, t in members):
                    yield Line(ends, look.theme.text, 1.4 * look.scale, dash=2.5, kind="tie", about=group)

    def over_links(self, placer: LabelPlacer) -> Iterator[Shape]:
        plan, theme = self._plan, self._plan.look.theme
        size = complex(0.8, 2.2) * min(plan.radius, 11 * plan.look.scale)
        for group, members in self._groups.items():
            for spine, t in members:
                sleeve = Label("", size, fill=theme.panel, outline=theme.text, kind="risk group", about=group)
                sleeve.centre, sleeve.turned = spine.at(t), spine.direction
                placer.block(Rect.around(sleeve.centre, size.imag * (1 + 1j)))
                yield sleeve
        ring = plan.radius + min(4 * plan.look.scale, plan.radius)
        for node in (node for island in self._islands for node in island):
            yield Disc(plan.points[node], ring, None, theme.warning, 1.6, dash=4, kind="island", about=node)
        for node in self._starved:
            yield Disc(plan.points[node], ring, None, theme.danger, 2.5, kind="starved", about=node)

    def label(self, placer: LabelPlacer) -> None:
        """Say in words what the marks mean, on the first few of each kind."""
        plan, look = self._plan, self._plan.look
        for nodes, text, colour in (
            (self._starved, "no transceivers", look.theme.danger),
            ([min(island) for island in self._islands], "island", look.theme.warning),
        ):
            for node in nodes[:_MOST_WORDED_MARKS]:
                placer.place_near(look.note(text, colour, kind="mark"), plan.points[node], plan.radius + 7, rings=2)
        for link in self._bridges[:_MOST_WORDED_MARKS]:
            if (seen := plan.seen_part(link)) and abs(seen[1] - seen[0]) > _SHORTEST_LABELLED_LINK:
                label = look.note("bridge", look.theme.warning, kind="mark")
                placer.place(label, alongside(label, *seen, 8 * look.scale), off_lines=True)
        for group, members in self._groups.items():
            for spine, t in members[: 1 if len(members) <= _MOST_TIED else None]:
                label = look.note(group, look.theme.muted, kind="mark", widest=120 * look.scale)
                placer.place_near(label, spine.at(t), 14 * look.scale, rings=2)


def label_lengths(plan: ScreenGeometry, placer: LabelPlacer) -> None:
    look = plan.look
    for spine in plan.spines.values():
        if spine.link.km is not None and spine.length > 2 * _SHORTEST_LABELLED_LINK * look.scale:
            label = look.text(f"{quantity(spine.link.km)} km", look.theme.muted, SMALL, fill=look.theme.canvas)
            label.kind, label.about = "length", spine.link.id
            placer.place(label, map(spine.at, (0.5, 0.4, 0.6, 0.3, 0.7)), off_lines=True)


@lru_cache(maxsize=2)
def _weak_spots(nodes: tuple[str, ...], links: tuple[Link, ...]) -> tuple[list[str], list[frozenset[str]]]:
    """The bridges, and all islands but the largest. Keyed without positions, so that a drag does not repeat it."""
    if not links:
        return [], []
    network = Network(tuple(map(Node, nodes)), links)
    return bridges(network), islands(network)[1:]
