"""The toolbar: the places, the three settings that a demonstration changes most, and Solve."""

from collections.abc import Iterable
from functools import partial

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QPalette, QResizeEvent
from PySide6.QtWidgets import QLabel, QSizePolicy, QStyle, QToolBar, QToolButton, QWidget

from wdmgui.engine.runtime.request import MAX_WAVELENGTHS
from wdmgui.gui.model.document import Document
from wdmgui.gui.panels.editing.setting_help import CHOICE_LABELS, HELP
from wdmgui.gui.widgets.icons import icon
from wdmgui.gui.widgets.inputs import ChoiceField, CountField
from wdmgui.gui.widgets.layouts import hbox
from wdmgui.gui.widgets.plain import tooltip


class Toolbar(QToolBar):
    """The main tool bar. Its settings are nowhere else."""

    def __init__(self, document: Document) -> None:
        super().__init__("Toolbar")
        self._document = document
        self._labels: list[QLabel] = []
        self._optional: list[QAction] = []
        self._last_to_go: list[QAction] = []
        self.setObjectName("toolbar")
        self.setMovable(False)
        self.setIconSize(QSize(20, 20))
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.PreventContextMenu)
        self.wavelengths = CountField(1, MAX_WAVELENGTHS, 1, self._set_wavelengths)
        self.protection = self._choice("protection")
        self.objective = self._choice("objective")
        document.network_changed.connect(self._refresh)
        self._refresh()

    def add_places(self, places: Iterable[QAction]) -> None:
        for place in places:
            self.addAction(place)
            self.button(place).setObjectName("place")
        self.addSeparator()

    def add_if_wide(self, *commands: QAction) -> None:
        """Buttons that give way in a narrow window, where the menus still have their commands."""
        holder = QWidget()
        row = hbox(holder, spacing=2)
        for command in commands:
            button = QToolButton()
            button.setIconSize(self.iconSize())
            button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
            button.setDefaultAction(command)
            row.addWidget(button)
        self._optional.append(self.addWidget(holder))

    def add_solving(self, solve: QAction, by_milp: QAction, stop: QAction) -> None:
        """Solve and Stop are two buttons, not one that changes, so that a double click does not stop the solve."""
        fields = QWidget()
        row = hbox(fields, margins=(4, 0, 4, 0))
        for name in ("wavelengths", "protection", "objective"):
            label, tip = HELP[name]
            field = getattr(self, name)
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
        self.addAction(solve)
        self.milp_button = QToolButton()
        self.milp_button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.milp_button.setDefaultAction(by_milp)
        self._last_to_go.append(self.addWidget(_holding(self.milp_button)))
        by_milp.visibleChanged.connect(lambda: self.milp_button.setVisible(by_milp.isVisible()))
        self.addAction(stop)
        self.button(solve).setObjectName("solve")
        for command in (solve, stop):
            self.button(command).setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)

    def add_space(self) -> None:
        space = QWidget()
        space.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        self.addWidget(space)

    def button(self, command: QAction) -> QToolButton:
        button = self.widgetForAction(command)
        assert isinstance(button, QToolButton)
        return button

    def resizeEvent(self, event: QResizeEvent) -> None:
        """In a narrow window some buttons give way, and then the fields' names, so that Solve stays in sight."""
        groups = (self._optional, self._labels, self._last_to_go)
        for group in groups:
            _show(group, True)
        for group in groups:
            _show(group, self._needed_width() <= self.width())
        super().resizeEvent(event)

    def _needed_width(self) -> int:
        widgets = [self.widgetForAction(command) for command in self.actions() if command.isVisible()]
        spacing = self.style().pixelMetric(QStyle.PixelMetric.PM_ToolBarItemSpacing, None, self)
        widths = [widget.sizeHint().width() for widget in widgets if widget is not None]
        return sum(widths) + (len(widths) + 2) * spacing

    def _choice(self, setting: str) -> ChoiceField:
        field = ChoiceField(CHOICE_LABELS[setting], partial(self._set, setting))
        field.setSizeAdjustPolicy(ChoiceField.SizeAdjustPolicy.AdjustToContents)
        return field

    def _refresh(self) -> None:
        network = self._document.network
        self.wavelengths.show_value(network.settings.wavelengths)
        self.protection.show_value(network.settings.protection)
        self.objective.show_value(network.settings.objective)
        for field in (self.wavelengths, self.protection, self.objective):
            field.setEnabled(not network.exercise)  # they are part of the task

    def _set_wavelengths(self, count: int) -> None:
        network = self._document.network.with_settings(wavelengths=count)
        # Stepping through values is one undo step, but a value that has been solved can be returned to.
        self._document.edit("Change wavelengths", network, merge_key=("wavelengths", self._document.new_run_number()))

    def _set(self, setting: str, value: str) -> None:
        self._document.edit(f"Change {setting}", self._document.network.with_settings(**{setting: value}))


def _holding(button: QToolButton) -> QWidget:
    """The tool bar shows and hides the holder by its width, and leaves the button to follow its command."""
    holder = QWidget()
    hbox(holder, button)
    return holder


def _show(parts: Iterable[QAction | QLabel], visible: bool) -> None:
    for part in parts:
        part.setVisible(visible)
