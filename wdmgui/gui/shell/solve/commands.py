"""Solve and Stop: when a solve starts, and where its progress is shown."""

from PySide6.QtCore import QObject, QTimer

from wdmgui.design.carry_over import same_question
from wdmgui.design.summary import parallel_would_help
from wdmgui.engine.runtime.request import NoDesignError, Progress, SolverError
from wdmgui.gui.model.view_state import Selection, ViewState
from wdmgui.gui.panels.results.summary import PROVING, progress_text
from wdmgui.gui.shell.docks import Panels
from wdmgui.gui.shell.messages.advice import Advice, missing_for_a_solve
from wdmgui.gui.shell.messages.notices import NoticeBar
from wdmgui.gui.shell.messages.status import Status
from wdmgui.gui.shell.solve.runner import SolveRunner
from wdmgui.gui.widgets.actions import action, finish_typing
from wdmgui.network.phrases import capitalized

MOST_NODES_TO_SOLVE_AS_EDITED = 20
_EDIT_PAUSE_MS = 350
"""How long editing must pause before "solve as I edit" starts."""


class SolveCommands(QObject):
    """The Solve and Stop actions, and solving as the user edits."""

    def __init__(
        self, state: ViewState, panels: Panels, notice_bar: NoticeBar, advice: Advice, status: Status, parent: QObject
    ) -> None:
        super().__init__(parent)
        self._state, self._panels, self._advice, self._status = state, panels, advice, status
        self._notice_bar = notice_bar
        self._document = document = state.document
        document.network_changed.connect(self._edited)  # first, so as not to wipe the reason why a solve stops
        self.runner = SolveRunner(document, self)
        self.solve_action = action(self, "&Solve", self._solve_pressed, ["F5", "Ctrl+R"], "solve")
        self.stop_action = action(self, "S&top", self._stop_pressed, ["Shift+F5", "Ctrl+."], "stop")
        self.stop_action.setStatusTip("End the solve or the sweep, and keep what it has found so far")
        self._asked = document.network
        """The network that the status and any problem are about."""
        self._edit_pause = QTimer(self, singleShot=True, interval=_EDIT_PAUSE_MS)
        self._edit_pause.timeout.connect(self._solve_as_edited)
        self.runner.started.connect(self._started)
        self.runner.progressed.connect(self._progressed)
        self.runner.ended.connect(self._ended)
        self.runner.failed.connect(self._failed)
        document.replaced.connect(self._forget_outcome)
        document.replaced.connect(self._offer_parallel_if_overloaded)
        document.jobs.changed.connect(self._enable)
        document.network_changed.connect(self._enable)
        panels.settings.solve_as_i_edit.toggled.connect(lambda: self._edit_pause.start())
        self._enable()

    def solve_if_unsolved(self) -> None:
        """For solves that nobody asked for, which therefore never complain of what is missing."""
        network = self._document.network
        if self._document.needs_solving and not (network.exercise or missing_for_a_solve(network)):
            self.runner.start(self._panels.settings.options())

    def shut_down(self) -> None:
        self._edit_pause.stop()
        self.runner.abandon()

    def _solve_pressed(self) -> None:
        finish_typing()
        self._edit_pause.stop()
        self._state.set_path_in_progress(None)
        if missing_for_a_solve(self._document.network):
            self._advice.explain_what_is_missing()
            self._panels.turn_to(self._panels.traffic).set_folded(False)
            return
        if self._document.edited:
            self._advice.mention_one_way_traffic()
        if not self._document.design:
            self._state.select(Selection())  # left over from editing, it would dim all else in the new design
        if not self._document.runs:  # later, the user may be trying out settings
            self._panels.turn_to(self._panels.summary)
        self.runner.start(self._panels.settings.options())

    def _stop_pressed(self) -> None:
        self.runner.stop()
        self._document.jobs.stop_all()

    def _solve_as_edited(self) -> None:
        if not self._panels.settings.solve_as_i_edit.isChecked() or not self._document.needs_solving:
            return
        if self._document.network.exercise or self._state.lightpath_tool_on:  # the user has not finished drawing
            return
        if len(self._document.network.nodes) <= MOST_NODES_TO_SOLVE_AS_EDITED:
            self.solve_if_unsolved()
        else:
            self._status.say(
                f"Over {MOST_NODES_TO_SOLVE_AS_EDITED} nodes is too many to solve as you edit; press Solve"
            )

    def _edited(self) -> None:
        if not same_question(self._asked, self._document.network):
            self._asked = self._document.network
            self._forget_outcome()
            if self._document.design and self._document.needs_solving:
                self._status.say("Kept the design; Solve may find a better one")
            self._edit_pause.start()

    def _forget_outcome(self) -> None:
        if self._document.outlook == "failed":
            self._document.set_outlook("idle")
        self._notice_bar.dismiss("no design", "parallel")
        self._status.say("")

    def _started(self) -> None:
        self._asked = self._document.network
        self._notice_bar.dismiss("no design", "parallel", "rejected", "notes")
        self._panels.progress.start_run()
        self._progressed(Progress(seconds=0, stage="starting", lower_bound=0, design=None))
        self._enable()

    def _progressed(self, progress: Progress) -> None:
        self._status.set_busy("solve", " · ".join(progress_text(progress, self._document.network.settings.objective)))
        self._document.set_outlook("idle" if progress.stage == PROVING and progress.design else "solving")
        self._panels.summary.show_progress(progress)
        if progress.seconds:
            self._panels.progress.show_progress(progress)

    def _ended(self, outcome: str) -> None:
        self._document.set_outlook("idle")
        self._status.set_busy("solve", "")
        self._status.say(outcome)
        self._panels.summary.show_progress(None)
        self._offer_parallel_if_overloaded()
        self._enable()

    def _failed(self, error: Exception) -> None:
        text = capitalized(str(error)) + ("" if str(error).endswith((".", "?")) else ".")
        if isinstance(error, SolverError):
            text += " Your network is unchanged" + (", and the best design is kept." if self._document.design else ".")
        document = self._document
        document.set_outlook("failed", "" if document.design else text)
        self._panels.summary.show_problem(text)
        if isinstance(error, SolverError) or document.design:  # otherwise the canvas says why
            offers = {"Solve Again": self.solve_action.trigger} if isinstance(error, SolverError) else {}
            self._notice_bar.post("no design", text, "danger", offers)
        elif isinstance(error, NoDesignError) and parallel_would_help(document.network):
            self._offer_parallel("The traffic needs more lightpaths between two nodes than are allowed.")

    def _offer_parallel_if_overloaded(self) -> None:
        network, design = self._document.project
        if design and not self._document.inherited and parallel_would_help(network, design):
            self._offer_parallel("This design is overloaded, though there is room for parallel lightpaths.")

    def _offer_parallel(self, text: str) -> None:
        def allow() -> None:
            self._document.edit("Allow parallel lightpaths", self._document.network.with_settings(parallel=None))
            self.solve_action.trigger()

        self._notice_bar.post("parallel", text, "warning", {"Allow Parallel Lightpaths": allow})

    def _enable(self) -> None:
        in_sight = not self._document.network.exercise
        if self.runner.running and not in_sight:
            self.runner.abandon()
        self.solve_action.setVisible(in_sight)
        self.stop_action.setVisible(in_sight or self._document.jobs.can_stop)
        self.solve_action.setEnabled(not self.runner.running)
        self.stop_action.setEnabled(self._document.jobs.can_stop)
