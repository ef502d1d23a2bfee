"""What a design does when fibres go dark: one failure, or several in a row."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from wdmgui.design.channels import Channel, ChannelUse, Transceiver, transceivers_of
from wdmgui.design.model import Flow
from wdmgui.network.failures import Failure
from wdmgui.network.model import Fibre, transceiver_limit
from wdmgui.network.traffic import Pair


@dataclass(frozen=True)
class Contention:
    """The backup of `loser` is whole, but `winner` holds a channel or a transceiver that it needs."""

    loser: int
    winner: int
    channel: Channel | None = None
    transceiver: Transceiver | None = None


@dataclass(frozen=True)
class Outage:
    """The state of a design while the fibres `dark` are out."""

    dark: frozenset[Fibre]
    switched: frozenset[int]
    """Lightpaths now on their backups."""
    lost: frozenset[int]
    """Lightpaths with no lit path, the losers of `contentions` among them."""
    contentions: tuple[Contention, ...]
    lost_demands: dict[Pair, float]
    relayed: dict[Pair, float] = field(default_factory=dict)
    """The part of `lost_demands` that changed lightpaths at a cut node, and neither starts nor ends at one.

    No backup can save it, but it may be rerouted over the lightpaths that are left.
    """
    ended: frozenset[int] = frozenset()
    """Those of `lost` that start or end at a cut node, which no protection can save."""

    @property
    def relayed_traffic(self) -> float:
        return sum(self.relayed.values())

    @property
    def lost_traffic(self) -> float:
        return sum(self.lost_demands.values())


class OutagePlayer:
    """Plays failures against one valid design. Each play costs in proportion to what the failures hit."""

    def __init__(self, use: ChannelUse) -> None:
        self._use = use
        self._primaries_at: dict[Transceiver, list[int]] = defaultdict(list)
        for lightpath in use.design.lightpaths:
            for end in transceivers_of(lightpath, lightpath.primary):
                self._primaries_at[end].append(lightpath.id)
        self._flows_over: dict[int, list[int]] = defaultdict(list)
        for index, flow in enumerate(use.design.flows):
            for i in flow.lightpaths:
                self._flows_over[i].append(index)

    def play(self, failures: Sequence[Failure]) -> Outage:
        """Where backups contend, the one lit by the earlier failure keeps the channel; then the lower id."""
        use = self._use
        dark = frozenset(fibre for failure in failures for fibre in failure.fibres)
        hit = dict.fromkeys(i for failure in failures for i in sorted(use.primaries_hit(failure.fibres)))
        dead_backups = use.backups_hit(dark)
        holder: dict[Channel, int] = {}
        backups_at: dict[Transceiver, list[int]] = defaultdict(list)
        switched, contentions = set(), []
        for i in hit:
            lightpath = use.design.lightpath_by_id[i]
            if lightpath.backup is None or i in dead_backups:
                continue
            ends = transceivers_of(lightpath, lightpath.backup)
            clashes = [
                Contention(i, holder[channel], channel=channel) for channel in use.backup[i] if channel in holder
            ]
            for end in ends:
                users = [j for j in self._primaries_at.get(end, ()) if j not in hit] + backups_at[end]
                limit = transceiver_limit(use.network, *end)
                if users and limit is not None and len(users) >= limit:
                    clashes.append(Contention(i, users[-1], transceiver=end))
            if clashes:
                contentions.append(clashes[0])
                continue
            switched.add(i)
            holder.update(dict.fromkeys(use.backup[i], i))
            for end in ends:
                backups_at[end].append(i)
        lost = frozenset(hit.keys() - switched)
        flows = [use.design.flows[n] for n in sorted({n for i in lost for n in self._flows_over.get(i, ())})]
        nodes = {failure.name for failure in failures if failure.kind == "node"}
        relayed = [flow for flow in flows if self._is_relayed(flow, nodes)] if nodes else []
        ended = frozenset(i for i in lost if nodes & {use.lightpaths[i].source, use.lightpaths[i].target})
        demands = _by_demand(flows), _by_demand(relayed)
        return Outage(dark, frozenset(switched), lost, tuple(contentions), *demands, ended)

    def _is_relayed(self, flow: Flow, nodes: set[str]) -> bool:
        stops = (self._use.lightpaths[i].target for i in flow.lightpaths[:-1])
        return nodes.isdisjoint((flow.source, flow.target)) and not nodes.isdisjoint(stops)


def _by_demand(flows: list[Flow]) -> dict[Pair, float]:
    amounts: dict[Pair, float] = defaultdict(float)
    for flow in flows:
        amounts[flow.source, flow.target] += flow.amount
    return dict(amounts)


def double_cut_losses(player: OutagePlayer, failures: Sequence[Failure]) -> Iterator[tuple[int, int, float]]:
    """(index of the first cut, index of the second, traffic lost) for every ordered pair; (i, i) is that cut alone."""
    for i, first in enumerate(failures):
        yield i, i, player.play([first]).lost_traffic
        for j, second in enumerate(failures[:i]):
            outage = player.play([first, second])
            yield i, j, outage.lost_traffic
            # The order matters only where backups contend: the one that was lit first keeps the channel.
            yield j, i, (player.play([second, first]) if outage.contentions else outage).lost_traffic
