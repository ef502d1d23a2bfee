"""Chooses how a view is drawn."""

from wdmgui.gui.drawing.camera import Camera
from wdmgui.gui.model.scope import wavelengths_in_use
from wdmgui.gui.model.selection import Filters
from wdmgui.gui.model.solved import Solved
from wdmgui.gui.model.unsolved_pins import UnsolvedPins
from wdmgui.gui.scenes.maps.by_hand import HandMap
from wdmgui.gui.scenes.maps.logical import LogicalMap
from wdmgui.gui.scenes.maps.matrix import draw_matrix, wants_matrix
from wdmgui.gui.scenes.maps.physical import PhysicalMap
from wdmgui.gui.scenes.maps.planes import draw_planes
from wdmgui.gui.scenes.node.view import draw_node
from wdmgui.gui.scenes.paths.drawn_paths import overview
from wdmgui.gui.scenes.render_state import RenderState
from wdmgui.gui.scenes.scene import Scene


def draw(view: str, state: RenderState, camera: Camera) -> Scene:
    """`view` is "physical", "planes", "logical" or "node". One plane alone is drawn as the physical view draws it."""
    solved = None if state.overlay else state.solved
    if view == "node" and solved and state.opened_node:
        return draw_node(state, solved, camera)
    if view == "physical" and (state.unsolved_pins or state.path_in_progress):
        return HandMap(state, state.lightpaths or UnsolvedPins(state.network), camera).compose()
    if view == "planes" and solved and len(state.shown_wavelengths) > 1:
        return draw_planes(state, solved, camera)
    if view == "logical" and solved and wants_matrix(state, solved):
        return draw_matrix(state, solved, camera)
    return (LogicalMap if view == "logical" else PhysicalMap)(view, state, camera).compose()


def prepare(solved: Solved) -> None:
    """Do the part of a design's first drawing that needs no screen. Any thread may call this."""
    overview(solved, Filters())
    wavelengths_in_use(solved)
