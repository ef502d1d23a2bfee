"""The dialog in which the figures behind the estimates are changed."""

from dataclasses import replace

from PySide6.QtWidgets import QLabel, QLineEdit, QWidget

from wdmgui.formats.parsing.field_text import parse_number, written
from wdmgui.gui.model.document import Document
from wdmgui.gui.widgets.dialogs import FormDialog
from wdmgui.gui.widgets.error_bubble import show_error
from wdmgui.gui.widgets.inputs import add_row
from wdmgui.gui.widgets.layouts import hbox, heading
from wdmgui.network import checks
from wdmgui.network.assumptions import LARGEST, Assumption, Assumptions, assumptions_in
from wdmgui.network.checks import InputError


class AssumptionsDialog(FormDialog):
    """A field for each assumption of these groups. OK changes them all as one undo step."""

    def __init__(self, parent: QWidget, document: Document, *groups: str) -> None:
        super().__init__(parent, "Assumptions", "OK")
        self._document = document
        self.fields: dict[str, QLineEdit] = {}
        self._shown: list[Assumption] = []
        for group in groups:
            self.form.addRow(heading(group))
            for assumption in assumptions_in(group):
                if assumption.name not in self.fields:
                    self._add_field(assumption)
        self.note.setText("They are saved with the file, and never change the design.")

    def accept(self) -> None:
        values = {}
        for name, label, _, _ in self._shown:
            try:
                values[name] = checks.number(parse_number(self.fields[name].text(), label), label, 0, LARGEST)
            except InputError as error:
                show_error(self.fields[name], error)
                return
        network = self._document.network
        self._document.edit("Change assumptions", replace(network, assumptions=replace(network.assumptions, **values)))
        super().accept()

    def _add_field(self, assumption: Assumption) -> None:
        field = QLineEdit(written(getattr(self._document.network.assumptions, assumption.name)))
        field.setAccessibleName(f"{assumption.label}, {assumption.unit}")
        field.setFixedWidth(field.fontMetrics().horizontalAdvance("0" * 9))
        row = QWidget()
        hbox(row, field, QLabel(assumption.unit)).addStretch()
        row.setFocusProxy(field)
        add_row(self.form, assumption.label, row, f"Usually {written(getattr(Assumptions, assumption.name))}.")
        self.fields[assumption.name] = field
        self._shown.append(assumption)
