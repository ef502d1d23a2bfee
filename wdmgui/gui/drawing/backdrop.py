"""The picture behind the canvas: reading it, placing it and painting it."""

from functools import lru_cache
from pathlib import Path

from PySide6.QtCore import QBuffer, QByteArray, QRectF, Qt
from PySide6.QtGui import QImage, QImageReader, QPainter

from wdmgui.gui.drawing.camera import Camera
from wdmgui.gui.drawing.outlines import paint_map
from wdmgui.gui.drawing.painting import to_qt
from wdmgui.gui.drawing.shapes import Point
from wdmgui.gui.theme import Theme
from wdmgui.network.checks import InputError, located
from wdmgui.network.model import Backdrop, Network

_MOST_MEGABYTES = 20
_LONGEST_SIDE = 4096
_OPACITY = 0.5


def file_patterns() -> str:
    return " ".join(f"*.{bytes(ending.data()).decode()}" for ending in QImageReader.supportedImageFormats())


def read_backdrop(path: Path, camera: Camera) -> Backdrop:
    """The picture in `path`, placed to fill the view."""
    with located(path):
        try:
            if path.stat().st_size > _MOST_MEGABYTES * 2**20:
                raise InputError(f"is larger than {_MOST_MEGABYTES} MB, too much to keep inside a network's file")
            data = path.read_bytes()
        except OSError as error:
            raise InputError(f"cannot be read: {error.strerror}") from None
        image = _decoded(data)
        if image.isNull():
            raise InputError("is not a picture that can be read; try PNG or JPEG")
    aspect = image.height() / image.width()
    width = max(0.94 * min(camera.size.real, camera.size.imag / aspect) / camera.scale, 1)
    corner = camera.centre - complex(width, width * aspect) / 2
    return Backdrop(data, corner.real, corner.imag, width)


def corners(backdrop: Backdrop | None) -> tuple[Point, ...]:
    """Top left and bottom right; nothing if there is no picture to show."""
    if not backdrop:
        return ()
    image = _decoded(backdrop.image)
    if image.isNull():
        return ()
    start = complex(backdrop.x, backdrop.y)
    return start, start + backdrop.width * complex(1, image.height() / image.width())


def area_to_show(network: Network) -> tuple[Point, ...]:
    """The corners of the picture, which a fitted view includes. Until there is traffic, so are those of the map."""
    if network.map and not network.traffic:
        return (*corners(network.backdrop), *(complex(*corner) for corner in network.map.corners))
    return corners(network.backdrop)


def paint_backdrop(painter: QPainter, network: Network, camera: Camera, theme: Theme) -> None:
    """The network's map, and then its picture."""
    if network.map:
        paint_map(painter, network.map, camera, theme)
    ends = corners(network.backdrop)
    if network.backdrop and ends:
        painter.save()
        painter.setOpacity(_OPACITY)
        painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
        painter.drawImage(QRectF(*(to_qt(camera.to_screen(end)) for end in ends)), _decoded(network.backdrop.image))
        painter.restore()


@lru_cache(maxsize=2)
def _decoded(data: bytes) -> QImage:
    buffer = QBuffer()
    buffer.setData(QByteArray(data))
    reader = QImageReader(buffer)
    reader.setAutoTransform(True)
    size = reader.size()
    if max(size.width(), size.height()) > _LONGEST_SIDE:
        reader.setScaledSize(size.scaled(_LONGEST_SIDE, _LONGEST_SIDE, Qt.AspectRatioMode.KeepAspectRatio))
    return reader.read()
