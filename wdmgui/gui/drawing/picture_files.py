"""SVG, PDF or PNG files, from any code that can paint."""

import html
import re
from collections.abc import Callable

from PySide6.QtCore import QBuffer, QIODevice, QMarginsF, QRect, QSize, QSizeF
from PySide6.QtGui import QFont, QFontInfo, QImage, QPageSize, QPaintDevice, QPainter, QPdfWriter
from PySide6.QtSvg import QSvgGenerator

from wdmgui.network import checks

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
    data = bytes(buffer.data().data())
    return re.sub(rb'font-family="([^"]*)"', _with_fallback, data) if ending == "svg" else data


def _with_fallback(family: re.Match[bytes]) -> bytes:
    """Qt names fonts by aliases such as "Sans Serif", for which a browser falls back on a serif face."""
    real = QFontInfo(QFont(family[1].decode())).family()
    quoted = "'" + re.sub(r"['\\]", r"\\\g<0>", real) + "'"  # unquoted, ".AppleSystemUIFont" makes the list invalid CSS
    return f'font-family="{html.escape(quoted)}, Verdana, sans-serif"'.encode()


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
