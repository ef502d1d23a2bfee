"""A table that behaves like a spreadsheet."""

import csv
import io
from collections.abc import Callable, Sequence

from PySide6.QtCore import QAbstractItemModel, QEvent, QItemSelectionModel, QLocale, QModelIndex, QObject, Qt
from PySide6.QtGui import (
    QAction,
    QColor,
    QContextMenuEvent,
    QGuiApplication,
    QKeyEvent,
    QKeySequence,
    QPainter,
    QPaintEvent,
    QPen,
)
from PySide6.QtWidgets import (
    QAbstractItemView,
    QLineEdit,
    QMenu,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
    QWidget,
)

from wdmgui.gui.model.selection import Selection
from wdmgui.gui.widgets.actions import action, fill_menu
from wdmgui.gui.widgets.error_bubble import show_error
from wdmgui.gui.widgets.inputs import ENTER_KEYS
from wdmgui.gui.widgets.spreadsheet_model import Cell, SpreadsheetModel
from wdmgui.gui.widgets.table import LEFT, RIGHT, Index
from wdmgui.network.checks import InputError

Key = Qt.Key
Standard = QKeySequence.StandardKey
Trigger = QAbstractItemView.EditTrigger
_COMMAND = Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.AltModifier | Qt.KeyboardModifier.MetaModifier
_MOVES = (Key.Key_Left, Key.Key_Right, Key.Key_Up, Key.Key_Down, Key.Key_Home, Key.Key_End)
_OWN_KEYS = (*ENTER_KEYS, *_MOVES, Key.Key_PageUp, Key.Key_PageDown, Key.Key_F2)
_ENDS_AN_ENTRY = (*ENTER_KEYS, Key.Key_Tab, Key.Key_Backtab, Key.Key_Up, Key.Key_Down)
_PADDING = 5


class SpreadsheetView(QTableView):
    """An editable table: type to edit, Tab and Enter move on, Delete clears, and blocks use the clipboard."""

    def __init__(self, cells: SpreadsheetModel, empty_text: str = "") -> None:
        super().__init__()
        self.cells = cells
        self._empty_text = empty_text
        self._tabbed_from: Cell | None = None
        self.setModel(cells)
        self.setItemDelegate(_CellDelegate(self))
        self.setEditTriggers(Trigger.DoubleClicked | Trigger.AnyKeyPressed | Trigger.EditKeyPressed)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.setVerticalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.setMinimumSize(80, 40)
        row_height = self.fontMetrics().height() + 3
        self.verticalHeader().setMinimumSectionSize(row_height)
        self.verticalHeader().setDefaultSectionSize(row_height)
        self.horizontalHeader().setFixedHeight(row_height + 2)
        for header in (self.horizontalHeader(), self.verticalHeader()):
            header.setTextElideMode(Qt.TextElideMode.ElideRight)
        self.commands: list[QAction | None] = [
            action(self, "Cu&t", self._cut, [Standard.Cut]),
            action(self, "&Copy", self.copy, [Standard.Copy]),
            action(self, "Copy with &Headers", lambda: self.copy(headers=True), ["Ctrl+Shift+C"]),
            action(self, "&Paste", self.paste, [Standard.Paste]),
            action(self, "C&lear", self.clear_cells, [Standard.Delete]),
        ]
        """The context menu. Their shortcuts work while the table has the focus."""

    def selected_cells(self) -> list[Cell]:
        """The selected cells that can be edited."""
        return [cell for cell in self._all_selected() if not self.cells.why_locked(*cell)]

    def go_to(self, row: int, column: int) -> None:
        self.selectionModel().setCurrentIndex(
            self.cells.index(row, column), QItemSelectionModel.SelectionFlag.ClearAndSelect
        )

    def attempt(self, change: Callable[[], None], preface: str = "") -> bool:
        """Whether `change` was made. If not, the reason is shown at the current cell."""
        try:
            change()
        except InputError as error:
            self._show_error(f"{preface}{error}")
            return False
        return True

    def enter(self, cells: Sequence[Cell], text: str) -> bool:
        return self.attempt(lambda: self.cells.enter(cells, text))

    def clear_cells(self) -> None:
        self.enter(self.selected_cells(), "")

    def copy(self, headers: bool = False) -> None:
        """Totals are copied only by themselves, so that a copy of everything can be pasted back."""
        chosen = self._all_selected()
        if not chosen:
            return
        without_totals = {cell: None for cell in chosen if not self.cells.is_total(*cell)}
        if without_totals:
            chosen = without_totals
        rows = sorted({row for row, _ in chosen})
        columns = sorted({column for _, column in chosen})
        mark = "," if QLocale().decimalPoint() == "," else "."  # as the user's spreadsheet expects
        block = []
        for row in rows:
            block.append([self._copied(row, column, mark) if (row, column) in chosen else "" for column in columns])
        if headers:
            block = self._with_headers(block, rows, columns)
        text = io.StringIO()
        csv.writer(text, "excel-tab", lineterminator="\n").writerows(block)
        QGuiApplication.clipboard().setText(text.getvalue())

    def paste(self) -> None:
        """One value fills the selection; a block starts at its top left corner."""
        text = QGuiApplication.clipboard().text()
        chosen = self._all_selected()
        is_one_value = len(text.splitlines()) == 1 and "\t" not in text
        if not text:
            self._show_error("the clipboard holds no text")
        elif is_one_value and len(chosen) > 1:
            self.enter(self.selected_cells(), from_clipboard(text.strip()))
        elif self.cells.rows:
            row, column = min(chosen, default=(0, 0))
            self.attempt(lambda: self.cells.paste(text, row, column), "Nothing was pasted: ")

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.ShortcutOverride:
            plain = not event.modifiers() & _COMMAND and (event.key() in _OWN_KEYS or _types_text(event))
            if plain or self._command_for(event) or event.matches(Standard.SelectAll):
                event.accept()  # or the window would hand the key to the canvas
                return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        row = self.currentIndex().row()
        column = self.currentIndex().column()
        tabbed_from = self._tabbed_from
        self._tabbed_from = None
        if command := self._command_for(event):
            command.trigger()
        elif event.key() == Key.Key_Escape:
            self.clearSelection()
            self.cells.state.select(Selection())
        elif row < 0:
            super().keyPressEvent(event)
        elif event.key() in (Key.Key_Tab, Key.Key_Backtab):
            event.setAccepted(self._tab(row, column, 1 if event.key() == Key.Key_Tab else -1))
            if self.currentIndex().row() == row:
                self._tabbed_from = tabbed_from or (row, column)
        elif event.key() in ENTER_KEYS:
            step = -1 if event.modifiers() & Qt.KeyboardModifier.ShiftModifier else 1
            if tabbed_from:
                start_row, start_column = tabbed_from
                if start_row == row:
                    column = start_column
            self._next_row(row, column, step)
        elif _types_text(event) and self.cells.why_locked(row, column):
            self._show_error(self.cells.why_locked(row, column))
        else:
            super().keyPressEvent(event)
            self._tabbed_from = None if event.key() in _MOVES else tabbed_from

    def moveCursor(self, action: QAbstractItemView.CursorAction, modifiers: Qt.KeyboardModifier) -> QModelIndex:
        if not self.currentIndex().isValid():
            starts_locked = not self._editable(0, 0) and self._editable(0, 1)  # as on a matrix's diagonal
            return self.cells.index(0, 1 if starts_locked else 0)
        return super().moveCursor(action, modifiers)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        if self.cells.rows:
            menu = fill_menu(QMenu(self), self.commands)
            menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
            menu.popup(event.globalPos())

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self.cells.rows:
            with QPainter(self.viewport()) as painter:
                painter.setPen(self.palette().placeholderText().color())
                layout = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
                painter.drawText(self.viewport().rect(), layout, self._empty_text)

    def _all_selected(self) -> dict[Cell, None]:
        """An ordered set, built from ranges: `selectedIndexes` would ask the model about every cell."""
        return dict.fromkeys(
            (row, column)
            for span in self.selectionModel().selection().toList()
            for row in range(span.top(), span.bottom() + 1)
            for column in range(span.left(), span.right() + 1)
        )

    def _with_headers(self, block: list[list[str]], rows: list[int], columns: list[int]) -> list[list[str]]:
        titles = [_as_text(self.cells.headerData(column, Qt.Orientation.Horizontal)) for column in columns]
        if self.verticalHeader().isHidden():
            return [titles, *block]
        lines = [["", *titles]]
        for row, line in zip(rows, block, strict=True):
            name = _as_text(self.cells.headerData(row, Qt.Orientation.Vertical))
            lines.append([name, *line])
        return lines

    def _copied(self, row: int, column: int, mark: str) -> str:
        text = self.cells.text(row, column)
        return text.replace(".", mark) if self.cells.is_numeric(column) else _as_text(text)

    def _cut(self) -> None:
        self.copy()
        self.clear_cells()

    def _command_for(self, event: QKeyEvent) -> QAction | None:
        key = Key.Key_Delete if event.key() == Key.Key_Backspace else Key(event.key())
        pressed = QKeySequence(event.modifiers() & ~Qt.KeyboardModifier.KeypadModifier | key)
        for command in self.commands:
            if command and pressed in command.shortcuts():
                return command
        return None

    def _editable(self, row: int, column: int) -> bool:
        inside = 0 <= row < self.cells.rows and 0 <= column < self.cells.columns
        return inside and not self.cells.why_locked(row, column)

    def _go_to_first(self, cells: Sequence[Cell]) -> bool:
        for cell in cells:
            if self._editable(*cell):
                self.go_to(*cell)
                return True
        return False

    def _tab(self, row: int, column: int, step: int) -> bool:
        """Along the row and on into the next. False past the last cell, where Tab leaves the table."""
        width = self.cells.columns
        here = row * width + column  # counting the cells in reading order
        following = [divmod(here + step * ahead, width) for ahead in range(1, 2 * width)]
        return self._go_to_first(following)

    def _next_row(self, row: int, column: int, step: int) -> None:
        """Down the column. After a run of Tabs, back to where the run began, or to the row's first cell."""
        after_tabs = column != self.currentIndex().column()
        if after_tabs and not any(self._editable(row, before) for before in range(column)):
            column = 0
        if after_tabs:
            self._go_to_first([(row + step, column), (row + step, column + 1)])
        else:
            self._go_to_first([(row + step, column), (row + 2 * step, column)])

    def _show_error(self, reason: object) -> None:
        place = self.visualRect(self.currentIndex()) & self.viewport().rect()
        show_error(self.viewport(), reason, None if place.isEmpty() else place)


class _CellDelegate(QStyledItemDelegate):
    """Paints the cells, and edits them in a line edit that stays open on an error."""

    def __init__(self, table: SpreadsheetView) -> None:
        super().__init__(table)
        self._table = table

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        """The selection keeps the heat map, in the accent colour."""
        cell_style = self._table.cells.cell_style(index.row(), index.column())
        theme = self._table.cells.state.theme
        rect = option.rect
        state = option.state
        painter.fillRect(rect, QColor(theme.canvas))  # over the solid highlight that the style has put there
        if state & QStyle.StateFlag.State_Selected:
            wash = QColor(theme.accent)
            heat = cell_style.background.alphaF() if cell_style.background else 0
            wash.setAlphaF(0.2 + 0.4 * heat if heat < 1 else 0.1)  # an opaque background marks a locked cell
            painter.fillRect(rect, wash)
        elif cell_style.background:
            painter.fillRect(rect, cell_style.background)
        painter.save()
        if cell_style.text:
            room = rect.adjusted(_PADDING, 0, -_PADDING, 0)
            side = RIGHT if self._table.cells.is_numeric(index.column()) else LEFT
            text = option.fontMetrics.elidedText(cell_style.text, Qt.TextElideMode.ElideRight, room.width())
            painter.setPen(QColor(theme.muted if cell_style.muted else theme.text))
            painter.drawText(room, side, text)
        if state & QStyle.StateFlag.State_HasFocus:
            painter.setPen(QPen(QColor(theme.accent), 2, j=Qt.PenJoinStyle.MiterJoin))
            painter.drawRect(rect.adjusted(1, 1, -1, -1))
        painter.restore()

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        editor = QLineEdit(parent)
        self._outline(editor, self._table.cells.state.theme.accent)
        return editor

    def updateEditorGeometry(self, editor: QWidget, option: QStyleOptionViewItem, index: Index) -> None:
        editor.setGeometry(option.rect)

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        if isinstance(editor, QLineEdit) and not editor.isModified():
            editor.setText(self._table.cells.text(index.row(), index.column()))

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        """Reached when the user leaves the cell without a key. A bad entry is dropped, with the reason."""
        if isinstance(editor, QLineEdit) and editor.isModified():
            editor.setModified(False)
            self._table.enter([(index.row(), index.column())], editor.text())

    def eventFilter(self, editor: QObject, event: QEvent) -> bool:
        if isinstance(editor, QLineEdit) and isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress:
            at_the_edge = {Key.Key_Left.value: 0, Key.Key_Right.value: len(editor.text())}.get(event.key())
            leaves_sideways = at_the_edge == editor.cursorPosition() and not editor.hasSelectedText()
            if event.key() in _ENDS_AN_ENTRY or (leaves_sideways and not event.modifiers()):
                self._finish(editor, event)
                return True
        return super().eventFilter(editor, event)

    def _finish(self, editor: QLineEdit, event: QKeyEvent) -> None:
        table = self._table
        current = self._table.currentIndex()
        fill = event.key() in ENTER_KEYS and bool(event.modifiers() & Qt.KeyboardModifier.ControlModifier)
        if fill or editor.isModified():
            cells = table.selected_cells() if fill else [(current.row(), current.column())]
            if not table.enter(cells, editor.text()):
                self._outline(editor, table.cells.state.theme.danger)
                editor.selectAll()
                editor.setModified(True)
                return
        editor.setModified(False)
        self.closeEditor.emit(editor, QStyledItemDelegate.EndEditHint.NoHint)
        if not fill:
            table.keyPressEvent(event)

    @staticmethod
    def _outline(editor: QLineEdit, colour: str) -> None:
        editor.setStyleSheet(f"QLineEdit {{ border: 2px solid {colour}; background: palette(base) }}")


def _types_text(event: QKeyEvent) -> bool:
    return bool(event.text()) and event.text().isprintable() and not event.modifiers() & _COMMAND


def from_clipboard(cell: str) -> str:
    """The cell without the apostrophe that `_as_text` put before it."""
    return cell[1:] if cell == _as_text(cell[1:]) else cell


def _as_text(name: str) -> str:
    """A name that a spreadsheet will not run as a formula."""
    return f"'{name}" if name.startswith(("=", "+", "-", "@")) else name
