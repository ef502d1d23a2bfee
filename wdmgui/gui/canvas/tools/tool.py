"""What every tool answers, and what it does unless it says otherwise."""

from dataclasses import dataclass

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent

from wdmgui.gui.canvas.editor import Editor, ToolKind
from wdmgui.gui.canvas.gestures import Gesture
from wdmgui.gui.canvas.network_view import NetworkView
from wdmgui.gui.drawing.shapes import Point, Shape
from wdmgui.gui.scenes.scene import Target

ADDING = Qt.KeyboardModifier.ShiftModifier | Qt.KeyboardModifier.ControlModifier
"""Either key makes a click add to what is selected."""


@dataclass(frozen=True)
class Press:
    """A button that is down: a click, unless the pointer strays."""

    point: Point
    target: Target
    button: Qt.MouseButton
    modifiers: Qt.KeyboardModifier

    @property
    def is_adding(self) -> bool:
        return bool(self.modifiers & ADDING)


class Tool:
    """One tool in one view."""

    def __init__(self, view: NetworkView, editor: Editor) -> None:
        self.view = view
        self.editor = editor
        self.state = view.state

    def target(self, point: Point) -> Target:
        """What this tool would act on at `point`."""
        return self.view.scene.target(point, lanes=False)

    def path_at(self, point: Point, target: Target) -> Target | None:
        """The path at `point`, if this tool can edit it."""
        return None

    def click(self, press: Press) -> None:
        """The left button was pressed and released in one place."""

    def double_click(self, press: Press) -> bool:
        """False if it is just another click."""
        return False

    def gesture_for(self, press: Press) -> Gesture | None:
        """What a drag with the left button does. With None, it pans."""
        return None

    def cues(self, target: Target, point: Point) -> list[Shape]:
        """Shapes that show what a click would do."""
        return []

    def cursor(self, target: Target) -> Qt.CursorShape:
        return Qt.CursorShape.PointingHandCursor if target.kind else Qt.CursorShape.CrossCursor

    def hint(self, target: Target, point: Point) -> str:
        raise NotImplementedError

    def pointed_lightpaths(self, target: Target) -> frozenset[int]:
        """Those to show whole while the pointer rests on `target`."""
        return frozenset()

    def claims(self, event: QKeyEvent) -> bool:
        """Whether this key is the tool's, even where the window has a shortcut for it."""
        return False

    def press_key(self, event: QKeyEvent) -> bool:
        """False if the tool has no use for the key."""
        return False

    def escape(self) -> bool:
        """Go back one step, of which the last puts the tool down. False if there is none."""
        if not self.state.back_out():
            self.editor.use_tool(ToolKind.EDIT)
        return True
