"""The same lightpaths under each scheme: what it needs, how fast it recovers, and how long it is down."""

from collections.abc import Sequence
from functools import partial
from operator import itemgetter

from PySide6.QtWidgets import QAbstractItemView, QHeaderView, QStackedWidget, QWidget

from wdmgui.downtime.wording import range_text
from wdmgui.gui.model.comparison import Comparison
from wdmgui.gui.model.document import Document
from wdmgui.gui.model.inside_node import show_switches_under_a_cut
from wdmgui.gui.model.view_state import ViewState
from wdmgui.gui.panels.compare.assumptions_dialog import AssumptionsDialog
from wdmgui.gui.panels.compare.bar_chart import Bar, BarChart, Measure
from wdmgui.gui.panels.compare.page import ComparePage
from wdmgui.gui.widgets.layouts import hint, scrolling_column, vbox
from wdmgui.gui.widgets.plain import plain_label, run_dialog
from wdmgui.gui.widgets.table import Column, Table
from wdmgui.network.assumptions import FAILURES, PRICES, RECOVERY, Assumptions
from wdmgui.network.checks import InputError
from wdmgui.network.phrases import counted, quantity
from wdmgui.schemes import findings
from wdmgui.schemes.catalogue import IP_RESTORATION, PROTECTING, RESTORATION, SCHEMES
from wdmgui.schemes.figures import SchemeFigures, congestion_text, rounded, side_by_side


class SameLightpathsPage(ComparePage):
    """A chart of three measures, or a table of all the figures."""

    def __init__(self, document: Document, state: ViewState) -> None:
        super().__init__(document, state, "The same lightpaths: what does each scheme need?")
        self._comparison = Comparison.of(state)
        self._schemes = self._comparison.schemes
        self.again = self.add_button("Compare Again", self._schemes.retry)
        self.watch = self.add_button("Watch a Cut", self.show_side_by_side, "Two schemes side by side, on two maps")
        self.look_inside = self.add_button(
            "Inside a Node",
            partial(show_switches_under_a_cut, state),
            "Why the times differ: the switches that a cut sets",
        )
        self.shows_table = self.add_button("Table and Costs", lambda: self.invalidate(self._fill))
        self.shows_table.setCheckable(True)
        self.add_button("Assumptions…", self._edit_assumptions, "Failure rates, switching times and prices")

        self.chart = BarChart(state, "The schemes compared")
        self.terms = plain_label()
        self.terms.setContentsMargins(12, 0, 12, 6)
        self.assumed = hint()
        self.assumed.setContentsMargins(12, 4, 12, 4)
        columns = [Column("", itemgetter(place), numeric=place > 0) for place in range(len(SCHEMES) + 1)]
        self.table = Table("The figures of each scheme", columns)
        self.table.setSelectionMode(QAbstractItemView.SelectionMode.NoSelection)
        self.table.horizontalHeader().setSectionsClickable(False)
        self.notes = hint()
        self._lay_out()
        signals = (document.design_changed, document.network_changed, self._schemes.changed)
        self.refresh_on(self._fill, *signals)

    def show_side_by_side(self) -> None:
        self._comparison.show(self._comparison.scheme_pair)

    def picture(self, ending: str) -> bytes:
        if not self._schemes.results:
            raise InputError("The schemes have not been compared yet.")
        return self.chart.picture(ending)

    def _lay_out(self) -> None:
        chart_page = QWidget()
        vbox(chart_page, self.chart, self.assumed, stretch=self.chart, spacing=0)
        table_page = QWidget()
        column = scrolling_column(table_page)
        column.addWidget(self.table)
        column.addWidget(self.notes)
        column.addStretch()
        self._views = QStackedWidget()
        self._views.addWidget(chart_page)
        self._views.addWidget(table_page)
        vbox(self.content, self.terms, self._views, stretch=self._views, spacing=0)

    def _fill(self) -> None:
        schemes = self._schemes
        schemes.request(with_downtimes=True)
        self.again.setVisible(bool(schemes.problem))
        self.watch.setEnabled(bool(schemes.results))
        self.look_inside.setEnabled(bool(schemes.results))
        if not schemes.results:
            planning = f"Planning each scheme and playing every cut: {schemes.schemes_done} of {len(SCHEMES)} done…"
            self.say(self.why_empty("six ways to meet a cut") or schemes.problem or planning)
            return
        self.say("")
        rows = schemes.figures
        assumptions = self.document.network.assumptions
        titles = [SCHEMES[row.scheme].title for row in rows]
        self.chart.show_measures(
            titles, [_capacity(rows), _recovery(rows, assumptions), _downtime(rows, schemes.problem)]
        )
        assert self.document.solved
        self.terms.setText(findings.terms_text(self.document.solved.use))
        self.assumed.setText(_assumed_text(assumptions))
        self._fill_table(rows, assumptions)
        self._views.setCurrentIndex(1 if self.shows_table.isChecked() else 0)

    def _fill_table(self, rows: Sequence[SchemeFigures], assumptions: Assumptions) -> None:
        titles, *cells = side_by_side(rows)
        self.table.set_titles(titles)
        self.table.set_rows(cells)
        header = self.table.horizontalHeader()
        for place in range(1, header.count()):
            header.setSectionResizeMode(place, QHeaderView.ResizeMode.Stretch)
        self.table.setFixedHeight(header.sizeHint().height() + self.table.verticalHeader().length() + 4)
        described = [f"{scheme.title}: {scheme.in_advance} {scheme.on_a_cut}" for scheme in SCHEMES.values()]
        notes = findings.footnotes(list(self._schemes.results.values()))
        assumed = findings.assumption_notes(assumptions, with_downtime=True)
        self.notes.setText("\n\n".join("\n".join(part) for part in (described, notes, assumed)))

    def _edit_assumptions(self) -> None:
        run_dialog(AssumptionsDialog(self, self.document, FAILURES, RECOVERY, PRICES))


def _assumed_text(assumptions: Assumptions) -> str:
    return (
        "A channel is one wavelength on one fibre. Hollow bars come with no guarantee. "
        f"Assumed: {quantity(assumptions.cuts_per_1000_km)} cuts a year per 1,000 km, "
        f"{quantity(assumptions.repair_hours)} hours to repair, {quantity(assumptions.switch_ms)} ms to set a switch."
    )


def _capacity(rows: Sequence[SchemeFigures]) -> Measure:
    finding = findings.cheapest(rows)
    bars = []
    for row in rows:
        wavelengths = f"on {counted(row.wavelengths_used, 'wavelength')}"
        if row.scheme == RESTORATION:
            remark = f"but {row.borrowed_channels:,} must happen to be free"
        elif row.scheme == IP_RESTORATION and row.worst_congestion is not None:
            remark = f"but congestion after a cut: {congestion_text(row.worst_congestion)}"
        elif row.scheme in PROTECTING and row.unprotected:
            remark = f"{wavelengths}; {counted(row.unprotected, 'lightpath')} unprotected"
        else:
            remark = wavelengths
        bars.append(
            Bar(
                row.spare_channels + row.borrowed_channels,
                "0 reserved" if row.borrowed_channels else f"{row.spare_channels:,}",
                remark,
                base=row.working_channels,
                is_best=row.scheme in finding.winners,
                is_doubtful=row.scheme not in PROTECTING,
            )
        )
    unit = f"Spare channels, beside {rows[0].working_channels:,} working (grey)"
    return Measure(finding.headline, unit, bars, finding.reason)


def _recovery(rows: Sequence[SchemeFigures], assumptions: Assumptions) -> Measure:
    finding = findings.fastest(rows)
    bars = []
    for row in rows:
        if row.mean_recovery_ms is None or row.worst_recovery_ms is None:
            bars.append(Bar(None, f"{quantity(assumptions.repair_hours)} hours", "it waits for the repair"))
            continue
        remark = "" if row.scheme == IP_RESTORATION else f"at worst {rounded(row.worst_recovery_ms)} ms"
        if row.scheme == RESTORATION and row.unprotected:
            remark = f"one cut leaves {counted(row.unprotected, 'lightpath')} dark"
        is_best = row.scheme in finding.winners
        figure = f"{rounded(row.mean_recovery_ms)} ms"
        bars.append(
            Bar(row.mean_recovery_ms, figure, remark, is_best=is_best, is_doubtful=row.scheme not in PROTECTING)
        )
    optical = [row.mean_recovery_ms or 0 for row in rows if row.scheme != IP_RESTORATION]
    return Measure(finding.headline, "Mean time until traffic flows again", bars, finding.reason, _scale(bars, optical))


def _downtime(rows: Sequence[SchemeFigures], problem: str) -> Measure:
    finding = findings.least_down(rows)
    bars = []
    for row in rows:
        if row.downtime is None:
            bars.append(Bar(None, "…"))
            continue
        is_best = row.scheme in finding.winners
        is_doubtful = row.scheme in (RESTORATION, IP_RESTORATION)
        remark = "no guarantee: only while there is room" if is_doubtful else ""
        if row.overloaded:
            remark = "not counting overload after a cut"
        bars.append(
            Bar(row.downtime.middle, range_text(row.downtime), remark, is_best=is_best, is_doubtful=is_doubtful)
        )
    protected = [row.downtime.middle for row in rows if row.downtime and row.scheme in PROTECTING]
    headline = "Least down: not worked out" if problem else finding.headline
    return Measure(headline, "Minutes in a year that traffic is down", bars, finding.reason, _scale(bars, protected))


def _scale(bars: Sequence[Bar], must_show: Sequence[float]) -> float:
    """A bar that would dwarf those that matter most runs off the scale instead."""
    largest = max((bar.value or 0 for bar in bars), default=0)
    if largest <= 3 * max(must_show, default=0):
        return largest
    return 1.3 * max(must_show, default=0)
