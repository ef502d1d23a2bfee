"""The logical view as a from–to matrix, which stays readable when nearly every pair has a lightpath."""

import cmath
import math
from collections import defaultdict
from collections.abc import Iterator

from wdmgui.design.model import Lightpath
from wdmgui.design.text.details import along_text
from wdmgui.gui.drawing.camera import Camera
from wdmgui.gui.drawing.screen_geometry import ScreenGeometry
from wdmgui.gui.drawing.shapes import Label, Line, Point, Rect, Shape, clamp
from wdmgui.gui.drawing.style import NORMAL, SMALL
from wdmgui.gui.model.solved import Solved
from wdmgui.gui.scenes.paths.focus import focus_of
from wdmgui.gui.scenes.render_state import RenderState
from wdmgui.gui.scenes.scene import Scene, Target
from wdmgui.network.traffic import Pair

_MOST_NODES, _MOST_ARROWS = 100, 20
_SLANT = cmath.rect(1, math.radians(-28))
_MARGIN, _LONGEST_NAME = 8, 120


def wants_matrix(state: RenderState, solved: Solved) -> bool:
    if state.display.logical == "matrix":
        return bool(state.network.nodes)
    if state.display.logical == "auto":
        return len(solved.design.lightpaths) > _MOST_ARROWS and len(state.network.nodes) <= _MOST_NODES
    return False


def draw_matrix(state: RenderState, solved: Solved, camera: Camera) -> Scene:
    return _Matrix(state, solved, camera).compose()


class _Matrix:
    """A cell is shaded by its load, and names its wavelength if it is wide. The matrix always fills the view."""

    def __init__(self, state: RenderState, solved: Solved, camera: Camera) -> None:
        self._state = state
        self._solved = solved
        self._focus = focus_of(state)
        self._style = style = state.style
        self._nodes = list(state.network.node_by_id)
        self._index = {node: index for index, node in enumerate(self._nodes)}
        self._highest = max(solved.design.loads.values(), default=0) or 1
        self._cells: dict[Pair, list[Lightpath]] = defaultdict(list)
        for lightpath in solved.design.lightpaths:
            if state.filters.shows(lightpath):
                self._cells[lightpath.source, lightpath.target].append(lightpath)
        self._scene = Scene(ScreenGeometry(state.network, camera, style), form="matrix", area_at=self._cell_at)

        count = len(self._nodes)
        margin = _MARGIN * style.scale
        self._size = NORMAL if camera.size.imag / (count + 3) >= 15 * style.scale else SMALL
        names = [self._name(node).size for node in self._nodes]
        longest = max(size.real for size in names)
        line = names[0].imag
        left = max(longest, self._name("from ↓  to →").size.real) + margin
        column_width = min((camera.size.real - left - 2 * margin) / count, 96 * style.scale)
        self._slanted = longest + 4 > column_width
        top = line + 4
        if self._slanted and longest > 2.2 * line:
            rise_per_pixel = -_SLANT.imag
            top = line + rise_per_pixel * longest
        right = 0.6 * longest if self._slanted else 0
        room = camera.size - complex(left + right, top) - 2 * margin * (1 + 1j)
        self._step = complex(
            clamp(room.real / count, 1, 96 * style.scale), clamp(room.imag / count, 1, 48 * style.scale)
        )
        self._corner = complex(left, top) + margin * (1 + 1j) + (room - self._step * count) / 2
        self._worded = self._step.imag >= 13 * style.scale and self._step.real >= 26 * style.scale
        self._wide = self._worded and self._step.real >= 66 * style.scale

    def compose(self) -> Scene:
        scene = self._scene
        count = len(self._nodes)
        theme = self._style.theme
        whole = Rect.bounding(self._corner, self._corner + self._step * count)
        scene.shapes.append(Label("", whole.size, outline=theme.line, centre=whole.centre, corner=0))
        scene.shapes.append(
            Line((self._corner, self._corner + self._step * count), self._style.tint(theme.line, 0.6), 1)
        )
        for pair, lightpaths in self._cells.items():
            scene.shapes += self._cell(pair, lightpaths)
        if demand := self._state.selection.demand:
            scene.shapes.append(Label("", self._step, outline=theme.text, centre=self._rect(demand).centre, corner=0))
        scene.shapes += self._headings()
        scene.key |= {"cell", "cell wavelength"} if self._wide else {"cell"}
        if any(len(lightpaths) > 1 for lightpaths in self._cells.values()):
            scene.key.add("parallel")
        return scene

    def _name(self, node: str, bold: bool = False) -> Label:
        widest = _LONGEST_NAME * self._style.scale
        return self._style.text(node, "", self._size, bold, kind="name", about=node, widest=widest)

    def _headings(self) -> Iterator[Label]:
        corner = self._corner
        step = self._step
        ends = self._focus.ends if self._focus else ()
        origin = self._style.text("from ↓  to →", self._style.theme.muted, self._size)
        origin.centre = corner - origin.size / 2 - 4 - 2j
        yield origin
        line = 0.8 * origin.size.imag
        # Where the names would overlap, only one in so many is written.
        rows_per_name = math.ceil(line / step.imag)
        name_width = 2.1 * line if self._slanted else 1
        columns_per_name = math.ceil(name_width / step.real)
        for index, node in enumerate(self._nodes):
            if index % rows_per_name == 0:
                row = self._name(node, node in ends)
                yield row.starting_at(corner + complex(-row.size.real - 4, step.imag * (index + 0.5)))
            column = self._name(node, node in ends)
            foot = corner + step.real * (index + 0.5)
            if self._slanted and column.size.real > 2.2 * origin.size.imag:
                column.turned = _SLANT
                column.starting_at(foot - 0.6j * line - 4)
            else:
                column.centre = foot - 0.75j * line
            if index % columns_per_name == 0:
                yield column

    def _rect(self, pair: Pair) -> Rect:
        source, target = pair
        row = self._index[source]
        column = self._index[target]
        corner = self._corner + complex(column * self._step.real, row * self._step.imag)
        return Rect(corner.real, corner.imag, corner.real + self._step.real, corner.imag + self._step.imag)

    def _cell(self, pair: Pair, lightpaths: list[Lightpath]) -> Iterator[Shape]:
        style = self._style
        theme = self._style.theme
        outage = self._state.outage
        rect = self._rect(pair)
        ids = frozenset(p.id for p in lightpaths)
        loads = self._solved.design.loads
        faded = self._focus is not None and ids.isdisjoint(self._focus.lightpaths)
        colour = theme.accent
        if outage and not ids.isdisjoint(outage.lost):
            colour = theme.danger
        elif outage and not ids.isdisjoint(outage.switched):
            colour = theme.good
        share = max(loads[i] for i in ids) / self._highest
        contrast = 0.34 if self._worded else 0.8  # text needs a pale ground
        strength = 0.07 if faded else round(0.1 + contrast * share**2, 2)
        size = self._step - (2 + 2j if self._worded else 0)
        cell = Label("", size, fill=style.tint(colour, strength), centre=rect.centre, corner=0, kind="cell", about=ids)
        if self._focus and not faded and self._worded:
            cell.outline = colour
        yield cell
        if not self._worded:
            return
        total = sum(loads[i] for i in ids)
        text = self._load_text(total)
        if len(ids) > 1:
            text = f"{text} ({len(ids)})"
        ink = style.tint(theme.muted, 0.6) if faded else theme.text
        load = style.text(text, ink, self._size, centre=rect.centre, widest=size.real)
        if self._wide and not faded and len(lightpaths) == 1:
            (lightpath,) = lightpaths
            is_switched = outage is not None and lightpath.id in outage.switched
            path = lightpath.backup if lightpath.backup and is_switched else lightpath.primary
            chip = style.pill(along_text(path), style.wavelength(path.wavelength), SMALL)
            if load.size.real + chip.size.real <= size.real:
                load.centre -= chip.size.real / 2
                yield chip.starting_at(load.centre + load.size.real / 2)
        yield load

    def _load_text(self, load: float) -> str:
        """All cells have the same number of decimals."""
        if self._highest >= 20:
            return f"{load:,.0f}"
        if self._highest >= 2:
            return f"{load:.1f}"
        return f"{load:.2f}"

    def _cell_at(self, point: Point) -> tuple[Target, Rect] | None:
        offset = point - self._corner
        count = len(self._nodes)
        row = math.floor(offset.imag / self._step.imag)
        column = math.floor(offset.real / self._step.real)
        if row == column or not (0 <= row < count and 0 <= column < count):
            return None
        pair = self._nodes[row], self._nodes[column]
        ids = frozenset(lightpath.id for lightpath in self._cells.get(pair, ()))
        return Target("cell", lightpaths=ids, pair=pair), self._rect(pair)
