"""The wavelength planes: a small map for each wavelength. A fibre holds one channel of each, so lanes never pile up."""

import math
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from itertools import product

from wdmgui.design.wording import wavelengths_text
from wdmgui.gui.drawing.camera import Camera
from wdmgui.gui.drawing.label_placer import LabelPlacer, around
from wdmgui.gui.drawing.screen_geometry import ScreenGeometry, has_long_names, place_of
from wdmgui.gui.drawing.shapes import Arrowhead, Disc, Label, Line, Point, Rect, Shape, clamp, unit
from wdmgui.gui.drawing.style import LARGE, NORMAL, SMALL, CanvasStyle
from wdmgui.gui.model.solved import Solved
from wdmgui.gui.scenes.maps.cut_marks import cross
from wdmgui.gui.scenes.maps.network_shapes import node_symbol, routers
from wdmgui.gui.scenes.paths.drawn_paths import (
    BACKUP_ROLES,
    DrawnPath,
    Lane,
    LaneMap,
    lightpaths_in,
    overview,
    paths_after,
)
from wdmgui.gui.scenes.paths.focus import focus_of
from wdmgui.gui.scenes.paths.lanes import lane_line
from wdmgui.gui.scenes.render_state import RenderState
from wdmgui.gui.scenes.scene import Scene, Target
from wdmgui.network import edits
from wdmgui.network.model import Fibre, Network
from wdmgui.network.phrases import counted

MOST_ON_PAPER = 48
_TITLE, _GAP = 19, 5
_LEAST_AREA, _LEAST_AREA_PER_LINK = 12_000, 540
_AREA_PER_NAME, _AREA_PER_LONG_NAME = 3_000, 5_600
_MOST_LINKS_ON_A_PAGE = 900  # keeps a large network's planes quick to draw
_MOST_STRETCH = 1.5


def draw_planes(state: RenderState, solved: Solved, camera: Camera) -> Scene:
    return _Planes(state, solved, camera).compose()


def shape_of(network: Network) -> float:
    """The width of the network's drawing over its height, within what a plane can use."""
    extent = Rect.bounding(*map(place_of, network.nodes)).size
    return clamp(extent.real / (extent.imag or 1), 0.6, 2.4)


def _initials(name: str) -> str:
    """Two characters, which is what fits in a plane's node: the end of a numbered name, else the start of its words."""
    words = name.replace("-", " ").split()
    if name[-1].isdigit():
        return name[-2:].strip()
    return words[0][0] + words[1][0] if len(words) > 1 else name[:2]


def _area_for_names(network: Network) -> float:
    return (_AREA_PER_LONG_NAME if has_long_names(network) else _AREA_PER_NAME) * len(network.nodes)


def _pages(state: RenderState, camera: Camera) -> list[list[int]]:
    """The wavelengths of each page: as many as can be read, and about the same number on each."""
    network = state.network
    wavelengths = state.shown_wavelengths
    least_area = max(_LEAST_AREA, _LEAST_AREA_PER_LINK * len(network.links), _area_for_names(network))
    readable = camera.size.real * camera.size.imag / (least_area * state.style.scale**1.5)
    quick_to_draw = _MOST_LINKS_ON_A_PAGE / max(len(network.links), 1)
    fitting = MOST_ON_PAPER if state.on_paper else int(clamp(readable, 2, quick_to_draw))
    if len(wavelengths) > fitting > 2:
        fitting -= fitting % 2  # an odd number leaves a hole in the grid
    pages = math.ceil(len(wavelengths) / fitting)
    each = math.ceil(len(wavelengths) / pages)
    return [wavelengths[start : start + each] for start in range(0, len(wavelengths), each)]


def _grid(count: int, room: Point, shape: float, title: float) -> tuple[int, int]:
    """The columns and rows that give `count` maps the most height."""

    def height(columns: int) -> float:
        return min(room.real / columns / shape, room.imag / math.ceil(count / columns) - title)

    columns = max(range(1, count + 1), key=height)
    return columns, math.ceil(count / columns)


class _Planes:
    """Lays the map out once, and repeats it in a grid that fills the view. Planes that do not fit go on more pages."""

    def __init__(self, state: RenderState, solved: Solved, camera: Camera) -> None:
        self._state = state
        self._solved = solved
        self._focus = focus_of(state)
        network = state.network
        self._pages = _pages(state, camera)
        self._wavelengths = self._pages[state.page % len(self._pages)]
        self._tabs: list[Label] = []
        room = camera.size - _GAP * (1 + 1j)
        if len(self._pages) > 1:
            room -= 1j * (_TITLE + _GAP) * state.style.scale
        self._columns, rows = _grid(len(self._pages[0]), room, shape_of(network), _TITLE)
        self._step = complex(room.real / self._columns, room.imag / rows)
        self._style = style = CanvasStyle(
            state.style.theme, clamp(min(self._step.imag, self._step.real / 1.6) / 125, 1, max(state.style.scale, 1.3))
        )
        self._title = _TITLE * style.scale
        has_room_for_names = self._step.real * self._step.imag >= 0.85 * _area_for_names(network) * style.scale
        self._names_beside_nodes = has_long_names(network) and has_room_for_names
        self._geometry = self._lay_out(network)
        typical = self._geometry.typical_length
        self._initials_inside_nodes = typical >= 36 * style.scale and not self._names_beside_nodes
        self._radius = 7.5 * style.scale if self._initials_inside_nodes else clamp(typical / 12, 1.6, 5 * style.scale)
        self._width = round(clamp(typical / 19, 1.8, 3 * style.scale), 1)
        self._routers = routers(network)
        self._ends: dict[Fibre, tuple[Point, Point, Point]] = {}
        for axis in self._geometry.axes.values():
            for fibre in axis.link.fibres:
                _, node = fibre
                start, way = axis.leaving(node)
                self._ends[fibre] = start, start + way * axis.length, way
        self._names = self._place_names() if self._names_beside_nodes else []
        geometry = ScreenGeometry(network, camera, state.style)
        self._scene = Scene(geometry, form="planes", area_at=self._plane_at, pages=len(self._pages))

    def _lay_out(self, network: Network) -> ScreenGeometry:
        """The map in the first plane's frame, stretched a little to fill it."""
        edge = clamp(self._step.imag / 7 - 8, 5, 14 * self._style.scale)
        for_names = 90 * self._style.scale if self._names_beside_nodes else 0
        room = self._step - _GAP * (1 + 1j) - complex(2 * edge + for_names, self._title + 2 * edge)
        bounds = Rect.bounding(*map(place_of, network.nodes))
        filling_x = max(room.real, 1) / (bounds.size.real or 1e-9)
        filling_y = max(room.imag, 1) / (bounds.size.imag or 1e-9)
        scale_x = min(filling_x, _MOST_STRETCH * filling_y)
        scale_y = min(filling_y, _MOST_STRETCH * filling_x)
        places = {}
        for node in network.nodes:
            offset = place_of(node) - bounds.centre
            places[node.id] = (offset.real * scale_x, offset.imag * scale_y)
        camera = Camera(self._step - _GAP * (1 + 1j), -0.5j * self._title)
        return ScreenGeometry(edits.move_nodes(network, places), camera, self._style)

    def _place_names(self) -> list[Label]:
        """Beside the nodes of the first plane, for all planes."""
        geometry, style = self._geometry, self._style
        placer = LabelPlacer(geometry.viewport)
        for axis in geometry.axes.values():
            placer.discourage(axis.at(0), axis.at(1))
        for point in geometry.points.values():
            placer.block(Rect.around(point, (2 + 2j) * self._radius))
        placer.block(Rect(0, 0, geometry.viewport.right / 2, self._title))
        for node, point in geometry.points.items():
            for text in (node, _initials(node)):
                label = style.text(text, size=SMALL, fill=f"#c0{style.theme.canvas[1:]}", kind="name", about=node)
                places = around(label, point, self._radius + 2, point - geometry.viewport.centre)
                if placer.place(label, places, off_lines=True):
                    break
        return placer.labels

    def _frame(self, index: int) -> Rect:
        row, column = divmod(index, self._columns)
        corner = complex(column * self._step.real, row * self._step.imag)
        return Rect.bounding(corner + _GAP * (1 + 1j), corner + self._step)

    def _plane_at(self, point: Point) -> tuple[Target, Rect] | None:
        for page, tab in enumerate(self._tabs):
            if tab.rect.holds(point):
                return Target("page", page=page), tab.rect
        for index, wavelength in enumerate(self._wavelengths):
            frame = self._frame(index)
            if frame.holds(point):
                return Target("plane", wavelength=wavelength), frame
        return None

    def compose(self) -> Scene:
        state = self._state
        scene = self._scene
        style = self._style
        whole = overview(self._solved, state.filters).by_wavelength
        front = self._in_focus()
        pickable: list[Line[Lane]] = []
        for index, k in enumerate(self._wavelengths):
            frame, lanes = self._frame(index), whole.get(k, [])
            corner = complex(frame.left, frame.top)
            lit = front is not None and k in front
            outline = style.wavelength(k) if lit else style.tint(style.theme.line, 0.6)
            scene.shapes.append(
                Label("", frame.size, outline=outline, centre=frame.centre, corner=5, kind="plane", about=k)
            )
            scene.shapes += self._heading(k, frame, lanes)
            links = self._links(corner)
            scene.links += links
            lines = self._lanes(corner, lanes, self._width)
            pickable += lines
            if front is not None:
                pale = style.tint(style.wavelength(k), 0.2)
                scene.shapes += [Line(line.points, pale, 1) for line in lines]
                lines = self._lanes(corner, front.get(k, []), self._width * 1.3)
            scene.shapes += [*links, *lines, *self._nodes(corner, lit), *self._marks(lines), *self._cuts(corner)]
            names = [replace(name, centre=name.centre + corner) for name in self._names]
            scene.shapes += [*names, *self._counts(lines, names)]
            scene.key |= {line.about.role for line in lines}
        scene.pickable = pickable
        if len(self._pages) > 1:
            scene.shapes += self._footer(front or {})
        return scene

    def _footer(self, front: Collection[int]) -> list[Label]:
        """A tab for each page. One that holds a path in focus takes that wavelength's colour."""
        style = self._state.style
        size = self._scene.geometry.viewport.size
        y = size.imag - _TITLE * style.scale / 2 - 2
        width = min(size.real / len(self._pages), 78 * style.scale)
        if self._state.on_paper or width < 14 * style.scale:
            text = f"{len(self._wavelengths)} of {sum(map(len, self._pages))} wavelengths."
            if not self._state.on_paper:
                text = f"{text} Scroll for the others."
            return [style.text(text, style.theme.muted, centre=complex(size.real / 2, y), widest=size.real)]
        for page, wavelengths in enumerate(self._pages):
            text = wavelengths_text(wavelengths) if width > 60 * style.scale else str(wavelengths[0])
            tab = style.note(text, style.theme.line, NORMAL if width > 24 * style.scale else SMALL - 2, widest=width)
            lit = [k for k in wavelengths if k in front]
            if wavelengths is self._wavelengths:
                tab = style.pill(tab.text, style.theme.text, NORMAL if width > 24 * style.scale else SMALL - 2)
            elif len(front) <= 2 and lit:
                tab = style.pill(tab.text, style.wavelength(lit[0]))
            tab.kind = "button"
            tab.about = page
            tab.size = complex(width - 3, tab.size.imag)
            tab.centre = complex(size.real / 2 + (page + 0.5 - len(self._pages) / 2) * width, y)
            self._tabs.append(tab)
        return self._tabs

    def _in_focus(self) -> dict[int, list[Lane]] | None:
        """Both paths of each lightpath in focus, by wavelength, so that a partner lights up in its own plane."""
        if not self._focus:
            return None
        state = self._state
        paths: list[DrawnPath] = []
        for i in self._focus.lightpaths:
            paths += paths_after(self._solved, state.outage, i, state.filters)
        return LaneMap(paths).by_wavelength

    def _heading(self, k: int, frame: Rect, lanes: Sequence[Lane]) -> Iterator[Label]:
        style = self._style
        left = complex(frame.left + 3, frame.top + self._title / 2 + 2)
        name = style.pill(f"λ{k}", style.wavelength(k), LARGE if frame.size.imag > 170 else SMALL + 1)
        yield name.starting_at(left)
        primaries = len(lightpaths_in(lanes, "primary"))
        backups = len(lightpaths_in(lanes, "backup"))
        texts = (
            f"{counted(primaries, 'primary', 'primaries')}, {counted(backups, 'backup')}",
            f"{primaries} + {backups} backups",
        )
        sizes = (NORMAL, SMALL) if frame.size.real > 210 * style.scale else (SMALL,)
        room = frame.size.real - name.size.real - 8
        for text, size in product(texts, sizes):
            label = style.text(text, style.theme.muted, size)
            if label.size.real < room:
                yield label.starting_at(left + name.size.real + 3)
                return

    def _links(self, corner: Point) -> list[Line[str]]:
        colour = self._style.tint(self._style.theme.line, 0.7)
        lines = []
        for link in self._state.network.links:
            start, end, _ = self._ends[link.fibres[0]]
            lines.append(Line((corner + start, corner + end), colour, 1, kind="link", about=link.id))
        return lines

    def _lanes(self, corner: Point, lanes: Sequence[Lane], width: float) -> list[Line[Lane]]:
        """A path that goes on runs through its node; one that starts or ends there stops short of it."""
        lines = []
        for lane in lanes:
            start, end, way = self._ends[lane.fibre]
            idle = lane.role in BACKUP_ROLES and lane.role != "lit"
            channels = lane.paths[0].channels
            clear = min(self._radius + width, abs(end - start) / 4)
            if idle or channels[0] == lane.channel:
                start += way * clear
            if idle:
                end -= way * clear
            elif channels[-1] == lane.channel:
                end -= way * (clear + width)  # which leaves room for the arrowhead
            aside = corner + way * 1j * (width * 0.75 + 0.5)
            line = lane_line(self._style, lane, start + aside, end + aside, width)
            if idle and width == self._width:  # unless in focus; a hairline paints ten times faster
                line.width = 1 if width < 2.6 else round(width * 0.5, 1)
                line.dash = 2 + width
            lines.append(line)
        return lines

    def _marks(self, lines: Sequence[Line[Lane]]) -> Iterator[Shape]:
        """A dot and an arrowhead at the ends of a lit path."""
        width = self._width
        for line in lines:
            lane = line.about
            way = unit(line.span)
            if lane.role in ("primary", "lit"):
                if lane.paths[0].channels[0] == lane.channel and width > 2.5:
                    yield Disc(line.points[0], width * 1.05, line.colour, appears=line.appears)
                if lane.paths[0].channels[-1] == lane.channel:
                    tip = line.points[1] + way * width * 1.6
                    yield Arrowhead(tip, way, line.colour, width * 2.8, width * 2.6, appears=line.appears)

    def _counts(self, lines: Sequence[Line[Lane]], names: Sequence[Label]) -> list[Label]:
        """The number of backups that share each channel, as far as there is room."""
        if self._width <= 2.5:
            return []
        style = self._style
        placer = LabelPlacer(self._scene.geometry.viewport)
        for name in names:
            placer.block(name.rect)
        for line in lines:
            is_shared = line.about.role == "backup" and len(line.about.paths) > 1
            if is_shared and abs(line.span) > 36 * style.scale:
                count = style.text(
                    f"×{len(line.about.paths)}", size=SMALL, bold=True, fill=style.theme.canvas, corner=0
                )
                count.kind = "channel"
                count.about = line.about
                count.size = count.size - (3 + 3j)
                placer.place(count, (line.at(t) + unit(line.span) * 4j for t in (0.36, 0.6, 0.2, 0.8)))
        return placer.labels

    def _nodes(self, corner: Point, lit: bool) -> Iterator[Shape]:
        style = self._style
        theme = self._style.theme
        ends = self._focus.ends if self._focus and lit else ()
        failed = [cut.name for cut in self._state.cuts if cut.kind == "node"]
        for node in self._state.network.nodes:
            point = corner + self._geometry.points[node.id]
            router = node.id in self._routers
            fill = theme.text if node.id in ends else None
            if node.id in failed:
                fill = theme.danger
            if not (self._initials_inside_nodes or node.converter or router):
                dot_radius = min(self._radius, 3.2 * style.scale)
                if fill:
                    yield Disc(point, dot_radius * 1.5, fill)
                else:
                    yield Disc(point, dot_radius, theme.muted)
                continue
            yield node_symbol(style, point, self._radius, 1, fill, converter=node.converter, router=router)
            if self._initials_inside_nodes:
                yield style.text(
                    _initials(node.id),
                    theme.canvas if fill else theme.text,
                    SMALL if len(node.id) == 1 else SMALL - 1,
                    centre=point,
                )

    def _cuts(self, corner: Point) -> Iterator[Shape]:
        cut_links: set[str] = set()
        for cut in self._state.cuts:
            if cut.kind != "node":
                cut_links.update(cut.links)
        for link in cut_links:
            centre = corner + self._geometry.axes[link].at(0.5)
            yield from cross(centre, clamp(self._radius, 3.5, 5 * self._style.scale), self._style.theme.danger)
