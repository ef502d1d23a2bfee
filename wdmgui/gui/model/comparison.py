"""What stands side by side: two schemes on the current design, or two runs."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import asdict
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from wdmgui.design.carry_over import carry_over, same_question
from wdmgui.design.comparison import differences
from wdmgui.engine.runtime.request import Options
from wdmgui.gui.model.other_protection import OtherProtection
from wdmgui.gui.model.scheme_results import SchemeResults
from wdmgui.gui.model.side import Side, lightpaths_to_follow
from wdmgui.gui.model.solved import Run, Solved
from wdmgui.gui.model.view_state import Selection, ViewAction, ViewState
from wdmgui.network.checks import InputError
from wdmgui.schemes.model import SCHEMES, SHARED_LINK, SHARED_PATH

Choice = str | int
"""A scheme's name; "shared" or "dedicated", for the open network solved that way; or a run's number."""
Choices = tuple[Choice, Choice]
PATH_AND_LINK: Choices = (SHARED_PATH, SHARED_LINK)
PROTECTIONS: Choices = ("shared", "dedicated")


class Absent(NamedTuple):
    """Why a side has nothing to show."""

    headline: str
    detail: str = ""
    failed: bool = False


class Comparison(QObject):
    """The two sides. They follow the view state's cuts and selection. `of` gives the one for a view state."""

    chosen = Signal()
    """`pair` changed."""
    changed = Signal()
    """That, or `sides`, or the recovery constants."""

    def __init__(self, state: ViewState) -> None:
        super().__init__(state)
        self._state, self._document = state, state.document
        self.pair: Choices | None = None
        """None while the usual canvas is on show."""
        self.scheme_pair = PATH_AND_LINK
        """The two schemes that were chosen last."""
        self.shows_table = False
        """Whether the schemes' table stands in for the maps."""
        self.sides: list[Side | Absent] = []
        self.choices: dict[Choice, str] = {}
        """What either side could show, with its title."""
        self.schemes = SchemeResults(self._document, self)
        self.options: Callable[[], Options] = Options
        self._solves: dict[str, OtherProtection] = {}
        self._made: dict[Choice, tuple[object, Side]] = {}
        self.schemes.changed.connect(self._refresh)
        self._document.network_changed.connect(self._follow_network)
        self._document.design_changed.connect(self._refresh)
        self._document.runs_changed.connect(self._refresh)
        self._document.replaced.connect(self._start_afresh)
        state.view_changed.connect(self.close)

    @classmethod
    def of(cls, state: ViewState) -> "Comparison":
        return state.findChild(cls) or cls(state)

    @property
    def of_schemes(self) -> bool:
        return self.pair is not None and self.pair[0] in SCHEMES

    @property
    def of_protections(self) -> bool:
        return self.pair is not None and self.pair[0] in PROTECTIONS

    @property
    def own_spare_channels(self) -> int:
        """Those of the design on the usual canvas."""
        return self._document.solved.use.spare_channels if self._document.solved else 0

    @property
    def ready(self) -> list[Side]:
        return [side for side in self.sides if isinstance(side, Side)]

    @property
    def to_follow(self) -> list[Selection]:
        """What Next goes through."""
        nodes = self._document.network.node_by_id.keys()
        found = lightpaths_to_follow(self.ready, self._state.cuts)
        return [selection for selection in found if set(selection.demand or ()) <= nodes]

    @property
    def followed(self) -> Selection:
        """The one lightpath that is drawn: the selected one, or after a cut that misses it, the most telling."""
        selection, design, among = self._state.selection, self._document.design, self.to_follow
        if design and len(selection.lightpaths) == 1 and not self.of_schemes:
            lightpath = design.lightpath_by_id.get(min(selection.lightpaths))
            selection = Selection(demand=(lightpath.source, lightpath.target) if lightpath else None)
        wanted = Selection(lightpaths=selection.lightpaths, demand=selection.demand)
        return wanted if wanted in among else among[0] if among and self._state.cuts else Selection()

    def is_solving(self, choice: Choice) -> bool:
        return isinstance(choice, str) and choice in self._solves and self._solves[choice].job is not None

    def stepped(self, by: int) -> Selection:
        among, followed = self.to_follow, self.followed
        place = among.index(followed) if followed else -1 if by > 0 else 0
        return among[(place + by) % len(among)] if among else followed

    def show(self, pair: Choices | None) -> None:
        """Asking again for what was stopped, or failed, tries it again."""
        if pair and pair[0] in SCHEMES:
            self.scheme_pair = pair
            self.schemes.retry()
        if pair and pair[0] in PROTECTIONS and not self.pair:
            self._drop_solves(lambda solve: bool(solve.problem))
        if pair != self.pair:
            if pair and self.pair and self.of_schemes == (pair[0] in SCHEMES) and (followed := self.followed):
                self._state.select(followed)  # or another pair would find another lightpath the most telling
            had_runs, self.pair, self.sides = bool(self.pair) and not self.of_schemes, pair, []
            self.shows_table = False
            if had_runs and (not pair or self.of_schemes):
                self._leave_runs()
            self._refresh()
            self.chosen.emit()

    def close(self) -> None:
        self.show(None)

    def toggle_table(self) -> None:
        self.shows_table = self.of_schemes and not self.shows_table
        self.changed.emit()

    def choose(self, place: int, choice: Choice) -> None:
        """Put `choice` on the left (0) or the right (1). If the other side has it, the two change places."""
        if self.pair:
            other = self.pair[place] if self.pair[1 - place] == choice else self.pair[1 - place]
            self.show((other, choice) if place else (choice, other))

    def choose_next(self, place: int) -> None:
        if self.pair and not self.shows_table:
            choices = [choice for choice in self.choices if choice != self.pair[1 - place]]
            self.choose(place, choices[(choices.index(self.pair[place]) + 1) % len(choices)])

    def _leave_runs(self) -> None:
        """The selection was a pair of ends, and a cut may be of a link that only a run has."""
        for solve in self._solves.values():
            if solve.job:
                solve.job.stop()
        links = self._document.network.link_by_id.keys() if self._document.solved else set[str]()
        cuts = tuple(cut for cut in self._state.cuts if cut.links <= links)
        self._state.accept(ViewAction(selection=Selection(), cuts=cuts))

    def _start_afresh(self) -> None:
        self._drop_solves(lambda solve: True)
        self.close()

    def _follow_network(self) -> None:
        self._drop_solves(lambda solve: not solve.is_for(self._document.network))
        self._refresh()

    def _drop_solves(self, is_stale: Callable[[OtherProtection], bool]) -> None:
        for mode, solve in list(self._solves.items()):
            if is_stale(solve):
                self._solves.pop(mode).cancel()

    def _refresh(self) -> None:
        self.choices = self._choices()
        if self.pair and not set(self.pair) <= self.choices.keys():  # a run has dropped off the list
            self.close()
            return
        self._made = {choice: made for choice, made in self._made.items() if choice in (self.pair or ())}
        self.sides = [self._side(choice) for choice in self.pair or ()]
        if len(runs := [side for side in self.ready if side.is_run]) == 2:
            found = differences(runs[0].network, runs[1].network)
            for place, side in enumerate(runs):
                parts = (f"{heading.lower()}: {values[place]}" for heading, values in found.items() if values[place])
                side.remark = "" if self.of_protections else "; ".join(parts)
        self.changed.emit()

    def _choices(self) -> dict[Choice, str]:
        if self.of_schemes:
            return {name: scheme.title for name, scheme in SCHEMES.items()}
        if self.of_protections:
            return {mode: f"{mode} protection".capitalize() for mode in PROTECTIONS}
        return {number: f"Run {number}" for number in sorted(run.number for run in self._document.runs)}

    def _side(self, choice: Choice) -> Side | Absent:
        document, solved = self._document, self._document.solved
        if isinstance(choice, int):
            return self._run_side(choice, next(run for run in document.runs if run.number == choice))
        if not solved:
            if document.failure:
                return Absent("No design", document.failure, failed=True)
            return Absent("Solving…") if document.outlook == "solving" else Absent("No design", "Press F5 to solve.")
        if choice in PROTECTIONS:
            return self._protection_side(choice, solved)
        if not solved.design.lightpaths:
            return Absent("No lightpaths", "There is no traffic to carry.")
        self.schemes.request()
        if result := self.schemes.results.get(choice):
            return self._kept(choice, solved, lambda: Side.of_scheme(solved, result))
        problem = self.schemes.problem
        return Absent("Not compared", f"{problem} F3 tries again.") if problem else Absent("Playing every failure…")

    def _protection_side(self, mode: str, solved: Solved) -> Side | Absent:
        if solved.network.settings.protection == mode:
            return self._kept(mode, solved, lambda: Side.of_run(solved))
        try:
            network = self._document.network.with_settings(protection=mode)
        except InputError as error:
            return Absent(f"No design with {mode} protection", str(error), failed=True)
        if run := next((run for run in reversed(self._document.runs) if same_question(run.network, network)), None):
            return self._run_side(mode, run)
        self._drop_solves(lambda solve: not solve.is_for(network))
        if mode not in self._solves:
            self._solves[mode] = OtherProtection(self._document, network, self.options(), self)
            self._solves[mode].changed.connect(self._refresh)
        solve = self._solves[mode]
        if solve.best:
            return self._run_side(mode, solve.best)
        if solve.problem:
            return Absent(f"No design with {mode} protection", solve.problem, failed=True)
        return Absent("Solving…", f"The same network, with {mode} protection. Your own design stays as it is.")

    def _run_side(self, choice: Choice, run: Run) -> Side:
        def make() -> Side:
            with suppress(InputError):  # where only settings differ, today's names and positions are used
                network = self._document.network.with_settings(**asdict(run.network.settings))
                if design := carry_over(run.design, run.network, network):
                    return Side.of_run(Solved(network, design))
            return Side.of_run(Solved(run.network, run.design))

        return self._kept(choice, (run, self._document.network), make)

    def _kept(self, choice: Choice, source: object, make: Callable[[], Side]) -> Side:
        """The same side for as long as its `source` is the same, so that its view is not disturbed."""
        if choice not in self._made or self._made[choice][0] != source:
            self._made[choice] = source, make()
        return self._made[choice][1]
