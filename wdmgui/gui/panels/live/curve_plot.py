"""Blocking against load, on a log scale, with 95% intervals."""

import math
import textwrap
from collections.abc import Callable, Mapping, Sequence
from html import escape
from typing import NamedTuple

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF

from wdmgui.gui.panels.charts.plot import Plot
from wdmgui.gui.theme import Theme
from wdmgui.simulation.estimate import Estimate
from wdmgui.simulation.tables import blocking_percent, blocking_text, interval_text

_SYMBOLS = {"o": "●", "s": "■", "d": "◆", "t1": "▲"}
_FORMULA_POINTS = 60
_SHARE_FOR_THE_LEGEND = 0.9
_LOAD_TITLE = "Load in Erlangs: how many lightpaths would be up on average, if none were blocked"
_CAPTION_ROW = 4
"""Of the plot's layout, under the bottom axis."""
_CAPTION_CHARACTERS = 110
_WIDE_SPAN = 3.5
"""In powers of ten. Beyond it, the axis names only those."""


class Curve(NamedTuple):
    """A name, and an estimate for each load so far."""

    name: str
    points: Mapping[float, Estimate]


class CurvePlot(Plot):
    """Where no request was seen to be blocked, a hollow triangle stands at the upper limit, off the line."""

    def __init__(self) -> None:
        super().__init__()
        self._tips: list[tuple[QPointF, str]] = []

    def show_curves(
        self, theme: Theme, curves: Sequence[Curve], loads: Sequence[float], formula: Callable[[float], float] | None
    ) -> None:
        self.begin(theme, left="Requests blocked (log scale)", bottom=_LOAD_TITLE)
        self.frame.getAxis("left").setWidth(self.fontMetrics().horizontalAdvance("0.0001%") + 30)
        self.frame.showGrid(y=True, alpha=0.35)
        self._tips = []
        span = loads[-1] - loads[0]
        margin = 0.04 * span if span else 0.1 * loads[0]
        self.frame.setXRange(loads[0] - margin, loads[-1] + margin, padding=0)
        estimates = [estimate for curve in curves for estimate in curve.points.values()]
        self._fit_percentages(estimates)
        legend = []
        if formula:
            self._add_formula(theme, formula, max(loads[0] - margin, loads[0] / 2), loads[-1] + margin)
            legend.append(("- -", theme.text, "Erlang B"))
        for place, curve in enumerate(curves):
            symbol = list(_SYMBOLS)[place % len(_SYMBOLS)]
            self._add_estimates(theme, curve, theme.wavelengths[place], symbol)
            legend.append((_SYMBOLS[symbol], theme.wavelengths[place], curve.name))
        if not all(estimate.blocking for estimate in estimates):
            legend.append(("▽", theme.muted, "none seen: under this"))
        widest = max(self.fontMetrics().horizontalAdvance(f"{mark} {name}      ") for mark, _, name in legend)
        self.show_legend(theme, legend, per_line=max(int(_SHARE_FOR_THE_LEGEND * self.width() / widest), 1))

    def add_caption(self, theme: Theme, text: str) -> None:
        """For a picture, which is seen without the words around the chart."""
        lines = [escape(line) for line in textwrap.wrap(text, _CAPTION_CHARACTERS)]
        caption = pg.LabelItem("<br>".join(lines), color=theme.text, size=f"{self.fontInfo().pixelSize()}px")
        self.frame.layout.addItem(caption, _CAPTION_ROW, 1)

    def tooltip_at(self, point: QPointF) -> str:
        return self.nearest(point, self._tips) or ""

    def _fit_percentages(self, estimates: Sequence[Estimate]) -> None:
        # A log scale has no 0, so each estimate counts with the least of its figures that is above 0.
        lowest = min(estimate.blocking_low or estimate.blocking or estimate.blocking_high for estimate in estimates)
        bottom = math.log10(lowest) - 0.15
        top = min(math.log10(max(estimate.blocking_high for estimate in estimates)) + 0.15, 0.03)
        digits = (1,) if top - bottom > _WIDE_SPAN else (1, 2, 5)
        shares = [digit * 10.0**power for power in range(math.floor(bottom), 1) for digit in digits]
        self.frame.getAxis("left").setTicks([[(math.log10(share), blocking_percent(share)) for share in shares]])
        self.frame.setYRange(bottom, top, padding=0)

    def _add_formula(self, theme: Theme, formula: Callable[[float], float], first: float, last: float) -> None:
        points = [(load, formula(load)) for load in np.linspace(first, last, _FORMULA_POINTS).tolist()]
        loads = [load for load, blocking in points if blocking]
        heights = [math.log10(blocking) for _, blocking in points if blocking]
        self.frame.plot(loads, heights, pen=pg.mkPen(theme.text, width=1.2, dash=[5, 4]), antialias=True).setZValue(1)

    def _add_estimates(self, theme: Theme, curve: Curve, colour: str, symbol: str) -> None:
        estimates = [curve.points[load] for load in sorted(curve.points)]
        for estimate in estimates:
            place = QPointF(estimate.erlangs, math.log10(estimate.blocking or estimate.blocking_high))
            figures = f"{blocking_text(estimate)} ({interval_text(estimate)}) of {estimate.requests:,} requests"
            self._tips.append((place, f"{curve.name}\n{estimate.erlangs:g} Erlangs: {figures}"))
        seen = [estimate for estimate in estimates if estimate.blocking]
        if seen:
            loads = [estimate.erlangs for estimate in seen]
            heights = np.log10([estimate.blocking for estimate in seen])
            _, (floor, _) = self.frame.viewRange()
            lows = np.array([math.log10(each.blocking_low) if each.blocking_low else floor for each in seen])
            highs = np.log10([estimate.blocking_high for estimate in seen])
            pen = pg.mkPen(colour, width=1.5)
            self.frame.addItem(
                pg.ErrorBarItem(x=np.array(loads), y=heights, top=highs - heights, bottom=heights - lows, pen=pen)
            )
            self.add_curve(loads, heights.tolist(), colour, theme, symbol, 8)
        unseen = [estimate for estimate in estimates if not estimate.blocking]
        if unseen:
            limits = np.log10([estimate.blocking_high for estimate in unseen])
            marks = {"symbol": "t", "size": 11, "pen": pg.mkPen(colour, width=1.5), "brush": None, "useCache": False}
            self.frame.addItem(pg.ScatterPlotItem([estimate.erlangs for estimate in unseen], limits, **marks))
