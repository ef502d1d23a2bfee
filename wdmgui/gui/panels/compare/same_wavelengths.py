"""The same wavelengths under each protection: what congestion each reaches, and how many wavelengths each needs."""

from PySide6.QtWidgets import QSplitter

from wdmgui.design.wording import standing_text
from wdmgui.gui.model.comparison import PROTECTIONS, Comparison
from wdmgui.gui.model.document import Document
from wdmgui.gui.model.studies.protection_solves import ProtectionOutcome
from wdmgui.gui.model.view_state import ViewState
from wdmgui.gui.panels.charts.wavelengths import WavelengthsPanel
from wdmgui.gui.panels.compare.bar_chart import Bar, BarChart, Measure
from wdmgui.gui.panels.compare.page import ComparePage
from wdmgui.gui.widgets.layouts import vbox
from wdmgui.network.health import missing_for_a_solve
from wdmgui.network.phrases import counted
from wdmgui.network.settings import objective_of

_TITLES = {"dedicated": "Dedicated", "shared": "Shared", "none": "No protection"}
_WHY = (
    "Each protection is solved on its own. Channels that are held spare cannot carry traffic, so with more of them "
    "fewer lightpaths fit, and each is fuller. With wavelengths to spare, all three do equally well."
)


class SameWavelengthsPage(ComparePage):
    """Bars for the network's own number of wavelengths, beside the sweep over other numbers."""

    def __init__(self, document: Document, state: ViewState) -> None:
        super().__init__(document, state, "The same wavelengths: what congestion does each protection reach?")
        self._comparison = Comparison.of(state)
        self._solves = self._comparison.protections
        self.again = self.add_button("Solve Again", self._retry)
        self.watch = self.add_button("Watch a Cut", self.show_side_by_side, "Shared beside dedicated, on two maps")
        self.chart = BarChart(state, "The protections compared")
        self.sweep = WavelengthsPanel(document, state)
        splitter = QSplitter(childrenCollapsible=False)
        splitter.addWidget(self.chart)
        splitter.addWidget(self.sweep)
        splitter.setSizes([4200, 5800])
        vbox(self.content, splitter)
        signals = (document.network_changed, document.design_changed, document.claims_changed, document.runs_changed)
        self.refresh_on(self._fill, *signals, self._solves.changed, document.jobs.changed)

    def show_side_by_side(self) -> None:
        self._comparison.show(PROTECTIONS)

    def picture(self, ending: str) -> bytes:
        return self.chart.picture(ending) if self.sweep.why_no_chart() else self.sweep.picture(ending)

    def shut_down(self) -> None:
        super().shut_down()
        self.sweep.shut_down()

    def _retry(self) -> None:
        self._solves.retry()
        self.invalidate(self._fill)

    def _fill(self) -> None:
        network = self.document.network
        missing = missing_for_a_solve(network)
        self.say(missing)
        self.watch.setEnabled(not missing)
        self.again.hide()
        if missing:
            return
        outcomes = [self._solves.outcome(protection) for protection in _TITLES]
        self.again.setVisible(any(outcome.problem and not outcome.impossible for outcome in outcomes))
        objective = objective_of(network.settings)
        headline = f"With {counted(network.settings.wavelengths, 'wavelength')}"
        if objective.is_count:
            unit = f"The {objective.aim} that carry the traffic"
            reason = "Each protection is solved on its own, with the same limit on the load."
        else:
            unit = "Congestion: the fullest lightpath's load"
            reason = _WHY
        self.chart.show_measures(list(_TITLES.values()), [Measure(headline, unit, list(map(_bar, outcomes)), reason)])
        self.chart.setToolTip("\n".join(outcome.problem for outcome in outcomes if outcome.problem))


def _bar(outcome: ProtectionOutcome) -> Bar:
    if outcome.run:
        design = outcome.run.design
        remark = standing_text(design, solving=outcome.solving)
        if design.congestion > 1 + 1e-9:
            remark = f"overloaded; {remark}"
        return Bar(design.value, design.objective.figure(design.value), remark, is_doubtful=outcome.solving)
    if outcome.solving:
        return Bar(None, "solving…")
    if outcome.impossible:
        return Bar(None, "impossible", "proved: no design fits")
    return Bar(None, "no design found", "one may still exist")
