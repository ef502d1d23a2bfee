"""The centre of the window."""

from PySide6.QtCore import QPoint
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QAbstractScrollArea, QVBoxLayout, QWidget

from wdmgui.gui import pictures
from wdmgui.gui.document import Document
from wdmgui.gui.view_state import ViewState


class CanvasArea(QWidget):
    def __init__(self, document: Document, state: ViewState, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._document = document
        self.physical = QAbstractScrollArea()
        QVBoxLayout(self).addWidget(self.physical)
        self.edit_actions: list[QAction | None] = []
        self.view_actions: list[QAction | None] = []

    def fit(self) -> None:
        self.physical.viewport().update()

    def picture(self, ending: str) -> bytes:
        return pictures.render(self._document.network, self._document.design, ending=ending)

    def point_of_node(self, node: str) -> QPoint:
        found = self._document.network.node_by_id[node]
        return QPoint(round(found.x), round(found.y))

    def point_of_link(self, link: str) -> QPoint:
        found = self._document.network.link_by_id[link]
        return (self.point_of_node(found.a) + self.point_of_node(found.b)) / 2
