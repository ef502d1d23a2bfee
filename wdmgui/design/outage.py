"""What happens when fibres go dark: one result for any scheme, and any number of failures in a row."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from dataclasses import dataclass, field
from enum import Enum, auto
from functools import cached_property
from typing import NamedTuple

from wdmgui.design.channels import Channel, ChannelUse, Transceiver, channels_of, transceivers_of
from wdmgui.design.model import Lightpath, OpticalPath
from wdmgui.network.failures import Failure
from wdmgui.network.model import Fibre, transceiver_limit
from wdmgui.network.topology import Reach
from wdmgui.network.traffic import Pair

_NO_LIMIT = 1 << 30


class Detour(NamedTuple):
    """A stretch that a cut lights, from the node `start`: a whole backup, or the loop round one link."""

    start: str
    path: OpticalPath


@dataclass(frozen=True)
class Reroute:
    """How one lightpath gets through a failure."""

    path: OpticalPath
    """All that its light now crosses, from source to target. With link protection it may pass a node twice."""
    detours: tuple[Detour, ...]

    @classmethod
    def end_to_end(cls, lightpath: Lightpath, path: OpticalPath) -> "Reroute":
        return cls(path, (Detour(lightpath.source, path),))


class Loss(Enum):
    """Why a lightpath has no lit path."""

    END_FAILED = auto()
    """It starts or ends at a node that has failed."""
    SEPARATED = auto()
    """No fibres join its ends any more."""
    NOTHING_RESERVED = auto()
    DETOUR_CUT = auto()
    """What was reserved for it is dark too."""
    DETOUR_TAKEN = auto()
    """Another lightpath holds a channel or a transceiver that it needs."""
    NO_PATH_FOUND = auto()
    """Restoration searched in vain."""


@dataclass(frozen=True)
class Contention:
    """The backup of `loser` is whole, but `winner` holds a channel or a transceiver that it needs."""

    loser: int
    winner: int
    channel: Channel | None = None
    transceiver: Transceiver | None = None


@dataclass(frozen=True, eq=False)
class Outage:
    """The state of a design after some failures. Every lightpath whose primary is dark is `rerouted` or `lost`."""

    player: "OutagePlayer" = field(repr=False)
    failures: tuple[Failure, ...]
    rerouted: Mapping[int, Reroute]
    lost: frozenset[int]
    """The lightpaths with no lit path, for whatever reason."""

    @cached_property
    def dark(self) -> frozenset[Fibre]:
        return dark_fibres(self.failures)

    @cached_property
    def switched(self) -> frozenset[int]:
        """The ids of the lightpaths that are rerouted."""
        return frozenset(self.rerouted)

    @cached_property
    def backup_cut(self) -> frozenset[int]:
        """The lightpaths that still use their primaries, but whose backups are dark."""
        return frozenset(self.player.use.backups_hit(self.dark)) - self.lost - self.switched

    @cached_property
    def backup_taken(self) -> dict[int, Contention]:
        """The lightpaths that still use their primaries, and whose backups are whole but could not be lit.

        Each comes with the channel or transceiver that it shared, and that a lit backup now holds.
        """
        if not self.switched:
            return {}
        in_reserve = self.player.use.backup.keys() - self.lost - self.switched - self.backup_cut
        clashes = self.player.contentions(self, in_reserve)
        # A primary may hold the transceiver too, but only one that fails together with this lightpath's own.
        return {clash.loser: clash for clash in clashes if clash.winner in self.switched}

    @cached_property
    def exposed(self) -> frozenset[int]:
        """The lightpaths that still use their primaries, but have no backup until the repair: it is cut or taken."""
        return self.backup_cut.union(self.backup_taken)

    @cached_property
    def ended(self) -> frozenset[int]:
        """Those of `lost` that start or end at a failed node, which no protection can save."""
        lightpaths = self.player.use.lightpaths
        return frozenset(i for i in self.lost if self._failed_nodes & {lightpaths[i].source, lightpaths[i].target})

    def why_lost(self, i: int) -> Loss:
        lightpath = self.player.use.lightpaths[i]
        if i in self.ended:
            return Loss.END_FAILED
        if lightpath.target not in self._reach.of(lightpath.source):
            return Loss.SEPARATED
        return self.player.why_not_rerouted(i, self.dark)

    @cached_property
    def contentions(self) -> tuple[Contention, ...]:
        """For each lightpath that is lost although its backup is whole, what stands in its way."""
        use = self.player.use
        lost_with_whole_backups = (self.lost & use.backup.keys()) - use.backups_hit(self.dark)
        return tuple(self.player.contentions(self, lost_with_whole_backups))

    @cached_property
    def lost_demands(self) -> dict[Pair, float]:
        return self._amounts(self.player.lost_flows(self.lost))

    @cached_property
    def relayed(self) -> dict[Pair, float]:
        """The part of `lost_demands` that changed lightpaths at a failed node, and neither starts nor ends at one.

        No backup can save it, but it may be rerouted over the lightpaths that are left.
        """
        if not self._failed_nodes:
            return {}
        return self._amounts(filter(self._is_relayed, self.player.lost_flows(self.lost)))

    @property
    def relayed_traffic(self) -> float:
        return sum(self.relayed.values())

    @property
    def lost_traffic(self) -> float:
        return sum(self.lost_demands.values())

    @cached_property
    def _failed_nodes(self) -> frozenset[str]:
        return frozenset(failure.name for failure in self.failures if failure.kind == "node")

    @cached_property
    def _reach(self) -> Reach:
        return Reach(self.player.use.network, self.dark)

    def _is_relayed(self, flow_index: int) -> bool:
        use = self.player.use
        flow = use.design.flows[flow_index]
        stops = {use.lightpaths[i].target for i in flow.lightpaths[:-1]}
        return self._failed_nodes.isdisjoint((flow.source, flow.target)) and bool(self._failed_nodes & stops)

    def _amounts(self, flow_indexes: Iterable[int]) -> dict[Pair, float]:
        amounts: dict[Pair, float] = defaultdict(float)
        for index in sorted(flow_indexes):
            flow = self.player.use.design.flows[index]
            amounts[flow.source, flow.target] += flow.amount
        return dict(amounts)


class _Backup(NamedTuple):
    """A backup, indexed so that it is quick to play: availability plays tens of thousands of outages."""

    reroute: Reroute
    channels: int
    """A bit for each channel."""
    transmitter: int
    receiver: int


class OutagePlayer:
    """Plays failures against the backups of one valid design. The other schemes are its subclasses.

    Each play costs in proportion to what the failures hit.
    """

    detour_name = "backup"
    """What this scheme calls the way round a cut."""
    has_one_fallback = True
    """A lightpath is surely lost once its primary and the backup in `use` are both dark."""
    reroutes_traffic = False
    """Traffic may outlive the lightpaths that it was on."""
    work_per_lightpath = 1
    """About how much slower than a backup it is to play."""

    def __init__(self, use: ChannelUse) -> None:
        self.use = use
        self._hit_by: dict[Failure, tuple[list[int], set[int]]] = {}
        self._flows_over: dict[int, list[int]] = defaultdict(list)
        for index, flow in enumerate(use.design.flows):
            for i in flow.lightpaths:
                self._flows_over[i].append(index)

        self._transceiver_index: dict[Transceiver, int] = {}
        self._idle_transceivers: list[int] = []
        self._primary_ends: dict[int, list[int]] = {}
        self._backups: dict[int, _Backup] = {}
        channel_bits = {channel: 1 << place for place, channel in enumerate(use.backups_on)}
        for lightpath in use.design.lightpaths:
            self._primary_ends[lightpath.id] = self._indexed_ends(lightpath, lightpath.primary)
            for end in self._primary_ends[lightpath.id]:
                self._idle_transceivers[end] -= 1
            if lightpath.backup:
                reroute = Reroute.end_to_end(lightpath, lightpath.backup)
                channels = sum(channel_bits[channel] for channel in use.backup[lightpath.id])
                self._backups[lightpath.id] = _Backup(
                    reroute, channels, *self._indexed_ends(lightpath, lightpath.backup)
                )

    @property
    def spare_channels(self) -> frozenset[Channel]:
        """The channels that are reserved, and carry nothing until there is a cut."""
        return frozenset(self.use.backups_on.keys() - self.use.primaries_on.keys())

    def reserved(self, i: int) -> tuple[Detour, ...]:
        """What is held ready for one lightpath."""
        return self._backups[i].reroute.detours if i in self._backups else ()

    def needed(self, i: int, dark: Set[Fibre]) -> tuple[Detour, ...]:
        """The part of that which it has to light while these fibres are dark."""
        return self.reserved(i)

    def play(self, failures: Sequence[Failure]) -> Outage:
        """Where lightpaths contend, the one that the earlier failure hit comes first; then the lower id."""
        hit: dict[int, None] = {}
        for failure in failures:
            hit.update(dict.fromkeys(self._paths_hit_by(failure)[0]))
        rerouted = self.reroute(list(hit), failures)
        return Outage(self, tuple(failures), rerouted, frozenset(hit.keys() - rerouted.keys()))

    def reroute(self, hit: list[int], failures: Sequence[Failure]) -> dict[int, Reroute]:
        """Light the backup of each lightpath in turn, if it is whole and nothing that it needs is taken."""
        dark_backups: set[int] = set()
        for failure in failures:
            dark_backups |= self._paths_hit_by(failure)[1]
        idle = self._idle_transceivers.copy()
        for i in hit:
            for end in self._primary_ends[i]:
                idle[end] += 1
        lit_channels = 0
        rerouted = {}
        for i in hit:
            if i in dark_backups or i not in self._backups:
                continue
            reroute, channels, transmitter, receiver = self._backups[i]
            if channels & lit_channels or idle[transmitter] <= 0 or idle[receiver] <= 0:
                continue
            lit_channels |= channels
            idle[transmitter] -= 1
            idle[receiver] -= 1
            rerouted[i] = reroute
        return rerouted

    def order_matters(self, outage: Outage) -> bool:
        """Whether the same failures in another order might lose other lightpaths."""
        lost_with_backups = outage.lost & self._backups.keys()
        return bool(lost_with_backups.difference(*(self._paths_hit_by(failure)[1] for failure in outage.failures)))

    def why_not_rerouted(self, i: int, dark: Set[Fibre]) -> Loss:
        """For a lost lightpath whose ends are still connected."""
        needed = self.needed(i, dark)
        if not needed:
            return Loss.NOTHING_RESERVED
        for start, path in needed:
            if any(fibre in dark for fibre, _ in channels_of(self.use.network, start, path)):
                return Loss.DETOUR_CUT
        return Loss.DETOUR_TAKEN

    def lost_flows(self, lost: Set[int]) -> set[int]:
        """The indexes of the flows that stop while these lightpaths are down."""
        flows: set[int] = set()
        for i in lost:
            flows.update(self._flows_over.get(i, ()))
        return flows

    def contentions(self, outage: Outage, lightpaths: Set[int]) -> Iterator[Contention]:
        """For each of these lightpaths whose backup could not be lit now, what stands in its way."""
        use = self.use
        if not lightpaths:
            return
        channel_holders = {channel: i for i in outage.rerouted for channel in use.backup[i]}
        transceiver_holders = self._transceiver_holders(outage)
        for i in sorted(lightpaths):
            channel = next((channel for channel in use.backup[i] if channel in channel_holders), None)
            if channel:
                yield Contention(i, channel_holders[channel], channel=channel)
                continue
            clashes = []
            for end in transceivers_of(use.lightpaths[i], self._backups[i].reroute.path):
                limit = transceiver_limit(use.network, *end)
                others = [holder for holder in transceiver_holders[end] if holder != i]
                if limit and len(others) >= limit:
                    clashes.append(Contention(i, others[-1], transceiver=end))
            with_lit_backups = [clash for clash in clashes if clash.winner in outage.rerouted]
            if with_lit_backups:
                yield with_lit_backups[0]
            elif clashes:
                yield clashes[0]

    def _transceiver_holders(self, outage: Outage) -> dict[Transceiver, list[int]]:
        """The primaries that hold each transceiver, and after them the lit backups."""
        paths = {}
        for lightpath in self.use.design.lightpaths:
            if lightpath.id not in outage.lost and lightpath.id not in outage.rerouted:
                paths[lightpath.id] = lightpath.primary
        for i, reroute in outage.rerouted.items():
            paths[i] = reroute.path
        holders = defaultdict(list)
        for i, path in paths.items():
            for end in transceivers_of(self.use.lightpaths[i], path):
                holders[end].append(i)
        return holders

    def _paths_hit_by(self, failure: Failure) -> tuple[list[int], set[int]]:
        """The lightpaths whose primaries it darkens, in order, and those whose backups."""
        hit = self._hit_by.get(failure)
        if hit is None:
            hit = sorted(self.use.primaries_hit(failure.fibres)), self.use.backups_hit(failure.fibres)
            self._hit_by[failure] = hit
        return hit

    def _indexed_ends(self, lightpath: Lightpath, path: OpticalPath) -> list[int]:
        indexes = []
        for end in transceivers_of(lightpath, path):
            if end not in self._transceiver_index:
                limit = transceiver_limit(self.use.network, *end)
                self._transceiver_index[end] = len(self._idle_transceivers)
                self._idle_transceivers.append(_NO_LIMIT if limit is None else limit)
            indexes.append(self._transceiver_index[end])
        return indexes


def dark_fibres(failures: Iterable[Failure]) -> frozenset[Fibre]:
    return frozenset(fibre for failure in failures for fibre in failure.fibres)


def double_cut_losses(player: OutagePlayer, failures: Sequence[Failure]) -> Iterator[tuple[int, int, float]]:
    """(index of the first cut, index of the second, traffic lost) for every ordered pair; (i, i) is that cut alone."""
    for i, first in enumerate(failures):
        yield i, i, player.play([first]).lost_traffic
        for j, second in enumerate(failures[:i]):
            yield i, j, player.play([first, second]).lost_traffic
            yield j, i, player.play([second, first]).lost_traffic
