"""Nodes, links and the network: immutable values that check themselves."""

from collections.abc import Iterable, Mapping
from dataclasses import KW_ONLY, dataclass, field, replace
from functools import cached_property
from typing import Any, Literal

from wdmgui.network import checks
from wdmgui.network.assumptions import Assumptions
from wdmgui.network.checks import InputError
from wdmgui.network.fields import DEFAULT, ValueKind, check_optional_fields, optional
from wdmgui.network.geography.world_map import WorldMap
from wdmgui.network.phrases import counted
from wdmgui.network.pins import Pin
from wdmgui.network.settings import Settings
from wdmgui.network.traffic import Pair, Traffic

Limit = int | None
Transceivers = Limit | tuple[Limit, ...] | Literal["default"]
Fibre = tuple[str, str]
"""One direction of a link: (link id, the node that it leaves)."""

TRANSCEIVER_KINDS = ("transmitters", "receivers")
_FARTHEST = 1e9


_ABOUT_TRANSCEIVERS = (
    "Type one number for all wavelengths, a list with a number for each, or “no limit”; "
    "or leave it empty to follow Settings."
)


@dataclass(frozen=True)
class Node:
    """A site. `id` is the name that users see; x and y are on the canvas, y downward."""

    id: str
    x: float = 0.0
    y: float = 0.0
    _: KW_ONLY
    lon: float | None = optional(
        ValueKind.NUMBER,
        "Longitude",
        "Degrees east, for the map. West is negative.",
        least=-360,
        most=360,
        in_question=False,
    )
    lat: float | None = optional(
        ValueKind.NUMBER,
        "Latitude",
        "Degrees north, for the map. South is negative.",
        least=-90,
        most=90,
        in_question=False,
    )
    max_degree: Limit | Literal["default"] = optional(
        ValueKind.LIMIT,
        "Degree limit",
        "The node's tunable transceivers: at most this many lightpaths start there, and as many end. "
        "Type a number or “no limit”, or leave it empty to follow Settings.",
        setting="max_degree",
    )
    transmitters: Transceivers = optional(
        ValueKind.LIMIT_PER_WAVELENGTH,
        "Transmitters per λ",
        f"The node's transmitters on each wavelength. {_ABOUT_TRANSCEIVERS}",
        setting="transceivers",
    )
    receivers: Transceivers = optional(
        ValueKind.LIMIT_PER_WAVELENGTH,
        "Receivers per λ",
        f"The node's receivers on each wavelength. {_ABOUT_TRANSCEIVERS}",
        setting="transceivers",
    )
    converter: bool = optional(ValueKind.FLAG, "Converter", "Paths may change wavelength at this node.", version=2)
    population: float | None = optional(
        ValueKind.NUMBER,
        "Population",
        "How many people the node serves. Gravity traffic is generated in proportion to it.",
        most=1e15,
        version=3,
        in_question=False,
    )

    def __post_init__(self) -> None:
        with checks.located(f"node {checks.name(self.id, 'the id of a node')!r}"):
            checks.settle(
                self,
                x=checks.number(self.x, "x", -_FARTHEST, _FARTHEST),
                y=checks.number(self.y, "y", -_FARTHEST, _FARTHEST),
            )
            check_optional_fields(self)


@dataclass(frozen=True)
class Link:
    """A cable between nodes `a` and `b`: two fibres, one each way."""

    id: str
    a: str
    b: str
    _: KW_ONLY
    km: float | None = optional(
        ValueKind.NUMBER,
        "Length (km)",
        "It counts toward the reach, recovery times, downtime and cost.",
        most=_FARTHEST,
    )
    risk_groups: tuple[str, ...] = optional(
        ValueKind.NAMES,
        "Risk groups",
        "Links that share a group, such as one duct, fail together. Type any names, with commas between.",
    )
    km_is_estimate: bool = optional(
        ValueKind.FLAG,
        "Length is an estimate",
        "On a map, an estimated length follows the link's ends. Typing a length ends that.",
        version=3,
        in_question=False,
    )

    def __post_init__(self) -> None:
        with checks.located(f"link {checks.name(self.id, 'the id of a link')!r}"):
            if checks.name(self.a, "a") == checks.name(self.b, "b"):
                raise InputError(f"both ends are node {self.a!r}")
            check_optional_fields(self)

    @property
    def fibres(self) -> tuple[Fibre, Fibre]:
        return (self.id, self.a), (self.id, self.b)

    def other_end(self, node: str) -> str:
        return self.b if node == self.a else self.a


@dataclass(frozen=True)
class Backdrop:
    """A picture behind the canvas to trace over: the bytes of an image file, its top left corner and its width."""

    image: bytes = field(repr=False)
    x: float
    y: float
    width: float

    def __post_init__(self) -> None:
        checks.settle(
            self,
            x=checks.number(self.x, "x", -_FARTHEST, _FARTHEST),
            y=checks.number(self.y, "y", -_FARTHEST, _FARTHEST),
            width=checks.number(self.width, "width", 1, _FARTHEST),
        )


@dataclass(frozen=True)
class Note:
    """Text on the canvas, with its top left corner."""

    text: str
    x: float
    y: float

    def __post_init__(self) -> None:
        checks.settle(
            self,
            text=checks.prose(self.text, "text"),
            x=checks.number(self.x, "x", -_FARTHEST, _FARTHEST),
            y=checks.number(self.y, "y", -_FARTHEST, _FARTHEST),
        )


@dataclass(frozen=True)
class Exercise:
    """A task to solve by hand. `target` is the value of the objective to reach; None accepts any valid design."""

    task: str = ""
    target: float | None = None
    offers_solution: bool = True
    """Whether the window offers to show a solution. It is no lock."""

    def __post_init__(self) -> None:
        checks.prose(self.task, "task")
        checks.flag(self.offers_solution, "offers_solution")
        checks.settle(self, target=None if self.target is None else checks.number(self.target, "target", 0))


@dataclass(frozen=True, repr=False)
class Network:
    """Nodes, links, traffic and settings. Change one with `dataclasses.replace` or `with_settings`."""

    nodes: tuple[Node, ...] = ()
    links: tuple[Link, ...] = ()
    traffic: Traffic = field(default_factory=Traffic)
    settings: Settings = field(default_factory=Settings)
    _: KW_ONLY
    name: str = ""
    description: str = ""
    unit: str = ""
    """What traffic is measured in, such as "Gb/s". Empty where it has no unit."""
    backdrop: Backdrop | None = None
    pinned: tuple[Pin, ...] = ()
    forbidden: tuple[Pair, ...] = ()
    """Ordered pairs that may have no lightpath."""
    exercise: Exercise | None = None
    notes: tuple[Note, ...] = ()
    assumptions: Assumptions = field(default_factory=Assumptions)
    map: WorldMap | None = None

    def __post_init__(self) -> None:
        traffic = self.traffic if isinstance(self.traffic, Traffic) else Traffic(self.traffic)
        checks.settle(self, nodes=tuple(self.nodes), links=tuple(self.links), traffic=traffic, notes=tuple(self.notes))
        for text in ("name", "description", "unit"):
            checks.prose(getattr(self, text), text)
        checks.unique((node.id for node in self.nodes), "node id")
        checks.unique((link.id for link in self.links), "link id")
        for link in self.links:
            self._require_nodes((link.a, link.b), f"link {link.id!r}")
        self._require_nodes(sorted(traffic.nodes - self.node_by_id.keys(), key=str), "traffic")
        self._check_pins()
        for node in self.nodes:
            for kind in TRANSCEIVER_KINDS:
                counts = getattr(node, kind)
                if isinstance(counts, tuple) and len(counts) != self.settings.wavelengths:
                    raise InputError(
                        f"node {node.id!r}: {kind} lists {len(counts)} numbers, "
                        f"but there are {self.settings.wavelengths} wavelengths"
                    )

    def __repr__(self) -> str:
        """One line, for a notebook."""
        sizes = [
            counted(len(self.nodes), "node"),
            counted(len(self.links), "link"),
            counted(len(self.traffic), "demand"),
        ]
        return f"<Network {self.name!r}: {', '.join(sizes)}>"

    def _check_pins(self) -> None:
        forbidden = [checks.sequence(pair, "a forbidden pair") for pair in self.forbidden]
        for number, pair in enumerate(forbidden, 1):
            self._require_nodes(pair, f"forbidden, entry {number}")
            if len(set(pair)) != 2 or len(pair) != 2:
                raise InputError(f"forbidden, entry {number}: a pair is two different nodes")
        checks.settle(self, pinned=tuple(self.pinned), forbidden=tuple(dict.fromkeys(forbidden)))
        for number, pin in enumerate(self.pinned, 1):
            self._require_nodes((pin.source, pin.target), f"pinned, entry {number}")
            for role, path in pin.paths.items():
                for link in path.links:
                    if link not in self.link_by_id:
                        cause = f"there is no link {checks.shown(link)}{checks.did_you_mean(link, self.link_by_id)}"
                        raise InputError(f"pinned, entry {number}: {role}: {cause}")

    def _require_nodes(self, ids: Iterable[str], place: str) -> None:
        for node in ids:
            if node not in self.node_by_id:
                hint = checks.did_you_mean(node, self.node_by_id)
                raise InputError(f"{place}: there is no node {checks.shown(node)}{hint}")

    @cached_property
    def node_by_id(self) -> Mapping[str, Node]:
        return {node.id: node for node in self.nodes}

    @cached_property
    def link_by_id(self) -> Mapping[str, Link]:
        return {link.id: link for link in self.links}

    def with_settings(self, **changes: Any) -> "Network":
        """A copy with these settings changed. Per-wavelength lists are cut, or padded from `transceivers`."""
        settings = replace(self.settings, **changes)

        def fitted(node: Node) -> Node:
            lists: dict[str, Any] = {}
            for kind in TRANSCEIVER_KINDS:
                counts = getattr(node, kind)
                if isinstance(counts, tuple):
                    padding = (settings.transceivers,) * settings.wavelengths
                    lists[kind] = (counts + padding)[: settings.wavelengths]
            return replace(node, **lists) if lists else node

        return replace(self, settings=settings, nodes=tuple(map(fitted, self.nodes)))


def transceiver_limit(network: Network, node: str, kind: str, wavelength: int) -> Limit:
    """How many "transmitters" or "receivers" a node has on a wavelength, counted from 1."""
    stated = getattr(network.node_by_id[node], kind)
    if isinstance(stated, tuple):
        return stated[wavelength - 1]
    return network.settings.transceivers if stated == DEFAULT else stated


def is_router(network: Network, node: str) -> bool:
    """Whether the node has no transceivers at all, so that light only passes through it."""
    for kind in TRANSCEIVER_KINDS:
        stated = getattr(network.node_by_id[node], kind)
        counts = stated if isinstance(stated, tuple) else (transceiver_limit(network, node, kind, 1),)
        if any(count != 0 for count in counts):
            return False
    return True


def degree_limit(network: Network, node: str) -> Limit:
    stated = network.node_by_id[node].max_degree
    return network.settings.max_degree if isinstance(stated, str) else stated


def fibres_along(network: Network, source: str, links: Iterable[str]) -> tuple[Fibre, ...]:
    """The fibres of a route that starts at `source`, in order."""
    fibres = []
    here = source
    for link in links:
        fibres.append((link, here))
        here = network.link_by_id[link].other_end(here)
    return tuple(fibres)


def route_km(network: Network, links: Iterable[str]) -> float:
    """A link with no length counts as 0 km."""
    return sum(network.link_by_id[link].km or 0.0 for link in links)
