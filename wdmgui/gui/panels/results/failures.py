"""The Failures panel: what each cut does, and each pair of cuts."""

from collections.abc import Iterator
from time import perf_counter
from typing import NamedTuple

from PySide6.QtCore import QItemSelectionModel, Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import (
    QAbstractItemView,
    QHeaderView,
    QLabel,
    QPushButton,
    QSizePolicy,
    QSplitter,
    QTableView,
    QWidget,
)

from wdmgui.design.outage import Outage
from wdmgui.gui.model.document import Document
from wdmgui.gui.model.solved import Solved
from wdmgui.gui.model.tour import Tour
from wdmgui.gui.model.view_state import ViewState
from wdmgui.gui.panels.results.loss_matrix import LossMatrix, failure_name
from wdmgui.gui.widgets.layouts import hbox, heading, vbox, with_footer
from wdmgui.gui.widgets.lazy_panel import LazyPanel
from wdmgui.gui.widgets.table import Column, Table, number_column
from wdmgui.network.failures import Failure, single_failures
from wdmgui.network.phrases import quantity

_TURN_SECONDS = 0.012
_REPAINT_SECONDS = 0.25


class FailureRow(NamedTuple):
    """One failure and its effect."""

    number: int
    failure: Failure
    outage: Outage


class FailuresPanel(LazyPanel):
    """A table of single failures, with those that lose traffic first, beside the matrix of pairs.

    Picking in either cuts them.
    """

    def __init__(self, document: Document, state: ViewState) -> None:
        super().__init__(document, state)
        self._repainted = 0.0
        self._marking = False
        self._tour = Tour.of(state)
        self.table = Table("Single failures", self._columns())
        self.table.picked.connect(self._cut_rows)
        self.losses = LossMatrix(state, self)
        self.matrix = self._matrix_view()
        self.caption = QLabel(textFormat=Qt.TextFormat.PlainText)
        self.caption.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.matrix.setToolTip("The row is cut first, then the column. Click a cell to cut both.")
        self.title = heading("Traffic lost to two cuts")
        self.title.setWordWrap(False)
        self.title.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.title.setContentsMargins(4, 2, 4, 2)
        self.play = QPushButton()
        self.repair = QPushButton("Repair All")
        self.play.clicked.connect(self._play_or_stop)
        self.repair.clicked.connect(lambda: state.set_cuts(()))
        self._lay_out()
        self._work: Iterator[None] = iter(())
        self.finished = True
        self.refresh_on(self._restart, document.design_changed)
        self.refresh_on(self._work_a_turn, document.design_changed)
        self.refresh_on(self._mark, document.design_changed, state.cuts_changed, self._tour.changed)
        state.appearance_changed.connect(self.matrix.viewport().update)

    def _columns(self) -> list[Column]:
        def alarm(row: FailureRow) -> QColor:
            return QColor(self.state.theme.danger if row.outage.lost else self.state.theme.muted)

        switched = "Lightpaths that move to their backups"
        lost = "Lightpaths that are left with no path"
        relayed = "Of the traffic lost, what only changed lightpaths at the dead node. It could be rerouted."
        return [
            number_column("No.", lambda r: r.number, str),
            Column("Failure", lambda r: failure_name(r.failure), elastic=True),
            number_column("Switched", lambda r: len(r.outage.switched), hint=switched),
            number_column("Lost", lambda r: len(r.outage.lost), foreground=alarm, hint=lost),
            number_column("Traffic lost", lambda r: r.outage.lost_traffic, foreground=alarm),
            number_column(
                "Relayed",
                lambda r: r.outage.relayed_traffic,
                lambda amount: quantity(amount) if amount else "",
                hint=relayed,
            ),
        ]

    def _matrix_view(self) -> QTableView:
        view = QTableView()
        view.setAccessibleName("Traffic lost to each pair of cuts")
        view.setModel(self.losses)
        view.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        view.setTabKeyNavigation(False)
        view.horizontalHeader().setDefaultSectionSize(self.fontMetrics().horizontalAdvance("0.0000") + 8)
        view.verticalHeader().setDefaultSectionSize(self.table.verticalHeader().defaultSectionSize())
        for header in (view.horizontalHeader(), view.verticalHeader()):
            header.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
            header.setSectionsClickable(False)
        view.selectionModel().selectionChanged.connect(self._cut_pair)
        return view

    def _lay_out(self) -> None:
        splitter = QSplitter(childrenCollapsible=False)
        titled = QWidget()
        vbox(titled, self.title, self.matrix, stretch=self.matrix, spacing=0)
        for view, widgets in ((self.table, (self.play, self.repair)), (titled, (self.caption,))):
            footer = QWidget()
            row = hbox(footer, *widgets, stretch=self.caption, margins=(4, 2, 4, 2), spacing=6)
            row.addStrut(self.repair.sizeHint().height())
            row.addStretch()
            splitter.addWidget(with_footer(view, footer))
        splitter.setSizes([500, 500])
        vbox(self.body, splitter)

    def _restart(self) -> None:
        solved = self.document.solved
        self.show_notice(self.why_empty("what each cut does"))
        last = len(self.table.columns) - 1
        self.table.setColumnHidden(last, self.document.network.settings.failures != "node")
        self.table.set_rows([])
        self.losses.reset(self.document.network, single_failures(solved.network) if solved else [])
        self._work = self._play_failures(solved) if solved else iter(())

    def _play_failures(self, solved: Solved) -> Iterator[None]:
        rows = []
        for number, failure in enumerate(self.losses.failures, 1):
            rows.append(FailureRow(number, failure, solved.player.play([failure])))
            yield
        self.table.set_rows(sorted(rows, key=lambda row: -row.outage.lost_traffic))
        yield from self.losses.filling(solved)

    def _work_a_turn(self) -> None:
        """Between events. A thread would hold the GIL, which a table takes again for every cell that it paints."""
        deadline = perf_counter() + _TURN_SECONDS
        self.finished = True
        for _ in self._work:
            if perf_counter() > deadline:
                self.finished = False
                break
        if not self.finished:
            self.invalidate(self._work_a_turn, after_canvas=False)
        if self.finished or perf_counter() - self._repainted > _REPAINT_SECONDS:
            self._repainted = perf_counter()
            self.caption.setText(self.losses.caption())
            self.matrix.viewport().update()

    def _mark(self) -> None:
        cuts = self.state.cuts
        failures = self.losses.failures
        self.table.mark(lambda row: row.failure in cuts)
        self.repair.setEnabled(bool(cuts))
        self.play.setText("Stop Playing" if self._tour.playing else "Play All Cuts")
        self._marking = True
        if 0 < len(cuts) <= 2 and all(cut in failures for cut in cuts):
            cell = self.losses.index(failures.index(cuts[0]), failures.index(cuts[-1]))
            self.matrix.selectionModel().setCurrentIndex(cell, QItemSelectionModel.SelectionFlag.ClearAndSelect)
        else:
            self.matrix.clearSelection()
        self._marking = False

    def _cut_rows(self, rows: list[FailureRow]) -> None:
        """Cuts that stay keep their order, since the earlier one wins a contended channel."""
        wanted = [row.failure for row in rows]
        staying = [cut for cut in self.state.cuts if cut in wanted]
        self.state.set_cuts(tuple(dict.fromkeys([*staying, *wanted])))

    def _cut_pair(self) -> None:
        if not self._marking:
            cells = self.matrix.selectionModel().selectedIndexes()
            self.state.set_cuts(self.losses.cuts_at(cells[0].row(), cells[0].column()) if cells else ())

    def _play_or_stop(self) -> None:
        if self._tour.playing:
            self._tour.end()
        else:
            self._tour.play_cuts()
