"""The objective against the number of wavelengths, and the fewest wavelengths that carry the traffic."""

from collections.abc import Callable, Sequence
from functools import partial
from math import inf

import pyqtgraph as pg
from PySide6.QtCore import QPointF
from PySide6.QtWidgets import QToolButton

from wdmgui.design.wording import standing_text, value_text
from wdmgui.engine.least_k import search
from wdmgui.engine.sweep import PROTECTIONS, Fit, SweepPoint, fit_of
from wdmgui.gui.model.document import Document
from wdmgui.gui.model.view_state import ViewState
from wdmgui.gui.panels.charts.plot import Plot, unproved_entry
from wdmgui.gui.panels.charts.sweep_panel import SweepPanel
from wdmgui.gui.theme import Theme
from wdmgui.gui.widgets.plain import plain_label, tooltip
from wdmgui.network.phrases import counted, percent
from wdmgui.network.settings import Settings, objective_of

_NAMES = {"shared": "shared", "dedicated": "dedicated", "none": "no protection"}


class WavelengthsPlot(Plot):
    """A curve for each kind of protection. Where no design exists, a cross stands on the axis."""

    def draw(self, points: Sequence[SweepPoint], theme: Theme, settings: Settings) -> None:
        """The point with the protection and the wavelengths of `settings` gets a ring."""
        self._points = points
        objective = objective_of(settings)
        self.begin(theme, left=objective.title, bottom="Wavelengths on each fibre (dotted: lower bounds)")
        values = [point.value for point in points if point.value] or [1.0]
        if not objective.is_count:
            values.append(settings.max_load)
        height, floor = self.fit_heights(min(values), max(values))
        self._places = [(QPointF(point.wavelengths, height(point.value)), point) for point in points if point.value]
        legend = self._add_curves(theme, height, lowest=min(values) / 10)
        if not all(_is_proved(point) for _, point in self._places):
            legend.append(unproved_entry(theme))
        if self._add_crosses(theme, floor):
            legend.append(("×", theme.danger, "impossible"))
        if not objective.is_count:
            self._add_capacity_line(theme, height(settings.max_load), settings.max_load)
        for place, point in self._places:
            if (point.protection, point.wavelengths) == (settings.protection, settings.wavelengths):
                self.add_ring(place, theme)
        self.show_legend(theme, legend)
        ks = [point.wavelengths for point in points] or [1]
        self.fit_counts(min(ks), max(ks))

    def _add_curves(self, theme: Theme, height: Callable[[float], float], lowest: float) -> list[tuple[str, str, str]]:
        """Curves end on the same points, so they differ in marker and in size. Returns their legend."""
        markers = (
            (theme.accent, "o", "●", 7),
            (theme.warning, "s", "■", 10),
            (theme.muted, "d", "◆", 16),
        )
        legend = []
        for depth, (protection, (colour, symbol, mark, size)) in enumerate(zip(PROTECTIONS, markers, strict=True)):
            curve = [point for _, point in self._places if point.protection == protection]
            if not curve:
                continue
            ks = [point.wavelengths for point in curve]
            bounds = [height(max(point.bound, lowest)) for point in curve]
            self.frame.plot(ks, bounds, pen=pg.mkPen(colour, width=1.2, dash=[1, 3]), antialias=True)
            values = [height(point.value or 0) for point in curve]
            proved = [_is_proved(point) for point in curve]
            self.add_curve(ks, values, colour, theme, symbol, size, proved).setZValue(-depth)
            legend.append((mark, colour, _NAMES[protection]))
        return legend

    def _add_crosses(self, theme: Theme, floor: float) -> bool:
        """Where no protection that was tried has a design. Returns whether there are any."""
        possible = {point.wavelengths for point in self._points if point.bound < inf}
        impossible = sorted({point.wavelengths for point in self._points} - possible)
        if impossible:
            crosses = pg.ScatterPlotItem(impossible, [floor] * len(impossible), symbol="x", pen=None, useCache=False)
            crosses.setBrush(theme.danger)
            crosses.setSize(10)
            self.frame.addItem(crosses)
        return bool(impossible)

    def _add_capacity_line(self, theme: Theme, height: float, max_load: float) -> None:
        name = "capacity" if max_load == 1 else f"{percent(max_load)} of capacity"
        line = pg.InfiniteLine(
            height,
            angle=0,
            pen=pg.mkPen(theme.danger, width=1.2, dash=[6, 4]),
            label=f"{name}: traffic fits below",
            labelOpts={"color": theme.danger, "position": 0.0, "anchors": [(0, 0), (0, 0)]},
        )
        self.frame.addItem(line)

    def point_at(self, place: QPointF) -> SweepPoint | None:
        return self.nearest(place, self._places)

    def tooltip_at(self, point: QPointF) -> str:
        k = min((p.wavelengths for p in self._points), key=lambda k: abs(k - point.x()), default=None)
        lines = [f"{_NAMES[p.protection]}: {_result_text(p)}" for p in self._points if p.wavelengths == k]
        return "\n".join([counted(k, "wavelength"), *lines]) if k else ""


class WavelengthsPanel(SweepPanel):
    """Finds the fewest wavelengths that carry the traffic. `verdicts` has a button for each protection."""

    plot_type = WavelengthsPlot
    varies = ("wavelengths", "protection")
    invitation = "the fewest wavelengths that carry the traffic, with each kind of protection"

    def __init__(self, document: Document, state: ViewState) -> None:
        super().__init__(document, state, partial(search, to_fit=True))
        self.verdicts = {protection: QToolButton() for protection in PROTECTIONS}
        self._heading = plain_label("The fewest wavelengths that carry the traffic:")
        self._heading.setWordWrap(True)
        self.results.insertWidget(1, self._heading)
        for row, (protection, button) in enumerate(self.verdicts.items(), 2):
            button.setObjectName("link")
            button.clicked.connect(partial(self._open_fewest, protection))
            self.results.insertWidget(row, button)

    def has_designs(self) -> bool:
        return any(point.value for point in self.points)

    def fill(self, plot: WavelengthsPlot) -> None:
        plot.draw(self.points, self.state.theme, self.document.network.settings)

    def draw(self) -> None:
        has_chart = not self.why_no_chart()
        swept = {point.protection for point in self.points}
        for protection, button in self.verdicts.items():
            fit = self._fit(protection)
            button.setVisible(has_chart and protection in swept)
            button.setEnabled(fit.point is not None)
            answer = "searching…" if self.running and not fit.proved else str(fit)
            button.setText(f"{_NAMES[protection].capitalize()}: {answer}")
            button.setToolTip(tooltip(_explanation(fit)))
        self._heading.setVisible(has_chart)
        super().draw()

    def pick(self, point: QPointF) -> None:
        if self.fits:
            self._open(self.plot.point_at(point))

    def _fit(self, protection: str) -> Fit:
        return fit_of(self.points, protection, self.document.network.settings.max_load)

    def _open_fewest(self, protection: str) -> None:
        if self.fits:
            self._open(self._fit(protection).point)

    def _open(self, point: SweepPoint | None) -> None:
        if point and point.design:
            step = f"Use {counted(point.wavelengths, 'wavelength')}, {point.protection}"
            self.open_design(step, point.design, wavelengths=point.wavelengths, protection=point.protection)


def _is_proved(point: SweepPoint) -> bool:
    return point.design is not None and point.design.status == "optimal"


def _result_text(point: SweepPoint) -> str:
    if point.design:
        return f"{value_text(point.design)}, {standing_text(point.design)}"
    return "impossible" if point.bound == inf else "no design was found in time"


def _explanation(fit: Fit) -> str:
    if fit.hopeless:
        return "Some lightpath is overloaded however many wavelengths there are. Parallel lightpaths may help."
    if fit.point is None:
        return "No design that was found carries the traffic without overload."
    sentences = [f"A design on {counted(fit.point.wavelengths, 'wavelength')} carries the traffic."]
    if fit.at_least > 1:
        sentences.append(f"It is proved that fewer than {fit.at_least} cannot.")
    if not fit.proved:
        sentences.append("With more time for each point, fewer might do.")
    sentences.append("Click to open it.")
    return " ".join(sentences)
