"""Painting the built-in map: a faint sea, with the land in the canvas's own colour."""

import math
from functools import cache

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QPainter, QPen, QPolygonF

from wdmgui.gui.drawing.camera import Camera
from wdmgui.gui.drawing.painting import to_qt
from wdmgui.gui.theme import Theme, blend
from wdmgui.network.geography import atlas
from wdmgui.network.geography.world_map import WorldMap

_DEGREES_BETWEEN_POINTS = 0.1
_PIXELS_BETWEEN_POINTS = 3
"""From afar, points are skipped until they are about this far apart on screen."""
_MOST_TURNS = 3
"""From very far, the world is not repeated more often than this."""


def paint_map(painter: QPainter, world_map: WorldMap, camera: Camera, theme: Theme) -> None:
    """It fills the painter's clip area."""
    area = painter.clipBoundingRect()
    painter.fillRect(area, blend(theme.canvas, theme.accent, 0.07))
    across, down = (units * camera.scale for units in world_map.units_per_degree)
    skip = 2 ** max(0, math.floor(math.log2(_PIXELS_BETWEEN_POINTS / (_DEGREES_BETWEEN_POINTS * down))))
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(QPen(blend(theme.canvas, theme.muted, 0.3), 0))
    painter.setBrush(QColor(theme.canvas))
    painter.translate(to_qt(camera.to_screen(0j)))
    painter.scale(across, -down)
    painter.translate(-world_map.west, -world_map.north)
    in_sight = painter.clipBoundingRect()
    middle_turn = round(in_sight.center().x() / 360)
    for turn in range(middle_turn - _MOST_TURNS // 2, middle_turn + _MOST_TURNS // 2 + 1):
        painter.translate(360 * turn, 0)
        _paint_land(painter, in_sight.translated(-360 * turn, 0), skip, least_degrees=2 / down)
        painter.translate(-360 * turn, 0)
    painter.restore()


def _paint_land(painter: QPainter, in_sight: QRectF, skip: int, least_degrees: float) -> None:
    for index, box in enumerate(_boxes()):
        if box.intersects(in_sight) and max(box.width(), box.height()) >= least_degrees:
            painter.drawPolygon(_polygon(index, skip))


@cache
def _boxes() -> list[QRectF]:
    return [QRectF(QPointF(min(lons), min(lats)), QPointF(max(lons), max(lats))) for lons, lats in atlas.outlines()]


@cache
def _polygon(index: int, skip: int) -> QPolygonF:
    lons, lats = atlas.outlines()[index]
    step = max(1, min(skip, len(lons) // 6))  # a small island keeps its shape
    return QPolygonF([QPointF(lon, lat) for lon, lat in zip(lons[::step], lats[::step], strict=True)])
