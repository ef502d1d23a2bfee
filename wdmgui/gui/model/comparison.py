"""What stands side by side: two schemes on the current design, or two runs."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import asdict
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from wdmgui.design.carry_over import carry_over
from wdmgui.design.text.comparison import differences
from wdmgui.gui.model.selection import Selection, ViewAction
from wdmgui.gui.model.side import Side, lightpaths_to_follow
from wdmgui.gui.model.solved import Run, Solved
from wdmgui.gui.model.studies.protection_solves import ProtectionSolves
from wdmgui.gui.model.studies.scheme_results import SchemeResults
from wdmgui.gui.model.view_state import Place, ViewState
from wdmgui.network.checks import InputError
from wdmgui.schemes.catalogue import DEDICATED_PATH, RESTORATION, SCHEMES, SHARED_LINK, SHARED_PATH

Choice = str | int
"""A scheme's name; "shared" or "dedicated", for the open network solved that way; or a run's number."""
Choices = tuple[Choice, Choice]
PATH_AND_LINK: Choices = (SHARED_PATH, SHARED_LINK)
PROTECTIONS: Choices = ("shared", "dedicated")
WATCHABLE_SCHEMES = (DEDICATED_PATH, SHARED_PATH, SHARED_LINK, RESTORATION)
"""With the others no light moves on a cut, so there is nothing to watch."""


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
    """That, or `sides`."""

    def __init__(self, state: ViewState) -> None:
        super().__init__(state)
        self._state = state
        self._document = state.document
        self.pair: Choices | None = None
        """None while no two maps are on show."""
        self.scheme_pair = PATH_AND_LINK
        """The two schemes that were chosen last."""
        self.sides: list[Side | Absent] = []
        self.choices: dict[Choice, str] = {}
        """What either side could show, with its title."""
        self.schemes = SchemeResults(self._document, self)
        self.protections = ProtectionSolves(self._document, self)
        self._made: dict[Choice, tuple[object, Side]] = {}
        self.schemes.changed.connect(self._refresh)
        self.protections.changed.connect(self._refresh)
        self._document.network_changed.connect(self._refresh)
        self._document.design_changed.connect(self._refresh)
        self._document.runs_changed.connect(self._refresh)
        self._document.replaced.connect(self.close)
        state.place_changed.connect(self._close_outside_compare)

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
        selection = self._state.selection
        design = self._document.design
        if design and len(selection.lightpaths) == 1 and not self.of_schemes:
            lightpath = design.lightpath_by_id.get(min(selection.lightpaths))
            selection = Selection(demand=(lightpath.source, lightpath.target) if lightpath else None)
        wanted = Selection(lightpaths=selection.lightpaths, demand=selection.demand)
        among = self.to_follow
        if wanted in among:
            return wanted
        if among and self._state.cuts:
            return among[0]
        return Selection()

    def is_solving(self, choice: Choice) -> bool:
        return choice in PROTECTIONS and self.protections.outcome(str(choice)).solving

    def stepped(self, by: int) -> Selection:
        among = self.to_follow
        followed = self.followed
        if not among:
            return followed
        if not followed:
            return among[0] if by > 0 else among[-1]
        return among[(among.index(followed) + by) % len(among)]

    def show(self, pair: Choices | None) -> None:
        """Two maps stand in the Compare place."""
        if pair == self.pair:
            return
        to_schemes = pair is not None and pair[0] in SCHEMES
        if pair and to_schemes:
            self.scheme_pair = pair
        if pair and self.pair and self.of_schemes == to_schemes and self.followed:
            self._state.select(self.followed)  # or another pair would find another lightpath the most telling
        had_runs = self.pair is not None and not self.of_schemes
        self.pair = pair
        self.sides = []
        if pair:
            self._state.set_place(Place.COMPARE)
        if had_runs and (not pair or to_schemes):
            self._leave_runs()
        self._refresh()
        self.chosen.emit()

    def close(self) -> None:
        self.show(None)

    def choose(self, place: int, choice: Choice) -> None:
        """Put `choice` on the left (0) or the right (1). If the other side has it, the two change places."""
        if not self.pair:
            return
        other = self.pair[1 - place]
        if other == choice:
            other = self.pair[place]
        self.show((other, choice) if place else (choice, other))

    def choose_next(self, place: int) -> None:
        if self.pair:
            choices = [choice for choice in self.choices if choice != self.pair[1 - place]]
            self.choose(place, choices[(choices.index(self.pair[place]) + 1) % len(choices)])

    def _close_outside_compare(self) -> None:
        if self._state.place is not Place.COMPARE:
            self.close()
            self.protections.stop()

    def _leave_runs(self) -> None:
        """The selection was a pair of ends, and a cut may be of a link that only a run has."""
        links = set(self._document.network.link_by_id) if self._document.solved else set()
        cuts = tuple(cut for cut in self._state.cuts if cut.links <= links)
        self._state.accept(ViewAction(selection=Selection(), cuts=cuts))

    def _refresh(self) -> None:
        self.choices = self._choices()
        if self.pair and not set(self.pair) <= self.choices.keys():  # a run has dropped off the list
            self.close()
            return
        shown = self.pair or ()
        self._made = {choice: made for choice, made in self._made.items() if choice in shown}
        self.sides = [self._side(choice) for choice in shown]
        runs = [side for side in self.ready if side.is_run]
        if len(runs) == 2 and not self.of_protections:
            found = differences(runs[0].network, runs[1].network)
            for place, side in enumerate(runs):
                parts = (f"{heading.lower()}: {values[place]}" for heading, values in found.items() if values[place])
                side.remark = "; ".join(parts)
        self.changed.emit()

    def _choices(self) -> dict[Choice, str]:
        if self.of_schemes:
            return {name: SCHEMES[name].title for name in WATCHABLE_SCHEMES}
        if self.of_protections:
            return {mode: f"{mode} protection".capitalize() for mode in PROTECTIONS}
        return {number: f"Run {number}" for number in sorted(run.number for run in self._document.runs)}

    def _side(self, choice: Choice) -> Side | Absent:
        document = self._document
        if isinstance(choice, int):
            return self._run_side(choice, next(run for run in document.runs if run.number == choice))
        if choice in PROTECTIONS:
            return self._protection_side(choice)
        if document.solved:
            return self._scheme_side(choice, document.solved)
        if document.failure:
            return Absent("No design", document.failure, failed=True)
        if document.outlook == "solving":
            return Absent("Solving…")
        return Absent("No design", "Press F5 to solve.")

    def _scheme_side(self, name: str, solved: Solved) -> Side | Absent:
        if not solved.design.lightpaths:
            return Absent("No lightpaths", "There is no traffic to carry.")
        self.schemes.request()
        if result := self.schemes.results.get(name):
            return self._kept(name, solved, lambda: Side.of_scheme(result))
        if self.schemes.problem:
            return Absent("Not compared", self.schemes.problem)
        return Absent("Planning each scheme…")

    def _protection_side(self, protection: str) -> Side | Absent:
        outcome = self.protections.outcome(protection)
        if outcome.run:
            return self._run_side(protection, outcome.run)
        if outcome.problem:
            return Absent(f"No design with {protection} protection", outcome.problem, failed=True)
        return Absent("Solving…", f"The same network, with {protection} protection. Your own design stays as it is.")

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
        if choice in self._made:
            known_source, side = self._made[choice]
            if known_source == source:
                return side
        side = make()
        self._made[choice] = source, side
        return side
