"""Congestion against the number of lightpaths: what each saving in equipment costs in room to grow."""

from collections.abc import Sequence

import pyqtgraph as pg
from PySide6.QtCore import QPointF

from wdmgui.design.model import Design
from wdmgui.design.wording import standing_text
from wdmgui.engine.trade_off import TradeOffPoint, trade_off
from wdmgui.gui.model.document import Document
from wdmgui.gui.model.view_state import ViewState
from wdmgui.gui.panels.charts.plot import Plot, unproved_entry
from wdmgui.gui.panels.charts.sweep_panel import SweepPanel
from wdmgui.gui.theme import Theme
from wdmgui.network.phrases import counted, percent, quantity


class TradeOffPlot(Plot):
    """The designs found, and for each maximum load the count that no design can go below."""

    def draw(self, points: Sequence[TradeOffPoint], theme: Theme, current: Design | None = None) -> None:
        self.begin(theme, left="Congestion", bottom="Lightpaths")
        counts = [len(design.lightpaths) for _, design in points]
        loads = [design.congestion for _, design in points]
        bounds = sorted(
            (settings.max_load, design.lightpath_bound) for settings, design in points if design.lightpath_bound
        )
        bound_loads = [load for load, _ in bounds]
        bound_counts = [count for _, count in bounds]
        height, _ = self.fit_heights(min(loads), max(loads + bound_loads))
        self._places = []
        for count, load, point in zip(counts, loads, points, strict=True):
            self._places.append((QPointF(count, height(load)), point))
        legend = [("●", theme.accent, "designs")]
        if len(bounds) > 1:
            pen = pg.mkPen(theme.muted, width=1.2, dash=[1, 3])
            self.frame.plot(bound_counts, [height(load) for load in bound_loads], pen=pen, antialias=True)
            legend.append(("···", theme.muted, "lower bound"))
        proved = [design.status == "optimal" for _, design in points]
        self.add_curve(counts, [height(load) for load in loads], theme.accent, theme, "o", 9, proved)
        if not all(proved):
            legend.append(unproved_entry(theme))
        for place, (_, design) in self._places:
            if current and (current.lightpaths, current.congestion) == (design.lightpaths, design.congestion):
                self.add_ring(place, theme)
        self.show_legend(theme, legend)
        self.fit_counts(min(counts + bound_counts), max(counts))

    def point_at(self, place: QPointF) -> TradeOffPoint | None:
        return self.nearest(place, self._places)

    def tooltip_at(self, point: QPointF) -> str:
        found = self.point_at(point)
        if not found:
            return ""
        settings, design = found
        text = f"{counted(len(design.lightpaths), 'lightpath')}, congestion {quantity(design.congestion)}\n"
        if design.lightpath_bound is None:
            return text + f"Solved for least congestion: {standing_text(design)}"
        needed = counted(design.lightpath_bound, "lightpath")
        return text + f"Loads up to {percent(settings.max_load)} need at least {needed}: {standing_text(design)}"


class TradeOffPanel(SweepPanel):
    """Solves for the fewest lightpaths at several maximum loads."""

    plot_type = TradeOffPlot
    varies = ("objective", "max_load")
    invitation = "how the congestion falls as lightpaths are added"

    def __init__(self, document: Document, state: ViewState) -> None:
        super().__init__(document, state, trade_off)

    def has_designs(self) -> bool:
        return any(design.lightpaths for _, design in self.points)

    def fill(self, plot: TradeOffPlot) -> None:
        plot.draw(self.points, self.state.theme, self.document.design)

    def pick(self, point: QPointF) -> None:
        found = self.plot.point_at(point)
        if self.fits and found:
            settings, design = found
            step = f"Use {counted(len(design.lightpaths), 'lightpath')}"
            self.open_design(step, design, objective=settings.objective, max_load=settings.max_load)
