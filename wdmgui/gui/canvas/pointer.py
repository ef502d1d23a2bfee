"""Turns the mouse and the keys of one view into gestures, clicks and hover cues."""

from dataclasses import dataclass, replace
from typing import Any

from PySide6.QtCore import QEvent, QObject, Qt, QTimer, Signal
from PySide6.QtGui import QContextMenuEvent, QHelpEvent, QKeyEvent, QMouseEvent, QNativeGestureEvent
from PySide6.QtWidgets import QToolTip

from wdmgui.gui.canvas import gestures, hover
from wdmgui.gui.canvas.editor import Editor
from wdmgui.gui.canvas.lightpath_tool import LightpathTool, Reroute, TracePath, path_of
from wdmgui.gui.canvas.network_view import NetworkView
from wdmgui.gui.canvas.notes import DragNote
from wdmgui.gui.drawing import backdrop
from wdmgui.gui.drawing.painting import from_qt
from wdmgui.gui.drawing.shapes import Point
from wdmgui.gui.model.scope import channel_selection, only, pair_selection, showing_alone
from wdmgui.gui.model.view_state import Selection, ViewAction
from wdmgui.gui.scenes.render_state import RenderState
from wdmgui.gui.scenes.scene import Target
from wdmgui.gui.widgets import plain

_DRAG_PIXELS = 4
_DWELL_MS = 380
_Key = Qt.Key
_Button = Qt.MouseButton
_Modifier = Qt.KeyboardModifier
_Type = QEvent.Type
_ARROWS: dict[int, Point] = {_Key.Key_Left: -1, _Key.Key_Right: 1, _Key.Key_Up: -1j, _Key.Key_Down: 1j}
_ADDING = _Modifier.ShiftModifier | _Modifier.ControlModifier


@dataclass
class _Press:
    """A button that is down: a click, unless the pointer strays."""

    point: Point
    target: Target
    button: Qt.MouseButton
    modifiers: Qt.KeyboardModifier


class Pointer(QObject):
    """The event filter of one view. `_gesture_for` chooses what a drag does, and `_click` what a click does."""

    hinted = Signal(str)
    rename_wanted = Signal(str)
    """With what has been typed of the new name."""
    menu_wanted = Signal(object, object)
    """The Target, and the point in the view."""

    def __init__(self, view: NetworkView, editor: Editor) -> None:
        super().__init__(view)
        self.point: Point | None = None
        """Where the pointer is, while it is over the view."""
        self._view = view
        self._editor = editor
        self._state = view.state
        self._lightpath_tool = LightpathTool(view, editor)
        self._press: _Press | None = None
        self._gesture: gestures.Gesture | None = None
        self._target = Target()
        self._space_down = False
        self._clicked = Selection()
        """What the mouse last selected. Typing names such a node, even with letters that are shortcuts."""
        self._dwell = QTimer(self, singleShot=True, interval=_DWELL_MS)
        self._dwell.timeout.connect(self._rest)
        self._refresh = QTimer(self, singleShot=True, interval=0)
        self._refresh.timeout.connect(self._hover)
        view.changed.connect(self._refresh.start)
        view.laid_out.connect(self._refresh.start)
        editor.tool_changed.connect(self.cancel)
        editor.tool_changed.connect(self._rest)
        view.document.network_changed.connect(self.cancel)
        view.installEventFilter(self)
        view.viewport().installEventFilter(self)

    @property
    def _laying(self) -> LightpathTool | None:
        """The Lightpath tool, while it has the mouse and the keys of this view."""
        return self._lightpath_tool if self._editor.tool == "lightpath" and self._view.editable else None

    def cancel(self) -> None:
        gesture = self._gesture
        self._gesture = None
        self._press = None
        self._target = Target()
        if gesture:
            gesture.cancel()
        self._view.show_cues([])
        self._refresh.start()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        handlers = _KEY_HANDLERS if isinstance(watched, NetworkView) else _MOUSE_HANDLERS
        handler = handlers.get(event.type())
        if handler is None or handler(self, event) is False:
            return False
        event.accept()
        return True

    def _pressed(self, event: QMouseEvent) -> None:
        self._view.setFocus(Qt.FocusReason.MouseFocusReason)
        self._dwell.stop()
        if self._press:
            self.cancel()
        elif event.button() in (_Button.LeftButton, _Button.MiddleButton):
            self.point = from_qt(event.position())
            self._press = _Press(self.point, self._target_at(self.point), event.button(), event.modifiers())

    def _moved(self, event: QMouseEvent) -> None:
        self.point = from_qt(event.position())
        if self._press and not self._gesture and abs(self.point - self._press.point) >= _DRAG_PIXELS:
            self._gesture = self._gesture_for(self._press)
        if gesture := self._gesture:  # a drag that completes a lightpath is over within `move`
            self._view.show_cues(gesture.move(self.point))
            self.hinted.emit(gesture.hint)
        else:
            self._hover()

    def _released(self, event: QMouseEvent) -> None:
        if not self._press or event.button() != self._press.button:
            return
        self._moved(event)
        press = self._press
        gesture = self._gesture
        self._press = None
        self._gesture = None
        if gesture:
            before = self._state.selection
            gesture.end()
            self._clicked = self._state.selection if self._state.selection != before else self._clicked
        elif press and press.button == _Button.LeftButton:
            self._click(press)
        self._dwell.stop()
        self._refresh.start()

    def _double_clicked(self, event: QMouseEvent) -> None:
        point = from_qt(event.position())
        camera = self._view.camera
        target = self._target_at(point)
        editing = event.button() == _Button.LeftButton and self._editor.tool == "edit" and not event.modifiers()
        editing &= self._state.editable
        if self._laying:
            if self._state.path_in_progress:  # or a double click that ends a backup would start the next lightpath
                self._pressed(event)
        elif editing and (
            target.node or target.kind == "note" or (target.kind == "link" and not self._view.document.solved)
        ):
            self._select(target, adding=False)
            self.rename_wanted.emit("")
        elif editing and not target.kind and self._view.kind == "physical":
            self._editor.add_node(camera.rounded(camera.to_plane(point), self._editor.snap))
            self._clicked = self._state.selection
        elif self._editor.tool == "cut" or not (target.node or target.kind == "plane"):
            self._pressed(event)

    def _gesture_for(self, press: _Press) -> gestures.Gesture | None:
        if self._view.scene.area_at:  # a grid fills the view, and has nothing to drag
            return None
        view = self._view
        editor = self._editor
        node = press.target.node
        physical = view.editable
        start = (view, editor, press.point)
        picture = editor.network.backdrop
        if press.button == _Button.LeftButton and not self._space_down:
            if editor.tool == "backdrop" and physical and picture and backdrop.corners(picture):
                return gestures.AdjustBackdrop(*start, picture)
            if self._laying and node:
                return TracePath(*start, node)
            if editor.tool == "edit" and physical and press.target.note is not None:
                return DragNote(*start, press.target.note)
            if (lane := self._path_at(press.point, press.target).lane) and not press.modifiers:
                return Reroute(*start, lane)
            if editor.tool == "edit" and node and press.target.kind == "rim":
                return gestures.LayLink(*start, node)
            if editor.tool == "edit" and node and physical:
                return gestures.DragNodes(*start, node, may_link=not press.modifiers)
            if editor.tool == "edit" and physical:
                return gestures.RubberBand(*start, adding=bool(press.modifiers & _ADDING))
        view.viewport().setCursor(Qt.CursorShape.ClosedHandCursor)
        return gestures.Pan(*start)

    def _click(self, press: _Press) -> None:
        target = self._target_at(press.point)  # a solve may have brought new lanes since the button went down
        cutting = self._editor.tool == "cut" or target.kind == "cut"
        if cutting and (failure := hover.failure_at(self._view, target, press.point)):
            self._editor.toggle_cut(failure)
        elif self._laying:
            self._laying.click(target)
        elif self._editor.tool != "backdrop":
            if press.modifiers & _ADDING or not self._ask(target):
                self._select(target, adding=bool(press.modifiers & _ADDING))
            self._clicked = self._state.selection

    def _ask(self, target: Target) -> bool:
        """A click that asks about the design: for a plane, a pair of nodes or a shared channel. False for any other."""
        state = self._state
        solved = self._view.document.solved
        first = RenderState.of(self._state).lone_node
        if not solved:
            pins = enumerate(self._editor.network.pinned, 1)
            between = only(*(i for i, pin in pins if (pin.source, pin.target) == (first, target.node)))
            if between:
                state.select(between)
            return bool(between)
        if target.wavelength:
            state.accept(
                ViewAction(selection=Selection(), filters=showing_alone(solved, state.filters, target.wavelength))
            )
        elif target.page is not None:
            self._view.turn_to(target.page)
        elif target.pair:
            state.select(pair_selection(solved.design, target.pair))
        elif target.node and first and first != target.node:
            state.select(pair_selection(solved.design, (first, target.node)))
        elif target.lane and target.lane.role == "backup" and len(solved.use.backups_on[target.lane.channel]) > 1:
            state.select(channel_selection(solved, target.lane.channel))
        else:
            return False
        return True

    def _select(self, target: Target, adding: bool) -> None:
        old = self._state.selection if adding else Selection()
        if target.node:
            self._state.select(Selection(old.nodes ^ {target.node}, old.links))
        elif target.note is not None:
            self._state.select(Selection(note=target.note))
        elif target.lightpaths:
            self._state.select(Selection(lightpaths=old.lightpaths ^ target.lightpaths))
        elif target.link:
            self._state.select(Selection(old.nodes, old.links ^ {target.link}))
        else:
            self._state.select(old)

    def _path_at(self, point: Point, target: Target) -> Target:
        """The path that can be edited at `point`, or else `target`. Nodes, notes and cuts lie above the paths."""
        may_edit = (
            self._view.editable and self._editor.tool in ("edit", "lightpath") and not self._state.path_in_progress
        )
        covered = target.node or target.cut or target.note is not None
        return (self._view.scene.path_at(point) if may_edit and not covered else None) or target._replace(lane=None)

    def _target_at(self, point: Point) -> Target:
        if self._laying:
            return self._laying.target(point)
        editing = self._editor.tool == "edit"
        return self._view.scene.target(point, rims=editing and self._view.editable, lanes=editing)

    def _hover(self) -> None:
        view, tool = self._view, self._editor.tool
        if self._gesture or not view.isVisible():
            return
        if self.point is None and not view.is_laid_out:  # the next paint lays it out, and this is called again
            view.show_cues([])
            return
        target, point = (Target(), 0j) if self.point is None else (self._target_at(self.point), self.point)
        if target != self._target and not self._press:
            self._dwell.start(_DWELL_MS if target.kind not in ("", "plane") else _DWELL_MS // 4)
        self._target = target
        lightpath_tool = None if target.cut else self._laying
        view.show_cues(lightpath_tool.cues(target) if lightpath_tool else hover.cues(view, tool, target, point))
        cursor = hover.cursor(tool, target, view.editable)
        view.viewport().setCursor(Qt.CursorShape.OpenHandCursor if self._space_down else cursor)
        area = view.parentWidget() or view
        owns_hint = self._state.view != "both" or (view.kind == "physical" and not area.underMouse())
        if self.point is not None or owns_hint:
            self.hinted.emit(
                lightpath_tool.hint(target) if lightpath_tool else hover.hint(view, self._editor, target, point)
            )

    def _rest(self) -> None:
        """The pointer has stopped on something: show that path's whole lightpath."""
        target = self._target_at(self.point) if self.point is not None and self._editor.tool == "edit" else Target()
        self._view.point_at(frozenset() if target.kind == "cell" else target.lightpaths)

    def _left(self, event: QEvent) -> bool:
        self.point = None
        self._hover()
        return False

    def _is_dragging(self, event: QEvent) -> bool:
        return self._gesture is not None

    def _pinched(self, event: QNativeGestureEvent) -> None:
        if event.gestureType() == Qt.NativeGestureType.ZoomNativeGesture and not self._gesture:
            self._view.zoom(1 + event.value(), from_qt(event.position()))

    def _tooltip(self, event: QHelpEvent) -> None:
        target = self._target_at(from_qt(event.pos()))
        # The hint line already names a lane, and a tooltip would hide the paths that it is about.
        quiet = self._gesture or target.lightpaths
        text = "" if quiet else hover.tooltip(self._view, target)
        QToolTip.showText(event.globalPos(), plain.tooltip(text), self._view.viewport())

    def _menu(self, event: QContextMenuEvent) -> None:
        selection = self._state.selection
        geometry = self._view.scene.geometry
        point = from_qt(event.pos())
        target = self._view.scene.target(point, rims=True, lanes=False)
        on_bare_link = not (self._laying or selection.lightpaths) and self._target_at(point).kind == "link"
        target = target if on_bare_link else self._path_at(point, target)
        if event.reason() == QContextMenuEvent.Reason.Keyboard:
            target = Target()
            point = geometry.viewport.centre
            if selection.nodes:
                target = Target("node", min(selection.nodes))
                point = geometry.points[min(selection.nodes)]
            elif selection.links:
                target = Target("link", link=min(selection.links))
                point = geometry.axes[min(selection.links)].at(0.5)
        if target.cut and (links := target.cut.links):
            target = Target("link", link=min(links, key=lambda link: abs(geometry.axes[link].at(0.5) - point)))
        if target.lane:
            self._state.select(only(path_of(self._view, target.lane)[0]))
        elif target.note is not None or (
            (target.node or target.link) and target.node not in selection.nodes and target.link not in selection.links
        ):
            self._select(target, adding=False)
        self.cancel()
        self.menu_wanted.emit(target, geometry.viewport.clamped(point, 0))

    def _claims(self, event: QKeyEvent) -> bool:
        """Esc belongs to a drag, even where the window has a shortcut for it; and letters to a clicked node's name."""
        if self._laying:
            return self._laying.claims(event) or (event.key() == _Key.Key_Escape and bool(self._state.path_in_progress))
        naming = self._starts_a_name(event) and self._clicked == self._state.selection
        return naming or (event.key() == _Key.Key_Escape and self._press is not None)

    def _starts_a_name(self, event: QKeyEvent) -> bool:
        plain_key = not event.modifiers() & ~(_Modifier.ShiftModifier | _Modifier.KeypadModifier)
        return (
            plain_key and event.text().isalnum() and self._view.editable and bool(RenderState.of(self._state).lone_node)
        )

    def _key_pressed(self, event: QKeyEvent) -> bool:
        key = event.key()
        if key == _Key.Key_Escape:
            return self._escape()
        if self._laying and self._laying.press(event):
            return True
        if key in (_Key.Key_Return, _Key.Key_Enter) and self._editor.tool == "backdrop":
            self._editor.use_tool("edit")
        elif key in (_Key.Key_Return, _Key.Key_Enter):
            self.rename_wanted.emit("")
        elif self._starts_a_name(event) and not self._laying:
            self.rename_wanted.emit(event.text())
        elif key == _Key.Key_Space:
            self._space_down = True
            self._hover()
        elif key in _ARROWS and not self._press:
            self._arrow(_ARROWS[key], event.modifiers())
        else:
            return False
        return True

    def _key_released(self, event: QEvent) -> bool:
        if not isinstance(event, QKeyEvent) or (event.key() == _Key.Key_Space and not event.isAutoRepeat()):
            self._space_down = False
            self._refresh.start()
        return False

    def _escape(self) -> bool:
        """Back out by one step."""
        if self._press:
            self.cancel()
        elif self._editor.tool == "backdrop":
            self._editor.use_tool("edit")
        elif self._state.back_out():
            pass
        elif self._editor.tool == "cut" or (self._laying and not self._editor.network.exercise):
            self._editor.use_tool("edit")
        else:
            return False
        return True

    def _arrow(self, way: Point, modifiers: Qt.KeyboardModifier) -> None:
        """Nudge the selected nodes, or with none pan. With Ctrl, select the next node that way."""
        view = self._view
        camera = self._view.camera
        places = self._editor.selected_places
        shift = bool(modifiers & _Modifier.ShiftModifier)
        if modifiers & _Modifier.ControlModifier or self._laying:
            self._select_towards(way, adding=shift)
        elif places and view.editable:
            pixels = camera.rounded(way * (20 if shift else 2) / camera.scale, snap=False) or way
            self._editor.nudge(way * camera.grid if self._editor.snap else pixels)
        else:
            view.set_camera(camera.panned(-way * (200 if shift else 50)))

    def _select_towards(self, way: Point, adding: bool) -> None:
        points = self._view.scene.geometry.points
        selection = self._state.selection
        if self._state.path_in_progress and not selection.nodes:
            selection = Selection(frozenset({self._state.path_in_progress.head}))
        origins = [points[node] for node in selection.nodes] or [self._view.camera.viewport.centre]
        here = max(origins, key=lambda point: (point / way).real)
        offsets = {node: (point - here) / way for node, point in points.items() if node not in selection.nodes}
        ahead = {node: o.real + 2 * abs(o.imag) for node, o in offsets.items() if o.real > 0 or not selection.nodes}
        if ahead:
            node = min(ahead, key=lambda node: abs(ahead[node]))
            old = selection if adding else Selection()
            self._state.select(replace(old, nodes=old.nodes | {node}))


_MOUSE_HANDLERS: dict[QEvent.Type, Any] = {
    _Type.MouseButtonPress: Pointer._pressed,
    _Type.MouseMove: Pointer._moved,
    _Type.MouseButtonRelease: Pointer._released,
    _Type.MouseButtonDblClick: Pointer._double_clicked,
    _Type.Leave: Pointer._left,
    _Type.Wheel: Pointer._is_dragging,  # the camera holds still under a drag
    _Type.NativeGesture: Pointer._pinched,
    _Type.ToolTip: Pointer._tooltip,
    _Type.ContextMenu: Pointer._menu,
}
_KEY_HANDLERS: dict[QEvent.Type, Any] = {
    _Type.ShortcutOverride: Pointer._claims,
    _Type.KeyPress: Pointer._key_pressed,
    _Type.KeyRelease: Pointer._key_released,
    _Type.FocusOut: Pointer._key_released,
    _Type.ContextMenu: Pointer._menu,
}
