"""The toolbar, with the two settings that a demonstration changes most."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QPalette, QResizeEvent
from PySide6.QtWidgets import QLabel, QMenu, QToolBar, QToolButton, QWidget

from wdmgui.engine.runtime.request import MAX_WAVELENGTHS
from wdmgui.gui.model.document import Document
from wdmgui.gui.widgets.icons import icon
from wdmgui.gui.widgets.inputs import ChoiceField, CountField
from wdmgui.gui.widgets.layouts import hbox
from wdmgui.gui.widgets.plain import tooltip
from wdmgui.network.settings import CHOICES

_NARROWEST_WITH_WORDS = 105  # in widths of a digit


class Toolbar(QToolBar):
    """The main tool bar, with fields for the wavelengths and the protection."""

    def __init__(self, document: Document) -> None:
        super().__init__("Toolbar")
        self._document = document
        self._labels: list[QLabel] = []
        self.setObjectName("toolbar")
        self.setMovable(False)
        self.setIconSize(QSize(20, 20))
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.PreventContextMenu)
        self.wavelengths = CountField(1, MAX_WAVELENGTHS, 1, self._set_wavelengths)
        self.protection = ChoiceField({mode: mode.capitalize() for mode in CHOICES["protection"]}, self._set_protection)
        self.protection.setSizeAdjustPolicy(ChoiceField.SizeAdjustPolicy.AdjustToContents)
        document.network_changed.connect(self._refresh)
        self._refresh()

    def add_menu_button(self, menu: QMenu, picture: str) -> None:
        button = QToolButton()
        button.setText(menu.title().replace("&", ""))
        button.setIcon(icon(picture))
        button.setIconSize(self.iconSize())
        button.setMenu(menu)
        button.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.addWidget(button)
        self.addSeparator()

    def add_solving(self, solve: QAction, stop: QAction) -> None:
        """Two buttons, not one that changes, so that a double click on Solve does not stop the solve."""
        row = hbox(fields := QWidget(), margins=(4, 0, 10, 0))
        for name, field, tip in (
            ("Wavelengths", self.wavelengths, "How many wavelengths each fibre carries (K)"),
            ("Protection", self.protection, "Whether backups share channels, have their own, or are left out"),
        ):
            self._labels.append(QLabel(name))
            row.addWidget(self._labels[-1])
            row.addWidget(field)
            field.setAccessibleName(name)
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
        for label in self._labels:
            label.setVisible(self.width() >= _NARROWEST_WITH_WORDS * self.fontMetrics().horizontalAdvance("0"))
        super().resizeEvent(event)

    def _refresh(self) -> None:
        settings = self._document.network.settings
        self.wavelengths.show_value(settings.wavelengths)
        self.protection.show_value(settings.protection)

    def _set_wavelengths(self, count: int) -> None:
        network = self._document.network.with_settings(wavelengths=count)
        # Stepping through values is one undo step, but a value that has been solved can be returned to.
        self._document.edit("Change wavelengths", network, merge_key=("wavelengths", self._document.new_run_number()))

    def _set_protection(self, mode: str) -> None:
        self._document.edit("Change protection", self._document.network.with_settings(protection=mode))
