"""The best congestion and the lower bound, as a solve brings them together."""

from collections.abc import Sequence

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt

from wdmgui.gui.charts.moments import Moment
from wdmgui.gui.charts.plot import Plot
from wdmgui.gui.theme import Theme
from wdmgui.network.phrases import quantity


class ProgressPlot(Plot):
    def draw(self, moments: Sequence[Moment], theme: Theme) -> None:
        self.begin(theme, left="Congestion", bottom="Seconds")
        legend, end, top = self.add_legend(theme, 2), moments[-1].seconds, 0.0
        for name, values, colour, style in (
            ("best design", [m.congestion for m in moments], theme.accent, Qt.PenStyle.SolidLine),
            ("lower bound", [m.bound or None for m in moments], theme.good, Qt.PenStyle.DashLine),
        ):
            changes = [
                (moment.seconds, value)
                for moment, value, before in zip(moments, values, [None, *values], strict=False)
                if value is not None and value != before
            ]
            if not changes:
                continue
            times, levels = map(list, zip(*changes, strict=True))
            corners = np.repeat([*times, end], 2)[1:-1], np.repeat(levels, 2)
            line = self.frame.plot(*corners, pen=pg.mkPen(colour, width=2, style=style))
            self.frame.addItem(pg.ScatterPlotItem(times, levels, size=6, brush=colour, pen=None, useCache=False))
            legend.addItem(line, f"{name} {quantity(levels[-1])}")
            top = max(top, *levels)
        self.frame.setRange(xRange=(0, max(end, 0.01) * 1.02), yRange=(0, (top or 1) * 1.1), padding=0)
