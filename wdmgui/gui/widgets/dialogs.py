"""Dialogs that ask for a file, a value or a form."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFileDialog, QLineEdit, QPushButton, QWidget

from wdmgui.gui.widgets.error_bubble import show_error
from wdmgui.gui.widgets.inputs import CountField, add_row
from wdmgui.gui.widgets.layouts import form, hbox, hint, vbox
from wdmgui.gui.widgets.plain import run_dialog
from wdmgui.network.checks import InputError

LARGEST_SEED = 2**31 - 1


def chosen_file(dialog: QFileDialog) -> Path | None:
    return Path(dialog.selectedFiles()[0]) if run_dialog(dialog) else None


class FormDialog(QDialog):
    """A form, a note under it, and an optional preview beside it."""

    def __init__(self, parent: QWidget | None, title: str, verb: str, preview: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.form = form()
        self.note = hint()
        self.note.setMinimumWidth(280)
        buttons = QDialogButtonBox(self)
        buttons.addButton(verb, QDialogButtonBox.ButtonRole.AcceptRole).setDefault(True)
        buttons.addButton("Cancel", QDialogButtonBox.ButtonRole.RejectRole)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        left = QWidget()
        column = vbox(left, self.note)
        column.insertLayout(0, self.form)
        column.addStretch()
        top = QWidget()
        parts = [left, preview] if preview else [left]
        hbox(top, *parts, stretch=preview, spacing=12)
        vbox(self, top, buttons).unsetContentsMargins()

    def add_seed(self, changed: Callable[[int], None]) -> tuple[CountField, QWidget]:
        """The seed's field, and its whole row."""
        seed, row = CountField(0, LARGEST_SEED, 0, changed), QWidget()
        another = QPushButton("Another", autoDefault=False)
        another.clicked.connect(seed.stepUp)
        hbox(row, seed, another, stretch=seed)
        add_row(self.form, "Seed", row, "The same seed always gives the same result.")
        return seed, row


class ValueDialog(FormDialog):
    """Asks for one value, and stays open while `apply` raises InputError."""

    def __init__(
        self, parent: QWidget, title: str, label: str, note: str, value: str, apply: Callable[[str], None]
    ) -> None:
        super().__init__(parent, title, title.split()[0])
        self._apply = apply
        self.field = QLineEdit(value)
        add_row(self.form, label, self.field, "")
        self.note.setText(note)
        self.field.selectAll()
        self.field.setFocus()

    def accept(self) -> None:
        try:
            self._apply(self.field.text())
        except InputError as error:
            show_error(self.field, error)
            self.field.selectAll()
        else:
            super().accept()
