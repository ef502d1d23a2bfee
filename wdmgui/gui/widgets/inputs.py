"""Form fields that apply what the user enters, show errors in place, and ignore the mouse wheel."""

from collections.abc import Callable, Mapping
from typing import Any

from PySide6.QtCore import QEvent, QSignalBlocker, Qt
from PySide6.QtGui import QAction, QFocusEvent, QKeyEvent, QKeySequence, QWheelEvent
from PySide6.QtWidgets import QCheckBox, QComboBox, QFormLayout, QLabel, QLineEdit, QSpinBox, QWidget

from wdmgui.gui.widgets.error_bubble import show_error
from wdmgui.gui.widgets.plain import tooltip
from wdmgui.network.checks import InputError

ENTER_KEYS = (Qt.Key.Key_Return, Qt.Key.Key_Enter)


def add_row(layout: QFormLayout, label: str, field: QWidget, tip: str) -> None:
    caption = QLabel(label)
    caption.setBuddy(field)
    field.setAccessibleName(label)
    for widget in (caption, field):
        widget.setToolTip(tooltip(tip))
    layout.addRow(caption, field)


def check_box(action: QAction, label: str, tip: str) -> QCheckBox:
    """A check box that stays in step with a checkable action."""
    box = QCheckBox(label)
    box.setToolTip(tooltip(tip))
    box.toggled.connect(action.setChecked)
    action.toggled.connect(box.setChecked)
    return box


def asks_for_history(event: QEvent) -> bool:
    """Whether Qt is offering a field the Undo or Redo key. With nothing half typed, that belongs to the window."""
    if not isinstance(event, QKeyEvent) or event.type() != QEvent.Type.ShortcutOverride:
        return False
    return event.matches(QKeySequence.StandardKey.Undo) or event.matches(QKeySequence.StandardKey.Redo)


class TextField(QLineEdit):
    """A line edit: Enter or leaving applies the text, and Esc reverts it. `apply` may raise InputError."""

    def __init__(self, apply: Callable[[str], None]) -> None:
        super().__init__()
        self._apply = apply
        self._value = ""
        self.setMinimumWidth(60)

    def show_value(self, text: str, placeholder: str = "") -> None:
        self._value = text
        self.setPlaceholderText(placeholder)
        if text != self.text():
            self.setText(text)
            self.setCursorPosition(0)

    def commit(self) -> bool:
        if self.text() != self._value:
            try:
                self._apply(self.text())
            except InputError as error:
                show_error(self, error)
                return False
        self.setText(self._value)
        return True

    def event(self, event: QEvent) -> bool:
        if asks_for_history(event) and self.text() == self._value:
            return False
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in ENTER_KEYS:
            accepted = self.commit()
            self.selectAll()
            event.setAccepted(not accepted)  # a dialog's default button follows a good entry only
        elif event.key() == Qt.Key.Key_Escape and self.text() != self._value:
            self.setText(self._value)
        else:
            super().keyPressEvent(event)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        if event.reason() != Qt.FocusReason.PopupFocusReason and not self.commit():
            self.setText(self._value)
        super().focusOutEvent(event)


class ChoiceField(QComboBox):
    """A choice among values, each with its label. `apply` is called only for the user's choices."""

    def __init__(self, labels: Mapping[Any, str], apply: Callable[[Any], None]) -> None:
        super().__init__()
        self._apply = apply
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(6)
        for value, label in labels.items():
            self.addItem(label, value)
        self.activated.connect(self._chosen)

    def show_value(self, value: object) -> None:
        self.setCurrentIndex(self.findData(value))

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()

    def _chosen(self) -> None:
        self._apply(self.currentData())


class CountField(QSpinBox):
    """A spin box for a whole number. `apply` is called only for the user's finished changes."""

    def __init__(self, least: int, most: int, value: int, apply: Callable[[int], None]) -> None:
        super().__init__()
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setKeyboardTracking(False)
        self.setCorrectionMode(QSpinBox.CorrectionMode.CorrectToNearestValue)
        self.setRange(least, most)
        self.setValue(value)
        self.valueChanged.connect(apply)

    def show_value(self, value: int) -> None:
        if value != self.value():
            with QSignalBlocker(self):
                self.setMaximum(max(self.maximum(), value))
                self.setValue(value)

    def event(self, event: QEvent) -> bool:
        if asks_for_history(event) and self.cleanText() == self.textFromValue(self.value()):
            return False
        return super().event(event)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()
