"""What the arrow keys do in a view: nudge nodes, pan, or choose a node."""

from dataclasses import replace

from PySide6.QtCore import Qt

from wdmgui.gui.canvas.editor import Editor
from wdmgui.gui.canvas.network_view import NetworkView
from wdmgui.gui.drawing.shapes import Point
from wdmgui.gui.model.selection import Selection

ARROWS: dict[int, Point] = {Qt.Key.Key_Left: -1, Qt.Key.Key_Right: 1, Qt.Key.Key_Up: -1j, Qt.Key.Key_Down: 1j}


def move(view: NetworkView, editor: Editor, way: Point, *, far: bool) -> None:
    """Nudge the selected nodes. With none, pan, or turn the page of a view that has pages."""
    camera = view.camera
    if view.scene.area_at:
        view.turn_by(way.real + way.imag)  # 1 for right or down, and -1 for left or up
    elif not (editor.selected_places and view.editable):
        view.set_camera(camera.panned(-way * (200 if far else 50)))
    elif editor.snap:
        editor.nudge(way * camera.grid)
    else:
        pixels = 20 if far else 2
        editor.nudge(camera.rounded(way * pixels / camera.scale, snap=False) or way)


def select_towards(view: NetworkView, way: Point, *, adding: bool) -> None:
    """Select the next node that way from the selected ones, from the head of a path, or else from the middle."""
    points = view.scene.geometry.points
    selection = view.state.selection
    if view.state.path_in_progress and not selection.nodes:
        selection = Selection(frozenset({view.state.path_in_progress.head}))
    origins = [points[node] for node in selection.nodes] or [view.camera.viewport.centre]
    # Dividing by `way` turns the picture until that way points along x.
    foremost = max(origins, key=lambda point: (point / way).real)
    distances = {}
    for node, point in points.items():
        offset = (point - foremost) / way
        ahead = offset.real
        aside = abs(offset.imag)
        is_candidate = node not in selection.nodes and (ahead > 0 or not selection.nodes)
        if is_candidate:
            distances[node] = abs(ahead + 2 * aside)
    if distances:
        nearest = min(distances, key=lambda node: distances[node])
        kept = selection if adding else Selection()
        view.state.select(replace(kept, nodes=kept.nodes | {nearest}))
