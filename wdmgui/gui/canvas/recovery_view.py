"""The map of one side of a comparison. It has a view state of its own, and passes clicks on to the window's."""

from dataclasses import replace

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QMouseEvent, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QApplication

from wdmgui.design.model import Project
from wdmgui.gui.canvas import hover
from wdmgui.gui.canvas.network_view import NetworkView
from wdmgui.gui.drawing.painting import from_qt
from wdmgui.gui.drawing.screen_geometry import place_of
from wdmgui.gui.drawing.shapes import Point, Rect, clamp
from wdmgui.gui.drawing.style import CanvasStyle
from wdmgui.gui.model.document import Document
from wdmgui.gui.model.selection import Selection, ViewAction
from wdmgui.gui.model.side import Followed, Side
from wdmgui.gui.model.view_state import ViewState
from wdmgui.gui.scenes.maps.recovery import draw_recovery
from wdmgui.gui.scenes.render_state import RenderState
from wdmgui.gui.scenes.scene import Scene
from wdmgui.network.model import Network

_ADDING = Qt.KeyboardModifier.ShiftModifier | Qt.KeyboardModifier.ControlModifier
_MOST_NODES_IN_FULL_TYPE, _SMALLER_TYPE = 10, 0.8
_MOST_STRETCH = 1.5


class RecoveryView(NetworkView):
    """A click moves the cut, or with Shift adds one. A drag pans."""

    moved = Signal()
    """The user has panned or zoomed."""

    def __init__(self, window_state: ViewState) -> None:
        document = Document()
        super().__init__("physical", ViewState(document, document))
        document.setParent(self)
        self._window_state = window_state
        self.side: Side | None = None
        self.followed: Followed | None = None
        self._selection = Selection()
        self._waiting = 0.0
        self._pressed_at: Point | None = None
        self._dragging = False
        self._given = document.network, 1.0

    @property
    def canvas_style(self) -> CanvasStyle:
        """On half a screen, a presentation's type would bury a large network."""
        style = super().canvas_style
        crowded = len(self.document.network.nodes) > _MOST_NODES_IN_FULL_TYPE
        return replace(style, scale=max(style.scale * _SMALLER_TYPE, 1)) if crowded else style

    def show_side(self, side: Side | None, selection: Selection, followed: Followed | None, waiting: float) -> None:
        """Without a side, the open network is shown bare."""
        window = self._window_state
        self.side = side
        self.followed = followed
        self._selection = selection
        self._waiting = waiting
        self._show_network(side.network if side else window.document.network)
        self.state.set_appearance(window.theme, window.presenting)
        self.state.set_display(window.display)
        self.state.set_cuts(side.own(window.cuts) if side else ())
        self.show_cues([])
        self.preview(None)

    def draw_scene(self, state: RenderState) -> Scene:
        state = replace(state, selection=self._selection, style=self.canvas_style)
        if not self.side:
            return super().draw_scene(state)
        return draw_recovery(state, self.camera, self.side, self.followed, self._waiting)

    def play(self, milliseconds: float) -> None:
        self.animation.stop()
        self.animation.setDuration(round(milliseconds))
        self.animation.start()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._show_network(self._given[0])

    def wheelEvent(self, event: QWheelEvent) -> None:
        super().wheelEvent(event)
        self.moved.emit()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._pressed_at = from_qt(event.position())
        self._dragging = False

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        point = from_qt(event.position())
        if self._pressed_at is None:
            target = self.scene.target(point, lanes=False)
            self.show_cues(hover.cut_cues(self, target, point) if self.side else [])
            self.viewport().setCursor(Qt.CursorShape.PointingHandCursor if target.kind else Qt.CursorShape.CrossCursor)
        elif self._dragging or abs(point - self._pressed_at) >= QApplication.startDragDistance():
            self.show_cues([])
            self.set_camera(self.camera.panned(point - self._pressed_at))
            self._pressed_at = point
            self._dragging = True
            self.moved.emit()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        point = self._pressed_at
        self._pressed_at = None
        if point is None or self._dragging or event.button() != Qt.MouseButton.LeftButton or not self.side:
            return
        if failure := hover.failure_at(self, self.scene.target(point, lanes=False), point):
            if event.modifiers() & _ADDING or failure in self._window_state.cuts:
                self._window_state.toggle_cut(failure)
            else:
                self._window_state.accept(ViewAction(cuts=(failure,)))

    def viewportEvent(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Leave:
            self.show_cues([])
        return super().viewportEvent(event)

    def _show_network(self, network: Network) -> None:
        """Half a screen is narrow, so a wide network is drawn taller, unless it lies on a picture."""
        bounds = Rect.bounding(*[place_of(node) for node in network.nodes] or [0j])
        extent, middle = bounds.size, bounds.centre.imag
        room = 0.85 * self.camera.size.imag / max(self.camera.size.real, 1)
        stretch = room * extent.real / extent.imag if extent.imag and not network.backdrop else 1
        stretch = round(clamp(stretch, 1, _MOST_STRETCH), 1)
        if network is not self._given[0] or stretch != self._given[1]:
            self._given = (network, stretch)
            before = self.document.network
            nodes = tuple(replace(node, y=middle + (node.y - middle) * stretch) for node in network.nodes)
            drawn = Network(nodes, network.links, settings=network.settings, backdrop=network.backdrop)
            if drawn != before:  # or the zoom would be lost
                self.document.open(Project(drawn))
