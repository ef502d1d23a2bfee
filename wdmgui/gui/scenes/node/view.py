"""Lays out the inside of a node, and tells what is under the pointer there."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from wdmgui.design.cross_connects import CrossConnect, links_at, switch_states
from wdmgui.gui.drawing.camera import Camera
from wdmgui.gui.drawing.screen_geometry import ScreenGeometry, place_of
from wdmgui.gui.drawing.shapes import Label, Point, Rect, clamp
from wdmgui.gui.model.solved import Solved
from wdmgui.gui.scenes.margins.column import Column, column_width
from wdmgui.gui.scenes.node import electronics, side
from wdmgui.gui.scenes.node.diagram import Diagram, height_for_switches, height_needed
from wdmgui.gui.scenes.node.switches import Switch, ordered_switches, pages_of
from wdmgui.gui.scenes.render_state import RenderState
from wdmgui.gui.scenes.scene import Scene, Target

_MARGIN = 8
_LEAST_SCALE = 0.6
_USUAL_SCALE = 1.25
"""Larger than the map's, since two switches that can be read say more than four that cannot."""
_WIDTH_AT_SCALE_ONE = 560
_LARGEST_SIDE_SCALE = 1.3
_SIDE_HEIGHT = 290
_HEIGHT_PER_CHIP = 3


@dataclass
class NodeScene(Scene):
    """Its `geometry` and `links` are those of the small map, and its `pickable` lines are the paths in the switches."""

    wavelengths: tuple[int, ...] = ()
    """Those whose switches are on this page."""
    page_of_selection: int | None = None
    """Where the selected lightpath is to be seen, unless it is on this page or does not pass here."""

    def target(self, point: Point, rims: bool = False, lanes: bool = True) -> Target:
        found = self.area_at(point) if self.area_at else None
        if found:
            return found[0]
        return self.target_on_map(point, rims=False, lanes=lanes)


def draw_node(state: RenderState, solved: Solved, camera: Camera) -> NodeScene:
    node = state.opened_node
    states = switch_states(solved.use, node, state.outage)
    switches = ordered_switches(states, state.selection.lightpaths, state.leading_wavelengths)
    side_style = replace(state.style, scale=min(state.style.scale, _side_scale(len(switches), camera.size.imag)))
    side_width = column_width(side_style, state.network)
    area = Rect(side_width + _MARGIN, _MARGIN / 2, camera.size.real - _MARGIN, camera.size.imag - _MARGIN / 2)

    # A selected backup may add a row. It is not counted, so that the pages do not change with the selection.
    rows = max((switch.local_rows for switch in ordered_switches(states, ())), default=0)
    tallest = height_needed(len(links_at(state.network, node)), rows)
    fitting_scale = min(area.size.imag / (tallest + 1.5 * electronics.HEIGHT), area.size.real / _WIDTH_AT_SCALE_ONE)
    style = replace(state.style, scale=clamp(fitting_scale, _LEAST_SCALE, max(state.style.scale, _USUAL_SCALE)))
    strip = area._replace(top=area.bottom - electronics.HEIGHT * style.scale)
    optics = area._replace(bottom=strip.top)
    pages = pages_of(switches, int(height_for_switches(optics, style.scale) / (tallest * style.scale)))
    current = min(state.page, len(pages) - 1)

    map_camera = _small_map_camera(state, side_width, camera.size.imag)
    scene = NodeScene(ScreenGeometry(state.network, map_camera, side_style), form="node", pages=len(pages))
    scene.page_of_selection = _page_of_selection(state, pages, current)
    scene.wavelengths = tuple(switch.wavelength for switch in pages[current])
    side.add_small_map(scene, state, solved)
    column = Column(side_style, state.network, top=map_camera.size.imag)
    if len(pages) > 1:
        side.add_wavelengths(column, pages, current, after_a_cut=state.outage is not None)
    side.add_key(column, pages[current])
    diagram = Diagram(state, solved, style, optics, pages[current])
    lit = [connect for connect, switch_state in states.items() if switch_state.has_light]
    scene.shapes += [*column.shapes, *diagram.shapes, *electronics.electronics(solved, node, lit, style, strip)]
    if not switches:
        scene.shapes.append(style.text("No path reaches this node.", style.theme.muted, centre=optics.centre))
    scene.pickable = diagram.lines
    labels = [shape for shape in scene.shapes if isinstance(shape, Label) and shape.kind in ("chip", "port")]
    scene.area_at = lambda point: _label_at(labels, point)
    return scene


def _side_scale(switches: int, height: float) -> float:
    """The largest at which the small map, a chip for each switch and the key fit under each other."""
    needed = _SIDE_HEIGHT + _HEIGHT_PER_CHIP * switches
    return clamp(height / needed, _LEAST_SCALE, _LARGEST_SIDE_SCALE)


def _small_map_camera(state: RenderState, width: float, whole_height: float) -> Camera:
    places = [place_of(node) for node in state.network.nodes]
    extent = Rect.bounding(*places).size
    margin = 0.12 * width
    height = (width - 2 * margin) * extent.imag / (extent.real or 1) + 2 * margin
    return Camera(complex(width, clamp(height, 0.6 * width, 0.36 * whole_height))).fitted(places, (1 + 1j) * margin)


def _page_of_selection(state: RenderState, pages: Sequence[Sequence[Switch]], current: int) -> int | None:
    """A path that has light counts before one that has none."""
    found: dict[bool, list[int]] = {True: [], False: []}
    for number, page in enumerate(pages):
        for switch in page:
            for connect, switch_state in switch.joined.items():
                if connect.lightpath in state.selection.lightpaths:
                    found[switch_state.has_light].append(number)
    best = found[True] or found[False]
    if not best or current in best:
        return None
    return best[0]


def _label_at(labels: Sequence[Label], point: Point) -> tuple[Target, Rect] | None:
    for label in labels:
        if not label.rect.holds(point):
            continue
        if isinstance(label.about, CrossConnect):
            return Target("arrow", lightpaths=frozenset({label.about.lightpath})), label.rect
        if isinstance(label.about, int):
            return Target("page", page=label.about), label.rect
    return None
