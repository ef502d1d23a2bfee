"""The Lightpath tool's clicks, keys, cues and hints in the physical view, and the drags that lay or move a path."""

from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent, QKeySequence

from wdmgui.by_hand.path_in_progress import PathInProgress
from wdmgui.gui.canvas.arrow_keys import ARROWS, select_towards
from wdmgui.gui.canvas.editor import Editor
from wdmgui.gui.canvas.gestures import Gesture
from wdmgui.gui.canvas.network_view import NetworkView
from wdmgui.gui.canvas.tools.tool import Press, Tool
from wdmgui.gui.drawing.shapes import Line, Point, Shape
from wdmgui.gui.model.scope import lightpaths_of, only
from wdmgui.gui.model.selection import Selection
from wdmgui.gui.scenes.maps.network_shapes import link_width
from wdmgui.gui.scenes.paths.drawn_paths import BACKUP_ROLES, Lane
from wdmgui.gui.scenes.scene import Scene, Target
from wdmgui.gui.widgets.inputs import ENTER_KEYS

_CATCH = 8
_ERASING_KEYS = (Qt.Key.Key_Backspace, Qt.Key.Key_Delete)


def path_of(view: NetworkView, lane: Lane) -> tuple[int, str]:
    """The lightpath and the role that a lane stands for. Of backups that share it, the selected one or the last."""
    selected = lane.lightpaths & view.state.selection.lightpaths
    i = max(selected or lane.lightpaths)
    unsolved_pins = lightpaths_of(view.document)
    if lane.role == "route" and unsolved_pins:  # a path without a wavelength is drawn alike in both roles
        is_backup = lane.fibre not in unsolved_pins.use.primary_route.get(i, ())
    else:
        is_backup = lane.role in BACKUP_ROLES
    role = "backup" if is_backup else "primary"
    return i, role


def editable_path_at(view: NetworkView, point: Point, target: Target) -> Target | None:
    """`target` is what else is at `point`: nodes, notes and cuts lie above the paths."""
    is_covered = target.node or target.cut or target.note is not None
    if is_covered or not view.editable or view.state.path_in_progress:
        return None
    return view.scene.path_at(point)


class LightpathTool(Tool):
    """While a path is drawn, nodes and links lead it on. Otherwise a node starts one, and a path can be picked."""

    def target(self, point: Point) -> Target:
        scene = self.view.scene
        if node := scene.geometry.node_near(point, scene.geometry.radius + _CATCH):
            return Target("node", node)
        target = scene.target(point, lanes=False)
        if self.state.path_in_progress or target.cut:
            return target
        return scene.path_at(point) or Target()

    def path_at(self, point: Point, target: Target) -> Target | None:
        return editable_path_at(self.view, point, target)

    def click(self, press: Press) -> None:
        target = press.target
        if target.node:
            self.state.select(Selection())
            self.editor.lightpaths.visit_node(target.node)
        elif self.state.path_in_progress and target.link:
            self.editor.lightpaths.visit_link(target.link)
        elif target.lane:
            lightpath, _ = path_of(self.view, target.lane)
            self.state.select(only(lightpath))
        else:
            self.state.select(Selection())

    def double_click(self, press: Press) -> bool:
        """One that ends a backup must not start the next lightpath."""
        return not self.state.path_in_progress

    def gesture_for(self, press: Press) -> Gesture | None:
        if press.target.node:
            return TracePath(self.view, self.editor, press.point, press.target.node)
        path = self.path_at(press.point, press.target)
        if path and path.lane and not press.modifiers:
            return Reroute(self.view, self.editor, press.point, path.lane)
        return None

    def claims(self, event: QKeyEvent) -> bool:
        return bool(self.state.path_in_progress) and (_erases(event) or event.key() == Qt.Key.Key_Escape)

    def press_key(self, event: QKeyEvent) -> bool:
        """The arrows choose a node, and Enter clicks it. A digit chooses a wavelength."""
        path = self.state.path_in_progress
        typed = event.text()
        if path and _erases(event):
            self.state.select(Selection())
            self.editor.lightpaths.step_back()
        elif event.key() in ENTER_KEYS:
            self._enter()
        elif event.key() in ARROWS:
            with_shift = bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier)
            select_towards(self.view, ARROWS[event.key()], adding=with_shift)
        elif path and typed.isdecimal() and 0 < int(typed) <= path.network.settings.wavelengths:
            self.editor.lightpaths.recolour(path.role, int(typed))
        else:
            return False
        return True

    def escape(self) -> bool:
        """An exercise keeps this tool."""
        if self.editor.network.exercise:
            return self.state.back_out()
        return super().escape()

    def cues(self, target: Target, point: Point) -> list[Shape]:
        """The links that a click would add, or the path that it would pick."""
        scene = self.view.scene
        accent = self.state.theme.accent
        if target.lane:
            i, _ = path_of(self.view, target.lane)
            lanes = (line for line in scene.pickable if isinstance(line.about, Lane) and i in line.about.lightpaths)
            wide = [replace(line, width=line.width + 5, dash=0, opacity=0.4, appears=None) for line in lanes]
            return _under_the_lettering(scene, wide)
        geometry = scene.geometry
        width = link_width(geometry) + 7
        links = _added_links(self.state.path_in_progress, target) if self.state.path_in_progress else ()
        lines = [line for link in links for line in geometry.axes[link].lines(accent, width, opacity=0.35)]
        cues = _under_the_lettering(scene, lines)
        if target.node:
            cues.append(geometry.ring(target.node, 4, accent, 2.5))
        return cues

    def hint(self, target: Target, point: Point) -> str:
        path = self.state.path_in_progress
        if target.lane:
            return "Click to select this lightpath · drag it onto a node to lead it there · right-click for more"
        if not path and target.node:
            return f"Click to start a lightpath at {target.node}."
        if not path:
            return "Click a node to start a lightpath · or choose a node with the arrow keys, and press Enter"
        if target.node == path.head and path.links and not path.primary:
            return f"Click to end the primary at {path.head}."
        return (
            "Click a node, or use the arrows and Enter · 1 to 9 choose a wavelength · Backspace goes back · Esc cancels"
        )

    def _enter(self) -> None:
        """Click the selected node, or else the head of the path."""
        node = self.state.selection.lone_node
        if not node:
            self.editor.lightpaths.end_primary()
            return
        self.editor.lightpaths.visit_node(node)
        if path := self.state.path_in_progress:  # the arrows go on from the head, which for a backup is the source
            self.state.select(Selection(frozenset({path.head})))


def _erases(event: QKeyEvent) -> bool:
    """While a path is drawn, the keys that delete or undo take back its last step."""
    return event.key() in _ERASING_KEYS or event.matches(QKeySequence.StandardKey.Undo)


def _under_the_lettering(scene: Scene, lines: Sequence[Shape]) -> list[Shape]:
    """Cues are painted over the picture, so its nodes and tags are painted over them again."""
    if not lines:
        return []
    lettering = [shape for shape in scene.shapes if shape.kind in ("node", "name", "tag")]
    return [*lines, *lettering]


def _added_links(path_in_progress: PathInProgress, target: Target) -> tuple[str, ...]:
    if target.node:
        longer = path_in_progress.guide.extended(path_in_progress.links, target.node) or ()
        return longer[len(path_in_progress.links) :]
    if target.link:
        link = path_in_progress.network.link_by_id[target.link]
        if path_in_progress.head in (link.a, link.b):
            return (link.id,)
    return ()


class TracePath(Gesture):
    """Draws a path by dragging: each node that the pointer crosses counts as clicked."""

    hint = "Drag through the nodes of the route."

    def __init__(self, view: NetworkView, editor: Editor, start: Point, node: str) -> None:
        super().__init__(view, editor, start)
        self._visit(node)

    def move(self, point: Point) -> list[Shape]:
        node = self.geometry.node_near(point, self.geometry.radius + _CATCH)
        if node and self.view.state.path_in_progress:
            self._visit(node)
        path_in_progress = self.view.state.path_in_progress
        return self.link_cues(path_in_progress.head, point, dash=7) if path_in_progress else []

    def end(self) -> None:
        """The path stays open, as after a click."""

    def _visit(self, node: str) -> None:
        path_in_progress = self.view.state.path_in_progress
        if not path_in_progress or node != path_in_progress.head:
            self.editor.lightpaths.visit_node(node)


class Reroute(Gesture):
    """Pulls a path onto a node, through which it then runs."""

    def __init__(self, view: NetworkView, editor: Editor, start: Point, lane: Lane) -> None:
        super().__init__(view, editor, start)
        self._lightpath, self._role = path_of(view, lane)
        link, _ = lane.fibre
        self._link = editor.network.link_by_id[link]
        self._paths = lightpaths_of(view.document)
        self._via: str | None = None

    def move(self, point: Point) -> list[Shape]:
        geometry, accent = self.geometry, self.theme.accent
        self._via = geometry.node_near(point, geometry.radius + _CATCH)
        if self._via:
            self.hint = f"Release to lead the {self._role} through {self._via}. Esc cancels."
        else:
            self.hint = f"Drop the {self._role} on a node to lead it through there. Esc cancels."
        end = geometry.points[self._via] if self._via else point
        band = [Line((geometry.points[node], end), accent, 2.5, dash=6) for node in (self._link.a, self._link.b)]
        cues: list[Shape] = [*band]
        if self._via:
            cues.append(geometry.ring(self._via, 4, accent, 3))
        return cues

    def end(self) -> None:
        if self._via and self._paths is lightpaths_of(self.view.document):  # ids differ between designs
            self.editor.lightpaths.reroute(self._lightpath, self._role, self._via)
