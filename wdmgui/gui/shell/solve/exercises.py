"""The commands for exercises: setting one, asking for a solution, and marking a class."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QFileDialog, QWidget

from wdmgui.gui.model.selection import Command
from wdmgui.gui.model.view_state import ViewState
from wdmgui.gui.panels.editing.marks import MarksDialog
from wdmgui.gui.shell.docks import Panels
from wdmgui.gui.shell.solve.exercise_dialog import ExerciseDialog
from wdmgui.gui.shell.solve.solution_window import SolutionWindow
from wdmgui.gui.widgets.actions import action
from wdmgui.gui.widgets.plain import run_dialog, show_message
from wdmgui.network.health import missing_for_a_solve


class ExerciseCommands(QObject):
    """Their actions, and the one window that shows the solver's design."""

    def __init__(self, window: QWidget, state: ViewState, panels: Panels, open_file: Callable[[Path], None]) -> None:
        super().__init__(window)
        self._window = window
        self._state = state
        self._document = state.document
        self._panels = panels
        self._open_file = open_file
        self.marks: MarksDialog | None = None
        self.solution: SolutionWindow | None = None
        tip = "Solve without the pins, and show that design in a window of its own"
        self.solution_action = action(self, "Show the Solve&r's Design", self.show_solution, tip=tip)
        self._make = action(self, "", self._ask_for_exercise, tip="Give this network a task and a target")
        self._end = action(self, "E&nd the Exercise", self._end_exercise, tip="Keep the network, without its task")
        self._mark = action(self, "&Mark a Class…", self._mark_class, tip="Judge saved answers to the open exercise")
        self.menu_actions = [self._make, self._end, self._mark]
        state.commanded.connect(self._run)
        self._document.network_changed.connect(self._refresh)
        self._document.replaced.connect(self.close_solution)
        self._refresh()

    def show_solution(self) -> None:
        self.close_solution()
        if missing := missing_for_a_solve(self._document.network):
            show_message(self._window, "Nothing to solve", missing)
            return
        self.solution = SolutionWindow(self._window, self._state, self._panels.settings.options())
        self.solution.finished.connect(self._forget_solution)
        self.solution.show()

    def close_solution(self) -> None:
        if self.solution:
            self.solution.reject()

    def close_marks(self) -> None:
        if self.marks:
            self.marks.reject()
            self.marks.deleteLater()
            self.marks = None

    def _forget_solution(self) -> None:
        self.solution = None

    def _run(self, command: Command) -> None:
        if command is Command.SHOW_SOLUTION:
            self.show_solution()

    def _ask_for_exercise(self) -> None:
        if missing := missing_for_a_solve(self._document.network):
            show_message(self._window, "Not an exercise yet", missing)
        elif run_dialog(ExerciseDialog(self._window, self._document, self._panels.settings.options())):
            self._panels.show(self._panels.checks)

    def _end_exercise(self) -> None:
        self._document.edit("End the exercise", replace(self._document.network, exercise=None))

    def _mark_class(self) -> None:
        exercise = self._document.network
        if not exercise.exercise:
            text = "Open the exercise as you handed it out, and choose this again. Answers are marked against it."
            show_message(self._window, "No exercise is open", text)
            return
        folder = str(self._document.path.parent) if self._document.path else ""
        dialog = QFileDialog(self._window, "Choose the answers to mark", folder, "wdmgui files (*.wdm);;All files (*)")
        dialog.setFileMode(QFileDialog.FileMode.ExistingFiles)
        if run_dialog(dialog):
            self.close_marks()
            self.marks = MarksDialog(self._window, self._state, exercise, dialog.selectedFiles())
            self.marks.answer_wanted.connect(self._open_file)
            self.marks.show()  # not modal, so that an answer can be looked at beside it

    def _refresh(self) -> None:
        exercise = self._document.network.exercise
        self._make.setText("Edit the &Exercise…" if exercise else "Make an &Exercise…")
        self._end.setEnabled(exercise is not None)
        self.solution_action.setText("Show a Sol&ution" if exercise else "Show the Solve&r's Design Without Pins")
        self.solution_action.setEnabled(self._document.pins is not None)
        self.solution_action.setVisible(exercise is None or exercise.offers_solution)
