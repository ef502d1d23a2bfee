"""The best congestion and the lower bound, as a solve brings them together."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pyqtgraph as pg

from wdmgui.engine.runtime.request import Progress
from wdmgui.gui.panels.charts.plot import Plot
from wdmgui.gui.theme import Theme
from wdmgui.network.phrases import quantity


class ProgressPoint(NamedTuple):
    """Where a solve stood at one time."""

    seconds: float
    congestion: float | None
    bound: float


def record(history: list[ProgressPoint], progress: Progress) -> None:
    """Add `progress`. Where nothing changed, only the last point's time moves on, so the list stays short."""
    point = ProgressPoint(
        progress.seconds, progress.design.congestion if progress.design else None, progress.lower_bound
    )
    if len(history) >= 2 and history[-2][1:] == history[-1][1:] == point[1:]:
        history.pop()
    history.append(point)


class ProgressPlot(Plot):
    """Step curves of the congestion and its lower bound against time."""

    def draw(self, history: Sequence[ProgressPoint], theme: Theme) -> None:
        self.begin(theme, left="Congestion", bottom="Seconds")
        legend, end, top = [], history[-1].seconds, 0.0
        for name, values, colour, dash in (
            ("best design", [m.congestion for m in history], theme.accent, None),
            ("lower bound", [m.bound or None for m in history], theme.good, [3, 3]),
        ):
            changes = [
                (point.seconds, value)
                for point, value, before in zip(history, values, [None, *values], strict=False)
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
