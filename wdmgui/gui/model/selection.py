"""The values that the view state holds, and the buttons that change them."""

from dataclasses import dataclass
from enum import Enum, auto
from typing import Literal, NamedTuple

from wdmgui.design.channels import Channel
from wdmgui.design.model import Lightpath
from wdmgui.design.violations import Violation
from wdmgui.network.failures import Failure
from wdmgui.network.traffic import Pair


@dataclass(frozen=True)
class Selection:
    """What is selected, by id. It is false when empty."""

    nodes: frozenset[str] = frozenset()
    links: frozenset[str] = frozenset()
    lightpaths: frozenset[int] = frozenset()
    demand: Pair | None = None
    bottleneck: bool = False
    channel: Channel | None = None
    """The channel through which `lightpaths` were chosen: they are its users."""
    violation: Violation | None = None
    """The broken rule through which they were chosen."""
    note: int | None = None
    """By its place in the network's notes."""

    def __bool__(self) -> bool:
        return self != Selection()

    @property
    def lone_node(self) -> str | None:
        """The node that is selected, if nothing else is."""
        return min(self.nodes) if len(self.nodes) == 1 and self == Selection(nodes=self.nodes) else None

    @property
    def lone_link(self) -> str | None:
        return min(self.links) if len(self.links) == 1 and self == Selection(links=self.links) else None

    @property
    def wider(self) -> "Selection":
        """One step back: from a lightpath to the demand that it was reached by, and from a channel to its link."""
        if self.demand and self.lightpaths:
            return Selection(demand=self.demand)
        if self.channel:
            (link, _), _ = self.channel
            return Selection(links=frozenset({link}))
        return Selection()


@dataclass(frozen=True)
class Filters:
    """The filter rule, for every view, table, chart and stepper."""

    hidden_wavelengths: frozenset[int] = frozenset()
    node: str | None = None
    """Show only the lightpaths that start or end here."""
    primaries: bool = True
    backups: bool = True

    def shows_path(self, lightpath: Lightpath, *, backup: bool) -> bool:
        """Whether the primary, or the backup, of `lightpath` passes all the filters."""
        path, wanted = (lightpath.backup, self.backups) if backup else (lightpath.primary, self.primaries)
        at_node = self.node in (None, lightpath.source, lightpath.target)
        lit = path is not None and not self.hidden_wavelengths.issuperset(path.wavelengths or (path.wavelength,))
        return wanted and at_node and lit

    def shows(self, lightpath: Lightpath) -> bool:
        """A lightpath is shown if either of its paths is."""
        return self.shows_path(lightpath, backup=False) or self.shows_path(lightpath, backup=True)


@dataclass(frozen=True)
class WalkthroughOverlay:
    """Drawn in place of the design's paths, by the walk-through: demands as arrows, or numbered routes."""

    demands: tuple[Pair, ...] = ()
    source: str = ""
    routes: tuple[tuple[str, ...], ...] = ()
    """Each is the link ids of a route that starts at `source`."""


@dataclass(frozen=True)
class Display:
    """How the views draw a design. "auto" is whichever way stays readable."""

    physical: Literal["auto", "lanes", "bands"] = "auto"
    logical: Literal["auto", "arrows", "circle", "matrix"] = "auto"


class Command(Enum):
    """What a button beside the map does beyond changing the view. A comment names the arguments, if it takes any."""

    ALLOW_PAIR = auto()  # the pair
    CANCEL_PATH = auto()
    CLEAR_ROUTER_TRAFFIC = auto()
    DELETE_LIGHTPATHS = auto()
    DRAW_BACKUP = auto()  # the lightpath's id
    END_PRIMARY = auto()
    KEEP_IN_PLACE = auto()
    PIN = auto()
    RECOLOUR = auto()  # the role and the wavelength
    REDRAW = auto()  # the lightpath's id
    SELECT_REPLACED = auto()
    SHOW_MOVED = auto()
    SHOW_SOLUTION = auto()
    SKIP_BACKUP = auto()
    STEP_BACK = auto()
    SUGGEST_BACKUP = auto()
    UNDO = auto()
    UNPIN = auto()
    UNPIN_ALL = auto()
    USE_LIGHTPATH_TOOL = auto()


class ViewAction(NamedTuple):
    """A change of the view state that one click makes. What is None stays as it is."""

    text: str = ""
    selection: Selection | None = None
    cuts: tuple[Failure, ...] | None = None
    filters: Filters | None = None
    command: Command | None = None
    """For a button that edits or opens something. `ViewState.commanded` passes it on."""
    arguments: tuple[object, ...] = ()
    opened_node: str | None = None
