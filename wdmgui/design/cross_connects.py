"""What the switches inside a node do: which input each path joins to which output, and how a cut changes that."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from enum import Enum, auto
from itertools import pairwise
from typing import Literal, NamedTuple

from wdmgui.design.channels import Channel, ChannelUse
from wdmgui.design.model import Design
from wdmgui.design.outage import Outage
from wdmgui.network.model import Link, Network, degree_limit, transceiver_limit


@dataclass(frozen=True)
class CrossConnect:
    """One path at one of its nodes."""

    node: str
    lightpath: int
    role: str
    """Either "primary" or "backup"."""
    arrives: Channel | None
    """None where the path is added, and so comes from a transmitter."""
    leaves: Channel | None
    """None where it is dropped, and so goes to a receiver."""

    @property
    def kind(self) -> Literal["add", "drop", "through"]:
        if self.arrives is None:
            return "add"
        if self.leaves is None:
            return "drop"
        return "through"

    @property
    def wavelengths(self) -> tuple[int, ...]:
        """Those of the switches that it crosses, in order: two if it is converted here, and otherwise one."""
        return tuple(dict.fromkeys(channel[1] for channel in (self.arrives, self.leaves) if channel))


class SwitchState(Enum):
    """What has become of a cross-connect."""

    WORKING = auto()
    DARK = auto()
    """A cut has put its primary out."""
    RESERVED = auto()
    """A shared backup has its channels, but the switch is not set: it cannot know which backup will be needed."""
    READY = auto()
    """A dedicated backup is set, and waits for light."""
    LIT_AS_SET = auto()
    """A backup has lit up, through a switch that was set for it beforehand."""
    SET_NOW = auto()
    """A backup has lit up, once the switch was set for it."""

    @property
    def has_light(self) -> bool:
        return self in (SwitchState.WORKING, SwitchState.LIT_AS_SET, SwitchState.SET_NOW)

    @property
    def is_change(self) -> bool:
        """Whether a cut brought it about."""
        return self in (SwitchState.DARK, SwitchState.LIT_AS_SET, SwitchState.SET_NOW)


def along_path(use: ChannelUse, lightpath: int, role: str) -> list[CrossConnect]:
    """From the source to the target. Empty for a backup that the lightpath lacks."""
    channels = (use.primary if role == "primary" else use.backup).get(lightpath)
    if not channels:
        return []
    nodes = [start for (_, start), _ in channels] + [use.lightpaths[lightpath].target]
    steps = pairwise([None, *channels, None])
    return [CrossConnect(node, lightpath, role, *step) for node, step in zip(nodes, steps, strict=True)]


def cross_connects(use: ChannelUse, lightpaths: Iterable[int]) -> Iterator[CrossConnect]:
    """Those of both paths of each of these lightpaths."""
    for i in lightpaths:
        yield from along_path(use, i, "primary")
        yield from along_path(use, i, "backup")


def state_of(connect: CrossConnect, use: ChannelUse, outage: Outage | None) -> SwitchState:
    i = connect.lightpath
    has_switched = outage is not None and i in outage.switched
    if connect.role == "primary":
        is_lost = outage is not None and i in outage.lost
        return SwitchState.DARK if has_switched or is_lost else SwitchState.WORKING
    is_dedicated = use.network.settings.protection == "dedicated"
    if not has_switched:
        return SwitchState.READY if is_dedicated else SwitchState.RESERVED
    # On bridges a backup may ride its own primary's channels, for which the switch is set already.
    as_the_primary = any(
        (own.arrives, own.leaves) == (connect.arrives, connect.leaves) for own in along_path(use, i, "primary")
    )
    return SwitchState.LIT_AS_SET if is_dedicated or as_the_primary else SwitchState.SET_NOW


def links_at(network: Network, node: str) -> list[Link]:
    return [link for link in network.links if node in (link.a, link.b)]


def switch_states(use: ChannelUse, node: str, outage: Outage | None = None) -> dict[CrossConnect, SwitchState]:
    """Every cross-connect of one node."""
    fibres = [fibre for link in links_at(use.network, node) for fibre in link.fibres]
    passing = sorted(use.primaries_hit(fibres) | use.backups_hit(fibres))
    return {connect: state_of(connect, use, outage) for connect in cross_connects(use, passing) if connect.node == node}


def most_telling_node(use: ChannelUse, outage: Outage | None = None) -> str:
    """The node that the most lit backups pass through; where there are none, the one with the most primaries."""
    lit = [connect for i in sorted(outage.switched if outage else ()) for connect in along_path(use, i, "backup")]
    passed = Counter(connect.node for connect in lit if connect.kind == "through")
    reached = Counter(connect.node for connect in lit)
    working = Counter(start for (_, start), _ in use.primaries_on)
    return max(use.network.node_by_id, key=lambda node: (passed[node], reached[node], working[node]))


def groomed_at(design: Design, node: str) -> float:
    """The traffic that leaves one lightpath at this node and goes on in another."""
    arriving = {lightpath.id for lightpath in design.lightpaths if lightpath.target == node}
    return sum(flow.amount for flow in design.flows if not arriving.isdisjoint(flow.lightpaths[:-1]))


class Transceivers(NamedTuple):
    """The transmitters, or the receivers, of one node."""

    kind: Literal["fixed", "tunable", "unlimited"]
    in_use: list[int]
    """The wavelength of each that has light."""
    idle: list[int | None]
    """The wavelength of each of the others. An idle tunable one has none."""


def transceivers_at(network: Network, node: str, side: str, lit: Iterable[CrossConnect]) -> Transceivers:
    """`side` is "transmitters" or "receivers", and `lit` has the node's cross-connects that carry light."""
    kind = "add" if side == "transmitters" else "drop"
    in_use = sorted(connect.wavelengths[0] for connect in lit if connect.kind == kind)
    limits = {k: transceiver_limit(network, node, side, k) for k in range(1, network.settings.wavelengths + 1)}
    if any(limit is not None for limit in limits.values()):
        installed = Counter({k: limit or 0 for k, limit in limits.items()})
        return Transceivers("fixed", in_use, list((installed - Counter(in_use)).elements()))
    pool = degree_limit(network, node)
    if pool is None:
        return Transceivers("unlimited", in_use, [])
    return Transceivers("tunable", in_use, [None] * (pool - len(in_use)))


def node_kind_text(network: Network, node: str) -> str:
    """What such a node is called, with its article."""
    links = len(links_at(network, node))
    if links > 2:
        return "a wavelength router"
    if links == 2:
        return "an add-drop multiplexer"
    if links == 1:
        return "a terminal multiplexer"
    return "a node without links"
