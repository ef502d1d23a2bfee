"""What every chart shares: the theme, a quiet frame, tooltips, clicks and pictures."""

import math
from collections.abc import Callable, Iterable, Sequence
from html import escape
from itertools import count
from typing import TypeVar

import pyqtgraph as pg
from PySide6.QtCore import QEvent, QPointF, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QHelpEvent, QMouseEvent, QPainter
from PySide6.QtWidgets import QApplication, QToolTip

from wdmgui.gui.drawing.picture_files import painted
from wdmgui.gui.theme import Theme
from wdmgui.gui.widgets.plain import tooltip

_Item = TypeVar("_Item")
_CLICK_PIXELS = 24
_LOGARITHMIC_PAST = 5
"""Where the highest value is this many times the lowest, a linear axis would flatten the part that matters."""


def unproved_entry(theme: Theme) -> tuple[str, str, str]:
    """The legend's entry for hollow points."""
    return "○", theme.text, "hollow: may still improve"


class Plot(pg.PlotWidget):
    """The base of the charts. Escape users' text in labels and legends, which pyqtgraph reads as HTML."""

    clicked = Signal(QPointF)
    """In the data's coordinates."""

    def __init__(self) -> None:
        super().__init__(enableMenu=False)
        self.frame = self.getPlotItem()
        self.frame.hideButtons()
        self.frame.setMouseEnabled(x=False, y=False)
        self.frame.layout.setContentsMargins(4, 0, 12, 3)
        for side in ("left", "bottom", "top"):  # only once: on an axis with a title, this call itself shows 0.6 as 600
            self.frame.getAxis(side).enableAutoSIPrefix(False)
        self.setMinimumSize(60, 40)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)

    def begin(self, theme: Theme, *, left: str = "", bottom: str = "") -> None:
        """Clear the chart, and give it these colours and axis titles."""
        self.frame.clear()
        self.setBackground(theme.canvas)
        for side in ("left", "bottom", "top"):
            axis = self.frame.getAxis(side)
            axis.setPen(theme.line)
            axis.setTextPen(theme.muted)
            axis.setStyle(maxTickLevel=1, maxTextLevel=1, tickLength=4)
        for side, title in (("left", left), ("bottom", bottom)):
            if title:
                self.frame.getAxis(side).setLabel(title, color=theme.muted)
        if left:
            self.frame.getAxis("left").setWidth(self.fontMetrics().horizontalAdvance("0.000") + 26)

    def show_legend(self, theme: Theme, entries: Iterable[tuple[str, str, str]], per_line: int = 99) -> None:
        """(mark, its colour, its meaning), above the data, where it covers nothing."""
        parts = [f'<span style="color: {colour}">{mark}</span> {escape(name)}' for mark, colour, name in entries]
        lines = [" &nbsp; &nbsp; ".join(parts[start : start + per_line]) for start in range(0, len(parts), per_line)]
        size = f"{self.fontInfo().pixelSize()}px"
        self.frame.setTitle("<br>".join(lines), color=theme.text, size=size, justify="right")
        self.frame.titleLabel.setMinimumWidth(1)  # or a long legend would push the data out of a narrow chart
        height = max(len(lines), 1) * self.fontMetrics().height() + 6
        self.frame.titleLabel.setMaximumHeight(height)
        self.frame.layout.setRowFixedHeight(0, height)

    def fit_heights(self, low: float, high: float) -> tuple[Callable[[float], float], float]:
        """Fit the left axis to these positive values. Returns the height of a value, and one just above the axis."""
        axis = self.frame.getAxis("left")
        height: Callable[[float], float]
        if high > _LOGARITHMIC_PAST * low:
            height = math.log10
            decades = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
            ticks = [digit * 10.0**decade for decade in decades for digit in (1, 2, 5)]
            axis.setTicks([[(height(tick), f"{tick:g}") for tick in ticks]])
            bottom = height(low / 1.5)
            top = height(high * 1.4)
        else:
            height = float
            axis.setTicks(None)
            bottom = 0.0
            top = high * 1.16
        self.frame.setYRange(bottom, top, padding=0)
        return height, bottom + 0.07 * (top - bottom)

    def fit_counts(self, low: int, high: int) -> None:
        """Fit the bottom axis to these whole numbers."""
        step = round_step((high - low + 1) / 14)
        margin = 0.5 + 0.02 * (high - low)
        self.frame.getAxis("bottom").setTicks([[(n, str(n)) for n in range(low + -low % step, high + 1, step)]])
        self.frame.setXRange(low - margin, high + margin, padding=0)

    def add_curve(
        self,
        xs: Sequence[float],
        ys: Sequence[float],
        colour: str,
        theme: Theme,
        symbol: str,
        size: int,
        proved: Sequence[bool] = (),
    ) -> pg.PlotDataItem:
        """A point for which `proved` is false is hollow: its solve ran out of time."""
        filled = proved or [True] * len(xs)
        return self.frame.plot(
            xs,
            ys,
            pen=pg.mkPen(colour, width=2),
            symbol=symbol,
            symbolSize=size,
            symbolBrush=[pg.mkBrush(colour if each else theme.canvas) for each in filled],
            symbolPen=[pg.mkPen(theme.canvas if each else colour, width=1.3) for each in filled],
            antialias=True,
            useCache=False,
        )

    def add_ring(self, place: QPointF, theme: Theme) -> None:
        """Mark the point that is open in the window."""
        pen = pg.mkPen(theme.text, width=1.5)
        self.frame.addItem(pg.ScatterPlotItem([place.x()], [place.y()], size=19, pen=pen, brush=None, useCache=False))

    def nearest(self, place: QPointF, items: Iterable[tuple[QPointF, _Item]]) -> _Item | None:
        """The item within a click of `place`, measured on screen; the first of several at one spot."""
        to_pixels = self.frame.vb.mapViewToScene
        away = (((to_pixels(at) - to_pixels(place)).manhattanLength(), item) for at, item in items)
        distance, item = min(away, key=lambda pair: pair[0], default=(0, None))
        return item if distance <= _CLICK_PIXELS else None

    def paint_page(self, painter: QPainter) -> None:
        for curve in self.frame.listDataItems():
            if isinstance(curve, pg.PlotDataItem):  # its pen counts device pixels, and a PNG has more of those
                pen = pg.mkPen(curve.opts["pen"])
                pen.setWidthF(pen.widthF() * painter.device().devicePixelRatioF())
                curve.setPen(pen)
        self.render(painter, QRectF(self.rect()), self.viewport().rect())

    def tooltip_at(self, point: QPointF) -> str:
        """The tooltip for this place in the data, as plain text."""
        return ""

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent):
            point = self.frame.vb.mapSceneToView(self.mapToScene(event.pos()))
            QToolTip.showText(event.globalPos(), tooltip(self.tooltip_at(point)), self)
            return True
        return bool(super().viewportEvent(event))

    def leaveEvent(self, event: QEvent) -> None:
        """No item reacts to hovering, and pyqtgraph's handler fails if the plot closes under the pointer."""

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self.clicked.emit(self.frame.vb.mapSceneToView(self.mapToScene(event.position().toPoint())))


def round_step(least: float) -> int:
    """The first of 1, 2, 5, 10, 20 and so on that is at least `least`."""
    steps = (digit * 10**power for power in count() for digit in (1, 2, 5))
    return next(step for step in steps if step >= least)


def picture_of(plot: Plot, draw: Callable[[], None], size: QSize, ending: str) -> bytes:
    """Render a new, unshown `plot` at `size`, whatever the window's size, and then delete it."""
    plot.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
    plot.resize(size)
    plot.show()
    try:
        draw()
        for _ in range(2):  # axes learn the width of their labels only by painting them
            plot.grab()
            QApplication.sendPostedEvents(None, QEvent.Type.LayoutRequest)
        return painted(plot.paint_page, size, ending)
    finally:
        plot.close()
        plot.deleteLater()
