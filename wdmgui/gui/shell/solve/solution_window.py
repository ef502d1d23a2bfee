"""The solver's design for a network without its pins, in a window of its own."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QWidget

from wdmgui.by_hand.assessment import without_pins
from wdmgui.design.carry_over import same_question
from wdmgui.design.model import Project
from wdmgui.design.wording import sentence, standing_text, value_text
from wdmgui.engine.runtime.request import Options
from wdmgui.gui.canvas.area import CanvasArea
from wdmgui.gui.model.document import Document
from wdmgui.gui.model.view_state import ViewState
from wdmgui.gui.shell.solve.runner import SolveRunner
from wdmgui.gui.widgets.layouts import vbox
from wdmgui.gui.widgets.plain import plain_label


class SolutionWindow(QDialog):
    """It has a document of its own, so that the user's lightpaths stay as they are. Theirs gets the run, to compare."""

    def __init__(self, parent: QWidget, owner: ViewState, options: Options) -> None:
        super().__init__(parent)
        self.setWindowTitle("The solver's design")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._owner = owner
        self.document = Document(Project(without_pins(owner.document.network), owner.document.solvers_best), self)
        self.state = ViewState(self.document, self)
        self.state.read_only = True
        self._follow_theme()
        self.canvas = CanvasArea(self.document, self.state)
        self.status = plain_label()
        self.status.setMargin(8)
        vbox(self, self.canvas, self.status, stretch=self.canvas, spacing=0)
        self.resize(parent.size() * 0.68)

        self.runner = SolveRunner(self.document, self, lambda: self.state.is_inspecting)
        self.runner.ended.connect(self._ended)
        self.runner.failed.connect(self._failed)
        self.state.changed.connect(self.runner.show_waiting_if_free)
        self.state.changed.connect(self._announce)
        owner.appearance_changed.connect(self._follow_theme)
        self.finished.connect(self._shut_down)
        self._say("Solving…")
        self._announce()
        if not self.document.design:
            self.runner.start(options)

    def _ended(self) -> None:
        runs = self.document.runs
        if runs and same_question(self.document.network, without_pins(self._owner.document.network)):
            self._owner.document.keep_for_comparison(runs[-1])

    def _announce(self) -> None:
        if design := self.document.design:
            self._say(
                f"The solver reaches {value_text(design)} ({standing_text(design, solving=self.runner.running)})."
            )

    def _failed(self, error: Exception) -> None:
        self.document.set_outlook("failed", str(error))
        self._say(f"The solver has no design. {sentence(str(error))}")

    def _say(self, text: str) -> None:
        self.status.setText(f"{text} Your own lightpaths are unchanged, in the main window.")

    def _follow_theme(self) -> None:
        self.state.set_appearance(self._owner.theme, False)

    def _shut_down(self) -> None:
        self.runner.abandon()
        self.document.jobs.shut_down()
