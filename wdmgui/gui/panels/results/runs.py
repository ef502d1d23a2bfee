"""The Runs panel: earlier designs of the open network, and two of them side by side."""

from dataclasses import asdict
from typing import NamedTuple
from weakref import WeakKeyDictionary

from PySide6.QtGui import QColor
from PySide6.QtWidgets import QAbstractItemView, QHBoxLayout, QPushButton, QSplitter, QVBoxLayout, QWidget

from wdmgui.design.carry_over import same_question
from wdmgui.design.channels import ChannelUse
from wdmgui.design.comparison import differences, run_figures
from wdmgui.gui.model.document import Document, Run
from wdmgui.gui.model.view_state import ViewState
from wdmgui.gui.widgets.lazy_panel import LazyPanel
from wdmgui.gui.widgets.plain import plain_label
from wdmgui.gui.widgets.table import Column, Table
from wdmgui.network.phrases import quantity


class Compared(NamedTuple):
    heading: str
    one: str
    other: str
    is_input: bool


class RunsPanel(LazyPanel):
    """One picked run is compared with the newest, and two with each other. With none picked, the last two are."""

    def __init__(self, document: Document, state: ViewState, parent: QWidget | None = None) -> None:
        super().__init__(document, state, parent)
        self._picked: list[int] = []
        self._figures: WeakKeyDictionary[Run, dict[str, str]] = WeakKeyDictionary()
        self.table = Table("Runs", _RUN_COLUMNS)
        self.table.picked.connect(self._pick)
        self.comparison = Table(
            "Comparison",
            [
                Column("", lambda row: row.heading, ink=self._ink),
                Column("", lambda row: row.one, ink=self._ink),
                Column("", lambda row: row.other, ink=self._ink),
            ],
        )
        self.comparison.setSelectionMode(QAbstractItemView.SelectionMode.NoSelection)
        self.comparison.horizontalHeader().setSectionsClickable(False)
        self.hint = plain_label()
        self.restore = QPushButton("Go Back to This Run")
        self.restore.setToolTip("Bring back this run's network, settings and design. Undo returns.")
        self.restore.clicked.connect(self._restore)
        footer, left = QHBoxLayout(), QWidget()
        footer.setContentsMargins(8, 2, 4, 2)
        footer.addWidget(self.hint, 1)
        footer.addWidget(self.restore)
        column = QVBoxLayout(left)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(self.table, 1)
        column.addLayout(footer)
        splitter = QSplitter(childrenCollapsible=False)
        splitter.addWidget(left)
        splitter.addWidget(self.comparison)
        splitter.setSizes([580, 420])
        layout = QVBoxLayout(self.body)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(splitter)
        document.replaced.connect(self._forget)
        self.follow(self._fill, document.runs_changed)
        self.follow(self._compare, document.runs_changed)

    def _ink(self, row: Compared) -> QColor:
        theme = self.state.theme
        return QColor(theme.accent if row.is_input else theme.muted if row.one == row.other else theme.text)

    def _forget(self) -> None:
        self._picked = []

    def _fill(self) -> None:
        runs = self.document.runs
        self.show_notice("" if runs else "Press Solve, change something and solve again, to compare the runs here.")
        self.table.set_rows(sorted(runs, key=lambda run: -run.number))
        self.table.mark(lambda run: run.number in self._picked)

    def _pick(self, runs: list[Run]) -> None:
        self._picked = [run.number for run in runs]
        self.invalidate(self._compare)

    def _compare(self) -> None:
        runs = self.document.runs
        picked = [run for run in runs if run.number in self._picked]
        self.restore.setEnabled(len(picked) == 1)
        self.hint.setText(
            "Pick a run to compare it with the newest, or pick two."
            if len(runs) > 1
            else "Change something and solve again, to compare."
        )
        pair = sorted(list(dict.fromkeys([*picked, *runs[::-1]]))[:2], key=lambda run: run.number)
        rows: list[Compared] = []
        if len(pair) == 2:
            rows = [Compared(name, *values, True) for name, values in differences(*(r.network for r in pair)).items()]
        figures = [self._figures_of(run) for run in pair]
        for name in figures[0] if figures else ():
            rows.append(Compared(name, figures[0][name], figures[1][name] if len(pair) == 2 else "", False))
        self.comparison.set_titles(["", *(f"Run {run.number}" for run in pair), "", ""][:3])
        self.comparison.set_rows(rows)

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


_RUN_COLUMNS = [
    Column("Run", lambda run: str(run.number), key=lambda run: run.number, numeric=True),
    Column(
        "K",
        lambda run: str(run.network.settings.wavelengths),
        key=lambda run: run.network.settings.wavelengths,
        numeric=True,
        hint="Wavelengths",
    ),
    Column("Protection", lambda run: run.network.settings.protection),
    Column(
        "Congestion", lambda run: quantity(run.design.congestion), key=lambda run: run.design.congestion, numeric=True
    ),
    Column(
        "Proof",
        lambda run: "optimal" if run.design.status == "optimal" else f"gap {run.design.gap:.1%}",
        key=lambda run: run.design.gap,
    ),
    Column(
        "Time",
        lambda run: "" if run.seconds is None else f"{run.seconds:.1f} s",
        key=lambda run: run.seconds or 0,
    ),
]
