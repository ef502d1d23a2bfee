"""A page for export: the caption, one or both views and the legend, laid out as they are in the window."""

from collections.abc import Mapping

from PySide6.QtCore import QRectF, QSize
from PySide6.QtGui import QColor, QPainter

from wdmgui.gui.drawing.backdrop import paint_backdrop
from wdmgui.gui.drawing.camera import Camera
from wdmgui.gui.drawing.painting import paint_shapes
from wdmgui.gui.scenes.captions import caption_height, caption_of, caption_shapes
from wdmgui.gui.scenes.legend import legend_shapes, legend_width
from wdmgui.gui.scenes.render_state import RenderState
from wdmgui.gui.scenes.views import demand_marker, draw

_MARGIN = 6


class ExportPage:
    def __init__(self, subject: RenderState, cameras: Mapping[str, Camera]) -> None:
        """`cameras` has one for "physical", for "logical", or for each."""
        self._subject, self._cameras = subject, cameras
        self._drawings = {view: draw(view, subject, camera) for view, camera in cameras.items()}
        self._legend, legend_height = legend_shapes(subject, set().union(*(d.key for d in self._drawings.values())))
        look, caption = subject.look, caption_of(subject)
        width = sum(camera.size.real for camera in cameras.values()) + (legend_width(look) if self._legend else 0)
        text = caption.detail * 2 if caption.headline else caption.detail  # leaves room for the headline too
        self._top = caption_height(look, text, width) if any(caption) else 0
        self._caption = caption_shapes(look, caption, width, self._top)
        height = self._top + max(legend_height, *(camera.size.imag for camera in cameras.values()))
        self.size = QSize(round(width), round(height) + _MARGIN)

    def paint(self, painter: QPainter) -> None:
        painter.fillRect(0, 0, self.size.width(), self.size.height(), QColor(self._subject.look.theme.canvas))
        painter.translate(0, _MARGIN / 2)
        paint_shapes(painter, self._caption)
        painter.translate(0, self._top)
        for view, camera in self._cameras.items():
            painter.save()
            painter.setClipRect(QRectF(0, 0, camera.size.real, camera.size.imag))
            if view == "physical":
                paint_backdrop(painter, self._subject.network.backdrop, camera)
            drawing = self._drawings[view]
            paint_shapes(painter, [*drawing.shapes, *demand_marker(drawing.plan, self._subject)], camera.view)
            painter.restore()
            painter.translate(camera.size.real, 0)
        paint_shapes(painter, self._legend)
