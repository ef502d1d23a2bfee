"""What the panels have in common."""

from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtGui import QPalette, QShowEvent
from PySide6.QtWidgets import QFormLayout, QFrame, QLabel, QScrollArea, QVBoxLayout, QWidget

from wdmgui.gui.model.document import Document
from wdmgui.gui.model.view_state import ViewState
from wdmgui.gui.widgets.plain import plain_label
from wdmgui.network.traffic import Traffic


class Panel(QWidget):
    """Calls `refresh` when the network, the selection or the theme changes; while hidden, it waits until shown."""

    def __init__(self, document: Document, state: ViewState, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.document, self.state = document, state
        for signal in (document.network_changed, state.selection_changed, state.appearance_changed):
            signal.connect(self._changed)

    def refresh(self) -> None:
        raise NotImplementedError

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()
        super().showEvent(event)

    def _changed(self) -> None:
        if self.isVisible():
            self.refresh()


def set_traffic(document: Document, name: str, traffic: Traffic) -> None:
    document.edit(name, replace(document.network, traffic=traffic))


def scrolling_column(owner: QWidget, margin: int = 12, spacing: int = 8) -> QVBoxLayout:
    """Fill `owner` with a column that scrolls rather than clips."""
    area, content = QScrollArea(), QWidget()
    area.setFrameShape(QFrame.Shape.NoFrame)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    area.setWidgetResizable(True)
    column = QVBoxLayout(content)
    column.setContentsMargins(margin, margin, margin, margin)
    column.setSpacing(spacing)
    area.setWidget(content)
    outer = QVBoxLayout(owner)
    outer.setContentsMargins(0, 0, 0, 0)
    outer.addWidget(area)
    return column


def form(owner: QWidget | None = None) -> QFormLayout:
    layout = QFormLayout(owner)
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setVerticalSpacing(6)
    layout.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
    return layout


def heading(text: str = "") -> QLabel:
    label = plain_label(text)
    font = label.font()
    font.setBold(True)
    label.setFont(font)
    return label


def hint(text: str = "") -> QLabel:
    label = plain_label(text)
    label.setForegroundRole(QPalette.ColorRole.PlaceholderText)
    return label
