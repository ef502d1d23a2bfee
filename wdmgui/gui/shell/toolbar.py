"""The toolbar, with the three settings that a demonstration changes most."""

from functools import partial

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QPalette, QResizeEvent
from PySide6.QtWidgets import QLabel, QMenu, QToolBar, QToolButton, QWidget

from wdmgui.engine.runtime.request import MAX_WAVELENGTHS
from wdmgui.gui.model.document import Document
from wdmgui.gui.panels.editing.setting_help import CHOICE_LABELS, HELP
from wdmgui.gui.widgets.icons import icon
from wdmgui.gui.widgets.inputs import ChoiceField, CountField
from wdmgui.gui.widgets.layouts import hbox
from wdmgui.gui.widgets.plain import tooltip

_NARROWEST_WITH_WORDS, _NARROWEST_WITH_ALL = 105, 155  # in widths of a digit


class Toolbar(QToolBar):
    """The main tool bar, with fields for the wavelengths, the protection and the objective."""

    def __init__(self, document: Document) -> None:
        super().__init__("Toolbar")
        self._document = document
        self._labels: list[QLabel] = []
        self._optional: list[QAction] = []
        self.setObjectName("toolbar")
        self.setMovable(False)
        self.setIconSize(QSize(20, 20))
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.PreventContextMenu)
        self.wavelengths = CountField(1, MAX_WAVELENGTHS, 1, self._set_wavelengths)
        self.protection, self.objective = self._choice("protection"), self._choice("objective")
        document.network_changed.connect(self._refresh)
        self._refresh()

    def add_if_wide(self, *items: QAction | QMenu) -> None:
        """Buttons that give way in a narrow window, where the menus still have their commands."""
        row = hbox(holder := QWidget(), spacing=2)
        for item in items:
            row.addWidget(button := QToolButton())
            button.setIconSize(self.iconSize())
            button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
            if isinstance(item, QAction):
                button.setDefaultAction(item)
                continue
            button.setText(item.title().replace("&", ""))
            button.setIcon(icon(button.text().lower()))
            button.setMenu(item)
            button.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
            button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self._optional.append(self.addWidget(holder))

    def add_solving(self, solve: QAction, stop: QAction) -> None:
        """Two buttons, not one that changes, so that a double click on Solve does not stop the solve."""
        row = hbox(fields := QWidget(), margins=(4, 0, 4, 0))
        for name in ("wavelengths", "protection", "objective"):
            (label, tip), field = HELP[name], getattr(self, name)
            if field is not self.objective:  # its choices speak for themselves
                self._labels.append(QLabel(label))
                row.addWidget(self._labels[-1])
            row.addWidget(field)
            field.setAccessibleName(label)
            field.setToolTip(tooltip(tip))
        row.insertSpacing(2, 6)
        self.addWidget(fields)
        solve.setIcon(icon("solve", QPalette.ColorRole.HighlightedText))
        solve.setIconVisibleInMenu(False)
        self.addActions([solve, stop])
        self.button(solve).setObjectName("solve")
        for command in (solve, stop):
            self.button(command).setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)

    def button(self, command: QAction) -> QToolButton:
        button = self.widgetForAction(command)
        assert isinstance(button, QToolButton)
        return button

    def resizeEvent(self, event: QResizeEvent) -> None:
        """In a narrow window the fields' names give way, or Solve and Stop would be pushed out of sight."""
        digits = self.width() / self.fontMetrics().horizontalAdvance("0")
        for label in self._labels:
            label.setVisible(digits >= _NARROWEST_WITH_WORDS)
        for buttons in self._optional:
            buttons.setVisible(digits >= _NARROWEST_WITH_ALL)
        super().resizeEvent(event)

    def _choice(self, setting: str) -> ChoiceField:
        field = ChoiceField(CHOICE_LABELS[setting], partial(self._set, setting))
        field.setSizeAdjustPolicy(ChoiceField.SizeAdjustPolicy.AdjustToContents)
        return field

    def _refresh(self) -> None:
        settings = self._document.network.settings
        self.wavelengths.show_value(settings.wavelengths)
        self.protection.show_value(settings.protection)
        self.objective.show_value(settings.objective)

    def _set_wavelengths(self, count: int) -> None:
        network = self._document.network.with_settings(wavelengths=count)
        # Stepping through values is one undo step, but a value that has been solved can be returned to.
        self._document.edit("Change wavelengths", network, merge_key=("wavelengths", self._document.new_run_number()))

    def _set(self, setting: str, value: str) -> None:
        self._document.edit(f"Change {setting}", self._document.network.with_settings(**{setting: value}))
