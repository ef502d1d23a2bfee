"""The matrix of the traffic that each pair of cuts loses."""

from collections.abc import Iterator
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QObject, Qt
from PySide6.QtGui import QColor

from wdmgui.design.outage import double_cut_losses
from wdmgui.design.wording import amount_text, sentence, share_text
from wdmgui.gui.model.solved import Solved
from wdmgui.gui.model.view_state import ViewState
from wdmgui.gui.theme import blend
from wdmgui.gui.widgets.plain import tooltip
from wdmgui.gui.widgets.table import ROOT, Index, Role
from wdmgui.network.failures import Failure
from wdmgui.network.model import Network
from wdmgui.network.phrases import quantity

_LONGEST_NAME = 20


class LossMatrix(QAbstractTableModel):
    """The traffic lost when the row is cut, then the column. Cells are blank until `filling` reaches them."""

    def __init__(self, state: ViewState, parent: QObject) -> None:
        super().__init__(parent)
        self._state = state
        self._network = Network()
        self.failures: list[Failure] = []
        self.losses: dict[tuple[int, int], float] = {}
        self.worst = (0, 0)
        self.harmful_pairs = 0

    def reset(self, network: Network, failures: list[Failure]) -> None:
        self.beginResetModel()
        self._network = network
        self.failures = failures
        self.losses = {}
        self.worst = (0, 0)
        self.harmful_pairs = 0
        self.endResetModel()

    def filling(self, solved: Solved) -> Iterator[None]:
        for row, column, lost in double_cut_losses(solved.player, self.failures):
            self.losses[row, column] = lost
            if lost > self.losses[self.worst]:
                self.worst = (row, column)
            self.harmful_pairs += row > column and lost > 0
            yield

    def cuts_at(self, row: int, column: int) -> tuple[Failure, ...]:
        return tuple(dict.fromkeys((self.failures[row], self.failures[column])))

    def caption(self) -> str:
        count = len(self.failures)
        if len(self.losses) < count**2:
            return f"Working it out: {share_text(len(self.losses), count**2)}…"
        if not self.harmful_pairs:
            return "No pair of cuts loses traffic." if count > 1 else "There is only one cut."
        worst = amount_text(self._network, self.losses[self.worst])
        return f"{self.harmful_pairs:,} of {count * (count - 1) // 2:,} pairs lose traffic, at worst {worst}."

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.failures)

    def columnCount(self, parent: Index = ROOT) -> int:
        return self.rowCount(parent)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if role == Role.DisplayRole:
            number = str(section + 1)
            name = failure_name(self.failures[section])
            name = name if len(name) <= _LONGEST_NAME else f"{name[: _LONGEST_NAME - 1]}…"
            return number if orientation == Qt.Orientation.Horizontal else f"{number}  {name}"
        return tooltip(str(self.failures[section])) if role == Role.ToolTipRole else None

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        lost = self.losses.get((index.row(), index.column()))
        theme = self._state.theme
        if lost is None:
            return None
        if role == Role.DisplayRole and not lost:
            return "·"
        if role == Role.DisplayRole:
            return quantity(lost) if lost >= 1000 else f"{lost:.3g}"
        if role == Role.TextAlignmentRole:
            return Qt.AlignmentFlag.AlignCenter
        if role == Role.BackgroundRole and lost:
            return blend(theme.canvas, theme.danger, 0.08 + 0.42 * lost / self.losses[self.worst])
        if role == Role.BackgroundRole and index.row() == index.column():
            return QColor(theme.panel)
        if role == Role.ToolTipRole:
            cuts = ", then ".join(map(str, self.cuts_at(index.row(), index.column())))
            share = share_text(lost, self._network.traffic.total)
            result = f"{amount_text(self._network, lost)} lost, {share} of the traffic" if lost else "nothing is lost"
            return tooltip(sentence(f"{cuts}: {result}"))
        return None


def failure_name(failure: Failure) -> str:
    """Most failures are links, so only the others say their kind."""
    return failure.name if failure.kind == "link" else str(failure)
