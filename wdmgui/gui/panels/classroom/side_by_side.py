"""Two maps in place of the canvas, on which the same cut is played: two schemes, or two runs."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import QPoint, QSignalBlocker, QSize, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QApplication, QStackedWidget, QTabBar, QToolButton, QWidget

from wdmgui.gui.canvas.area import CanvasArea
from wdmgui.gui.canvas.margins import Banner
from wdmgui.gui.canvas.recovery_view import RecoveryView
from wdmgui.gui.drawing.painting import paint_shapes
from wdmgui.gui.drawing.picture_files import painted
from wdmgui.gui.drawing.style import LARGE, NORMAL, CanvasStyle
from wdmgui.gui.model.comparison import Absent, Comparison
from wdmgui.gui.model.tour import Tour
from wdmgui.gui.model.view_state import ViewState
from wdmgui.gui.panels.classroom.bar import ClassroomBar
from wdmgui.gui.panels.results.schemes import SchemesPanel
from wdmgui.gui.scenes.margins.banner import banner_height, banner_shapes
from wdmgui.gui.scenes.margins.captions import Caption
from wdmgui.gui.scenes.margins.recovery_captions import absent_caption, common_caption, own_backups_text, side_caption
from wdmgui.gui.widgets.layouts import hbox, vbox
from wdmgui.schemes.model import RESTORATION

_SLOWER_MS, _QUICKEST_MS = 2200, 200
"""How long the slower side's recovery is drawn out to. The other keeps its proportion, down to what can be seen."""


class _GivenBanner(Banner):
    """A banner whose caption is set from outside. Its height is that of a headline over `lines` lines."""

    given, lines = Caption(), 2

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
        self.banner, self.view = _GivenBanner(state), RecoveryView(state)
        hbox(row := QWidget(), self.tabs, margins=(4, 0, 4, 0))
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
    """Shows the comparison, and hides `canvas` meanwhile. `bar` has the keys, and so keeps the focus."""

    def __init__(self, state: ViewState, canvas: CanvasArea, bar: ClassroomBar) -> None:
        super().__init__()
        self._canvas, self._bar = canvas, bar
        self._state, self._comparison, self._tour = state, Comparison.of(state), Tour.of(state)
        self._shown: object = None
        self.banner = _GivenBanner(state)
        self.banner.lines = 1
        self.halves = [_Half(state, place) for place in (0, 1)]
        self.figures = SchemesPanel(state.document, state, upright=True)
        self.again, self.table, self.finish = buttons = [_button(text) for text in ("Replay", "Table", "Close")]
        self.again.clicked.connect(self.replay)
        self.table.setCheckable(True)
        self.table.clicked.connect(self._comparison.toggle_table)
        self.finish.clicked.connect(self._comparison.close)
        self._maps, self._pages, self._top = QWidget(), QStackedWidget(), QWidget()
        row = hbox(self._maps, *self.halves, spacing=0)
        for place, half in enumerate(self.halves):
            row.setStretch(place, 1)
            half.view.setFocusProxy(bar)
            canvas.commands.zoom_to_fit.triggered.connect(half.view.fit)
            half.view.moved.connect(partial(self._follow_camera, half.view))
        self._pages.addWidget(self._maps)
        self._pages.addWidget(self.figures)
        top = hbox(self._top, self.banner, *buttons, stretch=self.banner, margins=(0, 2, 6, 2), spacing=4)
        for button in buttons:
            top.setAlignment(button, Qt.AlignmentFlag.AlignTop)
        vbox(self, self._top, self._pages, stretch=self._pages, spacing=0)
        state.appearance_changed.connect(self._restyle)
        for signal in (state.changed, self._comparison.changed):
            signal.connect(self._refresh)
        self._comparison.chosen.connect(self._change_places)
        bar.replay_wanted.connect(self.replay)
        self._restyle()
        self.hide()

    def replay(self) -> None:
        """Both start together, and each takes a time in proportion to its estimate."""
        constants = self._comparison.schemes.constants
        fates = [half.view.fate for half in self.halves]
        searched = constants.detection_ms + constants.search_ms
        times = [(searched if fate.explored else fate.ms) if fate else 0.0 for fate in fates]
        for half, ms in zip(self.halves, times, strict=True):
            half.view.play(max(_SLOWER_MS * ms / (max(times) or 1), _QUICKEST_MS))

    def picture(self, ending: str) -> bytes:
        """What is on screen, as "svg", "pdf" or "png": both maps with their captions, or else the canvas."""
        if not self._comparison.pair:
            return self._canvas.picture(ending)
        style = CanvasStyle.of(self._state)
        titles = [half.tabs.tabText(half.tabs.currentIndex()) for half in self.halves]
        rows = [self.banner.height(), banner_height(style, Caption("x"), self.width()), self.halves[0].banner.height()]
        size = QSize(self.width(), sum(rows) + self.halves[0].view.height())

        def paint(painter: QPainter) -> None:
            painter.fillRect(0, 0, size.width(), size.height(), QColor(style.theme.canvas))
            top = self.banner.caption
            top = Caption(top.headline, top.detail * bool(self._state.cuts))  # without the advice to click
            paint_shapes(painter, banner_shapes(style, top, size.width(), rows[0]))
            for half, title in zip(self.halves, titles, strict=True):
                painter.save()
                painter.translate(QPoint(half.x(), rows[0]))
                for caption, height in ((Caption(title), rows[1]), (half.banner.caption, rows[2])):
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

    def _change_places(self) -> None:
        comparing = self._comparison.pair is not None
        (self._canvas if comparing else self).hide()
        (self if comparing else self._canvas).show()
        if not comparing and not self._tour.step:
            self._canvas.setFocus()

    def _restyle(self) -> None:
        style, presenting = CanvasStyle.of(self._state), self._state.presenting
        # A style sheet, since the application's own stops a font from passing down to children.
        self.setStyleSheet(f"* {{ font-size: {style.font_size(NORMAL)}px }}" if presenting else "")
        self.figures.table.setStyleSheet(f"* {{ font-size: {style.font_size(LARGE)}px }}")

    def _follow_camera(self, moved: RecoveryView) -> None:
        for view in (half.view for half in self.halves if half.view is not moved):
            view.set_camera(replace(moved.camera, size=view.camera.size))

    def _refresh(self) -> None:
        comparison, state = self._comparison, self._state
        if not comparison.pair or not comparison.sides:
            self._shown = None
            return
        followed, constants, choices = comparison.followed, comparison.schemes.constants, comparison.choices
        for half, choice, side in zip(self.halves, comparison.pair, comparison.sides, strict=True):
            half.show_choices(list(choices.values()), list(choices).index(choice))
            if isinstance(side, Absent):
                half.view.show_side(None, followed, None, 0)
                half.banner.show_caption(absent_caption(side))
                continue
            fate = side.fate(state.cuts, followed, constants)
            searching = constants.search_ms if side.name == RESTORATION else 0
            waiting = (constants.detection_ms + searching) / fate.ms if fate and fate.ms else 0
            half.view.show_side(side, followed, fate, min(waiting, 0.9))
            half.banner.show_caption(side_caption(side, state.cuts, followed, fate, comparison.is_solving(choice)))
        figures = comparison.shows_table
        if not figures and self.figures.isAncestorOf(QApplication.focusWidget() or self):
            self._bar.setFocus()
        self.table.setChecked(figures)
        title = Caption("Four ways to protect the same primaries", own_backups_text(comparison))
        self.banner.show_caption(title if figures else common_caption(comparison, state.cuts))
        self._pages.setCurrentWidget(self.figures if figures else self._maps)
        self.table.setVisible(comparison.of_schemes)
        self.again.setVisible(bool(state.cuts and followed) and not figures)
        shown = comparison.sides, state.cuts, followed, constants, figures
        if shown != self._shown:
            self._shown = shown
            self.replay()


def _button(text: str) -> QToolButton:
    button = QToolButton()
    button.setText(text)
    button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    return button
