"""Exported pictures of the canvas, with or without a window."""

import math
import sys
from collections.abc import Mapping, Sequence
from dataclasses import replace

from PySide6.QtCore import QRectF, QSize
from PySide6.QtGui import QColor, QPainter
from PySide6.QtWidgets import QApplication

from wdmgui.design.cross_connects import most_telling_node
from wdmgui.design.model import Design
from wdmgui.design.wording import standing_text
from wdmgui.formats.exports.catalogue import Painter
from wdmgui.gui.drawing.backdrop import paint_backdrop
from wdmgui.gui.drawing.camera import Camera
from wdmgui.gui.drawing.pages import pdf_of
from wdmgui.gui.drawing.painting import paint_shapes
from wdmgui.gui.drawing.picture_files import painted
from wdmgui.gui.drawing.screen_geometry import fitted, place_of
from wdmgui.gui.drawing.shapes import Rect, Shape, clamp
from wdmgui.gui.drawing.style import CanvasStyle
from wdmgui.gui.model.solved import Solved
from wdmgui.gui.model.unsolved_pins import UnsolvedPins
from wdmgui.gui.model.view_state import VIEWS
from wdmgui.gui.scenes.maps.base import demand_marker
from wdmgui.gui.scenes.maps.circle_layout import as_seen_in
from wdmgui.gui.scenes.maps.matrix import wants_matrix
from wdmgui.gui.scenes.maps.notes import fitted_with_notes
from wdmgui.gui.scenes.maps.planes import MOST_ON_PAPER, shape_of
from wdmgui.gui.scenes.margins.banner import Caption, banner_height, banner_shapes
from wdmgui.gui.scenes.margins.captions import caption_of
from wdmgui.gui.scenes.margins.column import column_width
from wdmgui.gui.scenes.margins.legend import legend_shapes
from wdmgui.gui.scenes.margins.lists import has_list
from wdmgui.gui.scenes.render_state import RenderState
from wdmgui.gui.scenes.views import draw
from wdmgui.gui.theme import LIGHT
from wdmgui.network import checks
from wdmgui.network.model import Network

_PAGE = 1240 + 860j
_TYPE_SCALE, _CROWDED_TYPE_SCALE = 1.7, 1.35
"""A page is shrunk to about half its size in print or on a slide, so its type starts larger than the window's."""
_MANY_NODES = 30
_MARGIN = 6
_PLANES_WIDTH = 1500


class ExportPage:
    """The caption, one or both views and the legend, laid out as they are in the window."""

    def __init__(self, state: RenderState, cameras: Mapping[str, Camera], *, bare: bool = False) -> None:
        """`cameras` has one for each view to draw. A `bare` page has no caption and no legend."""
        self._state = state
        self._cameras = cameras
        self._scenes = {view: draw(view, state, camera) for view, camera in cameras.items()}
        state = replace(state, on_paper=True)
        style = state.style
        width = sum(camera.size.real for camera in cameras.values())
        height = max(camera.size.imag for camera in cameras.values())
        self._legend: list[Shape] = []
        explains_itself = "node" in cameras or ("planes" in cameras and not has_list(state))
        if not bare and not explains_itself:
            self._legend, legend_height = legend_shapes(state, list(self._scenes.values()))
            height = max(height, legend_height)
        if self._legend:
            width += column_width(style, state.network)
        caption = Caption() if bare else caption_of(state)._replace(view_actions=())
        self._top = banner_height(style, caption, width) if any(caption) else 0
        self._caption = banner_shapes(style, caption, width, self._top)
        self.size = QSize(round(width), round(self._top + height) + _MARGIN)

    def file(self, ending: str) -> bytes:
        return painted(self._paint, self.size, ending)

    def _paint(self, painter: QPainter) -> None:
        painter.fillRect(0, 0, self.size.width(), self.size.height(), QColor(self._state.style.theme.canvas))
        painter.translate(0, _MARGIN / 2)
        paint_shapes(painter, self._caption)
        painter.translate(0, self._top)
        for view, camera in self._cameras.items():
            painter.save()
            painter.setClipRect(QRectF(0, 0, camera.size.real, camera.size.imag))
            if view == "physical":
                paint_backdrop(painter, self._state.network, camera, self._state.style.theme)
            scene = self._scenes[view]
            paint_shapes(painter, [*scene.shapes, *demand_marker(scene.geometry, self._state)], camera.viewport)
            painter.restore()
            painter.translate(camera.size.real, 0)
        paint_shapes(painter, self._legend)


def render(
    network: Network,
    design: Design | None,
    view: str = "physical",
    ending: str = "svg",
    *,
    node: str = "",
    bare: bool = False,
) -> bytes:
    """The whole network in one of VIEWS, with its design, or else its pins. Needs no display.

    The view "node" is the inside of `node`; if none is named, of the busiest. A `bare` picture has no
    caption and no legend.
    """
    checks.one_of(view, "the view", (*VIEWS, "node"))
    if QApplication.instance() is None:
        # On Windows the offscreen platform finds no fonts, and the native one shows nothing until a window opens.
        QApplication(["wdmgui", "-platform", "windows" if sys.platform == "win32" else "offscreen"])
    style = CanvasStyle(scale=_type_scale(network))
    state = RenderState(network, Solved(network, design) if design else None, style=style, view=view, on_paper=True)
    if design:
        state = replace(state, standing=standing_text(design))
    elif network.pinned:
        state = replace(state, pins=UnsolvedPins(network))
    if view == "node":
        state = replace(state, opened_node=_node_to_draw(state, node), style=CanvasStyle(scale=_CROWDED_TYPE_SCALE))
        return ExportPage(state, {view: Camera(_PAGE)}, bare=bare).file(ending)
    views = ("physical", "logical") if view == "both" else (view,)
    return ExportPage(state, {view: _camera(view, state) for view in views}, bare=bare).file(ending)


def framed_page(state: RenderState, views: Sequence[str], *, bare: bool) -> ExportPage:
    """Maps of the whole network, on a page of the network's own shape and not the window's."""
    state = replace(state, style=CanvasStyle(state.style.theme, _type_scale(state.network)))
    return ExportPage(state, {view: _camera(view, state) for view in views}, bare=bare)


def _type_scale(network: Network) -> float:
    return _TYPE_SCALE if len(network.nodes) <= _MANY_NODES else _CROWDED_TYPE_SCALE


def _node_to_draw(state: RenderState, node: str) -> str:
    nodes = state.network.node_by_id
    if not state.solved or not nodes:
        raise checks.InputError("there is no design, and so nothing inside a node; solve the network first")
    if node and node not in nodes:
        raise checks.InputError(f"there is no node {node!r}{checks.did_you_mean(node, nodes)}")
    return node or most_telling_node(state.solved.use)


def _camera(view: str, state: RenderState) -> Camera:
    network = state.network
    style = state.style
    planes = len(state.shown_wavelengths)
    if view == "planes" and planes > 1:
        columns = min(math.ceil(planes**0.5), 4)
        rows = math.ceil(min(planes, MOST_ON_PAPER) / columns)
        return Camera(complex(_PLANES_WIDTH, rows * (_PLANES_WIDTH / columns / shape_of(network) + 40)))
    if view == "logical" and state.solved and wants_matrix(state, state.solved):
        return Camera(complex(_PAGE.real, clamp(50 * len(network.nodes) + 80, 400, _PAGE.real)))
    if view == "physical" and network.notes:
        return fitted_with_notes(Camera(_PAGE), network, style)
    network = as_seen_in(view, network, state.display)
    camera = fitted(Camera(_PAGE), network, style)
    # Trim the page to the network's shape, leaving the margins that its labels need.
    extent = Rect.bounding(0j, *(camera.to_screen(place_of(node)) - _PAGE / 2 for node in network.nodes)).size
    extent += (240 + 120j) * style.scale
    size = complex(clamp(extent.real, 600, _PAGE.real), clamp(extent.imag, 300, _PAGE.imag))
    return replace(camera, size=size)


PAINTER = Painter(render, LIGHT.wavelengths, pdf_of)
"""What the exports draw with."""
