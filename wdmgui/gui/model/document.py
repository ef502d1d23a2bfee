"""The open network, its undo history and its designs. Every edit goes through here; widgets follow the signals."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from functools import cached_property, wraps
from pathlib import Path
from typing import Any, Literal, TypeVar

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from wdmgui.design.carry_over import carry_over, same_question
from wdmgui.design.channels import ChannelUse
from wdmgui.design.keeping import kept
from wdmgui.design.model import Design, Project
from wdmgui.design.outage import OutagePlayer
from wdmgui.design.summary import summary
from wdmgui.gui.model.jobs import Jobs
from wdmgui.network.model import Network

Outlook = Literal["idle", "solving", "failed"]
_Key = TypeVar("_Key", bound=Hashable)
_Derived = TypeVar("_Derived")
_RUNS_KEPT = 40
_DERIVED_KEPT = 8
_RUNS_TRIED = 3
_MOST_LIGHTPATHS_TRIED = 1000
"""Keeping a design takes a verification in the window's thread, which larger ones would stall."""


@dataclass(frozen=True, eq=False)
class Run:
    """A verified design, and the network that it was made for."""

    number: int
    network: Network
    design: Design
    seconds: float | None = None
    """None for a design that came with the file."""


class Solved:
    """The current design with its indexes, each built on first use. Its network may have older node positions."""

    def __init__(self, network: Network, design: Design) -> None:
        self.network, self.design = network, design
        self.derived: dict[Hashable, Any] = {}

    @cached_property
    def use(self) -> ChannelUse:
        return ChannelUse(self.network, self.design)

    @cached_property
    def player(self) -> OutagePlayer:
        return OutagePlayer(self.use)

    @cached_property
    def summary(self) -> dict[str, str]:
        return summary(self.use)

    def restate(self, design: Design, lines: dict[str, str] | None) -> None:
        """Take `design`, which has the same lightpaths and flows, for its bounds. `lines` is its summary, if known."""
        self.design = self.use.design = design
        vars(self).pop("summary", None)
        if lines:
            self.summary = lines


def cached_on_design(derive: Callable[[Solved, _Key], _Derived]) -> Callable[[Solved, _Key], _Derived]:
    """Cache the results of `derive` on the design itself, so that they are freed with it."""

    @wraps(derive)
    def cached(solved: Solved, key: _Key) -> _Derived:
        if (derive, key) not in solved.derived:
            if len(solved.derived) >= _DERIVED_KEPT:
                solved.derived.clear()
            solved.derived[derive, key] = derive(solved, key)
        return solved.derived[derive, key]

    return cached


class Document(QObject):
    """The open network. Its current design is the newest run made for it as it now stands, else one that verifies."""

    network_changed = Signal()
    design_changed = Signal()
    """`solved` or `out_of_date` changed; or, while there is no design, `outlook` or `failure`."""
    claims_changed = Signal()
    """Only the design's bounds changed, so whatever the user is doing with it goes on."""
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
        self.runs: list[Run] = []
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
        self.path, self._saved = path, None if unsaved else project
        self.runs = [Run(1, project.network, project.design)] if project.design else []
        self.solved = None
        self._show(project.network, announce_design=True)
        self.runs_changed.emit()
        self.replaced.emit()

    def edit(self, name: str, network: Network, *, merge_key: object = None) -> None:
        """Make `network` current as one undo step. Consecutive edits with the same `merge_key` become one step."""
        if network != self.network:
            self.undo_stack.push(_Edit(self, name, network, merge_key))

    def new_run_number(self) -> int:
        return max((run.number for run in self.runs), default=0) + 1

    def adopt(self, run: Run, indexed: Solved | None = None) -> None:
        """Make `run` the newest, in place of any with its number: a solve improves its run as it goes.

        `indexed` is its design with the indexes already built, which spares the window's thread that work.
        """
        self.runs = [*(old for old in self.runs if old.number != run.number), run][-_RUNS_KEPT:]
        self._show(self.network, indexed=indexed)
        self.runs_changed.emit()

    def set_aside(self, run: Run) -> None:
        """List `run` for comparison, behind the run whose design is current."""
        if self.solved and self.inherited:  # or `run`, being made for this question, would displace it
            self.adopt(Run(max(run.number + 1, self.new_run_number()), self.network, self.solved.design))
        current = next(old for old in reversed(self.runs) if same_question(old.network, self.network))
        self.runs = [*(old for old in self.runs if old is not current), run, current][-_RUNS_KEPT:]
        self.runs_changed.emit()

    def set_outlook(self, outlook: Outlook, failure: str = "") -> None:
        changed = (outlook, failure) != (self.outlook, self.failure)
        self.outlook, self.failure = outlook, failure
        if changed and not self.solved:
            self.design_changed.emit()

    def mark_saved(self, path: Path) -> None:
        self.path, self._saved = path, self.project
        self.undo_stack.setClean()
        self.status_changed.emit()

    def _show(self, network: Network, announce_design: bool = False, indexed: Solved | None = None) -> None:
        candidates = (carry_over(run.design, run.network, network) for run in reversed(self.runs))
        design = next(filter(None, candidates), None)
        inherited = design is None and (design := self._inherit(network)) is not None
        out_of_date = design is None and bool(self.runs)
        network_changed, old = network is not self.network, self.solved
        announce_design |= out_of_date != self.out_of_date
        restated = inherited != self.inherited
        self.network, self.out_of_date, self.inherited = network, out_of_date, inherited
        if indexed and not (indexed.design is design and _displayed(indexed.network) == _displayed(network)):
            indexed = None
        if design and old and _draws_the_same(old, network, design):
            restated |= design != old.design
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

    def _inherit(self, network: Network) -> Design | None:
        """The best recent design that verifies on `network`. It is remembered, since every step of a drag asks."""
        runs, asked, design = self._kept
        if runs == self.runs and same_question(asked, network):
            return design and carry_over(design, asked, network)
        sources = [(self.solved.design, self.network)] if self.solved else []  # it has followed any renaming
        sources += [(run.design, run.network) for run in self.runs[-_RUNS_TRIED:]]
        design = None
        for source in sources:
            if len(source[0].lightpaths) <= _MOST_LIGHTPATHS_TRIED and (found := kept(*source, network)):
                design = min(design or found, found, key=lambda one: (one.value, one.gap))
                if design.status == "optimal":
                    break
        self._kept = (self.runs, network, design)
        return design


def _draws_the_same(solved: Solved, network: Network, design: Design) -> bool:
    """Whether `design` on `network` differs from `solved` at most in its bounds."""
    old = solved.design
    return (
        (
            old is design
            or (old.lightpaths, old.flows, old.congestion) == (design.lightpaths, design.flows, design.congestion)
        )
        and _displayed(solved.network) == _displayed(network)
        and same_question(solved.network, network)
    )


def _displayed(network: Network) -> object:
    """What `Solved` reads from its network besides the question itself."""
    return network.unit, network.links, list(network.node_by_id)


class _Edit(QUndoCommand):
    def __init__(self, document: Document, name: str, after: Network, merge_key: object) -> None:
        super().__init__(name)
        self._document, self._before, self._after, self._merge_key = document, document.network, after, merge_key

    def redo(self) -> None:
        self._document._show(self._after)

    def undo(self) -> None:
        self._document._show(self._before)

    def id(self) -> int:
        return -1 if self._merge_key is None else 1

    def mergeWith(self, other: QUndoCommand) -> bool:
        if not isinstance(other, _Edit) or other._merge_key != self._merge_key:
            return False
        self._after = other._after
        return True
