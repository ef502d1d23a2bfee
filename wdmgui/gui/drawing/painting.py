"""Puts shapes on any paint device."""

import cmath
import math
from collections.abc import Iterable
from functools import lru_cache

from PySide6.QtCore import QPoint, QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QPainter, QPainterPath, QPen

from wdmgui.gui.drawing.shapes import Arrowhead, Disc, Label, Line, Point, Polygon, Rect, Shape, clamp
from wdmgui.gui.drawing.style import font

_CENTRED = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextDontClip
_NO_PEN, _NO_BRUSH = QPen(Qt.PenStyle.NoPen), QBrush()


def to_qt(point: Point) -> QPointF:
    return QPointF(point.real, point.imag)


def from_qt(point: QPoint | QPointF) -> Point:
    return complex(point.x(), point.y())


def paint_shapes(painter: QPainter, shapes: Iterable[Shape], within: Rect | None = None, progress: float = 1) -> None:
    """Shapes outside `within` are skipped. `progress` is how far the animation of a cut has run."""
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    opacity = 1.0
    for shape in shapes:
        grown = 1.0
        if shape.appears and progress < 1:
            start, end = shape.appears
            grown = clamp((progress - start) / max(end - start, 1e-6), 0, 1)
        if not grown or (within and not _in_sight(shape, within)):
            continue
        if shape.opacity != opacity:
            opacity = shape.opacity
            painter.setOpacity(opacity)
        _paint(painter, shape, grown)
    painter.restore()


def _paint(painter: QPainter, shape: Shape, grown: float) -> None:
    if isinstance(shape, Line):
        _line(painter, shape, grown)
    elif isinstance(shape, Label):
        _label(painter, shape)
    elif isinstance(shape, Disc):
        _disc(painter, shape)
    elif isinstance(shape, Arrowhead):
        base = shape.tip - shape.direction * shape.length
        side = shape.direction * 0.5j * shape.width
        painter.setPen(_NO_PEN)
        painter.setBrush(_brush(shape.colour))
        painter.drawConvexPolygon([to_qt(shape.tip), to_qt(base + side), to_qt(base - side)])
    elif isinstance(shape, Polygon):
        painter.setPen(_pen(shape.outline, 1.2))
        painter.setBrush(_brush(shape.fill))
        painter.drawConvexPolygon([to_qt(corner) for corner in shape.corners])


def _in_sight(shape: Shape, within: Rect) -> bool:
    if isinstance(shape, Line):
        a, b = shape.points[0], shape.points[-1]
        centre, half = (a + b) / 2, (b - a) / 2
        reach = shape.width
        if len(shape.points) > 2:  # a curve bulges towards its control point
            reach += abs(shape.points[1] - centre)
        x, y = abs(half.real) + reach, abs(half.imag) + reach
    elif isinstance(shape, Label):
        centre = shape.centre
        x = y = abs(shape.size) / 2
    elif isinstance(shape, Disc):
        centre = shape.centre
        x = y = shape.radius + shape.width
    elif isinstance(shape, Polygon):
        return Rect.bounding(*shape.corners).grown(1).meets(within)
    else:
        assert isinstance(shape, Arrowhead)
        centre = shape.tip
        x = y = shape.length + shape.width
    left, top, right, bottom = within
    return left - x <= centre.real <= right + x and top - y <= centre.imag <= bottom + y


def _line(painter: QPainter, line: Line, grown: float) -> None:
    painter.setPen(_pen(line.colour, line.width, line.dash, line.rounded))
    start, *rest = line.points
    if len(rest) == 1:
        painter.drawLine(to_qt(start), to_qt(start + (rest[0] - start) * grown))
        return
    path = QPainterPath(to_qt(start))
    if len(rest) == 2:
        path.quadTo(*map(to_qt, rest))
    else:
        path.cubicTo(*map(to_qt, rest))
    painter.setBrush(_NO_BRUSH)
    painter.drawPath(path)


def _disc(painter: QPainter, disc: Disc) -> None:
    centre = to_qt(disc.centre)
    layers = [(disc.fill, disc.radius)]
    if disc.fill and disc.outline:  # two fills paint in half the time of a fill and a stroke
        layers = [(disc.outline, disc.radius + disc.width / 2), (disc.fill, disc.radius - disc.width / 2)]
    painter.setPen(_NO_PEN if disc.fill else _pen(disc.outline, disc.width, disc.dash))
    for colour, radius in layers:
        painter.setBrush(_brush(colour))
        painter.drawEllipse(centre, radius, radius)


def _label(painter: QPainter, label: Label) -> None:
    box = QRectF(to_qt(label.centre - label.size / 2), to_qt(label.centre + label.size / 2))
    if label.turned != 1:
        painter.save()
        painter.translate(box.center())
        painter.rotate(math.degrees(cmath.phase(label.turned)))
        painter.translate(-box.center())
    is_plain_box = label.kind == "name" or not (label.corner or label.outline)
    if label.fill and is_plain_box:  # far quicker than round corners
        painter.fillRect(box.toRect(), _brush(label.fill))
    elif label.fill or label.outline:
        corner = min(box.height() / 3, label.corner)
        painter.setPen(_pen(label.outline, 1.2))
        painter.setBrush(_brush(label.fill))
        painter.drawRoundedRect(box, corner, corner)
    if label.text:
        painter.setPen(_pen(label.colour, 1))
        painter.setFont(font(label.font_size, label.bold))
        painter.drawText(box, _CENTRED, label.text)
    if label.turned != 1:
        painter.restore()


@lru_cache(maxsize=1024)
def _pen(colour: str | None, width: float, dash: float = 0, rounded: bool = False) -> QPen:
    if not colour:
        return _NO_PEN
    pen = QPen(QColor(colour), width)
    pen.setCapStyle(Qt.PenCapStyle.RoundCap if rounded else Qt.PenCapStyle.FlatCap)
    if dash:
        pen.setDashPattern([dash / width, min(0.6 * dash, 1.5 + width) / width])
    return pen


@lru_cache(maxsize=256)
def _brush(colour: str | None) -> QBrush:
    return QBrush(QColor(colour)) if colour else _NO_BRUSH
