"""Congestion against the number of wavelengths, for each kind of protection."""

import math
from collections.abc import Sequence

import pyqtgraph as pg
from PySide6.QtCore import QPointF

from wdmgui.engine.sweep import PROTECTIONS, SweepPoint
from wdmgui.gui.panels.charts.least_k import least_of
from wdmgui.gui.panels.charts.plot import Plot, round_step
from wdmgui.gui.theme import Theme
from wdmgui.network.phrases import quantity

_LOGARITHMIC_PAST = 5
"""Where the worst congestion is this many times the best, a linear axis would flatten the part that matters."""


class SweepPlot(Plot):
    """A curve of congestion against K for each kind of protection."""

    def draw(self, points: Sequence[SweepPoint], theme: Theme) -> None:
        self._points = points
        values = [point.congestion for point in points if point.congestion] or [1.0]
        low, high, widest = min(values), max(values), max((point.wavelengths for point in points), default=1)
        logarithmic = high > _LOGARITHMIC_PAST * low
        scale = math.log10 if logarithmic else float
        self.begin(theme, left="Congestion", bottom="Wavelengths, K (dotted: lower bounds)")
        legend = []
        # Curves end on the same points, so they differ in marker and in size, and the largest is drawn first.
        markers = ((theme.accent, "o", "●", 6), (theme.warning, "s", "■", 9), (theme.muted, "d", "◆", 15))
        for depth, (protection, (colour, symbol, mark, size)) in enumerate(zip(PROTECTIONS, markers, strict=True)):
            curve = [point for point in points if point.protection == protection and point.congestion]
            if not curve:
                continue
            ks = [point.wavelengths for point in curve]
            bounds = [scale(max(point.lower_bound, low / 10)) for point in curve]
            self.frame.plot(ks, bounds, pen=pg.mkPen(colour, width=1.2, dash=[1, 3]), antialias=True)
            line = self.frame.plot(
                ks,
                [scale(point.congestion or low) for point in curve],
                pen=pg.mkPen(colour, width=2),
                antialias=True,
                symbol=symbol,
                symbolSize=size,
                symbolBrush=colour,
                symbolPen=theme.canvas,
                useCache=False,
            )
            line.setZValue(-depth)
            legend.append((mark, colour, _legend_text(points, protection)))
        self.show_legend(theme, legend)
        # The search runs far past the point where the curves go flat, which is of no interest to see.
        leasts = [least.point.wavelengths for protection in PROTECTIONS if (least := least_of(points, protection))]
        widest = min(widest, math.ceil(1.25 * max(leasts, default=widest)) + 2)
        step = round_step(widest / 17)
        self.frame.getAxis("bottom").setTicks([[(k, str(k)) for k in range(step, widest + 1, step)]])
        decades = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
        ticks = [digit * 10.0**decade for decade in decades for digit in (1, 2, 5)]
        self.frame.getAxis("left").setTicks([[(scale(tick), f"{tick:g}") for tick in ticks]] if logarithmic else None)
        heights = (scale(low / 1.35), scale(high * 1.3)) if logarithmic else (0, high * 1.12)
        self.frame.setRange(xRange=(0.5, widest * 1.02 + 0.3), yRange=heights, padding=0)

    def tooltip_at(self, point: QPointF) -> str:
        k = min((p.wavelengths for p in self._points), key=lambda k: abs(k - point.x()), default=None)
        lines = [
            f"{p.protection}: "
            + ("no design" if p.congestion is None else f"{quantity(p.congestion)}, bound {quantity(p.lower_bound)}")
            for p in self._points
            if p.wavelengths == k
        ]
        return "\n".join([f"K = {k}", *lines]) if lines else ""


def _legend_text(points: Sequence[SweepPoint], protection: str) -> str:
    """Says "best" only with a proof on both sides: that fewer wavelengths do worse, and that more do no better."""
    least = least_of(points, protection)
    if least and least.proved and least.lowest:
        return f"{protection}: best from K = {least.point.wavelengths}"
    return protection
