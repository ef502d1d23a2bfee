"""The tables of nodes and of links."""

import csv
import io
from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QItemSelectionModel, QObject, Qt

from wdmgui.gui.model.document import Document
from wdmgui.gui.model.selection import Selection
from wdmgui.gui.model.view_state import ViewState
from wdmgui.gui.panels.editing.fields import ENDS, NAME, RISK_GROUPS, Field, Kind
from wdmgui.gui.widgets.actions import action
from wdmgui.gui.widgets.layouts import vbox
from wdmgui.gui.widgets.lazy_panel import LazyPanel
from wdmgui.gui.widgets.plain import tooltip
from wdmgui.gui.widgets.spreadsheet import SpreadsheetView, from_clipboard
from wdmgui.gui.widgets.spreadsheet_model import Cell, CellStyle, SpreadsheetModel
from wdmgui.gui.widgets.table import Role, select_rows, selected_rows
from wdmgui.network import checks, edits
from wdmgui.network.checks import InputError
from wdmgui.network.phrases import counted

Flag = QItemSelectionModel.SelectionFlag


class ItemsModel(SpreadsheetModel):
    """A row for each node or link, and a column for each of its fields."""

    def __init__(self, kind: Kind, document: Document, state: ViewState, parent: QObject) -> None:
        super().__init__(document, state, parent)
        self.kind = kind

    def shape(self) -> Cell:
        return len(self.kind.items(self.document.network)), len(self.kind.fields)

    def cell_style(self, row: int, column: int) -> CellStyle:
        field = self.kind.fields[column]
        text = self.text(row, column)
        return CellStyle(text or field.fallback(self.network), muted=not text)

    def text(self, row: int, column: int) -> str:
        return self.kind.fields[column].text(self.kind.items(self.network)[row])

    def is_numeric(self, column: int) -> bool:
        return self.kind.fields[column].numeric

    def enter(self, cells: Sequence[Cell], text: str) -> None:
        fields = self.kind.fields
        if cells:
            columns = {column for _, column in cells}
            name = f"Edit {self.kind.plural}" if len(columns) > 1 else self.kind.step_name(fields[columns.pop()])
            entries = [(row, fields[column], text) for row, column in cells]
            self.document.edit(name, self.kind.edited(self.network, entries))

    def paste(self, text: str, row: int, column: int) -> None:
        fields = self.kind.fields[column:]
        entries = []
        try:
            lines = list(csv.reader(io.StringIO(text.rstrip("\r\n"), newline=""), "excel-tab"))
        except csv.Error:
            raise InputError("the clipboard does not hold a table") from None
        if lines and lines[0] == [field.label for field in fields[: len(lines[0])]]:
            del lines[0]
        width = max(map(len, lines), default=0)
        if row + len(lines) > self.rows or width > len(fields):
            raise InputError(
                f"the block has {counted(len(lines), 'row')} and {counted(width, 'column')}, "
                f"but from here there is room for {self.rows - row} and {len(fields)}"
            )
        for place, line in enumerate(lines, row):
            for field, cell in zip(fields, map(from_clipboard, line), strict=False):
                with checks.located(f"{field.label} of {self.kind.noun} {self.text(place, 0)}"):
                    field.parse(cell, self.network)
                entries.append((place, field, cell))
        self.document.edit(f"Paste into {self.kind.plural}", self.kind.edited(self.network, entries))

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if orientation == Qt.Orientation.Vertical:
            return None
        field = self.kind.fields[section]
        if role == Role.TextAlignmentRole and not field.numeric:
            return Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
        if role == Role.DisplayRole:
            return field.label
        return tooltip(field.tip) if role == Role.ToolTipRole else None


class _ItemsView(SpreadsheetView):
    cells: ItemsModel

    def selected_ids(self) -> frozenset[str]:
        return frozenset(self.cells.text(row, 0) for row in selected_rows(self))

    def clear_cells(self) -> None:
        """Nothing can be without a name, so Delete on a name deletes the item, as it does on the canvas."""
        if any(column == 0 for _, column in self.selected_cells()):
            self.delete_items()
        else:
            super().clear_cells()

    def delete_items(self) -> None:
        kind = self.cells.kind
        ids = self.selected_ids()
        name = f"Delete {kind.noun}" if len(ids) == 1 else f"Delete {counted(len(ids), kind.noun)}"
        self.cells.document.edit(name, edits.remove(self.cells.network, **{kind.plural: ids}))


def _width_in_digits(field: Field) -> int:
    if field is RISK_GROUPS:
        return 26
    if field in (NAME, *ENDS):
        return 17
    return 15 if field.setting else 8


class ItemsPanel(LazyPanel):
    """A spreadsheet of nodes or of links, whose selection is the canvas's."""

    immediate = True

    def __init__(self, kind: Kind, document: Document, state: ViewState) -> None:
        super().__init__(document, state)
        self.model = ItemsModel(kind, document, state, self)
        self.table = _ItemsView(self.model, kind.how_to_add)
        self.table.setAccessibleName(kind.plural.capitalize())
        self.table.verticalHeader().hide()
        self.table.commands += [None, action(self, f"&Delete {kind.plural.capitalize()}", self.table.delete_items)]
        self._syncing = False
        vbox(self.body, self.table)
        self.refresh_on(self.refresh, document.network_changed, state.selection_changed, state.appearance_changed)
        self.setFocusProxy(self.table)
        self.table.selectionModel().selectionChanged.connect(self._select_items)
        self.refresh()
        digit = self.fontMetrics().horizontalAdvance("0")
        for column, field in enumerate(kind.fields):
            self.table.setColumnWidth(column, digit * max(_width_in_digits(field), len(field.label) + 1))

    def refresh(self) -> None:
        self._syncing = True
        self.model.sync()
        wanted = getattr(self.state.selection, self.model.kind.plural)
        if wanted != self.table.selected_ids():
            rows = [row for row in range(self.model.rows) if self.model.text(row, 0) in wanted]
            if rows:
                self.table.selectionModel().setCurrentIndex(self.model.index(rows[0], 0), Flag.NoUpdate)
            select_rows(self.table, rows)
        self._syncing = False

    def _select_items(self) -> None:
        if not self._syncing:
            chosen: dict[str, Any] = {self.model.kind.plural: self.table.selected_ids()}
            self.state.select(Selection(**chosen))
