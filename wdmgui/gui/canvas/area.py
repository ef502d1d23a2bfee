"""The centre of the window: the views, with their tool bar, caption, legend and hint line."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QResizeEvent
from PySide6.QtWidgets import QFrame, QHBoxLayout, QScrollArea, QVBoxLayout, QWidget

from wdmgui.gui.canvas.actions import Actions
from wdmgui.gui.canvas.editor import Editor
from wdmgui.gui.canvas.lightpath_actions import LightpathActions
from wdmgui.gui.canvas.margins import Banner, HintLine, Legend
from wdmgui.gui.canvas.menus import context_menu
from wdmgui.gui.canvas.network_view import NetworkView
from wdmgui.gui.canvas.node_view import NodeView
from wdmgui.gui.canvas.pointer import Pointer
from wdmgui.gui.canvas.tool_bar import CanvasToolBar
from wdmgui.gui.drawing.painting import to_qt
from wdmgui.gui.drawing.shapes import Point
from wdmgui.gui.model.document import Document
from wdmgui.gui.model.tour import Tour
from wdmgui.gui.model.view_state import ViewState
from wdmgui.gui.scenes.margins.column import column_width
from wdmgui.gui.scenes.margins.lists import has_list
from wdmgui.gui.scenes.pictures import ExportPage, framed_page
from wdmgui.gui.scenes.render_state import RenderState
from wdmgui.gui.scenes.scene import Target

_SCROLL_BAR_WIDTH = 7
_MOST_FOR_LEGEND = 0.26  # of the width
_MOST_FOR_LIST = 0.35  # in a presentation, where a panel may stand beside the map


class CanvasArea(QWidget):
    """One canvas, on one document and view state. Canvases share nothing else."""

    def __init__(
        self,
        document: Document,
        state: ViewState,
        parent: QWidget | None = None,
        *,
        make_view: Callable[[str, ViewState], NetworkView] = NetworkView,
        make_banner: Callable[[ViewState], Banner] = Banner,
    ) -> None:
        super().__init__(parent)
        self._document = document
        self._state = state
        self._tour = Tour.of(state)
        self.physical = make_view("physical", state)
        self.planes = make_view("planes", state)
        self.logical = make_view("logical", state)
        self.node = NodeView(state)
        self.views = [self.physical, self.planes, self.logical, self.node]
        self.editor = Editor(document, state, self)
        pointers = {view: Pointer(view, self.editor) for view in self.views}
        self.commands = commands = Actions(self, self.editor, pointers)
        self.tool_bar = CanvasToolBar(state, commands)
        self.banner = make_banner(state)
        self.legend = Legend(state, self.views)
        self.hint = HintLine(state)
        self.lightpath_commands = LightpathActions(self.editor, self.physical, self.banner)
        self._lay_out()
        self._connect(pointers)
        self._arrange()

    @property
    def edit_actions(self) -> list[QAction | None]:
        """For the Edit menu. None stands for a separator."""
        commands = self.commands
        clipboard = [commands.cut, commands.copy, commands.paste, commands.duplicate, commands.delete]
        drawing = [commands.add_node, commands.link, commands.rename, commands.add_note, commands.choose_backdrop]
        return [*clipboard, commands.select_all, commands.find, None, *drawing, commands.snap]

    @property
    def view_actions(self) -> list[QAction | None]:
        """For the View menu."""
        commands = self.commands
        views = [commands.views["physical"], commands.views["planes"], commands.views["logical"], commands.inside_node]
        return [*views, None, commands.zoom_in, commands.zoom_out, commands.zoom_to_fit, None, commands.cut_tool]

    def picture(self, ending: str, *, bare: bool = False) -> bytes:
        """What is on screen, as "svg", "pdf" or "png". A `bare` picture has no caption and no legend.

        A map that shows the whole network is framed on it. One that is zoomed in keeps the window's frame.
        """
        shown = [view for view in self.views if not view.isHidden()]
        state = replace(RenderState.of(self._state), page=shown[0].page)
        if all(view.scene.geometry.shows_every_node and not view.scene.area_at for view in shown):
            return framed_page(state, [view.kind for view in shown], bare=bare).file(ending)
        return ExportPage(state, {view.kind: view.camera for view in shown}, bare=bare).file(ending)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit_legend()

    def _connect(self, pointers: dict[NetworkView, Pointer]) -> None:
        commands = self.commands
        state = self._state
        commands.hinted.connect(self.hint.show_hint)
        for view, pointer in pointers.items():
            pointer.hinted.connect(self.hint.show_hint)
            pointer.rename_wanted.connect(commands.ask_for_name)
            pointer.menu_wanted.connect(partial(self._show_menu, view))
        for signal in (state.view_changed, state.appearance_changed, self._document.design_changed, self._tour.changed):
            signal.connect(self._arrange)
        state.opened_node_changed.connect(self._arrange)
        state.changed.connect(self._fit_legend)
        commands.legend.toggled.connect(self._fit_legend)
        self.legend.current_row_moved.connect(self._scroll_legend, Qt.ConnectionType.QueuedConnection)

    def _lay_out(self) -> None:
        self._divider = QFrame()
        self._divider.setFixedWidth(1)
        self._legend_scroller = QScrollArea(widgetResizable=True)
        self._legend_scroller.setFrameShape(QFrame.Shape.NoFrame)
        self._legend_scroller.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._legend_scroller.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._legend_scroller.verticalScrollBar().setFixedWidth(_SCROLL_BAR_WIDTH)
        self._legend_scroller.setWidget(self.legend)
        row = QHBoxLayout()
        column = QVBoxLayout(self)
        for widget in (self.physical, self.planes, self._divider, self.logical, self.node, self._legend_scroller):
            row.addWidget(widget, 1 if widget in self.views else 0)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(self.tool_bar)
        column.addWidget(self.banner)
        column.addLayout(row, 1)
        column.addWidget(self.hint)

    def _arrange(self) -> None:
        shown = "node" if self._state.opened_node else self._state.view
        style = self.physical.canvas_style
        had_focus = any(view.hasFocus() for view in self.views)
        kinds = ("physical", "logical") if shown == "both" else (shown,)
        # Showing comes before hiding, so that one view is on show at all times.
        for view in self.views:
            if view.kind in kinds:
                view.show()
        for view in self.views:
            if view.kind not in kinds:
                view.hide()
        self.setFocusProxy(self.commands.current_view)
        if had_focus:
            self.commands.current_view.setFocus()
        self._divider.setVisible(shown == "both")
        self._divider.setStyleSheet(f"background: {style.tint(style.theme.line, 0.5)}")
        self._legend_scroller.verticalScrollBar().setStyleSheet(
            f"QScrollBar {{ background: {style.theme.panel} }} QScrollBar::handle {{ background: {style.theme.muted} }}"
            "QScrollBar::add-line, QScrollBar::sub-line { height: 0 }"
        )
        self.hint.setVisible(not self._state.presenting)
        self.banner.setVisible(not self._tour.step or self._tour.of_cuts)  # the walk-through has its own captions
        self._fit_legend()
        self.legend.update()

    def _fit_legend(self) -> None:
        """The legend yields to the map where room is short, and to the planes; but not while it lists an answer.

        Wherever it has yielded, the tool bar has a button that brings it back.
        """
        state = RenderState.of(self._state)
        if state.opened_node:  # it has a key of its own
            self.commands.legend.setVisible(False)
            self._legend_scroller.hide()
            return
        width = column_width(state.style, state.network)
        has_content = bool(state.solved or state.out_of_date)
        has_room = width <= _MOST_FOR_LEGEND * self.width() and state.view != "planes"
        crowds_a_presentation = state.presenting and width > _MOST_FOR_LIST * self.width()
        is_due = (has_list(state) and not crowds_a_presentation) or (has_room and has_content)
        self.commands.legend.setVisible(has_content and not is_due)
        self._legend_scroller.setFixedWidth(width)
        self._legend_scroller.setVisible(is_due or (has_content and self.commands.legend.isChecked()))

    def _scroll_legend(self, y: int) -> None:
        self._legend_scroller.ensureVisible(0, y, 0, round(40 * self.physical.canvas_style.scale))

    def _show_menu(self, view: NetworkView, target: Target, point: Point) -> None:
        menu = context_menu(view, self.editor, self.commands, self.lightpath_commands, target, point)
        menu.popup(view.viewport().mapToGlobal(to_qt(point).toPoint()))
