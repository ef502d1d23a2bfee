"""The traffic matrix as a spreadsheet: a row and a column for each node, and one more of each for the totals."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import product
from typing import Any

from PySide6.QtCore import QLocale, QObject, Qt, Signal
from PySide6.QtGui import QColor

from wdmgui.formats.parsing.numbers import parse_amount
from wdmgui.formats.tables.paste import parse_block
from wdmgui.gui.model.document import Document
from wdmgui.gui.model.view_state import ViewState
from wdmgui.gui.theme import Theme
from wdmgui.gui.widgets.plain import tooltip
from wdmgui.gui.widgets.spreadsheet_model import Cell, CellStyle, SpreadsheetModel
from wdmgui.gui.widgets.table import Role
from wdmgui.network.checks import InputError
from wdmgui.network.phrases import counted, quantity
from wdmgui.network.traffic import Pair, Traffic


def set_traffic(document: Document, name: str, traffic: Traffic) -> None:
    document.edit(name, replace(document.network, traffic=traffic))


def heat(theme: Theme, share: float) -> QColor:
    """The wash for a demand that is `share` of the largest."""
    colour = QColor("#f5902a" if theme.name == "light" else "#e07b1a")
    colour.setAlphaF(0.06 + 0.54 * share)
    return colour


class TrafficModel(SpreadsheetModel):
    """The demands, from row to column, with their totals."""

    noted = Signal(str)

    def __init__(self, document: Document, state: ViewState, parent: QObject) -> None:
        super().__init__(document, state, parent)
        self.symmetric = False
        self.names: list[str] = []
        self._totals: dict[Cell, float] = {}
        """Added up when first looked at: of a large matrix, few are in view."""
        self._largest = 0.0

    def shape(self) -> Cell:
        count = len(self.document.network.nodes)
        return (count + 1, count + 1) if count > 1 else (0, 0)

    def take_network(self) -> None:
        super().take_network()
        self.names = list(self.network.node_by_id)
        self._totals = {}
        self._largest = max(self.network.traffic.values(), default=0.0)

    def pair_at(self, row: int, column: int) -> Pair | None:
        is_demand = row != column and min(row, column) >= 0 and max(row, column) < len(self.names)
        return (self.names[row], self.names[column]) if is_demand else None

    def cell_style(self, row: int, column: int) -> CellStyle:
        amount = self._amount(row, column)
        theme = self.state.theme
        if self.is_total(row, column):
            return CellStyle(quantity(amount), QColor(theme.panel), muted=True)
        if row == column:
            return CellStyle("–", QColor(theme.panel), muted=True)
        return CellStyle(quantity(amount), heat(theme, amount / self._largest)) if amount else CellStyle()

    def text(self, row: int, column: int) -> str:
        return f"{self._amount(row, column):.15g}"

    def tip(self, row: int, column: int) -> str:
        amount = f"{self._amount(row, column):.10g} {self.network.unit}".strip()
        last = len(self.names)
        if row == column:
            return f"All traffic: {amount}" if row == last else self.why_locked(row, column)
        if row == last:
            return f"{self.names[column]} receives {amount} in all"
        if column == last:
            return f"{self.names[row]} sends {amount} in all"
        share = self._amount(row, column) / self.network.settings.lightpath_capacity
        return f"{self.names[row]} → {self.names[column]}: {amount}\n{quantity(100 * share)}% of a lightpath"

    def is_total(self, row: int, column: int) -> bool:
        return len(self.names) in (row, column)

    def why_locked(self, row: int, column: int) -> str:
        if self.is_total(row, column):
            return "Totals are added up for you"
        return "A node sends no traffic to itself" if row == column else ""

    def enter(self, cells: Sequence[Cell], text: str) -> None:
        amount = parse_amount(text)
        name = "Edit traffic" if len(cells) == 1 else "Fill traffic"
        if not amount:
            name = "Clear traffic"
        self._set(name, {(self.names[row], self.names[column]): amount for row, column in cells})

    def paste(self, text: str, row: int, column: int) -> None:
        if self.is_total(row, column):
            raise InputError(self.why_locked(row, column))
        pasted = parse_block(text, self.network, row, column, QLocale().decimalPoint())
        self._set("Paste traffic", pasted.amounts)
        self.noted.emit(" ".join([f"Pasted {counted(len(pasted.amounts), 'cell')}.", *pasted.notes]))

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if role not in (Role.DisplayRole, Role.ToolTipRole, Role.ForegroundRole):
            return None
        across = orientation == Qt.Orientation.Horizontal
        if section >= len(self.names):
            return "Total" if role == Role.DisplayRole else None
        name = self.names[section]
        if role == Role.ForegroundRole:
            return QColor(self.state.theme.accent) if name in self.state.selection.nodes else None
        if role == Role.ToolTipRole:
            return tooltip(f"To {name}" if across else f"From {name}")
        return name

    def _amount(self, row: int, column: int) -> float:
        traffic = self.network.traffic
        names = self.names
        if not self.is_total(row, column):
            return traffic.get((names[row], names[column]), 0.0)
        if row == column:
            return traffic.total
        if (row, column) not in self._totals:
            pairs = product(names, [names[column]]) if row > column else product([names[row]], names)
            self._totals[row, column] = sum(traffic.get(pair, 0.0) for pair in pairs)
        return self._totals[row, column]

    def _set(self, name: str, amounts: Mapping[Pair, float]) -> None:
        set_traffic(self.document, name, self.network.traffic.updated(self._both_ways(amounts)))

    def _both_ways(self, amounts: Mapping[Pair, float]) -> Mapping[Pair, float]:
        """In symmetric mode an empty cell takes its opposite's amount, so that a pasted triangle fills the matrix."""
        if not self.symmetric:
            return amounts
        result = {}
        for (source, target), amount in amounts.items():
            opposite = amounts.get((target, source))
            if amount and opposite and amount != opposite:
                raise InputError(
                    f"{source} → {target} is {quantity(amount)} but {target} → {source} is {quantity(opposite)}. "
                    "Turn Symmetric off to paste this."
                )
            result[source, target] = result[target, source] = amount or opposite or 0.0
        return result
