"""The table of a class's marks."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFileDialog, QPlainTextEdit, QWidget

from wdmgui.by_hand import marking
from wdmgui.by_hand.assessment import PASSED, UNDECIDED, VALID
from wdmgui.formats.exports.atomic import refuse_overwriting, write_atomically
from wdmgui.formats.tables.delimited import write_csv
from wdmgui.gui.model.jobs import Report, ShouldStop
from wdmgui.gui.model.view_state import ViewState
from wdmgui.gui.theme import Theme
from wdmgui.gui.widgets.dialogs import chosen_file
from wdmgui.gui.widgets.layouts import heading, vbox
from wdmgui.gui.widgets.plain import show_message
from wdmgui.gui.widgets.table import Column, Table, natural
from wdmgui.network.checks import InputError
from wdmgui.network.model import Network
from wdmgui.network.phrases import counted
from wdmgui.network.settings import objective_of


class MarksDialog(QDialog):
    """Marks the files in a job, and lists each as it is done. A double click on a row asks to open that answer."""

    answer_wanted = Signal(Path)

    def __init__(self, parent: QWidget, state: ViewState, exercise: Network, files: Sequence[str]) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"Marks: {exercise.name}" if exercise.name else "Marks")
        self.marks: list[marking.Mark] = []
        self._files = files
        self._running = True
        self.total = heading()
        self.table = Table("Marks", _columns(exercise, state.theme))
        self.table.picked.connect(self._show_reason)
        self.table.activated.connect(lambda index: self.answer_wanted.emit(Path(self.table.rows[index.row()].file)))
        self.reason = QPlainTextEdit(readOnly=True)
        self.reason.setPlaceholderText("Click an answer to see all that is wrong with it, or double-click to open it.")
        self.reason.setFixedHeight(6 * self.fontMetrics().lineSpacing())
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        buttons.rejected.connect(self.reject)
        self.save = buttons.addButton("&Save as CSV…", QDialogButtonBox.ButtonRole.ActionRole)
        self.save.clicked.connect(self._save)
        vbox(self, self.total, self.table, self.reason, buttons, stretch=self.table).unsetContentsMargins()
        self.resize(820, 460)
        self._show_marks()

        def mark_all(report: Report, should_stop: ShouldStop) -> None:
            for file in files:
                if not should_stop():
                    report(marking.mark(exercise, file))

        job = state.document.jobs.start(mark_all, lambda _: self._end(), self._fail, self._add, stoppable=True)
        self.finished.connect(lambda: job.cancel())

    def _add(self, mark: marking.Mark) -> None:
        self.marks.append(mark)
        self._show_marks()

    def _end(self) -> None:
        self._running = False
        self._show_marks()

    def _fail(self, error: Exception) -> None:
        self._end()
        raise error

    def _show_marks(self) -> None:
        files = counted(len(self._files), "answer")
        if len(self.marks) == len(self._files):
            self.total.setText(marking.tally(self.marks))
        elif self._running:
            self.total.setText(f"Marking {len(self.marks) + 1} of {files}…")
        else:
            self.total.setText(f"Marking stopped after {len(self.marks)} of {files}.")
        self.table.set_rows(list(self.marks))
        self.save.setEnabled(bool(self.marks) and not self._running)

    def _show_reason(self, marks: list[marking.Mark]) -> None:
        self.reason.setPlainText(marks[0].reason if marks else "")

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


def _columns(exercise: Network, theme: Theme) -> list[Column]:
    objective = objective_of(exercise.settings)
    colours = {PASSED: theme.good, VALID: theme.warning, UNDECIDED: theme.warning}
    return [
        Column("File", lambda mark: Path(mark.file).name, key=lambda mark: natural(mark.file)),
        Column(
            "Verdict",
            lambda mark: mark.verdict,
            foreground=lambda mark: QColor(colours.get(mark.verdict, theme.danger)),
        ),
        Column("Task met", lambda mark: mark.met, hint="How many lines of the exercise's checklist are ticked"),
        Column(
            objective.title,
            lambda mark: "" if mark.value is None else objective.figure(mark.value),
            key=lambda mark: (mark.value is None, mark.value),
            numeric=True,
        ),
        Column("Reason", lambda mark: mark.reason, elastic=True),
    ]
