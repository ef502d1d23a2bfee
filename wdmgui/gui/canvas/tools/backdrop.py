"""The tool that places the picture behind the map."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent

from wdmgui.gui.canvas.editor import ToolKind
from wdmgui.gui.canvas.gestures import AdjustBackdrop, Gesture, backdrop_frame
from wdmgui.gui.canvas.tools.tool import Press, Tool
from wdmgui.gui.drawing import backdrop
from wdmgui.gui.drawing.shapes import Point, Shape
from wdmgui.gui.scenes.scene import Target
from wdmgui.gui.widgets.inputs import ENTER_KEYS


class BackdropTool(Tool):
    """A drag moves or scales the backdrop, until Enter or Esc puts the tool down."""

    def gesture_for(self, press: Press) -> Gesture | None:
        picture = self.editor.network.backdrop
        if picture and backdrop.corners(picture):
            return AdjustBackdrop(self.view, self.editor, press.point, picture)
        return None

    def cues(self, target: Target, point: Point) -> list[Shape]:
        return backdrop_frame(self.view, self.view.scene.geometry.network)

    def cursor(self, target: Target) -> Qt.CursorShape:
        return Qt.CursorShape.SizeAllCursor

    def hint(self, target: Target, point: Point) -> str:
        return "Drag the picture to move it, or a corner to scale it. Press Enter when it is in place."

    def press_key(self, event: QKeyEvent) -> bool:
        if event.key() in ENTER_KEYS:
            return self.escape()
        return False

    def escape(self) -> bool:
        self.editor.use_tool(ToolKind.EDIT)
        return True
