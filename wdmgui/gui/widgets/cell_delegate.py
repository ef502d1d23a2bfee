"""How a sheet's cells are painted and typed into."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QAbstractItemModel, QEvent, QObject, Qt
from PySide6.QtGui import QColor, QKeyEvent, QPainter, QPen
from PySide6.QtWidgets import QLineEdit, QStyle, QStyledItemDelegate, QStyleOptionViewItem, QWidget

from wdmgui.gui.widgets.inputs import ENTER_KEYS
from wdmgui.gui.widgets.spreadsheet_model import Index

if TYPE_CHECKING:
    from wdmgui.gui.widgets.spreadsheet import SpreadsheetView

Key = Qt.Key
_PADDING = 5
_ENDS_AN_ENTRY = (*ENTER_KEYS, Key.Key_Tab, Key.Key_Backtab, Key.Key_Up, Key.Key_Down)


class CellDelegate(QStyledItemDelegate):
    def __init__(self, sheet: "SpreadsheetView") -> None:
        super().__init__(sheet)
        self._sheet = sheet

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        """The selection keeps the heat map, in the accent colour."""
        look, theme = self._sheet.cells.look(index.row(), index.column()), self._sheet.cells.state.theme
        rect, state = option.rect, option.state
        painter.fillRect(rect, QColor(theme.canvas))  # over the solid highlight that the style has put there
        if state & QStyle.StateFlag.State_Selected:
            wash, heat = QColor(theme.accent), look.background.alphaF() if look.background else 0
            wash.setAlphaF(0.2 + 0.4 * heat if heat < 1 else 0.1)  # an opaque background marks a locked cell
            painter.fillRect(rect, wash)
        elif look.background:
            painter.fillRect(rect, look.background)
        painter.save()
        if look.text:
            room = rect.adjusted(_PADDING, 0, -_PADDING, 0)
            side = (
                Qt.AlignmentFlag.AlignRight
                if self._sheet.cells.is_numeric(index.column())
                else Qt.AlignmentFlag.AlignLeft
            )
            text = option.fontMetrics.elidedText(look.text, Qt.TextElideMode.ElideRight, room.width())
            painter.setPen(QColor(theme.muted if look.muted else theme.text))
            painter.drawText(room, side | Qt.AlignmentFlag.AlignVCenter, text)
        if state & QStyle.StateFlag.State_HasFocus:
            painter.setPen(QPen(QColor(theme.accent), 2, j=Qt.PenJoinStyle.MiterJoin))
            painter.drawRect(rect.adjusted(1, 1, -1, -1))
        painter.restore()

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        editor = QLineEdit(parent)
        self._outline(editor, self._sheet.cells.state.theme.accent)
        return editor

    def updateEditorGeometry(self, editor: QWidget, option: QStyleOptionViewItem, index: Index) -> None:
        editor.setGeometry(option.rect)

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        if isinstance(editor, QLineEdit) and not editor.isModified():
            editor.setText(self._sheet.cells.text(index.row(), index.column()))

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        """Reached when the user leaves the cell without a key. A bad entry is dropped, with the reason."""
        if isinstance(editor, QLineEdit) and editor.isModified():
            editor.setModified(False)
            self._sheet.enter([(index.row(), index.column())], editor.text())

    def eventFilter(self, editor: QObject, event: QEvent) -> bool:
        if isinstance(editor, QLineEdit) and isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress:
            at_the_edge = {Key.Key_Left.value: 0, Key.Key_Right.value: len(editor.text())}.get(event.key())
            leaves_sideways = at_the_edge == editor.cursorPosition() and not editor.hasSelectedText()
            if event.key() in _ENDS_AN_ENTRY or (leaves_sideways and not event.modifiers()):
                self._finish(editor, event)
                return True
        return super().eventFilter(editor, event)

    def _finish(self, editor: QLineEdit, event: QKeyEvent) -> None:
        sheet, current = self._sheet, self._sheet.currentIndex()
        fill = event.key() in ENTER_KEYS and bool(event.modifiers() & Qt.KeyboardModifier.ControlModifier)
        if fill or editor.isModified():
            cells = sheet.selected_cells() if fill else [(current.row(), current.column())]
            if not sheet.enter(cells, editor.text()):
                self._outline(editor, sheet.cells.state.theme.danger)
                editor.selectAll()
                editor.setModified(True)
                return
        editor.setModified(False)
        self.closeEditor.emit(editor, QStyledItemDelegate.EndEditHint.NoHint)
        if not fill:
            sheet.keyPressEvent(event)

    @staticmethod
    def _outline(editor: QLineEdit, colour: str) -> None:
        editor.setStyleSheet(f"QLineEdit {{ border: 2px solid {colour}; background: palette(base) }}")
