"""The tool bar above the canvas: the tool, the view, and how that view is drawn."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QResizeEvent
from PySide6.QtWidgets import QMenu, QSizePolicy, QToolBar, QToolButton, QWidget

from wdmgui.gui.canvas.actions import Actions
from wdmgui.gui.drawing.style import CanvasStyle
from wdmgui.gui.model.view_state import ViewState
from wdmgui.gui.widgets.actions import fill_menu

_Style = Qt.ToolButtonStyle
_FULL_WIDTH = 780


class CanvasToolBar(QToolBar):
    """Buttons for the canvas's actions. What belongs to one answer, such as Next or Repair, is in the banner."""

    def __init__(self, state: ViewState, actions: Actions) -> None:
        super().__init__()
        self._state = state
        self.setIconSize(QSize(16, 16))
        self.setToolButtonStyle(_Style.ToolButtonTextBesideIcon)
        self._tool_buttons = [self._add(actions.edit_tool), self._add(actions.lightpath_tool)]
        self._cut_tool = actions.cut_tool
        self._add(actions.cut_tool).setObjectName("cut")
        self.addSeparator()
        self.addActions([action for view, action in actions.views.items() if view != "both"])
        self.addAction(actions.inside_node)
        space = QWidget()
        space.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        self.addWidget(space)
        self.addAction(actions.legend)
        self.addActions(list(actions.forms.values()))
        self.addSeparator()
        shown = [actions.primaries, actions.backups, actions.unfilter, None, actions.views["both"]]
        self.show_menu = fill_menu(QMenu("Show", self), shown)
        button = self._add(self.show_menu.menuAction())
        button.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        button.setObjectName("show")
        self._add(actions.zoom_to_fit, _Style.ToolButtonIconOnly)
        state.appearance_changed.connect(self._restyle)
        self._restyle()

    def resizeEvent(self, event: QResizeEvent) -> None:
        """Where it is narrow, the tools take less room, so that no button is pushed off the end."""
        is_narrow = self.width() < _FULL_WIDTH
        for button in self._tool_buttons:
            button.setToolButtonStyle(_Style.ToolButtonIconOnly if is_narrow else _Style.ToolButtonTextBesideIcon)
        self._cut_tool.setIconText("Cut" if is_narrow else self._cut_tool.text())
        super().resizeEvent(event)

    def _add(self, action: QAction, style: Qt.ToolButtonStyle = _Style.ToolButtonTextBesideIcon) -> QToolButton:
        self.addAction(action)
        button = self.widgetForAction(action)
        assert isinstance(button, QToolButton)
        button.setToolButtonStyle(style)
        return button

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
            QToolButton#show {{ padding-right: 12px }}
            QToolButton::menu-indicator {{ subcontrol-position: right center }}
            QToolButton#cut:enabled {{ border-color: {theme.danger}; color: {theme.danger}; font-weight: bold }}
            QToolButton#cut:checked {{ background: {tint(theme.danger, 0.25)}; color: {theme.text} }}
            """
        )
