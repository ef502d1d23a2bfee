"""The open network, its undo history and its designs. Every edit goes through here; widgets follow the signals."""

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Literal

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from wdmgui.by_hand.assessment import without_pins
from wdmgui.design.carry_over import carry_over, same_question
from wdmgui.design.keeping import kept
from wdmgui.design.model import Design, Project
from wdmgui.design.pin_matching import all_pinned
from wdmgui.design.wording import standing_text
from wdmgui.gui.model.jobs import Job, Jobs
from wdmgui.gui.model.solved import Run, Solved
from wdmgui.gui.model.unsolved_pins import UnsolvedPins
from wdmgui.network.geography.map_edits import follow_the_map
from wdmgui.network.model import Network

Outlook = Literal["idle", "solving", "superseded", "failed"]
"""With "superseded", a better design waits until the user has finished looking at this one."""
_RUNS_KEPT = 40
"""Of the solver's runs, and as many again of those made by hand."""
_RUNS_TRIED = 3
_MOST_LIGHTPATHS_TRIED = 1000
"""Keeping a design takes a verification in the window's thread, which larger ones would stall."""


class Document(QObject):
    """The open network. Its current design is the newest run made for it as it now stands, else one that verifies."""

    network_changed = Signal()
    design_changed = Signal()
    """`solved` or `out_of_date` changed; or, while there is no design, `outlook` or `failure`."""
    claims_changed = Signal()
    """Only the design's bounds or `standing` changed, so whatever the user is doing with it goes on."""
    assessed = Signal()
    """A job has judged `pins`."""
    runs_changed = Signal()
    replaced = Signal()
    """Another project was opened; sent after the signals above."""
    status_changed = Signal()
    """`modified` or `path` may have changed."""

    def __init__(self, project: Project | None = None, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.undo_stack = QUndoStack(self)
        self.jobs = Jobs(self)
        self.network = Network()
        self.solved: Solved | None = None
        self.pins: UnsolvedPins | None = None
        """The pins; None where there are none and this is no exercise."""
        self.hand_made = False
        """There is a design, and the pins state all of it."""
        self._exercise_as_set = self.network
        self._assessing: Job | None = None
        self._solvers_best: tuple[list[Run], UnsolvedPins | None, Design | None] = ([], None, None)
        self.runs: list[Run] = []
        self._cleared: frozenset[Run] = frozenset()
        """Runs that stay listed, but are not to be shown."""
        self.path: Path | None = None
        self.out_of_date = False
        """There was a design, but none fits the network any more."""
        self.inherited = False
        """The design was made for another question, and still obeys every rule of this one."""
        self.outlook: Outlook = "idle"
        """Whether a design for this network is on its way, or has been sought in vain."""
        self.failure = ""
        """Why the last solve found no design for the network as it stands; otherwise empty."""
        self._saved: Project | None = None
        self._kept: tuple[list[Run], Network, Design | None] = ([], self.network, None)
        self.undo_stack.cleanChanged.connect(self.status_changed)
        self.open(project or Project(Network()))

    @property
    def design(self) -> Design | None:
        return self.solved.design if self.solved else None

    @property
    def standing(self) -> str:
        """Whether the design's value is proved, final or still improving. Empty without a design."""
        if not self.design:
            return ""
        if self.outlook == "superseded":
            return "a better design is ready"
        if self.inherited and self.needs_solving and self.outlook != "solving":
            return "from before the last change"
        return standing_text(self.design, solving=self.outlook == "solving")

    @property
    def unsolved_pins(self) -> UnsolvedPins | None:
        """The pins, while there is no design to show in their place."""
        return None if self.solved else self.pins

    @property
    def exercise_altered(self) -> bool:
        """The question is no longer that of the exercise as it was opened or made, against which it is marked."""
        asked = self._exercise_as_set
        return bool(self.network.exercise) and not same_question(without_pins(asked), without_pins(self.network))

    @property
    def solvers_best(self) -> Design | None:
        """The best design that the solver has found for this network without its pins."""
        known_runs, known_pins, known_best = self._solvers_best
        if self.pins and (known_runs, known_pins) == (self.runs, self.pins):
            return known_best
        free = without_pins(self.network)
        runs = (run for run in self.runs if not run.from_edit and not run.network.pinned)
        carried = (carry_over(run.design, run.network, free) for run in runs)
        designs = [design for design in carried if design]
        best = min(designs, key=lambda design: (design.value, design.gap), default=None)
        self._solvers_best = (self.runs, self.pins, best)
        return best

    @property
    def project(self) -> Project:
        return Project(self.network, self.design)

    @property
    def needs_solving(self) -> bool:
        """There is no design, or only an inherited one that a solve might beat."""
        return not self.solved or (self.inherited and self.solved.design.status != "optimal")

    @property
    def in_hand(self) -> Project | None:
        """What a solve starts from: the current design, else the newest."""
        if self.solved:
            return self.project
        return Project(self.runs[-1].network, self.runs[-1].design) if self.runs else None

    @property
    def modified(self) -> bool:
        return self.edited or self._saved is None or self.design != self._saved.design

    @property
    def edited(self) -> bool:
        """Whether the network itself has unsaved changes, as opposed to only its design."""
        return self._saved is None or not self.undo_stack.isClean()

    def open(self, project: Project, path: Path | None = None, *, unsaved: bool = False) -> None:
        """Start afresh. `path` is where Save writes; None for samples and imports."""
        self.undo_stack.clear()
        self.path = path
        self._saved = None if unsaved else project
        self.runs = [Run(1, project.network, project.design)] if project.design else []
        self.solved = self.pins = None
        self._cleared = frozenset()
        self._exercise_as_set = project.network
        self._show(project.network, announce_design=True)
        if self._saved and project.network.exercise:  # a solver's design in the file stays out of sight
            self._saved = self.project
            self.status_changed.emit()
        self.runs_changed.emit()
        self.replaced.emit()

    def show_moment(self, project: Project) -> None:
        """Show the next moment of dynamic traffic, in a document that is never edited. The views keep their zoom."""
        self.runs = [Run(1, project.network, project.design)] if project.design else []
        self._show(project.network)

    def edit(self, name: str, network: Network, *, merge_key: object = None, design: Design | None = None) -> None:
        """Make `network` current as one undo step. Consecutive edits with the same `merge_key` become one step.

        An edit by hand to the design brings its verified result as `design`, which undo takes away again.
        """
        network = follow_the_map(self.network, network)
        if network != self.network or design not in (None, self.design):
            run = Run(0, network, design, from_edit=True) if design else None
            self.undo_stack.push(_Edit(self, name, network, merge_key, run))

    def clear_design(self) -> None:
        """Take the pins and the design off the network, as one undo step."""
        self.undo_stack.push(_Clear(self))

    def new_run_number(self) -> int:
        return max((run.number for run in self.runs), default=0) + 1

    def adopt(self, run: Run, indexed: Solved | None = None) -> None:
        """Make `run` the newest, in place of any with its number: a solve improves its run as it goes.

        `indexed` is its design with the indexes already built, which spares the window's thread that work.
        """
        self.runs = _newest([*(old for old in self.runs if old.number != run.number), run])
        self._cleared -= {run}
        self._show(self.network, indexed=indexed)
        self.runs_changed.emit()

    def set_aside(self, run: Run) -> None:
        """List `run` for comparison, behind the run whose design is current."""
        if self.solved and self.inherited:  # or `run`, being made for this question, would displace it
            self.adopt(Run(max(run.number + 1, self.new_run_number()), self.network, self.solved.design))
        current = next(old for old in reversed(self.runs) if same_question(old.network, self.network))
        self.runs = _newest([*(old for old in self.runs if old is not current), run, current])
        self.runs_changed.emit()

    def keep_for_comparison(self, run: Run) -> None:
        """List a run that was made without the pins."""
        self.runs = [replace(run, number=self.new_run_number()), *_newest(self.runs, _RUNS_KEPT - 1)]
        self._show(self.network)
        self.runs_changed.emit()

    def set_outlook(self, outlook: Outlook, failure: str = "") -> None:
        changed = (outlook, failure) != (self.outlook, self.failure)
        self.outlook = outlook
        self.failure = failure
        if changed and self.solved:
            self.claims_changed.emit()
        elif changed:
            self.design_changed.emit()

    def mark_saved(self, path: Path) -> None:
        self.path = path
        self._saved = self.project
        self.undo_stack.setClean()
        self.status_changed.emit()

    @property
    def _showable(self) -> list[Run]:
        return [run for run in self.runs if run not in self._cleared]

    def _show(self, network: Network, announce_design: bool = False, indexed: Solved | None = None) -> None:
        design, inherited = self._design_for(network)
        pins_changed = self._follow_pins(network)
        out_of_date = design is None and not self.pins and not all(run.from_edit for run in self._showable)
        if (pins_changed and design is None) or out_of_date != self.out_of_date:
            announce_design = True
        network_changed = network is not self.network
        restated = inherited != self.inherited
        self.network = network
        self.out_of_date = out_of_date
        self.inherited = inherited
        self.hand_made = bool(design and network.pinned and all_pinned(network.pinned, design.lightpaths))

        old = self.solved
        if indexed and not (indexed.design is design and _displayed(indexed.network) == _displayed(network)):
            indexed = None
        if design and old and _draws_the_same(old, network, design):
            restated = restated or design != old.design
            if restated:
                old.restate(design, indexed.summary if indexed else None)
        elif design or old:
            self.solved = indexed or (Solved(network, design) if design else None)
            announce_design = True

        if network_changed:
            self.network_changed.emit()
        if announce_design:
            self.design_changed.emit()
        elif restated:
            self.claims_changed.emit()
        self.status_changed.emit()
        self._assess()

    def _follow_pins(self, network: Network) -> bool:
        """Whether `pins` had to change. Moving a node does not change it."""
        old = self.pins
        if network.exercise != self._exercise_as_set.exercise:
            self._exercise_as_set = network
        if not (network.pinned or network.exercise):
            self.pins = None
        elif not (old and _judged(old.network) == _judged(network) and same_question(old.network, network)):
            self.pins = UnsolvedPins(network)
        return self.pins is not old

    def _assess(self) -> None:
        """Route the traffic over pins that may make a design, or that answer an exercise. One job runs at a time."""
        pins = self.pins
        if not pins or pins.assessed or self._assessing:
            return
        if pins.network.exercise or not (self.solved or pins.broken or pins.assessment.violations):
            done = partial(self._assessed, pins)
            self._assessing = self.jobs.start(lambda *_: (pins.assessment.checklist, pins.assessment.hint), done, done)

    def _design_for(self, network: Network) -> tuple[Design | None, bool]:
        """The design to show, and whether it was made for another question."""
        for run in reversed(self._showable):
            design = carry_over(run.design, run.network, network)
            # In an exercise the only design on show is the student's own.
            if design and (not network.exercise or all_pinned(network.pinned, design.lightpaths)):
                return design, False
        inherited = None if network.exercise else self._inherit(network)
        return inherited, inherited is not None

    def _assessed(self, pins: UnsolvedPins, outcome: object) -> None:
        self._assessing = None
        if isinstance(outcome, Exception):
            raise outcome
        pins.assessed = True
        if pins is self.pins:
            design = pins.assessment.design
            if design and not self.solved:
                self.adopt(Run(self.new_run_number(), pins.network, design, from_edit=True))
            self.assessed.emit()
        self._assess()

    def _inherit(self, network: Network) -> Design | None:
        """The best recent design that verifies on `network`. It is remembered, since every step of a drag asks."""
        runs, asked, design = self._kept
        if runs == self._showable and same_question(asked, network):
            return design and carry_over(design, asked, network)
        sources = [(self.solved.design, self.network)] if self.solved and self._showable else []  # it has any renaming
        sources += [(run.design, run.network) for run in self._showable[-_RUNS_TRIED:]]
        design = None
        for earlier, made_for in sources:
            if set(made_for.pinned) != set(network.pinned):  # or a lightpath that was just deleted would come back
                continue
            if len(earlier.lightpaths) > _MOST_LIGHTPATHS_TRIED:
                continue
            if found := kept(earlier, made_for, network):
                design = min(design or found, found, key=lambda one: (one.value, one.gap))
                if design.status == "optimal":
                    break
        self._kept = (self._showable, network, design)
        return design


def _newest(runs: list[Run], most: int = _RUNS_KEPT) -> list[Run]:
    """Each kind is counted apart, so that edits by hand never push out a solve."""
    by_hand = [run for run in runs if run.from_edit]
    solved = [run for run in runs if not run.from_edit]
    old = {*by_hand[:-most], *solved[:-most]}
    return [run for run in runs if run not in old]


def _draws_the_same(solved: Solved, network: Network, design: Design) -> bool:
    """Whether `design` on `network` differs from `solved` at most in its bounds."""
    old = solved.design
    same_paths = old is design or (old.lightpaths, old.flows) == (design.lightpaths, design.flows)
    return (
        same_paths
        and old.congestion == design.congestion
        and _displayed(solved.network) == _displayed(network)
        and solved.network.exercise == network.exercise
        and same_question(solved.network, network)
    )


def _displayed(network: Network) -> object:
    """What `Solved` reads from its network besides the question itself."""
    return network.unit, network.links, list(network.node_by_id)


def _judged(network: Network) -> object:
    """What an `UnsolvedPins` reads from its network besides the question itself."""
    return _displayed(network), network.pinned, network.exercise


class _Clear(QUndoCommand):
    def __init__(self, document: Document) -> None:
        super().__init__("Clear the design")
        self._document = document
        self._network = document.network
        self._cleared = document._cleared

    def redo(self) -> None:
        self._document._cleared = frozenset(self._document.runs)
        self._document._show(replace(self._network, pinned=()))

    def undo(self) -> None:
        self._document._cleared = self._cleared
        self._document._show(self._network)


class _Edit(QUndoCommand):
    def __init__(self, document: Document, name: str, after: Network, merge_key: object, run: Run | None) -> None:
        super().__init__(name)
        self._document = document
        self._before = document.network
        self._after = after
        self._merge_key = merge_key
        self._run = run

    def redo(self) -> None:
        if self._run:
            self._run = replace(self._run, number=self._document.new_run_number())
            self._document.runs = _newest([*self._document.runs, self._run])
        self._show(self._after)

    def undo(self) -> None:
        if self._run:
            self._document.runs = [run for run in self._document.runs if run is not self._run]
        self._show(self._before)

    def _show(self, network: Network) -> None:
        self._document._show(network)
        if self._run:
            self._document.runs_changed.emit()

    def id(self) -> int:
        return -1 if self._merge_key is None else 1

    def mergeWith(self, other: QUndoCommand) -> bool:
        if not isinstance(other, _Edit) or other._merge_key != self._merge_key:
            return False
        self._after = other._after
        return True
