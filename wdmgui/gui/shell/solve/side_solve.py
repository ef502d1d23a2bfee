"""Solving a network without its pins, beside the user's own work: for a solution to look at, or for a target."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QDialog, QLineEdit, QPlainTextEdit, QWidget

from wdmgui.by_hand.assessment import as_exercise, proposed_target, without_pins
from wdmgui.design.carry_over import same_question
from wdmgui.design.model import Project
from wdmgui.design.wording import gap_text, value_text
from wdmgui.engine.runtime.request import Options
from wdmgui.gui.canvas.area import CanvasArea
from wdmgui.gui.model.document import Document
from wdmgui.gui.model.view_state import ViewState
from wdmgui.gui.panels.editing.fields import parse_number
from wdmgui.gui.panels.editing.hand_checks import NO_LOCK
from wdmgui.gui.shell.solve.runner import SolveRunner
from wdmgui.gui.widgets.dialogs import FormDialog
from wdmgui.gui.widgets.error_bubble import show_error
from wdmgui.gui.widgets.inputs import add_row
from wdmgui.gui.widgets.layouts import hint, vbox
from wdmgui.gui.widgets.plain import plain_label
from wdmgui.network.checks import InputError
from wdmgui.network.model import Exercise
from wdmgui.network.phrases import capitalized, counted


class SideSolve(Document):
    """A document of its own, with the owner's network less its pins. The owner gets the run, for comparison."""

    status_text_changed = Signal(str)

    def __init__(self, owner: Document, parent: QWidget) -> None:
        super().__init__(Project(without_pins(owner.network), owner.solvers_best), parent)
        self._owner, self.runner = owner, SolveRunner(self, self)
        self.runner.ended.connect(self._ended)
        self.runner.failed.connect(self._failed)

    def start(self, options: Options) -> None:
        if self.design:
            self._announce()
        else:
            self.set_outlook("solving")
            self.status_text_changed.emit("Solving…")
            self.runner.start(options)

    def shut_down(self) -> None:
        self.runner.abandon()
        self.jobs.shut_down()

    def _ended(self) -> None:
        self.set_outlook("idle")
        if self.runs and same_question(self.network, without_pins(self._owner.network)):
            self._owner.keep_for_comparison(self.runs[-1])
            self._announce()

    def _announce(self) -> None:
        if design := self.design:
            self.status_text_changed.emit(f"The solver reaches {value_text(design)} ({gap_text(design)}).")

    def _failed(self, error: Exception) -> None:
        self.set_outlook("failed", str(error))
        self.status_text_changed.emit(f"The solver has no design. {capitalized(str(error))}")


class SolutionWindow(QDialog):
    """The solver's design on a canvas of its own, so that the user's lightpaths stay as they are."""

    def __init__(self, parent: QWidget, owner: ViewState, options: Options) -> None:
        super().__init__(parent)
        self.setWindowTitle("The solver's design")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.document, self._owner = SideSolve(owner.document, self), owner
        self.state = ViewState(self.document, self)
        self.state.read_only = True
        self._follow_theme()
        self.canvas, self.status = CanvasArea(self.document, self.state), plain_label()
        self.status.setMargin(8)
        vbox(self, self.canvas, self.status, stretch=self.canvas, spacing=0)
        self.resize(parent.size() * 0.68)
        owner.appearance_changed.connect(self._follow_theme)
        self.document.status_text_changed.connect(self._say)
        self.finished.connect(self.document.shut_down)
        self.document.start(options)

    def _say(self, text: str) -> None:
        self.status.setText(f"{text} Your own lightpaths are unchanged, in the main window.")

    def _follow_theme(self) -> None:
        self.state.set_appearance(self._owner.theme, False)


class ExerciseDialog(FormDialog):
    """Asks a teacher for the task and the target. The solver proposes the target while the task is typed."""

    def __init__(self, parent: QWidget, document: Document, options: Options) -> None:
        network, old = document.network, document.network.exercise
        super().__init__(parent, "Edit the exercise" if old else "Make an exercise", "OK")
        self._document, self._solve = document, SideSolve(document, self)
        protected = ", each with a backup" * (network.settings.protection != "none")
        exercise = old or Exercise(f"Draw lightpaths that carry all the traffic{protected}.")
        self.task = QPlainTextEdit(exercise.task, tabChangesFocus=True)
        self.task.setMinimumWidth(380)
        self.target = QLineEdit("" if exercise.target is None else f"{exercise.target:.12g}")
        self.target.setPlaceholderText("none: any valid design passes")
        self.target.setModified(old is not None)
        self.proposal = hint()
        label = "Most lightpaths" if network.settings.objective == "lightpaths" else "Highest congestion"
        add_row(self.form, "Task", self.task, "What the student reads")
        add_row(self.form, label, self.target, "The target. A valid design that is above it does not pass.")
        self.form.addRow("", self.proposal)
        pins = f"The {counted(len(network.pinned), 'pinned lightpath')} will be taken out; Undo reverses that. "
        self.note.setText(f"{pins * bool(network.pinned)}Afterwards, save the file and hand it out. {NO_LOCK}")
        self.task.setFocus()
        self._solve.status_text_changed.connect(self.proposal.setText)
        self._solve.design_changed.connect(self._propose)
        self._solve.start(options)
        self._propose()

    def accept(self) -> None:
        try:
            text = self.target.text().strip()
            target = parse_number(text, "the target") if text else None
            network = as_exercise(self._document.network, Exercise(self.task.toPlainText().strip(), target))
        except InputError as error:
            show_error(self.target, error)
            return
        self._document.edit(self.windowTitle(), network)
        super().accept()

    def hideEvent(self, event: QHideEvent) -> None:
        if not event.spontaneous():
            self._solve.shut_down()

    def _propose(self) -> None:
        if self._solve.design and not self.target.isModified():
            self.target.setText(f"{proposed_target(self._solve.design):.12g}")
