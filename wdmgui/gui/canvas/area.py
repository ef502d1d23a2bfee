"""The centre of the window: the physical and logical views, with their strip, caption, legend and advice."""

from functools import partial

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QAction, QResizeEvent
from PySide6.QtWidgets import QFrame, QHBoxLayout, QScrollArea, QVBoxLayout, QWidget

from wdmgui.gui.canvas.actions import Actions
from wdmgui.gui.canvas.editor import Editor
from wdmgui.gui.canvas.margins import Banner, HintLine, Legend
from wdmgui.gui.canvas.menus import context_menu
from wdmgui.gui.canvas.network_view import NetworkView
from wdmgui.gui.canvas.pointer import Pointer
from wdmgui.gui.canvas.tool_bar import CanvasToolBar
from wdmgui.gui.drawing.drawing import Target
from wdmgui.gui.drawing.painting import to_qt
from wdmgui.gui.drawing.screen_geometry import place_of
from wdmgui.gui.drawing.shapes import Point
from wdmgui.gui.model.document import Document
from wdmgui.gui.model.view_state import ViewState
from wdmgui.gui.scenes.export_page import ExportPage
from wdmgui.gui.scenes.legend import legend_width
from wdmgui.gui.scenes.pictures import painted
from wdmgui.gui.scenes.render_state import RenderState

_SCROLL_BAR_WIDTH = 7


class CanvasArea(QWidget):
    def __init__(self, document: Document, state: ViewState, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._document, self._state = document, state
        self.physical, self.logical = self._panes = [
            NetworkView(view, document, state) for view in ("physical", "logical")
        ]
        self.editor = Editor(document, state, self)
        pointers = {pane: Pointer(pane, self.editor) for pane in self._panes}
        self.commands = commands = Actions(self, self.editor, pointers)
        self.strip = CanvasToolBar(document, state, commands)
        self.banner, self.legend, self.hint = Banner(state), Legend(state, self._panes), HintLine(state)
        self._lay_out()
        commands.hinted.connect(self.hint.show_hint)
        for pane, pointer in pointers.items():
            pointer.hinted.connect(self.hint.show_hint)
            pointer.rename_wanted.connect(commands.ask_for_name)
            pointer.menu_wanted.connect(partial(self._show_menu, pane))
        for signal in (state.view_changed, state.appearance_changed, document.design_changed):
            signal.connect(self._arrange)
        self._arrange()

        self.edit_actions: list[QAction | None] = [
            *(commands.cut, commands.copy, commands.paste, commands.duplicate, commands.delete, None),
            *(
                commands.add_node,
                commands.link,
                commands.rename,
                commands.align,
                commands.snap,
                commands.backdrop,
                None,
            ),
            *(commands.select_all, commands.step, commands.find),
        ]
        self.view_actions: list[QAction | None] = [
            *(*commands.views.values(), None),
            *(commands.zoom_in, commands.zoom_out, commands.zoom_to_fit, None),
            *(commands.primaries, commands.backups, commands.unfilter, None),
            *(commands.cut_tool, commands.cut_selected, commands.repair),
        ]

    def fit(self) -> None:
        self.commands.fit()

    def picture(self, ending: str) -> bytes:
        """What is on screen, with its caption and legend, as "svg", "pdf" or "png"."""
        sheet = ExportPage(
            RenderState.of(self._state), {pane.view: pane.camera for pane in self._panes if not pane.isHidden()}
        )
        return painted(sheet.paint, sheet.size, ending)

    def point_of_node(self, node: str) -> QPoint:
        """In `physical.viewport()`."""
        return to_qt(self.physical.camera.to_screen(place_of(self._document.network.node_by_id[node]))).toPoint()

    def point_of_link(self, link: str) -> QPoint:
        """A point of `physical.viewport()` that is on this link and on nothing else, as near its middle as may be."""
        drawing = self.physical.drawing
        others = [line for line in drawing.links if line.about != link]
        points = [drawing.plan.spines[link].at(t) for t in (0.5, 0.4, 0.6, 0.3, 0.7)]
        clear = (point for point in points if all(line.distance_to(point) > 6 for line in others))
        return to_qt(next(clear, points[0])).toPoint()

    def resizeEvent(self, event: QResizeEvent) -> None:
        """A presentation's type follows the screen that the window has gone to."""
        self._legend_scroller.setFixedWidth(legend_width(self.physical.look))

    def _lay_out(self) -> None:
        self._divider = QFrame()
        self._divider.setFixedWidth(1)
        self._legend_scroller = QScrollArea(widgetResizable=True)
        self._legend_scroller.setFrameShape(QFrame.Shape.NoFrame)
        self._legend_scroller.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._legend_scroller.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._legend_scroller.verticalScrollBar().setFixedWidth(_SCROLL_BAR_WIDTH)
        self._legend_scroller.setWidget(self.legend)
        row, column = QHBoxLayout(), QVBoxLayout(self)
        for widget, stretch in ((self.physical, 1), (self._divider, 0), (self.logical, 1), (self._legend_scroller, 0)):
            row.addWidget(widget, stretch)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(self.strip)
        column.addWidget(self.banner)
        column.addLayout(row, 1)
        column.addWidget(self.hint)

    def _arrange(self) -> None:
        view, look = self._state.view, self.physical.look
        had_focus = any(pane.hasFocus() for pane in self._panes)
        for pane in sorted(self._panes, key=lambda pane: view not in (pane.view, "both")):
            pane.setVisible(view in (pane.view, "both"))
        self.setFocusProxy(self.commands.pane)
        if had_focus:
            self.commands.pane.setFocus()
        self._divider.setVisible(view == "both")
        self._divider.setStyleSheet(f"background: {look.tint(look.theme.line, 0.5)}")
        self._legend_scroller.setVisible(bool(self._document.solved) or self._document.out_of_date)
        self._legend_scroller.setFixedWidth(legend_width(look))
        self.hint.setVisible(not self._state.presenting)
        self.legend.update()

    def _show_menu(self, pane: NetworkView, target: Target, point: Point) -> None:
        menu = context_menu(pane, self.editor, self.commands, target, point)
        menu.popup(pane.viewport().mapToGlobal(to_qt(point).toPoint()))
