"""The objective against the number of wavelengths, and the least number for each kind of protection."""

from collections.abc import Sequence
from functools import partial
from math import ceil, inf

import pyqtgraph as pg
from PySide6.QtCore import QPointF
from PySide6.QtWidgets import QToolButton

from wdmgui.design.wording import value_text
from wdmgui.engine.least_k import search
from wdmgui.engine.sweep import PROTECTIONS, Least, SweepPoint, least_of
from wdmgui.gui.model.document import Document
from wdmgui.gui.model.view_state import ViewState
from wdmgui.gui.panels.charts.plot import Plot
from wdmgui.gui.panels.charts.sweep_panel import SweepPanel
from wdmgui.gui.theme import Theme
from wdmgui.gui.widgets.plain import plain_label, tooltip
from wdmgui.network.phrases import counted, quantity


class WavelengthsPlot(Plot):
    """A curve for each kind of protection. Where no design exists, a cross stands on the axis."""

    def draw(self, points: Sequence[SweepPoint], theme: Theme, current: tuple[str, int] | None = None) -> None:
        """`current` is the protection and the wavelengths of the point to ring."""
        self._points = points
        counts = any(point.design and point.design.lightpath_bound is not None for point in points)
        self.begin(theme, left="Lightpaths" if counts else "Congestion", bottom="Wavelengths (dotted: lower bounds)")
        values = [point.value for point in points if point.value] or [1.0]
        height, floor = self.fit_heights(min(values), max(values))
        self._places = [(QPointF(p.wavelengths, height(p.value)), p) for p in points if p.value]
        legend = []
        # Curves end on the same points, so they differ in marker and in size, and the largest is drawn first.
        markers = ((theme.accent, "o", "●", 6), (theme.warning, "s", "■", 9), (theme.muted, "d", "◆", 15))
        for depth, (protection, (colour, symbol, mark, size)) in enumerate(zip(PROTECTIONS, markers, strict=True)):
            curve = [point for point in points if point.protection == protection and point.value]
            if not curve:
                continue
            ks = [point.wavelengths for point in curve]
            bounds = [height(max(point.bound, min(values) / 10)) for point in curve]
            self.frame.plot(ks, bounds, pen=pg.mkPen(colour, width=1.2, dash=[1, 3]), antialias=True)
            self.add_curve(ks, [height(p.value or 0) for p in curve], colour, theme, symbol, size).setZValue(-depth)
            legend.append((mark, colour, _legend_text(points, protection)))
        if impossible := sorted({p.wavelengths for p in points} - {p.wavelengths for p in points if p.bound < inf}):
            crosses = pg.ScatterPlotItem(impossible, [floor] * len(impossible), symbol="x", pen=None, useCache=False)
            crosses.setBrush(theme.danger)
            crosses.setSize(10)
            self.frame.addItem(crosses)
            legend.append(("×", theme.danger, "impossible"))
        for place, point in self._places:
            if (point.protection, point.wavelengths) == current:
                self.add_ring(place, theme)
        self.show_legend(theme, legend)
        # The search runs far past the point where the curves go flat, which is of no interest to see.
        widest = max((point.wavelengths for point in points), default=1)
        leasts = [least.wavelengths for protection in PROTECTIONS if (least := least_of(points, protection))]
        narrowest = min((point.wavelengths for point in points), default=1)
        self.fit_counts(narrowest, min(widest, ceil(1.25 * max(leasts, default=widest)) + 2))

    def point_at(self, place: QPointF) -> SweepPoint | None:
        return self.nearest(place, self._places)

    def tooltip_at(self, point: QPointF) -> str:
        k = min((p.wavelengths for p in self._points), key=lambda k: abs(k - point.x()), default=None)
        lines = [f"{p.protection}: {_result_text(p)}" for p in self._points if p.wavelengths == k]
        return "\n".join([counted(k, "wavelength"), *lines]) if k else ""


class WavelengthsPanel(SweepPanel):
    """Finds the least number of wavelengths. `verdicts` has a button for each protection, which opens its design."""

    plot_type, varies = WavelengthsPlot, ("wavelengths", "protection")
    invitation = "how few wavelengths do as well as any more"

    def __init__(self, document: Document, state: ViewState) -> None:
        super().__init__(document, state, search)
        self.verdicts = {protection: QToolButton() for protection in PROTECTIONS}
        self._legend = plain_label()
        self.results.insertWidget(1, self._legend)
        for row, (protection, button) in enumerate(self.verdicts.items(), 2):
            button.setObjectName("link")
            button.clicked.connect(partial(self._open_least, protection))
            self.results.insertWidget(row, button)

    def has_designs(self) -> bool:
        return any(point.value for point in self.points)

    def fill(self, plot: WavelengthsPlot) -> None:
        settings = self.document.network.settings
        plot.draw(self.points, self.state.theme, (settings.protection, settings.wavelengths))

    def draw(self) -> None:
        for protection, button in self.verdicts.items():
            least = least_of(self.points, protection) if self.points and self.fits else None
            button.setVisible(least is not None)
            if least:
                button.setText(f"{protection.capitalize()}: {least} ({quantity(least.point.value or 0)})")
                button.setToolTip(tooltip(_explanation(least)))
        self._legend.setText(f"Least wavelengths ({self.document.network.settings.objective})")
        self._legend.setVisible(not self.why_no_chart())
        super().draw()

    def pick(self, point: QPointF) -> None:
        if self.fits:
            self._open(self.plot.point_at(point))

    def _open_least(self, protection: str) -> None:
        if self.fits and (least := least_of(self.points, protection)):
            self._open(least.point)

    def _open(self, point: SweepPoint | None) -> None:
        if point and point.design:
            step = f"Use {counted(point.wavelengths, 'wavelength')}, {point.protection}"
            self.open_design(step, point.design, wavelengths=point.wavelengths, protection=point.protection)


def _result_text(point: SweepPoint) -> str:
    if point.design:
        return f"{value_text(point.design)}, bound {quantity(point.bound)}"
    return "impossible" if point.bound == inf else "none found in time"


def _explanation(least: Least) -> str:
    text = f"The best design that was found takes {counted(least.wavelengths, 'wavelength')}. "
    if least.at_least > 1:
        text += f"It is proved that fewer than {least.at_least} cannot do as well. "
    text += "" if least.proved else "With more time, fewer might do. "
    return text + ("" if least.final else "More wavelengths or more time might do better. ") + "Click to open it."


def _legend_text(points: Sequence[SweepPoint], protection: str) -> str:
    """Says "best" only with a proof on both sides: that fewer wavelengths do worse, and that more do no better."""
    least = least_of(points, protection)
    return f"{protection}: best from {least}" if least and least.proved and least.final else protection
