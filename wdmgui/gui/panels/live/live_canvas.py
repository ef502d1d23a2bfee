"""The usual canvas, on the player's moment, with the request drawn over it."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QColor, QPainter

from wdmgui.gui.canvas.area import CanvasArea
from wdmgui.gui.canvas.margins import Banner
from wdmgui.gui.canvas.network_view import NetworkView
from wdmgui.gui.drawing.painting import paint_shapes
from wdmgui.gui.drawing.picture_files import painted
from wdmgui.gui.model.view_state import ViewState
from wdmgui.gui.panels.live.captions import live_caption
from wdmgui.gui.panels.live.player import Player
from wdmgui.gui.panels.live.request_shapes import add_request, trace_request
from wdmgui.gui.scenes.margins.banner import Caption, banner_shapes
from wdmgui.gui.scenes.render_state import RenderState
from wdmgui.gui.scenes.scene import Scene


class _LiveView(NetworkView):
    def __init__(self, player: Player, kind: str, state: ViewState) -> None:
        super().__init__(kind, state)
        self._player = player
        player.changed.connect(self._redraw)

    def draw_scene(self, state: RenderState) -> Scene:
        if self._player.traced and self.kind == "physical":
            scene = super().draw_scene(state)
            trace_request(scene, self._player.traced)
            return scene
        outcome = self._player.outcome
        if outcome is None or self._player.is_inspected:
            return super().draw_scene(state)
        if self.kind == "physical":
            scene = super().draw_scene(replace(state, pointed_lightpaths=frozenset()))
            add_request(scene, outcome)
            return scene
        if outcome.lightpath:
            state = replace(state, pointed_lightpaths=frozenset({outcome.lightpath.id}))
        return super().draw_scene(state)


class _LiveBanner(Banner):
    def __init__(self, player: Player, state: ViewState) -> None:
        self._player = player
        super().__init__(state)
        player.changed.connect(self._fit_height)

    @property
    def caption(self) -> Caption:
        return super().caption if self._player.is_inspected else live_caption(self._player)


def live_canvas(player: Player) -> CanvasArea:
    canvas = CanvasArea(
        player.document, player.state, make_view=partial(_LiveView, player), make_banner=partial(_LiveBanner, player)
    )
    # The window has these keys for its own canvas, and a key with two meanings does nothing.
    for command in canvas.findChildren(QAction):
        if command.shortcutContext() == Qt.ShortcutContext.WindowShortcut:
            command.setShortcuts([])
    return canvas


def picture_with_caption(canvas: CanvasArea, ending: str) -> bytes:
    """The view as it is on screen, request included, as "svg", "pdf" or "png"."""
    view = canvas.commands.current_view
    style = view.canvas_style
    top = canvas.banner.height()
    size = QSize(view.width(), top + view.height())

    def paint(painter: QPainter) -> None:
        painter.fillRect(0, 0, size.width(), size.height(), QColor(style.theme.canvas))
        paint_shapes(painter, banner_shapes(style, canvas.banner.caption, size.width(), top))
        painter.translate(0, top)
        painter.setClipRect(view.rect())
        paint_shapes(painter, view.scene.shapes)

    return painted(paint, size, ending)
