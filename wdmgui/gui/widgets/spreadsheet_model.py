"""What a `SpreadsheetView` asks of its model."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from PySide6.QtCore import QAbstractTableModel, QObject, Qt
from PySide6.QtGui import QColor

from wdmgui.gui.model.document import Document
from wdmgui.gui.model.view_state import ViewState
from wdmgui.gui.widgets.plain import tooltip
from wdmgui.gui.widgets.table import ROOT, Index, Role

Cell = tuple[int, int]

_LOCKED = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
_EDITABLE = _LOCKED | Qt.ItemFlag.ItemIsEditable


class CellStyle(NamedTuple):
    """How one cell is painted."""

    text: str = ""
    background: QColor | None = None
    muted: bool = False


class SpreadsheetModel(QAbstractTableModel):
    """A view of `network`, which catches up with the document's in `sync`. Edits go to the document."""

    def __init__(self, document: Document, state: ViewState, parent: QObject) -> None:
        super().__init__(parent)
        self.document = document
        self.state = state
        self.network = document.network
        self.rows = self.columns = 0

    def shape(self) -> Cell:
        """The rows and columns that the document's network needs."""
        raise NotImplementedError

    def cell_style(self, row: int, column: int) -> CellStyle:
        raise NotImplementedError

    def text(self, row: int, column: int) -> str:
        """The cell in full, as it is edited and copied."""
        raise NotImplementedError

    def tip(self, row: int, column: int) -> str:
        return self.text(row, column)

    def why_locked(self, row: int, column: int) -> str:
        """Empty for a cell that can be edited."""
        return ""

    def is_numeric(self, column: int) -> bool:
        return True

    def is_total(self, row: int, column: int) -> bool:
        return False

    def enter(self, cells: Sequence[Cell], text: str) -> None:
        """Put `text` in all these cells as one undo step, or raise InputError and change nothing."""
        raise NotImplementedError

    def paste(self, text: str, row: int, column: int) -> None:
        """Drop a block at this cell as one undo step, or raise InputError and change nothing."""
        raise NotImplementedError

    def take_network(self) -> None:
        self.network = self.document.network

    def sync(self) -> None:
        if self.shape() != (self.rows, self.columns):
            self.beginResetModel()
            self.take_network()
            self.rows, self.columns = self.shape()
            self.endResetModel()
        elif self.network is not self.document.network:
            self.take_network()
            if self.rows:
                self.dataChanged.emit(self.index(0, 0), self.index(self.rows - 1, self.columns - 1))

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else self.rows

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else self.columns

    def flags(self, index: Index) -> Qt.ItemFlag:
        if not index.isValid():
            return Qt.ItemFlag.NoItemFlags
        return _LOCKED if self.why_locked(index.row(), index.column()) else _EDITABLE

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role == Role.DisplayRole:
            return self.cell_style(index.row(), index.column()).text
        if role == Role.EditRole:
            return self.text(index.row(), index.column())
        return tooltip(self.tip(index.row(), index.column())) if role == Role.ToolTipRole else None
