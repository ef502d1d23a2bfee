"""Everything that decides what a view shows."""

from dataclasses import dataclass, field, replace

from wdmgui.design.outage import Contention, Outage
from wdmgui.gui.drawing.style import CanvasStyle
from wdmgui.gui.model.document import Outlook, Solved
from wdmgui.gui.model.scope import wavelengths_in_use
from wdmgui.gui.model.view_state import Display, Filters, Selection, Sketch, ViewState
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
    sketch: Sketch | None = None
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
    """Which wavelength planes are shown, where not all fit."""
    on_paper: bool = False
    """Nothing can be pointed at or scrolled."""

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
            state.sketch,
            document.outlook,
            state.display,
            state.view,
            state.presenting,
            document.failure,
            state.rerouting_text,
        )

    @property
    def contentions(self) -> list[Contention]:
        """Backups may contend for several channels. Where the selected channel is among them, it is the one named."""
        channel, clashes = self.selection.channel, self.outage.contentions if self.outage else ()
        users = set(self.solved.use.backups_on.get(channel, ())) if self.solved and channel else set()
        return [replace(c, channel=channel) if c.channel and {c.winner, c.loser} <= users else c for c in clashes]

    @property
    def shown_wavelengths(self) -> list[int]:
        in_use = wavelengths_in_use(self.solved) if self.solved else []
        return [k for k in in_use if k not in self.filters.hidden_wavelengths]

    @property
    def lone_wavelength(self) -> int | None:
        """The wavelength that is shown, if all others are hidden."""
        shown = self.shown_wavelengths if self.filters.hidden_wavelengths else []
        return shown[0] if len(shown) == 1 else None

    @property
    def lone_link(self) -> str | None:
        """The link that is selected, if nothing else is."""
        links = self.selection.links
        return next(iter(links)) if len(links) == 1 and self.selection == Selection(links=links) else None

    @property
    def lone_node(self) -> str | None:
        nodes = self.selection.nodes
        return next(iter(nodes)) if len(nodes) == 1 and self.selection == Selection(nodes=nodes) else None
