"""What the user is looking at: the selection, filters and cuts that canvas, tables and charts all follow."""

from collections.abc import Mapping
from dataclasses import replace
from enum import Enum, auto
from typing import Any

from PySide6.QtCore import QObject, Signal

from wdmgui.by_hand.path_in_progress import PathInProgress
from wdmgui.by_hand.side_effects import SideEffects
from wdmgui.design.cross_connects import cross_connects
from wdmgui.design.model import Lightpath
from wdmgui.design.outage import Outage
from wdmgui.gui.model.document import Document
from wdmgui.gui.model.selection import Display, Filters, Selection, ViewAction, WalkthroughOverlay
from wdmgui.gui.model.studies.design_availability import DesignAvailability
from wdmgui.gui.model.studies.rerouting import Rerouting
from wdmgui.gui.theme import LIGHT, Theme
from wdmgui.network.failures import Failure, fibre_failure, link_failure, node_failure, risk_group_failures
from wdmgui.network.pins import Pin

VIEWS = ("physical", "planes", "logical", "both")


class Place(Enum):
    """The part of the window that is in front."""

    DESIGN = auto()
    COMPARE = auto()
    MODEL = auto()
    LIVE = auto()


class ViewState(QObject):
    """The shared state, cleared of whatever leaves the document. Create it before the widgets, so it hears first."""

    selection_changed = Signal()
    filters_changed = Signal()
    cuts_changed = Signal()
    view_changed = Signal()
    opened_node_changed = Signal()
    place_changed = Signal()
    display_changed = Signal()
    overlay_changed = Signal()
    path_in_progress_changed = Signal()
    lightpath_tool_on_changed = Signal()
    side_effects_changed = Signal()
    commanded = Signal(object, object)
    """A button was pressed: its Command, and the tuple of its arguments."""
    appearance_changed = Signal()
    """`theme` or `presenting` changed."""
    changed = Signal()
    """Any of the above, or the network or the design, may have changed."""

    def __init__(self, document: Document, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.document = document
        self.selection = Selection()
        self.filters = Filters()
        self.cuts: tuple[Failure, ...] = ()
        self.view = "physical"
        self.opened_node = ""
        """The node whose inside is shown in place of `view`, if any."""
        self.place = Place.DESIGN
        self.display = Display()
        self.overlay: WalkthroughOverlay | None = None
        self.theme: Theme = LIGHT
        self.presenting = False
        self.read_only = False
        self.lightpath_tool_on = False
        """The Lightpath tool is in use."""
        self.path_in_progress: PathInProgress | None = None
        self.side_effects: SideEffects | None = None
        """Those of the last edit, until something else is selected or edited."""
        self._solved = document.solved
        self._network = document.network
        self._pins = document.pins
        self._lightpaths = self._current_lightpaths()
        self._played: tuple[object, Outage | None] = (None, None)
        # First, so that whoever hears of a change never finds a selection that has ceased to exist.
        document.network_changed.connect(self._forget_what_is_gone)
        document.design_changed.connect(self._forget_what_is_gone)
        self.availability = DesignAvailability(document, self)
        self.availability.changed.connect(self.changed)
        self._rerouting = Rerouting(document.jobs, self)
        self._rerouting.finished.connect(self.changed)
        document.claims_changed.connect(self.changed)
        document.assessed.connect(self.changed)
        document.runs_changed.connect(self.changed)
        document.replaced.connect(self._start_afresh)

    @property
    def editable(self) -> bool:
        """Whether the canvas may change the network. In front of a class, a slip must not blank the design."""
        return not (self.presenting or self.read_only)

    @property
    def outage(self) -> Outage | None:
        """What the cuts do to the current design; None without cuts or without a design."""
        solved = self.document.solved
        last_played, outage = self._played
        if last_played != (solved, self.cuts):
            outage = solved.player.play(self.cuts) if solved and self.cuts else None
            self._played = (solved, self.cuts), outage
        return outage

    @property
    def rerouting_text(self) -> str:
        """What became of the traffic that was relayed at a cut node, if there is any."""
        return self._rerouting.text(self.outage) if self.outage else ""

    @property
    def is_inspecting(self) -> bool:
        """Whether the user is looking at some part of the design, which must then not change."""
        return (
            bool(self.selection or self.cuts or self.opened_node)
            or self.filters != Filters()
            or self.place is not Place.DESIGN
        )

    def accept(self, view_action: ViewAction) -> None:
        changes = {name: getattr(view_action, name) for name in ("selection", "cuts", "filters", "opened_node")}
        self._update(**{name: value for name, value in changes.items() if value is not None})
        if view_action.command:
            self.commanded.emit(view_action.command, view_action.arguments)

    def back_out(self) -> bool:
        """Go back one step: from a path being drawn, a selection, a node, the cuts or the filters.

        False if there is none.
        """
        if self.path_in_progress or self.selection.violation:
            self._update(path_in_progress=None, selection=Selection(), cuts=())
        elif self.opened_node and not self.selection.lightpaths:
            self.open_node("")
        elif self.selection.channel and self.cuts:  # they were made to show why its backups clash
            self.set_cuts(())
        elif self.selection:
            self._update(selection=self.selection.wider)
        elif self.cuts:
            self._update(cuts=())
        elif self.side_effects is not None:
            self._update(side_effects=None)
        elif self.filters != Filters():
            self._update(filters=Filters())
        else:
            return False
        return True

    def select(self, selection: Selection) -> None:
        self._update(selection=selection, opened_node=self._node_that_follows(selection))

    def open_node(self, node: str) -> None:
        """Show the inside of a node, or with "" the map again."""
        self._update(opened_node=node)

    def set_filters(self, filters: Filters) -> None:
        self._update(filters=filters)

    def set_cuts(self, cuts: tuple[Failure, ...]) -> None:
        self._update(cuts=cuts)

    def toggle_cut(self, failure: Failure) -> None:
        others = tuple(cut for cut in self.cuts if cut != failure)
        self.set_cuts(others if failure in self.cuts else (*others, failure))

    def set_view(self, view: str) -> None:
        """A view is of the map, so it also leaves a place that shows none."""
        self._update(view=view, opened_node="", place=Place.MODEL if self.place is Place.MODEL else Place.DESIGN)

    def set_place(self, place: Place) -> None:
        self._update(place=place)

    def set_display(self, display: Display) -> None:
        self._update(display=display)

    def set_overlay(self, overlay: WalkthroughOverlay | None) -> None:
        self._update(overlay=overlay)

    def set_lightpath_tool_on(self, lightpath_tool_on: bool) -> None:
        """The Lightpath tool takes over the legend, and a filter would hide what is drawn."""
        self._update(
            lightpath_tool_on=lightpath_tool_on,
            path_in_progress=None,
            filters=Filters() if lightpath_tool_on else self.filters,
        )

    def set_path_in_progress(self, path_in_progress: PathInProgress | None) -> None:
        self._update(path_in_progress=path_in_progress)

    def show_side_effects(self, side_effects: SideEffects, selection: Selection | None = None) -> None:
        self._update(side_effects=side_effects, selection=selection or self.selection)

    def set_appearance(self, theme: Theme, presenting: bool) -> None:
        if (theme, presenting) != (self.theme, self.presenting):
            self.theme = theme
            self.presenting = presenting
            self.appearance_changed.emit()
            self.changed.emit()

    def reset(self) -> None:
        self._update(selection=Selection(), filters=Filters(), cuts=(), overlay=None, display=Display(), opened_node="")

    def _node_that_follows(self, selection: Selection) -> str:
        """While a node is open, selecting another opens that one, as does a lightpath that does not pass it."""
        solved = self.document.solved
        if not (self.opened_node and solved):
            return ""
        if selection.lone_node:
            return selection.lone_node
        passed = [connect.node for connect in cross_connects(solved.use, selection.lightpaths)]
        if len(selection.lightpaths) == 1 and passed and self.opened_node not in passed:
            return passed[0]
        return self.opened_node

    def _start_afresh(self) -> None:
        self.reset()
        self.set_place(Place.DESIGN)

    def _update(self, **values: object) -> None:
        """Set all values before any signal goes out, so that no listener sees half a change."""
        if values.get("selection", self.selection) != self.selection:
            values.setdefault("side_effects", None)
        changed = [name for name, value in values.items() if getattr(self, name) != value]
        for name in changed:
            setattr(self, name, values[name])
        for name in changed:
            getattr(self, f"{name}_changed").emit()
        self.changed.emit()

    def _forget_what_is_gone(self) -> None:
        """After a change to the document, drop whatever speaks of things that no longer exist."""
        document = self.document
        new_design = self._solved is not document.solved
        edited = self._network is not document.network
        new_lightpaths = new_design or self._pins is not document.pins
        changes: dict[str, Any] = {
            "selection": self._remaining_selection(new_design, new_lightpaths),
            "cuts": self._remaining_cuts(new_lightpaths),
        }
        if edited:
            changes["path_in_progress"] = None
        if edited or (new_design and not document.hand_made):
            changes["side_effects"] = None
        if self.filters.node not in document.network.node_by_id:
            changes["filters"] = replace(self.filters, node=None)
        if new_design:
            changes["overlay"] = None
        if not document.design or self.opened_node not in document.network.node_by_id:
            changes["opened_node"] = ""
        self._solved = document.solved
        self._network = document.network
        self._pins = document.pins
        self._lightpaths = self._current_lightpaths()
        self._update(**changes)

    def _remaining_selection(self, new_design: bool, new_lightpaths: bool) -> Selection:
        network = self.document.network
        nodes = network.node_by_id.keys()
        old = self.selection
        kept = replace(old, nodes=frozenset(old.nodes & nodes), links=frozenset(old.links & network.link_by_id.keys()))
        if new_lightpaths:
            kept = replace(kept, lightpaths=self._same_lightpaths(), violation=None)
        if new_design:
            kept = replace(kept, channel=None)
        if self.document.design is None:
            kept = replace(kept, bottleneck=False)
        if old.demand and not set(old.demand) <= nodes:
            kept = replace(kept, demand=None)
        if len(self._network.notes) != len(network.notes):
            kept = replace(kept, note=None)
        return kept

    def _remaining_cuts(self, new_lightpaths: bool) -> tuple[Failure, ...]:
        """A cut that was made to show a broken rule goes with that rule."""
        if self.document.design:
            stay = not self.selection.violation
        else:
            stay = self.document.unsolved_pins is not None and not new_lightpaths
        if not (stay and self.cuts):
            return ()
        possible = self._possible_cuts()
        return tuple(cut for cut in self.cuts if cut in possible)

    def _same_lightpaths(self) -> frozenset[int]:
        """Ids differ between designs, so the selection follows the lightpaths' ends."""
        now = self._current_lightpaths()
        chosen = self.selection.lightpaths
        ends = {(p.source, p.target) for i, p in self._lightpaths.items() if i in chosen}
        return frozenset(i for i, p in now.items() if (p.source, p.target) in ends)

    def _current_lightpaths(self) -> Mapping[int, Lightpath | Pin]:
        design = self.document.design
        return design.lightpath_by_id if design else dict(enumerate(self.document.network.pinned, 1))

    def _possible_cuts(self) -> set[Failure]:
        network = self.document.network
        dead_nodes = [cut.name for cut in self.cuts if cut.kind == "node" and cut.name in network.node_by_id]
        return {
            *risk_group_failures(network),
            *(fibre_failure(link, start) for link in network.links for start in (link.a, link.b)),
            *map(link_failure, network.links),
            *(node_failure(network, node) for node in dead_nodes),
        }
