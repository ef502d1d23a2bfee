"""The dialog in which a teacher sets an exercise."""

from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QCheckBox, QLineEdit, QPlainTextEdit, QWidget

from wdmgui.by_hand.assessment import as_exercise, proposed_target, without_pins
from wdmgui.design.model import Design
from wdmgui.design.wording import sentence, standing_text, value_text
from wdmgui.engine.runtime.request import Options
from wdmgui.formats.parsing.field_text import parse_number
from wdmgui.gui.model.document import Document
from wdmgui.gui.model.solve_job import SolveJob
from wdmgui.gui.model.solved import Run
from wdmgui.gui.widgets.dialogs import FormDialog
from wdmgui.gui.widgets.error_bubble import show_error
from wdmgui.gui.widgets.inputs import add_row
from wdmgui.gui.widgets.layouts import hint
from wdmgui.network.checks import InputError
from wdmgui.network.model import Exercise, Network
from wdmgui.network.phrases import counted
from wdmgui.network.settings import objective_of

_NO_LOCK = "Switching this off is no lock: a student who ends the exercise, or edits the file, can still solve it."


class ExerciseDialog(FormDialog):
    """Asks for the task and the target. The solver proposes the target while the task is typed."""

    def __init__(self, parent: QWidget, document: Document, options: Options) -> None:
        network = document.network
        super().__init__(parent, "Edit the exercise" if network.exercise else "Make an exercise", "OK")
        self._document = document
        exercise = network.exercise or Exercise(_usual_task(network))
        self.task = QPlainTextEdit(exercise.task, tabChangesFocus=True)
        self.task.setMinimumWidth(380)
        self.target = QLineEdit("" if exercise.target is None else f"{exercise.target:.12g}")
        self.target.setPlaceholderText("none: any valid design passes")
        self.target.setModified(network.exercise is not None)
        self.proposal = hint("Solving…")
        self.offers_solution = QCheckBox("Offer “Show a Solution”")
        self.offers_solution.setChecked(exercise.offers_solution)
        objective = objective_of(network.settings)
        label = f"Most {objective.name}" if objective.is_count else "Highest congestion"
        add_row(self.form, "Task", self.task, "What the student reads")
        add_row(self.form, label, self.target, "The target. A valid design that is above it does not pass.")
        self.form.addRow("", self.proposal)
        self.form.addRow("", self.offers_solution)
        self.form.addRow("", hint(_NO_LOCK))
        self.note.setText(_what_happens_next(network))
        self.task.setFocus()

        self._job: SolveJob | None = None
        if known := document.solvers_best:
            self._propose(known)
        else:
            self._job = SolveJob(document.jobs, without_pins(network), options)
            self._job.progressed.connect(self._follow_solve)
            self._job.ended.connect(self._solve_ended)

    def accept(self) -> None:
        try:
            text = self.target.text().strip()
            target = parse_number(text, "the target") if text else None
            exercise = Exercise(self.task.toPlainText().strip(), target, self.offers_solution.isChecked())
        except InputError as error:
            show_error(self.target, error)
            return
        self._document.edit(self.windowTitle(), as_exercise(self._document.network, exercise))
        super().accept()

    def hideEvent(self, event: QHideEvent) -> None:
        if self._job and not event.spontaneous():
            self._job.discard()
            self._job = None

    def _follow_solve(self) -> None:
        if self._job and self._job.best:
            self._propose(self._job.best.design, solving=self._job.running)

    def _solve_ended(self) -> None:
        job = self._job
        assert job
        self._follow_solve()
        if job.best:
            self._document.keep_for_comparison(Run(0, job.network, job.best.design, job.seconds))
        else:
            self.proposal.setText(f"The solver has no design. {sentence(str(job.error))}")

    def _propose(self, design: Design, solving: bool = False) -> None:
        self.proposal.setText(f"The solver reaches {value_text(design)} ({standing_text(design, solving=solving)}).")
        if not self.target.isModified():
            self.target.setText(f"{proposed_target(design):.12g}")


def _usual_task(network: Network) -> str:
    if network.settings.protection == "none":
        return "Draw lightpaths that carry all the traffic."
    return "Draw lightpaths that carry all the traffic, each with a backup."


def _what_happens_next(network: Network) -> str:
    hand_out = "Afterwards, save the file and hand it out."
    if not network.pinned:
        return hand_out
    return f"The {counted(len(network.pinned), 'pinned lightpath')} will be taken out; Undo reverses that. {hand_out}"
