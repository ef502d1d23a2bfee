"""Everything that decides what a view shows."""

from dataclasses import dataclass, field

from wdmgui.design.outage import Outage
from wdmgui.gui.drawing.style import CanvasStyle
from wdmgui.gui.model.document import Outlook, Solved
from wdmgui.gui.model.view_state import Filters, Selection, Sketch, ViewState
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
    pointed_link: str | None = None
    """The link that the pointer has come to rest on."""
    pointed_lightpaths: frozenset[int] = frozenset()

    @classmethod
    def of(cls, state: ViewState) -> "RenderState":
        document, style = state.document, CanvasStyle.of(state)
        shown = state.selection, state.filters, state.cuts, state.outage, state.sketch
        return cls(document.network, document.solved, document.out_of_date, style, *shown, document.outlook)

    @property
    def lone_link(self) -> str | None:
        """The link that is selected, if nothing else is."""
        links = self.selection.links
        return next(iter(links)) if len(links) == 1 and self.selection == Selection(links=links) else None

    @property
    def lone_node(self) -> str | None:
        nodes = self.selection.nodes
        return next(iter(nodes)) if len(nodes) == 1 and self.selection == Selection(nodes=nodes) else None
