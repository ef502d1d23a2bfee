"""The best congestion and the lower bound, as a solve brings them together."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pyqtgraph as pg

from wdmgui.engine.runtime.request import Progress
from wdmgui.gui.theme import Theme
from wdmgui.gui.widgets.plot import Plot
from wdmgui.network.phrases import quantity


class Moment(NamedTuple):
    seconds: float
    congestion: float | None
    bound: float


def record(moments: list[Moment], progress: Progress) -> None:
    """Add `progress`. Where nothing changed, only the last point's time moves on, so the list stays short."""
    moment = Moment(progress.seconds, progress.design.congestion if progress.design else None, progress.lower_bound)
    if len(moments) >= 2 and moments[-2][1:] == moments[-1][1:] == moment[1:]:
        moments.pop()
    moments.append(moment)


class ProgressPlot(Plot):
    def draw(self, moments: Sequence[Moment], theme: Theme) -> None:
        self.begin(theme, left="Congestion", bottom="Seconds")
        legend, end, top = [], moments[-1].seconds, 0.0
        for name, values, colour, dash in (
            ("best design", [m.congestion for m in moments], theme.accent, None),
            ("lower bound", [m.bound or None for m in moments], theme.good, [3, 3]),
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
            self.frame.plot(*corners, pen=pg.mkPen(colour, width=2, dash=dash))
            self.frame.addItem(
                pg.ScatterPlotItem(times, levels, size=6, brush=colour, pen=None, useCache=False, antialias=True)
            )
            legend.append(("●", colour, f"{name} {quantity(levels[-1])}"))
            top = max(top, *levels)
        self.show_legend(theme, legend)
        self.frame.setRange(xRange=(0, max(end, 0.01) * 1.02), yRange=(0, (top or 1) * 1.1), padding=0)
