"""A read-only table over a list of values. Cells are worded only when painted, and Python sorts the list."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

from PySide6.QtCore import (
    QAbstractTableModel,
    QItemSelection,
    QItemSelectionModel,
    QModelIndex,
    QPersistentModelIndex,
    Qt,
    Signal,
)
from PySide6.QtGui import QColor, QImage, QResizeEvent
from PySide6.QtWidgets import QAbstractItemView, QStyle, QStyledItemDelegate, QTableView, QWidget

from wdmgui.gui.theme import blend
from wdmgui.gui.widgets.plain import tooltip
from wdmgui.network.phrases import consecutive_runs, quantity

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
ROOT = QModelIndex()
_DISPLAY, _TOOLTIP, _SWATCH, _FOREGROUND, _ALIGNMENT = (
    int(role)
    for role in (Role.DisplayRole, Role.ToolTipRole, Role.DecorationRole, Role.ForegroundRole, Role.TextAlignmentRole)
)
LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_ROWS_MEASURED = 40
_WIDEST_CHARACTERS = 48
_NARROWEST_ELASTIC = 13
_GUTTER = "\N{EM SPACE}"
"""Keeps a number clear of the next column's text."""


@lru_cache(maxsize=4096)
def natural(name: str) -> tuple[int | str, ...]:
    """A sort key that puts "node 2" before "node 10"."""
    parts = re.split(r"([0-9]{1,18})", name.casefold())
    return tuple(int(part) if place % 2 else part for place, part in enumerate(parts))


@lru_cache(maxsize=512)
def _swatch(colours: tuple[str, ...]) -> QImage | None:
    """One stripe for each colour."""
    if not colours:
        return None
    image = QImage(len(colours), 1, QImage.Format.Format_RGB32)
    for place, colour in enumerate(colours):
        image.setPixelColor(place, 0, QColor(colour))
    return image.scaled(18, 10)


@dataclass(frozen=True)
class Column:
    """A column of a `Table`. Each function takes a row's value."""

    title: str
    text: Callable[[Any], str]
    key: Callable[[Any], Any] | None = None
    """What to sort by, if not the text."""
    numeric: bool = False
    swatch: Callable[[Any], Sequence[QColor]] | None = None
    foreground: Callable[[Any], QColor | None] | None = None
    hint: str = ""
    elastic: bool = False
    """Gives up width, and is elided, where the table would not fit."""


def number_column(
    title: str, value: Callable[[Any], Any], write: Callable[[Any], str] = quantity, **more: Any
) -> Column:
    """A column that shows each row's `value`, and sorts by it."""
    return Column(title, lambda row: write(value(row)), value, numeric=True, **more)


def selected_rows(view: QTableView) -> list[int]:
    """From the ranges: Qt's `selectedRows` would ask the model about every cell."""
    spans = view.selectionModel().selection().toList()
    return sorted({row for span in spans for row in range(span.top(), span.bottom() + 1)})


def select_rows(view: QTableView, rows: Sequence[int]) -> None:
    """Select just these rows, given in order, with one range for each run of them."""
    runs = consecutive_runs(rows)
    model = view.model()
    wanted = QItemSelection()
    for run in runs:
        wanted.select(model.index(run[0], 0), model.index(run[-1], model.columnCount() - 1))
    view.selectionModel().select(wanted, QItemSelectionModel.SelectionFlag.ClearAndSelect)


class _Rows(QAbstractTableModel):
    def __init__(self, columns: Sequence[Column], parent: QWidget) -> None:
        super().__init__(parent)
        self.columns = columns
        self.rows: list[Any] = []

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.columns)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _DISPLAY) -> Any:
        if orientation != Qt.Orientation.Horizontal:
            return None
        column = self.columns[section]
        if role == _DISPLAY:
            gutter = _GUTTER if column.numeric else ""
            return "\n".join(line + gutter for line in column.title.split("\n"))
        if role == _TOOLTIP:
            return column.hint or None
        if role == _ALIGNMENT:
            return RIGHT if column.numeric else LEFT
        return None

    def data(self, index: Index, role: int = _DISPLAY) -> Any:
        column = self.columns[index.column()]
        row = self.rows[index.row()]
        if role == _DISPLAY:
            return column.text(row)
        if role == _ALIGNMENT:
            return RIGHT if column.numeric else LEFT
        if role == _SWATCH and column.swatch:
            return _swatch(tuple(colour.name() for colour in column.swatch(row)))
        if role == _FOREGROUND and column.foreground:
            return column.foreground(row)
        if role == _TOOLTIP and len(column.text(row)) > 12:
            return tooltip(column.text(row))
        return None


class _SoftSelection(QStyledItemDelegate):
    """Tints selected rows: a solid highlight would change the wavelengths' colours and hide the red of a loss."""

    def initStyleOption(self, option: Any, index: Index) -> None:
        super().initStyleOption(option, index)
        if option.displayAlignment & Qt.AlignmentFlag.AlignRight:
            option.text += _GUTTER
        if option.state & QStyle.StateFlag.State_Selected:
            option.state &= ~QStyle.StateFlag.State_Selected
            option.backgroundBrush = blend(option.palette.base().color(), option.palette.accent().color(), 0.25)


class Table(QTableView):
    """A sortable, read-only table with a row for each value."""

    picked = Signal(list)
    """The user changed the selection to these rows."""

    def __init__(self, name: str, columns: Sequence[Column], parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.columns = list(columns)
        self._model = _Rows(self.columns, self)
        self._given: Sequence[Any] = ()
        self._is_marked: Callable[[Any], bool] = lambda row: False
        self._marking = False
        self._widths: list[int] = []
        self.setModel(self._model)
        self.setItemDelegate(_SoftSelection(self))
        self.setAccessibleName(name)
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setAlternatingRowColors(True)
        self.setTabKeyNavigation(False)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        header = self.horizontalHeader()
        header.setHighlightSections(False)
        header.setStretchLastSection(True)
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.setSortIndicatorShown(True)
        header.setSortIndicatorClearable(True)
        header.sortIndicatorChanged.connect(self._sort)
        self.selectionModel().selectionChanged.connect(self._announce)

    @property
    def rows(self) -> list[Any]:
        """In the order shown."""
        return self._model.rows

    @property
    def selected(self) -> list[Any]:
        return [self.rows[place] for place in selected_rows(self)]

    def set_rows(self, rows: Sequence[Any]) -> None:
        self._given = rows
        self._sort()
        self._measure_columns()
        self._fit_columns()

    def set_titles(self, titles: Sequence[str]) -> None:
        """Takes effect with the next `set_rows`."""
        self.columns[:] = [replace(column, title=title) for column, title in zip(self.columns, titles, strict=True)]

    def mark(self, is_marked: Callable[[Any], bool], *, reveal: bool = True) -> None:
        """Select these rows, now and after sorting, without announcing it."""
        self._is_marked = is_marked
        places = [place for place, row in enumerate(self.rows) if is_marked(row)]
        if [self.rows[place] for place in places] == self.selected:
            return
        self._marking = True
        select_rows(self, places)
        self._marking = False
        if reveal and places and not self.selectionModel().isSelected(self.currentIndex()):
            first = self._model.index(places[0], 0)
            self.selectionModel().setCurrentIndex(first, QItemSelectionModel.SelectionFlag.NoUpdate)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if event.size().width() != event.oldSize().width():
            self._fit_columns()

    def _sort(self) -> None:
        header = self.horizontalHeader()
        rows = list(self._given)
        if 0 <= header.sortIndicatorSection() < len(self._model.columns):
            column = self._model.columns[header.sortIndicatorSection()]
            descending = header.sortIndicatorOrder() == Qt.SortOrder.DescendingOrder
            rows.sort(key=column.key or column.text, reverse=descending)
        self._model.beginResetModel()
        self._model.rows = rows
        self._model.endResetModel()
        self.mark(self._is_marked, reveal=False)

    def _measure_columns(self) -> None:
        """From a spread of rows: Qt's own fitting would word a thousand of them."""
        metrics = self.fontMetrics()
        sample = self.rows[:: len(self.rows) // _ROWS_MEASURED + 1]
        en = metrics.horizontalAdvance("n")
        self._widths = []
        for column in self.columns:
            cells = max((metrics.horizontalAdvance(column.text(row)) for row in sample), default=0)
            cells += (6 if column.swatch else 3) * en
            title = max(map(metrics.horizontalAdvance, column.title.split("\n")))
            self._widths.append(min(max(cells, title + 3 * en), _WIDEST_CHARACTERS * en))

    def _fit_columns(self) -> None:
        widths = {place: width for place, width in enumerate(self._widths) if not self.isColumnHidden(place)}
        narrowest = _NARROWEST_ELASTIC * self.fontMetrics().horizontalAdvance("n")
        slack = {}  # how much each column could give up
        for place, width in widths.items():
            slack[place] = max(0, width - narrowest) if self.columns[place].elastic else 0
        excess = max(0, sum(widths.values()) - self.viewport().width())
        squeeze = min(1.0, excess / (sum(slack.values()) or 1))
        for place, width in widths.items():
            self.setColumnWidth(place, int(width - squeeze * slack[place]))

    def _announce(self) -> None:
        if not self._marking:
            self.picked.emit(self.selected)
