"""Restoration: nothing is reserved, and a lightpath that is cut searches for a new path."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence, Set

from wdmgui.design.channels import Channel, ChannelUse, transceivers_of
from wdmgui.design.model import OpticalPath
from wdmgui.design.path_search import OpenChannels, PathSearch
from wdmgui.design.reservations import channels_of, masks_of, missing_transceivers
from wdmgui.network.failures import Failure
from wdmgui.network.model import Fibre, transceiver_limit
from wdmgui.schemes.model import Detour, Recovery, Reroute, end_to_end


class Restoration:
    """In the order of their ids, lightpaths take the path of fewest links that is still free.

    A primary keeps its channels until it is repaired, so only its own lightpath may reuse them. It gives up its
    transceivers, as it does for a backup.
    """

    spare_channels: frozenset[Channel] = frozenset()

    def __init__(self, use: ChannelUse) -> None:
        self._use, self._search = use, PathSearch(use.network)
        self._working = masks_of(use.primaries_on)
        self._own = {i: masks_of(channels) for i, channels in use.primary.items()}
        self._ends = {p.id: transceivers_of(p, p.primary) for p in use.design.lightpaths}
        self._primaries_at = defaultdict(list)
        for i, ends in self._ends.items():
            for node, kind, k in ends:
                self._primaries_at[node, kind].append((i, k))
        self._after_one: dict[Failure, Recovery] = {}

    def reserved(self, i: int) -> tuple[Detour, ...]:
        return ()

    def play(self, failures: Sequence[Failure]) -> Recovery:
        recovery, dark = Recovery({}, frozenset()), frozenset[Fibre]()
        for failure in failures:
            if dark:
                recovery = self._restored(recovery.rerouted, dark | failure.fibres)
            elif (known := self._after_one.get(failure)) is None:
                recovery = self._after_one[failure] = self._restored({}, failure.fibres)
            else:
                recovery = known
            dark |= failure.fibres
        return recovery

    def explored(self, i: int, dark: Set[Fibre], recovery: Recovery) -> list[list[Fibre]]:
        """How far the light of a lost lightpath could get on free channels: the fibres that first reach each node,
        wave by wave from its source. Transceivers and the reach are left out."""
        network, source = self._use.network, self._use.lightpaths[i].source
        taken = defaultdict(int, self._working)
        for fibre, mask in self._own[i].items():
            taken[fibre] &= ~mask
        for j, reroute in recovery.rerouted.items():
            for fibre, k in channels_of(network, self._use.lightpaths[j].source, reroute.path):
                taken[fibre] |= 1 << k
        every = (2 << network.settings.wavelengths) - 2
        arrived, waves = {source: every}, list[list[Fibre]]()
        while True:
            before, wave = dict(arrived), []
            for link in network.links:
                for fibre in link.fibres:
                    end = link.other_end(fibre[1])
                    if fibre not in dark and (free := before.get(fibre[1], 0) & ~taken[fibre]):
                        wave += [fibre] * (end not in arrived)
                        arrived[end] = arrived.get(end, 0) | (every if network.node_by_id[end].converter else free)
            if arrived == before:
                return waves
            waves += [wave] * bool(wave)

    def _restored(self, earlier: Mapping[int, Reroute], dark: frozenset[Fibre]) -> Recovery:
        """The `earlier` paths stay where they are whole."""
        use, hit = self._use, self._use.primaries_hit(dark)
        taken = defaultdict(int, self._working | dict.fromkeys(dark, -1))
        restored_at: dict[tuple[str, str], list[int]] = defaultdict(list)
        rerouted = {}

        def light(i: int, path: OpticalPath) -> None:
            lightpath = use.design.lightpath_by_id[i]
            channels = channels_of(use.network, lightpath.source, path)
            if dark.isdisjoint(fibre for fibre, _ in channels):
                rerouted[i] = end_to_end(lightpath, path)
                for fibre, k in channels:
                    taken[fibre] |= 1 << k
                for node, kind, k in transceivers_of(lightpath, path):
                    restored_at[node, kind].append(k)

        def free_ends(node: str, kind: str) -> int:
            in_use = Counter([k for i, k in self._primaries_at[node, kind] if i not in hit] + restored_at[node, kind])
            full = missing_transceivers(use.network, node, kind)
            for k, count in in_use.items():
                if (limit := transceiver_limit(use.network, node, kind, k)) is not None and count >= limit:
                    full |= 1 << k
            return ~full

        def search(i: int) -> OpticalPath | None:
            source, target = use.lightpaths[i].source, use.lightpaths[i].target
            own = {fibre: mask for fibre, mask in self._own[i].items() if fibre not in dark}
            usable = OpenChannels(
                lambda fibre: ~taken[fibre] | own.get(fibre, 0),
                first=free_ends(source, "transmitters"),
                last=free_ends(target, "receivers"),
            )
            return self._search.cheapest(source, target, usable)

        for i, reroute in earlier.items():
            light(i, reroute.path)
        for i in sorted(hit - rerouted.keys()):
            if path := search(i):
                light(i, path)
        return Recovery(rerouted, frozenset(hit - rerouted.keys()))
