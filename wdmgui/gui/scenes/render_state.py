"""Everything that decides what a view shows."""

import re
from dataclasses import dataclass, field, replace

from wdmgui.by_hand.path_in_progress import PathInProgress
from wdmgui.by_hand.side_effects import SideEffects
from wdmgui.design.model import Design
from wdmgui.design.outage import Contention, Outage
from wdmgui.downtime.result import Availability
from wdmgui.gui.drawing.style import CanvasStyle
from wdmgui.gui.model.document import Outlook
from wdmgui.gui.model.scope import as_pins, wavelengths_in_use
from wdmgui.gui.model.selection import Display, Filters, Selection, WalkthroughOverlay
from wdmgui.gui.model.solved import Solved
from wdmgui.gui.model.unsolved_pins import UnsolvedPins
from wdmgui.gui.model.view_state import ViewState
from wdmgui.network.failures import Failure
from wdmgui.network.model import Network


@dataclass(frozen=True, eq=False)
class RenderState:
    """A snapshot of the document and the view state. Scenes are functions of this and a camera, and need no widget."""

    network: Network
    solved: Solved | None = None
    out_of_date: bool = False
    style: CanvasStyle = field(default_factory=CanvasStyle)
    selection: Selection = field(default_factory=Selection)
    filters: Filters = field(default_factory=Filters)
    cuts: tuple[Failure, ...] = ()
    outage: Outage | None = None
    overlay: WalkthroughOverlay | None = None
    outlook: Outlook = "idle"
    display: Display = field(default_factory=Display)
    view: str = "physical"
    presenting: bool = False
    failure: str = ""
    """Why the last solve found no design."""
    rerouting: str = ""
    """What became of the traffic that was relayed at a cut node."""
    pointed_lightpaths: frozenset[int] = frozenset()
    """Those of the path that the pointer has come to rest on."""
    page: int = 0
    """Which wavelength planes or switches are shown, where not all fit."""
    leading_wavelengths: tuple[int, ...] = ()
    """Inside a node, their switches are put on the first page."""
    on_paper: bool = False
    """Nothing can be pointed at or scrolled."""
    pins: UnsolvedPins | None = None
    hand_made: bool = False
    solvers_best: Design | None = None
    """To set beside a hand-made design."""
    exercise_altered: bool = False
    editable: bool = False
    can_undo: bool = False
    lightpath_tool_on: bool = False
    path_in_progress: PathInProgress | None = None
    side_effects: SideEffects | None = None
    standing: str = ""
    """Whether the design's value is proved, final or still improving."""
    availability: Availability | None = None
    """That of the design, once it has been worked out."""
    opened_node: str = ""

    @classmethod
    def of(cls, state: ViewState) -> "RenderState":
        document = state.document
        return cls(
            document.network,
            document.solved,
            document.out_of_date,
            CanvasStyle.of(state),
            state.selection,
            state.filters,
            state.cuts,
            state.outage,
            state.overlay,
            document.outlook,
            state.display,
            state.view,
            state.presenting,
            document.failure,
            state.rerouting_text,
            pins=document.pins,
            hand_made=document.hand_made,
            solvers_best=document.solvers_best if document.pins or document.network.forbidden else None,
            exercise_altered=document.hand_made and document.exercise_altered,
            can_undo=document.undo_stack.canUndo(),
            editable=state.editable,
            lightpath_tool_on=state.lightpath_tool_on,
            path_in_progress=state.path_in_progress,
            side_effects=state.side_effects,
            standing=document.standing,
            opened_node=state.opened_node,
            availability=state.availability.result,
        )

    @property
    def unsolved_pins(self) -> UnsolvedPins | None:
        return None if self.solved or self.overlay else self.pins

    @property
    def description(self) -> str:
        """In front of a class, only the first paragraph."""
        text = self.network.description.strip()
        return re.split(r"\n\s*\n", text)[0] if self.presenting else text

    @property
    def lightpaths(self) -> UnsolvedPins | None:
        """Those on show, whether or not they make a design."""
        return as_pins(self.solved) if self.solved else self.unsolved_pins

    @property
    def current_lightpath(self) -> int | None:
        """The one that the legend recolours: the selected one, else one that breaks a rule, else the one drawn last."""
        chosen, unsolved_pins = self.selection.lightpaths, self.lightpaths
        if chosen:
            return max(chosen)
        if self.unsolved_pins and self.unsolved_pins.broken:
            return max(self.unsolved_pins.broken[0].lightpaths)
        if not unsolved_pins or not self.network.pinned:
            return None
        last = self.network.pinned[-1]
        return next((i for i, pin in unsolved_pins.pins.items() if pin == last), None)

    @property
    def by_hand(self) -> bool:
        """Whether the legend serves to choose wavelengths, not to filter by them."""
        if self.unsolved_pins:
            return True
        return self.lightpath_tool_on and not self.outage and not self.overlay

    @property
    def contentions(self) -> list[Contention]:
        """Backups may contend for several channels. Where the selected channel is among them, it is the one named."""
        channel = self.selection.channel
        if not self.outage:
            return []
        if not self.solved or not channel:
            return list(self.outage.contentions)
        sharers = self.solved.use.backups_on.get(channel, ())
        contentions = []
        for contention in self.outage.contentions:
            both_share_it = contention.winner in sharers and contention.loser in sharers
            if contention.channel and both_share_it:
                contentions.append(replace(contention, channel=channel))
            else:
                contentions.append(contention)
        return contentions

    @property
    def shown_wavelengths(self) -> list[int]:
        in_use = wavelengths_in_use(self.solved) if self.solved else []
        return [k for k in in_use if k not in self.filters.hidden_wavelengths]

    @property
    def lone_wavelength(self) -> int | None:
        """The wavelength that is shown, if all others are hidden."""
        shown = self.shown_wavelengths if self.filters.hidden_wavelengths else []
        return shown[0] if len(shown) == 1 else None
