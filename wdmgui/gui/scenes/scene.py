"""The laid-out content of one view, and hit testing on it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple, TypeVar

from wdmgui.gui.drawing.screen_geometry import ScreenGeometry
from wdmgui.gui.drawing.shapes import Disc, Kind, Label, Line, Point, Rect, Shape
from wdmgui.gui.scenes.paths.drawn_paths import DrawnPath, Lane
from wdmgui.gui.scenes.paths.focus import Focus
from wdmgui.network.failures import Failure
from wdmgui.network.traffic import Pair

_AXIS_REACH = 2.5
_LINE_REACH = 3.5
_PATH_REACH = 7.0
_LINK_REACH = 8.0
_RIM = 9.0
_About = TypeVar("_About")
_LEAST_RADIUS_WITH_RIM = 6


class Target(NamedTuple):
    """What is under the pointer. A node's rim has its `node` too, and a lane its `link` and `lightpaths`."""

    kind: Literal["", "node", "rim", "link", "lane", "arrow", "cut", "plane", "page", "cell", "note"] = ""
    node: str | None = None
    link: str | None = None
    lightpaths: frozenset[int] = frozenset()
    lane: Lane | None = None
    cut: Failure | None = None
    wavelength: int | None = None
    page: int | None = None
    pair: Pair | None = None
    note: int | None = None


@dataclass
class Scene:
    """One view's shapes from back to front, with those that the pointer can hit."""

    geometry: ScreenGeometry
    shapes: list[Shape] = field(default_factory=list)
    pickable: Sequence[Line[Lane | int]] = field(default_factory=list)
    """The lanes, or the arrows with their lightpath ids, that can be clicked."""
    links: list[Line[str]] = field(default_factory=list)
    band_reach: dict[str, float] = field(default_factory=dict)
    """For each link that is drawn as a band, how far that reaches from its centre line."""
    cut_marks: list[Disc[Failure]] = field(default_factory=list)
    form: str = ""
    """How the design came to be drawn: as "lanes", "bands", "arrows", "circle", "matrix", "planes" or "node"."""
    area_at: Callable[[Point], tuple[Target, Rect] | None] | None = None
    """Finds the plane or the cell at a point, in a scene that is a grid of them and not one map."""
    pages: int = 1
    focus: Focus | None = None
    key: set[str] = field(default_factory=set)
    """The entries that the legend needs for this picture."""

    @property
    def rim(self) -> float:
        """How far from its centre a node can be taken hold of to lay a link."""
        radius = self.geometry.radius
        return radius + _RIM * self.geometry.scale if radius >= _LEAST_RADIUS_WITH_RIM else 0

    def of(self, kind: Kind) -> list[Shape]:
        return [shape for shape in self.shapes if shape.kind == kind]

    def target(self, point: Point, rims: bool = False, lanes: bool = True) -> Target:
        """What is at `point`. Without `rims` or `lanes`, what lies under those."""
        if self.area_at:
            return self._target_in_grid(point, lanes)
        return self.target_on_map(point, rims=rims, lanes=lanes)

    def target_on_map(self, point: Point, *, rims: bool, lanes: bool) -> Target:
        if target := self._mark_at(point, lanes):
            return target
        node = self.geometry.node_near(point, self.rim) if rims else None
        if node:
            return Target("rim", node)
        link = _nearest(self.links, point, _AXIS_REACH)
        lane = _nearest(self.pickable, point, _LINE_REACH)
        if lane and not link:
            target = _path_target(lane.about)
            return target if lanes or target.kind == "arrow" else Target("link", link=target.link)
        return self._link_at(point)

    def _mark_at(self, point: Point, lanes: bool) -> Target | None:
        """A node, a note, a cut or the label of a channel, which lie over the lines."""
        if node := self.geometry.node_near(point, max(self.geometry.radius + 1, 6)):
            return Target("node", node)
        for note in reversed(self.of("note")):
            if isinstance(note, Label) and note.rect.holds(point):
                return Target("note", note=note.about)
        for mark in self.cut_marks:
            if abs(mark.centre - point) <= mark.radius:
                return Target("cut", cut=mark.about)
        for label in self.of("channel"):
            if lanes and isinstance(label, Label) and isinstance(label.about, Lane) and label.rect.holds(point):
                return _path_target(label.about)
        return None

    def _link_at(self, point: Point) -> Target:
        reach = _LINK_REACH * self.geometry.scale
        link = _nearest(self.links, point, max([reach, *self.band_reach.values()]))
        if link and link.distance_to(point) <= max(reach, self.band_reach.get(link.about, 0)):
            return Target("link", link=link.about)
        return Target()

    def path_at(self, point: Point) -> Target | None:
        """The lane of a lightpath at `point`, even where it lies on its link; or one of the path whose tag is there."""
        lanes = [line for line in self.pickable if isinstance(line.about, Lane) and line.about.lightpaths]
        tags_here = [tag for tag in self.of("tag") if isinstance(tag, Label) and tag.rect.holds(point)]
        tagged_paths = [tag.about for tag in tags_here if isinstance(tag.about, DrawnPath)]
        for path in tagged_paths:
            own = [line for line in lanes if isinstance(line.about, Lane) and path in line.about.paths]
            line = _nearest(own, point, 1e4)  # a tag may stand far from its path
            if line and isinstance(line.about, Lane):
                return _path_target(line.about._replace(paths=(path,)))
        line = _nearest(lanes, point, _PATH_REACH)
        return _path_target(line.about) if line else None

    def _target_in_grid(self, point: Point, lanes: bool) -> Target:
        found = self.area_at(point) if self.area_at else None
        if not found:
            return Target()
        area, _ = found
        if area.kind != "plane":
            return area
        if not lanes:
            link = _nearest(self.links, point, _LINK_REACH)
            return Target("link", link=link.about) if link else Target()
        line = _nearest(self.pickable, point, _LINE_REACH)
        if not line:
            return area
        return _path_target(line.about)._replace(kind="plane", wavelength=area.wavelength)


def _path_target(about: Lane | int) -> Target:
    if isinstance(about, Lane):
        link, _ = about.fibre
        return Target("lane", link=link, lightpaths=about.lightpaths, lane=about)
    return Target("arrow", lightpaths=frozenset({about}))


def _nearest(lines: Sequence[Line[_About]], point: Point, reach: float) -> Line[_About] | None:
    close = (line for line in lines if Rect.bounding(*line.points).grown(reach).holds(point))
    nearest = min(close, key=lambda line: line.distance_to(point), default=None)
    if nearest and nearest.distance_to(point) <= reach:
        return nearest
    return None
