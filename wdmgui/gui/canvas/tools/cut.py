"""The Cut tool. A cross on the map behaves like this under every tool."""

from wdmgui.gui.canvas import hover
from wdmgui.gui.canvas.tools.tool import Press, Tool
from wdmgui.gui.drawing.shapes import Point, Shape
from wdmgui.gui.scenes.scene import Target


class CutTool(Tool):
    """A click cuts a link or a node, or repairs it."""

    def click(self, press: Press) -> None:
        if failure := hover.failure_at(self.view, press.target, press.point):
            self.editor.toggle_cut(failure)
        elif not self.view.follow(press.target):
            self.editor.select(press.target, adding=False)

    def cues(self, target: Target, point: Point) -> list[Shape]:
        return hover.cut_cues(self.view, target, point)

    def hint(self, target: Target, point: Point) -> str:
        failure = hover.failure_at(self.view, target, point)
        if not failure:
            return "Click a link or a node to cut it, and again to repair it. Right-click to cut one direction only."
        if failure in self.state.cuts:
            return f"Click to repair {failure}."
        return f"Click to cut {failure}."
