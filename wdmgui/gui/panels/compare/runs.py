"""The Runs panel: earlier designs of the open network, and two of them side by side."""

from dataclasses import asdict
from operator import attrgetter
from typing import NamedTuple
from weakref import WeakKeyDictionary

from PySide6.QtGui import QColor
from PySide6.QtWidgets import QAbstractItemView, QPushButton, QSplitter, QWidget

from wdmgui.design.carry_over import same_question
from wdmgui.design.channels import ChannelUse
from wdmgui.design.text.comparison import differences, run_figures
from wdmgui.design.wording import gap_text
from wdmgui.gui.model.comparison import Comparison
from wdmgui.gui.model.document import Document
from wdmgui.gui.model.solved import Run
from wdmgui.gui.model.view_state import ViewState
from wdmgui.gui.widgets.layouts import hbox, vbox, with_footer
from wdmgui.gui.widgets.lazy_panel import LazyPanel
from wdmgui.gui.widgets.plain import plain_label
from wdmgui.gui.widgets.table import Column, Table, number_column
from wdmgui.network.phrases import duration


class Compared(NamedTuple):
    """One row of the comparison of two runs."""

    heading: str
    one: str
    other: str
    is_input: bool


class RunsPanel(LazyPanel):
    """Lists the runs. It compares two picked runs, one picked run with the newest, or else the last two."""

    def __init__(self, document: Document, state: ViewState) -> None:
        super().__init__(document, state)
        self._picked: list[int] = []
        self._figures: WeakKeyDictionary[Run, dict[str, str]] = WeakKeyDictionary()
        self.table = Table("Runs", _RUN_COLUMNS)
        self.table.picked.connect(self._pick)
        texts = map(attrgetter, ("heading", "one", "other"))
        self.comparison = Table(
            "Comparison", [Column("", text, foreground=self._foreground, elastic=True) for text in texts]
        )
        self.comparison.setSelectionMode(QAbstractItemView.SelectionMode.NoSelection)
        self.comparison.horizontalHeader().setSectionsClickable(False)
        self.hint = plain_label()
        self.restore = QPushButton("Go Back to This Run")
        self.restore.setToolTip("Bring back this run's network, settings and design. Undo returns.")
        self.restore.clicked.connect(self._restore)
        self._pair: list[Run] = []
        self.watch = QPushButton("Side by Side")
        self.watch.setToolTip("Show the two runs on two maps, and cut the same link in both")
        self.watch.clicked.connect(self._watch)
        footer = QWidget()
        hbox(footer, self.hint, self.watch, self.restore, stretch=self.hint, margins=(8, 2, 4, 2))
        splitter = QSplitter(childrenCollapsible=False)
        splitter.addWidget(with_footer(self.table, footer))
        splitter.addWidget(self.comparison)
        splitter.setSizes([560, 440])
        vbox(self.body, splitter)
        document.replaced.connect(self._forget)
        self.refresh_on(self._fill, document.runs_changed)
        self.refresh_on(self._compare, document.runs_changed)

    def _foreground(self, row: Compared) -> QColor:
        theme = self.state.theme
        if row.is_input:
            return QColor(theme.accent)
        return QColor(theme.muted if row.one == row.other else theme.text)

    def _forget(self) -> None:
        self._picked = []

    def _fill(self) -> None:
        runs = self.document.runs
        self.show_notice("" if runs else "Press Solve, change something and solve again, to compare the runs here.")
        self.table.set_rows(sorted(runs, key=lambda run: -run.number))
        self.table.mark(lambda run: run.number in self._picked)

    def _pick(self, runs: list[Run]) -> None:
        self._picked = [run.number for run in runs]
        self._compare()
        comparison = Comparison.of(self.state)
        if comparison.pair and not comparison.of_schemes:
            self._watch()

    def _watch(self) -> None:
        if len(self._pair) == 2:
            older, newer = self._pair
            Comparison.of(self.state).show((older.number, newer.number))

    def _compared_rows(self) -> list[Compared]:
        """What differs between the networks of the two runs, and then their figures. A lone run has only figures."""
        if not self._pair:
            return []
        if len(self._pair) == 1:
            return [Compared(name, figure, "", False) for name, figure in self._figures_of(self._pair[0]).items()]
        older, newer = self._pair
        rows = [Compared(name, *values, True) for name, values in differences(older.network, newer.network).items()]
        newer_figures = self._figures_of(newer)
        for name, figure in self._figures_of(older).items():
            rows.append(Compared(name, figure, newer_figures[name], False))
        return rows

    def _compare(self) -> None:
        runs = self.document.runs
        picked = [run for run in runs if run.number in self._picked]
        self.restore.setEnabled(len(picked) == 1)
        self.hint.setText(
            "Pick a run to compare it with the newest, or pick two."
            if len(runs) > 1
            else "Change something and solve again, to compare."
        )
        picked_then_newest = list(dict.fromkeys([*picked, *reversed(runs)]))
        self._pair = sorted(picked_then_newest[:2], key=lambda run: run.number)
        self.watch.setEnabled(len(self._pair) == 2)
        titles = ["", "", ""]
        for column, run in enumerate(self._pair, start=1):
            titles[column] = f"Run {run.number}"
        self.comparison.set_titles(titles)
        self.comparison.set_rows(self._compared_rows())

    def _figures_of(self, run: Run) -> dict[str, str]:
        if run not in self._figures:
            solved = self.document.solved
            use = solved.use if solved and solved.design is run.design else ChannelUse(run.network, run.design)
            self._figures[run] = run_figures(use)
        return self._figures[run]

    def _restore(self) -> None:
        run = next((run for run in self.document.runs if run.number in self._picked), None)
        if run:
            # Where only settings differ, the names and positions of today are kept.
            resettled = self.document.network.with_settings(**asdict(run.network.settings))
            self.document.edit(
                f"Go back to run {run.number}", resettled if same_question(run.network, resettled) else run.network
            )
            self.document.adopt(run)


def _proof_text(run: Run) -> str:
    design = run.design
    if design.status == "optimal":
        return design.objective.aim
    return gap_text(design) if design.bound else "none"


_RUN_COLUMNS = [
    number_column("Run", lambda run: run.number, str),
    number_column("Wavelengths", lambda run: run.network.settings.wavelengths),
    Column("Protection", lambda run: run.network.settings.protection),
    number_column("Congestion", lambda run: run.design.congestion),
    number_column("Lightpaths", lambda run: len(run.design.lightpaths)),
    Column("Proof", _proof_text, key=lambda run: run.design.gap, hint="For the run's objective", elastic=True),
    Column("Time", lambda run: "" if run.seconds is None else duration(run.seconds), key=lambda run: run.seconds or 0),
]
