"""The table of a class's marks."""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from PySide6.QtGui import QColor
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFileDialog, QWidget

from wdmgui.by_hand import marking
from wdmgui.by_hand.assessment import PASSED, VALID
from wdmgui.formats.exports.atomic import refuse_overwriting, write_atomically
from wdmgui.formats.tables.delimited import write_csv
from wdmgui.gui.model.jobs import Report, ShouldStop
from wdmgui.gui.model.view_state import ViewState
from wdmgui.gui.widgets.dialogs import chosen_file
from wdmgui.gui.widgets.layouts import heading, vbox
from wdmgui.gui.widgets.plain import plain_label, show_message
from wdmgui.gui.widgets.table import Column, Table, natural
from wdmgui.network.checks import InputError
from wdmgui.network.model import Network
from wdmgui.network.phrases import counted, quantity


class MarksDialog(QDialog):
    """Marks the files in a job, and lists each as it is done."""

    def __init__(self, parent: QWidget, state: ViewState, exercise: Network, files: Sequence[str]) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"Marks: {exercise.name}" if exercise.name else "Marks")
        self.marks: list[marking.Mark] = []
        self._files, theme = files, state.theme
        colours = {PASSED: theme.good, VALID: theme.warning}
        self.table = Table(
            "Marks",
            [
                Column("File", lambda m: Path(m.file).name, key=lambda m: natural(m.file)),
                Column(
                    "Verdict", lambda m: m.verdict, foreground=lambda m: QColor(colours.get(m.verdict, theme.danger))
                ),
                Column(
                    exercise.settings.objective.capitalize(),
                    lambda m: "" if m.value is None else quantity(m.value),
                    key=lambda m: (m.value is None, m.value),
                    numeric=True,
                ),
                Column("Reason", lambda m: m.reason, elastic=True),
            ],
        )
        self.total, buttons = heading(), QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        reason = plain_label()  # in full, as its column cuts it short
        self.table.picked.connect(lambda marks: reason.setText(marks[0].reason if marks else ""))
        self.save = buttons.addButton("&Save as CSV…", QDialogButtonBox.ButtonRole.ActionRole)
        self.save.clicked.connect(self._save)
        buttons.rejected.connect(self.reject)
        vbox(self, self.total, self.table, reason, buttons, stretch=self.table).unsetContentsMargins()
        self.resize(820, 420)
        self._show_marks()

        def mark_all(report: Report, should_stop: ShouldStop) -> None:
            for file in files:
                if not should_stop():
                    report(marking.mark(exercise, file))

        job = state.document.jobs.start(mark_all, lambda _: self._show_marks(), self._fail, self._add)
        self.finished.connect(lambda: job.cancel())

    def _add(self, mark: marking.Mark) -> None:
        self.marks.append(mark)
        self._show_marks()

    def _fail(self, error: Exception) -> None:
        self.total.setText(f"Marking stopped after {counted(len(self.marks), 'file')}.")
        raise error

    def _show_marks(self) -> None:
        done, counts = len(self.marks) == len(self._files), Counter(mark.verdict for mark in self.marks)
        verdicts = ", ".join(f"{count} {verdict}" for verdict, count in counts.items())
        files = counted(len(self._files), "answer")
        self.total.setText(f"{files}: {verdicts}" if done else f"Marking {len(self.marks) + 1} of {files}…")
        self.table.set_rows(list(self.marks))
        self.save.setEnabled(done)

    def _save(self) -> None:
        dialog = QFileDialog(self, "Save the marks", str(Path(self._files[0]).parent), "CSV files (*.csv)")
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.setDefaultSuffix("csv")
        dialog.selectFile("marks.csv")
        if path := chosen_file(dialog):
            try:
                for file in self._files:
                    refuse_overwriting(path, file)
                write_atomically(path, write_csv(marking.listing(self.marks)))
            except InputError as error:
                show_message(self, "Not saved", str(error))
