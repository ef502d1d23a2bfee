"""A network as a foreign file states it, before its names, links and positions are put in order."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Any

from wdmgui.formats.parsing import limits
from wdmgui.formats.parsing.names import in_numeric_order
from wdmgui.network.checks import InputError, shown
from wdmgui.network.fields import optional_fields
from wdmgui.network.geometry.layouts import Point
from wdmgui.network.model import Link, Node
from wdmgui.network.phrases import counted, quantity
from wdmgui.network.settings import Settings
from wdmgui.network.traffic import Pair

NODE_DETAILS = tuple(field for field in optional_fields(Node) if field.name not in ("lon", "lat"))
LINK_DETAILS = tuple(field for field in optional_fields(Link) if field.name not in ("km", "risk_groups"))
"""The optional fields that an import takes as they are. Places, lengths and risk groups have rules of their own."""


class Coordinates(Enum):
    """What a format says that its coordinates are."""

    GEOGRAPHIC = auto()
    """Longitude and latitude, unless they are out of range."""
    DOUBTFUL = auto()
    """Said to be longitude and latitude, but often pixels."""
    UNSTATED = auto()
    """Perhaps longitude and latitude, else a plane with y upward. No length is ever taken from them."""
    Y_DOWN = auto()
    Y_UP = auto()
    CANVAS = auto()
    """Written by wdmgui, and kept as they are."""


class Direction(Enum):
    """How a format lists a link."""

    TWO_WAY = auto()
    ONE_WAY = auto()
    """A link and its reverse are one."""
    UNSTATED = auto()
    """One-way if most links have a reverse."""


@dataclass(slots=True)
class ParsedNode:
    """A node as a file states it. `lon_lat` is for a file that has those beside `point`."""

    name: str
    point: Point | None = None
    lon_lat: Point | None = None
    details: dict[str, Any] = field(default_factory=dict)
    """Values of `NODE_DETAILS`, by name."""


@dataclass(slots=True)
class ParsedLink:
    """A link as a file states it, between the keys of two nodes."""

    a: str
    b: str
    km: float | None = None
    id: str = ""
    risk_groups: tuple[str, ...] = ()
    cable: Hashable = None
    """Equal in two one-way links that the file says belong together."""
    two_way: bool = False
    """Said of this link alone, in a file of one-way links."""
    weight: float | None = None
    """Stands in for the length where the file has no other."""
    details: dict[str, Any] | None = None
    """Values of `LINK_DETAILS`, by name."""


@dataclass
class Demands:
    """Demands gathered into a matrix: repeats are added up, and the diagonal is dropped."""

    amounts: dict[Pair, float] = field(default_factory=dict)
    unit: str = ""
    keep_zeros: bool = False
    """In a paste, 0 clears a cell."""
    _repeats: int = 0
    _diagonal: list[float] = field(default_factory=list)

    def add(self, source: str, target: str, amount: float) -> None:
        if source == target:
            if amount:
                self._diagonal.append(amount)
        elif amount or self.keep_zeros:
            earlier = self.amounts.get((source, target), 0.0)
            if earlier and amount:
                self._repeats += 1
            self.amounts[source, target] = earlier + amount

    @property
    def notes(self) -> list[str]:
        notes = []
        if self._repeats:
            notes.append(f"Added {counted(self._repeats, 'repeated demand')} to the first between the same nodes.")
        if self._diagonal:
            notes.append(
                f"Dropped {counted(len(self._diagonal), 'demand')} from a node to itself (the diagonal), "
                f"{quantity(sum(self._diagonal))} in all."
            )
        return notes


@dataclass
class ParsedNetwork:
    """What a reader found in a file. Links and demands refer to nodes by the file's own keys."""

    coordinates: Coordinates = Coordinates.Y_DOWN
    direction: Direction = Direction.TWO_WAY
    name: str = ""
    description: str = ""
    settings: Settings | None = None
    """Only our own exports state them."""
    nodes: dict[str, ParsedNode] = field(default_factory=dict)
    links: list[ParsedLink] = field(default_factory=list)
    demands: Demands = field(default_factory=Demands)
    notes: list[str] = field(default_factory=list)
    traffic_notes: list[str] = field(default_factory=list)
    """Apart from the rest, since they lapse when the traffic is replaced."""
    lists_nodes: bool = True
    """False where a node exists by being named in a link, so that a misspelling makes another."""
    unused_link_numbers: dict[str, None] = field(default_factory=dict)
    """The names of the numeric attributes that links with no length have, and that were not read."""

    @property
    def is_own(self) -> bool:
        """Whether wdmgui wrote the file, so that names and positions are kept just as they are."""
        return self.coordinates is Coordinates.CANVAS

    def mention(self, key: str) -> None:
        """Add a node, unless it is there, for a format whose links or demands may bring new ones."""
        if key not in self.nodes:
            self.lists_nodes = False
            self.add_node(key, ParsedNode(key))

    def add_node(self, key: str | None, node: ParsedNode) -> None:
        if not key:
            raise InputError("the node has no id")
        if key in self.nodes:
            raise InputError(f"node id {shown(key)} is used twice")
        limits.check_node_count(len(self.nodes) + 1)
        self.nodes[key] = node

    def sort_nodes(self) -> None:
        """Put numbered or lettered nodes in order, for a file that names them only as its links come to them."""
        keys = sorted(self.nodes) if all(len(key) == 1 for key in self.nodes) else in_numeric_order(self.nodes)
        self.nodes = {key: self.nodes[key] for key in keys}

    def ends(self, a: str | None, b: str | None, what: str) -> tuple[str, str]:
        """The two ends of a link or a demand, which must be nodes."""
        if not a or not b:
            raise InputError(f"the {what} lacks one of its two ends")
        if a not in self.nodes or b not in self.nodes:
            raise InputError(f"the {what} ends at {shown(b if a in self.nodes else a)}, and no node has that id")
        return a, b


def point_of(x: float | None, y: float | None) -> Point | None:
    return None if x is None or y is None else (x, y)
