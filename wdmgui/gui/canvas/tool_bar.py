"""The tool bar above the canvas: the tool, the view, and the filters."""

from dataclasses import replace

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QComboBox, QLabel, QSizePolicy, QToolBar, QToolButton, QWidget

from wdmgui.gui.canvas.actions import Actions
from wdmgui.gui.drawing.style import CanvasStyle
from wdmgui.gui.model.view_state import ViewState
from wdmgui.gui.widgets.icons import icon

_Style = Qt.ToolButtonStyle


class CanvasToolBar(QToolBar):
    """Buttons for the canvas's actions, and the node filter."""

    def __init__(self, state: ViewState, actions: Actions) -> None:
        super().__init__()
        self._document, self._state = state.document, state
        self._nodes: list[str] | None = None
        self.setIconSize(QSize(16, 16))
        self.setToolButtonStyle(_Style.ToolButtonTextBesideIcon)
        self.addAction(actions.edit_tool)
        self._add(actions.cut_tool).setObjectName("cut")
        self.addSeparator()
        self.addActions(list(actions.views.values()))
        self.addSeparator()
        for step, name in ((-1, "back"), (1, "forward")):
            actions.stepping["lightpaths", step].setIcon(icon(name))
            self._add(actions.stepping["lightpaths", step], _Style.ToolButtonIconOnly)
        self._stepping = QLabel("Lightpath")
        self.insertWidget(actions.stepping["lightpaths", 1], self._stepping)
        self.addSeparator()
        self.addActions([actions.primaries, actions.backups])
        self.node_filter = QComboBox()
        self.node_filter.setAccessibleName("Show only the lightpaths of one node")
        self.node_filter.setToolTip("Show only the lightpaths that start or end at one node")
        self.node_filter.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.node_filter.setMinimumContentsLength(9)
        self.node_filter.activated.connect(self._filter_by_node)
        self.addWidget(self.node_filter)
        space = QWidget()
        space.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        self.addWidget(space)
        self.addAction(actions.repair)
        self._add(actions.zoom_to_fit, _Style.ToolButtonIconOnly)
        for signal in (state.document.design_changed, state.filters_changed):
            signal.connect(self._follow_design)
        state.appearance_changed.connect(self._restyle)
        self._follow_design()
        self._restyle()

    def _add(self, action: QAction, style: Qt.ToolButtonStyle = _Style.ToolButtonTextBesideIcon) -> QToolButton:
        self.addAction(action)
        button = self.widgetForAction(action)
        assert isinstance(button, QToolButton)
        button.setToolButtonStyle(style)
        return button

    def _filter_by_node(self) -> None:
        self._state.set_filters(replace(self._state.filters, node=self.node_filter.currentData()))

    def _follow_design(self) -> None:
        nodes = list(self._document.network.node_by_id) if self._document.solved else []
        if nodes != self._nodes:
            self._nodes = nodes
            self.node_filter.clear()
            self.node_filter.addItem("All nodes", None)
            for node in nodes:
                self.node_filter.addItem(node, node)
        self.node_filter.setEnabled(bool(nodes))
        self._stepping.setEnabled(bool(nodes))
        self.node_filter.setCurrentIndex(max(self.node_filter.findData(self._state.filters.node), 0))

    def _restyle(self) -> None:
        theme = self._state.theme
        tint = CanvasStyle(theme).tint
        self.setStyleSheet(
            f"""
            QToolBar {{ background: {theme.canvas}; border: none; border-bottom: 1px solid {tint(theme.line, 0.5)};
                        padding: 2px 4px; spacing: 2px }}
            QToolButton {{ border: 1px solid transparent; border-radius: 4px; padding: 2px 3px }}
            QToolButton:hover, QToolButton:focus {{ border-color: {theme.line} }}
            QToolButton:checked:enabled {{ background: {tint(theme.accent, 0.18)} }}
            QToolButton:disabled {{ background: transparent }}
            QToolButton#cut:enabled {{ border-color: {theme.danger}; color: {theme.danger}; font-weight: bold }}
            QToolButton#cut:checked {{ background: {tint(theme.danger, 0.25)}; color: {theme.text} }}
            """
        )
