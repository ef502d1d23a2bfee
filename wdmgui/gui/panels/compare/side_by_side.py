"""Two maps in place of the canvas, on which the same cut is played: two schemes, or two runs."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import QPoint, QSignalBlocker, QSize, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QTabBar, QToolButton, QWidget

from wdmgui.gui.canvas.margins import Banner
from wdmgui.gui.canvas.recovery_view import RecoveryView
from wdmgui.gui.drawing.painting import paint_shapes
from wdmgui.gui.drawing.picture_files import painted
from wdmgui.gui.drawing.style import NORMAL, CanvasStyle
from wdmgui.gui.model.comparison import Absent, Comparison
from wdmgui.gui.model.side import Followed
from wdmgui.gui.model.view_state import ViewState
from wdmgui.gui.scenes.margins.banner import banner_height, banner_shapes
from wdmgui.gui.scenes.margins.captions import Caption
from wdmgui.gui.scenes.margins.recovery_captions import absent_caption, common_caption, side_caption
from wdmgui.gui.widgets.layouts import hbox, vbox

_SLOWER_MS = 2200
_QUICKEST_MS = 200
"""How long the slower side's recovery is drawn out to. The other keeps its proportion, down to what can be seen."""


class _GivenBanner(Banner):
    """A banner whose caption is set from outside. Its height is that of a headline over `lines` lines."""

    given = Caption()
    lines = 2

    @property
    def caption(self) -> Caption:
        return self.given

    def show_caption(self, caption: Caption) -> None:
        self.given = caption
        self._fit_height()

    def _fit_height(self) -> None:
        style = self.canvas_style
        height = banner_height(style, Caption("x"), self.width()) + self.lines * style.text("λ").size.imag
        if self.given.urgent:
            height = banner_height(style, self.given, self.width())
        self.setFixedHeight(round(height))
        self.update()


class _Half(QWidget):
    """One side: what it could show, its caption and its map."""

    def __init__(self, state: ViewState, place: int) -> None:
        super().__init__()
        comparison = Comparison.of(state)
        self.tabs = QTabBar(expanding=False, usesScrollButtons=True, drawBase=False)
        self.tabs.setObjectName("switch")
        self.tabs.setAccessibleName(f"{('Left', 'Right')[place]} side")
        self.tabs.setElideMode(Qt.TextElideMode.ElideNone)
        self.tabs.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.tabs.currentChanged.connect(lambda index: comparison.choose(place, list(comparison.choices)[index]))
        self.banner = _GivenBanner(state)
        self.view = RecoveryView(state)
        row = QWidget()
        hbox(row, self.tabs, margins=(4, 0, 4, 0))
        vbox(self, row, self.banner, self.view, stretch=self.view, spacing=0)

    def show_choices(self, titles: list[str], current: int) -> None:
        with QSignalBlocker(self.tabs):
            if titles != [self.tabs.tabText(index) for index in range(self.tabs.count())]:
                while self.tabs.count():
                    self.tabs.removeTab(0)
                for title in titles:
                    self.tabs.addTab(title)
            self.tabs.setCurrentIndex(current)


class SideBySide(QWidget):
    """Shows the comparison's two sides. `keys` is the widget that has the keys, and so keeps the focus."""

    def __init__(self, state: ViewState, keys: QWidget) -> None:
        super().__init__()
        self._state = state
        self._comparison = Comparison.of(state)
        self._shown: object = None
        self.banner = _GivenBanner(state)
        self.banner.lines = 1
        self.halves = [_Half(state, place) for place in (0, 1)]
        self.again = _button("Replay")
        self.again.clicked.connect(self.replay)
        self.finish = _button("Close")
        self.finish.clicked.connect(self._comparison.close)
        self.setFocusProxy(keys)
        maps = QWidget()
        row = hbox(maps, *self.halves, spacing=0)
        for place, half in enumerate(self.halves):
            row.setStretch(place, 1)
            half.view.setFocusProxy(keys)
            half.view.moved.connect(partial(self._follow_camera, half.view))
        top = QWidget()
        top_row = hbox(top, self.banner, self.again, self.finish, stretch=self.banner, margins=(0, 2, 6, 2), spacing=4)
        for button in (self.again, self.finish):
            top_row.setAlignment(button, Qt.AlignmentFlag.AlignTop)
        vbox(self, top, maps, stretch=maps, spacing=0)
        state.appearance_changed.connect(self._restyle)
        state.changed.connect(self._refresh)
        self._comparison.changed.connect(self._refresh)
        self._restyle()

    def fit(self) -> None:
        for half in self.halves:
            half.view.fit()

    def replay(self) -> None:
        """Both start together, and each takes a time in proportion to its estimate."""
        times = [self._milliseconds(half.view.followed) for half in self.halves]
        for half, ms in zip(self.halves, times, strict=True):
            half.view.play(max(_SLOWER_MS * ms / (max(times) or 1), _QUICKEST_MS))

    def _milliseconds(self, followed: Followed | None) -> float:
        if followed is None:
            return 0.0
        assumptions = self._state.document.network.assumptions
        if followed.explored:  # a search that found no way
            return assumptions.detection_ms + assumptions.search_ms
        return followed.time.ms

    def picture(self, ending: str) -> bytes:
        """What is on screen, as "svg", "pdf" or "png": both maps with their captions."""
        style = CanvasStyle.of(self._state)
        titles = [half.tabs.tabText(half.tabs.currentIndex()) for half in self.halves]
        top_height = self.banner.height()
        title_height = banner_height(style, Caption("x"), self.width())
        caption_height = self.halves[0].banner.height()
        map_height = self.halves[0].view.height()
        size = QSize(self.width(), top_height + title_height + caption_height + map_height)

        def paint(painter: QPainter) -> None:
            painter.fillRect(0, 0, size.width(), size.height(), QColor(style.theme.canvas))
            top = self.banner.caption
            top = Caption(top.headline, top.detail if self._state.cuts else "")  # without the advice to click
            paint_shapes(painter, banner_shapes(style, top, size.width(), top_height))
            for half, title in zip(self.halves, titles, strict=True):
                painter.save()
                painter.translate(QPoint(half.x(), top_height))
                for caption, height in ((Caption(title), title_height), (half.banner.caption, caption_height)):
                    paint_shapes(painter, banner_shapes(style, caption, half.width(), height))
                    painter.translate(0, height)
                painter.setClipRect(half.view.rect())
                paint_shapes(painter, half.view.scene.shapes)
                painter.restore()

        return painted(paint, size, ending)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(self._state.theme.canvas))

    def minimumSizeHint(self) -> QSize:
        return QSize(160, 80)

    def _restyle(self) -> None:
        # A style sheet, since the application's own stops a font from passing down to children.
        pixels = CanvasStyle.of(self._state).font_size(NORMAL)
        self.setStyleSheet(f"* {{ font-size: {pixels}px }}" if self._state.presenting else "")

    def _follow_camera(self, moved: RecoveryView) -> None:
        for half in self.halves:
            if half.view is not moved:
                half.view.set_camera(replace(moved.camera, size=half.view.camera.size))

    def _refresh(self) -> None:
        comparison = self._comparison
        if not comparison.pair or not comparison.sides:
            self._shown = None
            return
        cuts = self._state.cuts
        selection = comparison.followed
        assumptions = self._state.document.network.assumptions
        for half, choice, side in zip(self.halves, comparison.pair, comparison.sides, strict=True):
            half.show_choices(list(comparison.choices.values()), list(comparison.choices).index(choice))
            if isinstance(side, Absent):
                half.view.show_side(None, selection, None, 0)
                half.banner.show_caption(absent_caption(side))
                continue
            followed = side.follow(cuts, selection, assumptions)
            half.view.show_side(side, selection, followed, self._waiting_share(followed))
            half.banner.show_caption(side_caption(side, cuts, selection, followed, comparison.is_solving(choice)))
        self.banner.show_caption(common_caption(comparison, cuts, assumptions))
        self.again.setVisible(bool(cuts and selection))
        shown = comparison.sides, cuts, selection, assumptions
        if shown != self._shown:
            self._shown = shown
            self.replay()

    def _waiting_share(self, followed: Followed | None) -> float:
        """The part of a recovery that passes before any light moves."""
        if followed is None or not followed.time.ms:
            return 0.0
        waiting_ms = self._state.document.network.assumptions.detection_ms + followed.time.search_ms
        return min(waiting_ms / followed.time.ms, 0.9)


def _button(text: str) -> QToolButton:
    button = QToolButton()
    button.setText(text)
    button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    return button
