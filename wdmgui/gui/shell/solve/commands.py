"""Solve and Stop: when a solve starts, and where its progress is shown."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import QObject, QTimer

from wdmgui.design.carry_over import same_question
from wdmgui.design.text.summary import parallel_would_help
from wdmgui.design.wording import sentence, value_text
from wdmgui.engine.runtime.request import NoDesignError, Options, Progress, SolverError
from wdmgui.gui.model.selection import Selection
from wdmgui.gui.model.tour import Tour
from wdmgui.gui.model.view_state import Place, ViewState
from wdmgui.gui.panels.charts.progress import ProgressPanel
from wdmgui.gui.panels.results.summary import progress_text
from wdmgui.gui.shell.docks import Panels
from wdmgui.gui.shell.help.dialogs import show_text
from wdmgui.gui.shell.messages.advice import Advice
from wdmgui.gui.shell.messages.notices import NoticeBar
from wdmgui.gui.shell.messages.status import Status
from wdmgui.gui.shell.solve.cbc_check import CbcCheck
from wdmgui.gui.shell.solve.runner import SolveRunner
from wdmgui.gui.widgets.actions import action, finish_typing
from wdmgui.network.health import missing_for_a_solve
from wdmgui.network.model import Network

MOST_NODES_TO_SOLVE_AS_EDITED = 20
_MOST_WORK_FOR_THE_THESIS = 10_000
"""Binaries times demands. CBC took a second for 5,600 on four nodes, and did not finish 13,500 on six."""
_EDIT_PAUSE_MS = 350
"""How long editing must pause before "solve as I edit" starts."""


class SolveCommands(QObject):
    """The Solve and Stop actions, and solving as the user edits."""

    def __init__(
        self,
        state: ViewState,
        panels: Panels,
        progress_chart: ProgressPanel,
        notice_bar: NoticeBar,
        advice: Advice,
        status: Status,
        parent: QObject,
    ) -> None:
        super().__init__(parent)
        self._state = state
        self._document = document = state.document
        self._panels = panels
        self._progress_chart = progress_chart
        self._notice_bar = notice_bar
        self._advice = advice
        self._status = status
        self._asked = document.network
        """The network that the status and any problem are about."""
        document.network_changed.connect(self._edited)  # first, so as not to wipe the reason why a solve stops
        self.runner = SolveRunner(document, self, self._is_inspecting)
        self.solve_action = action(self, "&Solve", self._solve_pressed, ["F5", "Ctrl+R"], "solve")
        tip = "Let CBC solve the thesis's integer program as it is written, with no help from the search"
        self.milp_action = action(self, "Solve by the Thesis's &MILP", self._milp_pressed, tip=tip)
        self.milp_action.setIconText("Thesis MILP")
        self.milp_action.setToolTip(tip)
        tip = "End the work in progress, and keep what it has found so far"
        self.stop_action = action(self, "S&top", self._stop_pressed, ["Shift+F5", "Ctrl+."], "stop", tip=tip)
        tip = "Go on from this design, and use the whole time limit"
        self.search_on_action = action(self, f"Search On for {Options.time_limit:g} s", self._search_on, tip=tip)
        status.button.setDefaultAction(self.search_on_action)
        self._edit_pause = QTimer(self, singleShot=True, interval=_EDIT_PAUSE_MS)
        self._edit_pause.timeout.connect(self._solve_as_edited)
        self.cbc_check = CbcCheck(document, self)
        self._later = QTimer(self, singleShot=True)  # not in the middle of a click that sets one thing after another
        self._connect()
        self._enable()

    def _connect(self) -> None:
        document = self._document
        self.runner.started.connect(self._started)
        self.runner.progressed.connect(self._progressed)
        self.runner.ended.connect(self._ended)
        self.runner.failed.connect(self._failed)
        self.cbc_check.changed.connect(self._tell_of_check)
        self.runner.searched.connect(lambda solved: self.cbc_check.start(solved.network, solved.design))
        self.runner.waiting_changed.connect(self._tell_of_waiting_design)
        self._later.timeout.connect(self.runner.show_waiting_if_free)
        self._state.changed.connect(self._later.start)
        Tour.of(self._state).changed.connect(self._later.start)
        document.replaced.connect(self._forget_outcome)
        document.replaced.connect(self._offer_parallel_if_overloaded)
        for signal in (document.jobs.changed, document.network_changed, document.design_changed):
            signal.connect(self._enable)
        self._panels.settings.solve_as_i_edit.toggled.connect(lambda: self._edit_pause.start())

    def solve_if_unsolved(self) -> None:
        """For solves that nobody asked for, which therefore never complain of what is missing."""
        network = self._document.network
        if self._document.needs_solving and not network.exercise and not missing_for_a_solve(network):
            self.runner.start(self._panels.settings.options())

    def solve(self, options: Options) -> None:
        """As the user asked for it."""
        self._edit_pause.stop()
        self._state.set_path_in_progress(None)
        if missing_for_a_solve(self._document.network):
            self._advice.explain_what_is_missing()
            self._panels.turn_to(self._panels.traffic).set_folded(False)
            return
        if self._document.edited:
            self._advice.mention_one_way_traffic()
        # Left over from before, a selection would dim the new design, or keep it waiting.
        self._state.select(Selection())
        self._state.set_cuts(())
        Tour.of(self._state).end()
        if not self._document.runs:  # later, the user may be trying out settings
            self._panels.turn_to(self._panels.summary)
            self._panels.make_room_for_a_design()
        self.runner.start(options)

    def shut_down(self) -> None:
        self._edit_pause.stop()
        self.runner.abandon()

    def _is_inspecting(self) -> bool:
        return self._state.is_inspecting or Tour.of(self._state).step is not None

    def _solve_pressed(self) -> None:
        finish_typing()
        self.solve(self._panels.settings.options())

    def _milp_pressed(self) -> None:
        finish_typing()
        network = self._document.network
        binaries = _binaries_of_the_thesis(network)
        if binaries * len(network.traffic) <= _MOST_WORK_FOR_THE_THESIS or missing_for_a_solve(network):
            self._solve_by_thesis()
            return
        seconds = self._panels.settings.options().time_limit
        text = (
            f"The thesis's MILP has up to {binaries:,} binary variables here. CBC is unlikely to finish it in "
            f"{seconds:g} s, and may find no design at all. It suits four or five nodes with a few wavelengths."
        )
        self._notice_bar.post("hopeless", text, "warning", {"Try Anyway": self._solve_by_thesis})

    def _solve_by_thesis(self) -> None:
        self.solve(replace(self._panels.settings.options(), method="textbook", solver="cbc"))

    def _search_on(self) -> None:
        options = self._panels.settings.options()
        seed = (options.seed + self._document.new_run_number()) % 2**31  # the same seed would repeat itself
        self.runner.start(replace(options, time_limit=Options.time_limit, end_when_settled=False, seed=seed))

    def _stop_pressed(self) -> None:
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
        self._notice_bar.dismiss("no design", "parallel", "hopeless")
        self._status.say("")

    def _started(self) -> None:
        self._asked = self._document.network
        self._notice_bar.dismiss("no design", "parallel", "hopeless", "rejected", "notes")
        self.cbc_check.forget()
        self._progress_chart.start_run()
        self._progressed(Progress(seconds=0, stage="starting", lower_bound=0, design=None))
        self._enable()

    def _progressed(self, progress: Progress) -> None:
        self._status.set_busy("solve", progress_text(progress))
        self._panels.summary.show_progress(progress)
        if progress.seconds:
            self._progress_chart.show_progress(progress)

    def _ended(self, outcome: str) -> None:
        self._status.set_busy("solve", "")
        self._status.say(outcome)
        self._panels.summary.show_progress(None)
        self._offer_parallel_if_overloaded()
        self._enable()

    def _failed(self, error: Exception) -> None:
        document = self._document
        text = sentence(str(error))
        if isinstance(error, SolverError) and document.design:
            text += " Your network is unchanged, and the best design is kept."
        elif isinstance(error, SolverError):
            text += " Your network is unchanged."
        document.set_outlook("failed", "" if document.design else text)
        self._panels.summary.show_problem(text)
        if isinstance(error, SolverError):
            self._notice_bar.post("no design", text, "danger", {"Solve Again": self.solve_action.trigger})
        elif document.design or self._state.place is Place.COMPARE:  # otherwise the canvas says why
            self._notice_bar.post("no design", text, "danger")
        elif isinstance(error, NoDesignError) and parallel_would_help(document.network):
            self._offer_parallel("The traffic needs more lightpaths between two nodes than are allowed.")

    def _tell_of_waiting_design(self) -> None:
        """In the Summary, since a notice would shift the map that is being inspected."""
        waiting = self.runner.waiting
        value = value_text(waiting.design) if waiting else None
        self._panels.summary.show_waiting(value, self.runner.show_waiting)

    def _tell_of_check(self) -> None:
        result = self.cbc_check.result
        open_log = None
        if result:
            open_log = partial(show_text, self._notice_bar.window(), "CBC's Log", result.log)
        if result and result.counterexample:
            self.runner.abandon()  # a design that still waits to be shown would bring the claim back
            self._status.say("CBC refuted the bound, and found a better design")
        self._panels.summary.show_check(self.cbc_check.text, open_log)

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
        document = self._document
        in_sight = not document.network.exercise
        if self.runner.running and not in_sight:
            self.runner.abandon()
        for command in (self.solve_action, self.milp_action):
            command.setVisible(in_sight)
            command.setEnabled(not self.runner.running)
        self.stop_action.setVisible(in_sight or document.jobs.can_stop)
        self.stop_action.setEnabled(document.jobs.can_stop)
        might_improve = document.design is not None and document.design.status != "optimal" and not document.hand_made
        self._status.button.setVisible(in_sight and might_improve and not self.runner.running)


def _binaries_of_the_thesis(network: Network) -> int:
    """Each pair of nodes has one for its lightpath, and two for each route and each wavelength."""
    nodes = len(network.nodes)
    return nodes * (nodes - 1) * (1 + 2 * network.settings.routes + 2 * network.settings.wavelengths)
