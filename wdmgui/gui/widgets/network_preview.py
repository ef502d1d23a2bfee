"""A small picture of a network, for dialogs."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QWidget

from wdmgui.network.model import Network

_MOST_NAMES, _MOST_LINKS = 30, 5000


class NetworkPreview(QWidget):
    """Draws `network` to fit. With `named`, a small one has its nodes' names where there is room for them."""

    def __init__(self, named: bool = False) -> None:
        super().__init__()
        self.network = Network()
        self._named = named
        self.setMinimumSize(320, 260)

    def paintEvent(self, event: QPaintEvent) -> None:
        nodes = self.network.nodes
        palette = self.palette()
        if not nodes:
            return
        xs = [node.x for node in nodes]
        ys = [node.y for node in nodes]
        width = max(xs) - min(xs) or 1  # nodes in a line have no width or no height
        height = max(ys) - min(ys) or 1
        scale = min((self.width() - 60) / width, (self.height() - 60) / height)
        middle = QPointF(min(xs) + max(xs), min(ys) + max(ys)) / 2
        shift = QPointF(self.rect().center()) - middle * scale
        points = {node.id: QPointF(node.x, node.y) * scale + shift for node in nodes}
        radius = max(1.5, min(7.0, 30 / len(nodes) ** 0.5))
        with QPainter(self) as painter:
            painter.setPen(palette.mid().color())
            painter.setBrush(palette.base())
            painter.drawRect(self.rect().adjusted(0, 0, -1, -1))
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QPen(palette.placeholderText().color(), 1.5 if len(self.network.links) < 60 else 0.7))
            for link in self.network.links[:_MOST_LINKS]:
                painter.drawLine(points[link.a], points[link.b])
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(palette.highlight())
            for point in points.values():
                painter.drawEllipse(point, radius, radius)
            if self._named and len(nodes) <= _MOST_NAMES:
                self._draw_names(painter, points, radius)

    def _draw_names(self, painter: QPainter, points: dict[str, QPointF], radius: float) -> None:
        metrics, taken = self.fontMetrics(), list[QRectF]()
        painter.setPen(self.palette().text().color())
        for name, point in points.items():
            text = metrics.elidedText(name, Qt.TextElideMode.ElideRight, 110)
            width = metrics.horizontalAdvance(text) + 2
            height = metrics.height()
            left = max(2, min(point.x() - width / 2, self.width() - width - 2))
            box = QRectF(left, point.y() - radius - height, width, height)
            if not any(box.intersects(other) for other in taken):
                taken.append(box)
                painter.fillRect(box, self.palette().base())
                painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)
