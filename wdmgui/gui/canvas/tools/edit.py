"""The Edit tool: it selects, asks about the design, moves nodes and lays links."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent

from wdmgui.gui.canvas import gestures, hover
from wdmgui.gui.canvas.editor import Editor
from wdmgui.gui.canvas.network_view import NetworkView
from wdmgui.gui.canvas.notes import DragNote
from wdmgui.gui.canvas.tools.lightpath import Reroute, editable_path_at
from wdmgui.gui.canvas.tools.tool import Press, Tool
from wdmgui.gui.drawing.shapes import Point, Shape
from wdmgui.gui.model.scope import channel_selection, only, pair_selection
from wdmgui.gui.model.selection import Selection
from wdmgui.gui.scenes.scene import Target
from wdmgui.gui.widgets.inputs import ENTER_KEYS

_Cursor = Qt.CursorShape
_Modifier = Qt.KeyboardModifier


class EditTool(Tool):
    """The tool that is in use unless another is chosen. In a presentation it only selects."""

    def __init__(self, view: NetworkView, editor: Editor, rename: Callable[[str], None]) -> None:
        """`rename` asks for the name of what is selected, given what has been typed of it."""
        super().__init__(view, editor)
        self._rename = rename
        self.clicked = Selection()
        """What the mouse last selected. Typing names such a node, even with letters that are shortcuts."""

    def target(self, point: Point) -> Target:
        return self.view.scene.target(point, rims=self.view.editable)

    def path_at(self, point: Point, target: Target) -> Target | None:
        return editable_path_at(self.view, point, target)

    def click(self, press: Press) -> None:
        if press.is_adding:
            self.editor.select(press.target, adding=True)
        elif answer := self._answer_to(press.target):
            self.state.select(answer)
            if not answer.channel:
                self.state.availability.request()  # the banner tells how long the pair is down
        elif not self.view.follow(press.target):
            self.editor.select(press.target, adding=False)
        self.clicked = self.state.selection

    def double_click(self, press: Press) -> bool:
        target = press.target
        may_edit = self.state.editable and press.button == Qt.MouseButton.LeftButton and not press.modifiers
        is_bare_link = target.kind == "link" and not self.view.document.solved
        can_be_renamed = bool(target.node) or target.kind == "note" or is_bare_link
        if may_edit and can_be_renamed:
            self.editor.select(target, adding=False)
            self._rename("")
            return True
        if may_edit and not target.kind and self.view.editable:
            camera = self.view.camera
            self.editor.add_node(camera.rounded(camera.to_plane(press.point), self.editor.snap))
            self.clicked = self.state.selection
            return True
        return bool(target.node) or target.kind == "plane"  # the first click has changed what a second would mean

    def gesture_for(self, press: Press) -> gestures.Gesture | None:
        view, editor = self.view, self.editor
        target = press.target
        if not view.editable:
            return None
        if target.note is not None:
            return DragNote(view, editor, press.point, target.note)
        path = self.path_at(press.point, target)
        if path and path.lane and not press.modifiers:
            return Reroute(view, editor, press.point, path.lane)
        if target.node and target.kind == "rim":
            return gestures.LayLink(view, editor, press.point, target.node)
        if target.node:
            return gestures.DragNodes(view, editor, press.point, target.node, may_link=not press.modifiers)
        return gestures.RubberBand(view, editor, press.point, adding=press.is_adding)

    def cues(self, target: Target, point: Point) -> list[Shape]:
        return hover.cues(self.view, target, point)

    def cursor(self, target: Target) -> Qt.CursorShape:
        if not target.kind:
            return _Cursor.ArrowCursor
        if target.kind == "node" and self.view.editable:
            return _Cursor.SizeAllCursor
        if target.kind == "rim":
            return _Cursor.CrossCursor
        return _Cursor.PointingHandCursor

    def hint(self, target: Target, point: Point) -> str:
        return hover.hint(self.view, target)

    def pointed_lightpaths(self, target: Target) -> frozenset[int]:
        return frozenset() if target.kind == "cell" else target.lightpaths

    def claims(self, event: QKeyEvent) -> bool:
        return self._starts_a_name(event) and self.clicked == self.state.selection

    def press_key(self, event: QKeyEvent) -> bool:
        if event.key() in ENTER_KEYS:
            self._rename("")
            return True
        if self._starts_a_name(event):
            self._rename(event.text())
            return True
        return False

    def escape(self) -> bool:
        return self.state.back_out()

    def _answer_to(self, target: Target) -> Selection:
        """What a click asks about: a pair of nodes, or a shared channel. Empty for any other click."""
        solved = self.view.document.solved
        pair = target.pair or hover.pair_ending_at(self.view, target)
        if not solved:
            pins = enumerate(self.editor.network.pinned, 1)
            return only(*(i for i, pin in pins if (pin.source, pin.target) == pair))
        if pair:
            return pair_selection(solved.design, pair)
        lane = target.lane
        if target.kind == "lane" and lane and lane.role == "backup" and len(solved.use.backups_on[lane.channel]) > 1:
            return channel_selection(solved, lane.channel)
        return Selection()

    def _starts_a_name(self, event: QKeyEvent) -> bool:
        is_plain_key = not event.modifiers() & ~(_Modifier.ShiftModifier | _Modifier.KeypadModifier)
        return is_plain_key and event.text().isalnum() and self.view.editable and bool(self.state.selection.lone_node)
