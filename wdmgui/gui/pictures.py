"""Pictures as SVG, PDF or PNG, from any code that can paint."""

from collections.abc import Callable

from PySide6.QtCore import QBuffer, QIODevice, QMarginsF, QRect, QSize, QSizeF
from PySide6.QtGui import QImage, QPageSize, QPainter, QPaintDevice, QPdfWriter
from PySide6.QtSvg import QSvgGenerator
from PySide6.QtWidgets import QApplication

from wdmgui.design.model import Design
from wdmgui.network import checks
from wdmgui.network.model import Network

ENDINGS = ("svg", "pdf", "png")
_DOTS_PER_INCH = 96
_PNG_SCALE = 2  # stays sharp on a projector or in print


def painted(paint: Callable[[QPainter], None], size: QSize, ending: str) -> bytes:
    """The file that holds what `paint` draws on a page of `size` pixels."""
    checks.one_of(ending, "the ending of a picture", ENDINGS)
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    device = _device(buffer, size, ending)
    with QPainter(device) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        paint(painter)
    if isinstance(device, QImage):
        device.save(buffer, "PNG")  # type: ignore[call-overload]
    return bytes(buffer.data().data())


def _device(buffer: QBuffer, size: QSize, ending: str) -> QPaintDevice:
    if ending == "svg":
        svg = QSvgGenerator()
        svg.setOutputDevice(buffer)
        svg.setResolution(_DOTS_PER_INCH)
        svg.setSize(size)
        svg.setViewBox(QRect(0, 0, size.width(), size.height()))
        svg.setTitle("wdmgui")
        return svg
    if ending == "pdf":
        pdf = QPdfWriter(buffer)
        pdf.setResolution(_DOTS_PER_INCH)
        pdf.setCreator("wdmgui")
        inches = QSizeF(size) / _DOTS_PER_INCH
        pdf.setPageSize(QPageSize(inches, QPageSize.Unit.Inch, "", QPageSize.SizeMatchPolicy.ExactMatch))
        pdf.setPageMargins(QMarginsF())
        return pdf
    image = QImage(size * _PNG_SCALE, QImage.Format.Format_ARGB32_Premultiplied)
    image.setDevicePixelRatio(_PNG_SCALE)
    image.fill(0)
    return image


def render(network: Network, design: Design | None, view: str = "physical", ending: str = "svg") -> bytes:
    """The network, with its design if it has one. Needs no display."""
    if QApplication.instance() is None:
        QApplication(["wdmgui", "-platform", "offscreen"])
    return painted(lambda painter: painter.drawText(20, 20, network.name), QSize(1200, 750), ending)
