"""How long this design is down in a year: the causes and the demands, worst first, and a link that would help."""

from typing import NamedTuple

from PySide6.QtWidgets import QPushButton, QSplitter, QWidget

from wdmgui.downtime import wording
from wdmgui.downtime.result import Contribution, Downtime
from wdmgui.gui.model.document import Document
from wdmgui.gui.model.selection import Selection, ViewAction
from wdmgui.gui.model.view_state import Place, ViewState
from wdmgui.gui.panels.compare.assumptions_dialog import AssumptionsDialog
from wdmgui.gui.panels.compare.page import ComparePage
from wdmgui.gui.widgets.layouts import hbox, heading, hint, vbox
from wdmgui.gui.widgets.plain import plain_label, run_dialog
from wdmgui.gui.widgets.table import Column, Table, natural, number_column
from wdmgui.network.assumptions import FAILURES
from wdmgui.network.phrases import arrowed, capitalized, percent
from wdmgui.network.remedies import with_links
from wdmgui.network.traffic import Pair


class DemandRow(NamedTuple):
    """One demand, and how long it is down."""

    pair: Pair
    downtime: Downtime


_CAUSE_COLUMNS = [
    Column("If this never failed", lambda cause: capitalized(str(cause.cuts[0])), elastic=True),
    number_column("Minutes a year saved", lambda cause: cause.minutes, wording.minutes_text),
]
_DEMAND_COLUMNS = [
    Column("Demand", lambda row: arrowed(row.pair), key=lambda row: natural(arrowed(row.pair)), elastic=True),
    Column(
        "Minutes down a year", lambda row: wording.range_text(row.downtime), lambda row: row.downtime.high, numeric=True
    ),
    Column("Up", lambda row: wording.nines_text(row.downtime), lambda row: -row.downtime.high),
]


class DowntimePage(ComparePage):
    """A double click on a row shows it on the map."""

    def __init__(self, document: Document, state: ViewState) -> None:
        super().__init__(document, state, "This design: how long is its traffic down in a year?")
        self._availability = state.availability
        self.again = self.add_button("Work It Out Again", self._availability.retry)
        self.add_button("Assumptions…", self._edit_assumptions, "How often links fail, and how long a repair takes")
        self.answer = heading()
        self.why = plain_label()
        self.causes = Table("Causes of downtime", _CAUSE_COLUMNS)
        self.causes.activated.connect(lambda index: self._show_cause(self.causes.rows[index.row()]))
        self.demands = Table("Downtime of each demand", _DEMAND_COLUMNS)
        self.demands.activated.connect(lambda index: self._show_demand(self.demands.rows[index.row()]))
        self.suggestion = plain_label()
        self.add_link = QPushButton("Add This Link")
        self.add_link.clicked.connect(self._add_link)
        self.assumed = hint()
        self._lay_out()
        self.refresh_on(self._fill, document.design_changed, document.network_changed, self._availability.changed)

    def _lay_out(self) -> None:
        tables = QSplitter(childrenCollapsible=False, handleWidth=12)
        tables.addWidget(self.causes)
        tables.addWidget(self.demands)
        tables.setSizes([4000, 6000])
        advice = QWidget()
        hbox(advice, self.suggestion, self.add_link, stretch=self.suggestion)
        how = hint("Double-click a cause to cut it on the map, or a demand to see the cuts that take it down.")
        column = vbox(self.content, self.answer, self.why, tables, how, advice, self.assumed, stretch=tables, spacing=6)
        column.setContentsMargins(12, 0, 12, 8)

    def _fill(self) -> None:
        availability = self._availability
        availability.request()
        self.again.setVisible(bool(availability.problem))
        found = availability.result
        if found is None:
            working = f"Playing the likely cuts in every order: {percent(availability.share_done)} of the most…"
            self.say(self.why_empty("how long its traffic is down") or availability.problem or working)
            return
        self.say("")
        self.answer.setText(f"On average {wording.downtime_text(found.traffic)}.")
        self.why.setText(wording.why_down_text(self.document.network))
        self.causes.set_rows(list(found.causes))
        rows = [DemandRow(*item) for item in found.demands.items()]
        self.demands.set_rows(sorted(rows, key=lambda row: -row.downtime.high))
        new_link = availability.new_link
        self.suggestion.setText(wording.new_link_text(new_link) if new_link else "No new link would lower it.")
        self.add_link.setVisible(new_link is not None)
        self.assumed.setText(wording.assumed_text(found.assumptions))

    def _show_cause(self, cause: Contribution) -> None:
        self.state.accept(ViewAction(selection=Selection(), cuts=cause.cuts))
        self.state.set_place(Place.DESIGN)

    def _show_demand(self, row: DemandRow) -> None:
        self.state.accept(ViewAction(selection=Selection(demand=row.pair), cuts=()))
        self.state.set_place(Place.DESIGN)

    def _add_link(self) -> None:
        if new_link := self._availability.new_link:
            network = with_links(self.document.network, [(new_link.a, new_link.b)])
            self.document.edit("Add the suggested link", network)
            self.state.select(Selection(links=frozenset({network.links[-1].id})))
            self.state.set_place(Place.DESIGN)

    def _edit_assumptions(self) -> None:
        run_dialog(AssumptionsDialog(self, self.document, FAILURES))
