"""A finished picture of one view: its shapes in order, and what a point on it stands for."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from wdmgui.gui.drawing.screen_geometry import ScreenGeometry
from wdmgui.gui.drawing.shapes import Disc, Label, Line, Point, Rect, Shape

_SPINE_REACH, _LINE_REACH, _LINK_REACH = 2.5, 3.5, 8.0
_RIM = 9.0
_LEAST_RADIUS_WITH_RIM = 6


class Target(NamedTuple):
    """What is under the pointer: a "node", its "rim", a "link", a "lane", an "arrow", a "cut"; or "" for nothing."""

    kind: str = ""
    about: Any = None

    @property
    def lightpaths(self) -> frozenset[int]:
        if self.kind == "lane":
            return self.about.lightpaths
        return frozenset({self.about} if self.kind == "arrow" else ())

    @property
    def link(self) -> str | None:
        return self.about.fibre[0] if self.kind == "lane" else self.about if self.kind == "link" else None

    @property
    def node(self) -> str | None:
        return self.about if self.kind in ("node", "rim") else None


@dataclass
class LinkDetail:
    """A link opened out over the rest of the picture."""

    link: str
    box: Label
    spine: Line
    lanes: list[Line]

    def holds(self, point: Point) -> bool:
        return Rect.around(0, self.box.size).holds((point - self.box.centre) / self.box.turned)


@dataclass
class Drawing:
    plan: ScreenGeometry
    shapes: list[Shape] = field(default_factory=list)
    pickable: list[Line] = field(default_factory=list)
    """The lanes or arrows that answer to the pointer."""
    links: list[Line] = field(default_factory=list)
    closed: set[str] = field(default_factory=set)
    """The links whose lanes are too dense to draw."""
    cramped: set[str] = field(default_factory=set)
    """Those, and the links whose lanes are too dense to label."""
    cut_marks: list[Disc] = field(default_factory=list)
    lens: LinkDetail | None = None
    key: set[str] = field(default_factory=set)
    """The entries that the legend needs for this picture."""

    @property
    def rim(self) -> float:
        """How far from its centre a node can be taken hold of to lay a link."""
        radius = self.plan.radius
        return radius + _RIM * self.plan.look.scale if radius >= _LEAST_RADIUS_WITH_RIM else 0

    def of(self, kind: str) -> list[Any]:
        return [shape for shape in self.shapes if shape.kind == kind]

    def target(self, point: Point, rims: bool = False, lanes: bool = True) -> Target:
        if self.lens and self.lens.holds(point):
            lane = lanes and not _nearest([self.lens.spine], point, _SPINE_REACH)
            found = _nearest(self.lens.lanes, point, _LINK_REACH) if lane else None
            return Target("lane", found.about) if found else Target("link", self.lens.link)
        if node := self.plan.node_near(point, max(self.plan.radius + 1, 6)):
            return Target("node", node)
        for mark in self.cut_marks:
            if abs(mark.centre - point) <= mark.radius:
                return Target("cut", mark.about)
        if rims and (node := self.plan.node_near(point, self.rim)):
            return Target("rim", node)
        on_link, on_lane = _nearest(self.links, point, _SPINE_REACH), _nearest(self.pickable, point, _LINE_REACH)
        if on_lane and not on_link:
            target = Target(on_lane.kind, on_lane.about)
            return target if lanes or target.kind == "arrow" else Target("link", target.link)
        link = on_link or _nearest(self.links, point, _LINK_REACH * self.plan.look.scale)
        return Target("link", link.about) if link else Target()


def _nearest(lines: list[Line], point: Point, reach: float) -> Line | None:
    close = (line for line in lines if Rect.bounding(*line.points).grown(reach).holds(point))
    away, line = min(((line.distance_to(point), line) for line in close), key=lambda pair: pair[0], default=(0, None))
    return line if away <= reach else None
