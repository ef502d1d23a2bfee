"""The best design and the lower bound, as a solve brings them together."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pyqtgraph as pg

from wdmgui.engine.runtime.request import Progress
from wdmgui.gui.model.document import Document
from wdmgui.gui.model.view_state import ViewState
from wdmgui.gui.panels.charts.chart_panel import ChartPanel
from wdmgui.gui.panels.charts.plot import Plot
from wdmgui.gui.theme import Theme
from wdmgui.network.phrases import quantity


class ProgressPoint(NamedTuple):
    """Where a solve stood at one time."""

    seconds: float
    value: float | None
    bound: float


class ProgressPlot(Plot):
    """Step curves of the objective and its lower bound against time."""

    def draw(self, history: Sequence[ProgressPoint], theme: Theme, objective: str) -> None:
        self.begin(theme, left=objective.capitalize(), bottom="Seconds")
        legend = []
        end = history[-1].seconds
        top = 0.0
        for name, values, colour, dash in (
            ("best design", [point.value for point in history], theme.accent, None),
            ("lower bound", [point.bound or None for point in history], theme.good, [3, 3]),
        ):
            times = []
            levels = []
            before = None
            for point, value in zip(history, values, strict=True):
                if value is not None and value != before:
                    times.append(point.seconds)
                    levels.append(value)
                before = value
            if not levels:
                continue
            # A staircase: each level lasts from its own time to the next one.
            corners = np.repeat([*times, end], 2)[1:-1], np.repeat(levels, 2)
            self.frame.plot(*corners, pen=pg.mkPen(colour, width=2, dash=dash))
            self.frame.addItem(
                pg.ScatterPlotItem(times, levels, size=6, brush=colour, pen=None, useCache=False, antialias=True)
            )
            legend.append(("●", colour, f"{name} {quantity(levels[-1])}"))
            top = max(top, *levels)
        self.show_legend(theme, legend)
        self.frame.setRange(xRange=(0, max(end, 0.01) * 1.02), yRange=(0, (top or 1) * 1.1), padding=0)


class ProgressPanel(ChartPanel):
    """The chart of the latest solve."""

    plot_type = ProgressPlot

    def __init__(self, document: Document, state: ViewState) -> None:
        super().__init__(document, state)
        self.start_run()
        document.replaced.connect(self.start_run)

    def start_run(self) -> None:
        self.history: list[ProgressPoint] = []
        self._objective = self.document.network.settings.objective
        self.invalidate(self.draw)

    def show_progress(self, progress: Progress) -> None:
        """Where nothing changed, only the last point's time moves on, so the history stays short."""
        history = self.history
        point = ProgressPoint(progress.seconds, *_value_and_bound(progress, self._objective))
        if len(history) >= 2 and history[-2][1:] == history[-1][1:] == point[1:]:
            history.pop()
        history.append(point)
        self.invalidate(self.draw)

    def why_no_chart(self) -> str:
        return "" if self.history else "Press Solve to watch the best design and its lower bound close in."

    def fill(self, plot: ProgressPlot) -> None:
        plot.draw(self.history, self.state.theme, self._objective)


def _value_and_bound(progress: Progress, objective: str) -> tuple[float | None, float]:
    """The progress's own bound is on congestion, whatever the objective."""
    if progress.design:
        return progress.design.value, progress.design.bound
    return None, progress.lower_bound if objective == "congestion" else 0
