"""Turns the mouse and the keys of one view into clicks, drags and hover cues, and hands them to the tool in use."""

from dataclasses import replace
from typing import Any

from PySide6.QtCore import QEvent, QObject, Qt, QTimer, Signal
from PySide6.QtGui import QContextMenuEvent, QHelpEvent, QKeyEvent, QMouseEvent, QNativeGestureEvent
from PySide6.QtWidgets import QToolTip

from wdmgui.gui.canvas import arrow_keys, gestures, hover
from wdmgui.gui.canvas.editor import Editor, ToolKind
from wdmgui.gui.canvas.network_view import NetworkView
from wdmgui.gui.canvas.tools.backdrop import BackdropTool
from wdmgui.gui.canvas.tools.cut import CutTool
from wdmgui.gui.canvas.tools.edit import EditTool
from wdmgui.gui.canvas.tools.lightpath import LightpathTool, path_of
from wdmgui.gui.canvas.tools.tool import Press, Tool
from wdmgui.gui.drawing.painting import from_qt
from wdmgui.gui.drawing.shapes import Point
from wdmgui.gui.model.scope import only
from wdmgui.gui.scenes.scene import Target
from wdmgui.gui.widgets import plain

_DRAG_PIXELS = 4
_DWELL_MS = 380
_Key = Qt.Key
_Button = Qt.MouseButton
_Type = QEvent.Type


class Pointer(QObject):
    """The event filter of one view. It tells a click from a drag; what either does is for the tool to say."""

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
        self._edit_tool = EditTool(view, editor, self.rename_wanted.emit)
        self._tools: dict[ToolKind, Tool] = {ToolKind.CUT: CutTool(view, editor)}
        if view.kind == "physical":
            self._tools[ToolKind.LIGHTPATH] = LightpathTool(view, editor)
            self._tools[ToolKind.BACKDROP] = BackdropTool(view, editor)
        self._press: Press | None = None
        self._gesture: gestures.Gesture | None = None
        self._target = Target()
        self._space_down = False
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

    @property
    def _tool(self) -> Tool:
        """A view that has no use for the chosen tool keeps the Edit tool."""
        return self._tools.get(self._editor.tool, self._edit_tool)

    def _tool_for(self, target: Target) -> Tool:
        return self._tools[ToolKind.CUT] if target.cut else self._tool

    def _press_of(self, event: QMouseEvent) -> Press:
        point = from_qt(event.position())
        return Press(point, self._tool.target(point), event.button(), event.modifiers())

    def _pressed(self, event: QMouseEvent) -> None:
        self._view.setFocus(Qt.FocusReason.MouseFocusReason)
        self._dwell.stop()
        if self._press:
            self.cancel()
        elif event.button() in (_Button.LeftButton, _Button.MiddleButton):
            self._press = self._press_of(event)
            self.point = self._press.point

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
            if self._state.selection != before:
                self._edit_tool.clicked = self._state.selection
        elif press and press.button == _Button.LeftButton:
            target = self._tool.target(press.point)  # a solve may have brought new lanes since the button went down
            self._tool_for(target).click(replace(press, target=target))
        self._dwell.stop()
        self._refresh.start()

    def _double_clicked(self, event: QMouseEvent) -> None:
        if not self._tool.double_click(self._press_of(event)):
            self._pressed(event)

    def _gesture_for(self, press: Press) -> gestures.Gesture | None:
        if self._view.scene.area_at:  # it fills the view, and has nothing to drag
            return None
        if press.button == _Button.LeftButton and not self._space_down:
            gesture = self._tool.gesture_for(press)
            if gesture:
                return gesture
        self._view.viewport().setCursor(Qt.CursorShape.ClosedHandCursor)
        return gestures.Pan(self._view, self._editor, press.point)

    def _hover(self) -> None:
        view = self._view
        if self._gesture or not view.isVisible():
            return
        if self.point is None and not view.is_laid_out:  # the next paint lays it out, and this is called again
            view.show_cues([])
            return
        target = self._target_under_pointer()
        if target != self._target and not self._press:
            self._dwell.start(_DWELL_MS // 4 if target.kind in ("", "plane") else _DWELL_MS)
        self._target = target
        tool = self._tool_for(target)
        point = self.point or 0j
        view.show_cues(tool.cues(target, point))
        view.viewport().setCursor(Qt.CursorShape.OpenHandCursor if self._space_down else tool.cursor(target))
        if self.point is not None or self._gives_the_idle_hint():
            self.hinted.emit(tool.hint(target, point))

    def _target_under_pointer(self) -> Target:
        return Target() if self.point is None else self._tool.target(self.point)

    def _gives_the_idle_hint(self) -> bool:
        """Of two views side by side, the physical one does, while the pointer is on neither."""
        if self._state.view != "both" or self._view.kind not in ("physical", "logical"):
            return True
        area = self._view.parentWidget() or self._view
        return self._view.kind == "physical" and not area.underMouse()

    def _rest(self) -> None:
        """The pointer has stopped on something: show that path's whole lightpath."""
        self._view.point_at(self._tool.pointed_lightpaths(self._target_under_pointer()))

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
        target = self._tool.target(from_qt(event.pos()))
        # The hint line already names a lane, and a tooltip would hide the paths that it is about.
        text = "" if self._gesture or target.lightpaths else hover.tooltip(self._view, target)
        QToolTip.showText(event.globalPos(), plain.tooltip(text), self._view.viewport())

    def _menu(self, event: QContextMenuEvent) -> None:
        selection = self._state.selection
        if event.reason() == QContextMenuEvent.Reason.Keyboard:
            target, point = self._selected_target()
        else:
            point = from_qt(event.pos())
            target = self._menu_target(point)
        is_selected = target.node in selection.nodes or target.link in selection.links
        is_new_node_or_link = bool(target.node or target.link) and not is_selected
        if target.lane:
            lightpath, _ = path_of(self._view, target.lane)
            self._state.select(only(lightpath))
        elif target.note is not None or is_new_node_or_link:
            self._editor.select(target, adding=False)
        self.cancel()
        self.menu_wanted.emit(target, self._view.camera.viewport.clamped(point, 0))

    def _selected_target(self) -> tuple[Target, Point]:
        selection = self._state.selection
        geometry = self._view.scene.geometry
        if selection.nodes:
            return Target("node", min(selection.nodes)), geometry.points[min(selection.nodes)]
        if selection.links:
            return Target("link", link=min(selection.links)), geometry.axes[min(selection.links)].at(0.5)
        return Target(), self._view.camera.viewport.centre

    def _menu_target(self, point: Point) -> Target:
        """A cross stands for its link. A path counts unless the pointer is on the very middle of a link."""
        scene = self._view.scene
        target = scene.target(point, rims=True, lanes=False)._replace(lane=None)
        if target.cut and target.cut.links:
            nearest = min(target.cut.links, key=lambda link: abs(scene.geometry.axes[link].at(0.5) - point))
            return Target("link", link=nearest)
        if self._tool.target(point).kind == "link" and not self._state.selection.lightpaths:
            return target
        return self._tool.path_at(point, target) or target

    def _claims(self, event: QKeyEvent) -> bool:
        """Esc belongs to a drag, even where the window has a shortcut for it."""
        return self._tool.claims(event) or (event.key() == _Key.Key_Escape and self._press is not None)

    def _key_pressed(self, event: QKeyEvent) -> bool:
        key = event.key()
        if key == _Key.Key_Escape and self._press:
            self.cancel()
        elif key == _Key.Key_Escape:
            return self._tool.escape()
        elif self._tool.press_key(event):
            return True
        elif key == _Key.Key_Space:
            self._space_down = True
            self._hover()
        elif key in arrow_keys.ARROWS and not self._press:
            self._arrow(arrow_keys.ARROWS[key], event.modifiers())
        else:
            return False
        return True

    def _arrow(self, way: Point, modifiers: Qt.KeyboardModifier) -> None:
        with_shift = bool(modifiers & Qt.KeyboardModifier.ShiftModifier)
        if modifiers & Qt.KeyboardModifier.ControlModifier:
            arrow_keys.select_towards(self._view, way, adding=with_shift)
        else:
            arrow_keys.move(self._view, self._editor, way, far=with_shift)

    def _key_released(self, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent):
            space_is_up = event.key() == _Key.Key_Space and not event.isAutoRepeat()
        else:  # the focus has gone elsewhere, and so will the release
            space_is_up = True
        if space_is_up:
            self._space_down = False
            self._refresh.start()
        return False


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
