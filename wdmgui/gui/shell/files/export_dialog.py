"""The dialog that asks what to export."""

from collections.abc import Mapping, Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QHeaderView, QTreeWidget, QTreeWidgetItem, QWidget

from wdmgui.formats.exports.catalogue import Export
from wdmgui.gui.widgets.layouts import vbox


class ExportDialog(QDialog):
    """Lists the exports with their kinds of file. Those that are `unavailable` are disabled, and say why."""

    def __init__(
        self, parent: QWidget, exports: Sequence[Export], unavailable: Mapping[Export, str], first: Export
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle("Export")
        self._exports = exports
        self.choices = QTreeWidget()
        self.choices.setRootIsDecorated(False)
        self.choices.setStyleSheet("QTreeView::item { padding: 3px 6px; }")
        self.choices.setAllColumnsShowFocus(True)
        self.choices.setAccessibleName("What to export")
        self.choices.setHeaderLabels(["What", "As"])
        self.choices.header().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.choices.header().setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)
        for export in exports:
            kinds = ", ".join(f".{ending}" for ending in export.endings)
            title = export.what[0].upper() + export.what[1:]
            row = QTreeWidgetItem(self.choices, [title, unavailable.get(export, kinds)])
            row.setDisabled(export in unavailable)
            if export is first:
                self.choices.setCurrentItem(row)
        self.choices.itemDoubleClicked.connect(self._accept_row)
        buttons = QDialogButtonBox(self)
        buttons.addButton("Export…", QDialogButtonBox.ButtonRole.AcceptRole).setDefault(True)
        buttons.addButton("Cancel", QDialogButtonBox.ButtonRole.RejectRole)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        vbox(self, self.choices, buttons).unsetContentsMargins()
        self._fit_to_rows()
        self.choices.setFocus()

    @property
    def chosen(self) -> Export:
        return self._exports[self.choices.currentIndex().row()]

    def _accept_row(self, row: QTreeWidgetItem) -> None:
        if not row.isDisabled():
            self.accept()

    def _fit_to_rows(self) -> None:
        """Show every row without scrolling, as far as the screen allows."""
        choices = self.choices
        around = self.sizeHint() - choices.sizeHint()
        row_height = choices.sizeHintForRow(0)
        width = choices.sizeHintForColumn(0) + choices.sizeHintForColumn(1) + 3 * row_height
        height = choices.header().sizeHint().height() + row_height * len(self._exports) + row_height // 2
        tallest = self.screen().availableGeometry().height() * 9 // 10
        self.resize(around.width() + width, min(around.height() + height, tallest))
