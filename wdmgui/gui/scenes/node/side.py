"""The column beside the inside of a node: a small map that shows where it is, the wavelengths, and the key."""

from collections.abc import Iterator, Sequence

from wdmgui.design.cross_connects import SwitchState
from wdmgui.gui.drawing.label_placer import LabelPlacer
from wdmgui.gui.drawing.screen_geometry import ScreenGeometry
from wdmgui.gui.drawing.shapes import Line
from wdmgui.gui.model.selection import Filters
from wdmgui.gui.model.solved import Solved
from wdmgui.gui.scenes.maps.cut_marks import cross, cut_marks
from wdmgui.gui.scenes.maps.network_shapes import NodeDrawer, link_halos, link_lines
from wdmgui.gui.scenes.margins.column import ChipLook, Column
from wdmgui.gui.scenes.node.diagram import pen_for
from wdmgui.gui.scenes.node.switches import Switch
from wdmgui.gui.scenes.paths.drawn_paths import BACKUP_ROLES, paths_after
from wdmgui.gui.scenes.paths.lanes import role_colour
from wdmgui.gui.scenes.render_state import RenderState
from wdmgui.gui.scenes.scene import Scene

_MOST_ON_THE_MAP = 3
_KEY = {
    SwitchState.WORKING: "primary",
    SwitchState.DARK: "primary, now dark",
    SwitchState.SET_NOW: "backup, now lit",
    SwitchState.LIT_AS_SET: "backup, now lit",
    SwitchState.READY: "backup, set",
    SwitchState.RESERVED: "reserved, not set",
}


def add_small_map(scene: Scene, state: RenderState, solved: Solved) -> None:
    """Its nodes and links can be clicked and cut, as on the large one."""
    geometry = scene.geometry
    theme = geometry.theme
    placer = LabelPlacer(geometry.viewport)
    nodes = NodeDrawer(geometry, placer)
    scene.links = link_lines(geometry, theme.line)
    scene.cut_marks = cut_marks(geometry, LabelPlacer(geometry.viewport), state)
    scene.shapes += link_halos(geometry, state.selection.links, theme.accent, "selected")
    scene.shapes += [*scene.links, *_selected_routes(geometry, state, solved)]
    scene.shapes += nodes.shapes({state.opened_node: theme.accent})
    for mark in scene.cut_marks:
        scene.shapes += [mark, *cross(mark.centre, mark.radius * 0.36, theme.canvas)]
    nodes.call_out(state.opened_node, theme.accent)
    scene.shapes += [*placer.leaders, *placer.labels]


def _selected_routes(geometry: ScreenGeometry, state: RenderState, solved: Solved) -> Iterator[Line]:
    style = geometry.style
    for i in sorted(state.selection.lightpaths)[:_MOST_ON_THE_MAP]:
        for path in paths_after(solved, state.outage, i, Filters()):
            for (link, _), k in path.channels:
                colour = role_colour(style, path.role) or style.wavelength(k)
                for line in geometry.axes[link].lines(colour, 3 * style.scale):
                    line.dash = 4 * style.scale if path.role in BACKUP_ROLES else 0
                    yield line


def add_key(column: Column, page: Sequence[Switch]) -> None:
    states = {state for switch in page for state in switch.joined.values()}
    if any(switch.reserved for switch in page):
        states.add(SwitchState.RESERVED)
    entries = {text: state for state, text in _KEY.items() if state in states}
    if entries:
        column.heading("Key")
    for text, state in entries.items():
        column.entry(text, [Line(column.sample_ends, *pen_for(column.style, state, column.style.theme.text))])


def add_wavelengths(column: Column, pages: Sequence[Sequence[Switch]], current: int, *, after_a_cut: bool) -> None:
    """A chip for each switch, which is about its page. After a cut, those that it leaves alone are grey."""
    page_of: dict[int, int] = {}
    changed: set[int] = set()
    for number, page in enumerate(pages):
        for switch in page:
            page_of[switch.wavelength] = number
            if any(state.is_change for state in switch.joined.values()):
                changed.add(switch.wavelength)
    looks: dict[int, ChipLook] = {}
    for k in sorted(page_of):
        if page_of[k] == current:
            looks[k] = "filled"
        elif after_a_cut and k not in changed:
            looks[k] = "grey"
        else:
            looks[k] = "outlined"
    column.heading(f"{len(pages[current])} of {len(page_of):,} switches shown")
    column.wavelength_chips(looks, page_of.__getitem__)
