"""Pictures as SVG, PDF or PNG, from any code that can paint."""

import html
import re
from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import QBuffer, QIODevice, QMarginsF, QRect, QSize, QSizeF
from PySide6.QtGui import QFont, QFontInfo, QImage, QPageSize, QPaintDevice, QPainter, QPdfWriter
from PySide6.QtSvg import QSvgGenerator
from PySide6.QtWidgets import QApplication

from wdmgui.design.model import Design
from wdmgui.gui.drawing.camera import Camera
from wdmgui.gui.drawing.screen_geometry import fitted, place_of
from wdmgui.gui.drawing.shapes import Rect, clamp
from wdmgui.gui.drawing.style import CanvasStyle
from wdmgui.gui.model.document import Solved
from wdmgui.gui.model.view_state import VIEWS
from wdmgui.gui.scenes.circle_layout import as_seen_in
from wdmgui.gui.scenes.export_page import ExportPage
from wdmgui.gui.scenes.render_state import RenderState
from wdmgui.network import checks
from wdmgui.network.model import Network

ENDINGS = ("svg", "pdf", "png")
_PAGE = 1240 + 860j
_TYPE_SCALE, _CROWDED_TYPE_SCALE = 1.7, 1.35
"""A page is shrunk to about half its size in print or on a slide, so its type starts larger than the window's."""
_MANY_NODES = 30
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
    return f'font-family="{html.escape(real)}, Verdana, sans-serif"'.encode()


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
    """The whole network in one of VIEWS, with its design if it has one. Needs no display."""
    checks.one_of(view, "the view", VIEWS)
    if QApplication.instance() is None:
        QApplication(["wdmgui", "-platform", "offscreen"])
    look = CanvasStyle(scale=_TYPE_SCALE if len(network.nodes) <= _MANY_NODES else _CROWDED_TYPE_SCALE)
    subject = RenderState(network, Solved(network, design) if design else None, look=look)
    views = ("physical", "logical") if view == "both" else (view,)
    sheet = ExportPage(subject, {view: _camera(as_seen_in(view, network), subject.look) for view in views})
    return painted(sheet.paint, sheet.size, ending)


def _camera(network: Network, look: CanvasStyle) -> Camera:
    camera = fitted(Camera(_PAGE), network, look)
    # Trim the page to the network's shape, leaving the margins that its labels need.
    extent = Rect.bounding(0j, *(camera.to_screen(place_of(node)) - _PAGE / 2 for node in network.nodes)).size
    extent += (240 + 120j) * look.scale
    size = complex(clamp(extent.real, 600, _PAGE.real), clamp(extent.imag, 300, _PAGE.imag))
    return replace(camera, size=size)
