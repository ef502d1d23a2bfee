"""What the tables of lightpaths and of flows have in common."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from PySide6.QtGui import QColor
from PySide6.QtWidgets import QPushButton, QWidget

from wdmgui.design.outage import Outage
from wdmgui.gui.model.document import Document
from wdmgui.gui.model.scope import cut_scope, selection_text
from wdmgui.gui.model.selection import Filters, Selection
from wdmgui.gui.model.solved import Solved
from wdmgui.gui.model.view_state import ViewState
from wdmgui.gui.widgets.layouts import hbox, vbox
from wdmgui.gui.widgets.lazy_panel import LazyPanel
from wdmgui.gui.widgets.plain import plain_label
from wdmgui.gui.widgets.table import Column, Table
from wdmgui.network.phrases import counted

_OUTAGE_TITLE = "After the cut"


class LinkedTable(LazyPanel):
    """A table that highlights its own selected rows, and for any other selection lists only the related rows."""

    noun: str
    selects: str
    """The field of `Selection` that picking a row sets."""

    def __init__(self, document: Document, state: ViewState) -> None:
        super().__init__(document, state)
        self.solved: Solved
        """The design that the rows belong to. The document's may be newer until the next refresh."""
        self.outage = state.outage
        self._all_shown_for: Outage | None = None
        self._narrowed_to = Selection()
        self._picked = Selection()
        self.table = Table(f"{self.noun.capitalize()}s", self.columns())
        self.table.picked.connect(self._pick)
        self.count = plain_label()
        self.show_all = QPushButton("Show All")
        self.show_all.clicked.connect(self._show_all)
        self._footer = QWidget()  # below, so that rows stay under the pointer when it comes and goes
        hbox(self._footer, self.count, self.show_all, stretch=self.count, margins=(8, 2, 4, 2))
        vbox(self.body, self.table, self._footer, stretch=self.table, spacing=0)
        self.refresh_on(self._narrow, state.selection_changed, document.design_changed)
        self.refresh_on(self._fill, document.design_changed, state.filters_changed, state.cuts_changed)
        self.refresh_on(self._mark, state.selection_changed, document.design_changed)
        state.appearance_changed.connect(self.table.viewport().update)

    def columns(self) -> Sequence[Column]:
        raise NotImplementedError

    def rows(self, narrowed_to: Selection, filters: Filters) -> Sequence[Any]:
        raise NotImplementedError

    def selection_of(self, rows: list[Any]) -> Selection:
        raise NotImplementedError

    def is_selected(self, row: Any) -> bool:
        raise NotImplementedError

    def outage_column(self, lightpaths_of: Callable[[Any], Sequence[int]]) -> Column:
        """The column that says what the cuts do to a row, given the lightpaths that it depends on."""

        def text(row: Any) -> str:
            if not self.outage:
                return ""
            ids = lightpaths_of(row)
            if not self.outage.lost.isdisjoint(ids):
                return "lost"
            if not self.outage.switched.isdisjoint(ids):
                return "on backup"
            if not self.outage.backup_cut.isdisjoint(ids):
                return "backup cut"
            if not self.outage.backup_taken.keys().isdisjoint(ids):
                return "backup taken"
            return ""

        def colour(row: Any) -> QColor:
            theme = self.state.theme
            return QColor({"lost": theme.danger, "on backup": theme.good}.get(text(row), theme.warning))

        return Column(
            _OUTAGE_TITLE,
            text,
            key=lambda row: ("lost", "on backup", "backup cut", "backup taken", "").index(text(row)),
            foreground=colour,
        )

    def _narrow(self) -> None:
        selection = self.state.selection
        same_design = getattr(self, "solved", None) is self.document.solved
        if selection and selection == self._picked and same_design:
            return  # a row was clicked: the rows around it must stay
        self._picked = Selection()
        is_own = replace(selection, channel=None) == Selection(**{self.selects: getattr(selection, self.selects)})
        wanted = Selection() if is_own else selection
        if wanted != self._narrowed_to:
            self._narrowed_to = wanted
            self.invalidate(self._fill)

    def _fill(self) -> None:
        self.show_notice(self.why_empty(f"the {self.noun}s"))
        if not self.document.solved:
            self.table.set_rows([])
            return
        self.solved = self.document.solved
        self.outage = self.state.outage
        follows_cut = self.selects == "lightpaths" and not self._narrowed_to and self.outage is not self._all_shown_for
        cut = cut_scope(self.solved, self.outage) if follows_cut else Selection()
        rows = self.rows(self._narrowed_to or cut, self.state.filters)
        total = len(self.rows(Selection(), Filters()))
        for place, column in enumerate(self.table.columns):
            self.table.setColumnHidden(place, column.title == _OUTAGE_TITLE and not self.outage)
        self.table.set_rows(rows)
        reasons = []
        if self._narrowed_to:
            reasons.append(f"for {selection_text(self._narrowed_to)}")
        if cut:
            reasons.append("affected by the cut")
        if self.state.filters != Filters():
            reasons.append("filtered")
        self.count.setText(", ".join([f"{len(rows):,} of {counted(total, self.noun)}", *reasons]))
        self._footer.setVisible(bool(reasons))

    def _mark(self) -> None:
        self.table.mark(self.is_selected)

    def _pick(self, rows: list[Any]) -> None:
        if self.solved is self.document.solved:
            self._picked = self.selection_of(rows)
            self.state.select(self._picked)

    def _show_all(self) -> None:
        self._narrowed_to = Selection()
        self._picked = self.state.selection
        self._all_shown_for = self.state.outage
        self.state.set_filters(Filters())
        self.invalidate(self._fill)
